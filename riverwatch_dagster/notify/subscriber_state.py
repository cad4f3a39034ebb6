"""The record of what each subscriber was last told, and how it is loaded and saved."""

from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from datetime import UTC, datetime

from sqlalchemy import Connection

from riverwatch_dagster.alarms import mutes
from riverwatch_dagster.alarms.model import UNHEARD, Batch
from riverwatch_dagster.db.statements import Row, as_json, run


@dataclass(frozen=True)
class Told:
    """What one subscriber was last told about one alarm, and what they have done about it.

    A message about an incident describes all of its alarms, so their records are updated together.
    """

    told_at: datetime

    # The alarm as the message described it.
    times_worsened: int = UNHEARD
    rank: int = UNHEARD
    # The lowest rank that any of their addresses was last shown. A return above it is worse news to them.
    shown_rank: int = UNHEARD
    level: float | None = None
    highest_level: float | None = None
    updates: tuple[str, ...] = ()
    closed: bool = False

    # How many times the wait between reminders has doubled since the last worse news.
    doublings: int = 0
    # When the first message was written that has not been acknowledged. Escalation is timed from this.
    unanswered_since: datetime | None = None
    # They were told by escalation, so they get the incident's updates until it closes.
    escalated: bool = False
    # It has been acknowledged by them, by their escalation chain or with `riverwatch ack`.
    is_acknowledged: bool = False
    # They have been told who acknowledged it.
    knows_acknowledged: bool = False
    # When a step last cancelled acknowledgements. A link that was issued earlier no longer covers the alarm.
    stepped_at: datetime | None = None
    # News of it was held back, so it does not wait for a batch as well.
    was_held: bool = False

    @property
    def has_heard(self) -> bool:
        return self.rank != UNHEARD


NOTHING = Told(told_at=datetime.min.replace(tzinfo=UTC))


@dataclass(frozen=True)
class Contacts:
    """A subscriber's place in the configuration, as of the last evaluation."""

    # The addresses that have been told what is open.
    address_keys: frozenset[str] = frozenset()
    # The subscribers for whom this one's acknowledgement counts.
    chain: frozenset[str] = frozenset()


@dataclass
class Record:
    """Everything that the notification policy remembers between evaluations."""

    # By subscriber, then by alarm id.
    told: dict[str, dict[int, Told]] = field(default_factory=lambda: defaultdict(dict))
    # By subscriber: when each batch is to be sent.
    batch_ends: dict[str, dict[Batch, datetime]] = field(default_factory=lambda: defaultdict(dict))
    contacts: dict[str, Contacts] = field(default_factory=dict)

    # The policy only reads the rest.
    # The muted site codes. None stands for everything, and the empty code for the source and Riverwatch itself.
    muted: set[str | None] = field(default_factory=set)
    # By subscriber: the address keys of the configuration that was last applied, which may be newer than ours.
    applied_addresses: dict[str, set[str]] = field(default_factory=dict)

    def is_muted(self, site_code: str) -> bool:
        return None in self.muted or site_code in self.muted


@contextmanager
def changing(conn: Connection, now: datetime) -> Iterator[Record]:
    """Load the record, and save what has changed at the end of the block. Call it inside `Database.write`."""
    record = _load(conn, now)
    told_before = {name: dict(told) for name, told in record.told.items()}
    batch_ends_before = _batch_rows(record)
    contacts_before = dict(record.contacts)
    yield record

    changed = [
        {"subscriber": name, "alarm_id": alarm_id, **vars(told)}
        for name, by_alarm in record.told.items()
        for alarm_id, told in by_alarm.items()
        if told is not told_before.get(name, {}).get(alarm_id)
    ]
    batch_ends = _batch_rows(record)
    if changed or batch_ends != batch_ends_before:
        run(conn, "notify/save_record.sql", told=as_json(changed), batches=as_json(batch_ends))
    if record.contacts != contacts_before:
        contacts = ({"subscriber": name, **vars(one)} for name, one in record.contacts.items())
        run(
            conn,
            """DELETE FROM subscriber_contacts;
               INSERT INTO subscriber_contacts
               SELECT * FROM json_populate_recordset(NULL::subscriber_contacts, :contacts)""",
            contacts=as_json(contacts),
        )


def _load(conn: Connection, now: datetime) -> Record:
    record = Record(muted={mute.site_code for mute in mutes.in_force(conn, now)})
    for row in run(conn, "SELECT notified.* FROM notified JOIN alarms USING (alarm_id) WHERE NOT settled"):
        record.told[row.subscriber][row.alarm_id] = _told(row)
    for row in run(conn, "TABLE batches"):
        record.batch_ends[row.subscriber][Batch(row.subject)] = row.ends_at
    for row in run(conn, "TABLE subscriber_contacts"):
        record.contacts[row.subscriber] = Contacts(frozenset(row.address_keys), frozenset(row.chain))
    for address in run(conn, "SELECT addresses FROM settings").scalar() or ():
        record.applied_addresses.setdefault(address["subscriber"], set()).add(address["address_key"])
    return record


def _told(row: Row) -> Told:
    fields = row._asdict()
    del fields["subscriber"], fields["alarm_id"]
    fields["updates"] = tuple(row.updates)
    return Told(**fields)


def _batch_rows(record: Record) -> list[dict[str, object]]:
    return [
        {"subscriber": name, "subject": batch.value, "ends_at": ends_at}
        for name, ends in record.batch_ends.items()
        for batch, ends_at in ends.items()
    ]
