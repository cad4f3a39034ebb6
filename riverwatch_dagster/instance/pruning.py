"""All of retention: Riverwatch's tables, and then its own runs, ticks and events in Dagster's storage.

Private API: Dagster can delete a run, but has no public way to delete check results, events that belong to no run,
or the ticks of one schedule or sensor. Those are deleted from its tables directly.
"""

import shutil
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

import dagster as dg
from dagster._core.definitions.selector import InstigatorSelector
from dagster._core.storage.event_log.schema import AssetCheckExecutionsTable, SqlEventLogStorageTable
from dagster._core.storage.schedules.schema import JobTickTable
from sqlalchemy import ColumnElement, Connection, Table, and_, func, select

from riverwatch_dagster.config.model import Retention
from riverwatch_dagster.db.database import Database
from riverwatch_dagster.history import retention as tables
from riverwatch_dagster.instance.ownership import ASSETS, LOCATION, OUR_EVENT, SCHEDULES_AND_SENSORS, Keys, our_runs
from riverwatch_dagster.instance.storage import event_log_of, ticks_of

_EVENTS = SqlEventLogStorageTable.c


def prune(
    instance: dg.DagsterInstance,
    db: Database,
    retention: Retention,
    now: datetime,
    *,
    dry_run: bool = False,
    keys: Keys | None = None,
) -> dict[str, int]:
    """Return how many rows of each kind were removed or, in a dry run, would be."""
    counts = tables.prune(db, retention, now, dry_run=dry_run)
    cutoff = tables.cutoff(retention, "dagster_runs", now)
    if not cutoff:
        return counts
    assets = [(keys or Keys()).asset(name).to_string() for name in ASSETS]
    records = list(our_runs(instance, dg.RunsFilter()))
    old = {record.dagster_run.run_id for record in records if _finished_before(record, cutoff)}
    old -= _holding_a_partition(instance, assets)
    before = cutoff.replace(tzinfo=None)  # Dagster's columns hold UTC without a zone.
    counts["dagster_runs"] = len(old)
    counts["dagster_ticks"] = _prune_ticks(instance, [record.dagster_run for record in records], before, dry_run)
    counts["dagster_observations"] = _prune_observations(instance, assets, before, dry_run)
    if not dry_run:
        for run_id in old:
            _delete_run(instance, run_id)
    return counts


def _finished_before(record: dg.RunRecord, cutoff: datetime) -> bool:
    return record.dagster_run.is_finished and record.update_timestamp.replace(tzinfo=UTC) < cutoff


def _holding_a_partition(instance: dg.DagsterInstance, assets: list[str]) -> set[str]:
    """The runs with a partition's last materialization. Deleting one would blank that partition in the UI."""
    latest = (
        select(func.max(_EVENTS.id))
        .where(_EVENTS.dagster_event_type == "ASSET_MATERIALIZATION", _EVENTS.asset_key.in_(assets))
        .group_by(_EVENTS.asset_key, _EVENTS.partition)
    )
    with event_log_of(instance).index_connection() as conn:
        return set(conn.scalars(select(_EVENTS.run_id).where(_EVENTS.id.in_(latest))))


def _prune_ticks(instance: dg.DagsterInstance, ours: list[dg.DagsterRun], before: datetime, dry_run: bool) -> int:
    """A tick is ours if it has one of our names, in a code location that our runs have come from."""
    origins = [run.remote_job_origin.repository_origin for run in ours if run.remote_job_origin]
    places = {(origin.code_location_origin.location_name, origin.repository_name) for origin in origins}
    digests = {run.tags.get("dagster/schedule_name", "") for run in ours if run.job_name == "digest"}
    selectors = [
        InstigatorSelector(location_name=location, repository_name=repository, name=name).get_id()
        for location, repository in places | {(LOCATION, "__repository__")}
        for name in SCHEDULES_AND_SENSORS | digests
    ]
    which = and_(JobTickTable.c.selector_id.in_(selectors), JobTickTable.c.timestamp < before)
    with ticks_of(instance).connect() as conn:
        return _remove(conn, JobTickTable, which, dry_run)


def _prune_observations(instance: dg.DagsterInstance, assets: list[str], before: datetime, dry_run: bool) -> int:
    """Remove the sensors' events, which belong to no run. A user's own lack our tag, and stay."""
    which = and_(
        _EVENTS.run_id == "",
        _EVENTS.dagster_event_type.in_(["ASSET_OBSERVATION", "ASSET_MATERIALIZATION"]),
        _EVENTS.asset_key.in_(assets),
        # The event is stored as JSON, in which the same words within a user's text would have their quotes escaped.
        _EVENTS.event.contains(f'"{OUR_EVENT}": "true"', autoescape=True),
        _EVENTS.timestamp < before,
    )
    with event_log_of(instance).index_connection() as conn:
        count = _remove(conn, SqlEventLogStorageTable, which, dry_run)
    if count:  # SQLite keeps a second copy.
        with event_log_of(instance).run_connection("") as conn:
            _remove(conn, SqlEventLogStorageTable, which, dry_run)
    return count


def _delete_run(instance: dg.DagsterInstance, run_id: str) -> None:
    with event_log_of(instance).index_connection() as conn:  # `delete_run` leaves check results behind.
        conn.execute(AssetCheckExecutionsTable.delete().where(AssetCheckExecutionsTable.c.run_id == run_id))
    instance.delete_run(run_id)
    shutil.rmtree(Path(instance.storage_directory()) / run_id, ignore_errors=True)


def _remove(conn: Connection, table: Table, which: ColumnElement[Any], dry_run: bool) -> int:
    if dry_run:
        return conn.execute(select(func.count()).select_from(table).where(which)).scalar_one()
    return conn.execute(table.delete().where(which)).rowcount
