"""A gauge that dies in high water, what its neighbours say of it, and what the NWS expects."""

import math

import pytest

from riverwatch_dagster.clock import DAY, HOUR
from riverwatch_dagster.demo.nws import Entry, Forecast
from riverwatch_dagster.digests import write
from riverwatch_dagster.estimates import store as estimate_store
from riverwatch_dagster.refresh import queue as refresh_queue
from tests.support.world import DUTY, OTHER, QUILL, RIVER, SITE, STAGES, at, august

NO_STAGES = RIVER | {"flood_stages": {}}
FLOODS = DUTY | {"topics": ["floods"]}


def with_a_past(world, gauge, days, last, parameter="00065", usual=5):
    world.configure(gauge, subscribers=[FLOODS])
    values = [usual + n % 3 * usual / 50 for n in range(days * 24)]
    world.service.feed(SITE, at("09:00") - len(values) * HOUR, [*values, last], parameter, every=HOUR)
    world.backfill(august(10), august(25))


@pytest.mark.parametrize(("days", "last", "is_urgent"), [(9, 6.5, True), (9, 5.9, False), (5, 6.5, False)])
def test_with_no_stages_high_water_is_judged_by_the_gauges_own_past(timeline, days, last, is_urgent):
    with_a_past(timeline, NO_STAGES, days, last)
    timeline.poll_at("12:00", "12:05")
    messages = timeline.messages()
    assert len(messages) == len(timeline.events("silent_in_high_water")) == is_urgent
    for message in messages:
        assert message.title == "URGENT: Quill River is silent in high water, last at 6.50 ft"
        assert "in the top 3% of its readings for the weeks before, when it was usually 5.10 ft" in message.body


def test_discharge_alone_must_be_twice_its_median(timeline):
    with_a_past(timeline, NO_STAGES | {"parameters": ["discharge"]}, 9, 2100, "00060", usual=1000)
    timeline.poll()
    assert timeline.titles() == ["URGENT: Quill River is silent in high water, last at 2,100 cfs"]


@pytest.mark.parametrize(("step", "is_urgent"), [(0.1, True), (0.05, False)])
def test_with_stages_it_is_high_if_it_was_rising_to_reach_one_within_six_hours(timeline, step, is_urgent):
    timeline.configure(RIVER, subscribers=[FLOODS])
    timeline.service.feed(SITE, at("07:00"), [round(8 - (8 - n) * step, 2) for n in range(9)])
    timeline.service.one(SITE).suppressed_above = 8.5
    timeline.poll()
    messages = timeline.messages()
    assert len(messages) == is_urgent
    for message in messages:
        assert "It was rising 0.40 ft an hour, enough to reach its lowest flood stage" in message.body
        assert "USGS stops publishing above 8.50 ft" in message.body
    timeline.service.feed(SITE, at("12:00"), [8.2])
    timeline.poll_at("12:05")
    assert timeline.titles() == [f"{QUILL} is reporting again, at 8.20 ft"] * is_urgent


@pytest.fixture
def beside_a_rising_neighbour(world):
    """Both have moved together for ten days. Quill dies at noon at its lowest, and Bracken then rises."""

    def wave(hour):
        return -1.5 * math.cos(hour / 9) - math.cos(hour / 4.3) + 0.3 * max(hour - 1, 0)

    world.configure(RIVER, NO_STAGES | {"site": OTHER, "name": "BRACKEN CR NR FENNICK, WA"}, subscribers=[FLOODS])
    start = at("12:00") - 10 * DAY
    world.service.feed(SITE, start, [round(7.7 + wave(hour - 1) * 0.9, 2) for hour in range(-240, 1)], every=HOUR)
    world.service.feed(OTHER, start, [round(4 + wave(hour), 2) for hour in range(-240, 24)], every=HOUR)
    world.backfill(august(15), august(25))
    world.poll()
    world.messages()
    return world


def test_an_estimate_that_reaches_a_stage_is_told_once_as_an_estimate_and_closes_nothing(beside_a_rising_neighbour):
    world = beside_a_rising_neighbour
    world.poll_at("14:30")
    assert world.messages() == []
    assert world.health().estimate.donors == (OTHER,)
    world.poll_at("23:00", "23:30")
    (message,) = world.messages()
    assert message.title == "URGENT: Quill River is silent, may be in minor flood (estimate)"
    assert "Judging by Bracken Creek near Fennick" in message.body
    assert world.events("flood") == []
    assert max(world.column("readings", "observed_at")) == at("12:00")


def test_an_estimate_that_has_fallen_out_of_flood_is_in_no_message(world):
    def wave(hour):
        return 1.5 * math.cos(hour / 9) + math.cos(hour / 4.3)

    morning = {"name": "morning", "rrule": "FREQ=DAILY", "to": [FLOODS["name"]]}
    world.configure(RIVER, NO_STAGES | {"site": OTHER}, subscribers=[FLOODS], digests=[morning])
    start = at("12:00") - 10 * DAY
    world.service.feed(SITE, start, [round(8 + wave(hour - 1), 2) for hour in range(-240, 1)], every=HOUR)
    world.service.feed(OTHER, start, [round(4 + wave(hour), 2) for hour in range(-240, 24)], every=HOUR)
    world.backfill(august(15), august(25))
    world.poll_at("12:00", "14:30")
    assert "(estimate)" in world.messages()[-1].body
    world.poll_at("22:00")
    assert world.health().estimate.high < STAGES["minor"]
    (reminder,) = world.messages()
    assert "silent in minor flood" in reminder.title
    summary = write.compose(world.db, world.config, world.config.digests[0], at("12:00"), world.now)
    assert "estimate" not in reminder.body + summary.body


def test_a_fault_in_estimating_stops_no_alarm(world, monkeypatch):
    for name in ("update", "current"):
        monkeypatch.setattr(estimate_store, name, lambda *_, **__: world.sql("SELECT 1 / 0"))
    world.configure(RIVER, subscribers=[FLOODS])
    world.service.feed(SITE, at("09:00"), [25])
    world.poll()
    assert world.titles() == ["URGENT: Quill River is silent in major flood, last at 25.00 ft"]
    assert world.health().estimate is None


def test_a_forecast_is_one_message_for_each_higher_category_and_never_reminds(world):
    world.configure({"site": SITE, "name": "Quill River"}, subscribers=[DUTY, FLOODS | {"name": "owner"}])
    world.service.steady(SITE, at("11:00"), at("23:00"), 8)

    def forecast(clock, crest):
        line = Forecast(at(clock), [(at("12:00", 26), crest, 900)])
        world.service.nws.entries = [Entry("QUIL1", SITE, stages=STAGES, forecast=line)]
        world.poll_at(clock)
        refresh_queue.request(world.db, ["forecasts"], [SITE], world.now)
        world.refresh()
        return [(message.subscriber, message.title) for message in world.messages()]

    assert forecast("12:00", 9) == []
    assert forecast("13:00", 11) == [("duty", f"Forecast of minor flood: {QUILL}, 11.00 ft")]
    assert forecast("18:00", 12) == []
    assert forecast("19:00", 21) == [("duty", f"Forecast of major flood: {QUILL}, 21.00 ft")]
    assert forecast("20:00", 19.9) == forecast("21:00", 22) == []
    world.service.feed(SITE, at("21:15"), [9, 10.5])
    world.poll_at("21:30")
    for message in world.messages():
        assert "The NWS forecasts a crest of 22.00 ft (major) at Mon 26 Aug 12:00 UTC." in message.body
    assert world.health().forecast.category == "major"


@pytest.mark.parametrize(("is_taken_away", "titles"), [(True, [f"Flood forecast withdrawn: {QUILL}"]), (False, [])])
def test_a_forecast_that_the_nws_takes_away_is_withdrawn_aloud_and_one_that_grows_old_is_not(
    world, is_taken_away, titles
):
    world.configure({"site": SITE, "name": "Quill River"}, subscribers=[DUTY])
    world.service.steady(SITE, at("11:00"), at("12:00", 27), 8)
    line = Forecast(at("12:00"), [(at("12:00", 28), 11, 900)])
    world.service.nws.entries = [Entry("QUIL1", SITE, stages=STAGES, forecast=line)]
    world.poll()
    world.refresh()
    assert world.titles() == [f"Forecast of minor flood: {QUILL}, 11.00 ft"]
    if is_taken_away:
        world.service.nws.entries = [Entry("QUIL1", SITE, stages=STAGES)]
        refresh_queue.request(world.db, ["forecasts"], [SITE], world.now)
        world.refresh()
    world.poll_until(at("12:00", 27), every=6 * HOUR)
    assert world.titles() == titles
    assert world.status().alarms == []
