"""The table `outbox`: the log of every message that was sent, and the queue of digests."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime

from sqlalchemy import Connection

from riverwatch_dagster.config.addresses import Address
from riverwatch_dagster.db.statements import as_json, run
from riverwatch_dagster.notify.message import Message


@dataclass
class Waiting:
    """A finished text that has not reached all of its address's recipients."""

    position: int
    attempts: int
    retry_at: datetime | None
    # The keys of the recipients that have it.
    delivered_to: list[str]
    message: Message


def enqueue(conn: Connection, to: Iterable[Address], message: Message, now: datetime, digest: str) -> None:
    addresses = ({"subscriber": address.subscriber, "address_key": address.key} for address in to)
    run(conn, "delivery/enqueue.sql", to=as_json(addresses), digest=digest, now=now, **vars(message))


def waiting(conn: Connection, positions: Iterable[int] | None = None) -> dict[tuple[str, str], list[Waiting]]:
    """Return the waiting texts by subscriber and address key, oldest first."""
    statement = """SELECT * FROM waiting_messages
                   WHERE CAST(:positions AS bigint[]) IS NULL OR position = ANY (:positions) ORDER BY position"""
    found = defaultdict(list)
    for row in run(conn, statement, positions=None if positions is None else list(positions)):
        message = Message(row.message_id, row.title, row.body, row.tone, row.kind, row.html)
        found[row.subscriber, row.address_key].append(
            Waiting(row.position, row.attempts, row.retry_at, row.delivered_to, message)
        )
    return found
