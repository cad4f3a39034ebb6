"""The outbox has a row for each message and address, written in the transaction that caused the message."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from datetime import datetime
from typing import Any

from sqlalchemy import Connection

from riverwatch_dagster.alarms.failing_addresses import address_name
from riverwatch_dagster.alarms.kinds.own import AddressFailing
from riverwatch_dagster.alarms.model import Alarm, Alarms
from riverwatch_dagster.config.addresses import Address
from riverwatch_dagster.config.model import Config
from riverwatch_dagster.db.statements import as_json, run
from riverwatch_dagster.notify import ack_links, compose
from riverwatch_dagster.notify.message import Message
from riverwatch_dagster.notify.notice import Notice, Reason


def enqueue(
    conn: Connection, to: Iterable[Address], message: Message, now: datetime, digest: str | None = None
) -> None:
    rows = ({"subscriber": one.subscriber, "address_key": one.key, "digest": digest, **vars(message)} for one in to)
    run(conn, "notify/enqueue.sql", rows=as_json(rows), now=now)


def enqueue_alert(
    conn: Connection,
    subscriber: str,
    notices: Sequence[Notice],
    alarms: Alarms,
    config: Config,
    now: datetime,
    only: str | None = None,
) -> None:
    """Write one message for the subscriber's addresses, or with `only` for the address that has that key."""
    # Addresses that get the same notices share a message, and so its acknowledgement link.
    addresses_by_notices = defaultdict(list)
    for address in config.addresses:
        if address.subscriber == subscriber and only in (None, address.key):
            wanted = tuple(index for index, notice in enumerate(notices) if not _is_own_failure(notice, address))
            addresses_by_notices[wanted].append(address)
    for wanted, addresses in addresses_by_notices.items():
        if wanted:
            message = write(conn, subscriber, [notices[index] for index in wanted], alarms, config, now)
            enqueue(conn, addresses, message, now)


def enqueue_resolutions(conn: Connection, alarms: Alarms, config: Config, now: datetime) -> None:
    """Resolve the pager incidents of alarms that ended without a message, such as a forecast that came true.

    Call this before `policy.tell`, which also marks as settled the alarms whose end it has told.
    """
    for alarm in alarms.all:
        if not alarm.settled:
            continue
        paged = _addresses_paged_for(conn, alarm.alarm_id)
        end = Notice(alarm, Reason.ENDED, alarm.times_worsened)
        for address in config.addresses:
            if address.key in paged:
                enqueue(conn, [address], write(conn, address.subscriber, [end], alarms, config, now), now)


def write(
    conn: Connection, subscriber: str, notices: Sequence[Notice], alarms: Alarms, config: Config, now: datetime
) -> Message:
    """Compose a message, and store the token of its acknowledgement link if it has one."""

    def issue(covered: list[Alarm[Any]]) -> str:
        return ack_links.issue(conn, subscriber, covered, now)

    return compose.compose(subscriber, notices, alarms, config, now, issue)


def _is_own_failure(notice: Notice, address: Address) -> bool:
    """An address is not told about its own failure, unless some of its recipients can still be reached."""
    facts = notice.alarm.facts
    if not isinstance(facts, AddressFailing) or facts.is_partial:
        return False
    return notice.alarm.name == address_name(address.subscriber, address.key)


def _addresses_paged_for(conn: Connection, alarm_id: int) -> set[str]:
    """The keys of the addresses that have an unresolved incident for an alarm."""
    statement = "SELECT split_part(address_key, ' ', 1) FROM pager_incidents WHERE :alarm_id = ANY (alarm_ids)"
    return set(run(conn, statement, alarm_id=alarm_id).scalars())
