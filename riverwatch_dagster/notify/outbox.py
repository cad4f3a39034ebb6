"""The outbox: a row for each message and address, written in the transaction that caused it."""

import hashlib
from collections.abc import Iterable
from dataclasses import asdict, dataclass
from datetime import datetime

from pydantic import SecretStr
from sqlalchemy import Connection

from riverwatch_dagster.config.model import Config
from riverwatch_dagster.db.statements import as_json, run
from riverwatch_dagster.notify.wording import Message


@dataclass(frozen=True)
class Address:
    subscriber: str
    number: int
    url: SecretStr

    @property
    def key(self) -> str:
        """Of the URL as written, so `${NAME}` keeps its key whatever the environment holds."""
        return hashlib.sha256(self.url.get_secret_value().encode()).hexdigest()[:12]


@dataclass(frozen=True)
class FailingAddress:
    subscriber: str
    waiting: int
    attempts: int
    since: datetime
    error: str


def addresses(config: Config) -> list[Address]:
    return [
        Address(subscriber.name, number, url)
        for subscriber in config.subscribers
        for number, url in enumerate(subscriber.notify, 1)
    ]


def enqueue(conn: Connection, config: Config, subscribers: Iterable[str], message: Message, now: datetime) -> None:
    to = set(subscribers)
    rows = (
        {"subscriber": address.subscriber, "address_key": address.key, **asdict(message)}
        for address in addresses(config)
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
