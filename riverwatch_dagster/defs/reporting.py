"""How a step records in Dagster what it did: each partition's figures, side effects on other assets, and alerts.

A materialization's data version is a checksum of its rows, so it changes only when they do.
"""

from collections.abc import Iterable, Mapping
from datetime import date, datetime

import dagster as dg

from riverwatch_dagster.clock import Window, utcnow
from riverwatch_dagster.defs import observations, partitions, tables
from riverwatch_dagster.defs.resources import Riverwatch
from riverwatch_dagster.evaluation.parts import record_failures
from riverwatch_dagster.evaluation.rounds import Round
from riverwatch_dagster.history import events, figures
from riverwatch_dagster.history.outdated import READINGS
from riverwatch_dagster.instance import runs
from riverwatch_dagster.instance.ownership import DATA_VERSION, GAUGES, Keys

StepContext = dg.AssetExecutionContext | dg.OpExecutionContext
Metadata = Mapping[str, int | float | str]

# With more gauges than this, counting a day of these tables after each poll would take longer than the poll.
# The nightly re-read counts them.
_MOST_GAUGES_COUNTED_OFTEN = 1000
_LARGE_TABLES = (READINGS, "check_results", "rollup_15m")
# What Dagster takes as the data version of an asset that has recorded none.
_NO_VERSION = "INITIAL"
_ROW_COUNT = "dagster/partition_row_count"


def keys_of(context: StepContext, riverwatch: Riverwatch) -> Keys:
    """An asset knows its own prefix, even where a test has replaced the resource."""
    if isinstance(context, dg.AssetExecutionContext):
        return Keys(tuple(context.asset_key.path[:-1]))
    return riverwatch.asset_keys


def of_days(
    context: StepContext,
    riverwatch: Riverwatch,
    table: str,
    days: Iterable[date],
    sites: list[str] | None = None,
    more: Mapping[date, Metadata] | None = None,
) -> list[dg.AssetMaterialization]:
    """A materialization for each day, with its own figures. `sites` are those that the run was limited to."""
    key = keys_of(context, riverwatch).asset(table)
    provenance = _provenance(context, riverwatch, table)
    limits = {"sites": ", ".join(sites)} if sites else {}
    materializations = []
    for day, (metadata, version) in _figures(context, riverwatch, table, days).items():
        materializations.append(
            dg.AssetMaterialization(
                key,
                partition=str(day),
                metadata={**metadata, **limits, **(more or {}).get(day, {})},
                tags=provenance | {DATA_VERSION: version},
            )
        )
    return materializations


def of_changed_days(
    context: StepContext, riverwatch: Riverwatch, table: str, days: Iterable[date], sites: list[str] | None
) -> list[dg.AssetMaterialization]:
    """The same for those of the days that are partitions, and whose rows are not as Dagster last recorded them."""
    existing = [day for day in days if riverwatch.config.history_from <= day <= utcnow().date()]
    changed = []
    for now in of_days(context, riverwatch, table, existing, sites):
        before = _latest(context, now.asset_key, now.partition)
        has_changed = _version(before) != _version(now) if before else now.metadata[_ROW_COUNT].value
        if has_changed:
            changed.append(now)
    return changed


def of_table(
    context: StepContext, riverwatch: Riverwatch, table: str, more: Metadata | None = None
) -> dg.AssetMaterialization:
    """A materialization of a table that has no partitions."""
    key = keys_of(context, riverwatch).asset(table)
    rows, checksum = figures.of_table(riverwatch.db, table)
    before = _latest(context, key)
    # Earlier releases recorded the checksum beside another data version, and history was computed from that.
    version = _version(before) if before and _checksum(before) == checksum else checksum
    return dg.AssetMaterialization(
        key,
        metadata={"dagster/row_count": rows, "checksum": checksum, **(more or {})},
        tags=_provenance(context, riverwatch, table) | {DATA_VERSION: version},
    )


def record_readings(context: StepContext, riverwatch: Riverwatch, days: Iterable[date]) -> None:
    """Materialize `usgs_readings` for the days on which another step has changed readings."""
    if changed := partitions.holding(days, riverwatch.config):
        for materialization in of_days(context, riverwatch, READINGS, changed):
            context.log_event(materialization)


def record_gauges(context: StepContext, riverwatch: Riverwatch, *, only_if_changed: bool = True) -> None:
    """Materialize `gauges`, which a refresh, a backfill or an edit of the configuration may have changed."""
    now = of_table(context, riverwatch, GAUGES)
    before = _latest(context, now.asset_key)
    if not only_if_changed or not before or _checksum(before) != _checksum(now):
        context.log_event(now)


def record_round(context: StepContext, riverwatch: Riverwatch, round_: Round) -> None:
    """Show the alarms and messages of a round. Its failures are logged, and raise an alarm if they persist."""
    for observation in observations.of_round(round_, keys_of(context, riverwatch)):
        context.log_event(observation)
    for warning in round_.warnings:
        context.log.warning(warning)
    for failure in round_.failures.values():
        context.log.error(failure)
    riverwatch.reporter.result(round_)
    record_failures(riverwatch.db, round_, utcnow())


def record_schedule_fire(context: StepContext, riverwatch: Riverwatch, name: str) -> None:
    """The run writes this event, because a schedule cannot tell a real tick from a preview."""
    if scheduled_for := context.run.tags.get(runs.SCHEDULED_FOR):
        fired_at = datetime.fromisoformat(scheduled_for)
        with riverwatch.db.write() as conn:
            events.log(conn, [events.Event(fired_at, "schedule_fired", detail={"name": name}, origin="scheduled")])


def _figures(
    context: StepContext, riverwatch: Riverwatch, table: str, days: Iterable[date]
) -> dict[date, tuple[Metadata, str]]:
    """Each day's metadata and data version, oldest first."""
    is_frequent = runs.BRIEF in context.run.tags
    if is_frequent and table in _LARGE_TABLES and len(riverwatch.config.gauges) > _MOST_GAUGES_COUNTED_OFTEN:
        # Among so many gauges, something has always changed.
        return {day: ({}, context.run.run_id) for day in sorted(days)}
    described: dict[date, tuple[Metadata, str]] = {}
    for first, last in partitions.ranges_of(days):
        for day, of_day in figures.by_day(riverwatch.db, table, Window.of_days(first, last)).items():
            described[day] = {_ROW_COUNT: of_day.rows, **of_day.others}, of_day.checksum
    return described


def _provenance(context: StepContext, riverwatch: Riverwatch, table: str) -> dict[str, str]:
    """The tags by which Dagster knows what a materialization was made from, and so whether it is still in sync."""
    tags = {"dagster/code_version": context.run.run_id, "dagster/data_version_is_user_provided": "true"}
    parents = [keys_of(context, riverwatch).asset(name) for name in tables.PARENTS[table]]
    records = {record.asset_entry.asset_key: record for record in context.instance.get_asset_records(parents)}
    for parent in parents:
        latest = records[parent].asset_entry.last_materialization_record if parent in records else None
        name = parent.to_user_string()
        tags[f"dagster/input_event_pointer/{name}"] = str(latest.storage_id) if latest else "NULL"
        tags[f"dagster/input_data_version/{name}"] = _version(latest.asset_materialization if latest else None)
    return tags


def _latest(context: StepContext, key: dg.AssetKey, partition: str | None = None) -> dg.AssetMaterialization | None:
    which = dg.AssetRecordsFilter(key, asset_partitions=[partition] if partition else None)
    records = context.instance.fetch_materializations(which, limit=1).records
    return records[0].asset_materialization if records else None


def _version(materialization: dg.AssetMaterialization | None) -> str:
    tags = materialization.tags if materialization else None
    return (tags or {}).get(DATA_VERSION, _NO_VERSION)


def _checksum(materialization: dg.AssetMaterialization) -> object:
    entry = materialization.metadata.get("checksum")
    return entry.value if entry else None
