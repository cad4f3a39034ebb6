"""The assets. Each one that Riverwatch materializes is a table in the schema `riverwatch`.

The steps write their own tables and return no value, so they work with any I/O manager.
"""

from typing import Literal

import dagster as dg
from pydantic import Field

from riverwatch_dagster.clock import DAY, FIRST_DAY, utcnow
from riverwatch_dagster.config.model import Config
from riverwatch_dagster.config.values import site_code
from riverwatch_dagster.defs import fetching, observations, partitions, reporting
from riverwatch_dagster.defs.columns import table_metadata
from riverwatch_dagster.defs.resources import Riverwatch, plain_failures
from riverwatch_dagster.evaluation.rounds import Round
from riverwatch_dagster.history.recompute import recompute
from riverwatch_dagster.refresh import queue as refresh_queue
from riverwatch_dagster.watch import watching

Fetch = Literal["everything", "missing", "poll", "nothing"]

# With several groups, the UI would open the lineage with each of them collapsed.
GROUP = "riverwatch"
# `build_assets` moves the first partition to the configured `history_from`.
DAILY = partitions.daily(FIRST_DAY)
SINGLE_RUN = dg.BackfillPolicy.single_run()


class Scope(dg.Config):
    sites: list[str] = Field(default=[], description="Only these site numbers. Empty means every gauge.")

    def site_codes(self) -> list[str] | None:
        return [site_code(site) for site in self.sites] or None


class FetchScope(Scope):
    fetch: Fetch = Field(
        default="everything",
        description="everything: all of the partitions' days. missing: only what is noted as lacking. "
        "poll: the newest readings, with checks and alerts. nothing: only record the materialization.",
    )
    then_recompute: bool = Field(
        default=False, description="Deprecated and ignored. Each table is recomputed by its own asset."
    )


class RecomputeScope(Scope):
    changed_only: bool = Field(default=False, description="Recompute only what is noted as out of date.")


usgs = dg.AssetSpec(
    "usgs",
    kinds={"api"},
    description="The U.S. Geological Survey's Water Data API: readings, and the names and places of gauges.",
)

nws = dg.AssetSpec(
    "nws",
    kinds={"api"},
    description="The National Weather Service's water prediction API: flood stages, forecasts and observations.",
)


@dg.asset(
    deps=[usgs, nws],
    kinds={"postgres"},
    metadata=table_metadata("gauges"),
    # The names of gauges are refreshed daily.
    freshness_policy=dg.FreshnessPolicy.time_window(warn_window=2 * DAY, fail_window=3 * DAY),
)
def gauges(context: dg.AssetExecutionContext, riverwatch: Riverwatch) -> dg.MaterializeResult[None]:
    """Each gauge's name and place from USGS, and its flood stages from the configuration or the NWS."""
    refresh_queue.request(riverwatch.db, ["site_details", "flood_stages"], None, utcnow())
    drained = refresh_queue.drain(riverwatch.db, riverwatch.config, utcnow(), clock=utcnow)
    # The drain also takes whatever else was in the queue.
    reporting.record_readings(context, riverwatch, drained.stored.days)
    for problem in drained.problems():
        context.log.warning(problem)
    # Many gauges have no flood stages, so only a failure of USGS fails the asset.
    if drained.quota_spent or any(kind == "site_details" for kind, _ in drained.failed):
        raise dg.Failure(" ".join(drained.problems()))
    return dg.MaterializeResult(metadata={**reporting.gauges_metadata(riverwatch), **drained.refreshed})


@dg.asset(
    deps=[usgs, gauges],
    partitions_def=DAILY,
    backfill_policy=SINGLE_RUN,
    kinds={"postgres"},
    metadata=table_metadata("usgs_readings"),
)
def usgs_readings(context: dg.AssetExecutionContext, config: FetchScope, riverwatch: Riverwatch) -> None:
    """Every reading that USGS sent, with or without a value. Replaced values are kept in `reading_revisions`."""
    with plain_failures():
        if config.fetch == "poll":
            fetched = fetching.poll_and_alert(context, riverwatch)
            fetching.record(context, riverwatch, fetched)
        elif config.fetch != "nothing":
            only_missing = config.fetch == "missing"
            fetched = fetching.fetch_days(context, riverwatch, config.site_codes(), only_missing=only_missing)
            fetching.record(context, riverwatch, fetched)
    reporting.record_gauges(context, riverwatch)
    reporting.add_figures(context, riverwatch)


@dg.asset(
    deps=[usgs_readings],
    partitions_def=DAILY,
    backfill_policy=SINGLE_RUN,
    kinds={"postgres"},
    metadata=table_metadata("check_results"),
)
def check_results(context: dg.AssetExecutionContext, config: RecomputeScope, riverwatch: Riverwatch) -> None:
    """Whether each series was up or down: one check for each poll, or one derived for a quarter-hour with no poll."""
    _recompute(context, config, riverwatch)


@dg.asset(
    deps=[check_results, usgs_readings],
    partitions_def=DAILY,
    backfill_policy=SINGLE_RUN,
    kinds={"postgres"},
    metadata=table_metadata("rollup_15m"),
)
def rollup_15m(context: dg.AssetExecutionContext, config: RecomputeScope, riverwatch: Riverwatch) -> None:
    """Uptime, response time and levels for each closed quarter-hour."""
    _recompute(context, config, riverwatch)


@dg.asset(
    deps=[rollup_15m, usgs_readings],
    partitions_def=DAILY,
    backfill_policy=SINGLE_RUN,
    kinds={"postgres"},
    metadata=table_metadata("rollup_daily"),
)
def rollup_daily(context: dg.AssetExecutionContext, config: RecomputeScope, riverwatch: Riverwatch) -> None:
    """Uptime and levels for each UTC day, flagged where the day is incomplete."""
    _recompute(context, config, riverwatch)


@dg.asset(
    deps=[check_results, usgs_readings],
    partitions_def=DAILY,
    backfill_policy=SINGLE_RUN,
    kinds={"postgres"},
    metadata=table_metadata("outages"),
)
def outages(context: dg.AssetExecutionContext, config: RecomputeScope, riverwatch: Riverwatch) -> None:
    """Runs of down checks. By default, two down checks in a row open an outage, and two up checks close it."""
    _recompute(context, config, riverwatch)


@dg.asset(
    deps=[usgs_readings],
    partitions_def=DAILY,
    backfill_policy=SINGLE_RUN,
    kinds={"postgres"},
    metadata=table_metadata("suspect_readings"),
)
def suspect_readings(context: dg.AssetExecutionContext, config: RecomputeScope, riverwatch: Riverwatch) -> None:
    """Levels that are probably a sensor's fault: spikes, sudden drops, and values that stuck while the river moved."""
    _recompute(context, config, riverwatch)


# These two have no partitions. The policy lets `dagster asset materialize --partition-range` select them with the rest.
@dg.asset(
    deps=[usgs_readings, check_results, gauges],
    backfill_policy=SINGLE_RUN,
    kinds={"postgres"},
    metadata={"dagster/table_name": "riverwatch.alarms"},
)
def alarms(context: dg.AssetExecutionContext, riverwatch: Riverwatch) -> None:
    """Floods, silent gauges and other problems. Each alarm that opens, changes or ends is an observation.

    Polls, refreshes and sensors keep it up to date. Materializing it judges whatever they have not judged yet.
    """
    round_ = Round(riverwatch.db, riverwatch.config)
    round_.judge_poll(None, None)
    _report(context, riverwatch, round_)


@dg.asset(
    deps=[alarms],
    backfill_policy=SINGLE_RUN,
    kinds={"postgres"},
    metadata={"dagster/table_name": "riverwatch.outbox"},
)
def messages(context: dg.AssetExecutionContext, riverwatch: Riverwatch) -> None:
    """Alerts and digests. Each message that is sent is an observation.

    Polls, refreshes and sensors send their own. Materializing it sends any that are still due.
    """
    round_ = Round(riverwatch.db, riverwatch.config)
    round_.send()
    _report(context, riverwatch, round_)


def build_assets(config: Config) -> list[dg.AssetsDefinition | dg.AssetSpec]:
    """Give the assets what depends on the configuration: their first partition, and how fresh they must be."""
    late = watching.longest_pause(config.usgs.poll_every)
    freshness = dg.FreshnessPolicy.time_window(warn_window=late, fail_window=2 * late)
    days = partitions.daily(config.history_from)

    def configure(spec: dg.AssetSpec) -> dg.AssetSpec:
        if spec.partitions_def:
            spec = spec.replace_attributes(partitions_def=days, freshness_policy=freshness)
        return spec.replace_attributes(group_name=GROUP)

    tables = [gauges, usgs_readings, check_results, rollup_15m, rollup_daily, outages, suspect_readings]
    return list(dg.map_asset_specs(configure, [usgs, nws, *tables, alarms, messages]))


def _recompute(context: dg.AssetExecutionContext, scope: RecomputeScope, riverwatch: Riverwatch) -> None:
    """Bring the step's table up to date for its partitions, and record each partition's figures."""
    table = context.asset_key.to_user_string()
    window = partitions.window_of(context)
    if scope.changed_only:
        window = partitions.with_earlier_days(window, riverwatch.config.history_from)
    riverwatch.reporter.advance(table, 0, 1)
    with plain_failures():
        recompute(riverwatch.db, table, window, utcnow(), sites=scope.site_codes(), whole=not scope.changed_only)
    reporting.add_figures(context, riverwatch)
    riverwatch.reporter.advance(table, 1, 1)


def _report(context: dg.AssetExecutionContext, riverwatch: Riverwatch, round_: Round) -> None:
    """The step's own materialization stands for the change, so only the observations are added."""
    for event in observations.of_round(round_):
        if isinstance(event, dg.AssetObservation):
            context.log_event(event)
    for warning in round_.warnings:
        context.log.warning(warning)
    if round_.failures:
        raise dg.Failure(" ".join(round_.failures.values()))
