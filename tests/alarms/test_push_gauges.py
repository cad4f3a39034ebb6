"""Gauges that are fed by `riverwatch import`, and may be read only twice a day."""

from riverwatch_dagster.clock import HOUR
from tests.support.timeline import NOON, push, read, said, watch
from tests.support.world import DUTY, ESCALATING, RIVER


def test_a_staff_gauge_read_twice_a_day_comes_out_of_flood(world):
    world.configure(
        RIVER | {"source": "push"},
        subscribers=[DUTY],
        digests=[{"name": "morning", "cron": "0 7 * * *", "to": ["duty"]}],
    )
    for n, value in enumerate([16, 9, 6, 4, 3, 3, 3, 3]):
        push(world, NOON + n * 12 * HOUR, value)
    read(world)
    assert world.status().alarms == []


def test_a_second_flood_at_a_staff_gauge_is_told_though_the_first_was_acknowledged(world):
    world.configure(RIVER | {"source": "push"}, subscribers=ESCALATING)
    push(world, NOON, 16)
    world.acknowledge()
    read(world)
    for n, value in enumerate([9, 6, 4, 3, 3, 3, 3, 17], 1):
        push(world, NOON + n * 12 * HOUR, value)
    assert "17.00" in said(watch(world, 24, every=120))


def test_a_push_gauge_with_a_heartbeat_that_dies_in_flood_is_urgent(world):
    world.configure(RIVER | {"source": "push", "heartbeat": "30m"}, subscribers=[DUTY])
    push(world, NOON, 16)
    assert "silent in moderate flood" in said(watch(world, 1.5, every=15))


def test_a_push_gauge_does_not_say_rising_of_a_reading_a_day_old(world):
    world.configure(RIVER | {"source": "push"}, subscribers=[DUTY])
    push(world, NOON, 14)
    push(world, NOON + HOUR, 15.5)
    read(world)
    assert "Rising" not in watch(world, 30, every=120)[-1].body
