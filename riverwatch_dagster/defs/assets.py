"""The assets: the two services, and a table of the same name in the schema `riverwatch` for each of the others."""

from collections.abc import Callable
from dataclasses import asdict, dataclass
from datetime import timedelta
from typing import Any, Literal

import dagster as dg
from pydantic import Field

from riverwatch_dagster.clock import DAY, MINUTE, Window, utcnow
from riverwatch_dagster.config.model import Config
from riverwatch_dagster.config.values import site_code
from riverwatch_dagster.defs import partitions
from riverwatch_dagster.defs.columns import table_metadata
from riverwatch_dagster.defs.reporter import Reporter
from riverwatch_dagster.defs.resources import Riverwatch, plain_failures
from riverwatch_dagster.errors import SourceError
from riverwatch_dagster.history.outdated import COMPUTED, READINGS
from riverwatch_dagster.history.recompute import recompute
from riverwatch_dagster.ingest.backfill import Backfill, Progress
from riverwatch_dagster.instance.runs import NO_ALARM
from riverwatch_dagster.refresh import queue as refresh_queue
from riverwatch_dagster.watch import health
from riverwatch_dagster.watch.poll import poll

Fetch = Literal["everything", "missing", "poll", "nothing"]
# At least this often, a poll materializes and checks each computed table in a step of its own.
MATERIALIZED_EVERY = 30 * MINUTE


class Scope(dg.Config):
    sites: list[str] = Field(default=[], description="Only these site numbers. Empty means every gauge.")

    def site_codes(self) -> list[str] | None:
        return [site_code(site) for site in self.sites] or None


class FetchScope(Scope):
    fetch: Fetch = Field(
        default="everything",
        description="everything in the partitions; what is noted as missing; one poll, with checks; or nothing.",
    )
    then_recompute: bool = Field(default=False, description="Also recompute what is out of date in the other tables.")


class RecomputeScope(Scope):
    changed_only: bool = Field(default=False, description="Recompute only what is noted as out of date.")


@dataclass(frozen=True)
class _Computed:
    name: str
    group: str
    reads: tuple[str, ...]
    description: str


_COMPUTED = (
    _Computed(
        "check_results",
        "uptime",
        (READINGS,),
        "Up or down verdicts on each series: one for each poll, or one derived from readings for a quarter-hour "
        "with none.",
    ),
    _Computed(
        "rollup_15m",
        "rollups",
        ("check_results", READINGS),
        "Uptime, response time and levels for each closed quarter-hour.",
    ),
    _Computed(
        "rollup_daily",
        "rollups",
        ("rollup_15m", READINGS),
        "Uptime and levels for each UTC day, flagged where it is incomplete.",
    ),
    _Computed(
        "outages",
        "uptime",
        ("check_results", READINGS),
        "Runs of down checks: two downs in a row open one, and two ups close it.",
    ),
    _Computed(
        "suspect_readings",
        "quality",
        (READINGS,),
        "Heights that are probably a sensor's fault: spikes, and one value held while the river was moving.",
    ),
)
_SERVICES = (
    dg.AssetSpec(
        "usgs",
        group_name="services",
        kinds={"api"},
        description="The U.S. Geological Survey's Water Data API: readings, and the names and places of gauges.",
    ),
    dg.AssetSpec(
        "nws",
        group_name="services",
        kinds={"api"},
        description="The National Weather Service's water prediction API: flood stages and forecasts.",
    ),
)


def build_assets(config: Config) -> list[dg.AssetsDefinition | dg.AssetSpec]:
    """The configuration decides the first partition, and how long without a materialization is too long."""
    # The names of gauges are fetched daily.
    daily = dg.FreshnessPolicy.time_window(warn_window=2 * DAY, fail_window=3 * DAY)
    return [
        *_SERVICES,
        _table("gauges", "source", ("usgs", "nws"), freshness_policy=daily)(_gauges),
        _daily_table(config, READINGS, "source", ("usgs", "gauges"))(_readings),
        *(_computed_table(config, table) for table in _COMPUTED),
    ]


_Decorator = Callable[[Callable[..., Any]], dg.AssetsDefinition]


def _table(name: str, group: str, reads: tuple[str, ...], **more: Any) -> _Decorator:
    return dg.asset(  # type: ignore[no-any-return]
        name=name, group_name=group, deps=reads, metadata=table_metadata(name), kinds={"postgres"}, **more
    )


def _daily_table(config: Config, name: str, group: str, reads: tuple[str, ...], **more: Any) -> _Decorator:
    pause = health.longest_pause(config.usgs.poll_every) + (timedelta() if name == READINGS else MATERIALIZED_EVERY)
    return _table(
        name,
        group,
        reads,
        partitions_def=partitions.daily(config),
        backfill_policy=dg.BackfillPolicy.single_run(),
        freshness_policy=dg.FreshnessPolicy.time_window(warn_window=pause, fail_window=2 * pause),
        **more,
    )


def _window(context: dg.AssetExecutionContext) -> Window:
    start, end = context.partition_time_window
    return Window.of_days(start.date(), (end - DAY).date())


def _gauges(context: dg.AssetExecutionContext, riverwatch: Riverwatch) -> dg.MaterializeResult[None]:
    """Each gauge's name and place from USGS, and its flood stages from the configuration or the NWS."""
    refresh_queue.request(riverwatch.db, ["site_details", "flood_stages"], None, utcnow())
    drained = refresh_queue.drain(riverwatch.db, riverwatch.config, utcnow(), clock=utcnow)
    for problem in drained.problems():
        context.log.warning(problem)
    # Many gauges have no flood stages, so only a failure of USGS fails the asset.
    if drained.quota_spent or any(kind == "site_details" for kind, _ in drained.failed):
        raise dg.Failure(" ".join(drained.problems()))
    return dg.MaterializeResult(metadata={"dagster/row_count": len(riverwatch.config.gauges), **drained.refreshed})


def _readings(
    context: dg.AssetExecutionContext, config: FetchScope, riverwatch: Riverwatch, reporter: dg.ResourceParam[Reporter]
) -> dg.MaterializeResult[None]:
    """Every reading that USGS sent, with or without a value. Old values are kept in `reading_revisions`."""
    fetched: dict[str, Any] = {}
    if config.fetch != "nothing":
        with plain_failures():
            fetched = (_poll if config.fetch == "poll" else _backfill)(context, config, riverwatch, reporter)
    for table in COMPUTED if config.then_recompute else ():
        recompute(riverwatch.db, table, _window(context), utcnow())
    with riverwatch.db.transaction() as conn:
        watched, stale = health.tally(conn)
    return dg.MaterializeResult(metadata={**fetched, "watched_series": watched, "stale_series": stale})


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
        **({"error": result.error} if result.error else {}),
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


def _computed_table(settings: Config, table: _Computed) -> dg.AssetsDefinition:
    @_daily_table(settings, table.name, table.group, table.reads, description=table.description)
    def compute(
        context: dg.AssetExecutionContext,
        config: RecomputeScope,
        riverwatch: Riverwatch,
        reporter: dg.ResourceParam[Reporter],
    ) -> dg.MaterializeResult[None]:
        reporter.advance(table.name, 0, 1)
        days, whole = _window(context), not config.changed_only
        if config.changed_only:
            days = partitions.with_earlier_days(days, settings.history_from)
        written = recompute(riverwatch.db, table.name, days, utcnow(), sites=config.site_codes(), whole=whole)
        reporter.advance(table.name, 1, 1)
        return dg.MaterializeResult(metadata={"rows_written_by_run": written})

    return compute
