"""The outbox: a row for each message and address, written in the transaction that caused it."""

from collections.abc import Iterable
from dataclasses import asdict, dataclass
from datetime import datetime

from sqlalchemy import Connection

from riverwatch_dagster.config.model import Config
from riverwatch_dagster.db.statements import as_json, run
from riverwatch_dagster.notify.wording import Message


@dataclass(frozen=True)
class FailingAddress:
    subscriber: str
    waiting: int
    attempts: int
    since: datetime
    error: str


def enqueue(conn: Connection, config: Config, subscribers: Iterable[str], message: Message, now: datetime) -> None:
    to = set(subscribers)
    rows = (
        {"subscriber": address.subscriber, "address_key": address.key, **asdict(message)}
        for address in config.addresses
        if address.subscriber in to
    )
    run(
        conn,
        """INSERT INTO outbox (message_id, subscriber, address_key, kind, tone, title, body, html, created_at)
           SELECT message_id, subscriber, address_key, kind, tone, title, body, html, :now
           FROM json_populate_recordset(NULL::outbox, :rows)
           ON CONFLICT DO NOTHING""",
        rows=as_json(rows),
        now=now,
    )


def failing(conn: Connection) -> list[FailingAddress]:
    return [FailingAddress(*row) for row in run(conn, "notify/failing_addresses.sql")]
