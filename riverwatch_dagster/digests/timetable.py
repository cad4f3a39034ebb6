"""When digests fire. Cron lines go to Dagster's schedules; RRULEs are timers here. Either way a fire counts once."""

import logging
from datetime import UTC, datetime
from zoneinfo import ZoneInfo

from dateutil.rrule import rrulestr
from sqlalchemy import Connection

from riverwatch_dagster.clock import DAY, HOUR
from riverwatch_dagster.config.alerts import Digest
from riverwatch_dagster.config.model import Config
from riverwatch_dagster.db.database import Database
from riverwatch_dagster.db.statements import Row, run
from riverwatch_dagster.digests import write as digests
from riverwatch_dagster.history import events
from riverwatch_dagster.history.events import Event
from riverwatch_dagster.notify import outbox
from riverwatch_dagster.notify.message import Message

log = logging.getLogger(__name__)


def next_fire(rule: str, timezone: str, anchor: datetime, after: datetime) -> datetime | None:
    """On the zone's wall clock: a time that spring skips fires an hour later, and one that autumn repeats, once."""
    start = anchor.astimezone(ZoneInfo(timezone)).replace(hour=0, minute=0, second=0, microsecond=0)
    for wall_time in rrulestr(rule, dtstart=start):
        instant = wall_time.replace(tzinfo=wall_time.tzinfo or start.tzinfo).astimezone(UTC)
        if instant > after:
            return instant
    return None


def fire_due(db: Database, config: Config, now: datetime) -> list[str]:
    """Fire each RRULE digest that is due, once however many fires were missed. Returns their names."""
    fired = []
    for digest in config.digests:
        try:
            if digest.rrule and digest.enabled and _tick(db, config, digest, digest.rrule, now):
                fired.append(digest.name)
        except Exception:  # One digest's fault must stop neither the others nor whatever the caller does next.
            log.exception("The digest %s could not be written", digest.name)
    return fired


def _tick(db: Database, config: Config, digest: Digest, rule: str, now: datetime) -> bool:
    zone = digest.timezone or config.timezone
    timetable = f"{zone} {rule}"
    with db.write() as conn:
        found = "SELECT * FROM schedule_ticks WHERE (name, timetable) = (:name, :timetable)"
        if tick := run(conn, found, name=digest.name, timetable=timetable).first():
            if is_due := tick.due_at is not None and tick.due_at <= now:
                _fire(db, conn, config, digest, tick.due_at, now)
            elif not _was_set_in_the_future(conn, tick, now):
                return False
        anchor = min(tick.anchor, now) if tick else now
        run(
            conn,
            """INSERT INTO schedule_ticks VALUES (:name, :timetable, :anchor, :due_at) ON CONFLICT (name)
               DO UPDATE SET timetable = :timetable, anchor = :anchor, due_at = :due_at""",
            name=digest.name,
            timetable=timetable,
            anchor=anchor,
            due_at=next_fire(rule, zone, anchor, now),
        )
    return tick is not None and is_due


def _was_set_in_the_future(conn: Connection, tick: Row, now: datetime) -> bool:
    """The clock has been put back since. A small step is let be, or it would repeat the digest just sent."""
    return bool(max(tick.anchor, _last_written(conn, tick.name, before=None) or now) > now + HOUR)


def fire(db: Database, config: Config, digest: Digest, due_at: datetime, now: datetime) -> bool:
    """Queue the digest for one fire of its schedule. False if that fire has been served."""
    with db.write() as conn:
        served = run(
            conn,
            "SELECT 1 FROM events WHERE occurred_at = :at AND kind = 'schedule_fired' AND detail ->> 'digest' = :name",
            at=due_at,
            name=digest.name,
        ).first()
        if not served:
            _fire(db, conn, config, digest, due_at, now)
        return not served


def send_now(db: Database, config: Config, digest: Digest, now: datetime) -> None:
    """Queue a digest outside its schedule, which leaves the next one's period as it was."""
    message = digests.compose(db, config, digest, period_start(db, digest, now), now)
    with db.write() as conn:
        _enqueue(conn, config, digest, message, now)


def period_start(db: Database, digest: Digest, now: datetime) -> datetime:
    """A digest covers the time since the last one was written, and a first one covers a day."""
    with db.transaction() as conn:
        last = _last_written(conn, digest.name, before=now)
    return min(last, now) if last else now - DAY


def _last_written(conn: Connection, name: str, before: datetime | None) -> datetime | None:
    written: datetime | None = run(
        conn,
        """SELECT (detail ->> 'written_at')::timestamptz FROM events
           WHERE series_id = 0 AND kind = 'schedule_fired' AND detail ->> 'digest' = :name
             AND occurred_at < coalesce(CAST(:before AS timestamptz), 'infinity')
           ORDER BY occurred_at DESC LIMIT 1""",
        name=name,
        before=before,
    ).scalar()
    return written


def _enqueue(conn: Connection, config: Config, digest: Digest, message: Message, now: datetime) -> None:
    to = [address for address in config.addresses if address.subscriber in digest.to]
    outbox.enqueue(conn, to, message, now, digest.name)


def _fire(db: Database, conn: Connection, config: Config, digest: Digest, due_at: datetime, now: datetime) -> None:
    message = digests.compose(db, config, digest, period_start(db, digest, now), now)
    _enqueue(conn, config, digest, message, now)
    detail = {"digest": digest.name, "to": digest.to, "written_at": now}
    events.log(conn, [Event(due_at, "schedule_fired", detail=detail, origin="scheduled")])
