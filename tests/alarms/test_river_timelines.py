"""What subscribers hear as a river keeps rising."""

from datetime import UTC, datetime
from itertools import pairwise

from riverwatch_dagster.clock import DAY, HOUR, MINUTE
from riverwatch_dagster.parameters import DISCHARGE
from tests.support.timeline import NOON, digest, ramp, read, said, titles, watch
from tests.support.world import DUTY, ESCALATING, OTHER, RIVER, SITE, STAGES, at, august

DIGEST = [{"name": "morning", "cron": "0 7 * * *", "to": ["duty"]}]
BY_FLOW = {
    "site": SITE,
    "name": "Quill River",
    "parameters": [
        "stage",
        {"parameter": "discharge", "flood_stages": {"minor": 9000, "moderate": 12000, "major": 14000}},
    ],
}


def test_a_major_flood_that_rises_eight_feet_more_after_an_ack_is_told(timeline):
    timeline.configure(RIVER, subscribers=ESCALATING)
    timeline.service.feed(SITE, NOON, [20.1, *ramp(20.1, 28.1, 16)])
    timeline.poll()
    read(timeline)
    timeline.acknowledge()
    assert titles(watch(timeline, 4)) == ["Major flood, up 2.00 ft: Quill River (01000001) at 22.10 ft"]


def test_reminders_do_not_slow_down_while_a_major_flood_is_still_rising(timeline):
    timeline.configure(RIVER, subscribers=[DUTY])
    timeline.service.feed(SITE, NOON, [20.1, *ramp(20.1, 34.1, 28)])
    timeline.poll()
    times = [m.created_at for m in watch(timeline, 28)]
    assert max(b - a for a, b in pairwise(times)) <= 4 * HOUR


def test_a_gauge_with_only_an_action_stage_says_more_when_it_is_ten_feet_over(timeline):
    timeline.configure(RIVER | {"flood_stages": {"action": 83}}, subscribers=ESCALATING, digests=DIGEST)
    timeline.service.feed(SITE, NOON, [83.1, *ramp(83.1, 93.1, 12)])
    timeline.poll()
    read(timeline)
    assert titles(watch(timeline, 12, every=15)) == [
        "Action stage, up 2.08 ft: Quill River (01000001) at 85.18 ft",
        "Action stage, up 2.09 ft: Quill River (01000001) at 87.27 ft",
        "Action stage, up 2.08 ft: Quill River (01000001) at 89.35 ft",
        "Unusual rise: Quill River (01000001) at 91.22 ft",
        "Unacknowledged: Unusual rise: Quill River (01000001) at 91.64 ft",
    ]


def test_a_digest_does_not_say_all_is_well_of_a_stageless_creek_nine_feet_up(world):
    world.configure(RIVER | {"flood_stages": {}}, subscribers=[DUTY], digests=DIGEST)
    past = [3 + n % 3 / 10 for n in range(10 * 24)]
    world.service.feed(SITE, NOON - len(past) * HOUR, past, every=HOUR)
    world.service.feed(SITE, NOON, [3, *ramp(3, 12, 3)])
    world.backfill(august(14), august(25))
    world.poll()
    assert titles(watch(world, 3, every=60)) == [
        "Rising fast: Quill River (01000001) at 6.00 ft",
        "Rising fast, up 3.00 ft: Quill River (01000001) at 9.00 ft",
        "Unusual rise: Quill River (01000001) at 12.00 ft",
    ]
    assert digest(world).title.startswith("River digest (morning): 1 gauge in an unusual rise")


def test_a_dry_creek_at_zero_is_quiet(timeline):
    timeline.configure(
        BY_FLOW,
        subscribers=[DUTY],
        digests=DIGEST,
        alarms=[{"name": "flows", "site": SITE, "parameter": "discharge", "above": 0}],
    )
    timeline.service.steady(SITE, NOON - 2 * DAY, NOON + DAY, 0, DISCHARGE)
    timeline.service.steady(SITE, NOON - 2 * DAY, NOON + DAY, 1.02)
    timeline.poll()
    messages = watch(timeline, 12, every=60)
    assert not messages


def test_a_flood_judged_by_flow_gives_its_rate_of_rise(timeline):
    timeline.configure(BY_FLOW, subscribers=[DUTY])
    timeline.service.feed(SITE, NOON, ramp(7000, 10000, 3), DISCHARGE)
    timeline.service.feed(SITE, NOON, ramp(58, 61, 3))
    timeline.poll()
    assert "Rising" in said(watch(timeline, 3))


def test_the_night_the_clocks_go_back_gives_true_ages_and_zones(timeline):
    timeline.now = start = datetime(2024, 11, 3, 8, 0, tzinfo=UTC)
    timeline.configure(RIVER, subscribers=[DUTY], timezone="America/Los_Angeles")
    timeline.service.feed(SITE, start, [9, 9.5, 10.2])
    timeline.poll()
    text = said(watch(timeline, 3))
    assert "01:30 PDT, 2 h 30 min ago" in text and "03:00 PST" in text


def test_a_subscriber_who_asks_for_floods_only_is_told_when_the_source_hides_a_steep_rise(timeline):
    timeline.configure(RIVER, subscribers=[DUTY | {"topics": ["floods", "outages"]}])
    timeline.service.feed(SITE, NOON - 2 * HOUR, ramp(5, 25, 10))
    timeline.poll()
    timeline.service.go_down()
    assert titles(watch(timeline, 6))[1] == "URGENT: Quill River (01000001) cannot be seen, last at 9.50 ft"


def test_polls_that_stop_are_made_known_though_the_sensor_and_refresh_queue_run(world):
    world.configure(RIVER, RIVER | {"site": OTHER, "name": "Bracken"}, subscribers=[DUTY])
    world.service.feed(SITE, NOON - HOUR, ramp(18, 22, 3))
    world.service.feed(OTHER, NOON - HOUR, ramp(4, 22, 12))
    world.poll(at("13:30"))
    world.refresh()
    read(world)
    for _ in range(20):
        world.evaluate(world.now + 30 * MINUTE, with_checks=False, failing_jobs=[])
        world.refresh()
    assert titles(read(world))[0] == "URGENT: Riverwatch is not watching your rivers (+1 more)"


def test_a_flood_that_is_still_climbing_is_not_past_its_crest_after_one_dip(timeline):
    timeline.configure(RIVER, subscribers=[DUTY])
    timeline.service.feed(SITE, NOON, [9.6, 9.7, 9.85, 10.0, 9.99, 10.2, 10.4, 10.6, 10.8])
    timeline.service.one(SITE).transmits_every = HOUR
    timeline.poll()
    assert "crest" not in said(watch(timeline, 2, every=60))


def test_a_rise_to_major_heads_the_message_before_a_gauge_lost_at_action_stage(timeline):
    stages = {"flood_stages": STAGES | {"action": 8}}
    timeline.configure(RIVER | stages, RIVER | stages | {"site": OTHER, "name": "Bracken"}, subscribers=[DUTY])
    timeline.service.feed(OTHER, NOON, [8.1])
    timeline.service.feed(SITE, NOON, [*[19] * 10, 20.5])
    timeline.poll()
    read(timeline)
    assert "Major" in watch(timeline, 2.5, every=150)[0].title
