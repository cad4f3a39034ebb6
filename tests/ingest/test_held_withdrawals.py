"""The loss of more than a day of a series is held back until the readings return or a person accepts it."""

import re

import pytest

from riverwatch_dagster.clock import BUCKET, DAY, HOUR, Window, bucket_start, utcnow
from riverwatch_dagster.errors import RiverwatchError
from riverwatch_dagster.ingest import withdrawals
from riverwatch_dagster.watch import poll
from tests.support.world import SITE, at, august


@pytest.fixture
def week(world):
    """Five and a half days of stored readings."""
    world.configure()
    world.service.steady(SITE, at("00:00", 20), world.now)
    reread(world)
    poll.poll(world.db, world.config, world.now)
    return world


def reread(world):
    return world.fetcher().window(Window.of_days(august(20), world.now.date())).stored


def drop(world, start, count):
    world.service.one(SITE).withdraw(*(start + n * BUCKET for n in range(count)))


def confirm(world):
    """Two complete replies in a row."""
    reread(world)
    return poll.poll(world.db, world.config, world.now).stored


def held(world):
    with world.db.transaction() as conn:
        return [withdrawal.readings for withdrawal in withdrawals.held(conn, world.now)]


def test_most_of_a_week_is_kept_and_makes_no_outage(week):
    before = week.table("readings")
    drop(week, at("00:00", 20), 480)
    stored = confirm(week)
    assert (stored.withdrawn, stored.held, held(week)) == (0, 480, [480])
    assert week.table("readings") == before
    week.assert_consistent()
    assert week.table("outages") == []


@pytest.mark.parametrize(("count", "withdrawn", "kept"), [(96, 96, []), (97, 0, [97])])
def test_the_limit_is_one_day(week, count, withdrawn, kept):
    drop(week, at("00:00", 21), count)
    stored = confirm(week)
    assert (stored.withdrawn, held(week)) == (withdrawn, kept)
    assert (august(21) in stored.days) == bool(withdrawn)


def test_single_readings_days_apart_or_beside_a_gap_are_withdrawn(world):
    world.configure()
    world.service.steady(SITE, at("00:00", 20), at("06:00", 20))
    world.service.steady(SITE, at("00:00", 24), world.now)
    reread(world)
    world.service.one(SITE).withdraw(at("05:45", 20), at("00:00", 24), at("09:00"))
    assert (confirm(world).withdrawn, held(world)) == (3, [])


def test_small_losses_add_up(week):
    drop(week, at("00:00", 21), 60)
    assert confirm(week).withdrawn == 60
    drop(week, at("00:00", 23), 60)
    assert (confirm(week).withdrawn, held(week)) == (0, [60])


def test_readings_that_come_back_end_the_hold(week):
    drop(week, at("00:00", 20), 480)
    confirm(week)
    week.service.steady(SITE, at("00:00", 20), week.now)
    assert reread(week).new == 0
    assert held(week) == []
    drop(week, at("09:00"), 1)
    assert confirm(week).withdrawn == 1


def test_held_readings_stay_for_good_as_they_grow_old(week):
    count = len(week.table("readings"))
    drop(week, at("00:00", 20), 200)
    confirm(week)
    week.now = at("12:00", 28)  # Less than a day of the loss is still recent enough to be withdrawn.
    assert (confirm(week).withdrawn, held(week)) == (0, [56])
    week.now += DAY
    assert (held(week), len(week.table("readings"))) == ([], count)


def test_accepting_withdraws_the_readings_once_and_starts_the_count_again(week):
    drop(week, at("00:00", 21), 200)
    confirm(week)
    assert withdrawals.accept(week.db, week.series_id(), "bad rating", week.now) == 200
    assert week.sql("SELECT count(*) FROM reading_revisions") == [(200,)]
    assert [event["detail"] for event in week.events("corrected")] == [{"withdrawn": 200, "reason": "bad rating"}]
    week.assert_consistent()
    assert len(week.table("outages")) == 1
    with pytest.raises(RiverwatchError, match="No withdrawal is held back"):
        withdrawals.accept(week.db, week.series_id(), None, week.now)
    drop(week, at("09:00"), 1)
    assert confirm(week).withdrawn == 1


def test_the_command_in_the_blind_spot_accepts_it(world, shell):
    world.follow_the_real_clock()
    start = bucket_start(utcnow()) - 2 * DAY
    shell.configure(SITE)
    world.configure()
    world.service.steady(SITE, start, world.now)
    days = Window.of_days(start.date(), world.now.date())
    world.fetcher().window(days)
    drop(world, start + HOUR, 100)
    world.fetcher().window(days)
    world.fetcher().window(days)
    with world.db.transaction() as conn:
        [withdrawal] = withdrawals.held(conn, world.now)
    command = re.search("`riverwatch (.+)`", withdrawal.detail)[1]
    assert shell.run(*command.split()).stdout == "Withdrew 100 readings.\n"
    assert (held(world), len(world.table("outages"))) == ([], 1)
