"""The assets. Each one that Riverwatch materializes is a table in the schema `riverwatch`.

The steps write their own tables and return no value. `tables.py` has their lineage and columns.
"""

import inspect
import warnings
from collections.abc import Callable
from typing import cast

import dagster as dg

from riverwatch_dagster.clock import DAY, utcnow
from riverwatch_dagster.config.model import Config
from riverwatch_dagster.defs import fetching, jobs, observations, partitions, reporting, scope, tables
from riverwatch_dagster.defs.resources import Riverwatch, plain_failures
from riverwatch_dagster.defs.scope import FetchScope, RecomputeScope
from riverwatch_dagster.evaluation.rounds import Round
from riverwatch_dagster.history.outdated import COMPUTED, DAILY_VALUES, READINGS
from riverwatch_dagster.history.recompute import recompute
from riverwatch_dagster.instance.materializations import StepEvents, end_step
from riverwatch_dagster.instance.ownership import ALARMS, GAUGES, MESSAGES, RESOURCE, Keys
from riverwatch_dagster.refresh import queue as refresh_queue
from riverwatch_dagster.watch import watching

# With several groups, the UI would open the lineage with each of them collapsed.
GROUP = "riverwatch"

# Dagster accepts its own `Nothing` as a type, although its annotations say otherwise.
_NO_VALUE = cast(dg.DagsterType, dg.Nothing)

_SERVICES = {
    "usgs": "The U.S. Geological Survey's Water Data API: readings, and the names and places of gauges.",
    "nws": "The National Weather Service's water prediction API: flood stages, forecasts and observations.",
}


def gauges(context: dg.AssetExecutionContext, riverwatch: Riverwatch) -> StepEvents:
    """Each gauge's name and place from USGS, and its flood stages from the configuration or the NWS."""
    refresh_queue.request(riverwatch.db, ["site_details", "flood_stages"], None, utcnow())
    drained = refresh_queue.drain(riverwatch.db, riverwatch.config, utcnow(), clock=utcnow)
    for problem in drained.problems():
        context.log.warning(problem)
    # The drain also takes whatever else was in the queue.
    reporting.record_readings(context, riverwatch, drained.stored.days)
    # Many gauges have no flood stages, so only a failure of USGS fails the asset.
    if drained.quota_spent or any(kind == "site_details" for kind, _ in drained.failed):
        raise dg.Failure(" ".join(drained.problems()))
    yield from end_step(context, [reporting.of_table(context, riverwatch, GAUGES, drained.refreshed)])


def usgs_readings(context: dg.AssetExecutionContext, config: FetchScope, riverwatch: Riverwatch) -> StepEvents:
    """Every reading that USGS sent, with or without a value. Replaced values are kept in `reading_revisions`."""
    window = scope.window(context)
    fetched = None
    with plain_failures():
        sites = scope.sites(context, riverwatch, config.sites)
        match scope.fetch_mode(context):
            case "poll":
                # The alerts go out here, so that they do not wait for the later steps or for a sensor.
                fetched = fetching.poll_and_alert(context, riverwatch, sites)
            case "everything":
                fetched = fetching.fetch_days(context, riverwatch, window, sites)
            case "missing":
                fetched = fetching.fetch_days(context, riverwatch, window, sites, only_missing=True)
            case _:
                pass  # An import has stored the readings already.
    reporting.record_gauges(context, riverwatch)
    yield from end_step(context, fetching.materializations(context, riverwatch, window, sites, fetched))


def computed_table(context: dg.AssetExecutionContext, config: RecomputeScope, riverwatch: Riverwatch) -> StepEvents:
    """Bring the step's table up to date for its partitions."""
    table = context.asset_key.path[-1]
    changed_only = jobs.of_run(context.run).changed_only if config.changed_only is None else config.changed_only
    window = scope.window(context)
    days = partitions.days_in(window)
    if changed_only:
        window = partitions.with_earlier_days(window, riverwatch.config.history_from)
    riverwatch.reporter.advance(table, 0, 1)
    with plain_failures():
        sites = scope.sites(context, riverwatch, config.sites)
        recompute(riverwatch.db, table, window, utcnow(), sites=sites, whole=not changed_only)
    materializations = reporting.of_days(context, riverwatch, table, days, sites)
    if table == DAILY_VALUES:
        # A local day reaches into two UTC days, so the readings of these may have changed the day on either side.
        neighbours = reporting.of_changed_days(context, riverwatch, table, [days[0] - DAY, days[-1] + DAY], sites)
        materializations = [*neighbours, *materializations]
    yield from end_step(context, materializations)
    riverwatch.reporter.advance(table, 1, 1)


def alarms(context: dg.AssetExecutionContext, riverwatch: Riverwatch) -> StepEvents:
    """Floods, silent gauges and other problems. Each alarm that opens, changes or ends is an observation.

    Polls, refreshes and sensors keep it up to date. Materializing it judges whatever they have not judged yet.
    """
    round_ = Round(riverwatch.db, riverwatch.config)
    round_.evaluate(with_checks=True)
    yield from _end_round(context, riverwatch, round_)


def messages(context: dg.AssetExecutionContext, riverwatch: Riverwatch) -> StepEvents:
    """Alerts and digests. Each message that is sent is an observation.

    Polls, refreshes and sensors send their own. Materializing it sends any that are still due.
    """
    round_ = Round(riverwatch.db, riverwatch.config)
    round_.send()
    yield from _end_round(context, riverwatch, round_)


def build_assets(config: Config, keys: Keys) -> list[dg.AssetsDefinition | dg.AssetSpec]:
    """The configuration decides the first partition, and how fresh the assets must be."""
    late = watching.longest_pause(config.usgs.poll_every)
    after_polls = dg.FreshnessPolicy.time_window(warn_window=late, fail_window=2 * late)
    after_daily_refreshes = dg.FreshnessPolicy.time_window(warn_window=2 * DAY, fail_window=3 * DAY)
    days = partitions.daily(config.history_from)

    def asset(
        name: str,
        step: Callable[..., StepEvents],
        freshness: dg.FreshnessPolicy | None = None,
        partitions_def: dg.DailyPartitionsDefinition | None = None,
    ) -> dg.AssetsDefinition:
        return dg.asset(
            key=keys.asset(name),
            description=tables.DESCRIPTIONS.get(name) or inspect.getdoc(step),
            deps=[keys.asset(parent) for parent in tables.PARENTS[name]],
            group_name=GROUP,
            kinds={"postgres"},
            metadata=tables.metadata(name),
            dagster_type=_NO_VALUE,
            io_manager_key=RESOURCE,
            partitions_def=partitions_def,
            # On an asset with no partitions, this lets `--partition-range` select it with the rest.
            backfill_policy=dg.BackfillPolicy.single_run(),
            freshness_policy=freshness,
        )(step)

    with warnings.catch_warnings():
        warnings.simplefilter("ignore", dg.BetaWarning)  # Single-run backfills are in beta, and we rely on them.
        return [
            *(
                dg.AssetSpec(keys.asset(name), description=description, group_name=GROUP, kinds={"api"})
                for name, description in _SERVICES.items()
            ),
            asset(GAUGES, gauges, after_daily_refreshes),
            asset(READINGS, usgs_readings, after_polls, days),
            *(asset(name, computed_table, after_polls, days) for name in COMPUTED),
            asset(ALARMS, alarms),
            asset(MESSAGES, messages),
        ]


def _end_round(context: dg.AssetExecutionContext, riverwatch: Riverwatch, round_: Round) -> StepEvents:
    """The step's own materialization stands for the change, so only the observations are added."""
    for event in observations.of_round(round_, reporting.keys_of(context, riverwatch)):
        if isinstance(event, dg.AssetObservation):
            context.log_event(event)
    for warning in round_.warnings:
        context.log.warning(warning)
    if round_.failures:
        raise dg.Failure(" ".join(round_.failures.values()))
    yield from end_step(context, [reporting.of_table(context, riverwatch, context.asset_key.path[-1])])
