"""What each subscriber has been told, and when they may be told more."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from datetime import datetime

from sqlalchemy import Connection

from riverwatch_dagster.alarms import mutes
from riverwatch_dagster.alarms.model import UNHEARD
from riverwatch_dagster.db.statements import as_json, run


@dataclass
class Notified:
    """What one subscriber last heard of one alarm."""

    alarm_id: int
    subscriber: str
    raised_at: datetime
    told_at: datetime
    rank: int = UNHEARD
    # The lowest that any of their addresses was last told. A return above it is a rise to them.
    worded_rank: int = UNHEARD
    worsenings: int = UNHEARD
    closed: bool = False
    # A silence is holding news of it, which goes as soon as that ends.
    muted: bool = False
    escalated: bool = False
    knows_acknowledged: bool = False


@dataclass
class ReminderClock:
    subscriber: str
    last_message_at: datetime
    # Since the last rise.
    reminders: int = 0


@dataclass
class Record:
    notified: dict[tuple[int, str], Notified] = field(default_factory=dict)
    clocks: dict[str, ReminderClock] = field(default_factory=dict)
    # By subscriber and `Gathering` value.
    gathering_until: dict[tuple[str, str], datetime] = field(default_factory=dict)
    # Site codes under a silence. None is everything, and the empty code is the source and Riverwatch itself.
    silenced: set[str | None] = field(default_factory=set)
    # The subscribers of the configuration that was last applied, which a process with an older one may not know.
    subscribers: set[str] = field(default_factory=set)


@contextmanager
def changing(conn: Connection, now: datetime) -> Iterator[Record]:
    """What has changed by the end of the block is saved. Call inside `Database.write`."""
    rows = run(conn, "SELECT notified.* FROM notified JOIN alarms USING (alarm_id) WHERE NOT settled").mappings()
    notified = {(row["alarm_id"], row["subscriber"]): Notified(**row) for row in rows}
    clocks = {row["subscriber"]: ReminderClock(**row) for row in run(conn, "TABLE reminder_clocks").mappings()}
    gatherings = {(row.subscriber, row.subject): row.ends_at for row in run(conn, "TABLE gatherings")}
    record = Record(
        {key: replace(one) for key, one in notified.items()},
        {key: replace(one) for key, one in clocks.items()},
        dict(gatherings),
        {silence.site_code for silence in mutes.in_force(conn, now)},
        {address["subscriber"] for address in run(conn, "SELECT addresses FROM settings").scalar() or ()},
    )
    yield record

    changed = [one for key, one in record.notified.items() if one != notified.get(key)]
    if changed or record.clocks != clocks or record.gathering_until != gatherings:
        until = ({"subscriber": n, "subject": s, "ends_at": at} for (n, s), at in record.gathering_until.items())
        run(
            conn,
            "notify/save_record.sql",
            notified=as_json(changed),
            clocks=as_json(record.clocks.values()),
            gatherings=as_json(until),
        )
