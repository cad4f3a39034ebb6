"""The jobs, and what a run of each needs to be told."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date, datetime
from functools import cached_property
from typing import Any

import dagster as dg
from pydantic import Field

from riverwatch_dagster.clock import MINUTE, utcnow
from riverwatch_dagster.defs.asset_checks import CHECKS
from riverwatch_dagster.defs.assets import MATERIALIZED_EVERY, Fetch
from riverwatch_dagster.defs.resources import Riverwatch
from riverwatch_dagster.digests import timetable
from riverwatch_dagster.evaluation.loop import send
from riverwatch_dagster.history.outdated import COMPUTED, READINGS
from riverwatch_dagster.instance import pruning, runs
from riverwatch_dagster.instance.days import tags_for
from riverwatch_dagster.notify import heartbeat
from riverwatch_dagster.refresh import queue as refresh_queue

# What people wait for leaves the queue first, and is ended if it hangs.
_BRIEF = {runs.BRIEF: "true", "dagster/max_runtime": "1800", "dagster/priority": "1"}
# A run that touches little should not cost a comparison of everything.
_CHECK_SAMPLE = 50
_TAGS_BY_FETCH = {"poll": _BRIEF, "missing": {"riverwatch/history": "true"}}


@dataclass(frozen=True)
class DaysJob:
    """An asset job over a range of days. One that does not `fetch` leaves `usgs_readings` out."""

    name: str
    description: str
    fetch: Fetch | None
    changed_only: bool
    checks_every_series: bool = False
    # A run of `usgs_readings` alone, whose step also recomputes the other tables.
    in_one_step: bool = False

    @cached_property
    def definition(self) -> Any:
        return dg.define_asset_job(
            self.name,
            dg.AssetSelection.assets(*COMPUTED, *([READINGS] if self.fetch else [])),
            description=self.description,
            config=self.run_config(),
            run_tags=_TAGS_BY_FETCH.get(self.fetch or ""),
        )

    def run_config(self, sites: Sequence[str] = ()) -> dict[str, Any]:
        ops: dict[str, Any] = {name: {"changed_only": self.changed_only, "sites": list(sites)} for name in COMPUTED}
        if self.fetch:
            ops[READINGS] = {"fetch": self.fetch, "sites": list(sites), "then_recompute": self.in_one_step}
        if not self.checks_every_series:
            ops |= {check.op.name: {"sample": _CHECK_SAMPLE} for check in CHECKS}
        return {"ops": {name: {"config": config} for name, config in ops.items()}}

    @property
    def selection(self) -> list[dg.AssetKey] | None:
        return [dg.AssetKey(READINGS)] if self.in_one_step else None

    def request(self, first: date, last: date) -> dg.RunRequest:
        days: dict[str, Any] = {"partition_key": str(first)} if first == last else {"tags": tags_for(first, last)}
        return dg.RunRequest(job_name=self.name, run_config=self.run_config(), asset_selection=self.selection, **days)


POLL = DaysJob(runs.POLL_JOB, "Polls every gauge, and brings today up to date where it changed.", "poll", True)
BACKFILL = DaysJob("backfill", "Fetches days from USGS, and recomputes them whole.", "everything", False, True)
REBUILD = DaysJob("rebuild", "Recomputes days whole, from the stored readings.", None, False, True)
REREAD = DaysJob("reread", "Fetches days again, and recomputes what was revised.", "everything", True, True)
FILL = DaysJob("fill_history", "Fetches what is lacking: a new gauge's past, or a long gap.", "missing", True)
RECOMPUTE = DaysJob("recompute", "Recomputes what a change has made out of date.", None, True)
IMPORTED = DaysJob("after_import", "Recomputes what imported files have changed.", "nothing", True)
DAYS_JOBS = (POLL, BACKFILL, REBUILD, REREAD, FILL, RECOMPUTE, IMPORTED)


def next_poll(instance: dg.DagsterInstance, now: datetime) -> DaysJob:
    """Every poll updates every table. Few do it step by step, since Dagster's record of a step takes 10 KB."""
    event = instance.get_latest_materialization_event(dg.AssetKey("rollup_daily"))
    if not event or not event.asset_materialization or event.asset_materialization.partition != str(now.date()):
        return POLL
    is_recent = abs(now.timestamp() - event.timestamp) < (MATERIALIZED_EVERY - MINUTE).total_seconds()
    return replace(POLL, in_one_step=is_recent)


class RefreshConfig(dg.Config):
    services: list[str] = Field(default=list(refresh_queue.SERVICES), description="Ask only these: usgs, nws.")


@dg.op
def drain_queue(context: dg.OpExecutionContext, config: RefreshConfig, riverwatch: Riverwatch) -> refresh_queue.Drained:
    services = [service for service in refresh_queue.SERVICES if service in config.services]
    drained = refresh_queue.drain(riverwatch.db, riverwatch.config, utcnow(), services=services, clock=utcnow)
    for problem in drained.problems():
        context.log.warning(problem)
    context.log.info(f"Refreshed: {dict(drained.refreshed)}")
    if drained.refreshed["site_details"] or drained.refreshed["flood_stages"]:
        context.log_event(dg.AssetMaterialization("gauges", metadata=dict(drained.refreshed)))
    return drained


class DeliveryConfig(dg.Config):
    heartbeat: bool = False


@dg.op
def send_messages(context: dg.OpExecutionContext, config: DeliveryConfig, riverwatch: Riverwatch) -> None:
    """An address that fails is retried and shows in `status`. It does not fail the run."""
    for problem in send(riverwatch.db, riverwatch.config):
        context.log.warning(problem)
    if config.heartbeat and (trouble := heartbeat.ping(riverwatch.db, riverwatch.config)):
        context.log.warning(trouble)


class DigestConfig(dg.Config):
    name: str
    due_at: str


@dg.op
def write_digest(context: dg.OpExecutionContext, config: DigestConfig, riverwatch: Riverwatch) -> None:
    digest = {digest.name: digest for digest in riverwatch.config.digests}[config.name]
    is_new = timetable.fire(riverwatch.db, riverwatch.config, digest, datetime.fromisoformat(config.due_at), utcnow())
    context.log.info("Queued for delivery." if is_new else "This fire was served already.")


@dg.op
def prune_old_rows(context: dg.OpExecutionContext, riverwatch: Riverwatch) -> dict[str, int]:
    removed = pruning.prune(context.instance, riverwatch.db, riverwatch.config.retention, utcnow())
    context.add_output_metadata(removed)
    return removed


@dg.job(name="refresh", run_tags=_BRIEF)
def refresh_job() -> None:
    """Drains the refresh queue, most wanted first."""
    drain_queue()


@dg.job(name="deliver", run_tags=_BRIEF)
def deliver_job() -> None:
    """Sends what is in the outbox. For use by hand: `staleness_sensor` sends without a run."""
    send_messages()


@dg.job(name="digest", run_tags=_BRIEF)
def digest_job() -> None:
    """Writes one digest into the outbox."""
    write_digest()


@dg.job(name="prune")
def prune_job() -> None:
    """Removes what is past its retention, Dagster's own runs and ticks included."""
    prune_old_rows()


OP_JOBS = (refresh_job, deliver_job, digest_job, prune_job)
