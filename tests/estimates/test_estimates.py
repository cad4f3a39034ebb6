"""A simulated basin, in which one storm after another passes every gauge."""

import math
from decimal import Decimal

import pytest

from riverwatch_dagster.clock import BUCKET, DAY, HOUR, MINUTE, Window
from riverwatch_dagster.estimates import store as estimate_store
from riverwatch_dagster.ingest.store import Reading, store
from tests.support.world import SITE, at

DIED = at("12:00")
# Each gauge's size, and how many hours it follows the first.
BASIN = {SITE: (1.5, 3), "01000002": (1, 0), "01000003": (2, 1), "01000004": (0.7, 2)}


def true_stage(site, instant):
    size, lag = BASIN[site]
    hours = (instant - DIED) / HOUR - lag
    return round(10 + size * (2 * math.sin(hours / 9) + math.sin(hours / 4.3 + 1) + math.sin(hours / 23)), 2)


def put(world, site, first, last):
    instants = [part.start for part in Window(first, last + MINUTE).split(BUCKET)]
    with world.db.write() as conn:
        store(conn, {world.series_id(site): [Reading(t, Decimal(str(true_stage(site, t)))) for t in instants]}, last)


def report_until(world, now):
    for site in list(BASIN)[1:]:
        put(world, site, DIED, now)


def current(world, now):
    with world.db.transaction() as conn:
        return estimate_store.current(conn, now).get(world.series_id())


@pytest.fixture
def basin(world):
    world.configure(*({"site": site, "stale_after": "2h"} for site in BASIN))
    for site in BASIN:
        put(world, site, DIED - 12 * DAY, DIED)
    return world


def test_a_gauge_is_estimated_from_its_deadline_until_it_reports_again(basin):
    report_until(basin, at("14:00"))
    assert estimate_store.update(basin.db, at("14:00")) == 0
    assert estimate_store.update(basin.db, at("14:05"), new_only=True) == 1
    assert estimate_store.update(basin.db, at("14:15")) == 0

    report_until(basin, at("18:00"))
    assert current(basin, at("18:00")) is None
    assert estimate_store.update(basin.db, at("18:00"), new_only=True) == 0
    assert estimate_store.update(basin.db, at("18:00")) == 1
    estimate = current(basin, at("18:00"))
    assert estimate.low <= true_stage(SITE, at("18:00")) <= estimate.high < estimate.low + 1
    assert estimate.low > true_stage(SITE, DIED) + 2
    assert sorted(estimate.donors) == list(BASIN)[1:]
    assert basin.table("readings")[-1]["observed_at"] == DIED

    put(basin, SITE, at("18:00"), at("18:00"))
    assert current(basin, at("18:00")) is None


def test_the_band_runs_from_the_last_reading_and_a_backtest_gets_the_same_estimate(basin):
    report_until(basin, at("19:00"))
    estimate_store.update(basin.db, at("19:00"))
    estimate = current(basin, at("19:00"))
    report_until(basin, at("23:00"))
    series_ids = [basin.series_id(site) for site in BASIN]
    with basin.db.transaction() as conn:
        course = estimate_store.band(conn, series_ids[0], at("19:00"))
        replay = estimate_store.Replay(conn, series_ids, Window(DIED - DAY, DIED + DAY))
        assert replay.estimate(series_ids[0], DIED, at("19:00"), dict.fromkeys(series_ids, at("19:00"))) == estimate
    assert [point.at for point in course] == [DIED, at("14:00"), at("16:00"), at("18:00"), at("19:00")]
    assert course[0].low == course[0].high == true_stage(SITE, DIED)
    assert course[-1] == estimate


def test_there_is_no_estimate_while_every_gauge_is_silent_or_after_a_day(basin):
    assert estimate_store.update(basin.db, at("15:00")) == 0
    report_until(basin, DIED + DAY)
    assert estimate_store.update(basin.db, DIED + DAY, new_only=True) == 1
    assert current(basin, DIED + DAY)
    assert current(basin, DIED + DAY + MINUTE) is None
    assert estimate_store.update(basin.db, DIED + DAY + HOUR) == 0


def test_gauges_left_over_when_time_runs_out_are_estimated_the_next_time(basin, monkeypatch):
    for name, value in {"_SECONDS": 0, "_AT_LEAST": 1, "_TOGETHER": 1}.items():
        monkeypatch.setattr(estimate_store, name, value)
    put(basin, "01000002", DIED, at("15:00"))
    assert [estimate_store.update(basin.db, at("15:00")) for _ in range(3)] == [2, 1, 0]
    with basin.db.transaction() as conn:
        assert len(estimate_store.current(conn, at("15:00"))) == 3
