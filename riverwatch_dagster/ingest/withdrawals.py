"""Readings that USGS has stopped sending.

USGS withdraws a provisional reading by leaving it out of later replies. We remove it once two complete replies in a
row have left it out. A faulty API leaves readings out too, so the loss of more than a day of a series is held back
until the readings return or a person accepts it.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime

from sqlalchemy import Connection

from riverwatch_dagster import phrases
from riverwatch_dagster.clock import DAY, iso
from riverwatch_dagster.db.database import Database
from riverwatch_dagster.db.statements import Row, as_json, run
from riverwatch_dagster.errors import RiverwatchError
from riverwatch_dagster.history import events
from riverwatch_dagster.history.events import Event
from riverwatch_dagster.ingest.changes import ChangedDay, changed_days, note_changes
from riverwatch_dagster.parameters import DISCHARGE, STAGE

# An older reading stays, whatever later replies leave out.
WITHDRAWN_WITHIN = 7 * DAY
# How much of a series may be withdrawn without a person's consent.
LONGEST_LOSS = DAY


@dataclass(frozen=True)
class Review:
    """What became of the readings that a reply left out."""

    withdrawn: int = 0
    held: int = 0
    days: Sequence[ChangedDay] = ()


@dataclass(frozen=True)
class HeldWithdrawal:
    site_code: str
    parameter_code: str
    readings: int
    first_at: datetime
    last_at: datetime

    @property
    def detail(self) -> str:
        """The text of its blind spot."""
        name = phrases.parameter(self.parameter_code)
        argument = name if self.parameter_code in (STAGE, DISCHARGE) else self.parameter_code
        return (
            f"USGS no longer sends {phrases.count(self.readings, f'{name} reading')} from {iso(self.first_at)} to "
            f"{iso(self.last_at)}. Riverwatch has kept them, because a loss of more than a day is more likely a fault "
            "of the service. If USGS really withdrew them, accept that with "
            f"`riverwatch correct withdrawal {self.site_code} {argument}`."
        )


def forget_returned(conn: Connection, extents: str, now: datetime) -> None:
    """Forget the readings that have come back. This step of `store` reads its temporary tables."""
    run(conn, "ingest/withdrawals/forget.sql", extents=extents, recent=now - WITHDRAWN_WITHIN)


def review_left_out(conn: Connection, now: datetime) -> Review:
    """Withdraw or hold each reading that is left out a second time. This step of `store` reads its temporary tables."""
    run(conn, "ingest/withdrawals/notice.sql", now=now)
    confirmed = run(conn, "ingest/withdrawals/decide.sql", longest=LONGEST_LOSS).all()
    withdrawn = [reading for reading in confirmed if not reading.is_held]
    return Review(len(withdrawn), len(confirmed) - len(withdrawn), _remove(conn, withdrawn, now))


def held(conn: Connection, now: datetime) -> list[HeldWithdrawal]:
    """The withdrawals that wait for a person's consent, one for each series."""
    rows = run(conn, "ingest/withdrawals/held_by_series.sql", recent=now - WITHDRAWN_WITHIN)
    return [HeldWithdrawal(*row) for row in rows]


def accept(db: Database, series_id: int, reason: str | None, now: datetime) -> int:
    """Carry out the held withdrawal of a series. Returns how many readings moved to the revisions."""
    with db.write() as conn:
        readings = run(conn, "ingest/withdrawals/release.sql", series_id=series_id, recent=now - WITHDRAWN_WITHIN).all()
        if not readings:
            raise RiverwatchError("No withdrawal is held back for this series. `riverwatch status` lists any that are.")
        note_changes(conn, _remove(conn, readings, now), now)
        detail = {"withdrawn": len(readings), "reason": reason or "accepted a withdrawal by USGS"}
        events.log(conn, [Event(now, "corrected", series_id, detail, "user")])
    return len(readings)


def _remove(conn: Connection, readings: Sequence[Row], now: datetime) -> list[ChangedDay]:
    if not readings:
        return []
    return changed_days(conn, "ingest/withdrawals/remove.sql", readings=as_json(r._asdict() for r in readings), now=now)
