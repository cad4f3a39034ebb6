"""Running a job in this process, for the CLI. It is recorded like any other run, and shows in the UI."""

from collections.abc import Sequence
from datetime import date
from functools import cached_property
from typing import Any

import dagster as dg
from dagster_postgres.utils import DagsterPostgresException

from riverwatch_dagster.clock import bucket_start, utcnow
from riverwatch_dagster.config.load import ConfigFile
from riverwatch_dagster.db.database import Database
from riverwatch_dagster.defs import jobs, partitions
from riverwatch_dagster.defs.build import build_jobs
from riverwatch_dagster.defs.jobs import DaysJob
from riverwatch_dagster.defs.reporter import Reporter
from riverwatch_dagster.errors import RiverwatchError
from riverwatch_dagster.history import outdated
from riverwatch_dagster.history.outdated import COMPUTED, READINGS
from riverwatch_dagster.instance.days import tags_for
from riverwatch_dagster.instance.home import open_instance
from riverwatch_dagster.instance.runs import NO_ALARM

_QUIET = {"loggers": {"console": {"config": {"log_level": "CRITICAL"}}}}


class Launcher:
    def __init__(self, reporter: Reporter, *, attended: bool = True) -> None:
        self._config = ConfigFile.find().parse()
        self._reporter = reporter
        self._tags = {NO_ALARM: "run from a terminal"} if attended else {}

    @cached_property
    def instance(self) -> dg.DagsterInstance:
        return open_instance()

    def days(self, job: DaysJob, first: date, last: date, sites: Sequence[str] = ()) -> dict[str, Any]:
        """Materialize a range of days. Returns what the fetch, if any, reported."""
        result = self._execute(job.definition, job.run_config(sites), tags_for(first, last), job.selection)
        if failed := [check for check in result.get_asset_check_evaluations() if not check.passed]:
            raise RiverwatchError("\n".join(f"{check.check_name} failed:\n{check.description}" for check in failed))
        fetched = result.asset_materializations_for_node(READINGS)[0].metadata if job.fetch else {}
        return {name: entry.value for name, entry in fetched.items()}

    def op(self, job: dg.JobDefinition, **config: Any) -> Any:
        """Run a job of one op, and return its output."""
        name = job.nodes[0].name
        return self._execute(job, {"ops": {name: {"config": config}}} if config else {}, {}).output_for_node(name)

    def catch_up(self, db: Database, job: DaysJob = jobs.RECOMPUTE) -> list[tuple[date, date]]:
        """Do what the sensors would: run a job over each range of days that waits for it. Returns the ranges."""
        with db.transaction() as conn:
            ranges = outdated.days(conn, [READINGS] if job is jobs.FILL else COMPUTED, bucket_start(utcnow()))
        runs = (partitions.to_fetch if job is jobs.FILL else partitions.to_compute)(ranges, self._config)
        for first, last in runs:
            self.days(job, first, last)
        return runs if job is jobs.FILL else ranges

    def _execute(
        self, job: Any, run_config: dict[str, Any], tags: dict[str, str], assets: list[dg.AssetKey] | None = None
    ) -> dg.ExecuteInProcessResult:
        resolved = build_jobs(self._config, [job], reporter=self._reporter).resolve_job_def(job.name)
        try:
            result = resolved.execute_in_process(
                run_config | _QUIET, self.instance, tags=tags | self._tags, raise_on_error=False, asset_selection=assets
            )
        except DagsterPostgresException:
            raise RiverwatchError("The database went away during the run.") from None
        if not result.success:
            raise RiverwatchError(_cause(result))
        return result


def _cause(result: dg.ExecuteInProcessResult) -> str:
    for event in result.all_events:
        data = event.event_specific_data
        if (failure := getattr(data, "user_failure_data", None)) and failure.description:
            return str(failure.description)
        if error := getattr(data, "error", None):
            while error.cause:
                error = error.cause
            if "Interrupt" in (error.cls_name or ""):
                raise KeyboardInterrupt
            return f"Run {result.run_id[:8]} failed: {error.message.splitlines()[0]}"
    return f"Run {result.run_id[:8]} did not finish."
