"""What `up` does to Dagster's records after a stop, after the clock is put back, and when Dagster is newer."""

from datetime import UTC, datetime

import dagster as dg
import pytest
from dagster._core.events import JobFailureData, RunFailureReason
from dagster._core.remote_origin import RegisteredCodeLocationOrigin, RemoteInstigatorOrigin, RemoteRepositoryOrigin
from dagster._core.scheduler import instigation
from dagster._daemon.types import DaemonHeartbeat

from riverwatch_dagster.clock import HOUR, MINUTE, utcnow
from riverwatch_dagster.db.database import Database
from riverwatch_dagster.instance import runs, storage
from riverwatch_dagster.instance.daemon import inspect
from riverwatch_dagster.instance.future import forget_the_future
from tests.support.daemon import Daemon
from tests.support.world import DUTY, SITE

Status = dg.DagsterRunStatus


@pytest.fixture
def daemon(world):
    world.follow_the_real_clock()
    world.configure(SITE, subscribers=[DUTY])
    return Daemon()


def test_a_plain_stop_and_start_pages_nobody(world, daemon):
    instance, stopped_at = daemon.instance, utcnow()
    killed, starting, failed, elsewhere = (
        daemon.record("refresh", status) for status in (Status.STARTED, Status.STARTING, Status.FAILURE, Status.STARTED)
    )
    with world.db.lock(runs.run_lock(elsewhere.run_id)):
        runs.close_after_stop(instance, world.db, stopped_at)
        for _ in range(2):
            daemon.sense("run_health_sensor")
    statuses = [instance.get_run_by_id(run.run_id).status for run in (killed, starting, failed, elsewhere)]
    assert statuses == [Status.CANCELED, Status.CANCELED, Status.FAILURE, Status.STARTED]
    assert world.messages() == []


def test_nor_does_one_of_a_daemon_that_is_not_ours(world, daemon):
    interrupted = daemon.record("refresh", Status.STARTED)
    cause = JobFailureData(None, RunFailureReason.UNEXPECTED_TERMINATION)
    daemon.instance.report_run_failed(interrupted, job_failure_data=cause)
    killed = daemon.record("prune", Status.STARTED)
    daemon.sense("run_health_sensor", last_tick_at=utcnow() - 10 * MINUTE)
    daemon.sense("run_health_sensor", last_tick_at=utcnow())
    assert daemon.instance.get_run_by_id(killed.run_id).is_failure
    assert world.messages() == []


def test_times_in_the_future_are_forgotten_and_switches_and_cursors_kept(daemon):
    instance, now = daemon.instance, utcnow()
    ahead, kinds = (now + 2 * HOUR).timestamp(), instigation.InstigatorType
    repository = RemoteRepositoryOrigin(RegisteredCodeLocationOrigin("riverwatch"), "__repository__")
    for name, kind, data in [
        ("poll_schedule", kinds.SCHEDULE, instigation.ScheduleInstigatorData("* * * * *", ahead, ahead)),
        ("staleness_sensor", kinds.SENSOR, instigation.SensorInstigatorData(ahead, None, 30, "7", ahead)),
    ]:
        origin = RemoteInstigatorOrigin(repository, name)
        state = instance.add_instigator_state(
            instigation.InstigatorState(origin, kind, instigation.InstigatorStatus.STOPPED, data)
        )
        for at in (ahead, (now - HOUR).timestamp()):
            status = instigation.TickStatus.SKIPPED
            instance.create_tick(
                instigation.TickData(origin.get_id(), name, kind, status, at, selector_id=state.selector_id)
            )

    forget_the_future(instance, now)
    states = {state.name: state for state in instance.all_instigator_state()}
    schedule, sensor = states["poll_schedule"].instigator_data, states["staleness_sensor"].instigator_data
    assert schedule.start_timestamp == schedule.last_iteration_timestamp == now.timestamp()
    assert sensor.last_tick_timestamp == sensor.last_tick_start_timestamp == now.timestamp()
    assert sensor.cursor == "7"
    for state in states.values():
        [tick] = instance.get_ticks(state.instigator_origin_id, state.selector_id)
        assert datetime.fromtimestamp(tick.timestamp, UTC) < now and not state.is_running


def test_a_heartbeat_in_the_future_is_no_sign_of_health(world, daemon):
    for offset, is_running in [(2 * HOUR, False), (0 * HOUR, True)]:
        for part in ("SCHEDULER", "SENSOR", "QUEUED_RUN_COORDINATOR"):
            daemon.instance.add_daemon_heartbeat(DaemonHeartbeat((utcnow() + offset).timestamp(), part, "test"))
        assert inspect(world.db, utcnow()).is_running == is_running


def test_a_run_from_before_the_clock_was_put_back_holds_up_no_poll(daemon):
    daemon.record("poll", Status.STARTING)
    assert runs.is_about_to_start(daemon.instance, "poll", utcnow())
    assert not runs.is_about_to_start(daemon.instance, "poll", utcnow() - 2 * HOUR)


def test_dagsters_tables_are_migrated_when_its_package_is_newer_and_left_when_it_is_older(world, daemon, monkeypatch):
    def start_again():
        monkeypatch.setattr(storage, "connect", lambda: Database(world.db.url.render_as_string()))
        storage.RiverwatchStorage()
        return world.sql("SELECT version_num FROM public.alembic_version")[0][0]

    newest = start_again()
    world.sql("ALTER TABLE public.concurrency_limits DROP using_default_limit")
    world.sql("UPDATE public.alembic_version SET version_num = '6b7fb194ff9c'")
    assert start_again() == newest
    assert world.sql("SELECT using_default_limit FROM public.concurrency_limits") == []
    world.sql("UPDATE public.alembic_version SET version_num = 'to_come'")
    assert start_again() == "to_come"
