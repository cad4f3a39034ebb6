"""The jobs.

Each runs its steps in one process: a step takes a fraction of a second, and starting a process takes several.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date
from functools import cached_property
from typing import Any

import dagster as dg

from riverwatch_dagster.defs import ops
from riverwatch_dagster.defs.asset_checks import ROLLUP_CHECKS, health_checks
from riverwatch_dagster.defs.assets import Fetch
from riverwatch_dagster.history.outdated import COMPUTED, READINGS
from riverwatch_dagster.instance import runs
from riverwatch_dagster.instance.days import tags_for

# Runs that people are waiting for leave the queue first, and are ended if they hang.
_BRIEF = {runs.BRIEF: "true", "dagster/max_runtime": "600", "dagster/priority": "1"}
# A run that changes little compares only this many series in its rollup checks.
_CHECK_SAMPLE = 50


@dataclass(frozen=True)
class DaysJob:
    """An asset job over a range of days, with the run config and the run requests that go with it."""

    name: str
    description: str
    # With None, the job leaves out `usgs_readings`.
    fetch: Fetch | None
    changed_only: bool = True
    checks_every_series: bool = False
    run_tags: dict[str, str] = field(default_factory=dict)

    @property
    def assets(self) -> list[str]:
        return [READINGS, *COMPUTED] if self.fetch else list(COMPUTED)

    @cached_property
    def definition(self) -> Any:
        selection = dg.AssetSelection.assets(*self.assets).without_checks() | dg.AssetSelection.checks(*ROLLUP_CHECKS)
        if self.fetch == "poll":
            selection |= dg.AssetSelection.checks(health_checks)
        return dg.define_asset_job(
            self.name,
            selection,
            description=self.description,
            config=self.run_config(),
            run_tags=self.run_tags,
            executor_def=dg.in_process_executor,
        )

    def run_config(self, sites: Sequence[str] = (), *, with_rollup_checks: bool = True) -> dict[str, Any]:
        steps: dict[str, Any] = {name: {"changed_only": self.changed_only, "sites": list(sites)} for name in COMPUTED}
        if self.fetch:
            steps[READINGS] = {"fetch": self.fetch, "sites": list(sites)}
        if with_rollup_checks and not self.checks_every_series:
            steps |= {check.op.name: {"sample": _CHECK_SAMPLE} for check in ROLLUP_CHECKS}
        return {"ops": {name: {"config": config} for name, config in steps.items()}}

    def request(
        self, first: date, last: date, tags: dict[str, str] | None = None, *, with_rollup_checks: bool = True
    ) -> dg.RunRequest:
        return dg.RunRequest(
            job_name=self.name,
            run_config=self.run_config(with_rollup_checks=with_rollup_checks),
            partition_key=str(first) if first == last else None,
            tags=tags_for(first, last) | (tags or {}),
            asset_selection=None if with_rollup_checks else [dg.AssetKey(name) for name in self.assets],
            asset_check_keys=None if with_rollup_checks else list(health_checks.check_keys),
        )


POLL = DaysJob(
    runs.POLL_JOB,
    "Polls every gauge, sends any alerts, and brings today's partitions up to date.",
    fetch="poll",
    run_tags=_BRIEF,
)
BACKFILL = DaysJob(
    "backfill",
    "Fetches days from USGS, and recomputes them in full.",
    fetch="everything",
    changed_only=False,
    checks_every_series=True,
)
REBUILD = DaysJob(
    "rebuild",
    "Recomputes days in full from the stored readings.",
    fetch=None,
    changed_only=False,
    checks_every_series=True,
)
REREAD = DaysJob(
    "reread",
    "Fetches days again, and recomputes what USGS has revised.",
    fetch="everything",
    checks_every_series=True,
)
FILL = DaysJob(
    "fill_history",
    "Fetches the days that are lacking, such as a new gauge's history or a long gap.",
    fetch="missing",
    run_tags={"riverwatch/history": "true"},
)
RECOMPUTE = DaysJob("recompute", "Recomputes what a change has made out of date.", fetch=None)
IMPORTED = DaysJob("after_import", "Records imported readings, and recomputes what they changed.", fetch="nothing")


@dg.job(name="refresh", run_tags=_BRIEF, executor_def=dg.in_process_executor)
def refresh_job() -> None:
    """Fetches what is in the refresh queue, highest priority first, and sends any alerts."""
    ops.drain_queue()


@dg.job(name="high_water", run_tags=_BRIEF, executor_def=dg.in_process_executor)
def high_water_job() -> None:
    """Fetches the newest readings of the gauges in high water, and sends any alerts."""
    ops.refresh_high_water()


@dg.job(name="deliver", run_tags=_BRIEF, executor_def=dg.in_process_executor)
def deliver_job() -> None:
    """Sends the messages that are due. This is for manual use, since polls and sensors send their own."""
    ops.send_messages()


@dg.job(name="digest", run_tags=_BRIEF, executor_def=dg.in_process_executor)
def digest_job() -> None:
    """Writes one digest and sends it."""
    ops.write_digest()


@dg.job(name="prune", executor_def=dg.in_process_executor)
def prune_job() -> None:
    """Removes what is past its retention, including Riverwatch's runs and ticks in Dagster."""
    ops.prune_old_rows()


ALL = (
    *(job.definition for job in (POLL, BACKFILL, REBUILD, REREAD, FILL, RECOMPUTE, IMPORTED)),
    refresh_job,
    high_water_job,
    deliver_job,
    digest_job,
    prune_job,
)
