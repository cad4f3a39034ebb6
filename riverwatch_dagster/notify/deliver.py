"""Emptying the outbox. Send, then record: a crash between the two repeats a message, and never loses one."""

from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from datetime import datetime, timedelta

from sqlalchemy.exc import DBAPIError

from riverwatch_dagster.alarms.evidence import CREST_NEWS_FOR
from riverwatch_dagster.clock import MINUTE
from riverwatch_dagster.config.alerts import Address
from riverwatch_dagster.config.model import Config
from riverwatch_dagster.db.database import Database
from riverwatch_dagster.db.statements import run
from riverwatch_dagster.errors import RiverwatchError
from riverwatch_dagster.notify import coalesce, pagers, send
from riverwatch_dagster.notify.coalesce import Waiting
from riverwatch_dagster.notify.message import Message
from riverwatch_dagster.notify.send import Recipient

LONGEST_DELAY = 15 * MINUTE
_ADDRESSES_AT_ONCE = 24
_RECIPIENTS_AT_ONCE = 4


@dataclass(frozen=True)
class Delivered:
    sent: int
    errors: list[str]


def retry_delay(attempts: int) -> timedelta:
    """At once, then 15 s, 1 min, 4 min, and every 15 min from there."""
    return timedelta() if attempts == 1 else min(timedelta(seconds=15) * 4 ** min(attempts - 2, 5), LONGEST_DELAY)


def is_due(db: Database, config: Config, now: datetime) -> bool:
    """Whether `deliver` has work that no other process is at."""
    lanes, has_orphans = _work(db, config, now)
    return has_orphans or any(not db.is_locked(lane.lock) for lane in lanes)


def deliver(db: Database, config: Config, now: datetime) -> Delivered:
    """Addresses are served side by side, so a dead one holds up nobody else."""
    lanes, has_orphans = _work(db, config, now)
    if has_orphans:
        with db.write() as conn:
            run(conn, "notify/hand_on.sql", news_from=now - CREST_NEWS_FOR)
        lanes, _ = _work(db, config, now)
    with ThreadPoolExecutor(_ADDRESSES_AT_ONCE) as pool:
        results = list(pool.map(_Lane.serve, lanes))
    return Delivered(sum(result.sent for result in results), [error for result in results for error in result.errors])


def _work(db: Database, config: Config, now: datetime) -> tuple[list["_Lane"], bool]:
    """The lanes that are due, and whether an address has left the configuration with messages waiting."""
    known = {(address.subscriber, address.key): address for address in config.addresses}
    with db.transaction() as conn:
        rows = run(conn, "notify/due_lanes.sql", now=now, longest_delay=LONGEST_DELAY).all()
    due = ((known.get((row.subscriber, row.address_key)), row.kind) for row in rows if not row.is_orphan)
    lanes = [_Lane(db, config, address, kind, now) for address, kind in due if address]
    return lanes, any(row.is_orphan for row in rows)


@dataclass(frozen=True)
class _Lane:
    """One address's alerts, or its digests."""

    db: Database
    config: Config
    address: Address
    kind: str
    now: datetime

    @property
    def lock(self) -> str:
        return f"deliver {self.address.subscriber} {self.address.key} {self.kind}"

    def serve(self) -> Delivered:
        with self.db.lock(self.lock, wait=False) as is_ours:
            if not is_ours or not (waiting := self._waiting()):
                return Delivered(0, [])
            try:
                recipients = send.recipients(self.address)
            except RiverwatchError as error:
                self._finish(waiting, [], str(error))
                return Delivered(0, [f"{self.address.subscriber}: {error}"])
            with ThreadPoolExecutor(_RECIPIENTS_AT_ONCE) as pool:
                results = list(pool.map(lambda recipient: self._serve_one(recipient, waiting), recipients))
            errors = [error for result in results for error in result.errors]
            self._finish(waiting, [recipient.key for recipient in recipients], errors[0] if errors else None)
        return Delivered(
            sum(one.sent for one in results), [f"{self.address.subscriber}: {error}" for error in errors[:1]]
        )

    def _waiting(self) -> list[Waiting]:
        with self.db.transaction() as conn:
            rows = run(
                conn,
                """SELECT * FROM outbox
                   WHERE sent_at IS NULL AND (subscriber, address_key, kind) = (:subscriber, :key, :kind)
                   ORDER BY position""",
                subscriber=self.address.subscriber,
                key=self.address.key,
                kind=self.kind,
            )
            return [Waiting.of(row) for row in rows]

    def _serve_one(self, recipient: Recipient, waiting: list[Waiting]) -> Delivered:
        sent = 0
        errors: list[str] = []
        overtaken: list[Waiting] = []
        bundles = coalesce.bundles([row for row in waiting if recipient.key not in row.delivered_to])
        for bundle in bundles:
            if errors and bundle is not bundles[-1]:
                overtaken += bundle
            elif error := self._attempt(recipient, bundle):
                errors.append(error)
                overtaken += [row for row in bundle if not row.message.alert]
                # In case it is something in the backlog that the service refuses, what is new also goes alone.
                if bundle[1:] and bundle[-1].is_new_and_bad and not self._attempt(recipient, bundle[-1:]):
                    sent += 1
            else:
                sent += 1
                # A finished text that came after a newer alert could be false by then.
                if self.kind == "alert" and overtaken:
                    self._record(recipient, [row for row in overtaken if not row.message.alert])
        return Delivered(sent, errors)

    def _attempt(self, recipient: Recipient, bundle: list[Waiting]) -> str | None:
        """Returns the error, if it was not delivered."""
        try:
            message = self._message(bundle)
            if message.alert and pagers.is_pager(recipient):
                pagers.page(self.db, recipient, message.alert)
            else:
                recipient.send(message)
        except RiverwatchError as error:
            return str(error)
        except DBAPIError:
            raise
        except Exception as error:  # From one of Apprise's many plugins. Its text may hold the URL.
            return f"address {self.address.number} failed with {type(error).__name__}"
        self._record(recipient, bundle)
        return None

    def _message(self, bundle: list[Waiting]) -> Message:
        with self.db.transaction() as conn:
            return coalesce.message_for(conn, self.address.subscriber, bundle, self.config, self.now)

    def _record(self, recipient: Recipient, rows: list[Waiting]) -> None:
        with self.db.transaction() as conn:
            statement = "UPDATE outbox SET delivered_to = delivered_to || :key WHERE position = ANY (:positions)"
            run(conn, statement, key=[recipient.key], positions=[row.position for row in rows])

    def _finish(self, waiting: list[Waiting], recipients: list[str], error: str | None) -> None:
        """The delay follows the newest message, so that one which is urgent is not left to an old one's long wait."""
        with self.db.transaction() as conn:
            run(
                conn,
                "notify/finish_attempt.sql",
                positions=[row.position for row in waiting],
                recipients=recipients,
                error=error,
                retry_at=self.now + retry_delay(waiting[-1].attempts + 1),
                now=self.now,
            )
