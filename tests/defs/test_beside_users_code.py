"""Riverwatch in a user's own project, and under Dagster's own ways of running things again."""

import re
from pathlib import Path

import dagster as dg
from dagster.components.testing import create_defs_folder_sandbox

from riverwatch_dagster.clock import HOUR, bucket_start, utcnow
from riverwatch_dagster.config.load import ConfigFile
from riverwatch_dagster.defs import jobs
from riverwatch_dagster.defs.build import build_definitions
from riverwatch_dagster.instance.home import open_instance
from riverwatch_dagster.instance.runs import tags_for
from tests.support.daemon import QUIET
from tests.support.shell import CHECKOUT
from tests.support.world import SITE


@dg.asset(deps=["rollup_daily"])
def report() -> int:
    return 7


def poll_job():
    return build_definitions(ConfigFile.find().parse()).resolve_job_def("poll")


def steady(world):
    world.follow_the_real_clock()
    world.service.steady(SITE, bucket_start(world.now) - HOUR, world.now)
    world.configure(SITE)
    today = utcnow().date()
    return {"run_config": jobs.POLL.run_config() | QUIET, "tags": tags_for(today, today)}


def test_the_manuals_component_runs_beside_a_users_asset_and_io_manager(world):
    launch = steady(world)
    manual = (CHECKOUT / "docs/how-to/own-dagster.md").read_text()
    with create_defs_folder_sandbox() as project:
        folder = project.defs_folder_path / "rivers"
        folder.mkdir()
        (folder / "defs.yaml").write_text(re.search(r"```yaml\n(type:.*?)```", manual, re.DOTALL)[1])
        Path("riverwatch.yaml").rename(folder / "riverwatch.yaml")
        with project.load_component_and_build_defs(defs_path=folder) as (_, ours):
            theirs = dg.Definitions(assets=[report], resources={"io_manager": dg.InMemoryIOManager()})
            merged = dg.Definitions.merge(ours, theirs)
            dg.Definitions.validate_loadable(merged)
            assert merged.resolve_job_def("poll").execute_in_process(**launch).success
            their_job = merged.resolve_implicit_global_asset_job_def()
            their_run = their_job.execute_in_process(QUIET, asset_selection=[report.key])
            assert their_run.output_for_node("report") == 7
    assert world.health().value == 5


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
