"""Riverwatch in a user's own project, and under Dagster's own ways of running things again."""

import os
import re
import subprocess
import sys
from importlib import import_module
from pathlib import Path

import dagster as dg
import pandas as pd
import pytest
from dagster.components.testing import create_defs_folder_sandbox

from riverwatch_dagster import load_table, paths
from riverwatch_dagster.clock import HOUR, bucket_start, utcnow
from riverwatch_dagster.config.load import ConfigFile
from riverwatch_dagster.defs import partitions
from riverwatch_dagster.defs.build import build_definitions
from riverwatch_dagster.defs.component import RiverwatchComponent
from riverwatch_dagster.defs.resources import Riverwatch
from riverwatch_dagster.errors import RiverwatchError
from riverwatch_dagster.instance.home import open_instance
from riverwatch_dagster.instance.ownership import ASSETS, is_ours
from riverwatch_dagster.instance.runs import tags_for
from tests.support.daemon import QUIET, Daemon
from tests.support.shell import BIN, CHECKOUT, Running, eventually, free_port
from tests.support.world import DUTY, OTHER, SITE, at, august

IMPORT = """
import logging, os, warnings
# These set up their own loggers and filters, whoever imports them.
import dagster, numpy, sqlalchemy

def settings():
    loggers = {"root": logging.root, **logging.root.manager.loggerDict}
    for name, logger in loggers.items():
        if isinstance(logger, logging.Logger):
            # A library's own logger, with a handler that does nothing, is as good as none.
            handlers = [one for one in logger.handlers if not isinstance(one, logging.NullHandler)]
            if logger.level or logger.filters or handlers or logger.disabled or not logger.propagate:
                yield f"logger {name} {logger.level} {logger.filters} {handlers} {logger.disabled} {logger.propagate}"
    yield from (f"variable {item}" for item in os.environ.items())
    yield from (f"filter {one}" for one in warnings.filters)

before = set(settings())
import riverwatch_dagster.definitions, riverwatch_dagster.defs.component
for change in before ^ set(settings()):
    print(change)
"""


@dg.asset(deps=[["rivers", "rollup_daily"]])
def rollup_daily() -> int:
    return 7


def poll_job():
    return build_definitions(ConfigFile.find().parse()).resolve_job_def("poll")


def steady(world):
    world.follow_the_real_clock()
    world.service.steady(SITE, bucket_start(world.now) - HOUR, world.now)
    world.configure(SITE)
    today = utcnow().date()
    return {"run_config": QUIET, "tags": tags_for(today, today)}


def examples(language):
    manual = (CHECKOUT / "docs/how-to/own-dagster.md").read_text()
    return re.findall(rf"```{language}\n(.*?)```", manual, re.DOTALL)


def write_the_manuals_files():
    partitioned, eager, unit_test = examples("python")
    Path("rivers.py").write_text(partitioned + eager)
    Path("test_rivers.py").write_text(unit_test)


@pytest.fixture
def rivers(world, monkeypatch):
    """Imports the manual's `rivers.py`, and with it the definitions for the configuration as it is then."""
    write_the_manuals_files()
    monkeypatch.syspath_prepend(Path.cwd())
    modules = ("rivers", "test_rivers", "riverwatch_dagster.definitions")
    monkeypatch.delitem(sys.modules, modules[-1], raising=False)
    monkeypatch.delattr(modules[-1], raising=False)
    yield lambda: import_module("rivers")
    for module in modules:
        sys.modules.pop(module, None)


def test_the_manuals_partitioned_asset_and_eager_report(world, rivers, capsys):
    launch = steady(world)
    [defs] = [one for one in vars(rivers()).values() if isinstance(one, dg.Definitions)]
    today = str(utcnow().date())
    with dg.DagsterInstance.ephemeral() as instance:
        idle = dg.evaluate_automation_conditions(defs, instance)
        assert defs.resolve_job_def("poll").execute_in_process(instance=instance, **launch).success
        due = dg.evaluate_automation_conditions(defs, instance, cursor=idle.cursor)
        assert [result.get_num_requested(dg.AssetKey("river_report")) for result in (idle, due)] == [0, 1]
        theirs = [dg.AssetKey("daily_range"), dg.AssetKey("river_report")]
        job = defs.resolve_implicit_global_asset_job_def()
        result = job.execute_in_process(QUIET, instance, partition_key=today, asset_selection=theirs)
    assert result.output_for_node("daily_range")[["site_code", "range_ft"]].to_numpy().tolist() == [[SITE, 0]]
    assert re.search(rf"{SITE} +5.0", capsys.readouterr().out)


def test_the_manuals_unit_test_touches_neither_the_real_database_nor_its_home(
    world, rivers, new_database, monkeypatch, tmp_path
):
    world.configure(SITE)
    rivers()
    monkeypatch.setenv("SCRATCH_DATABASE_URL", new_database())
    (tmp_path / "scratch").mkdir()
    import_module("test_rivers").test_daily_range(tmp_path / "scratch")
    assert world.column("gauges", "site_code", site=None) == [SITE]
    assert (paths.home() / "last-good.yaml").read_text() == Path("riverwatch.yaml").read_text()


def test_a_database_url_that_is_mistyped_or_unset_never_means_the_real_database(world):
    with pytest.raises(ValueError, match="databse_url"):
        Riverwatch(databse_url="postgresql://scratch")
    for url in ("", dg.EnvVar("NOT_SET")):
        with pytest.raises(RiverwatchError, match="database_url, must look like"):
            Riverwatch(database_url=url).apply_config()


def test_every_table_loads_as_a_dataframe_of_its_partition(world):
    world.configure(SITE)
    world.service.steady(SITE, at("00:00", 23), at("06:00", 24))
    world.backfill(august(23), august(25))
    loaded = {}

    @dg.asset(partitions_def=partitions.daily(world.config.history_from), ins={name: dg.AssetIn() for name in ASSETS})
    def mine(**frames: pd.DataFrame) -> None:
        loaded.update(frames)

    assets = [*build_definitions(world.config).assets, mine]
    dg.materialize(
        assets, QUIET, resources={"riverwatch": Riverwatch()}, partition_key="2024-08-24", selection=[mine.key]
    )
    assert [len(loaded[name]) for name in ("gauges", "usgs_readings", "rollup_daily", "outages")] == [1, 25, 1, 1]
    for name in ASSETS:
        pd.testing.assert_frame_equal(loaded[name], load_table(name, start="2024-08-24", end="2024-08-24"))


def test_the_manuals_component_runs_beside_a_users_asset_of_the_same_name_and_io_manager(world, monkeypatch):
    launch = steady(world)
    monkeypatch.setenv("RIVERS_DATABASE_URL", os.environ["RIVERWATCH_DATABASE_URL"])
    monkeypatch.delenv("RIVERWATCH_DATABASE_URL")
    with create_defs_folder_sandbox() as project, dg.DagsterInstance.ephemeral() as instance:
        folder = project.defs_folder_path / "rivers"
        folder.mkdir()
        (folder / "defs.yaml").write_text(examples("yaml")[0])
        Path("riverwatch.yaml").rename(folder / "riverwatch.yaml")
        with project.load_component_and_build_defs(defs_path=folder) as (_, ours):
            theirs = dg.Definitions(assets=[rollup_daily], resources={"io_manager": dg.InMemoryIOManager()})
            merged = dg.Definitions.merge(ours, theirs)
            dg.Definitions.validate_loadable(merged)
            poll = merged.resolve_job_def("poll").execute_in_process(instance=instance, **launch)
            assert is_ours(instance, poll.dagster_run)
            assert {key.path[0] for key in instance.get_asset_keys()} == {"rivers"}
            their_job = merged.resolve_implicit_global_asset_job_def()
            their_run = their_job.execute_in_process(QUIET, asset_selection=[rollup_daily.key])
            assert their_run.output_for_node("rollup_daily") == 7
    assert world.health().value == 5
    assert not (paths.home() / "postgres").exists()


def test_the_component_keeps_an_env_var_unresolved():
    assert isinstance(RiverwatchComponent(database_url=dg.EnvVar("RIVERS_URL")).database_url, dg.EnvVar)


def test_sensors_and_schedules_use_the_key_prefix(world):
    steady(world)
    world.configure(SITE, OTHER, subscribers=[DUTY])
    world.service.feed(OTHER, bucket_start(world.now) - 5 * HOUR, [5])
    with open_instance() as instance:
        daemon = Daemon(instance, key_prefix=["rivers"])
        assert daemon.run(daemon.fire("poll_schedule"), "poll") == [True]
        assert daemon.sense("staleness_sensor").asset_events
        assert {key.path[0] for key in instance.get_asset_keys()} == {"rivers"}


def test_importing_the_definitions_changes_nothing_in_the_process():
    done = subprocess.run([sys.executable, "-c", IMPORT], capture_output=True, text=True)
    assert (done.stdout, done.stderr) == ("", "")
    assert not paths.home().exists()


@pytest.mark.soak
def test_the_manuals_examples_run_under_a_real_daemon(world, tmp_path):
    steady(world)
    write_the_manuals_files()
    Path("dagster.yaml").write_text((CHECKOUT / "dagster.yaml").read_text())
    environment = os.environ | {"DAGSTER_HOME": str(tmp_path), "PATH": f"{BIN}:{os.environ['PATH']}"}
    command = [BIN / "dagster", "dev", "-f", "rivers.py", "-p", str(free_port())]
    dev = Running(command, tmp_path / "dev.log", env=environment)
    try:
        printed = "storage/*/compute_logs/*.out"
        eventually(lambda: any(SITE in file.read_text() for file in tmp_path.glob(printed)), seconds=900)
    finally:
        dev.stop()


def test_a_failed_run_can_be_executed_again_from_its_failure(world):
    launch = steady(world)
    job = dg.reconstructable(poll_job)
    with open_instance() as instance:
        world.sql("ALTER TABLE rollup_daily RENAME TO hidden")
        failed = dg.execute_job(job, instance, **launch)
        assert not failed.success
        world.sql("ALTER TABLE hidden RENAME TO rollup_daily")
        again = dg.execute_job(
            job,
            instance,
            tags=launch["tags"],
            reexecution_options=dg.ReexecutionOptions.from_failure(failed.run_id, instance),
        )
    assert again.success, [event.event_specific_data.error.to_string() for event in again.get_step_failure_events()]
    assert "usgs_readings" not in {event.step_key for event in again.get_step_success_events()}
