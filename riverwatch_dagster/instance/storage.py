"""Dagster's runs, events and ticks, in whichever database Riverwatch uses. `dagster.yaml` names this class."""

import os
import tempfile
from collections.abc import Sequence
from functools import cache
from itertools import groupby
from typing import Any, cast

import dagster as dg
from alembic.script import ScriptDirectory
from dagster._core.storage.event_log import SqlEventLogStorage, SqlEventLogStorageTable
from dagster._core.storage.schedules import SqlScheduleStorage
from dagster._grpc import server_watcher
from dagster._serdes import ConfigurableClassData
from dagster_postgres import DagsterPostgresStorage, PostgresEventLogStorage
from dagster_postgres.run_storage import run_storage
from dagster_postgres.utils import pg_alembic_config
from sqlalchemy import URL, Engine, event, inspect

from riverwatch_dagster.db.database import Database, connect, new_engine
from riverwatch_dagster.db.statements import run

# Without it Dagster writes each partition's materialization on its own.
os.environ.setdefault("DAGSTER_EVENT_BATCH_SIZE", "500")
# Seconds. Asking the code server every second whether it is still there was a fifth of the CPU at rest.
server_watcher.WATCH_INTERVAL = 10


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
        """A run plans a materialization for each asset and day, which Dagster would write one by one."""
        for planned, stretch in groupby(events, lambda one: one.get_dagster_event().is_asset_materialization_planned):
            (self._store_planned if planned else super().store_event_batch)(list(stretch))

    def _store_planned(self, events: Sequence[dg.EventLogEntry]) -> None:
        for _, of_one_asset in groupby(events, lambda one: one.get_dagster_event().asset_key):
            *earlier, last = of_one_asset
            if earlier:
                with self._connect() as conn:
                    conn.execute(SqlEventLogStorageTable.insert(), [self._event_to_row(one) for one in earlier])
            self.store_event(last)  # This also brings the asset's own row up to date.


def event_log_of(instance: dg.DagsterInstance) -> SqlEventLogStorage:
    """On any of Dagster's storages. One named by `storage: custom` reaches the instance inside an adapter."""
    storage = instance.event_log_storage
    return cast(SqlEventLogStorage, getattr(getattr(storage, "_storage", None), "event_log_storage", storage))


def ticks_of(instance: dg.DagsterInstance) -> SqlScheduleStorage:
    storage = instance.schedule_storage
    return cast(SqlScheduleStorage, getattr(getattr(storage, "_storage", None), "schedule_storage", storage))


@cache
def pooled_engine(url: URL) -> Engine:
    """Dagster's own engine opens a connection for each event, which is most of the cost of a run."""
    engine = new_engine(url, isolation_level="AUTOCOMMIT", pool_size=2)

    @event.listens_for(engine, "connect")
    def do_not_wait_for_the_disk(connection: Any, _: Any) -> None:
        """A crash can then lose Dagster's last half second. What is left to do is noted in our own tables."""
        with connection.cursor() as cursor:
            cursor.execute("SET synchronous_commit = off")

    return engine


@cache
def _prepare_tables(db: Database) -> None:
    """Create or migrate them. Under a lock, because Dagster's own ways do not survive two starts at once."""
    with db.lock("dagster tables"):
        if not {"runs", "event_logs", "instigators"} <= set(inspect(pooled_engine(db.url)).get_table_names()):
            DagsterPostgresStorage(_as_text(db.url))
        elif _is_behind(db):
            stock = {"storage": {"postgres": {"postgres_url": _as_text(db.url)}}}
            with tempfile.TemporaryDirectory() as home, dg.DagsterInstance.local_temp(home, stock) as instance:
                instance.upgrade()


def _is_behind(db: Database) -> bool:
    """A revision that this package does not know is a newer one's, and is left alone."""
    with pooled_engine(db.url).connect() as conn:
        applied = run(conn, "SELECT version_num FROM alembic_version").scalar()
    scripts = ScriptDirectory.from_config(pg_alembic_config(run_storage.__file__))
    return applied != scripts.get_current_head() and applied in {one.revision for one in scripts.walk_revisions()}


def _as_text(url: URL) -> str:
    return url.render_as_string(hide_password=False)
