"""The graph and the names that programs rely on."""

import dagster as dg
import pytest

from riverwatch_dagster.defs.build import build_definitions
from riverwatch_dagster.defs.tables import COLUMNS
from riverwatch_dagster.instance import ownership
from tests.support.world import DUTY


@pytest.fixture
def repository(world):
    digests = [
        {"name": "morning", "cron": "0 7 * * *", "timezone": "America/Chicago", "to": ["duty"]},
        {"name": "weekly", "rrule": "FREQ=WEEKLY", "to": ["duty"]},
    ]
    world.configure(subscribers=[DUTY], digests=digests, schedules={"reread": {"enabled": False}})
    definitions = build_definitions(world.config)
    dg.Definitions.validate_loadable(definitions)
    return definitions.get_repository_def()


def test_the_lineage(repository):
    nodes = {node.key.to_user_string(): node for node in repository.asset_graph.asset_nodes}
    assert {name: {key.to_user_string() for key in node.parent_keys} for name, node in nodes.items()} == {
        "usgs": set(),
        "nws": set(),
        "gauges": {"usgs", "nws"},
        "usgs_readings": {"usgs", "gauges"},
        "check_results": {"usgs_readings"},
        "rollup_15m": {"check_results", "usgs_readings"},
        "rollup_daily": {"rollup_15m", "usgs_readings"},
        "daily_values": {"usgs_readings"},
        "outages": {"check_results", "usgs_readings"},
        "suspect_readings": {"usgs_readings"},
        "alarms": {"usgs_readings", "check_results", "gauges"},
        "messages": {"alarms"},
    }
    assert all(node.description for node in nodes.values())
    assert [nodes.pop(name).is_external for name in ("usgs", "nws")] == [True, True]
    assert [nodes.pop(name).partitions_def for name in ("alarms", "messages")] == [None, None]
    assert all(node.metadata["dagster/column_schema"] and node.freshness_policy for node in nodes.values())
    assert nodes.pop("gauges").partitions_def is None
    for node in nodes.values():
        assert node.partitions_def.get_first_partition_key() == "2007-10-01"
        assert node.partitions_def.end_offset == 1
        assert node.backfill_policy == dg.BackfillPolicy.single_run()


def test_every_step_is_known_to_be_ours(repository):
    assert {node.name for job in repository.get_all_jobs() for node in job.all_node_defs} == ownership.STEPS
    assert {job.name for job in repository.get_all_jobs()} - {"__ASSET_JOB"} == ownership.JOBS
    ticking = {one.name for one in [*repository.schedule_defs, *repository.sensor_defs]}
    assert ticking - {"digest_morning"} | {"high_water_schedule"} == ownership.SCHEDULES_AND_SENSORS


def test_schedules_and_sensors_start_switched_on_unless_disabled(repository):
    schedules = {
        s.name: (s.cron_schedule, s.execution_timezone, s.default_status.name) for s in repository.schedule_defs
    }
    assert schedules == {
        "poll_schedule": ("*/5 * * * *", "UTC", "RUNNING"),
        "reread_schedule": ("17 1 * * *", "UTC", "STOPPED"),
        "prune_schedule": ("0 2 * * *", "UTC", "RUNNING"),
        "digest_morning": ("0 7 * * *", "America/Chicago", "RUNNING"),
    }
    stopped = [sensor for sensor in repository.sensor_defs if sensor.default_status.name == "STOPPED"]
    assert [(sensor.name, sensor.description[:10]) for sensor in stopped] == [("work_sensor", "Deprecated")]
    assert all(sensor.description for sensor in repository.sensor_defs)


@pytest.mark.parametrize("table", COLUMNS)
def test_the_columns_that_the_ui_shows_are_the_tables(world, table):
    stored = world.sql(
        """SELECT attname, format_type(atttypid, atttypmod) FROM pg_attribute
           WHERE attrelid = CAST(:table AS regclass)""",
        table=table,
    )
    assert {(name, kind) for name, (kind, _) in COLUMNS[table].items()} <= set(map(tuple, stored))
