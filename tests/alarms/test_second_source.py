"""While USGS is down, the NWS's observations can raise a warning, and can never lower one."""

import pytest

from riverwatch_dagster.clock import HOUR, MINUTE, bucket_start, utcnow
from riverwatch_dagster.demo.nws import Entry, RateLimit
from riverwatch_dagster.demo.server import Response
from tests.support.world import DUTY, SITE, STAGES


def fail_usgs(world):
    world.service.fault = lambda request: None if "/nwps/" in request.path else Response(503)


def watch(world, minutes):
    for _ in range(minutes // 5):
        world.poll(world.now + 5 * MINUTE)
        world.refresh()
    return world.titles()


def in_minor_flood(world, sites, subscriber=DUTY):
    world.configure(*sites, subscribers=[subscriber])
    entries = [Entry(f"SIM{number:02}", site, dict(STAGES)) for number, site in enumerate(sites)]
    for entry in entries:
        world.service.nws.add(entry)
        world.service.steady(entry.site, bucket_start(world.now) - 2 * HOUR, world.now, 12)
    world.poll()
    for _ in range(len(sites) // 20 + 1):
        world.refresh()
    world.messages()
    return entries


def test_a_rise_that_only_the_nws_shows_is_told_and_not_told_again_when_usgs_returns(world):
    (entry,) = in_minor_flood(world, [SITE])
    fail_usgs(world)
    watch(world, 15)
    risen_at = world.now
    entry.observed = (risen_at, 21, None)
    assert sum("Major flood (NWS)" in title for title in watch(world, 30)) == 1
    assert world.health().nws_observation.category == "major"
    assert max(world.column("readings", "value")) == 12

    world.service.feed(SITE, risen_at - 10 * MINUTE, [15, 18, 21, 21, 21], every=5 * MINUTE)
    world.service.recover()
    world.deliver()
    for _ in range(3):
        world.poll(world.now + 5 * MINUTE)
    assert world.titles() == ["The USGS source is back: gauges are watched again"]
    assert [alarm.kind for alarm in world.status().alarms] == ["flood"]


def test_a_low_observation_ends_nothing(world):
    (entry,) = in_minor_flood(world, [SITE])
    fail_usgs(world)
    entry.observed = (world.now + MINUTE, 3, None)
    assert not [title for title in watch(world, 120) if "Out of" in title]
    assert "flood" in {alarm.kind for alarm in world.status().alarms}


def test_with_the_nws_down_too_only_the_source_is_told(world):
    in_minor_flood(world, [SITE])
    world.service.fault = lambda request: Response(503)
    assert len(watch(world, 40)) == 1
    assert world.health().nws_observation is None


@pytest.mark.usefixtures("no_waiting")
@pytest.mark.soak
def test_a_hundred_gauges_are_all_asked_about_within_the_limit(world):
    entries = in_minor_flood(world, [f"0200{number:04}" for number in range(100)])
    watch(world, 60)
    fail_usgs(world)
    world.service.nws.limit = RateLimit()
    for entry in entries:
        entry.observed = (world.now + MINUTE, 21, None)
    asked = []
    for _ in range(14):
        before = len(world.service.asked("gauges"))
        watch(world, 5)
        asked.append(len(world.service.asked("gauges")) - before)
    assert max(asked[2:]) <= 10
    assert sum(alarm.kind == "nws_rise" for alarm in world.status().alarms) == 100


def test_it_works_under_cron(world, shell, webhook):
    world.follow_the_real_clock()
    (entry,) = in_minor_flood(world, [SITE], {"name": "duty", "notify": [webhook.address()]})
    fail_usgs(world)
    entry.observed = (utcnow(), 21, None)
    for _ in range(2):
        shell.quick("poll", expect=1)
    assert any("Major flood (NWS)" in title for title in webhook.titles)
