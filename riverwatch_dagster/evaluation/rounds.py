"""One round of evaluating and sending, as a poll run, a refresh run, a sensor tick or cron's cycle does it."""

from collections.abc import Sequence
from datetime import datetime

from riverwatch_dagster import phrases
from riverwatch_dagster.clock import utcnow
from riverwatch_dagster.config.model import Config
from riverwatch_dagster.db.database import Database
from riverwatch_dagster.db.statements import run
from riverwatch_dagster.delivery import heartbeat
from riverwatch_dagster.delivery.deliver import deliver
from riverwatch_dagster.delivery.errands import SentMessage
from riverwatch_dagster.digests import timetable
from riverwatch_dagster.evaluation.evaluate import AlarmChange, evaluate
from riverwatch_dagster.evaluation.parts import Parts

# Dagster cuts a sensor's tick off at 60 s, and the last message that is started may take 30 s.
TICK_SECONDS = 20
# A poll's run may take 10 minutes in all.
_RUN_SECONDS = 300
_MOST_WARNINGS = 20


class Round(Parts):
    """Each method is a part: an error in it is recorded in `failures`, and the caller goes on to the next.

    The round collects what happened, for its caller to report.
    """

    def __init__(self, db: Database, config: Config) -> None:
        super().__init__()
        self.db = db
        self.config = config
        self.changes: list[AlarmChange] = []
        self.sent: list[SentMessage] = []
        self.digests: list[str] = []
        # Problems outside Riverwatch, such as an address that refused a message. They are retried.
        self.warnings: list[str] = []
        # Says how many messages were due and were not tried. Empty if there were none.
        self.backlog = ""
        # None until an evaluation has counted them.
        self.open_alarms: int | None = None
        # The headlines of the most serious ones, as of the last change.
        self.worst_open: list[str] = []

    def evaluate(self, *, with_checks: bool, failing_jobs: Sequence[str] | None = None) -> None:
        """Without `with_checks`, the polls' checks are left to `outage_sensor`."""
        with self.part("evaluation of checks" if with_checks else "evaluation of readings and deadlines"):
            evaluation = evaluate(self.db, self.config, utcnow(), with_checks=with_checks, failing_jobs=failing_jobs)
            self.changes += evaluation.changes
            self.open_alarms = evaluation.open_alarms
            if evaluation.changes:
                self.worst_open = evaluation.worst_open

    def write_due_digests(self) -> None:
        """Write the digests that have an `rrule`. Those with a cron line have Dagster schedules."""
        with self.part("digest timer"):
            self.digests += timetable.fire_due(self.db, self.config, utcnow())

    def send(self, *, seconds: float = _RUN_SECONDS, with_retries: bool = True) -> None:
        """Send what is due, starting nothing after some seconds. Returns when every attempt has ended."""
        with self.part("delivery"):
            delivered = deliver(self.db, self.config, utcnow(), seconds=seconds, with_retries=with_retries)
            self.sent += delivered.messages
            self.warnings += [f"A message is waiting for {error}." for error in delivered.errors[:_MOST_WARNINGS]]
            if more := delivered.errors[_MOST_WARNINGS:]:
                self.warnings.append(f"Messages are waiting for {phrases.count(len(more), 'more recipient')}.")
            self.backlog = delivered.backlog_sentence
            self.warnings += filter(None, [self.backlog])

    def send_news(self) -> None:
        """Send within a sensor's tick. Retries are left to `delivery_sensor`, since a hanging address is slow."""
        self.send(seconds=TICK_SECONDS, with_retries=False)

    def ping_heartbeat(self) -> None:
        """The ping tells an outside service that all is well, so a round with a failure leaves it out."""
        if self.failures:
            return
        with self.part("heartbeat"):
            if problem := heartbeat.ping(self.db, self.config):
                self.warnings.append(problem)


def count_new_checks(db: Database, *, except_at: datetime | None = None) -> int:
    """Count the polled checks that no evaluation has seen, leaving out those of the poll at `except_at`."""
    statement = "SELECT count(*) FROM unjudged_checks WHERE checked_at IS DISTINCT FROM :except_at"
    with db.transaction() as conn:
        return int(run(conn, statement, except_at=except_at).scalar_one())


def jobs_in_alarm(db: Database) -> list[str]:
    """The jobs that the open alarm about failing runs names, in order. Empty if that alarm is not open."""
    statement = "SELECT detail -> 'jobs' FROM alarms WHERE kind = 'run_failure' AND closed_at IS NULL"
    with db.transaction() as conn:
        return sorted(run(conn, statement).scalar() or [])
