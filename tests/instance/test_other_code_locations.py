"""Riverwatch as one code location among others, on Dagster's stock storage, apart from Riverwatch's database."""

import time

import dagster as dg
import pytest
from dagster._core.definitions.selector import InstigatorSelector
from dagster._core.remote_origin import RegisteredCodeLocationOrigin, RemoteJobOrigin, RemoteRepositoryOrigin
from dagster._core.scheduler.instigation import InstigatorType, TickData, TickStatus

from riverwatch_dagster.clock import DAY, HOUR, bucket_start, utcnow
from riverwatch_dagster.db.database import driver_url
from riverwatch_dagster.defs import observations
from riverwatch_dagster.history import events
from riverwatch_dagster.instance import pruning, runs
from riverwatch_dagster.instance.ownership import OUR_EVENT, Keys
from riverwatch_dagster.instance.runs import tags_for
from tests.support.daemon import QUIET, Daemon
from tests.support.world import DUTY, SITE

Status = dg.DagsterRunStatus


@dg.op(name="drain_queue")
def their_step():
    pass


@dg.asset(deps=["rollup_daily"])
def their_report():
    pass


def their_job(name):
    return dg.job(name=name)(lambda: their_step() and None)


def record(instance, job, status, location, **more):
    repository = RemoteRepositoryOrigin(RegisteredCodeLocationOrigin(location), "__repository__")
    origin = RemoteJobOrigin(repository, job.name)
    code = dg.reconstructable(origin_of_code).get_python_origin()
    return instance.create_run_for_job(job, status=status, remote_job_origin=origin, job_code_origin=code, **more)


def origin_of_code():
    return their_job("poll")


def tick(instance, location, name):
    """Returns a function that says whether the tick is still stored."""
    selector = InstigatorSelector(location_name=location, repository_name="__repository__", name=name).get_id()
    data = TickData(selector, name, InstigatorType.SENSOR, TickStatus.SKIPPED, time.time(), selector_id=selector)
    instance.create_tick(data)
    return lambda: bool(instance.get_ticks(selector, selector))


@pytest.fixture
def live(world):
    world.follow_the_real_clock()
    world.service.steady(SITE, bucket_start(world.now) - 3 * HOUR, world.now + HOUR)
    world.configure(SITE, subscribers=[DUTY])
    return world


@pytest.fixture
def daemon(live, new_database, request, tmp_path):
    overrides = {"telemetry": {"enabled": False}}
    if getattr(request, "param", "sqlite") == "postgres":
        url = driver_url(new_database(template="template0")).render_as_string()
        overrides |= {"storage": {"postgres": {"postgres_url": url}}}
    (tmp_path / "theirs").mkdir()
    with dg.DagsterInstance.local_temp(str(tmp_path / "theirs"), overrides) as instance:
        yield Daemon(instance)


def test_their_runs_are_not_failed_or_counted_and_page_nobody(live, daemon):
    instance, today = daemon.instance, utcnow().date()
    healthy = record(instance, their_job("poll"), Status.STARTED, "theirs", tags=tags_for(today, today))
    record(instance, their_job("poll"), Status.QUEUED, "theirs")
    record(instance, their_job("prune"), Status.FAILURE, "theirs")
    ours = record(instance, daemon.repository.get_job("refresh"), Status.STARTED, "rivers")
    for _ in range(2):
        daemon.sense("run_health_sensor")
    assert instance.get_run_by_id(healthy.run_id).status == Status.STARTED
    assert instance.get_run_by_id(ours.run_id).is_failure
    [message] = live.messages()
    assert "refresh" in message.body and "prune" not in message.body

    assert not runs.days_under_way(instance)
    assert runs.failed_ago(instance, "prune", utcnow()) is None
    assert "poll" in [request.job_name for request in daemon.sense("history_sensor").run_requests]
    assert daemon.fire("poll_schedule").run_requests

    record(instance, their_job("refresh"), Status.SUCCESS, "theirs")
    assert runs.failing_jobs(instance, utcnow() + HOUR) == {"refresh"}, "their success does not mend our job"


@pytest.mark.parametrize("daemon", ["sqlite", "postgres"], indirect=True)
def test_only_our_runs_ticks_and_events_are_pruned(live, daemon):
    instance = daemon.instance
    assert daemon.run(daemon.fire("poll_schedule"), "poll") == [True]
    [last_poll] = instance.get_run_ids(limit=1)
    record(instance, daemon.repository.get_job("deliver"), Status.SUCCESS, "rivers")
    theirs = {dg.materialize([their_report], instance=instance, run_config=QUIET).run_id for _ in range(2)}
    theirs.add(record(instance, their_job("poll"), Status.SUCCESS, "theirs").run_id)
    ticks = [tick(instance, location, "delivery_sensor") for location in ("rivers", "theirs")]
    ticks.append(tick(instance, "rivers", "their_sensor"))
    stale = events.Logged(1, utcnow(), "stale", {}, SITE, "00065", None)
    instance.report_runless_asset_event(observations.of_freshness(stale, Keys()))
    for asset in ("usgs_readings", "alarms", "their_report"):
        words = {"headline": f'"{OUR_EVENT}": "true"', "freshness": "stale"}
        instance.report_runless_asset_event(dg.AssetObservation(asset, metadata=words))

    later = utcnow() + 9 * DAY
    counted = pruning.prune(instance, live.db, live.config.retention, later, dry_run=True)
    assert len(instance.get_runs()) == 5
    removed = pruning.prune(instance, live.db, live.config.retention, later)
    for counts in (counted, removed):
        assert [counts[f"dagster_{name}"] for name in ("runs", "ticks", "observations")] == [1, 1, 1]
    assert set(instance.get_run_ids()) == {last_poll, *theirs}
    assert [is_stored() for is_stored in ticks] == [False, True, True]
    for asset in ("usgs_readings", "alarms", "their_report"):
        assert len(instance.fetch_observations(dg.AssetKey(asset), limit=9).records) == 1
    assert len(instance.fetch_materializations(dg.AssetKey("their_report"), limit=9).records) == 2
    assert daemon.materialized("rollup_daily")


def test_a_run_of_their_asset_together_with_ours_is_theirs(live, daemon):
    merged = dg.Definitions.merge(daemon.definitions, dg.Definitions(assets=[their_report]))
    everything, today = merged.resolve_implicit_global_asset_job_def(), utcnow().date()
    for assets in (["rollup_daily", "their_report"], ["rollup_daily"]):
        job = everything.get_subset(asset_selection=set(map(dg.AssetKey, assets)))
        run = daemon.instance.create_run_for_job(job, status=Status.STARTED, tags=tags_for(today, today))
    assert [one.run_id for one in runs.without_a_process(daemon.instance, live.db, utcnow() + HOUR)] == [run.run_id]
