"""USGS answers a list that it does not split with an empty 200, which must not pass for calm rivers."""

import pytest

from riverwatch_dagster.clock import HOUR, MINUTE
from riverwatch_dagster.demo.server import Response
from riverwatch_dagster.parameters import DISCHARGE
from tests.support.world import OTHER, SITE, august

EMPTY = Response.json({"type": "FeatureCollection", "features": [], "links": []})


@pytest.fixture
def world(world):
    world.configure(*({"site": site, "parameters": ["stage", "discharge"]} for site in (SITE, OTHER)))
    for site in (SITE, OTHER):
        world.service.steady(site, world.now - HOUR, world.now + HOUR)
        world.service.steady(site, world.now - HOUR, world.now + HOUR, 900, DISCHARGE)
    return world


def freshness(world):
    return [series.freshness for series in world.status().series]


@pytest.mark.parametrize("field", ["monitoring_location_id", "parameter_code"])
def test_a_list_that_is_not_split_is_sent_as_cql2_from_then_on(world, field):
    world.service.list_fields.remove(field)
    assert world.poll().error is None
    assert freshness(world) == ["fresh"] * 4
    world.poll(world.now + 5 * MINUTE)
    world.service.requests.clear()
    world.poll(world.now + 5 * MINUTE)
    assert [bool(request.body) for request in world.service.asked("continuous")] == [True]


def test_a_backfill_falls_back_too(world):
    world.service.list_fields.clear()
    world.backfill(august(25))
    assert len(world.table("readings", OTHER)) == 8


def test_a_silent_first_gauge_does_not_hide_the_fault(world):
    world.service.list_fields.clear()
    del world.service.series[SITE]
    world.poll()
    assert world.health(OTHER).freshness == "fresh"


def test_a_source_that_answers_only_for_one_site_at_a_time_is_down(world):
    world.service.list_fields.clear()
    world.service.fault = lambda request: EMPTY if request.body else None
    assert "sends none when asked for several sites" in world.poll().error
    assert world.status().source.status == "down"


def test_gauges_that_really_have_no_readings_leave_the_source_up(world):
    world.service.series.clear()
    assert world.poll().error is None
    assert world.status().source.status == "up"


@pytest.mark.parametrize("key", [None, "abc"])
def test_a_429_names_the_variable_only_if_there_is_no_key(world, monkeypatch, key):
    if key:
        monkeypatch.setenv("API_USGS_PAT", key)
    world.service.fault = lambda request: Response.json({"error": {"message": "Try again later."}}, 429)
    error = world.poll().error
    assert ("API_USGS_PAT" in error) == (key is None)
    assert ".." not in error
