"""A quiet gauge is never confused with a broken connection."""

import pytest

from riverwatch_dagster.clock import BUCKET, DAY, HOUR, MINUTE
from riverwatch_dagster.demo.server import Response
from riverwatch_dagster.ingest.usgs import plan
from riverwatch_dagster.ingest.usgs.client import url_cost
from tests.support.service import UNAVAILABLE
from tests.support.world import DUTY, OTHER, SITE, at


def test_an_hour_of_503s_is_one_source_outage_and_costs_the_gauges_nothing(world):
    world.configure({"site": SITE, "stale_after": "30m"}, OTHER, subscribers=[DUTY])
    for site in (SITE, OTHER):
        world.service.steady(site, at("10:00"), at("15:00"))
    world.poll_until(at("12:15"))
    world.service.go_down()
    world.poll_until(at("13:15"))
    health = world.health()
    assert (health.status, health.freshness) == ("offline", "stale")
    assert "503" in health.reason
    world.service.recover()
    world.poll_until(at("14:00"))
    world.assert_consistent()

    (outage,) = world.table("outages", site=None)
    assert (outage["site_code"], outage["start_ts"], outage["end_ts"]) == ("", at("12:20"), at("13:25"))
    assert world.titles() == [
        "The USGS source is down: no gauge can be seen",
        "The USGS source is back: gauges are watched again",
    ]
    assert len(world.table("readings")) == 17
    assert world.column("rollup_daily", "up_pct") == world.column("rollup_daily", "up_pct", OTHER) == [100]
    source = world.table("rollup_15m", site="")
    assert [str(bucket["up_pct"]) for bucket in source[:3]] == ["100.00", "33.33", "0.00"]
    assert source[0]["avg_rtt_ms"] > 0


@pytest.mark.parametrize(("catches_up", "outages"), [(True, 0), (False, 1)])
def test_after_the_source_returns_a_gauge_has_one_interval_to_catch_up(world, catches_up, outages):
    world.configure()
    world.service.steady(SITE, at("11:00"), at("12:00"))
    world.poll()
    world.service.go_down()
    world.poll_until(at("15:00"), every=HOUR)
    world.service.recover()
    world.poll_until(at("16:00"), every=BUCKET)
    assert "down" not in world.column("check_results", "status")
    if catches_up:
        world.service.steady(SITE, at("12:00"), at("16:00"))
    world.poll_until(at("16:30"), every=BUCKET)
    world.assert_consistent()
    assert len(world.table("outages")) == len(world.events("outage_opened")) == outages


def test_one_failed_poll_is_no_alarm(world):
    world.configure(subscribers=[DUTY])
    world.service.steady(SITE, at("11:00"), at("13:00"))
    world.poll()
    world.service.go_down()
    assert world.poll(at("12:05")).source_failed
    world.service.recover()
    world.poll_until(at("12:20"))
    assert world.messages() == []
    assert at("12:05") not in world.column("check_results", "checked_at")


def test_when_only_some_requests_fail_one_alarm_names_those_gauges_with_floods_first(world, monkeypatch):
    monkeypatch.setattr(plan, "SITE_LIST_BYTES", url_cost(SITE))
    flooded, silent = "01000003", "01000004"
    world.configure(SITE, OTHER, {"site": flooded, "flood_stages": {"minor": 4}}, silent, subscribers=[DUTY])
    for site in (SITE, OTHER, flooded):
        world.service.steady(site, at("11:00"), at("14:00"))
    world.service.feed(silent, at("10:00"), [5])
    world.poll()
    world.messages()
    world.service.fault = lambda request: UNAVAILABLE if OTHER in request.target or flooded in request.target else None
    world.poll_until(at("12:30"))

    unseen, outage = world.messages()
    assert unseen.title == f"URGENT: USGS source failing: Gauge {flooded} in flood cannot be seen"
    assert "2 gauges cannot be seen, flood among them" in unseen.body
    assert unseen.body.index(flooded) < unseen.body.index(OTHER)
    assert outage.title == f"Gauge silent: Gauge {silent}"
    assert world.status().source.status == "up"
    world.service.recover()
    world.poll_until(at("12:40"))
    assert world.titles() == ["All gauges can be seen again"]


def test_a_storm_of_429s_is_the_sources_outage_and_loses_no_reading(world):
    world.configure()
    world.service.steady(SITE, at("11:00"), at("14:00"))
    world.poll()
    world.service.fault = lambda request: Response(429, b"{}", {"Retry-After": "600"})
    asked = len(world.service.requests)
    world.poll_until(at("13:00"))
    assert len(world.service.requests) - asked == 12, "one request a poll, and no hammering"
    world.service.recover()
    world.poll_until(at("13:15"))
    world.assert_consistent()
    assert [outage["site_code"] for outage in world.table("outages", site=None)] == [""]
    assert len(world.table("readings")) == 10


def test_after_three_days_off_it_catches_up_and_sends_no_old_news(world):
    stages = {"flood_stages": {"minor": 10}}
    world.configure({"site": SITE, **stages}, OTHER, {"site": "01000003", **stages}, subscribers=[DUTY])
    back = at("12:00") + 3 * DAY
    for site in (SITE, "01000003"):
        world.service.steady(site, at("11:00"), back + HOUR)
    world.service.steady(SITE, at("06:00", 26), at("18:00", 26), value=12)
    world.service.steady("01000003", back - DAY, back + HOUR, value=12)
    world.service.steady(OTHER, at("11:00"), at("00:00", 26))
    world.service.steady(OTHER, at("00:00", 27), back + HOUR)
    world.poll()

    world.evaluate(back)  # The sensors are up before the first poll.
    world.poll_until(back + 15 * MINUTE)
    assert world.titles() == ["Minor flood: Gauge 01000003 at 12.00 ft"]
    world.assert_consistent()
    assert len(world.table("readings")) == 3 * 96 + 6
    assert len(world.table("outages", OTHER)) == 1
    assert [event["kind"] for event in world.events("flood", "flood_ended", site=SITE)] == ["flood", "flood_ended"]


def test_a_clock_that_steps_back_stops_no_poll_and_is_no_recovery(world):
    world.configure(SITE, OTHER, subscribers=[DUTY])
    world.service.feed(SITE, at("09:30"), [5])
    world.service.steady(OTHER, at("09:00"), at("14:00"))
    world.poll_until(at("12:15"))
    assert len(world.messages()) == 1
    world.now = at("11:02")
    world.poll_until(at("12:45"))
    assert world.messages() == []
    assert len(world.status().alarms) == 1
    world.assert_consistent()
    assert world.health(OTHER).observed_at == at("12:30")
