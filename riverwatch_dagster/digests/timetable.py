"""When digests fire.

A cron line becomes one of Dagster's schedules, and an RRULE is a timer in the table `schedule_ticks`.
Either way, each fire sends one digest.
"""

import logging
from collections import defaultdict
from datetime import UTC, datetime
from zoneinfo import ZoneInfo

from dateutil.rrule import rrulestr
from sqlalchemy import Connection

from riverwatch_dagster.clock import DAY, HOUR
from riverwatch_dagster.config.addresses import Address
from riverwatch_dagster.config.alerts import Digest
from riverwatch_dagster.config.model import Config
from riverwatch_dagster.db.database import Database
from riverwatch_dagster.db.statements import Row, run
from riverwatch_dagster.delivery import outbox
from riverwatch_dagster.digests import write as digests
from riverwatch_dagster.digests.audience import Audience
from riverwatch_dagster.history import events
from riverwatch_dagster.history.events import Event
from riverwatch_dagster.notify.message import Message

log = logging.getLogger(__name__)

# Each message of one digest, with the addresses that get it.
Messages = list[tuple[Message, list[Address]]]


def next_fire(rule: str, timezone: str, anchor: datetime, after: datetime) -> datetime | None:
    """Follow the zone's wall clock. A time skipped in spring fires an hour later, and a repeated one fires once."""
    start = anchor.astimezone(ZoneInfo(timezone)).replace(hour=0, minute=0, second=0, microsecond=0)
    for wall_time in rrulestr(rule, dtstart=start):
        instant = wall_time.replace(tzinfo=wall_time.tzinfo or start.tzinfo).astimezone(UTC)
        if instant > after:
            return instant
    return None


def fire_due(db: Database, config: Config, now: datetime) -> list[str]:
    """Fire each RRULE digest that is due, once however many fires were missed. Return their names."""
    fired = []
    for digest in _timed(config):
        try:
            if _advance_timer(db, config, digest, now):
                fired.append(digest.name)
        except Exception:  # One digest's fault must stop neither the others nor whatever the caller does next.
            log.exception("The digest %s could not be written", digest.name)
    return fired


def _timed(config: Config) -> list[Digest]:
    return [digest for digest in config.digests if digest.rrule and digest.enabled]


def _timetable(config: Config, digest: Digest) -> str:
    """A timer is stored with this, so that it starts afresh when its rule or zone is changed."""
    return f"{digest.timezone or config.timezone} {digest.rrule}"


def _stored_timer(conn: Connection, config: Config, digest: Digest) -> Row | None:
    statement = "SELECT * FROM schedule_ticks WHERE (name, timetable) = (:name, :timetable)"
    return run(conn, statement, name=digest.name, timetable=_timetable(config, digest)).first()


def _is_due(timer: Row | None, now: datetime) -> bool:
    return timer is not None and timer.due_at is not None and timer.due_at <= now


def _advance_timer(db: Database, config: Config, digest: Digest, now: datetime) -> bool:
    """Fire the digest if it is due, and keep its timer set. Return whether it fired."""
    with db.transaction() as conn:
        is_due = _is_due(_stored_timer(conn, config, digest), now)
    messages = _compose(db, config, digest, now) if is_due else []
    with db.write() as conn:
        timer = _stored_timer(conn, config, digest)
        if timer is None:
            _set_timer(conn, config, digest, anchor=now, now=now)
            return False
        # Another process may have fired it meanwhile.
        is_due = is_due and _is_due(timer, now)
        if is_due:
            _fire(conn, digest, messages, timer.due_at, now)
        if is_due or _was_set_in_the_future(conn, timer, now):
            _set_timer(conn, config, digest, anchor=min(timer.anchor, now), now=now)
        return is_due


def _set_timer(conn: Connection, config: Config, digest: Digest, *, anchor: datetime, now: datetime) -> None:
    """`anchor` is the day from which a rule such as "every second week" is counted."""
    assert digest.rrule is not None
    run(
        conn,
        """INSERT INTO schedule_ticks VALUES (:name, :timetable, :anchor, :due_at) ON CONFLICT (name)
           DO UPDATE SET timetable = :timetable, anchor = :anchor, due_at = :due_at""",
        name=digest.name,
        timetable=_timetable(config, digest),
        anchor=anchor,
        due_at=next_fire(digest.rrule, digest.timezone or config.timezone, anchor, now),
    )


def _was_set_in_the_future(conn: Connection, timer: Row, now: datetime) -> bool:
    """Whether the clock has been put back since. A small step is ignored, or the last digest would be repeated."""
    last_written = _last_written(conn, timer.name, before=None) or now
    return bool(max(timer.anchor, last_written) > now + HOUR)


def fire(db: Database, config: Config, digest: Digest, due_at: datetime, now: datetime) -> bool:
    """Queue the digest for one fire of its schedule. False if that fire has been served."""
    messages = _compose(db, config, digest, now)
    with db.write() as conn:
        served = run(
            conn,
            "SELECT 1 FROM events WHERE occurred_at = :at AND kind = 'schedule_fired' AND detail ->> 'digest' = :name",
            at=due_at,
            name=digest.name,
        ).first()
        if not served:
            _fire(conn, digest, messages, due_at, now)
        return not served


def send_now(db: Database, config: Config, digest: Digest, now: datetime) -> None:
    """Queue a digest outside its schedule, which leaves the next one's period as it was."""
    messages = _compose(db, config, digest, now)
    with db.write() as conn:
        _enqueue(conn, digest, messages, now)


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


def _compose(db: Database, config: Config, digest: Digest, now: datetime) -> Messages:
    """A digest is written once for each audience. Call this without the write lock, because it may take a while."""
    subscribers = set(digest.to)
    addresses = defaultdict(list)
    for address in config.addresses:
        if address.subscriber in subscribers:
            # A report is the same for everyone.
            audience = None if digest.style == "report" else Audience.of(config, address.subscriber)
            addresses[audience].append(address)
    since = period_start(db, digest, now)
    return [(digests.compose(db, config, digest, since, now, audience), to) for audience, to in addresses.items()]


def _enqueue(conn: Connection, digest: Digest, messages: Messages, now: datetime) -> None:
    for message, to in messages:
        outbox.enqueue(conn, to, message, now, digest.name)


def _fire(conn: Connection, digest: Digest, messages: Messages, due_at: datetime, now: datetime) -> None:
    _enqueue(conn, digest, messages, now)
    detail = {"digest": digest.name, "to": digest.to, "written_at": now}
    events.log(conn, [Event(due_at, "schedule_fired", detail=detail, origin="scheduled")])
