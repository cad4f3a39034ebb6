import pytest

from riverwatch_dagster.clock import DAY, HOUR, Window
from riverwatch_dagster.history import retention, verify
from tests.support.world import SITE, at, august


def prune(world, **options):
    return retention.prune(world.db, world.config.retention, world.now, **options)


def record_of(world):
    return world.table("rollup_daily"), world.table("outages")


def is_verified(world):
    comparisons = (verify.buckets_against_checks, verify.days_against_buckets)
    return not any(compare(world.db, Window.all_until(world.now), world.now).mismatches for compare in comparisons)


@pytest.fixture
def week(world):
    """Derived history from the 18th with an outage over three midnights, then polls with one across the 26th's."""
    world.configure({"site": SITE, "stale_after": "1h"})
    world.service.steady(SITE, at("00:00", 18), at("22:30", 19))
    world.service.steady(SITE, at("23:45", 22), at("22:00", 25))
    world.service.steady(SITE, at("01:00", 26), at("23:45", 28))
    world.now = at("22:00")
    world.backfill(august(18), august(25))
    world.poll_until(at("02:00", 26), every=HOUR / 6)
    world.now = at("00:00", 29)
    world.backfill(august(26), august(28))
    world.drain()
    assert len(world.table("outages")) == 2
    return world


def test_by_default_checks_go_after_60_days_and_buckets_after_365(week):
    before, readings = record_of(week), week.table("readings")
    week.now = at("12:00", 26) + 60 * DAY
    prune(week)
    assert min(week.column("check_results", "checked_at")) == at("00:00", 26)
    assert min(week.column("rollup_15m", "bucket_ts")) == at("00:00", 18)
    week.now += 305 * DAY
    prune(week)
    assert min(week.column("rollup_15m", "bucket_ts")) == at("00:00", 26)
    assert (record_of(week), week.table("readings")) == (before, readings)
    assert is_verified(week)


def test_a_dry_run_counts_what_a_real_one_removes(week):
    week.now += 400 * DAY
    before = week.computed()
    expected = prune(week, dry_run=True)
    assert week.computed() == before
    assert expected["check_results"] == len(before["check_results"])
    assert prune(week) == expected
    assert not any(prune(week).values())


@pytest.mark.parametrize("pruned_before", [21, 23, 26, 29])
@pytest.mark.parametrize("kept_days", [60, 365])
def test_a_backfill_over_pruned_days_leaves_uptime_and_outages_intact(week, pruned_before, kept_days):
    before = record_of(week)
    week.now = at("12:00", pruned_before) + kept_days * DAY
    for first, last in [(21, 21), (23, 23), (19, 20), (24, 24), (26, 26), (27, 28), (18, 28)]:
        prune(week)
        week.backfill(august(first), august(last))
        week.drain()
        assert record_of(week) == before
        assert is_verified(week)


def test_where_polled_checks_are_pruned_a_revision_changes_only_levels(week):
    (*_, day, _, _, _), outages = record_of(week)
    week.now += 100 * DAY
    prune(week)
    week.service.feed(SITE, at("23:00"), [40])
    week.backfill(august(25))
    revised = next(row for row in week.table("rollup_daily") if row["bucket_date"] == august(25))
    assert (revised["max_value"], revised["readings"]) == (40, day["readings"] + 1)
    assert (revised["up_pct"], revised["checks"], week.table("outages")) == (day["up_pct"], day["checks"], outages)
    assert 40 in week.column("rollup_15m", "max_value")
    assert not [t for t in week.column("check_results", "checked_at") if t.day == 25]


def test_where_only_derived_checks_are_pruned_a_filled_gap_still_mends_the_outage(week):
    week.now += 100 * DAY
    prune(week)
    week.service.steady(SITE, at("22:30", 19), at("22:00", 20))
    week.backfill(august(19), august(20))
    week.drain()
    first = week.table("outages")[0]
    assert (first["start_ts"], first["end_ts"]) == (at("23:15", 20), at("00:00", 23))


def test_checks_that_are_not_rolled_up_yet_are_not_pruned(world):
    world.configure()
    world.record((at("14:00"), "up"))
    world.now += 100 * DAY
    assert prune(world)["check_results"] == 0
    world.drain()
    assert prune(world)["check_results"] == 1


def test_days_whose_readings_are_pruned_keep_their_figures(week):
    before = record_of(week), week.table("rollup_15m")
    week.configure({"site": SITE, "stale_after": "1h"}, retention={"readings": "5d", "checks": "forever"})
    prune(week)
    assert min(week.column("readings", "observed_at")) == at("00:00", 24)
    week.materialize(Window.all_until(week.now))
    assert (record_of(week), week.table("rollup_15m")) == before


def test_a_down_event_at_midnight_outlives_the_check_before_it(world):
    world.configure()
    world.record((at("23:55"), "up"), (at("00:00", 26), "down"))
    world.now = at("12:00", 26) + 60 * DAY
    world.drain()
    assert prune(world)["check_results"] == 1
    world.materialize(Window.all_until(world.now))
    assert world.column("rollup_daily", "down_events") == [0, 1]
