"""Sending everything that is due. Each alert is written when it is sent, and is recorded as told only afterwards.

Nothing here holds a lock that a poll needs while it works on behalf of a subscriber.
"""

import math
import time
from dataclasses import dataclass, field
from datetime import datetime, timedelta

from sqlalchemy import Connection

from riverwatch_dagster import phrases
from riverwatch_dagster.alarms import mutes, store
from riverwatch_dagster.config.model import Config
from riverwatch_dagster.db.database import Database
from riverwatch_dagster.db.statements import as_json, run
from riverwatch_dagster.delivery import outbox, roster
from riverwatch_dagster.delivery.courier import THREADS, Courier, courier
from riverwatch_dagster.delivery.errands import AlertErrand, Errand, SentMessage, TextErrand
from riverwatch_dagster.history import events
from riverwatch_dagster.history.events import Event
from riverwatch_dagster.notify import ack_links, policy
from riverwatch_dagster.notify.audience import State
from riverwatch_dagster.notify.compose import PLAIN, Composer
from riverwatch_dagster.notify.reckoning import Reckoning

# How often a delivery that is waiting for slow addresses looks for newer alarms.
_LOOKS_EVERY_SECONDS = 1
# A long delivery loads everything again after this time, so that its messages give the right ages.
_PLAN_LASTS_SECONDS = 60
# The first message waits while this many are written, which takes a while if each names hundreds of gauges.
_WRITTEN_TOGETHER = 16


@dataclass
class Delivered:
    messages: list[SentMessage] = field(default_factory=list)
    # For each attempt that failed: the subscriber, the address's number and the cause.
    errors: list[str] = field(default_factory=list)
    # How many recipients had something due, and were not tried because the time was over.
    unattempted: int = 0

    @property
    def sent(self) -> int:
        return len(self.messages)

    @property
    def backlog_sentence(self) -> str:
        count = phrases.count(self.unattempted, "due message")
        return f"There was no time to try {count}. The next delivery starts with them." if self.unattempted else ""


@dataclass(frozen=True)
class DueMessage:
    subscriber: str
    title: str


def deliver(
    db: Database, config: Config, now: datetime, *, seconds: float = math.inf, with_retries: bool = True
) -> Delivered:
    """Try everything that is due, urgent news first, and return when every attempt has ended.

    Nothing is started after `seconds`. A recipient that another process is serving is left to it.
    """
    is_applied = roster.keep_in_step(db, config, now)
    delivery = _Delivery(db, config, now, with_retries)
    delivery.run(time.monotonic() + seconds)
    # A process with an older configuration cannot know what the subscribers of the newer one are owed.
    if is_applied:
        delivery.finish()
    return delivery.delivered


def due_messages(db: Database, config: Config, now: datetime) -> list[DueMessage]:
    """List the messages that `deliver` would try now. This changes nothing."""
    with db.transaction() as conn:
        plan = _Plan(conn, config, now, with_retries=True, for_all_addresses=True)
    due = []
    for errand in plan.errands:
        if isinstance(errand, TextErrand):
            due += [DueMessage(errand.address.subscriber, waiting.message.title) for waiting in errand.waiting]
        elif isinstance(errand, AlertErrand) and errand.owed.is_due(now):
            message = plan.composer.draft(errand.owed, PLAIN, "").message
            due += [DueMessage(errand.address.subscriber, message.title)] if message else []
    return due


class _Plan:
    """The alarms at one instant, and the errands that are due then."""

    def __init__(
        self, conn: Connection, config: Config, now: datetime, *, with_retries: bool, for_all_addresses: bool = False
    ) -> None:
        run(conn, "SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY")
        self.made_at = time.monotonic()
        self.revision = _revision(conn)
        alarms, series = store.load(conn, now)
        self.state = State(alarms, series, mutes.recent(conn), config, now)
        self.composer = Composer(self.state)
        entries = roster.load_all(conn, config, only_unfinished=not alarms)
        if for_all_addresses:
            entries += roster.not_yet_stored(config, entries, now)
        self._reckoning = Reckoning((entry.reader for entry in entries), self.state)
        # By recipient: what is still owed, which decides which alarms can be settled.
        self.owed = {entry.key: self._reckoning.owed_to(entry.reader) for entry in entries}

        alerts = (AlertErrand(entry, self.owed[entry.key], self.state) for entry in entries)
        due_alerts = [errand for errand in alerts if errand.is_due(with_retries=with_retries)]
        waiting = outbox.waiting(conn).items()
        texts = (TextErrand(config.address_by_key[key], rows) for key, rows in waiting if key in config.address_by_key)
        self.errands: list[Errand] = [
            *sorted(due_alerts, key=lambda errand: errand.priority),
            *(errand for errand in texts if errand.is_due(now, with_retries=with_retries)),
        ]

    def errand_for(self, entry: roster.Entry) -> AlertErrand:
        """Return a recipient's errand, given their record as it is now."""
        owed = self.owed.get(entry.key)
        if not owed or owed.reader.record != entry.reader.record:
            return self.next_errand_for(entry)
        entry.reader = owed.reader
        return AlertErrand(entry, owed, self.state)

    def next_errand_for(self, entry: roster.Entry) -> AlertErrand:
        """Return a recipient's errand after their record has changed."""
        owed = self.owed[entry.key] = self._reckoning.owed_to(entry.reader)
        return AlertErrand(entry, owed, self.state)


class _Delivery:
    def __init__(self, db: Database, config: Config, now: datetime, with_retries: bool) -> None:
        self._db = db
        self._config = config
        self._began_at = now
        self._began = time.monotonic()
        self._with_retries = with_retries
        # The locks of the errands that have failed in this delivery. They wait for the next, unless news comes.
        self._failed: set[str] = set()
        self._events: dict[tuple[str, int, str], Event] = {}
        self.delivered = Delivered()
        with db.transaction() as conn:
            self._plan = _Plan(conn, config, now, with_retries=with_retries)

    def run(self, stop_at: float) -> None:
        if not self._plan.errands:
            return
        self._note_backlog(len(self._plan.errands))
        with courier(self._db) as runner:
            runner.replace_queue(self._plan.errands)
            while True:
                has_time = time.monotonic() < stop_at
                if has_time:
                    self._plan_again_if_outdated(runner)
                    for _ in range(THREADS // _WRITTEN_TOGETHER):
                        self._start(runner)
                if not runner.is_running and not (has_time and runner.waiting):
                    break
                self._record(runner, runner.finished(_LOOKS_EVERY_SECONDS))
            self.delivered.unattempted = runner.waiting
        if self._events:
            with self._db.write() as conn:
                events.log(conn, self._events.values())

    def _plan_again_if_outdated(self, runner: Courier) -> None:
        with self._db.transaction() as conn:
            has_changed = _revision(conn) != self._plan.revision
        if has_changed or time.monotonic() - self._plan.made_at > _PLAN_LASTS_SECONDS:
            now = self._began_at + timedelta(seconds=int(time.monotonic() - self._began))
            with self._db.transaction() as conn:
                self._plan = _Plan(conn, self._config, now, with_retries=self._with_retries)
            runner.replace_queue(self._plan.errands)
            self._note_backlog(runner.waiting)

    def _start(self, runner: Courier) -> None:
        """Write the next messages from the records as they are under their locks, and start sending them."""
        taken = runner.take(_WRITTEN_TOGETHER)
        if not taken:
            return
        with self._db.transaction() as conn:
            alerts = self._alerts(conn, [errand for errand in taken if isinstance(errand, AlertErrand)])
            texts = self._texts(conn, [errand for errand in taken if isinstance(errand, TextErrand)])
        still_due = {errand.lock for errand in (*alerts, *texts)}
        runner.release([errand for errand in taken if errand.lock not in still_due])
        runner.start([*alerts, *texts])

    def _alerts(self, conn: Connection, planned: list[AlertErrand]) -> list[AlertErrand]:
        if not planned:
            return []
        entries = roster.load(conn, self._config, [errand.entry.key for errand in planned])
        errands = [self._plan.errand_for(entry) for entry in entries.values()]
        in_parts = {errand.lock for errand in planned if errand.only_the_worst}
        for errand in errands:
            errand.only_the_worst = errand.lock in in_parts
        due = [one for one in errands if one.is_due(with_retries=self._with_retries and one.lock not in self._failed)]
        for errand in due:
            errand.write(self._plan.composer)
        roster.save(conn, (errand.entry for errand in due))
        links = [
            ack_links.Issued(one.token, one.address.subscriber, one.draft.covers) for one in due if one.draft.covers
        ]
        ack_links.save(conn, links, self._plan.state.now)
        return due

    def _texts(self, conn: Connection, planned: list[TextErrand]) -> list[TextErrand]:
        if not planned:
            return []
        waiting = outbox.waiting(conn, (row.position for errand in planned for row in errand.waiting))
        errands = (TextErrand(self._config.address_by_key[key], rows) for key, rows in waiting.items())
        now = self._plan.state.now
        return [one for one in errands if one.lock not in self._failed and one.is_due(now, with_retries=True)]

    def _record(self, runner: Courier, finished: list[Errand]) -> None:
        if not finished:
            return
        alerts = [errand for errand in finished if isinstance(errand, AlertErrand)]
        texts = [errand for errand in finished if isinstance(errand, TextErrand)]
        now = self._plan.state.now
        for alert in alerts:
            alert.note_outcome()
        with self._db.transaction() as conn:
            if alerts:
                roster.save(conn, (errand.entry for errand in alerts))
                run(conn, "delivery/log_alerts.sql", rows=as_json(filter(None, (one.log_row() for one in alerts))))
            if texts:
                rows = (row for errand in texts for row in errand.outcome_rows(now))
                run(conn, "delivery/finish_texts.sql", rows=as_json(rows), now=now)
        runner.release(finished)

        self.delivered.messages += [
            *filter(None, (one.sent for one in alerts)),
            *(m for one in texts for m in one.sent),
        ]
        for errand in finished:
            if errand.failure:
                self._failed.add(errand.lock)
                self.delivered.errors.append(f"{errand.address.subscriber}: {errand.failure}")
        for alert in alerts:
            self._follow_up(alert, runner)

    def _follow_up(self, alert: AlertErrand, runner: Courier) -> None:
        """Queue what did not fit in a message, and any news that came while it was being sent."""
        if not alert.failure:
            for event in alert.draft.events:
                self._events[event.kind, event.detail["alarm_id"], alert.address.subscriber] = event
        following = self._plan.next_errand_for(alert.entry)
        following.only_the_worst = alert.may_work_in_parts
        if following.is_due(with_retries=False):
            runner.add(following)

    def _note_backlog(self, backlog: int) -> None:
        with self._db.transaction() as conn:
            run(conn, "UPDATE delivery_state SET backlog = :backlog", backlog=backlog)

    def finish(self) -> None:
        """Settle the alarms that nobody is owed any more, and record whether anything was left untried."""
        plan = self._plan
        settled = [alarm.alarm_id for alarm in policy.settled(plan.owed.values(), plan.state)]
        with self._db.transaction() as conn:
            if settled:
                run(conn, "delivery/settle.sql", alarm_ids=settled, revision=plan.revision)
        with self._db.transaction() as conn:
            backlog = self.delivered.unattempted
            run(conn, "delivery/note_backlog.sql", backlog=backlog, now=self._began_at, revision=plan.revision)


def _revision(conn: Connection) -> int:
    return int(run(conn, "SELECT revision FROM delivery_state").scalar_one())
