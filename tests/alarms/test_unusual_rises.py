"""Rivers that rise fast or far by their own history."""

import math

import pytest

from riverwatch_dagster.clock import BUCKET, DAY, HOUR
from tests.support.timeline import NOON, ramp, read, said, watch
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


def test_a_slow_rise_is_urgent_at_eight_feet_has_steps_of_four_and_ends_halfway_back(world):
    after_two_weeks(world, [3, 5, 7, 9, 11, 11.2, 13, 15.3, 12, 9.4, 9, 8], every=2 * HOUR)
    world.poll_until(NOON + 8 * HOUR, 2 * HOUR)
    assert read(world) == []
    messages = []
    for _ in range(7):
        messages += watch(world, 2, every=120)
        world.acknowledge()
    assert beginnings(messages) == [
        ("Unusual rise", True),
        ("Unusual rise, up 4.10 ft", True),
        ("Unusual rise over", False),
    ]
    assert "at 9.00 ft" in messages[-1].title
    assert "flood" not in said(messages).lower()


def test_a_rise_that_the_tide_makes_every_day_is_not_fast(world):
    def tide(hour):
        return 8 + 5 * math.sin(hour * math.tau / 12)

    after_two_weeks(world, [round(tide(hour), 2) for hour in range(7)], usual=tide, every=HOUR)
    assert watch(world, 6, every=60) == []


def test_it_can_be_turned_off(world):
    after_two_weeks(world, [3, *ramp(3, 15, 2)], CREEK | {"unusual_rise": False})
    assert watch(world, 2, every=60) == []


def test_a_flood_takes_over_without_a_message_of_the_rises_own(world):
    after_two_weeks(world, [3, *ramp(3, 12, 3)], RIVER)
    assert beginnings(watch(world, 3, every=60)) == [("Rising fast", False), ("Minor flood", True)]
    assert [alarm.kind for alarm in world.status().alarms] == ["flood"]


def test_a_spike_is_taken_back(world):
    after_two_weeks(world, [3, 3, 14, 3, 3, 3, 3, 3, 3])
    titles = [title for title, _ in beginnings(watch(world, 2, every=15))]
    assert titles == ["Unusual rise (unconfirmed)", "False alarm, taken back"]


def test_a_river_that_stays_up_ends_after_a_week_and_is_not_called_over(world):
    after_two_weeks(world, [3, 6, 9, 12, *[11.9] * 30], every=6 * HOUR)
    watch(world, 18, every=360)
    world.acknowledge()
    (message,) = watch(world, 7 * 24, every=24 * 60)
    assert message.title.startswith("Still high, no longer rising")


@pytest.mark.parametrize(("stages", "is_told"), [({}, True), ({"action": 40}, True), ({"minor": 40}, False)])
def test_the_far_test_is_only_for_gauges_with_no_minor_stage(world, stages, is_told):
    after_two_weeks(world, [3, 6, 9, 12], RIVER | {"flood_stages": stages}, every=2 * HOUR)
    assert bool(watch(world, 6, every=120)) == is_told
