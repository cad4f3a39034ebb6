"""What people do about alarms: acknowledge them, or mute them for a while."""

from collections.abc import Mapping
from datetime import datetime

from sqlalchemy import Connection

from riverwatch_dagster.alarms import store
from riverwatch_dagster.alarms.events import about
from riverwatch_dagster.alarms.model import Alarm
from riverwatch_dagster.alarms.mutes import Mute
from riverwatch_dagster.clock import iso
from riverwatch_dagster.db.database import Database
from riverwatch_dagster.db.statements import run
from riverwatch_dagster.history import events
from riverwatch_dagster.history.events import Event


def acknowledge(db: Database, alarm_ids: list[int], now: datetime) -> None:
    """Stop everyone's reminders and escalation for these open alarms, until one of them gets worse."""
    with db.write() as conn:
        alarms = [alarm for alarm in store.load_alarms(conn) if alarm.is_open and alarm.alarm_id in alarm_ids]
        mark_acknowledged(conn, dict.fromkeys(alarms), None, now)


def mark_acknowledged(conn: Connection, levels: Mapping[Alarm, float | None], by: str | None, now: datetime) -> None:
    """Acknowledge alarms for a subscriber's escalation chain, or for everyone. Call it inside `Database.write`.

    Each alarm comes with the level that the subscriber knows of, or None for its present one.
    """
    waiting = [alarm for alarm in levels if not alarm.is_acknowledged_for(frozenset([by] if by else []))]
    for alarm in waiting:
        alarm.acknowledge(by, now, levels[alarm])
    store.save_alarms(conn, waiting)
    store.note_change(conn)
    events.log(conn, [about(alarm, now, "acknowledged", {"by": by} if by else {}, "user") for alarm in waiting])


def mute(db: Database, new: Mute, now: datetime) -> None:
    """Store a mute in place of any other of the same thing. One that ends now therefore lifts the other."""
    with db.write() as conn:
        run(
            conn,
            """DELETE FROM silences WHERE site_code IS NOT DISTINCT FROM :site OR ends_at <= :now - interval '1 day';
               INSERT INTO silences (site_code, ends_at, reason) VALUES (:site, :ends_at, :reason)""",
            site=new.site_code,
            ends_at=new.ends_at,
            reason=new.reason,
            now=now,
        )
        store.note_change(conn)
        detail = {"of": _target(new), "until": iso(new.ends_at), "reason": new.reason}
        events.log(conn, [Event(now, "silenced", detail=detail, origin="user")])


def _target(mute: Mute) -> str:
    """Name what is muted, as `riverwatch silence` does."""
    if mute.site_code is None:
        return "all"
    return mute.site_code or "source"
