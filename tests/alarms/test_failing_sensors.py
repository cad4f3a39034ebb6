"""Sensors that drop, stick, freeze and come and go, and gauges with a second series."""

import math

from riverwatch_dagster.clock import BUCKET, DAY, HOUR
from riverwatch_dagster.demo.series import Sample
from riverwatch_dagster.parameters import DISCHARGE
from tests.support.timeline import NOON, digest, ramp, read, said, titles, watch
from tests.support.world import DUTY, ESCALATING, RIVER, SITE, STAGES, at

DIGEST = [{"name": "morning", "cron": "0 7 * * *", "to": ["duty"]}]
BY_FLOW = {
    "site": SITE,
    "name": "Quill River",
    "parameters": [
        "stage",
        {"parameter": "discharge", "flood_stages": {"minor": 9000, "moderate": 12000, "major": 14000}},
    ],
}
BOTH = RIVER | {"parameters": ["discharge", "stage"]}


def test_a_gauge_that_dies_in_major_flood_and_returns_near_zero_is_no_all_clear(timeline):
    timeline.configure(RIVER, subscribers=[DUTY])
    timeline.service.feed(SITE, NOON, ramp(19, 23, 2))
    timeline.service.steady(SITE, at("17:00"), at("23:00"), 0.31)
    timeline.poll()
    assert titles(watch(timeline, 9)) == [
        "Moderate flood: Quill River (01000001) at 19.50 ft",
        "Major flood: Quill River (01000001) at 20.50 ft",
        "Major flood, up 2.00 ft: Quill River (01000001) at 22.50 ft",
        "Higher: Major flood: Quill River (01000001) at 23.00 ft",
        "URGENT: Quill River is silent in major flood, last at 23.00 ft",
        "Sensor may have failed: Quill River (01000001), last at 23.00 ft",
        "Still: URGENT: Quill River is silent in major flood, last at 23.00 ft",
    ]


def test_a_rising_major_flood_that_reads_22_ft_lower_15_minutes_later_is_no_all_clear(timeline):
    timeline.configure(RIVER, subscribers=[DUTY])
    timeline.service.feed(SITE, NOON, [*ramp(19, 23, 2), *[0.31] * 30])
    timeline.poll()
    assert titles(watch(timeline, 7)) == [
        "Moderate flood: Quill River (01000001) at 19.50 ft",
        "Major flood: Quill River (01000001) at 20.50 ft",
        "Major flood, up 2.00 ft: Quill River (01000001) at 22.50 ft",
        "Higher: Major flood: Quill River (01000001) at 23.00 ft",
        "URGENT: Quill River is silent in major flood, last at 23.00 ft",
        "Still: URGENT: Quill River is silent in major flood, last at 23.00 ft",
    ]


def test_a_sensor_that_freezes_on_a_steep_rise_is_made_known(world):
    world.configure(RIVER, subscribers=[DUTY], digests=DIGEST)
    world.service.feed(SITE, NOON, [*ramp(5, 9.5, 3), *[9.5] * 60])
    world.poll()
    assert [message.title.split(":")[0] for message in watch(world, 15)] == ["Sensor may be stuck"]
    assert "1 gauge with a failing sensor" in digest(world).title


def test_a_flow_above_its_rating_is_told_with_the_stage_that_still_rises(timeline):
    timeline.configure(BY_FLOW, subscribers=[DUTY])
    timeline.service.feed(SITE, NOON, [*ramp(9000, 11500, 2), *[None] * 40], DISCHARGE)
    timeline.service.feed(SITE, NOON, ramp(60, 72, 12))
    timeline.poll()
    lost = [m for m in watch(timeline, 10) if "silent" in m.title]
    assert lost and " ft" in said(lost) and "level is unknown" not in said(lost)
    assert lost[-1].title.endswith("flow silent in minor flood, stage now 70.25 ft")


def test_a_flow_that_leaves_its_rating_below_flood_while_the_stage_soars_is_urgent(timeline):
    timeline.configure(BY_FLOW, subscribers=[DUTY])
    timeline.service.feed(SITE, NOON, [*[6000] * 8, *[None] * 40], DISCHARGE)
    timeline.service.feed(SITE, NOON, [*[58] * 8, *ramp(58, 70, 10)])
    timeline.poll()
    assert (
        next(m.title for m in watch(timeline, 11) if m.alert["is_urgent"])
        == "URGENT: Quill River: flow silent in high water, stage now 61.30 ft"
    )


def test_discharge_above_its_rating_in_an_acknowledged_major_flood_wakes_no_backup(timeline):
    timeline.configure(BOTH, subscribers=ESCALATING)
    timeline.service.feed(SITE, NOON, [50000, *[None] * 30], DISCHARGE)
    timeline.service.feed(SITE, NOON, ramp(21, 24, 7))
    timeline.poll()
    read(timeline)
    timeline.acknowledge()
    messages = watch(timeline, 5, every=15)
    assert [m.title for m in messages if m.subscriber == "backup" or "flood" not in m.title.lower()] == []


def test_stage_lost_in_flood_says_that_discharge_still_reports(timeline):
    timeline.configure(BOTH, subscribers=[DUTY])
    timeline.service.feed(SITE, NOON, ramp(20000, 60000, 7), DISCHARGE)
    timeline.service.feed(SITE, NOON, [16, *[None] * 30])
    timeline.poll()
    read(timeline)
    assert "cfs" in said(watch(timeline, 5))


def test_an_ice_affected_discharge_does_not_nag_duty_and_backup_daily(timeline):
    timeline.configure(BOTH, subscribers=ESCALATING)
    timeline.service.feed(SITE, NOON, [4 + n % 5 / 100 for n in range(15 * 24)], every=HOUR)
    timeline.service.feed(SITE, NOON, [300], DISCHARGE)
    timeline.service.one(SITE, DISCHARGE).put([Sample(NOON + n * HOUR, None, ("ICE",)) for n in range(1, 15 * 24)])
    timeline.poll()
    messages = watch(timeline, 5) + watch(timeline, 14 * 24, every=720)
    assert titles(messages) == []


def test_a_gauge_washed_away_at_action_stage_is_not_urgent_twice_a_day_a_month_later(timeline):
    timeline.configure(RIVER | {"flood_stages": STAGES | {"action": 8}}, subscribers=[DUTY], digests=DIGEST)
    timeline.service.feed(SITE, NOON, [8.2])
    timeline.poll()
    timeline.poll_until(NOON + 5 * HOUR, HOUR)
    timeline.poll_until(NOON + 28 * DAY, 12 * HOUR)
    read(timeline)
    assert [(m.title, m.alert["is_urgent"]) for m in watch(timeline, 5 * 24, every=720)] == [
        ("Still: Quill River is silent in action stage, last at 8.20 ft", False),
    ]


def test_a_low_gauge_with_a_weak_battery_is_one_alarm_from_its_third_gap_on(timeline):
    timeline.configure(RIVER, subscribers=[DUTY])
    for n in range(6):
        timeline.service.feed(SITE, NOON + n * 4 * HOUR, [4, 4.01, 4, 4.01])
    timeline.poll()
    states = [message.title.partition(":")[0] for message in watch(timeline, 24, every=15)]
    assert states == [*["Gauge silent", "Gauge reporting again"] * 2, "Gauge unreliable"]


def test_a_held_gauge_silent_in_flood_does_not_read_as_current(timeline):
    timeline.configure(RIVER | {"on_stale": "hold"}, subscribers=[DUTY])
    timeline.service.feed(SITE, NOON - HOUR, ramp(18, 21, 1))
    timeline.poll()
    assert "Rising" not in said(watch(timeline, 12, every=60)[-1:])


def test_a_season_that_opens_on_last_autumns_reading_is_not_an_outage_of_months(world):
    world.configure(RIVER | {"season": "08-26 to 10-31"}, subscribers=[DUTY])
    world.service.feed(SITE, NOON - 20 * DAY, [12])
    world.service.steady(SITE, at("00:00", 26), at("12:00", 26), 4)
    world.poll()
    assert watch(world, 16, every=60) == []


def test_a_stuck_sensor_that_comes_free_on_a_tide_is_not_a_fast_rise(timeline):
    timeline.configure(SITE, subscribers=[DUTY])
    tide = [round(6 + 2 * math.sin(step * math.tau / 50), 2) for step in range(10 * 96 + 12)]
    tide[-28:-4] = [4.6] * 24
    tide[-4:] = [7.6, 7.7, 7.8, 7.9]
    timeline.service.feed(SITE, NOON + HOUR - (len(tide) - 1) * BUCKET, tide)
    timeline.backfill((NOON - 11 * DAY).date(), NOON.date())
    watch(timeline, 2)
    assert timeline.health().value == 7.9
    assert timeline.events("unusual_rise") == []


def test_a_dropped_sensors_return_is_not_a_rise(world):
    world.configure(RIVER, subscribers=[DUTY])
    world.service.feed(SITE, NOON - 2 * HOUR, [13.6] * 9 + [0.42] * 4 + [13.7] * 8)
    world.poll()
    world.acknowledge()
    read(world)
    assert watch(world, 3, every=60) == []
    world.drain()
    assert world.column("suspect_readings", "kind") == ["drop"]


def test_a_drop_is_believed_after_two_days_and_the_message_says_so(timeline):
    timeline.configure(RIVER, subscribers=[DUTY])
    timeline.service.feed(SITE, NOON - 2 * HOUR, [13.6] * 3 + [0.42 + hour % 2 / 100 for hour in range(60)], every=HOUR)
    timeline.poll()
    assert "Out of flood" not in said(watch(timeline, 48, every=8 * 60))
    assert "now reads lower than before" in said(watch(timeline, 8, every=4 * 60))
    assert timeline.status().alarms == []


def test_a_silence_that_usgs_explains_is_told_once_with_its_cause(timeline):
    timeline.configure(RIVER, subscribers=ESCALATING)
    timeline.service.feed(SITE, NOON, [4])
    timeline.service.one(SITE).put([Sample(NOON + hour * HOUR, None, ("ICE",)) for hour in range(1, 5 * 24)])
    timeline.poll()
    (message,) = watch(timeline, 4, every=60) + watch(timeline, 4 * 24, every=24 * 60)
    assert "affected by ice" in message.body


def test_ordinary_reminders_of_a_silence_come_after_one_two_and_four_days(timeline):
    timeline.configure(RIVER, subscribers=[DUTY])
    timeline.service.feed(SITE, NOON, [4])
    timeline.poll()
    (opening,) = watch(timeline, 4, every=60)
    reminders = watch(timeline, 7 * 24, every=24 * 60)
    assert [(reminder.created_at - opening.created_at).days for reminder in reminders] == [1, 2, 4]


def test_a_flood_in_readings_that_are_marked_as_a_test_says_so(timeline):
    timeline.configure(RIVER, subscribers=[DUTY])
    timeline.service.one(SITE).put([Sample(NOON, 12, ("TEST",))])
    timeline.poll()
    assert "USGS marks this reading as a TEST" in said(read(timeline))
