"""How a step records in Dagster what it did: each partition's figures, side effects on other assets, and alerts."""

from collections.abc import Iterable
from datetime import date, datetime

import dagster as dg

from riverwatch_dagster.clock import Window, utcnow
from riverwatch_dagster.defs import observations, partitions
from riverwatch_dagster.defs.resources import Riverwatch
from riverwatch_dagster.evaluation import failing_parts
from riverwatch_dagster.evaluation.rounds import Round
from riverwatch_dagster.history import events, figures
from riverwatch_dagster.history.outdated import READINGS
from riverwatch_dagster.instance import runs

StepContext = dg.AssetExecutionContext | dg.OpExecutionContext
Metadata = dict[str, int | float | str]

# With more gauges than this, counting a day of these tables after each poll would take longer than the poll.
# The nightly re-read counts them.
_MOST_GAUGES_COUNTED_OFTEN = 1000
_LARGE_TABLES = (READINGS, "check_results", "rollup_15m")


def add_figures(context: dg.AssetExecutionContext, riverwatch: Riverwatch) -> None:
    """Give each partition that the step materializes its own figures."""
    table = context.asset_key.to_user_string()
    for day, metadata in _figures(context, riverwatch, table, partitions.window_of(context)).items():
        context.add_asset_metadata(metadata, partition_key=str(day))


def record_readings(context: StepContext, riverwatch: Riverwatch, days: Iterable[date]) -> None:
    """Materialize `usgs_readings` for days on which the step changed readings, outside its own partitions."""
    first_partition = riverwatch.config.history_from
    today = utcnow().date()
    for day in sorted({min(max(day, first_partition), today) for day in days}):
        metadata = _figures(context, riverwatch, READINGS, Window.of_days(day, day)).get(day)
        context.log_event(dg.AssetMaterialization(READINGS, partition=str(day), metadata=metadata))


def gauges_metadata(riverwatch: Riverwatch) -> Metadata:
    rows, checksum = figures.of_gauges(riverwatch.db)
    return {"dagster/row_count": rows, "checksum": checksum}


def record_gauges(context: StepContext, riverwatch: Riverwatch, *, only_if_changed: bool = True) -> None:
    """Materialize `gauges`, which a refresh, a backfill or an edit of the configuration may have changed."""
    metadata = gauges_metadata(riverwatch)
    if only_if_changed and metadata["checksum"] == _last_checksum(context.instance):
        return
    context.log_event(dg.AssetMaterialization("gauges", metadata=metadata))


def record_round(context: StepContext, riverwatch: Riverwatch, round_: Round) -> None:
    """Show the alarms and messages of a round. Its failures are logged, and raise an alarm if they persist."""
    for observation in observations.of_round(round_):
        context.log_event(observation)
    for warning in round_.warnings:
        context.log.warning(warning)
    for failure in round_.failures.values():
        context.log.error(failure)
    riverwatch.reporter.result(round_)
    failing_parts.record(riverwatch.db, round_, utcnow())


def record_schedule_fire(context: StepContext, riverwatch: Riverwatch, name: str) -> None:
    """The run writes this event, because a schedule cannot tell a real tick from a preview."""
    if scheduled_for := context.run.tags.get(runs.SCHEDULED_FOR):
        fired_at = datetime.fromisoformat(scheduled_for)
        with riverwatch.db.write() as conn:
            events.log(conn, [events.Event(fired_at, "schedule_fired", detail={"name": name}, origin="scheduled")])


def _figures(context: StepContext, riverwatch: Riverwatch, table: str, window: Window) -> dict[date, Metadata]:
    is_frequent = runs.BRIEF in context.run.tags
    if is_frequent and table in _LARGE_TABLES and len(riverwatch.config.gauges) > _MOST_GAUGES_COUNTED_OFTEN:
        return {}
    found = figures.by_day(riverwatch.db, table, window)
    metadata: dict[date, Metadata] = {}
    for day in partitions.days_in(window):
        of_day = found.get(day, {"rows": 0})
        metadata[day] = {"dagster/partition_row_count": of_day.pop("rows"), **of_day}
    return metadata


def _last_checksum(instance: dg.DagsterInstance) -> object:
    event = instance.get_latest_materialization_event(dg.AssetKey("gauges"))
    if not event or not event.asset_materialization:
        return None
    entry = event.asset_materialization.metadata.get("checksum")
    return entry.value if entry else None
