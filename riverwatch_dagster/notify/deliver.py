"""Emptying the outbox. Send, then record: a crash between the two repeats a message, and never loses one."""

from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from datetime import datetime, timedelta

from riverwatch_dagster.clock import MINUTE
from riverwatch_dagster.config.alerts import Address
from riverwatch_dagster.config.model import Config
from riverwatch_dagster.db.database import Database
from riverwatch_dagster.db.statements import as_json, run
from riverwatch_dagster.errors import RiverwatchError
from riverwatch_dagster.notify.send import send
from riverwatch_dagster.notify.wording import Message

LONGEST_DELAY = 15 * MINUTE
_ADDRESSES_AT_ONCE = 12


@dataclass(frozen=True)
class Delivered:
    sent: int
    errors: list[str]


def retry_delay(attempts: int) -> timedelta:
    """At once, then 15 s, 1 min, 4 min, and every 15 min from there."""
    return timedelta() if attempts == 1 else min(timedelta(seconds=15) * 4 ** min(attempts - 2, 5), LONGEST_DELAY)


def due_lanes(db: Database, now: datetime) -> list[tuple[str, str, str]]:
    with db.transaction() as conn:
        return list(run(conn, "notify/due_lanes.sql", now=now, longest_delay=LONGEST_DELAY))


def is_due(db: Database, config: Config, now: datetime) -> bool:
    """Whether `deliver` has work that no other process is at."""
    return any(not db.is_locked(_lock(*lane)) for lane in due_lanes(db, now))


def deliver(db: Database, config: Config, now: datetime) -> Delivered:
    """Addresses are served side by side, so a dead one holds up nobody else."""
    known = {(address.subscriber, address.key): address for address in config.addresses}
    with db.transaction() as conn:
        keys = as_json({"subscriber": subscriber, "address_key": key} for subscriber, key in known)
        run(conn, "notify/readdress.sql", addresses=keys)
    lanes = [(known[name, key], kind) for name, key, kind in due_lanes(db, now) if (name, key) in known]
    with ThreadPoolExecutor(_ADDRESSES_AT_ONCE) as pool:
        results = list(pool.map(lambda lane: _deliver_lane(db, lane[0], lane[1], now), lanes))
    return Delivered(sum(sent for sent, _ in results), [error for _, error in results if error])


def _lock(subscriber: str, address_key: str, kind: str) -> str:
    return f"deliver {subscriber} {address_key} {kind}"


def _deliver_lane(db: Database, address: Address, kind: str, now: datetime) -> tuple[int, str | None]:
    """In order, stopping at a failure, so that a recovery never overtakes its alarm."""
    sent = 0
    with db.lock(_lock(address.subscriber, address.key, kind), wait=False) as is_ours:
        if not is_ours:
            return 0, None
        with db.transaction() as conn:
            waiting = run(
                conn,
                """SELECT position, attempts, message_id, title, body, tone, kind, html FROM outbox
                   WHERE sent_at IS NULL AND (subscriber, address_key, kind) = (:subscriber, :key, :kind)
                   ORDER BY position""",
                subscriber=address.subscriber,
                key=address.key,
                kind=kind,
            ).all()
        for position, attempts, *message in waiting:
            error = _try_to_send(address, Message(*message))
            with db.transaction() as conn:
                run(
                    conn,
                    """UPDATE outbox
                       SET attempts = attempts + 1, error = :error, sent_at = :sent_at, retry_at = :retry_at
                       WHERE position = :position""",
                    error=error,
                    sent_at=None if error else now,
                    retry_at=now + retry_delay(attempts + 1) if error else None,
                    position=position,
                )
            if error:
                return sent, f"{address.subscriber}: {error}"
            sent += 1
    return sent, None


def _try_to_send(address: Address, message: Message) -> str | None:
    try:
        send(address, message)
    except RiverwatchError as error:
        return str(error)
    except Exception as error:  # From one of Apprise's many plugins. Its text may hold the URL.
        return f"address {address.number} failed with {type(error).__name__}"
    return None
