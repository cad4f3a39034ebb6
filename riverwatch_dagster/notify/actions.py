"""What people do about alarms: acknowledge them, or mute them for a while."""

from datetime import datetime

from sqlalchemy import Connection

from riverwatch_dagster.alarms.mutes import Mute
from riverwatch_dagster.clock import iso
from riverwatch_dagster.db.database import Database
from riverwatch_dagster.db.statements import run
from riverwatch_dagster.history import events
from riverwatch_dagster.history.events import Event


def acknowledge(db: Database, alarm_ids: list[int], now: datetime) -> None:
    """Stop everyone's reminders and escalation for these open alarms, until one of them gets worse."""
    with db.write() as conn:
        mark_acknowledged(conn, alarm_ids, None, now)


def mark_acknowledged(conn: Connection, alarm_ids: list[int], by: str | None, now: datetime) -> None:
    """Acknowledge alarms for a subscriber's escalation chain, or for everyone. Call it inside `Database.write`."""
    acknowledged = run(conn, "notify/acknowledge.sql", alarm_ids=alarm_ids, by=by, now=now)
    who = {"by": by} if by else {}
    logged = [
        Event(now, "acknowledged", row.series_id, {"alarm_id": row.alarm_id, **who}, "user") for row in acknowledged
    ]
    events.log(conn, logged)


def mute(db: Database, new: Mute, now: datetime) -> None:
    """Store a mute in place of any other of the same thing. One that ends now therefore lifts the other."""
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
        detail = {"of": _target(new), "until": iso(new.ends_at), "reason": new.reason}
        events.log(conn, [Event(now, "silenced", detail=detail, origin="user")])


def _target(mute: Mute) -> str:
    """Name what is muted, as `riverwatch silence` does."""
    if mute.site_code is None:
        return "all"
    return mute.site_code or "source"
