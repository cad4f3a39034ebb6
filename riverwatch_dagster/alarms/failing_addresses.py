"""The addresses whose messages are not getting through, as the outbox shows them."""

from dataclasses import dataclass
from datetime import datetime

from sqlalchemy import Connection

from riverwatch_dagster.db.statements import run


@dataclass(frozen=True)
class FailingAddress:
    subscriber: str
    waiting: int
    attempts: int
    since: datetime
    error: str
    # Some of its recipients are still reached.
    is_partial: bool


def failing_addresses(conn: Connection) -> dict[str, FailingAddress]:
    return {
        address_name(row.subscriber, row.address_key): FailingAddress(
            subscriber=row.subscriber,
            waiting=row.waiting,
            attempts=row.attempts,
            since=row.since,
            error=row.error,
            is_partial=row.is_partial,
        )
        for row in run(conn, "alarms/failing_addresses.sql")
    }


def address_name(subscriber: str, address_key: str) -> str:
    return f"{subscriber} ({address_key})"
