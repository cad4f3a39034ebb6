"""One round of judging and sending, as a poll run, a refresh run, a sensor tick or cron's cycle does it."""

from collections.abc import Sequence
from datetime import datetime

from riverwatch_dagster.clock import utcnow
from riverwatch_dagster.config.model import Config
from riverwatch_dagster.db.database import Database
from riverwatch_dagster.delivery import heartbeat
from riverwatch_dagster.delivery.deliver import SentMessage, deliver
from riverwatch_dagster.digests import timetable
from riverwatch_dagster.evaluation import duties
from riverwatch_dagster.evaluation.changes import AlarmChange
from riverwatch_dagster.evaluation.evaluate import Evaluation
from riverwatch_dagster.evaluation.parts import Parts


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
        # None until an evaluation has counted them.
        self.open_alarms: int | None = None
        # The headlines of the most serious ones, as of the last change.
        self.worst_open: list[str] = []
        self._has_new_messages = False

    def judge_poll(self, leave_checks_of: datetime | None, failing_jobs: Sequence[str] | None) -> None:
        with self.part("evaluation of a poll"):
            evaluation = duties.judge_poll(
                self.db, self.config, utcnow(), leave_checks_of=leave_checks_of, failing_jobs=failing_jobs
            )
            self._collect(evaluation)

    def judge_readings(self) -> None:
        with self.part("evaluation of readings and deadlines"):
            self._collect(duties.judge_readings(self.db, self.config, utcnow()))

    def judge_checks(self) -> None:
        with self.part("evaluation of checks"):
            if evaluation := duties.judge_checks(self.db, self.config, utcnow()):
                self._collect(evaluation)

    def judge_runs(self, failing_jobs: Sequence[str]) -> None:
        with self.part("evaluation of runs"):
            self._collect(duties.judge_runs(self.db, self.config, utcnow(), failing_jobs))

    def write_due_digests(self) -> None:
        """Write the digests that have an `rrule`. Those with a cron line have Dagster schedules."""
        with self.part("digest timer"):
            written = timetable.fire_due(self.db, self.config, utcnow())
            self.digests += written
            self._has_new_messages |= bool(written)

    def send(self) -> None:
        """Send every message that is due, including retries. Returns when each address has answered or timed out."""
        with self.part("delivery"):
            delivered = deliver(self.db, self.config, utcnow())
            self.sent += delivered.messages
            self.warnings += [f"A message is waiting for {error}." for error in delivered.errors]
            self._has_new_messages = False

    def send_if_any_written(self) -> None:
        """Send only if this round wrote a message, so that retries of a hanging address do not hold up every tick."""
        if self._has_new_messages:
            self.send()

    def ping_heartbeat(self) -> None:
        """The ping tells an outside service that all is well, so a round with a failure leaves it out."""
        if self.failures:
            return
        with self.part("heartbeat"):
            if problem := heartbeat.ping(self.db, self.config):
                self.warnings.append(problem)

    def _collect(self, evaluation: Evaluation) -> None:
        self.changes += evaluation.changes
        self.open_alarms = evaluation.open_alarms
        if evaluation.changes:
            self.worst_open = evaluation.worst_open
        # The end of an alarm may write a pager's resolution without any other message.
        self._has_new_messages |= bool(evaluation.messages or evaluation.changes)
