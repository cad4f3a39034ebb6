"""The jobs.

Each runs its steps in one process: a step takes a fraction of a second, and starting a process takes several.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date
from typing import Any, Literal

import dagster as dg

from riverwatch_dagster.defs import ops
from riverwatch_dagster.history.outdated import COMPUTED, READINGS
from riverwatch_dagster.instance import runs
from riverwatch_dagster.instance.ownership import HEALTH_CHECKS, ROLLUP_CHECKS, Keys

Fetch = Literal["everything", "missing", "poll", "nothing"]
# Dagster does not export the type of an asset job that has not been resolved yet.
Job = Any

# Runs that people are waiting for leave the queue first, and are ended if they hang.
_BRIEF = {runs.BRIEF: "true", "dagster/max_runtime": "600", "dagster/priority": "1"}
# A run that changes little compares only this many series in its rollup checks.
_CHECK_SAMPLE = 50


@dataclass(frozen=True)
class DaysJob:
    """An asset job over a range of days, and what its steps do where the run config does not say.

    The steps look that up with `of_run`. A job with run config of its own would refuse any in a backfill from the UI.
    """

    name: str
    description: str
    # With None, the job leaves out `usgs_readings`.
    fetch: Fetch | None
    changed_only: bool = True
    # How many series the rollup checks compare. None means all.
    sample: int | None = _CHECK_SAMPLE
    run_tags: dict[str, str] = field(default_factory=dict)

    @property
    def assets(self) -> list[str]:
        return [READINGS, *COMPUTED] if self.fetch else list(COMPUTED)

    def definition(self, keys: Keys) -> Job:
        checks = [*ROLLUP_CHECKS, *HEALTH_CHECKS] if self.fetch == "poll" else ROLLUP_CHECKS
        assets = dg.AssetSelection.assets(*map(keys.asset, self.assets)).without_checks()
        return dg.define_asset_job(
            self.name,
            assets | dg.AssetSelection.checks(*map(keys.check, checks)),
            description=self.description,
            run_tags=self.run_tags,
            executor_def=dg.in_process_executor,
        )

    def run_config(self, sites: Sequence[str] = ()) -> dict[str, Any]:
        """For a command's run, whose assets have no prefix."""
        return {"ops": {name: {"config": {"sites": list(sites)}} for name in self.assets}}

    def request(self, first: date, last: date, tags: dict[str, str] | None = None, **selection: Any) -> dg.RunRequest:
        return dg.RunRequest(
            job_name=self.name,
            partition_key=str(first) if first == last else None,
            tags=runs.tags_for(first, last) | (tags or {}),
            **selection,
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
    sample=None,
)
REBUILD = DaysJob(
    "rebuild",
    "Recomputes days in full from the stored readings.",
    fetch=None,
    changed_only=False,
    sample=None,
)
REREAD = DaysJob("reread", "Fetches days again, and recomputes what USGS has revised.", fetch="everything", sample=None)
FILL = DaysJob(
    "fill_history",
    "Fetches the days that are lacking, such as a new gauge's history or a long gap.",
    fetch="missing",
    run_tags={"riverwatch/history": "true"},
)
RECOMPUTE = DaysJob("recompute", "Recomputes what a change has made out of date.", fetch=None)
IMPORTED = DaysJob("after_import", "Records imported readings, and recomputes what they changed.", fetch="nothing")

_DAYS_JOBS = {job.name: job for job in (POLL, BACKFILL, REBUILD, REREAD, FILL, RECOMPUTE, IMPORTED)}


def of_run(run: dg.DagsterRun) -> DaysJob:
    """Assets that are materialized without one of these jobs behave as in a backfill."""
    return _DAYS_JOBS.get(run.job_name, BACKFILL)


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


def build(keys: Keys) -> dict[str, Job]:
    """Every job, by name."""
    asset_jobs = [job.definition(keys) for job in _DAYS_JOBS.values()]
    return {job.name: job for job in (*asset_jobs, refresh_job, high_water_job, deliver_job, digest_job, prune_job)}
