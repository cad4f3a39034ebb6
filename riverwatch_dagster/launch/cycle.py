"""One whole cycle without the daemon, for cron: what the poll schedule and the sensors would do, with alerts first."""

from riverwatch_dagster.clock import utcnow
from riverwatch_dagster.config.model import Config
from riverwatch_dagster.db.database import Database
from riverwatch_dagster.defs import jobs, observations
from riverwatch_dagster.defs.fetching import Fetched, failing_work
from riverwatch_dagster.defs.reporter import Reporter
from riverwatch_dagster.delivery import heartbeat
from riverwatch_dagster.errors import RiverwatchError
from riverwatch_dagster.evaluation.parts import Parts
from riverwatch_dagster.evaluation.rounds import Round
from riverwatch_dagster.ingest.nws import ration
from riverwatch_dagster.instance.ownership import Keys
from riverwatch_dagster.launch.launcher import Launcher
from riverwatch_dagster.refresh import queue as refresh_queue
from riverwatch_dagster.refresh.fetchers import Service
from riverwatch_dagster.watch import health


class Cycle(Parts):
    def __init__(self, db: Database, config: Config, reporter: Reporter) -> None:
        super().__init__()
        self._db = db
        self._config = config
        self._reporter = reporter
        self._launcher = Launcher(reporter, attended=False)
        # What the poll stored. None if it failed.
        self.fetched: Fetched | None = None
        # The headline of each alarm that opened, changed or ended.
        self.news: list[str] = []
        # Says how many due messages were left untried. Empty if there were none.
        self.backlog = ""

    def run(self) -> None:
        with self.part("poll"):
            self._poll()
        if not self._collect_rounds():
            self._judge_and_send()  # The poll's run failed before it could.

        for service in refresh_queue.SERVICES:
            # There is no point in asking USGS again if it has just failed.
            if self.fetched or service != "usgs":
                with self.part(f"refresh from {service}"):
                    self._refresh(service)
        self._collect_rounds()
        with self.part("recompute"):
            self._launcher.catch_up(self._db)

        if self.failures:
            self._judge_and_send()  # A run that has just failed is an alarm.
        else:
            self._ping_heartbeat()

        # This comes last, because a fill may wait an hour for USGS's quota.
        if self.fetched:
            with self.part("fill"):
                if self._launcher.fill(self._db):
                    self._judge_and_send()

    def _poll(self) -> None:
        """The run also judges what it stored, writes the digests that are due, and sends the messages."""
        today = utcnow().date()
        self._launcher.days(jobs.POLL, today, today)
        [fetched] = self._launcher.results.take(Fetched)
        if health.source_is_down(self._db):
            raise RiverwatchError(f"The poll failed: {fetched.error}.")
        self.fetched = fetched
        if fetched.error:
            self._reporter.say(f"{fetched.failed_requests} of {fetched.requests} requests failed: {fetched.error}.")

    def _refresh(self, service: Service) -> None:
        refresh_queue.sweep(self._db, self._config, utcnow())
        if service == "nws":
            ration.sit_out_the_end(self._db)
        if not refresh_queue.pending(self._db, self._config, utcnow(), [service]):
            return
        self._launcher.op(jobs.refresh_job, services=[service])
        for drained in self._launcher.results.take(refresh_queue.Drained):
            for problem in drained.problems():
                self._reporter.say(problem)

    def _judge_and_send(self) -> None:
        """Do what the sensors would after a run that did not judge its own results."""
        round_ = Round(self._db, self._config)
        failing_jobs = None
        with round_.part("check of runs"):
            failing_jobs = failing_work(self._launcher.instance, self._db)
        round_.evaluate(with_checks=True, failing_jobs=failing_jobs)
        round_.write_due_digests()
        round_.send()
        with round_.part("record of alarms in Dagster"):
            for observation in observations.of_round(round_, Keys()):
                self._launcher.instance.report_runless_asset_event(observation)
        self._collect(round_)

    def _ping_heartbeat(self) -> None:
        with self.part("heartbeat"):
            if problem := heartbeat.ping(self._db, self._config):
                self._reporter.say(problem)

    def _collect_rounds(self) -> bool:
        """Take what the runs so far have judged and sent. Returns whether any run got that far."""
        rounds = self._launcher.results.take(Round)
        for round_ in rounds:
            self._collect(round_)
        return bool(rounds)

    def _collect(self, round_: Round) -> None:
        self.news += dict.fromkeys(change.headline for change in round_.changes)
        self.failures |= round_.failures
        # Only the last delivery says whether anything is still untried.
        self.backlog = round_.backlog
        for warning in round_.warnings:
            self._reporter.say(warning)
