"""The outbox: a row for each message and address, written in the transaction that caused it."""

from collections.abc import Iterable, Sequence
from datetime import datetime

from sqlalchemy import Connection

from riverwatch_dagster.alarms.failing_addresses import address_name
from riverwatch_dagster.alarms.kinds.own import AddressFailing
from riverwatch_dagster.alarms.model import Alarms
from riverwatch_dagster.config.alerts import Address
from riverwatch_dagster.config.model import Config
from riverwatch_dagster.db.statements import as_json, run
from riverwatch_dagster.notify import ack_links, compose
from riverwatch_dagster.notify.message import Message
from riverwatch_dagster.notify.pending import Notice, Reason


def enqueue(
    conn: Connection, to: Iterable[Address], message: Message, now: datetime, digest: str | None = None
) -> None:
    rows = ({"subscriber": one.subscriber, "address_key": one.key, "digest": digest, **vars(message)} for one in to)
    run(
        conn,
        """INSERT INTO outbox
               (message_id, subscriber, address_key, kind, tone, title, body, html, alert, digest, created_at)
           SELECT message_id, subscriber, address_key, kind, tone, title, body, html, alert, digest, :now
           FROM json_populate_recordset(NULL::outbox, :rows)
           ON CONFLICT DO NOTHING""",
        rows=as_json(rows),
        now=now,
    )


def enqueue_alert(
    conn: Connection, subscriber: str, notices: Sequence[Notice], alarms: Alarms, config: Config, now: datetime
) -> None:
    """An address is not told of its own failure, unless it has other recipients to tell."""
    groups: dict[tuple[int, ...], list[Address]] = {}
    for address in (one for one in config.addresses if one.subscriber == subscriber):
        name = address_name(subscriber, address.key)
        wanted = tuple(index for index, notice in enumerate(notices) if not _is_own_failure(notice, name))
        if wanted:
            groups.setdefault(wanted, []).append(address)
    for wanted, addresses in groups.items():
        enqueue(
            conn, addresses, write(conn, subscriber, [notices[index] for index in wanted], alarms, config, now), now
        )


def enqueue_resolutions(conn: Connection, alarms: Alarms, config: Config, now: datetime) -> None:
    """An alarm that its own rule has settled is told to nobody, but what it opened on a pager must still end.

    Call it before `tell`, which settles the alarms that were told.
    """
    for alarm in (one for one in alarms.all if one.settled):
        statement = "SELECT address_key FROM pager_incidents WHERE :alarm_id = ANY (alarm_ids)"
        paged = set(run(conn, statement, alarm_id=alarm.alarm_id).scalars())
        end = Notice(alarm, Reason.ENDED, alarm.worsenings)
        for address in (one for one in config.addresses if one.key in paged):
            enqueue(conn, [address], write(conn, address.subscriber, [end], alarms, config, now), now)


def write(
    conn: Connection, subscriber: str, notices: Sequence[Notice], alarms: Alarms, config: Config, now: datetime
) -> Message:
    """With a link that acknowledges it, if there is a page to link to."""
    return compose.compose(
        subscriber, notices, alarms, config, now, lambda covered: ack_links.issue(conn, subscriber, covered, now)
    )


def _is_own_failure(notice: Notice, name: str) -> bool:
    facts = notice.alarm.facts
    return isinstance(facts, AddressFailing) and notice.alarm.name == name and not facts.is_partial
