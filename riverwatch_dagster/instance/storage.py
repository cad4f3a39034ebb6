"""Dagster's runs, events and ticks, in whichever database Riverwatch uses. `dagster.yaml` names this class."""

import os
from functools import cache
from typing import Any

from dagster._serdes import ConfigurableClassData
from dagster_postgres import DagsterPostgresStorage
from sqlalchemy import URL, Engine, inspect

from riverwatch_dagster.db.database import Database, connect, new_engine

# Without it Dagster writes each partition's materialization on its own.
os.environ.setdefault("DAGSTER_EVENT_BATCH_SIZE", "500")


class RiverwatchStorage(DagsterPostgresStorage):
    """Takes no configuration, so the database's URL never shows in Dagster's UI."""

    def __init__(self, inst_data: ConfigurableClassData | None = None) -> None:
        db = connect()
        _create_tables(db)
        super().__init__(_as_text(db.url), should_autocreate_tables=False, inst_data=inst_data)
        for part in (self.run_storage, self.event_log_storage, self.schedule_storage):
            part._engine = pooled_engine(db.url)  # type: ignore[union-attr]

    @classmethod
    def config_type(cls) -> Any:
        return {}

    @classmethod
    def from_config_value(cls, inst_data: ConfigurableClassData | None, config_value: Any) -> "RiverwatchStorage":
        return cls(inst_data)


@cache
def pooled_engine(url: URL) -> Engine:
    """Dagster's own engine opens a connection for each event, which is most of the cost of a run."""
    return new_engine(url, isolation_level="AUTOCOMMIT", pool_size=2)


@cache
def _create_tables(db: Database) -> None:
    """Under a lock, because Dagster's own creation does not survive two first starts at once."""
    with db.lock("dagster tables"):
        if not {"runs", "event_logs", "instigators"} <= set(inspect(pooled_engine(db.url)).get_table_names()):
            DagsterPostgresStorage(_as_text(db.url))


def _as_text(url: URL) -> str:
    return url.render_as_string(hide_password=False)
