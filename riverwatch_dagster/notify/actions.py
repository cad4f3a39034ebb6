"""What people do about alarms: acknowledge them, or silence them for a while."""

from datetime import datetime

from sqlalchemy import Connection

from riverwatch_dagster.alarms.mutes import Silence
from riverwatch_dagster.clock import iso
from riverwatch_dagster.db.database import Database
from riverwatch_dagster.db.statements import run
from riverwatch_dagster.history import events
from riverwatch_dagster.history.events import Event

__all__ = ["Silence", "acknowledge", "mark_acknowledged", "silence"]


def acknowledge(db: Database, alarm_ids: list[int], now: datetime) -> None:
    """Stop the reminders and escalations of these open alarms, until one gets worse."""
    with db.write() as conn:
        mark_acknowledged(conn, alarm_ids, None, now)


def mark_acknowledged(conn: Connection, alarm_ids: list[int], by: str | None, now: datetime) -> None:
    """With `by`, the others who were told are told who has it. Call inside `Database.write`."""
    acknowledged = run(
        conn,
        """UPDATE alarms SET acknowledged_at = :now, acknowledged_by = :by
           WHERE alarm_id = ANY (:ids) AND closed_at IS NULL AND acknowledged_at IS NULL
           RETURNING alarm_id, series_id""",
        ids=alarm_ids,
        by=by,
        now=now,
    )
    who = {"by": by} if by else {}
    logged = [
        Event(now, "acknowledged", row.series_id, {"alarm_id": row.alarm_id, **who}, "user") for row in acknowledged
    ]
    events.log(conn, logged)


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
