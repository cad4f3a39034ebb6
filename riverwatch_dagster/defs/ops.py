"""The steps of the jobs that are not asset jobs: refreshes, deliveries, digests and pruning."""

from datetime import datetime

import dagster as dg
from pydantic import Field

from riverwatch_dagster.clock import utcnow
from riverwatch_dagster.defs import reporting
from riverwatch_dagster.defs.resources import Riverwatch
from riverwatch_dagster.digests import timetable
from riverwatch_dagster.evaluation.rounds import Round
from riverwatch_dagster.history.outdated import COMPUTED, READINGS
from riverwatch_dagster.instance import pruning
from riverwatch_dagster.refresh import high_water
from riverwatch_dagster.refresh import queue as refresh_queue


class RefreshConfig(dg.Config):
    services: list[str] = Field(default=list(refresh_queue.SERVICES), description="Ask only these: usgs, nws.")


@dg.op
def drain_queue(context: dg.OpExecutionContext, config: RefreshConfig, riverwatch: Riverwatch) -> None:
    """Fetch what is in the refresh queue, judge it, and send the messages."""
    # One service at a time, so that news from USGS does not wait for the NWS.
    for service in refresh_queue.SERVICES:
        if service not in config.services:
            continue
        drained = refresh_queue.drain(riverwatch.db, riverwatch.config, utcnow(), services=[service], clock=utcnow)
        if drained.refreshed.total():
            _judge_and_send(context, riverwatch)
            context.log.info(f"Refreshed from {service}: {dict(drained.refreshed)}")
        for problem in drained.problems():
            context.log.warning(problem)
        was_described = drained.refreshed["site_details"] or drained.refreshed["flood_stages"]
        reporting.record_gauges(context, riverwatch, only_if_changed=not was_described)
        reporting.record_readings(context, riverwatch, drained.stored.days)
        riverwatch.reporter.result(drained)


@dg.op
def refresh_high_water(context: dg.OpExecutionContext, riverwatch: Riverwatch) -> None:
    """Fetch the newest readings of the gauges in high water, judge them, and send the messages."""
    refreshed = high_water.refresh(riverwatch.db, riverwatch.config, utcnow())
    if refreshed.stored.days:
        _judge_and_send(context, riverwatch)
    reporting.record_readings(context, riverwatch, refreshed.stored.days)
    context.log.info(f"Asked for {len(refreshed.sites)} gauges, and stored {refreshed.stored.new} new readings.")
    if refreshed.error:
        context.log.warning(refreshed.error)


class DeliveryConfig(dg.Config):
    heartbeat: bool = Field(default=False, description="Also ping heartbeat_url.")


@dg.op
def send_messages(context: dg.OpExecutionContext, config: DeliveryConfig, riverwatch: Riverwatch) -> None:
    """Send the messages that are due. An address that fails is retried later, and does not fail the run."""
    round_ = Round(riverwatch.db, riverwatch.config)
    round_.send()
    if config.heartbeat:
        round_.ping_heartbeat()
    reporting.record_round(context, riverwatch, round_)
    if round_.failures:
        raise dg.Failure(" ".join(round_.failures.values()))


class DigestConfig(dg.Config):
    name: str = Field(description="The digest's name in the configuration.")
    due_at: str = Field(description="When it was due, in ISO 8601 with a zone. A digest is written once for each time.")


@dg.op
def write_digest(context: dg.OpExecutionContext, config: DigestConfig, riverwatch: Riverwatch) -> None:
    """Write one digest and send it."""
    digests = {digest.name: digest for digest in riverwatch.config.digests}
    if config.name not in digests:
        raise dg.Failure(f"The configuration has no digest named {config.name}. Reload the code location.")
    due_at = datetime.fromisoformat(config.due_at)
    if not timetable.fire(riverwatch.db, riverwatch.config, digests[config.name], due_at, utcnow()):
        context.log.info("This digest has already been written.")
    round_ = Round(riverwatch.db, riverwatch.config)
    round_.send()
    reporting.record_round(context, riverwatch, round_)


@dg.op
def prune_old_rows(context: dg.OpExecutionContext, riverwatch: Riverwatch) -> None:
    """Remove what is past its retention."""
    reporting.record_schedule_fire(context, riverwatch, "prune")
    removed = pruning.prune(
        context.instance, riverwatch.db, riverwatch.config.retention, utcnow(), keys=riverwatch.asset_keys
    )
    for table in (READINGS, *COMPUTED):
        if removed.get(table):
            description = "Removed the rows that were past their retention."
            metadata = {"rows_pruned": removed[table]}
            context.log_event(dg.AssetMaterialization(riverwatch.asset_keys.asset(table), description, metadata))
    context.log.info(f"Removed: {removed}")
    riverwatch.reporter.result(removed)


def _judge_and_send(context: dg.OpExecutionContext, riverwatch: Riverwatch) -> None:
    round_ = Round(riverwatch.db, riverwatch.config)
    round_.evaluate(with_checks=False)
    round_.send(with_retries=False)
    reporting.record_round(context, riverwatch, round_)
