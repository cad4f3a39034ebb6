"""Each private part of Dagster that `instance/` relies on. A failure here means that Dagster has changed it."""

import ast
import importlib
import inspect
from pathlib import Path

import pytest

import riverwatch_dagster
from riverwatch_dagster.instance import code_server, storage
from riverwatch_dagster.instance.home import open_instance

PACKAGE = Path(riverwatch_dagster.__file__).parent


def private_imports():
    for file in sorted(PACKAGE.rglob("*.py")):
        for node in ast.walk(ast.parse(file.read_text())):
            if isinstance(node, ast.ImportFrom) and node.module.startswith(("dagster._", "dagster_postgres.")):
                yield from ((file, node.module, alias.name) for alias in node.names)


def test_private_imports_are_all_in_the_instance_folder_and_still_exist():
    found = list(private_imports())
    assert {file.parent.name for file, _, _ in found} == {"instance"}
    assert [(module, name) for _, module, name in found if not hasattr(importlib.import_module(module), name)] == []


def test_the_storages_use_the_engine_that_we_give_them(db):
    with open_instance() as instance:
        ours = storage.pooled_engine(db.url)
        for connect in (storage.event_log_of(instance)._connect, storage.ticks_of(instance).connect):
            with connect() as conn:
                assert conn.engine is ours, "dagster-postgres no longer takes its connections from `_engine`"


def test_the_event_log_still_has_the_methods_that_we_batch_with(db):
    with open_instance() as instance:
        event_log = storage.event_log_of(instance)
        assert isinstance(event_log, storage._EventLog), "the instance no longer uses `_event_log_storage`"
        assert list(inspect.signature(event_log._event_to_row).parameters) == ["event"]
        assert list(inspect.signature(event_log._store_asset_event_tags).parameters) == ["conn", "events", "event_ids"]


@pytest.mark.parametrize(
    ("module", "table", "columns"),
    [
        ("schedules", "JobTickTable", {"selector_id", "timestamp"}),
        ("event_log", "SqlEventLogStorageTable", {"run_id", "asset_key", "timestamp", "dagster_event_type"}),
        ("event_log", "AssetCheckExecutionsTable", {"run_id"}),
    ],
)
def test_the_tables_that_we_prune_have_the_columns_that_we_use(module, table, columns):
    schema = importlib.import_module(f"dagster._core.storage.{module}.schema")
    assert columns <= set(getattr(schema, table).c.keys())


def test_a_sensors_and_a_schedules_times_are_fields_that_end_in_timestamp():
    from dagster._core.scheduler.instigation import ScheduleInstigatorData, SensorInstigatorData

    assert "last_tick_timestamp" in SensorInstigatorData()._asdict()
    assert "start_timestamp" in ScheduleInstigatorData("* * * * *")._asdict()


def test_a_code_server_that_is_not_there_does_not_answer():
    assert not code_server.answers(Path("/nonexistent/socket"), 1)
