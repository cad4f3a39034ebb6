"""The design's worked examples, and the edges of the same rules."""

from decimal import Decimal

import pytest

from riverwatch_dagster.clock import BUCKET, DAY, MINUTE, Window, bucket_start
from riverwatch_dagster.history import verify
from tests.support.world import SITE, at, august


@pytest.fixture(autouse=True)
def next_week(world):
    world.configure({"site": SITE, "stale_after": "1h"})
    world.now = at("12:00", day=31)


def figures(world, table, *columns):
    world.drain()
    return [tuple(row[column] for column in columns) for row in world.table(table)]


def pattern(text, start=None, every=MINUTE):
    """Checks from `UDDU`."""
    start = start or at("14:00")
    return [
        (start + i * every, "up") if c == "U" else (start + i * every, "down", None, "timeout")
        for i, c in enumerate(text)
    ]


def test_two_buckets_with_a_down_check_each(world):
    world.record(
        (at("14:00"), "up", 45.2),
        (at("14:05"), "up", 52.1),
        (at("14:10"), "down"),
        (at("14:15"), "down"),
        (at("14:20"), "up", 38.7),
        (at("14:25"), "up", 41.3),
    )
    assert figures(world, "rollup_15m", "bucket_ts", "up_pct", "avg_rtt_ms", "down_events") == [
        (at("14:00"), Decimal("66.67"), Decimal("48.65"), 1),
        (at("14:15"), Decimal("66.67"), Decimal("40.0"), 0),
    ]


def test_an_outage_opens_at_the_second_down_and_closes_at_the_second_up(world):
    columns = ("start_ts", "end_ts", "duration_seconds", "start_error", "end_error")
    seen = []
    for check in pattern("UDDDUU"):
        world.record(check)
        seen.append(figures(world, "outages", *columns))
    still_open = [(at("14:01"), None, None, "timeout", "timeout")]
    assert seen == [[], [], still_open, still_open, still_open, [(at("14:01"), at("14:05"), 240, "timeout", "timeout")]]


def test_flapping_is_down_events_and_no_outage(world):
    world.record(*pattern("UDUDU"))
    assert figures(world, "outages") == []
    assert figures(world, "rollup_15m", "down_events") == [(2,)]


@pytest.mark.parametrize(
    ("instant", "bucket"), [("14:07:30", "14:00"), ("14:15:00", "14:15"), ("14:23:45", "14:15"), ("14:59:59", "14:45")]
)
def test_an_instant_falls_in_its_bucket(world, instant, bucket):
    world.record((at(instant), "up"))
    assert figures(world, "rollup_15m", "bucket_ts") == [(at(bucket),)]
    assert bucket_start(at(instant)) == at(bucket)


def test_response_times_leave_out_null_and_zero_and_round_halves_up(world):
    world.record((at("14:00"), "up", 0), (at("14:05"), "up", 10.12), (at("14:10"), "up", 10.13), (at("14:15"), "up", 0))
    assert figures(world, "rollup_15m", "avg_rtt_ms") == [(Decimal("10.13"),), (None,)]


def test_each_quarter_hour_weighs_the_same_in_a_day(world):
    world.record(*pattern("UUUUUUUUUU"), (at("15:00"), "down"))
    assert figures(world, "rollup_daily", "up_pct", "checks", "buckets") == [(50, 11, 2)]


@pytest.mark.parametrize(("buckets", "is_complete"), [(93, False), (94, True)])
def test_a_day_is_complete_from_94_buckets(world, buckets, is_complete):
    world.record(*pattern("U" * buckets, at("00:00"), BUCKET))
    assert figures(world, "rollup_daily", "buckets", "is_complete") == [(buckets, is_complete)]


def test_a_down_event_looks_back_to_an_earlier_day_even_one_stored_later(world):
    world.record((at("00:05", day=26), "down"))
    world.drain()
    world.record((at("10:00", day=24), "up"))
    assert figures(world, "rollup_daily", "bucket_date", "down_events") == [(august(24), 0), (august(26), 1)]


def test_an_open_bucket_waits_until_it_closes(world):
    world.record((at("14:00"), "up"))
    world.now = at("14:14:59")
    assert figures(world, "rollup_15m") == []
    world.now = at("14:15")
    assert figures(world, "rollup_15m", "checks") == [(1,)]


def test_over_a_day_without_checks_ends_an_outage_as_unobserved(world):
    world.record(*pattern("DDD"))
    world.drain()
    world.record(*pattern("DD", at("14:03") + DAY))
    assert figures(world, "outages", "start_ts", "end_ts", "ended_unobserved") == [
        (at("14:00"), at("14:02"), True),
        (at("14:03") + DAY, None, False),
    ]


def test_both_twos_are_settings_and_changing_them_redoes_the_outages(world):
    world.record(*pattern("UDDUUUDDDUUU"))
    assert len(figures(world, "outages")) == 2
    world.configure({"site": SITE, "stale_after": "1h"}, outages={"open_after": 3, "close_after": 1})
    world.now += 400 * DAY
    assert figures(world, "outages", "start_ts", "end_ts") == [(at("14:06"), at("14:09"))]


def test_checks_are_derived_from_the_first_usable_reading_and_only_for_fetched_time(world):
    world.service.feed(SITE, at("21:45"), [None, 3, None, None, None, None, None, None])
    world.backfill(august(25))
    ups = [(at("22:00") + i * BUCKET, "up") for i in range(5)]  # A reading exactly stale_after old is still fresh.
    assert figures(world, "check_results", "checked_at", "status") == ups + [
        (at(t), "down") for t in ("23:15", "23:30", "23:45")
    ]
    assert figures(world, "outages", "start_ts", "last_reading_at") == [(at("23:15"), at("22:00"))]


def test_a_polled_check_replaces_its_buckets_derived_one_and_no_recompute_rewrites_it(world):
    world.service.steady(SITE, at("00:00"), at("23:45"))
    world.backfill(august(25))
    world.record((at("14:05"), "down", 9, "timeout"))
    world.backfill(august(25))
    in_bucket = [c for c in figures(world, "check_results", "checked_at", "status", "origin") if c[0].hour == 14]
    assert in_bucket[:2] == [(at("14:05"), "down", "polled"), (at("14:15"), "up", "derived")]


def test_a_day_comes_from_raw_checks_where_its_buckets_are_missing(world):
    world.service.feed(SITE, at("00:00"), [1, 2, None, 4.5])
    world.backfill(august(25))
    whole = world.table("rollup_daily")
    world.sql("DELETE FROM rollup_15m WHERE bucket_ts <> :kept; TRUNCATE rollup_daily", kept=at("00:15"))
    world.materialize(Window.of_days(august(25), august(25)), ["rollup_daily"])
    assert world.table("rollup_daily") == whole
    assert [(d["readings"], d["min_value"], d["mean_value"], d["max_value"]) for d in whole] == [(3, 1, 2.5, 4.5)]


def test_changing_stale_after_redoes_the_derived_checks(world):
    world.service.steady(SITE, at("00:00"), at("22:00"))
    world.backfill(august(25))
    assert len(figures(world, "outages")) == 1
    world.configure({"site": SITE, "stale_after": "3h"})
    assert figures(world, "outages") == []


@pytest.mark.parametrize(
    ("damage", "comparison"),
    [
        ("UPDATE rollup_15m SET up_checks = 0 WHERE bucket_ts = :at", verify.buckets_against_checks),
        ("DELETE FROM rollup_15m WHERE bucket_ts = :at", verify.buckets_against_checks),
        ("DELETE FROM check_results WHERE checked_at = :at", verify.buckets_against_checks),
        ("UPDATE rollup_daily SET up_pct = up_pct - 0.11", verify.days_against_buckets),
        ("DELETE FROM rollup_daily", verify.days_against_buckets),
    ],
)
def test_verify_finds_damage(world, damage, comparison):
    world.service.steady(SITE, at("00:00"), at("23:45"))
    world.backfill(august(25))
    assert comparison(world.db, Window.all_until(world.now), world.now).mismatches == 0
    world.sql(damage, at=at("14:00"))
    assert comparison(world.db, Window.all_until(world.now), world.now).mismatches == 1
