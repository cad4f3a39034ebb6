"""`kill -9` against a running `riverwatch up`, and against Celery workers."""

import shutil
import threading
from contextlib import suppress

import psutil
import pytest
from sqlalchemy.exc import OperationalError

from riverwatch_dagster import paths
from riverwatch_dagster.clock import DAY, HOUR, Window, bucket_start, utcnow
from riverwatch_dagster.db.database import connect
from riverwatch_dagster.history.outdated import COMPUTED, READINGS
from tests.support.shell import Running, eventually, free_port
from tests.support.world import OTHER, SITE, World

pytestmark = pytest.mark.soak


def family(running):
    return psutil.Process(running.process.pid).children(recursive=True)


def polls_again(basin):
    since = utcnow()

    def has_polled():
        with suppress(OperationalError):  # The database may be going down under this very query.
            return basin.sql("SELECT 1 FROM check_results WHERE series_id = 0 AND checked_at > :since", since=since)

    eventually(has_polled, 240)


def is_gone(process):
    with suppress(psutil.NoSuchProcess):
        return process.status() == psutil.STATUS_ZOMBIE
    return True


def is_at_rest(basin):
    basin.now = utcnow() - DAY
    return not basin.outdated_days([READINGS, *COMPUTED])


def test_polling_outlives_a_kill_of_a_run_of_each_process_of_postgres_and_of_up_itself(basin, shell):
    asked, released = threading.Event(), threading.Event()
    basin.service.fault = lambda request: (asked.set(), released.wait(20), None)[2]
    up = shell.up()
    assert asked.wait(120)
    for process in up.runs():
        process.kill()
    released.set()
    polls_again(basin)
    eventually(lambda: basin.sql("SELECT 1 FROM public.runs WHERE status = 'FAILURE'"))

    for word in ("dagster-daemon", "code-server"):
        up.member(word).kill()
        polls_again(basin)
    psutil.Process(int((paths.home() / "postgres" / "postmaster.pid").read_text().split()[0])).kill()
    polls_again(basin)

    orphans = [process for process in family(up) if "postgres" not in process.name()]
    up.kill()
    eventually(lambda: all(map(is_gone, orphans)))
    up = shell.up(ports=shell.ports)
    polls_again(basin)
    eventually(lambda: is_at_rest(basin) and basin.webhook.titles, 400)
    assert up.stop() == 0
    basin.assert_whole()


@pytest.fixture
def redis(tmp_path, monkeypatch):
    if not shutil.which("redis-server"):
        pytest.skip("redis-server is not installed")
    port = free_port()
    server = Running(["redis-server", "--bind", "127.0.0.1", "--port", str(port), "--save", ""], tmp_path / "redis.log")
    server.wait_for("Ready to accept")
    monkeypatch.setenv("RIVERWATCH_BROKER_URL", f"redis://127.0.0.1:{port}/0")
    yield
    server.stop()


@pytest.mark.parametrize("one_is_killed", [False, True])
def test_a_backfill_shared_by_two_workers_equals_one_done_in_a_single_process(
    world, redis, shell, new_database, monkeypatch, one_is_killed
):
    year = Window.of_days((utcnow() - 400 * DAY).date(), (utcnow() - 100 * DAY).date())
    days = ("--from", year.start.date(), "--to", (year.end - DAY).date())
    world.follow_the_real_clock()
    world.service.feed(SITE, year.start, [None if n % 2900 > 2700 else n % 97 for n in range(301 * 96)])
    world.service.feed(OTHER, year.start, [None if n % 7000 > 3500 else n % 13 for n in range(301 * 96)])
    world.configure(SITE, OTHER, schedules={"poll": {"enabled": False}, "prune": {"enabled": False}})
    world.sql("UPDATE series SET history_requested = true")
    workers = [shell.start("worker", "--concurrency", 1) for _ in range(2)]
    released, held = threading.Event(), []

    def hold(request):
        if "/continuous/" in request.path:
            held.append(request)
            released.wait(150)

    world.service.fault = hold
    shell.quick("backfill", *days, "--queue")
    up = shell.up()
    eventually(lambda: len(held) == 2)  # Each worker has one run at a time, so both are at work.
    if one_is_killed:
        for process in [psutil.Process(workers[0].process.pid), *family(workers[0])]:
            process.kill()
    released.set()
    eventually(lambda: is_at_rest(world), 600)
    up.stop()
    failed = world.sql("SELECT 1 FROM public.runs WHERE status = 'FAILURE' AND pipeline_name = 'fill_history'")
    assert bool(failed) == one_is_killed

    monkeypatch.delenv("RIVERWATCH_BROKER_URL")
    monkeypatch.setenv("RIVERWATCH_DATABASE_URL", new_database())
    shell.run("backfill", *days)
    alone = World(connect(), world.service)
    assert len(alone.table("outages", site=None)) > 10
    assert world.table("readings", site=None) == alone.table("readings", site=None)
    assert world.computed() == alone.computed()


def test_polls_and_messages_go_on_while_fills_hold_every_worker(world, redis, shell, webhook):
    world.follow_the_real_clock()
    world.service.steady(SITE, bucket_start(world.now) - HOUR, world.now)
    duty = {"name": "duty", "notify": [webhook.address()]}
    world.configure({"site": SITE, "flood_stages": {"minor": 10}}, subscribers=[duty], usgs={"poll_every": "1m"})
    world.poll()
    released, held = threading.Event(), threading.Event()

    def hold_the_past(request):
        if "/continuous/" in request.path and "2024-" in request.target:
            held.set()
            released.wait(200)

    world.service.fault = hold_the_past
    world.sql("UPDATE series SET history_requested = true")
    shell.quick("backfill", "--from", "2024-03-01", "--to", "2024-08-01", "--queue")
    shell.start("worker", "--concurrency", 1)
    shell.up()
    try:
        assert held.wait(120)
        world.service.feed(SITE, utcnow().replace(microsecond=0), [12])
        eventually(lambda: webhook.titles, 150)
        assert not world.sql("SELECT FROM public.runs WHERE pipeline_name = 'fill_history' AND status = 'SUCCESS'")
    finally:
        released.set()
