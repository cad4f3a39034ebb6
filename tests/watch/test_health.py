import random
from datetime import timedelta
from decimal import Decimal

import pytest

from riverwatch_dagster import load_snapshot
from riverwatch_dagster.clock import BUCKET, HOUR, MINUTE, utcnow
from riverwatch_dagster.demo.series import Sample
from riverwatch_dagster.demo.server import Response
from riverwatch_dagster.ingest.store import Reading, store
from tests.support.world import DUTY, OTHER, SITE, at

EMPTY = Response.json({"features": []})


def state(world):
    return world.sql("SELECT * FROM monitoring_state WHERE series_id = :id", id=world.series_id())[0]


def push(world, instant, value=5):
    with world.db.write() as conn:
        store(conn, {world.series_id(): [Reading(instant, Decimal(value))]}, world.now)


def test_the_designs_example_from_ten_to_noon(world):
    world.configure({"site": SITE, "stale_after": "20m"})
    world.service.feed(SITE, at("10:00"), [7.5])
    world.poll(at("10:00"))
    world.service.fault = lambda request: EMPTY

    world.poll(at("10:15"))
    now = state(world)
    assert (now.status, now.consecutive_failures, now.is_stale) == ("offline", 1, False)

    world.poll_until(at("11:00"), every=BUCKET)
    now = state(world)
    assert (now.status, now.consecutive_failures, now.stale_since) == ("offline", 4, at("10:20"))
    assert (now.latest_reading_value, now.status_since) == (7.5, at("10:15"))

    world.service.recover()
    world.service.feed(SITE, at("12:00"), [8])
    world.poll(at("12:00"))
    now = state(world)
    assert (now.status, now.consecutive_failures, now.is_stale, now.stale_since) == ("active", 0, False, None)
    edges = world.events("stale", "fresh")
    assert [(edge["kind"], edge["occurred_at"]) for edge in edges] == [("stale", at("10:20")), ("fresh", at("12:00"))]


@pytest.mark.soak
def test_healthy_gauges_that_transmit_hourly_and_late_never_go_stale(world):
    gauges = [{"site": f"0100000{n}", "tier": tier} for n, tier in enumerate(["critical", "normal"] * 3)]
    world.configure(*gauges, subscribers=[DUTY])
    start, chance = at("00:00"), random.Random(3)
    batches = sorted(
        (sent + chance.choice([0, 30, chance.randint(0, 30)]) * MINUTE, sent, gauge["site"])
        for n, gauge in enumerate(gauges)
        for sent in (start + hour * HOUR + n % 4 * BUCKET for hour in range(-2, 11))
    )
    world.now = start
    while world.now < start + 10 * HOUR:
        while batches[0][0] <= world.now:
            _, sent, site = batches.pop(0)
            world.service.feed(site, sent - 3 * BUCKET, [5, 5, 5, 5])
        world.poll()
        world.now += 5 * MINUTE
    assert world.events("stale") == world.messages() == []
    assert world.sql("SELECT DISTINCT status FROM check_results") == [("up",)]


def test_fresh_timestamps_with_null_values_go_stale(world):
    world.configure()
    world.service.steady(SITE, at("08:00"), at("10:00"))
    world.service.one(SITE).put(Sample(at("10:00") + n * BUCKET, None, ("EQUIP",)) for n in range(1, 20))
    world.poll(at("12:15"))
    assert world.health().freshness == "fresh"
    world.poll(at("12:20"))
    health = world.health()
    assert (health.freshness, health.status, health.value, health.observed_at) == ("stale", "degraded", 5, at("10:00"))
    assert world.column("check_results", "error") == [None, "sending empty values (EQUIP)"]


@pytest.mark.parametrize(
    ("gauge", "minutes"),
    [({"tier": "critical"}, 95), ({}, 135), ({"reports_every": "15m"}, 90), ({"stale_after": "10m"}, 10)],
)
def test_a_series_goes_stale_at_its_deadline_with_no_poll_and_only_the_edge_is_logged(world, gauge, minutes):
    world.configure({"site": SITE, **gauge})
    world.service.feed(SITE, at("12:00"), [5])
    world.poll()
    deadline = at("12:00") + minutes * MINUTE
    assert world.evaluate(deadline).edges == (0, 0)
    assert world.evaluate(deadline + MINUTE).edges == (1, 0)
    assert world.evaluate(deadline + HOUR).edges == (0, 0)
    assert [event["occurred_at"] for event in world.events("stale")] == [deadline] == [state(world).stale_since]


def test_a_reply_with_nothing_new_is_no_failure_until_offline_after(world):
    world.configure()
    world.service.feed(SITE, at("12:00"), [5])
    seen = []
    for clock in ("12:00", "13:00", "15:00", "18:00", "18:05", "18:10"):
        world.poll(at(clock))
        seen.append((world.health().status, world.health().consecutive_failures))
    assert seen == [("active", 0), ("active", 0), ("degraded", 0), ("degraded", 0), ("offline", 1), ("offline", 2)]
    assert world.health().reason == "no usable reading within offline_after"


def test_a_series_that_never_had_a_value_is_unknown_and_earns_no_check_or_alarm(world):
    world.configure(subscribers=[DUTY])
    world.service.feed(SITE, at("11:00"), [None] * 8)
    world.poll_until(at("12:20"))
    assert (world.health().freshness, world.health().status) == ("unknown", "unknown")
    assert world.table("check_results") == world.messages() == []


def test_a_reading_from_the_future_makes_nothing_fresh(world):
    world.configure()
    world.service.feed(SITE, at("06:00"), [5])
    world.service.feed(SITE, at("20:00"), [6])
    world.service.clock = lambda: at("23:00")
    world.poll()
    assert (world.health().freshness, world.health().value) == ("stale", 5)


def test_a_held_value_raises_no_alarm_and_hold_may_be_set_for_one_parameter(world):
    parameters = [{"parameter": "stage", "on_stale": "hold"}, "discharge"]
    world.configure({"site": SITE, "on_stale": "hold"}, {"site": OTHER, "parameters": parameters})
    for site, parameter in [(SITE, "00065"), (OTHER, "00065"), (OTHER, "00060")]:
        world.service.feed(site, at("09:00"), [5], parameter)
    world.poll_until(at("12:15"))
    assert [(alarm.site_code, alarm.parameter_code) for alarm in world.status().alarms] == [(OTHER, "00060")]


def test_out_of_season_there_are_no_checks_or_alarms_and_the_season_is_local(world):
    world.configure({"site": SITE, "season": "11-01 to 08-25"}, timezone="America/Chicago", subscribers=[DUTY])
    world.service.steady(SITE, at("03:00", 26), at("05:00", 26))
    world.now = at("04:40", 26)
    world.poll_until(at("10:00", 26), every=10 * MINUTE)
    world.drain()
    assert max(world.column("check_results", "checked_at")) == at("04:50", 26)
    assert world.messages() == world.table("outages") == []
    assert not world.health().in_season


@pytest.mark.parametrize(("heartbeat", "checks", "alarms"), [({"heartbeat": "10m"}, "uuddd", 1), ({}, "", 0)])
def test_a_push_gauge_is_never_polled_and_is_judged_only_by_its_heartbeat(world, heartbeat, checks, alarms):
    world.configure({"site": SITE, "source": "push", **heartbeat})
    push(world, at("12:00"))
    world.poll_until(at("12:25"))
    assert world.service.requests == []
    assert "".join(status[0] for status in world.column("check_results", "status")) == checks
    assert len(world.status().alarms) == alarms


def test_groups_roll_health_up(world):
    fresh, stale, unseen = SITE, OTHER, "01000003"
    groups = {
        "well": [fresh, unseen, {"site": stale, "required": False}],
        "blind": [fresh, stale],
        "grey": [unseen],
        "empty": [],
    }
    world.configure(fresh, stale, unseen, groups=[{"name": name, "gauges": sites} for name, sites in groups.items()])
    world.service.feed(fresh, at("12:00"), [5])
    world.service.feed(stale, at("08:00"), [5])
    world.poll()
    found = world.status().groups
    assert [(group.status, group.reason) for group in found] == [
        ("ok", None),
        ("unknown", "stale"),
        ("unknown", "no-data"),
        ("uncovered", None),
    ]
    assert [member.reason for member in found[0].members] == [None, "no-data", "stale"]


def test_a_removed_gauge_keeps_its_history_and_its_alarm_is_withdrawn_without_an_all_clear(world):
    world.configure(SITE, OTHER, subscribers=[DUTY])
    world.service.feed(SITE, at("08:00"), [5])
    world.poll_until(at("12:10"))
    assert len(world.messages()) == 1
    world.configure(OTHER, subscribers=[DUTY])
    world.poll_until(at("12:20"))
    assert [title.partition(":")[0] for title in world.titles()] == ["Alarm withdrawn"]
    assert world.status().alarms == []
    assert [series.site_code for series in world.status().series] == [OTHER]
    assert len(world.table("readings")) == 1


def test_the_view_and_the_snapshot_are_true_at_the_moment_of_the_query(world):
    world.configure(SITE, {"site": OTHER, "stale_after": "1h"}, "01000003")
    world.now = utcnow() - timedelta(minutes=90)
    for site in (SITE, OTHER):
        world.service.feed(site, world.now.replace(microsecond=0), [5])
    world.poll()

    view = world.sql("SELECT site_code, status, is_stale, stale_after_minutes FROM station_health")
    assert view == [(OTHER, "degraded", True, 60), ("01000003", "unknown", False, 135), (SITE, "active", False, 135)]
    snapshot = load_snapshot()
    assert [snapshot.is_stale(site, "stage") for site in (SITE, f"USGS-{SITE}", OTHER)] == [False, False, True]
    assert all(snapshot.is_stale(*key) for key in [("01000003", "00065"), (SITE, "discharge"), ("nonsense", "stage")])
    assert [series.site_code for series in snapshot.unhealthy()] == [OTHER]
