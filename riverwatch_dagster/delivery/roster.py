"""The table `recipients`: who each address reaches, what they were last sent, and whether they are failing."""

import hashlib
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Any

import msgspec
from sqlalchemy import Connection

from riverwatch_dagster.clock import MINUTE
from riverwatch_dagster.config.addresses import Address
from riverwatch_dagster.config.model import Config
from riverwatch_dagster.db.database import Database
from riverwatch_dagster.db.statements import as_json, run
from riverwatch_dagster.delivery import send
from riverwatch_dagster.delivery.recipients import NotSent, recipients
from riverwatch_dagster.errors import ConfigError
from riverwatch_dagster.notify.audience import Reader
from riverwatch_dagster.notify.record import Record

# No message waits longer than this for its next attempt.
_LONGEST_DELAY = 15 * MINUTE
_RETRY_DELAYS = (timedelta(), timedelta(seconds=15), MINUTE, 4 * MINUTE, _LONGEST_DELAY)
_COLUMNS = """subscriber, address_key, recipient_key, is_pager, added_at, record::text,
              attempts, retry_at, error, failing_since, failed_news"""

_decode_record = msgspec.json.Decoder(Record).decode

Key = tuple[str, str, str]


@dataclass(frozen=True)
class Failure:
    """A recipient's attempts in a row that have failed."""

    attempts: int
    since: datetime
    retry_at: datetime
    error: str
    # Identifies the worse news in the last of them. Other worse news is tried without waiting.
    news: str


@dataclass(eq=False)
class Entry:
    address: Address
    reader: Reader
    failure: Failure | None

    @property
    def key(self) -> Key:
        return self.address.subscriber, self.reader.address_key, self.reader.recipient_key


def retry_time(attempts: int, now: datetime) -> datetime:
    """When to try again after this many failed attempts."""
    return now + _RETRY_DELAYS[min(attempts, len(_RETRY_DELAYS)) - 1]


def is_retry_due(retry_at: datetime | None, now: datetime) -> bool:
    # A retry that is further off than any delay means that the clock was put back.
    return retry_at is None or retry_at <= now or retry_at > now + _LONGEST_DELAY


def keep_in_step(db: Database, config: Config, now: datetime) -> bool:
    """Give each configured address its rows. Returns whether the configuration is the one that was last applied.

    Loading Apprise takes longer than a small poll, so an address is read again only when its URLs change. That also
    finds an unusable one, such as an unset variable, before there is a flood to tell it about.
    """
    with db.transaction() as conn:
        if run(conn, "SELECT addresses IS NULL FROM settings").scalar_one():
            return False
        applied = {tuple(row) for row in run(conn, "TABLE applied_addresses")}
        stored: dict[tuple[str, str], dict[str, str]] = defaultdict(dict)
        for row in run(conn, "SELECT subscriber, address_key, recipient_key, fingerprint FROM recipients"):
            stored[row.subscriber, row.address_key][row.recipient_key] = row.fingerprint
        waited_for = {tuple(row) for row in run(conn, "SELECT DISTINCT subscriber, address_key FROM waiting_messages")}
    # A process with an older configuration leaves alone the addresses that have since been removed.
    ours = {key: address for key, address in config.address_by_key.items() if key in applied}
    changed = [
        row
        for key, address in ours.items()
        if set(stored.get(key, {}).values()) != {_fingerprint(address)}
        for row in _rows(address, stored.get(key, {}))
    ]
    has_removed = not (stored.keys() | waited_for) <= applied
    if changed or has_removed:
        with db.transaction() as conn:
            run(conn, "SELECT FROM delivery_state FOR UPDATE")  # Two processes must not both replace a recipient.
            run(conn, "delivery/forget_addresses.sql")
            run(conn, "delivery/save_roster.sql", recipients=as_json(changed), now=now)
    return applied <= ours.keys()


def _rows(address: Address, stored_keys: Iterable[str]) -> Iterator[dict[str, Any]]:
    try:
        is_pager_by_key = {recipient.key: recipient.is_pager for recipient in recipients(address)}
    except NotSent:
        # Its recipients keep their records until it can be read again.
        is_pager_by_key = dict.fromkeys(list(stored_keys) or ["all"], False)
    shared = {"subscriber": address.subscriber, "address_key": address.key, "fingerprint": _fingerprint(address)}
    for key, is_pager in is_pager_by_key.items():
        yield shared | {"recipient_key": key, "is_pager": is_pager, "unusable": send.unusable(address)}


def _fingerprint(address: Address) -> str:
    try:
        text = repr(address.urls())
    except ConfigError as error:
        text = str(error)
    # This is long enough to notice a change, and too short to confirm a guess at the URL.
    return hashlib.sha256(f"{address.number} {text}".encode()).hexdigest()[:6]


def load_all(conn: Connection, config: Config, *, only_unfinished: bool) -> list[Entry]:
    """With no alarm to tell, `only_unfinished` leaves out all but the failing and the pagers with incidents."""
    statement = f"SELECT {_COLUMNS} FROM recipients WHERE NOT :only OR attempts > 0 OR record ? 'incidents'"
    return _entries(run(conn, statement, only=only_unfinished), config)


def not_yet_stored(config: Config, stored: Iterable[Entry], now: datetime) -> list[Entry]:
    """Stand-ins for the addresses that no delivery has seen yet, for a preview that must write nothing."""
    known = {entry.key[:2] for entry in stored}
    new = (address for key, address in config.address_by_key.items() if key not in known)
    return [Entry(one, Reader(config.by_name[one.subscriber], one.key, "all", now, Record()), None) for one in new]


def load(conn: Connection, config: Config, keys: Iterable[Key]) -> dict[Key, Entry]:
    rows = run(
        conn,
        f"""SELECT {_COLUMNS} FROM recipients
            JOIN json_to_recordset(:keys) AS wanted (subscriber text, address_key text, recipient_key text)
            USING (subscriber, address_key, recipient_key)""",
        keys=as_json(dict(zip(("subscriber", "address_key", "recipient_key"), key, strict=True)) for key in keys),
    )
    return {entry.key: entry for entry in _entries(rows, config)}


def _entries(rows: Iterable[Any], config: Config) -> list[Entry]:
    entries = []
    for row in rows:
        if address := config.address_by_key.get((row.subscriber, row.address_key)):
            subscriber = config.by_name[row.subscriber]
            record = _decode_record(row.record)
            reader = Reader(subscriber, row.address_key, row.recipient_key, row.added_at, record, row.is_pager)
            failure = Failure(row.attempts, row.failing_since, row.retry_at, row.error, row.failed_news)
            entries.append(Entry(address, reader, failure if row.attempts else None))
    return entries


def save(conn: Connection, entries: Iterable[Entry]) -> None:
    run(conn, "delivery/save_recipients.sql", recipients=as_json(map(_row, entries)))


def _row(entry: Entry) -> dict[str, Any]:
    subscriber, address_key, recipient_key = entry.key
    row = {"subscriber": subscriber, "address_key": address_key, "recipient_key": recipient_key}
    failure = entry.failure
    if not failure:
        return row | {"record": entry.reader.record, "attempts": 0}
    return row | {
        "record": entry.reader.record,
        "attempts": failure.attempts,
        "failing_since": failure.since,
        "retry_at": failure.retry_at,
        "error": failure.error,
        "failed_news": failure.news,
    }
