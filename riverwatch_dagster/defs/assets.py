"""The assets. Each is the table of the same name in the schema `riverwatch`."""

from collections.abc import Callable
from dataclasses import asdict
from typing import Any, Literal

import dagster as dg
from pydantic import Field

from riverwatch_dagster.clock import DAY, Window, utcnow
from riverwatch_dagster.config.values import site_code
from riverwatch_dagster.defs.columns import table_metadata
from riverwatch_dagster.defs.partitions import DAILY
from riverwatch_dagster.defs.resources import Reporter, Riverwatch, plain_failures
from riverwatch_dagster.errors import SourceError
from riverwatch_dagster.history.recompute import recompute
from riverwatch_dagster.ingest.backfill import Backfill, Progress
from riverwatch_dagster.instance.runs import NO_ALARM
from riverwatch_dagster.watch import health, refresh
from riverwatch_dagster.watch.poll import poll

Fetch = Literal["everything", "missing", "poll", "nothing"]


class Scope(dg.Config):
    sites: list[str] = Field(default=[], description="Only these site numbers. Empty means every gauge.")

    def site_codes(self) -> list[str] | None:
        return [site_code(site) for site in self.sites] or None


class FetchScope(Scope):
    fetch: Fetch = Field(
        default="everything",
        description="everything in the partitions; what is noted as missing; one poll, with checks; or nothing.",
    )


class RecomputeScope(Scope):
    changed_only: bool = Field(default=False, description="Recompute only what is noted as out of date.")


def _daily_table(name: str, group: str, **more: Any) -> Callable[[Callable[..., Any]], dg.AssetsDefinition]:
    return dg.asset(  # type: ignore[no-any-return]
        name=name,
        group_name=group,
        partitions_def=DAILY,
        backfill_policy=dg.BackfillPolicy.single_run(),
        metadata=table_metadata(name),
        kinds={"postgres"},
        **more,
    )


def _window(context: dg.AssetExecutionContext) -> Window:
    start, end = context.partition_time_window
    return Window.of_days(start.date(), (end - DAY).date())


@dg.asset(group_name="source", metadata=table_metadata("gauges"), kinds={"postgres"})
def gauges(context: dg.AssetExecutionContext, riverwatch: Riverwatch) -> dg.MaterializeResult[None]:
    """Each gauge's name and place from USGS, and its flood stages from the configuration or the NWS."""
    refresh.request(riverwatch.db, ["site_details", "flood_stages"], None, utcnow())
    drained = refresh.drain(riverwatch.db, riverwatch.config, utcnow())
    for problem in drained.problems():
        context.log.warning(problem)
    # Many gauges have no flood stages, so only a failure of USGS fails the asset.
    if drained.quota_spent or any(kind == "site_details" for kind, _ in drained.failed):
        raise dg.Failure(" ".join(drained.problems()))
    return dg.MaterializeResult(metadata={"dagster/row_count": len(riverwatch.config.gauges), **drained.refreshed})


@_daily_table("usgs_readings", "source")
def usgs_readings(
    context: dg.AssetExecutionContext, config: FetchScope, riverwatch: Riverwatch, reporter: dg.ResourceParam[Reporter]
) -> dg.MaterializeResult[None]:
    """Every reading that USGS sent, with or without a value. Old values are kept in `reading_revisions`."""
    if config.fetch == "nothing":
        return dg.MaterializeResult()
    with plain_failures():
        fetched = (_poll if config.fetch == "poll" else _backfill)(context, config, riverwatch, reporter)
    return dg.MaterializeResult(metadata=fetched)


def _poll(context: dg.AssetExecutionContext, _: FetchScope, riverwatch: Riverwatch, __: Reporter) -> dict[str, Any]:
    """A failed poll is a fact about the source, and the run goes on to roll it up."""
    result = poll(riverwatch.db, riverwatch.config, utcnow())
    if result.error:
        context.log.warning(f"{result.failed_requests} of {result.requests} requests failed: {result.error}")
    return {
        **asdict(result.stored),
        "malformed": result.malformed,
        "requests": result.requests,
        "failed_requests": result.failed_requests,
        "error": result.error,
    }


def _backfill(
    context: dg.AssetExecutionContext, scope: FetchScope, riverwatch: Riverwatch, reporter: Reporter
) -> dict[str, Any]:
    def say_waiting(sentence: str) -> None:
        context.log.warning(sentence)
        reporter.say(sentence)

    def report(progress: Progress) -> None:
        reporter.advance("usgs_readings", progress.done, progress.requests)

    backfill, window = Backfill(riverwatch.db, riverwatch.config, utcnow(), say_waiting, report), _window(context)
    try:
        done = backfill.missing(window) if scope.fetch == "missing" else backfill.window(window, scope.site_codes())
    except SourceError:
        if health.source_is_down(riverwatch.db):
            context.instance.add_run_tags(context.run.run_id, {NO_ALARM: "the source is down"})
        raise
    return {**asdict(done.stored), "malformed": done.malformed}


def _computed(name: str, upstream: list[dg.AssetsDefinition], group: str, description: str) -> dg.AssetsDefinition:
    @_daily_table(name, group, deps=upstream, description=description)
    def table(
        context: dg.AssetExecutionContext,
        config: RecomputeScope,
        riverwatch: Riverwatch,
        reporter: dg.ResourceParam[Reporter],
    ) -> dg.MaterializeResult[None]:
        reporter.advance(name, 0, 1)
        sites, whole = config.site_codes(), not config.changed_only
        written = recompute(riverwatch.db, name, _window(context), utcnow(), sites=sites, whole=whole)
        reporter.advance(name, 1, 1)
        return dg.MaterializeResult(metadata={"rows_written_by_run": written})

    return table


check_results = _computed(
    "check_results",
    [usgs_readings],
    "uptime",
    "Up or down verdicts on each series: one for each poll, or one derived from readings for a quarter-hour with none.",
)
rollup_15m = _computed(
    "rollup_15m", [check_results], "rollups", "Uptime, response time and levels for each closed quarter-hour."
)
rollup_daily = _computed(
    "rollup_daily", [rollup_15m], "rollups", "Uptime and levels for each UTC day, flagged where it is incomplete."
)
outages = _computed(
    "outages", [check_results], "uptime", "Runs of down checks: two downs in a row open one, and two ups close it."
)
