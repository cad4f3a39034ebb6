"""One whole cycle with no daemon: what the poll schedule and the sensors would do, with people told first."""

from typing import Any

from riverwatch_dagster.clock import utcnow
from riverwatch_dagster.config.model import Config
from riverwatch_dagster.db.database import Database
from riverwatch_dagster.defs import jobs
from riverwatch_dagster.defs.reporter import Reporter
from riverwatch_dagster.digests import timetable
from riverwatch_dagster.errors import RiverwatchError
from riverwatch_dagster.evaluation.evaluate import evaluate
from riverwatch_dagster.evaluation.loop import has_new_checks, send
from riverwatch_dagster.evaluation.parts import Parts
from riverwatch_dagster.ingest.nws import pause as nws_pause
from riverwatch_dagster.instance import runs
from riverwatch_dagster.launch.launcher import Launcher
from riverwatch_dagster.notify import heartbeat
from riverwatch_dagster.refresh import queue as refresh_queue
from riverwatch_dagster.refresh.kinds import Service
from riverwatch_dagster.watch import health


class Cycle(Parts):
    def __init__(self, db: Database, config: Config, reporter: Reporter) -> None:
        super().__init__()
        self._db, self._config, self._reporter = db, config, reporter
        self._launcher = Launcher(reporter, attended=False)
        # What the poll reported. Empty if it failed.
        self.fetched: dict[str, Any] = {}
        self.news: list[str] = []

    def run(self) -> None:
        with self.part("poll"):
            self._poll()
        self._evaluate()
        self._deliver()

        # One service at a time, so that what USGS brings does not wait for the NWS.
        for service in refresh_queue.SERVICES:
            with self.part(f"refresh from {service}"):
                if (self.fetched or service != "usgs") and self._refresh(service):
                    self._tell_any_news()
        with self.part("recompute"):
            self._launcher.catch_up(self._db)
        with self.part("digest timer"):
            if timetable.fire_due(self._db, self._config, utcnow()):
                self._deliver()
        if self.failures:
            self._tell_any_news()  # A run that has just failed is an alarm.
        with self.part("heartbeat"):
            if not self.failures and (trouble := heartbeat.ping(self._db, self._config)):
                self._reporter.say(trouble)

        # Last, because a fill may wait an hour for the quota.
        if self.fetched:
            with self.part("fill"):
                if self._launcher.catch_up(self._db, jobs.FILL):
                    self._tell_any_news()

    def _poll(self) -> None:
        now = utcnow()
        fetched = self._launcher.days(jobs.next_poll(self._launcher.instance, now), now.date(), now.date())
        if health.source_is_down(self._db):
            raise RiverwatchError(f"The poll failed: {fetched['error']}.")
        self.fetched = fetched
        if error := fetched.get("error"):
            self._reporter.say(f"{fetched['failed_requests']} of {fetched['requests']} requests failed: {error}.")

    def _refresh(self, service: Service) -> bool:
        """Whether there was anything to ask."""
        refresh_queue.sweep(self._db, self._config, utcnow())
        if service == "nws":
            nws_pause.sit_out_the_end(self._db)
        if not refresh_queue.pending(self._db, self._config, utcnow(), [service]):
            return False
        for problem in self._launcher.op(jobs.refresh_job, services=[service]).problems():
            self._reporter.say(problem)
        return True

    def _tell_any_news(self) -> None:
        if self._evaluate():
            self._deliver()

    def _evaluate(self) -> bool:
        """Whether it wrote any message."""
        failing = None
        with self.part("check of runs"):
            failing = sorted(runs.failing_jobs(self._launcher.instance, utcnow()))
        with self.part("evaluation"):
            with_checks = has_new_checks(self._db)
            found = evaluate(self._db, self._config, utcnow(), with_checks=with_checks, failing_jobs=failing)
            self.news += found.news
            return bool(found.messages)
        return False

    def _deliver(self) -> None:
        with self.part("delivery"):
            for problem in send(self._db, self._config):
                self._reporter.say(problem)
