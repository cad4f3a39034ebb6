"""One whole cycle with no daemon: what the poll schedule and the sensors would do, in order."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any

from riverwatch_dagster.clock import utcnow
from riverwatch_dagster.config.model import Config
from riverwatch_dagster.db.database import Database
from riverwatch_dagster.defs import jobs
from riverwatch_dagster.defs.resources import Reporter
from riverwatch_dagster.errors import RiverwatchError
from riverwatch_dagster.evaluation.evaluate import evaluate
from riverwatch_dagster.instance import runs
from riverwatch_dagster.launch.launcher import Launcher
from riverwatch_dagster.notify import timetable
from riverwatch_dagster.notify.deliver import is_due
from riverwatch_dagster.watch import health, refresh


@dataclass
class Cycle:
    fetched: dict[str, Any] = field(default_factory=dict)
    news: list[str] = field(default_factory=list)
    failures: list[str] = field(default_factory=list)

    @contextmanager
    def step(self) -> Iterator[None]:
        """People are told even if an earlier step has failed."""
        try:
            yield
        except RiverwatchError as error:
            self.failures.append(str(error))


def run_cycle(db: Database, config: Config, reporter: Reporter) -> Cycle:
    cycle, launcher = Cycle(), Launcher(reporter, attended=False)
    with cycle.step():
        today = utcnow().date()
        fetched = launcher.days(jobs.POLL, today, today)
        if health.source_is_down(db):
            raise RiverwatchError(f"The poll failed: {fetched['error']}.")
        cycle.fetched = fetched
        if fetched["error"]:
            reporter.say(f"{fetched['failed_requests']} of {fetched['requests']} requests failed: {fetched['error']}.")
        refresh.sweep(db, config, utcnow())
        if refresh.pending(db, config, utcnow()):
            for problem in launcher.op(jobs.refresh_job).problems():
                reporter.say(problem)
    with cycle.step():
        launcher.catch_up(db)
    now = utcnow()
    cycle.news = evaluate(db, config, now, failing_jobs=sorted(runs.failing_jobs(launcher.instance, now))).news
    timetable.fire_due(db, config, now)
    heartbeat = bool(config.heartbeat_url) and not cycle.failures
    if heartbeat or is_due(db, config, now):
        with cycle.step():
            launcher.op(jobs.deliver_job, jobs.delivery_config(heartbeat=heartbeat))
    if cycle.fetched:
        with cycle.step():
            launcher.catch_up(db, jobs.FILL)
    return cycle
