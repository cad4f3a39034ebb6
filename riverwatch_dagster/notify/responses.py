"""What people do about alarms: acknowledge them, or silence them for a while."""

from dataclasses import dataclass
from datetime import datetime

from sqlalchemy import Connection

from riverwatch_dagster.clock import iso
from riverwatch_dagster.db.database import Database
from riverwatch_dagster.db.statements import run
from riverwatch_dagster.history import events
from riverwatch_dagster.history.events import Event


@dataclass(frozen=True)
class Silence:
    """Of one gauge; of the source and Riverwatch itself if the code is empty; of everything if it is None."""

    site_code: str | None
    ends_at: datetime
    reason: str


def acknowledge(db: Database, alarm_ids: list[int], now: datetime) -> None:
    """Stop the reminders and escalations of these open alarms, until a flood rises a category."""
    with db.write() as conn:
        acknowledged = run(
            conn,
            """UPDATE alarms SET acknowledged_at = :now
               WHERE alarm_id = ANY (:ids) AND closed_at IS NULL AND acknowledged_at IS NULL
               RETURNING alarm_id, series_id""",
            ids=alarm_ids,
            now=now,
        )
        events.log(
            conn, [Event(now, "acknowledged", series, {"alarm_id": id_}, "user") for id_, series in acknowledged]
        )


def silence(db: Database, new: Silence, now: datetime) -> None:
    """Replaces any silence of the same thing, so one that ends now lifts it."""
    with db.write() as conn:
        run(
            conn,
            """DELETE FROM silences WHERE site_code IS NOT DISTINCT FROM :site OR ends_at <= :now;
               INSERT INTO silences (site_code, ends_at, reason) VALUES (:site, :ends_at, :reason)""",
            site=new.site_code,
            ends_at=new.ends_at,
            reason=new.reason,
            now=now,
        )
        of = "all" if new.site_code is None else new.site_code or "source"
        detail = {"of": of, "until": iso(new.ends_at), "reason": new.reason}
        events.log(conn, [Event(now, "silenced", detail=detail, origin="user")])


def silences(conn: Connection, now: datetime) -> list[Silence]:
    rows = run(conn, "SELECT site_code, ends_at, reason FROM silences WHERE ends_at > :now ORDER BY ends_at", now=now)
    return [Silence(*row) for row in rows]
