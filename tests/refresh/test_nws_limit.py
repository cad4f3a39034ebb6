import pytest

from riverwatch_dagster.clock import DAY, HOUR, MINUTE
from riverwatch_dagster.demo.nws import Entry, RateLimit
from riverwatch_dagster.demo.server import Response
from riverwatch_dagster.refresh import queue as refresh_queue
from tests.support.nws import STAGES, nws_paths, refreshed, thresholds
from tests.support.service import UNAVAILABLE
from tests.support.world import OTHER, SITE, at

SITES = [f"{1000001 + n:08}" for n in range(100)]


def with_stages(world):
    return world.sql("SELECT count(*) FROM series WHERE thresholds <> '{}'")[0][0]


@pytest.mark.parametrize(("says_retry_after", "every"), [(False, 5 * MINUTE), (True, 2.5 * MINUTE)])
def test_100_gauges_have_their_stages_within_an_hour_and_none_is_asked_twice(world, says_retry_after, every):
    world.service.nws.limit = RateLimit(10, 5 * MINUTE, says_retry_after)
    world.service.nws.entries = [Entry(f"N{site}", site, STAGES) for site in SITES]
    for site in SITES[:20]:
        world.service.feed(site, at("12:00"), [13])
    world.configure(*SITES)
    world.poll()
    while with_stages(world) < 100:
        assert world.now < at("13:00")
        assert not refreshed(world).failed
        assert refresh_queue.pending(world.db, world.config, world.now, ["nws"]) == 0
        world.now += every
    assert len(nws_paths(world)) == 110, "one refusal for each ten, and no forecast ahead of them"
    refreshed(world, world.now + 5 * MINUTE)
    assert nws_paths(world)[110:120] == [f"N{site}/stageflow/forecast" for site in SITES[:10]]


def test_gauges_in_high_water_are_asked_about_first_even_if_they_rose_while_queued(world):
    critical, rising = "01000003", "01000004"
    for site in (SITE, OTHER, critical, rising):
        world.service.steady(site, at("11:00"), at("12:00"))
    world.configure(SITE, OTHER, {"site": critical, "tier": "critical"}, rising)
    world.poll()
    refresh_queue.sweep(world.db, world.config, world.now)
    world.service.feed(rising, at("12:15"), [6.5])
    world.poll(at("12:15"))
    refreshed(world)
    assert nws_paths(world) == [rising, critical, SITE, OTHER]


@pytest.mark.parametrize(("retry_after", "pause"), [("120", 2 * MINUTE), ("3600", 15 * MINUTE), (None, MINUTE)])
def test_a_pause_is_kept_by_every_drain_and_stops_nothing_that_is_for_usgs(world, retry_after, pause):
    refusal = Response(429, b"{}", {"Retry-After": retry_after} if retry_after else {})
    world.service.fault = lambda request: refusal if "/nwps/" in request.path else None
    world.configure()
    assert refreshed(world).problems() == ["The NWS has asked us to slow down; the rest stays queued."]
    assert refresh_queue.drain(world.db, world.config, world.now + pause * 0.9).refreshed == {"site_details": 1}
    assert len(nws_paths(world)) == 1
    for now, asked in ((world.now + pause, 2), (world.now - DAY, 3)):
        refreshed(world, now)
        assert len(nws_paths(world)) == asked


def test_an_nws_that_is_down_costs_a_few_requests_and_one_bad_gauge_starves_no_other(world):
    world.service.flood_stages = dict.fromkeys(SITES, STAGES)
    world.configure(*SITES[:30])
    world.service.go_down()
    assert len(refreshed(world).failed) == 30
    assert len(nws_paths(world)) == 6
    world.service.fault = lambda request: UNAVAILABLE if SITE in request.path else None
    assert list(refreshed(world, world.now + HOUR).failed) == [("flood_stages", SITE)]
    assert thresholds(world, OTHER) == STAGES


def test_no_request_is_spent_on_a_gauge_that_was_removed_while_it_waited(world):
    world.configure(SITE, OTHER)
    refresh_queue.sweep(world.db, world.config, world.now)
    world.configure(OTHER)
    refreshed(world)
    assert nws_paths(world) == [OTHER]


def test_the_second_source_is_rationed_only_after_a_429(world):
    def asked_after(minutes):
        world.service.requests.clear()
        world.poll(world.now + minutes * MINUTE)
        refreshed(world)
        return len(nws_paths(world))

    world.service.nws.entries = [Entry(f"N{site}", site, STAGES) for site in SITES[:15]]
    for site in SITES[:15]:
        world.service.feed(site, at("12:00"), [13])
    world.configure(*SITES[:15])
    assert asked_after(0) == 30, "each gauge and its forecast"
    world.service.fault = lambda request: None if "/nwps/" in request.path else Response(403)
    world.poll(world.now + 5 * MINUTE)
    assert asked_after(5) == 15
    world.service.nws.limit = RateLimit()
    assert [asked_after(10), asked_after(10)] == [11, 10]
