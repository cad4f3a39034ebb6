"""Emptying the outbox. Each address has one queue for alerts and one for digests, and all are served at once."""

from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from datetime import datetime, timedelta

from riverwatch_dagster.alarms.evidence import CREST_NEWS_FOR
from riverwatch_dagster.clock import MINUTE
from riverwatch_dagster.config.addresses import Address
from riverwatch_dagster.config.model import Config
from riverwatch_dagster.db.database import Database
from riverwatch_dagster.db.statements import run
from riverwatch_dagster.delivery import address_checks
from riverwatch_dagster.delivery.address_locks import AddressLocks, address_locks
from riverwatch_dagster.delivery.coalesce import Waiting
from riverwatch_dagster.delivery.courier import Courier, Headline, SentMessage, TimeLimit
from riverwatch_dagster.delivery.recipients import NotSent, recipients

__all__ = ["Delivered", "DueMessage", "Headline", "SentMessage", "deliver", "due_messages", "is_due"]

# No message waits longer than this for its next attempt.
LONGEST_DELAY = 15 * MINUTE
_RETRY_DELAYS = (timedelta(), timedelta(seconds=15), MINUTE, 4 * MINUTE, LONGEST_DELAY)
_QUEUES_AT_ONCE = 500
# Mail servers limit the connections that one sender may have open.
_RECIPIENTS_AT_ONCE = 4


@dataclass(frozen=True)
class Delivered:
    messages: list[SentMessage] = field(default_factory=list)
    # For each queue that failed: the subscriber, the address's number and the cause.
    errors: list[str] = field(default_factory=list)

    @property
    def sent(self) -> int:
        return len(self.messages)


@dataclass(frozen=True)
class DueMessage:
    subscriber: str
    title: str


def deliver(db: Database, config: Config, now: datetime) -> Delivered:
    """Send everything that is due, and return when every thread has ended.

    An address that hangs is cut off at its timeout, and delays no other. An address that another process is
    serving is skipped.
    """
    address_checks.record(db, config, now)
    if _has_orphans(db):
        with db.write() as conn:
            run(conn, "notify/hand_on.sql", news_from=now - CREST_NEWS_FOR)
    queues = _due_queues(db, config, now)
    if not queues:
        return Delivered()
    with address_locks(db) as locks, ThreadPoolExecutor(_QUEUES_AT_ONCE, "delivery") as pool:
        results = list(pool.map(lambda queue: queue.serve(locks), queues))
    return Delivered(
        messages=[message for result in results for message in result.messages],
        errors=[error for result in results for error in result.errors],
    )


def is_due(db: Database, config: Config, now: datetime) -> bool:
    """Whether `deliver` has messages to handle that no other process is handling."""
    return _has_orphans(db) or any(not db.is_locked(queue.lock) for queue in _due_queues(db, config, now))


def due_messages(db: Database, config: Config, now: datetime) -> list[DueMessage]:
    """List the waiting messages that `deliver` would try now. This changes nothing."""
    queues = _due_queues(db, config, now)
    return [DueMessage(queue.address.subscriber, row.message.title) for queue in queues for row in queue.waiting()]


def retry_delay(attempts: int) -> timedelta:
    """The wait after this many failed attempts."""
    return _RETRY_DELAYS[min(attempts, len(_RETRY_DELAYS)) - 1]


def _has_orphans(db: Database) -> bool:
    """Whether an address has left the configuration with messages waiting."""
    with db.transaction() as conn:
        return bool(run(conn, "notify/has_orphans.sql").scalar())


def _due_queues(db: Database, config: Config, now: datetime) -> list["_Queue"]:
    with db.transaction() as conn:
        rows = run(conn, "notify/due_queues.sql", now=now, longest_delay=LONGEST_DELAY).all()
    # A process with an older configuration leaves the addresses that it does not know to one that does.
    known = {(address.subscriber, address.key): address for address in config.addresses}
    return [
        _Queue(db, config, known[row.subscriber, row.address_key], row.kind, now)
        for row in rows
        if (row.subscriber, row.address_key) in known
    ]


@dataclass(frozen=True)
class _Queue:
    """The alerts, or the digests, that wait for one address."""

    db: Database
    config: Config
    address: Address
    kind: str
    now: datetime

    @property
    def lock(self) -> str:
        return f"deliver {self.address.subscriber} {self.address.key} {self.kind}"

    def waiting(self) -> list[Waiting]:
        with self.db.transaction() as conn:
            rows = run(
                conn, "notify/queue.sql", subscriber=self.address.subscriber, key=self.address.key, kind=self.kind
            )
            return [Waiting.of(row) for row in rows]

    def serve(self, locks: AddressLocks) -> Delivered:
        delivered = Delivered()
        limit = TimeLimit()
        while True:
            with locks.hold(self.lock) as is_ours:
                # Another process may have served it since it was found to be due.
                if not is_ours or not self._is_due():
                    return delivered
                self._attempt(self.waiting(), limit, delivered)
            # A process that wrote a message meanwhile found the lock taken, and left that message to this one.
            if delivered.errors or limit.is_over or not self._is_due():
                return delivered

    def _is_due(self) -> bool:
        return any(queue.lock == self.lock for queue in _due_queues(self.db, self.config, self.now))

    def _attempt(self, waiting: list[Waiting], limit: TimeLimit, delivered: Delivered) -> None:
        """Serve each of the address's recipients, and add the outcome to `delivered`."""
        couriers = []
        errors = []
        try:
            couriers = [Courier(self.db, self.config, one, self.now, limit) for one in recipients(self.address)]
        except NotSent as unusable:
            errors.append(str(unusable))
        with ThreadPoolExecutor(_RECIPIENTS_AT_ONCE, "delivery") as pool:
            list(pool.map(lambda courier: courier.serve(waiting), couriers))
        for courier in couriers:
            delivered.messages.extend(courier.sent)
            errors += courier.errors

        if errors:
            delivered.errors.append(f"{self.address.subscriber}: {errors[0]}")
            # The delay follows the newest message, so that urgent news does not inherit an old message's long wait.
            delay = retry_delay(waiting[-1].attempts + 1)
        elif any(courier.ran_out_of_time for courier in couriers):
            delay = timedelta()
        else:
            delay = LONGEST_DELAY  # Anything that is left is news that did not fit and can wait.
        with self.db.transaction() as conn:
            run(
                conn,
                "notify/finish_attempt.sql",
                positions=[row.position for row in waiting],
                recipients=[courier.recipient.key for courier in couriers],
                error=errors[0] if errors else None,
                retry_at=self.now + delay,
                now=self.now,
            )
