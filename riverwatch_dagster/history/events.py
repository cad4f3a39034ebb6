"""The event log: one permanent line for each change worth knowing."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import datetime
from typing import Any

from sqlalchemy import Connection

from riverwatch_dagster import phrases
from riverwatch_dagster.db.statements import as_json, run
from riverwatch_dagster.history.checks import SOURCE


@dataclass(frozen=True)
class Event:
    occurred_at: datetime
    kind: str
    series_id: int = SOURCE
    detail: dict[str, Any] = field(default_factory=dict)
    origin: str = "observed"


@dataclass(frozen=True)
class Logged:
    """An event as read back, with what it is about."""

    event_id: int
    occurred_at: datetime
    kind: str
    detail: dict[str, Any]
    site_code: str
    parameter_code: str
    site_name: str | None

    @property
    def subject(self) -> str:
        if not self.site_code:
            return "Riverwatch"
        return f"{phrases.gauge(self.site_name, self.site_code)} {phrases.parameter(self.parameter_code)}"


def last_id(conn: Connection) -> int:
    return int(run(conn, "SELECT coalesce(max(event_id), 0) FROM events").scalar_one())


def after(conn: Connection, event_id: int, kinds: list[str], most: int) -> tuple[list[Logged], int]:
    """The next events of some kinds, and the id from which the next call should continue."""
    newest = last_id(conn)
    rows = run(
        conn,
        """SELECT event_id, occurred_at, kind, detail, site_code, parameter_code, site_name
           FROM events JOIN series USING (series_id) LEFT JOIN gauges USING (site_code)
           WHERE event_id > :after AND event_id <= :newest AND kind = ANY (:kinds) ORDER BY event_id LIMIT :most""",
        after=event_id,
        newest=newest,
        kinds=kinds,
        most=most,
    )
    found = [Logged(*row) for row in rows]
    may_have_more = len(found) == most
    return found, (found[-1].event_id if may_have_more else newest)


def log(conn: Connection, events: Iterable[Event]) -> None:
    run(
        conn,
        """INSERT INTO events (occurred_at, kind, series_id, detail, origin)
           SELECT occurred_at, kind, series_id, detail, origin FROM json_populate_recordset(NULL::events, :events)""",
        events=as_json(events),
    )
