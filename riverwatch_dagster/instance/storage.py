"""Storage for Dagster's runs, events and ticks, in whichever database Riverwatch uses. `dagster.yaml` names it.

Private API: dagster-postgres has no setting for its engines or its event log class. We replace its engines, because
they open a connection for each event and can wait forever, and its event log, to write long runs' events faster.
The benchmarks `backfill` and `history` depend on both.
"""

import tempfile
from collections.abc import Sequence
from functools import cache
from itertools import groupby
from typing import Any, cast

import dagster as dg
from alembic.script import ScriptDirectory
from dagster._core.storage.event_log import SqlEventLogStorage, SqlEventLogStorageTable
from dagster._core.storage.schedules import SqlScheduleStorage
from dagster._serdes import ConfigurableClassData
from dagster_postgres import DagsterPostgresStorage, PostgresEventLogStorage
from dagster_postgres.run_storage import run_storage
from dagster_postgres.utils import DagsterPostgresException, pg_alembic_config
from sqlalchemy import URL, Engine, event, inspect

from riverwatch_dagster.clock import MINUTE
from riverwatch_dagster.db.database import Database, connect, new_engine
from riverwatch_dagster.db.statements import run

# What dagster-postgres raises when it gives up on the database.
StorageUnreachable = DagsterPostgresException
_LONGEST_MIGRATION = 10 * MINUTE


class RiverwatchStorage(DagsterPostgresStorage):
    """Takes no configuration, so the database's URL never shows in Dagster's UI."""

    def __init__(self, inst_data: ConfigurableClassData | None = None) -> None:
        db = connect()
        _prepare_tables(db)
        super().__init__(_as_text(db.url), should_autocreate_tables=False, inst_data=inst_data)
        self._event_log_storage = _EventLog(_as_text(db.url), should_autocreate_tables=False)
        for part in (self.run_storage, self.event_log_storage, self.schedule_storage):
            part._engine = pooled_engine(db.url)  # type: ignore[union-attr]

    @classmethod
    def config_type(cls) -> Any:
        return {}

    @classmethod
    def from_config_value(cls, inst_data: ConfigurableClassData | None, config_value: Any) -> "RiverwatchStorage":
        return cls(inst_data)


class _EventLog(PostgresEventLogStorage):
    def store_event_batch(self, events: Sequence[dg.EventLogEntry]) -> None:
        """A run has two events for each asset and day.

        Dagster would write the planned ones singly, and compile a new statement for each batch of materializations.
        """
        for asset, batch in groupby(events, _asset_planned_or_materialized):
            if asset:
                self._store_of_one_asset(list(batch))
            else:
                super().store_event_batch(list(batch))

    def _store_of_one_asset(self, events: Sequence[dg.EventLogEntry]) -> None:
        *earlier, last = events
        if earlier:
            insert = SqlEventLogStorageTable.insert().returning(
                SqlEventLogStorageTable.c.id, sort_by_parameter_order=True
            )
            with self._connect() as conn:
                event_ids = conn.scalars(insert, [self._event_to_row(one) for one in earlier]).all()
                self._store_asset_event_tags(conn, earlier, event_ids)
        self.store_event(last)  # This also brings the asset's own row up to date.


def _asset_planned_or_materialized(entry: dg.EventLogEntry) -> dg.AssetKey | None:
    event = entry.get_dagster_event()
    return event.asset_key if event.is_asset_materialization_planned or event.is_step_materialization else None


def event_log_of(instance: dg.DagsterInstance) -> SqlEventLogStorage:
    """Works with any of Dagster's SQL storages. The instance wraps one named by `storage: custom` in an adapter."""
    storage = instance.event_log_storage
    return cast(SqlEventLogStorage, getattr(getattr(storage, "_storage", None), "event_log_storage", storage))


def ticks_of(instance: dg.DagsterInstance) -> SqlScheduleStorage:
    storage = instance.schedule_storage
    return cast(SqlScheduleStorage, getattr(getattr(storage, "_storage", None), "schedule_storage", storage))


@cache
def pooled_engine(url: URL) -> Engine:
    """An engine with a pool and bounded waits. Opening a connection for each event is most of the cost of a run."""
    engine = new_engine(url, isolation_level="AUTOCOMMIT", pool_size=2)

    @event.listens_for(engine, "connect")
    def do_not_wait_for_the_disk(connection: Any, _: Any) -> None:
        """A crash can then lose Dagster's last half second of events. Unfinished work is noted in our own tables."""
        with connection.cursor() as cursor:
            cursor.execute("SET synchronous_commit = off; SET lock_timeout = '30s'")
        connection.commit()

    return engine


@cache
def _prepare_tables(db: Database) -> None:
    """Create or migrate Dagster's tables. The lock is needed because its own code fails if two processes race."""
    # This uses Dagster's own connections, so it gets a time limit for connecting in their URL.
    url = _as_text(db.url.update_query_dict({"connect_timeout": "10"}))
    with db.lock("dagster tables", hold_at_most=_LONGEST_MIGRATION):
        if not {"runs", "event_logs", "instigators"} <= set(inspect(pooled_engine(db.url)).get_table_names()):
            DagsterPostgresStorage(url)
        elif _is_behind(db):
            stock = {"storage": {"postgres": {"postgres_url": url}}}
            with tempfile.TemporaryDirectory() as home, dg.DagsterInstance.local_temp(home, stock) as instance:
                instance.upgrade()


def _is_behind(db: Database) -> bool:
    """A revision that the installed Dagster does not know comes from a newer version, and is left alone."""
    with pooled_engine(db.url).connect() as conn:
        applied = run(conn, "SELECT version_num FROM alembic_version").scalar()
    scripts = ScriptDirectory.from_config(pg_alembic_config(run_storage.__file__))
    return applied != scripts.get_current_head() and applied in {one.revision for one in scripts.walk_revisions()}


def _as_text(url: URL) -> str:
    return url.render_as_string(hide_password=False)
