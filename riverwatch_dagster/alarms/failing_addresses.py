"""The addresses that cannot be used, or whose messages are not getting through."""

from dataclasses import dataclass
from datetime import datetime

from sqlalchemy import Connection

from riverwatch_dagster.db.statements import run


@dataclass(frozen=True)
class FailingAddress:
    subscriber: str
    # How many messages wait for it. Both are 0 for an unusable address that has not yet had a message.
    waiting: int
    attempts: int
    since: datetime
    # The address's number and the cause. It holds no secret.
    error: str
    # Some of its recipients are still reached.
    is_partial: bool


def failing_addresses(conn: Connection) -> dict[str, FailingAddress]:
    """Return the failing addresses by `address_name`."""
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
    """The name of an address's `address_failing` alarm."""
    return f"{subscriber} ({address_key})"
