"""With a key, gauges in high water are fetched between polls."""

import pytest

from riverwatch_dagster.clock import HOUR, MINUTE
from riverwatch_dagster.refresh import high_water
from tests.support.daemon import Daemon
from tests.support.world import DUTY, OTHER, RIVER, SITE

CALM = "01000003"


def two_floods(world, subscriber=DUTY, **usgs):
    world.configure(RIVER, RIVER | {"site": OTHER}, RIVER | {"site": CALM}, subscribers=[subscriber], usgs=usgs)
    for site, stage in ((SITE, 14.9), (OTHER, 12), (CALM, 4)):
        world.service.steady(site, world.now - HOUR, world.now - MINUTE, stage)
    world.poll()
    world.messages()
    world.service.requests.clear()


@pytest.fixture
def key(monkeypatch):
    monkeypatch.setenv("API_USGS_PAT", "simulated")


def test_they_are_fetched_together_once_a_minute_and_make_no_checks(key, world):
    two_floods(world)
    checks = world.table("check_results", site=None)
    world.now += MINUTE
    world.service.feed(SITE, world.now, [15.1])
    assert high_water.refresh(world.db, world.config, world.now).sites == [SITE, OTHER]
    assert len(world.service.requests) == 1
    assert world.health().value == 15.1
    assert world.table("check_results", site=None) == checks
    assert high_water.due(world.db, world.config, world.now + MINUTE / 2) == []
    assert high_water.due(world.db, world.config, world.now + MINUTE) == [SITE, OTHER]


@pytest.mark.parametrize(
    ("has_key", "usgs", "is_due"),
    [
        (False, {}, False),
        (False, {"high_water_every": "2m"}, True),
        (True, {"high_water_every": "never"}, False),
        (True, {"requests_per_hour": 1}, False),
    ],
)
def test_it_needs_a_key_or_a_setting_and_spare_quota(world, monkeypatch, has_key, usgs, is_due):
    if has_key:
        monkeypatch.setenv("API_USGS_PAT", "simulated")
    two_floods(world, **usgs)
    assert bool(high_water.due(world.db, world.config, world.now + 2 * MINUTE)) == is_due


def test_a_refresh_that_fails_does_not_make_the_source_down(key, world):
    two_floods(world)
    world.service.go_down()
    assert high_water.refresh(world.db, world.config, world.now + MINUTE).error
    assert world.status().source.status == "up"


def test_the_schedules_run_sends_the_message_and_records_the_readings(key, world, webhook):
    world.follow_the_real_clock()
    world.now = world.now.replace(microsecond=0)
    two_floods(world, {"name": "duty", "notify": [webhook.address()]})
    world.deliver()
    world.service.feed(SITE, world.now, [15.1])
    daemon = Daemon()
    assert daemon.run(daemon.fire("high_water_schedule"), "high_water") == [True]
    assert webhook.titles[-1].startswith("Moderate flood")
    assert daemon.materialized("usgs_readings") == [str(world.now.date())]
