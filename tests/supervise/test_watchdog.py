"""The watchdog's decisions, on a clock that the test moves. `tests/faults/test_hangs.py` has the real processes."""

import pytest

from riverwatch_dagster.clock import HOUR, MINUTE
from riverwatch_dagster.delivery.direct import DirectNotices
from riverwatch_dagster.supervise.watchdog import Watchdog
from tests.support.world import RIVER, SITE


@pytest.fixture
def watched(world, webhook):
    world.configure(RIVER, subscribers=[{"name": "duty", "notify": [webhook.address()]}])
    world.service.steady(SITE, world.now - HOUR, world.now + 12 * HOUR, 12)
    world.poll()
    world.deliver()
    webhook.received.clear()
    world.restarts = []
    world.dog = Watchdog(lambda: world.restarts.append(world.now), world.now)
    return world


def check_for(world, minutes, *, polling=False):
    for _ in range(minutes):
        world.now += MINUTE
        if polling:
            world.poll()
            world.deliver()
        world.dog.check(world.config, world.now)


def test_a_dead_dagster_is_restarted_and_then_told_once_and_so_is_its_return(watched, webhook):
    check_for(watched, 13)
    assert (len(watched.restarts), webhook.titles) == (1, [])
    check_for(watched, 20)
    (notice,) = webhook.received
    assert notice["title"] == "URGENT: Riverwatch is not watching your rivers"
    assert "Quill River" in notice["message"] and "Polls have stopped" in notice["message"]
    check_for(watched, 3, polling=True)
    assert webhook.titles[1:] == ["Riverwatch is watching your rivers again"]
    assert len(watched.restarts) == 1


def test_a_restart_that_helps_pages_nobody(watched, webhook):
    check_for(watched, 13)
    check_for(watched, 10, polling=True)
    assert (len(watched.restarts), webhook.titles) == (1, [])


def test_a_machine_that_slept_pages_nobody(watched, webhook):
    watched.now += 2 * HOUR
    watched.sense_staleness()
    check_for(watched, 4)
    check_for(watched, 15, polling=True)
    assert (watched.restarts, webhook.titles) == ([], [])


def test_watching_is_not_said_to_have_resumed_until_the_start_has_succeeded(watched, webhook):
    DirectNotices().tell_stopped(watched.config, "It cannot start.", watched.now)
    dog = Watchdog(lambda: None, watched.now)
    dog.check(watched.config, watched.now, is_starting=True)
    assert webhook.titles == ["Riverwatch is not watching your rivers"]
    dog.check(watched.config, watched.now)
    assert webhook.titles[1:] == ["Riverwatch is watching your rivers again"]
