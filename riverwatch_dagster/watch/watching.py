"""The one definition of "watching".

Riverwatch is watching when a poll, an evaluation, and an attempt at any due message have each happened within twice
`poll_every` plus 2 minutes. Polls and delivery attempts leave their own records, in `monitoring_state` and `outbox`.
An evaluation calls `record_evaluation`.
"""

from dataclasses import dataclass
from datetime import datetime, timedelta
from enum import StrEnum

from sqlalchemy import Connection

from riverwatch_dagster import phrases
from riverwatch_dagster.clock import MINUTE
from riverwatch_dagster.config.model import Config
from riverwatch_dagster.db.statements import run

# Sensors evaluate every 30 seconds. After a longer gap than this, Riverwatch was stopped or the machine was asleep.
_LONGEST_GAP_WHILE_RUNNING = 2 * MINUTE
_LONGEST_GRACE = 12 * MINUTE


class Duty(StrEnum):
    """One of the three things that must keep happening."""

    POLLS = "polls"
    EVALUATIONS = "evaluations"
    DELIVERIES = "deliveries"


@dataclass(frozen=True)
class Watching:
    """Whether Riverwatch is watching at the instant `now`."""

    now: datetime
    poll_every: timedelta
    polled_at: datetime | None
    evaluated_at: datetime | None
    # When the longest-waiting message became due, or will. None if the outbox is empty.
    message_due_at: datetime | None

    @property
    def limit(self) -> timedelta:
        return longest_pause(self.poll_every)

    @property
    def stopped(self) -> list[Duty]:
        """The duties that are overdue, including any that has never been done."""
        stopped = []
        if not self._is_recent(self.polled_at):
            stopped.append(Duty.POLLS)
        if not self._is_recent(self.evaluated_at):
            stopped.append(Duty.EVALUATIONS)
        if self.message_due_at and self.now - self.message_due_at > self.limit:
            stopped.append(Duty.DELIVERIES)
        return stopped

    @property
    def is_watching(self) -> bool:
        return not self.stopped

    @property
    def is_evaluating(self) -> bool:
        """Whether evaluations are as frequent as the sensors make them."""
        return self.evaluated_at is not None and abs(self.now - self.evaluated_at) <= _LONGEST_GAP_WHILE_RUNNING

    @property
    def has_started(self) -> bool:
        """False on a new home, where nothing has been polled yet."""
        return self.polled_at is not None

    @property
    def since(self) -> datetime | None:
        """When the first duty stopped. None while watching, or if the stopped duties have never been done."""
        times = [self._last_done(duty) for duty in self.stopped]
        return min((time for time in times if time), default=None)

    @property
    def reason(self) -> str:
        """A sentence for each duty that has stopped. Empty while watching."""
        if not self.has_started:
            return "There has been no poll yet."
        return " ".join(self._explain(duty) for duty in self.stopped)

    def _is_recent(self, time: datetime | None) -> bool:
        # A time far in the future means that the clock was put back, and nothing has happened since.
        return time is not None and abs(self.now - time) <= self.limit

    def _last_done(self, duty: Duty) -> datetime | None:
        times = {Duty.POLLS: self.polled_at, Duty.EVALUATIONS: self.evaluated_at, Duty.DELIVERIES: self.message_due_at}
        return times[duty]

    def _explain(self, duty: Duty) -> str:
        time = self._last_done(duty)
        if time is None:
            return f"There have been no {duty} yet."
        stopped = f"{duty.capitalize()} have stopped"
        if time > self.now:
            return f"{stopped}: the last one is dated in the future, so a clock is wrong or was put back."
        age = phrases.duration(self.now - time)
        if duty is Duty.DELIVERIES:
            return f"{stopped}: a message has been due for {age} without an attempt to send it."
        return f"{stopped}: the last one was {age} ago."


def longest_pause(poll_every: timedelta) -> timedelta:
    """How long a duty may go undone before Riverwatch is not watching."""
    return 2 * poll_every + 2 * MINUTE


def check(conn: Connection, now: datetime) -> Watching:
    """One quick query, which waits for no writer."""
    return Watching(now, **run(conn, "watch/watching.sql").one()._asdict())


def record_evaluation(conn: Connection, now: datetime) -> None:
    """Call inside an evaluation's transaction, so that only an evaluation that commits is recorded.

    A long gap since the last one is taken for a restart or a sleep, which begins a new period of grace. It takes a
    poll to earn another, so that evaluations which are merely rare cannot put off the alarm forever.
    """
    run(conn, "watch/record_evaluation.sql", now=now, longest_gap=_LONGEST_GAP_WHILE_RUNNING)


def record_start(conn: Connection) -> None:
    """Note a restart, which may be too quick to leave a gap between evaluations."""
    run(conn, "UPDATE self_watch SET evaluating_since = NULL")


def running_for(conn: Connection, now: datetime) -> timedelta:
    """How long evaluations have gone on without a restart or a pause."""
    since: datetime | None = run(conn, "SELECT evaluating_since FROM self_watch").scalar_one()
    return now - since if since else timedelta()


def grace_after_start(config: Config) -> timedelta:
    """How long after a start, or after the machine wakes, nobody is told that Riverwatch is not watching."""
    limit = longest_pause(config.usgs.poll_every)
    # The schedule makes up for a missed poll at once, but cron waits for its next turn.
    return min(limit, _LONGEST_GRACE) if config.schedules.poll.enabled else limit


def polls_are_expected(conn: Connection, config: Config, state: Watching) -> bool:
    """False if the poll schedule is off, and cron has either never polled or is keeping to a slower pace of its own."""
    if config.schedules.poll.enabled:
        return True
    if state.polled_at is None:
        return False
    usual = run(conn, "watch/usual_poll_interval.sql").scalar_one()
    return usual is None or abs(state.now - state.polled_at) > longest_pause(usual)


def idle_lock_holder(conn: Connection) -> str:
    """A sentence that names a connection whose forgotten transaction may be blocking writers. Empty if none is."""
    holder = run(conn, "watch/idle_lock_holder.sql").one_or_none()
    if holder is None:
        return ""
    who = ", ".join(filter(None, [holder.application_name, f"user {holder.user_name}"]))
    return (
        f"Database connection {holder.pid} ({who}) has left a transaction open for "
        f"{phrases.duration(holder.idle_for)}, and holds locks on Riverwatch's tables."
    )
