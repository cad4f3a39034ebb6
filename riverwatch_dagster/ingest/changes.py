"""Recording what a change of readings has made out of date."""

from collections.abc import Sequence
from datetime import date, datetime
from typing import NamedTuple

from sqlalchemy import Connection

from riverwatch_dagster.clock import MINUTE
from riverwatch_dagster.db.statements import as_json, run

# How far a gauge's clock may run ahead of ours. A later reading is kept, but makes nothing fresh.
CLOCK_SKEW = 5 * MINUTE


class ChangedDay(NamedTuple):
    """A UTC day on which rows of a series were added, revised or withdrawn."""

    series_id: int
    day: date
    # The first and last instant whose value changed. Both are None if only labels or rows without a value did.
    first_at: datetime | None
    last_at: datetime | None


def changed_days(conn: Connection, statement: str, **parameters: object) -> list[ChangedDay]:
    """Run a statement that returns changed days."""
    return [ChangedDay(*row) for row in run(conn, statement, **parameters)]


def note_changes(conn: Connection, days: Sequence[ChangedDay], now: datetime) -> None:
    """Queue the alarms and computed tables that depend on the changed values, and update the newest readings."""
    with_values = [day for day in days if day.first_at]
    if not with_values:
        return
    run(conn, "ingest/store/note_changes.sql", days=as_json(day._asdict() for day in with_values))
    series_ids = list({day.series_id for day in with_values})
    run(conn, "ingest/store/find_newest.sql", series_ids=series_ids, now=now, latest=now + CLOCK_SKEW)
