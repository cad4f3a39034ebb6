import json
from collections import Counter

import pytest

from riverwatch_dagster.clock import HOUR
from riverwatch_dagster.demo import nws
from riverwatch_dagster.ingest.nws import forecasts
from riverwatch_dagster.ingest.nws.forecasts import Forecast
from riverwatch_dagster.parameters import DISCHARGE
from tests.support.nws import BOTH, STAGES, nws_paths, refreshed
from tests.support.world import OTHER, SITE, at

POINTS = [
    (at("18:00"), 12.5, 9500),
    (at("00:00", 26), 11, None),
    (at("06:00", 26), None, 700),
    (at("18:00", 28), 9, 600),
]


@pytest.fixture
def entry(world):
    world.service.steady(SITE, at("11:00"), at("12:00"))
    return world.service.nws.add(nws.Entry("QUIL1", SITE, STAGES, forecast=nws.Forecast(at("11:00"), POINTS)))


def ask(world, function, now=None):
    with world.db.transaction() as conn:
        return function(conn, now or world.now)


def line(world, series_id):
    with world.db.transaction() as conn:
        return forecasts.line(conn, series_id, world.now)


def test_the_crest_is_the_highest_value_still_to_come_until_the_forecast_is_36_hours_old(world, entry):
    world.configure(BOTH)
    refreshed(world)
    stage = world.series_id()
    expected = {stage: Forecast(at("11:00"), at("18:00"), 12.5, "moderate")}
    assert ask(world, forecasts.current) == ask(world, forecasts.flooding) == expected
    assert line(world, stage) == [(at("18:00"), 12.5), (at("00:00", 26), 11), (at("18:00", 28), 9)]
    assert list(ask(world, forecasts.current)[stage].points) == line(world, stage)
    assert list(json.loads(world.status().to_json())["series"][-1]["forecast"]) == [
        "issued_at",
        "crest_at",
        "crest",
        "category",
        "only_falls",
    ]
    world.now = at("23:00", 26)
    assert (ask(world, forecasts.current)[stage].category, ask(world, forecasts.flooding)) == ("action", {})
    world.now = at("23:01", 26)
    assert (ask(world, forecasts.current), line(world, stage)) == ({}, [])


def test_at_a_flow_gauge_the_forecast_is_of_discharge_in_cfs(world, entry):
    entry.pedts, entry.stages, entry.flows = "QRIRZ", {}, {"minor": 9000}
    world.configure(BOTH)
    refreshed(world)
    discharge = world.series_id(parameter=DISCHARGE)
    assert ask(world, forecasts.flooding) == {discharge: Forecast(at("11:00"), at("18:00"), 9500, "minor")}


@pytest.mark.parametrize(("datum", "categories"), [(0, ["major"]), (3, [])])
def test_a_gauge_with_its_own_stages_gets_the_forecast_unless_it_is_on_another_datum(world, entry, datum, categories):
    entry.datum = datum
    world.configure({"site": SITE, "flood_stages": {"major": 12}})
    world.poll()
    refreshed(world)
    assert [one.category for one in ask(world, forecasts.current).values()] == categories
    assert bool(line(world, world.series_id())) == bool(categories)


def test_a_forecast_outlasts_a_failure_of_the_nws_but_not_its_withdrawal(world, entry):
    world.configure()
    refreshed(world)
    world.service.go_down()
    assert list(refreshed(world, at("13:00")).failed) == [("forecasts", SITE)]
    assert ask(world, forecasts.current)
    world.service.recover()
    entry.forecast = None
    refreshed(world, at("14:00"))
    assert not ask(world, forecasts.current)


def test_forecasts_are_fetched_hourly_in_high_water_and_never_for_a_gauge_that_the_nws_lacks(world):
    calm, unknown = OTHER, "01000003"
    for site, stage in ((SITE, 7), (calm, 2)):
        world.service.nws.add(nws.Entry(f"N{site[-1]}", site, STAGES))
        world.service.steady(site, at("11:00"), at("12:00"), stage)
    world.configure(SITE, calm, {"site": unknown, "flood_stages": {"minor": 1}})
    world.poll()
    for half_hours in range(24):
        refreshed(world, at("12:00") + half_hours * HOUR / 2)
    asked = Counter(nws_paths(world))
    del asked[SITE]  # Once it is silent in high water, the NWS is also asked for its latest observation.
    assert asked == {calm: 1, unknown: 1, "N1/stageflow/forecast": 12, "N2/stageflow/forecast": 2}
