"""Flood categories and users' rules."""

import pytest

from riverwatch_dagster.clock import BUCKET, DAY, HOUR
from tests.support.world import DUTY, SITE, at, august

GAUGE = {"site": SITE, "name": "Quill River", "flood_stages": {"action": 8, "minor": 10, "major": 14}}
QUILL = f"Quill River ({SITE})"


def play(world, values, start=None):
    """A reading and a poll each quarter-hour, from noon."""
    start = start or at("12:00")
    world.service.feed(SITE, start, values)
    world.now = start - BUCKET
    world.poll_until(start + (len(values) - 1) * BUCKET, every=BUCKET)


def story(world, *kinds):
    return [(f"{e['occurred_at']:%H:%M}", e["detail"].get("category", e["kind"])) for e in world.events(*kinds)]


def with_rule(world, **rule):
    alarms = [{"name": "low-field", "site": SITE, **rule}]
    world.configure({"site": SITE, "name": "Quill River", "unusual_rise": False}, alarms=alarms, subscribers=[DUTY])


def test_a_category_rises_at_its_stage_and_falls_after_an_hour_well_below(timeline):
    timeline.configure(GAUGE, subscribers=[DUTY])
    play(timeline, [7.99, 10, 9.9, 10.1, 9.8, 9.8, 9.81, 9.8, 9.7, 9.6, 9.5, 9.4, 7, 7, 7, 7, 7])
    assert story(timeline, "flood", "flood_ended") == [("12:15", "minor"), ("14:45", "action"), ("16:00", None)]
    assert timeline.titles() == [
        f"Minor flood (unconfirmed): {QUILL} at 10.00 ft",
        f"Out of flood: {QUILL} at 7.00 ft",
    ]


def test_flood_stages_come_from_the_nws_when_none_are_configured(world):
    world.configure()
    world.service.flood_stages[SITE] = {"minor": 4}
    play(world, [5])
    world.refresh()
    assert world.health().flood_category == "minor"


def test_a_backfill_of_a_past_flood_tells_nobody(timeline):
    timeline.configure(GAUGE, subscribers=[DUTY])
    timeline.service.steady(SITE, at("00:00", 20), at("13:00"))
    timeline.service.steady(SITE, at("00:00", 22), at("02:00"), value=15)
    timeline.backfill(august(20), august(25))
    timeline.poll_until(at("12:30"))
    assert timeline.messages() == []


def test_a_flood_under_way_is_announced_once_though_a_backfill_stored_it_first(timeline):
    timeline.configure(GAUGE, subscribers=[DUTY])
    timeline.service.steady(SITE, at("00:00", 22), at("13:00"), value=11)
    timeline.backfill(august(22), august(25))
    timeline.evaluate()
    timeline.poll_until(at("12:30"))
    timeline.backfill(august(22), august(25))
    timeline.poll_until(at("13:00"))
    assert timeline.titles() == [f"Minor flood: {QUILL} at 11.00 ft"]


def test_a_gauge_that_dies_in_flood_is_urgent_and_never_an_all_clear(timeline):
    timeline.configure({**GAUGE, "parameters": ["stage", "discharge"]}, subscribers=[DUTY])
    timeline.service.feed(SITE, at("12:00"), [900], "00060")
    play(timeline, [15])
    timeline.poll_until(at("14:30"), every=BUCKET)
    *_, urgent = timeline.messages()
    assert urgent.title == "URGENT: Quill River is silent in major flood, last at 15.00 ft"
    assert "This is not an all-clear" in urgent.body
    timeline.poll_until(at("12:00") + 2 * DAY, every=3 * HOUR)
    assert set(timeline.titles()) == {f"Still: {urgent.title}"}
    assert timeline.health().flood_category == "major"


def test_a_silence_is_no_part_of_the_hour_that_ends_a_flood(timeline):
    timeline.configure(GAUGE)
    play(timeline, [11, 5, *[None] * 16, 5])
    assert story(timeline, "flood", "flood_ended") == [("12:00", "minor")]


@pytest.mark.parametrize(
    ("rule", "values", "raised", "cleared"),
    [
        ({"above": 6}, [6, 6.1, 7, 6, *[5.8] * 5], "12:15", "14:00"),
        ({"below": -1}, [0, -1, -1.5, *[0] * 5], "12:30", "13:45"),
        ({"above": 6, "for": "30m"}, [7, 7, 6, 7, 7, 7, *[5.5] * 5], "13:15", "14:30"),
        ({"rising": {"by": 1, "within": "30m"}}, [5, 5.4, 5.8, 6.4, *[6.5] * 6], "12:45", "14:00"),
    ],
)
def test_a_rule_is_raised_and_cleared_by_readings(timeline, rule, values, raised, cleared):
    with_rule(timeline, **rule)
    play(timeline, values)
    assert story(timeline, "rule_raised", "rule_cleared") == [(raised, "rule_raised"), (cleared, "rule_cleared")]
    assert [title.split(":")[0] for title in timeline.titles()] == ["low-field", "low-field cleared"]


def test_a_short_breach_raises_nothing_even_if_the_reading_that_clears_it_is_an_hour_late(timeline):
    with_rule(timeline, above=6, **{"for": "30m"})
    play(timeline, [5, 7, 7])
    timeline.poll_until(at("13:40"))
    timeline.service.feed(SITE, at("12:45"), [5, 5, 5, 5])
    timeline.poll_until(at("14:00"))
    assert timeline.messages() == timeline.events("rule_raised") == []


def test_a_breach_inside_one_batch_is_told_once_as_over(timeline):
    with_rule(timeline, above=6)
    play(timeline, [6])
    timeline.service.feed(SITE, at("12:15"), [7, 7, *[5.5] * 5])
    timeline.poll(at("13:45"))
    (message,) = timeline.messages()
    assert message.title == f"low-field, now over: {QUILL} was above 6.00 ft"
    assert "from Sun 25 Aug 12:15 UTC to Sun 25 Aug 12:30 UTC" in message.body


def test_a_gauge_that_goes_stale_with_a_for_pending_fires_it_once_as_unconfirmed(timeline):
    with_rule(timeline, above=6, **{"for": "30m"})
    play(timeline, [5, 7])
    timeline.poll_until(at("14:30"))
    assert timeline.messages() == []
    timeline.evaluate(at("14:31"))
    timeline.evaluate(at("14:32"))
    (message,) = timeline.messages()
    assert message.title == "URGENT: Quill River is silent in high water, last at 7.00 ft"
    assert "low-field: above 6.00 ft since" in message.body
    assert timeline.events("rule_raised")[0]["detail"]["unconfirmed"]
