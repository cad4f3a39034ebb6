"""Running a job in this process. It is recorded like any other run, and shows in the UI."""

from collections.abc import Sequence
from datetime import date
from functools import cached_property
from typing import Any, TypeVar

import dagster as dg

from riverwatch_dagster.clock import Window, bucket_start, utcnow
from riverwatch_dagster.db.database import Database
from riverwatch_dagster.defs import jobs, partitions
from riverwatch_dagster.defs.build import build_jobs
from riverwatch_dagster.defs.jobs import DaysJob
from riverwatch_dagster.defs.reporter import Reporter
from riverwatch_dagster.defs.resources import Riverwatch, config_in_force
from riverwatch_dagster.errors import RiverwatchError
from riverwatch_dagster.history import outdated
from riverwatch_dagster.history.outdated import COMPUTED, READINGS
from riverwatch_dagster.instance.home import batched_events, open_instance
from riverwatch_dagster.instance.materializations import WITHOUT_PLANNED_EVENTS
from riverwatch_dagster.instance.ownership import ROLLUP_CHECKS, Keys
from riverwatch_dagster.instance.runs import NO_ALARM, Days, tags_for
from riverwatch_dagster.instance.storage import StorageUnreachable

T = TypeVar("T")

_QUIET = {"loggers": {"console": {"config": {"log_level": "CRITICAL"}}}}


class Results(Reporter):
    """Keeps what the steps of runs hand over, and passes their progress on to the terminal."""

    def __init__(self, terminal: Reporter) -> None:
        self._terminal = terminal
        self._results: list[object] = []

    def advance(self, step: str, done: int, total: int) -> None:
        self._terminal.advance(step, done, total)

    def say(self, sentence: str) -> None:
        self._terminal.say(sentence)

    def result(self, result: object) -> None:
        self._results.append(result)

    def take(self, kind: type[T]) -> list[T]:
        """Return the results of one type, oldest first, and forget them."""
        taken = [result for result in self._results if isinstance(result, kind)]
        self._results = [result for result in self._results if not isinstance(result, kind)]
        return taken


class Launcher:
    """A run that fails raises RiverwatchError. If someone is at the terminal (`attended`), it raises no alarm."""

    def __init__(self, reporter: Reporter, *, attended: bool = True) -> None:
        self.results = Results(reporter)
        self._config = config_in_force().config
        self._tags = {NO_ALARM: "run from a terminal"} if attended else {}

    @cached_property
    def instance(self) -> dg.DagsterInstance:
        return open_instance()

    def days(self, job: DaysJob, first: date, last: date, sites: Sequence[str] = ()) -> None:
        """Materialize a range of days. Raises RiverwatchError if the rollups then fail their checks."""
        tags = tags_for(first, last)
        if job is jobs.IMPORTED:
            tags |= WITHOUT_PLANNED_EVENTS  # A file may hold decades, and the command shows its own progress.
        result = self._execute(job.definition(Keys()), job.run_config(sites), tags)
        failed = [
            f"{check.check_name} failed:\n{check.description}"
            for check in result.get_asset_check_evaluations()
            if check.check_name in ROLLUP_CHECKS and not check.passed
        ]
        if failed:
            raise RiverwatchError("\n".join(failed))

    def op(self, job: dg.JobDefinition, **config: Any) -> None:
        """Run a job that has one op."""
        run_config = {"ops": {job.nodes[0].name: {"config": config}}} if config else {}
        self._execute(job, run_config, {})

    def catch_up(
        self, db: Database, job: DaysJob = jobs.RECOMPUTE, *, site: str | None = None, within: Window | None = None
    ) -> list[Days]:
        """Do what `recompute_sensor` would: run the job over the days that are out of date. Returns those days.

        With `site` or `within`, whatever else is out of date is left for the sensor or the next poll.
        """
        now = utcnow()
        window = (within or Window.all_until(now)).until(bucket_start(now))
        with db.transaction() as conn:
            changed = outdated.days(conn, COMPUTED, window.end, since=window.start, site=site)
        for first, last in partitions.to_compute(changed, self._config):
            self.days(job, first, last, [site] if site else ())
        return changed

    def fill(self, db: Database) -> list[Days]:
        """Do what `history_sensor` would: fetch the days that are noted as lacking. Returns those days."""
        with db.transaction() as conn:
            lacking = partitions.to_fetch(outdated.days(conn, [READINGS], bucket_start(utcnow())), self._config)
        for first, last in lacking:
            self.days(jobs.FILL, first, last)
        return lacking

    def _execute(self, job: jobs.Job, run_config: dict[str, Any], tags: dict[str, str]) -> dg.ExecuteInProcessResult:
        resolved = build_jobs(self._config, [job], Riverwatch(reporter=self.results)).resolve_job_def(job.name)
        try:
            with batched_events():
                result = resolved.execute_in_process(
                    run_config | _QUIET, self.instance, tags=tags | self._tags, raise_on_error=False
                )
        except StorageUnreachable:
            raise RiverwatchError("The connection to the database was lost during the run.") from None
        if not result.success:
            raise RiverwatchError(_cause(result))
        return result


def _cause(result: dg.ExecuteInProcessResult) -> str:
    """Say in a line why a run failed. If the cause was Ctrl-C, raise KeyboardInterrupt instead."""
    for event in result.all_events:
        failure = getattr(event.event_specific_data, "user_failure_data", None)
        if failure and failure.description:
            return str(failure.description)
        error = getattr(event.event_specific_data, "error", None)
        if not error:
            continue
        while error.cause:
            error = error.cause
        if error.cls_name in ("KeyboardInterrupt", dg.DagsterExecutionInterruptedError.__name__):
            raise KeyboardInterrupt
        return f"Run {result.run_id[:8]} failed: {error.message.splitlines()[0]}"
    return f"Run {result.run_id[:8]} did not finish."
