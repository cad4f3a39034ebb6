"""A level is judged from the readings and the configuration as they are now, and worse news is never withheld."""

import math

import pytest

from riverwatch_dagster.alarms import rules
from riverwatch_dagster.clock import BUCKET, DAY, HOUR, MINUTE
from riverwatch_dagster.notify.wording.river import Flood
from tests.support.world import DUTY, ESCALATING, OTHER, QUILL, RIVER, SITE, STAGES, at, august

SILENT_IN_MAJOR = "URGENT: Quill River is silent in major flood, last at 25.00 ft"


@pytest.mark.parametrize("acknowledged", [True, False])
def test_a_rise_to_major_is_told_when_readings_run_late(timeline, acknowledged):
    timeline.configure(RIVER, subscribers=[DUTY])
    timeline.service.feed(SITE, at("11:45"), [11, 11])
    timeline.poll()
    timeline.service.feed(SITE, at("12:15"), [12, 14, 16, 18, 21, 25])
    timeline.service.one(SITE).delay = 150 * MINUTE
    timeline.poll_at("14:25")
    if acknowledged:
        timeline.acknowledge()
    timeline.messages()
    timeline.poll_at("15:15", "15:45")
    assert timeline.titles() == [
        "URGENT: Quill River is silent in moderate flood, last at 16.00 ft",
        "URGENT: Quill River is silent in major flood, last at 21.00 ft",
    ]
    assert not timeline.status().incidents[0].acknowledged


def test_readings_later_than_a_poll_looks_back_are_fetched_each_quarter_hour_in_a_flood(world):
    world.configure(RIVER, subscribers=[DUTY])
    world.service.feed(SITE, at("00:00"), [11])
    for clock in ("09:00", "09:15", "09:45", "10:45", "12:45"):
        world.poll_at(clock)
        world.refresh()
    world.service.feed(SITE, at("00:15"), [12.5, 14, 15.5])
    world.poll_at("13:00")
    world.refresh()
    assert world.titles()[-1] == "URGENT: Quill River is silent in moderate flood, last at 15.50 ft"


def test_a_major_crest_inside_a_late_batch_is_told_whatever_was_acknowledged(timeline):
    timeline.configure(RIVER, subscribers=[DUTY])
    timeline.service.feed(SITE, at("11:45"), [11, 11, 16, 22, 24, 14, 13, 12, 12, 12])
    timeline.poll()
    timeline.acknowledge()
    timeline.poll_at("14:00")
    _, crest = timeline.messages()
    assert crest.title == f"Major flood crest: {QUILL} 24.00 ft, now 12.00 ft"
    assert "It crested at 24.00 ft (major) at Sun 25 Aug 12:45 UTC." in crest.body


def test_a_whole_flood_inside_one_batch_is_told_once_by_its_crest(timeline):
    timeline.configure(RIVER, subscribers=[DUTY | {"topics": ["floods"]}])
    timeline.service.feed(SITE, at("11:45"), [5, 5, 16, 24, 14, 11, 8, 7, 6, 6, 6, 5, 5, 5, 5])
    timeline.poll_at("12:00", "15:00", "15:15")
    assert timeline.titles() == [f"Major flood crest: {QUILL} 24.00 ft, now 5.00 ft"]


def test_a_return_to_major_is_told_though_the_alarm_never_left_it(timeline):
    timeline.configure(RIVER, subscribers=[DUTY])
    timeline.service.feed(SITE, at("11:30"), [20.5, 20, 19, 20.1])
    timeline.poll_at("12:00", "12:15")
    assert timeline.titles()[1:] == [f"Major flood: {QUILL} at 20.10 ft"]


def test_a_revision_upward_of_the_newest_reading_is_a_flood(timeline):
    timeline.configure(RIVER, subscribers=[DUTY])
    timeline.service.feed(SITE, at("11:00"), [9] * 5)
    timeline.poll()
    timeline.service.feed(SITE, at("11:00"), [21] * 5)
    timeline.poll_at("12:05")
    assert timeline.titles() == [f"Major flood: {QUILL} at 21.00 ft"]


@pytest.mark.parametrize("back", ["13:30", "14:45"])
def test_a_crest_that_arrives_behind_newer_readings_is_told_once(timeline, back):
    timeline.configure(RIVER, subscribers=[DUTY])
    timeline.service.steady(SITE, at("11:00"), at("12:00"), 5)
    timeline.service.steady(SITE, at("13:30"), at("16:00"), 9)
    timeline.poll_at("12:00", back)
    timeline.service.feed(SITE, at("12:15"), [12, 22, 24, 16, 11])
    timeline.poll(at(back) + MINUTE)
    assert timeline.titles() == [f"Major flood crest: {QUILL} 24.00 ft, now 9.00 ft"]
    timeline.service.feed(SITE, at("12:45"), [24.1])
    timeline.poll(at(back) + 2 * MINUTE)
    assert timeline.messages() == []


@pytest.mark.parametrize(("days", "titles"), [(1, [SILENT_IN_MAJOR]), (6, [SILENT_IN_MAJOR]), (8, [])])
def test_at_a_first_start_a_last_reading_in_flood_stands_for_a_week(timeline, days, titles):
    timeline.configure(RIVER, subscribers=[DUTY | {"topics": ["floods"]}])
    timeline.service.steady(SITE, at("05:00") - days * DAY, at("11:00") - days * DAY, 25)
    timeline.poll_at("12:00", "12:05")
    assert timeline.titles() == titles


def test_a_backfill_that_stops_in_a_past_flood_is_not_taken_for_a_gauge_that_died_in_it(timeline):
    timeline.configure(RIVER, subscribers=[DUTY])
    timeline.service.steady(SITE, at("20:00", 22), at("23:45", 22), 25)
    timeline.service.steady(SITE, at("00:00", 23), at("12:00"), 5)
    timeline.backfill(august(22))
    timeline.evaluate()
    timeline.poll()
    assert timeline.messages() == []


@pytest.mark.parametrize("alarms", [[], [{"name": "low", "site": SITE, "below": 1}]])
def test_stages_that_come_after_the_readings_apply_to_them(world, alarms):
    world.service.flood_stages[SITE] = STAGES
    world.configure({"site": SITE, "name": "Quill River"}, subscribers=[DUTY], alarms=alarms)
    world.service.steady(SITE, at("09:00"), at("11:45"), 25)
    world.poll()
    world.refresh()
    assert world.titles() == [f"Major flood: {QUILL} at 25.00 ft"]


def test_a_lowered_stage_applies_to_the_standing_reading(timeline):
    timeline.configure(RIVER | {"flood_stages": {"minor": 28}}, subscribers=[DUTY])
    timeline.service.steady(SITE, at("09:00"), at("12:00"), 25)
    timeline.poll()
    timeline.configure(RIVER, subscribers=[DUTY])
    timeline.evaluate()
    assert timeline.titles() == [f"Major flood: {QUILL} at 25.00 ft"]


def test_a_gauge_that_is_removed_and_added_again_is_judged_again(timeline):
    timeline.configure(RIVER, OTHER, subscribers=[DUTY])
    timeline.service.steady(SITE, at("11:00"), at("12:00"), 25)
    timeline.poll_at("12:00", "14:30")
    timeline.messages()
    timeline.configure(OTHER, subscribers=[DUTY])
    timeline.evaluate()
    (removed,) = timeline.messages()
    assert "It was removed from the configuration" in removed.body
    assert removed.tone == "info"
    timeline.configure(RIVER, OTHER, subscribers=[DUTY])
    timeline.poll_at("14:35")
    assert timeline.titles() == [SILENT_IN_MAJOR]


def test_a_held_reading_in_flood_is_told(timeline):
    timeline.configure(RIVER | {"on_stale": "hold"}, subscribers=[DUTY])
    timeline.service.steady(SITE, at("05:00"), at("07:00"), 25)
    timeline.poll_at("12:00", "12:05")
    assert timeline.titles() == [f"Major flood: {QUILL} at 25.00 ft"]


def test_a_season_ends_only_when_its_flood_has(world):
    world.configure(RIVER | {"season": "04-01 to 08-25"}, subscribers=[DUTY])
    world.service.feed(SITE, at("23:00"), [11, 12, 13, 14, 14.5, 15, 11, *[7] * 8])
    world.poll_at("23:00")
    world.poll_at("00:15", "02:00", day=26)
    assert [title.split(":")[0] for title in world.titles()] == ["Minor flood", "Moderate flood", "Out of flood"]
    world.poll_at("02:15", day=26)
    assert not world.health().in_season


def test_equal_stages_give_the_highest_category_and_flows_are_judged_by_their_own(timeline):
    flows = {"parameter": "discharge", "flood_stages": {"minor": 9000, "moderate": 9000}}
    timeline.configure({"site": SITE, "name": "Quill River", "parameters": [flows]}, subscribers=[DUTY])
    timeline.service.feed(SITE, at("12:00"), [9000, *[8900] * 5, *[8800] * 5], "00060")
    timeline.poll_at("12:00", "13:15")
    assert timeline.titles() == [f"Moderate flood: {QUILL} at 9,000 cfs"]
    timeline.poll_at("14:30")
    assert timeline.titles() == [f"Out of flood: {QUILL} at 8,800 cfs"]


def test_a_rule_that_fails_stops_no_other_alarm_and_is_made_known(timeline, monkeypatch):
    rule = {"name": "levee", "site": SITE, "above": 10}
    timeline.configure(RIVER, RIVER | {"site": OTHER, "name": "Bracken"}, subscribers=[DUTY], alarms=[rule])
    for site in (SITE, OTHER):
        timeline.service.feed(site, at("12:00"), [11])
    with monkeypatch.context() as patch:
        patch.setattr(rules, "describe", lambda rule: 1 / 0)
        timeline.poll()
    (message,) = timeline.messages()
    assert message.body.count("Minor flood") == 2
    assert "A check of it fails (rule: ZeroDivisionError)" in message.body
    timeline.evaluate(timeline.now + MINUTE)
    assert timeline.titles() == [f"levee: {QUILL} above 10.00 ft"]


def test_a_tide_that_floods_twice_a_day_is_a_dozen_messages_at_most(timeline):
    timeline.configure(RIVER | {"flood_stages": {"action": 6, "minor": 7, "moderate": 8}}, subscribers=ESCALATING)
    tide = [round(4 - 4.3 * math.cos(n / 49.7 * math.tau), 2) for n in range(-7 * 96, 110)]
    timeline.service.feed(SITE, at("12:00") - 7 * DAY, tide)
    timeline.backfill(august(18), august(25))
    timeline.service.one(SITE).transmits_every = HOUR
    timeline.poll_until(at("12:00", 26), 2 * BUCKET)
    titles = [message.title for message in timeline.messages() if message.subscriber == "duty"]
    assert len(titles) <= 12
    assert sum(title.startswith("Moderate flood") for title in titles) >= 2


def test_a_fault_in_an_alarms_words_does_not_cost_its_message(timeline, monkeypatch):
    for words in ("headline", "remarks"):
        monkeypatch.setattr(Flood, words, lambda *_: 1 / 0)
    timeline.configure(RIVER, subscribers=[DUTY])
    timeline.service.feed(SITE, at("12:00"), [25])
    timeline.poll()
    (message,) = timeline.messages()
    assert (message.title, message.body.split(" at ")[0]) == (f"flood: {QUILL}", "Last stage 25.00 ft")
