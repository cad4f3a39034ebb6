"""Which partitions a run turns green, and when their data versions change."""

import dagster as dg
import pytest
from dagster._core.definitions.data_version import CachingStaleStatusResolver
from dagster._core.loader import LoadingContextForTest

from riverwatch_dagster.clock import Window, bucket_start, iso, utcnow
from riverwatch_dagster.defs import jobs
from riverwatch_dagster.history.outdated import COMPUTED, READINGS
from riverwatch_dagster.instance.runs import tags_for
from tests.support.daemon import QUIET, Daemon
from tests.support.world import OTHER, SITE, at, august

TABLES = (READINGS, *COMPUTED)


@pytest.fixture
def daemon(world):
    world.follow_the_real_clock()
    for site in (SITE, OTHER):
        world.service.steady(site, at("00:00", 20), at("23:45", 22))
    world.configure(SITE, OTHER)
    with dg.DagsterInstance.ephemeral() as instance:
        yield Daemon(instance)


def run(daemon, job, first, last=None, **readings_config):
    config = {"ops": {READINGS: {"config": readings_config}}} if readings_config else {}
    return daemon.repository.get_job(job).execute_in_process(
        config | QUIET, daemon.instance, tags=tags_for(first, last or first), raise_on_error=False
    )


def versions(daemon, asset):
    records = daemon.instance.fetch_materializations(dg.AssetKey(asset), limit=100, ascending=True).records
    return {record.partition_key: record.asset_materialization.tags["dagster/data_version"] for record in records}


def unsynced(daemon):
    instance = daemon.instance
    resolver = CachingStaleStatusResolver(instance, daemon.repository.asset_graph, LoadingContextForTest(instance))
    partitions = [(asset, day) for asset in TABLES for day in daemon.materialized(asset)]
    return {(asset, day) for asset, day in partitions if resolver.get_status(dg.AssetKey(asset), day).name == "STALE"}


def test_a_data_version_changes_only_with_the_rows_of_its_own_day(world, daemon):
    def materialize(asset, **partition):
        job = daemon.definitions.resolve_implicit_global_asset_job_def()
        assert job.execute_in_process(QUIET, daemon.instance, asset_selection=[dg.AssetKey(asset)], **partition).success

    assert run(daemon, "backfill", august(20), august(22)).success
    before = {asset: versions(daemon, asset) for asset in ("gauges", *TABLES)}
    assert len(set(before[READINGS].values())) == 3
    materialize("gauges")
    materialize(READINGS, partition_key="2024-08-21")
    assert unsynced(daemon) == set()

    world.service.feed(SITE, at("12:00", 21), [5.5])
    materialize(READINGS, partition_key="2024-08-21")
    assert unsynced(daemon) == {(asset, "2024-08-21") for asset in COMPUTED}
    assert run(daemon, "rebuild", august(20), august(22)).success
    assert unsynced(daemon) == set()
    changed = {
        (asset, day)
        for asset in before
        for day, version in versions(daemon, asset).items()
        if version != before[asset][day]
    }
    assert changed == {(asset, "2024-08-21") for asset in (READINGS, "rollup_15m", "rollup_daily", "daily_values")}


def test_a_poll_materializes_only_the_days_that_it_touched(world, daemon):
    today = utcnow().date()
    world.service.go_down()
    assert run(daemon, "poll", today).success
    assert daemon.materialized(READINGS) == []
    world.service.recover()
    world.service.feed(SITE, bucket_start(utcnow()), [5])
    assert run(daemon, "poll", august(21)).success
    assert str(today) in daemon.materialized(READINGS)
    assert [asset for asset in TABLES if "2024-08-21" in daemon.materialized(asset)] == []


def test_a_run_materializes_the_local_day_before_its_own_if_it_changed_that(world, daemon):
    world.configure(SITE, timezone="America/Los_Angeles")
    for _ in range(2):
        assert run(daemon, "backfill", august(21)).success
    assert [day for day, _ in daemon.materializations("daily_values")] == ["2024-08-20", "2024-08-21", "2024-08-21"]


def test_a_run_for_some_sites_computes_only_those_and_records_which(world, daemon):
    world.fetcher().window(Window.of_days(august(20), august(20)))
    assert run(daemon, "backfill", august(20), august(21), sites=[f"USGS-{OTHER}"]).success
    for asset in TABLES:
        assert [figures["sites"] for _, figures in daemon.materializations(asset)] == [OTHER, OTHER]
    assert set(world.column("daily_values", "site_code", site=None)) == {OTHER}


@pytest.mark.parametrize(
    ("job", "site", "message"),
    [
        ("backfill", "01000021", "Gauge 01000021 has never been configured or imported"),
        ("backfill", "skagit", "skagit"),
        ("poll", SITE, "A poll asks about every gauge"),
    ],
)
def test_a_site_that_cannot_be_fetched_fails_the_run(daemon, job, site, message):
    result = run(daemon, job, august(20), sites=[site])
    [failure] = result.get_step_failure_events()
    assert message in failure.event_specific_data.user_failure_data.description
    assert not any(daemon.materialized(asset) for asset in TABLES)


def test_days_that_nobody_fetched_do_not_turn_green_when_nothing_is_fetched(daemon):
    assert run(daemon, "after_import", august(20)).success
    assert daemon.materialized(READINGS) == []


def test_no_job_has_run_config_that_would_refuse_a_backfills_own(daemon):
    partitioned = [job for job in daemon.repository.get_all_jobs() if job.partitions_def]
    assert jobs.BACKFILL.name in {job.name for job in partitioned}
    assert [job.name for job in partitioned if job.get_run_config_for_partition_key("2024-08-20")] == []


def test_a_correction_recomputes_its_own_day_and_gauge_and_leaves_other_work(world, shell):
    for site in (SITE, OTHER):
        world.service.steady(site, at("00:00", 20), at("23:45", 22))
    world.configure(SITE, OTHER)
    world.backfill(august(20), august(22))
    world.drain()
    world.configure({"site": SITE, "stale_after": "3h"}, {"site": OTHER, "stale_after": "3h"})

    shell.quick("correct", "check", SITE, "stage", "--at", iso(at("03:00", 21)), "--status", "down", "--reason", "ice")
    daemon = Daemon()
    assert [(day, figures["sites"]) for day, figures in daemon.materializations("rollup_daily")] == [
        ("2024-08-21", SITE)
    ]
    assert list(map(float, world.column("rollup_daily", "up_pct"))) == [100, 98.96, 100]
    assert world.outdated_days() == [(august(20), august(22))]
