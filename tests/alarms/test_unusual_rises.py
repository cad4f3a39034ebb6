"""Rivers that rise fast or far by their own history."""

import math

import pytest

from riverwatch_dagster.clock import BUCKET, DAY, HOUR
from tests.support.timeline import NOON, ramp, said, watch
from tests.support.world import DUTY, RIVER, SITE

CREEK = RIVER | {"flood_stages": {}}


def after_two_weeks(world, values, gauge=CREEK, usual=lambda hour: 3 + hour % 3 / 10, every=BUCKET):
    """Two weeks of hourly history, and then `values` from noon."""
    world.configure(gauge, subscribers=[DUTY])
    world.service.feed(SITE, NOON - 14 * DAY, [round(usual(hour), 2) for hour in range(14 * 24)], every=HOUR)
    world.service.feed(SITE, NOON, values, every=every)
    world.backfill((NOON - 14 * DAY).date(), NOON.date())
    world.poll()


def beginnings(messages):
    return [(message.title.split(":")[0], message.alert["is_urgent"]) for message in messages]


def test_a_slow_rise_is_high_water_at_four_feet_and_urgent_at_eight_and_has_steps_of_two(timeline):
    after_two_weeks(timeline, [3, 5, 7.2, 8, 9.3, 11.2, 12, 13.3, 11, 9, 7, 5.5], every=2 * HOUR)
    messages = []
    for _ in range(11):
        messages += watch(timeline, 2, every=120)
        timeline.acknowledge()
    assert beginnings(messages) == [
        ("High water", False),
        ("High water, up 2.10 ft", False),
        ("Unusual rise", True),
        ("Unusual rise, up 2.10 ft", True),
        ("Falling, still 4 ft above usual", False),
    ]
    assert "flood" not in said(messages).lower()


def test_a_second_flood_within_a_month_is_not_hidden_by_the_first(timeline):
    def with_a_flood(hour):
        return 3 + max(0, 15 - abs(hour - 100) / 2)

    after_two_weeks(timeline, [3, 5, 7, 9, 11.5], usual=with_a_flood, every=2 * HOUR)
    assert beginnings(watch(timeline, 8, every=120))[-1] == ("Unusual rise", True)


def test_releases_from_a_dam_that_come_on_most_days_are_no_rise(timeline):
    def releases(hour):
        return 12 if hour % 48 in range(4, 10) else 3

    after_two_weeks(timeline, [releases(hour) for hour in range(24)], usual=releases, every=HOUR)
    assert watch(timeline, 23, every=60) == []


def test_a_rise_that_the_tide_makes_every_day_is_not_fast(timeline):
    def tide(hour):
        return 8 + 5 * math.sin(hour * math.tau / 12)

    after_two_weeks(timeline, [round(tide(hour), 2) for hour in range(7)], usual=tide, every=HOUR)
    assert watch(timeline, 6, every=60) == []


def test_it_can_be_turned_off(timeline):
    after_two_weeks(timeline, [3, *ramp(3, 15, 2)], CREEK | {"unusual_rise": False})
    assert watch(timeline, 2, every=60) == []


def test_a_flood_takes_over_without_a_message_of_the_rises_own(timeline):
    after_two_weeks(timeline, [3, *ramp(3, 12, 3)], RIVER)
    assert beginnings(watch(timeline, 3, every=60)) == [
        ("Rising fast", False),
        ("Rising fast, up 3.00 ft", False),
        ("Minor flood", True),
    ]
    assert [alarm.kind for alarm in timeline.status().alarms] == ["flood"]


def test_a_spike_is_taken_back(timeline):
    after_two_weeks(timeline, [3, 3, 14, 3, 3, 3, 3, 3, 3])
    titles = [title for title, _ in beginnings(watch(timeline, 2, every=15))]
    assert titles == ["Unusual rise (unconfirmed)", "False alarm, taken back"]


def test_a_river_that_stays_up_ends_after_a_week_and_is_not_called_over(timeline):
    after_two_weeks(timeline, [3, 6, 9, 12, *[11.9] * 30], every=6 * HOUR)
    watch(timeline, 18, every=360)
    timeline.acknowledge()
    (message,) = watch(timeline, 7 * 24, every=24 * 60)
    assert message.title.startswith("Still high, no longer rising")


@pytest.mark.parametrize(("stages", "is_told"), [({}, True), ({"action": 40}, True), ({"minor": 40}, False)])
def test_the_far_test_is_only_for_gauges_with_no_minor_stage(timeline, stages, is_told):
    after_two_weeks(timeline, [3, 6, 9, 12], RIVER | {"flood_stages": stages}, every=2 * HOUR)
    assert beginnings(watch(timeline, 6, every=120)) == [("High water", False), ("Unusual rise", True)] * is_told
