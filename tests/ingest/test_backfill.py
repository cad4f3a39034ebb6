import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

from riverwatch_dagster.clock import BUCKET, DAY, HOUR, Window
from riverwatch_dagster.demo.series import Sample, TimeSeries
from riverwatch_dagster.demo.server import Response
from riverwatch_dagster.errors import SourceError
from riverwatch_dagster.history.outdated import READINGS
from riverwatch_dagster.ingest.backfill import request_first_history
from riverwatch_dagster.ingest.store import Stored
from riverwatch_dagster.ingest.usgs import plan, quota
from riverwatch_dagster.ingest.usgs.plan import Target
from riverwatch_dagster.parameters import STAGE
from riverwatch_dagster.refresh import queue as refresh_queue
from tests.support.service import UNAVAILABLE
from tests.support.world import OTHER, SITE, at, august


@pytest.fixture
def a_request_a_day(monkeypatch):
    monkeypatch.setattr(plan, "_ROWS_PER_PIECE", 96)


def sensor(name, value, first, last, **options):
    samples = [Sample(t, str(value)) for t, _ in Window(first, last + BUCKET).split(BUCKET)]
    return TimeSeries(SITE, STAGE, samples, name, **options)


def test_a_revision_keeps_the_old_value_and_a_repeat_changes_nothing(world):
    world.configure()
    world.service.feed(SITE, at("10:00"), [1, 2])
    assert world.backfill(august(25)).stored == Stored(new=2)
    world.service.feed(SITE, at("10:00"), ["1.00", 2.5])
    assert world.backfill(august(25)).stored == Stored(revised=1, unchanged=1)
    assert world.backfill(august(25)).stored == Stored(unchanged=2)
    assert world.column("readings", "value") == [1, 2.5]
    assert world.sql("SELECT observed_at, value FROM reading_revisions") == [(at("10:15"), 2)]


def test_an_empty_or_failed_reply_deletes_nothing_and_a_failed_one_proves_no_silence(world):
    world.configure()
    world.service.feed(SITE, at("10:00", 23), [1, 2])
    world.backfill(august(23))
    before = world.table("readings"), world.computed()
    world.service.series.clear()
    world.backfill(august(23))
    world.service.go_down()
    with pytest.raises(SourceError):
        world.backfill(august(23), august(24))
    world.materialize(Window.all_until(world.now))
    assert (world.table("readings"), world.computed()) == before


def test_after_a_failure_the_same_backfill_carries_on_and_after_success_it_reads_afresh(world, a_request_a_day):
    world.configure()
    world.service.steady(SITE, at("00:00", 15), at("23:45", 24))
    world.service.fault = lambda request: (
        UNAVAILABLE if request.query.get("time", "").startswith("2024-08-22") else None
    )
    with pytest.raises(SourceError):
        world.backfill(august(15), august(22))
    world.service.recover()
    assert world.backfill(august(15), august(22)).requests == 1
    assert len(world.table("readings")) == 8 * 96
    assert world.backfill(august(15), august(22)).requests == 8


def test_a_poll_and_two_backfills_may_overlap(world, a_request_a_day):
    world.configure()
    world.service.steady(SITE, at("00:00", 18), at("12:00", 21))
    world.service.steady(SITE, at("06:00", 23), world.now)
    with ThreadPoolExecutor() as pool:
        work = [pool.submit(world.backfill, august(first), august(25)) for first in (18, 21)] + [
            pool.submit(world.poll)
        ]
        for future in work:
            future.result()
    assert len(world.table("readings")) == len(world.service.one(SITE).samples)
    assert len(world.table("outages")) == 1
    world.assert_consistent()


def test_requests_fill_pages_and_stay_within_the_longest_span():
    targets = [Target(i, f"{i:08}", STAGE, None, None) for i in range(100)]
    years = Window(at("00:00") - 4000 * DAY, at("00:00"))
    many = list(plan.for_window(targets, years))
    assert {len(request.sites) for request in many} == {100}
    assert 80_000 < 100 * (many[0].until - many[0].since) / BUCKET <= 100_000
    assert [request.since for request in many[1:]] == [request.until for request in many[:-1]]
    assert max(request.until - request.since for request in plan.for_window(targets[:1], years)) <= 1100 * DAY


def test_each_new_gauge_gets_30_days_of_history_once(world):
    world.configure(SITE)
    world.service.steady(SITE, world.now - 40 * DAY, world.now)
    assert [request_first_history(world.db, world.now) for _ in range(2)] == [1, 0]
    [days] = world.outdated_days([READINGS])
    world.fetcher().missing(Window.of_days(*days))
    assert min(world.column("readings", "observed_at")) == at("00:00") - 30 * DAY
    assert world.outdated_days([READINGS]) == []
    world.configure(OTHER)
    assert request_first_history(world.db, world.now) == 1
    assert world.table("readings"), "a removed gauge keeps its history"


def test_a_series_follows_the_live_primary_sensor_and_never_mixes_two(world):
    world.configure()
    world.service.add(sensor("a-dead", 1, at("00:00", 1), at("00:00", 10)))
    world.service.add(sensor("b-backup", 2, at("00:00", 1), world.now, is_primary=False))
    world.service.add(sensor("c-primary", 3, at("00:00", 5), world.now - HOUR))
    world.backfill(august(1), august(2))
    world.backfill(august(3), august(25))
    world.poll()
    assert set(world.column("readings", "value")) == {3}


def test_pinning_another_sensor_replaces_the_readings_and_keeps_the_old_ones_as_revisions(world):
    world.configure()
    world.service.add(sensor("primary", 1, at("00:00", 24), at("23:45", 24)))
    world.service.add(sensor("backup", 2, at("12:00", 24), at("23:45", 24), is_primary=False))
    world.backfill(august(24))
    world.configure({"site": SITE, "parameters": [{"parameter": "stage", "time_series_id": "backup"}]})
    world.fetcher().missing(Window.all_until(world.now))
    world.assert_consistent()
    assert world.column("readings", "value") == [2] * 48
    assert world.sql("SELECT count(*) FROM reading_revisions WHERE value = 1") == [(96,)]


def test_a_dead_sensor_is_succeeded_from_its_last_reading_on(world):
    world.configure()
    world.service.add(sensor("old", 1, at("00:00", 15), at("00:00", 16)))
    world.backfill(august(15), august(25))
    world.service.add(sensor("new", 2, at("12:00", 15), world.now))
    refresh_queue.request(world.db, ["site_details"], None, world.now)
    refresh_queue.drain(world.db, world.config, world.now)
    world.backfill(august(15), august(25))
    values = world.column("readings", "value")
    assert values == [1] * 97 + [2] * (len(values) - 97)
    assert (world.health().freshness, len(world.events("sensor_changed"))) == ("fresh", 1)


def test_a_backfill_waits_for_the_quota_and_says_so(world):
    world.configure(usgs={"requests_per_hour": 100})
    world.service.feed(SITE, at("10:00"), [1])
    world.sql("INSERT INTO quota_ledger VALUES (now(), 'other', 88)")  # The other 12 are set aside for polls.
    waiting = threading.Event()
    with ThreadPoolExecutor() as pool:
        backfill = pool.submit(world.fetcher(lambda _: waiting.set()).window, Window.of_days(august(25), august(25)))
        assert waiting.wait(30)
        assert world.service.requests == []
        world.sql("UPDATE quota_ledger SET spent_at = spent_at - interval '1 hour'")
        assert backfill.result().stored.new == 1


def test_the_services_headers_correct_the_ledger(world):
    def spare(after=0 * HOUR):
        with world.db.transaction() as conn:
            return quota.spare(conn, world.config.usgs, world.now + after)

    def reply_with(status, headers):
        world.service.fault = lambda request: Response(status, world.service.truth(request).body, headers)
        world.poll()

    world.configure()
    assert spare() == 1000 - 12
    reply_with(200, {"X-RateLimit-Limit": "50", "X-RateLimit-Remaining": "20"})
    assert 0 < spare() < 20
    reply_with(200, {"X-RateLimit-Remaining": "5000"})
    assert spare() == 1000 - 12
    reply_with(429, {"Retry-After": "1800"})
    assert (spare(), spare(HOUR)) == (0, 1000 - 12)
