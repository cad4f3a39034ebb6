from email.utils import format_datetime

import pytest

from riverwatch_dagster.clock import HOUR, MINUTE
from riverwatch_dagster.demo.server import Response
from riverwatch_dagster.digests import write
from riverwatch_dagster.watch import clock_check
from tests.support.world import DUTY, RIVER, SITE, at


class NoMeter:
    def after_reply(self, headers, retry_after):
        pass


def error(world):
    with world.db.transaction() as conn:
        found = clock_check.error(conn)
    return found and clock_check.describe(found)


def poll_with_clock(world, off_by):
    world.service.clock = lambda: world.now - off_by
    world.poll(world.now + 5 * MINUTE)
    return error(world)


def test_the_clock_is_wrong_after_two_polls_that_differ_by_over_ten_minutes(world):
    world.configure(RIVER)
    differences = [9 * MINUTE, 9 * MINUTE, HOUR, 0 * HOUR, 11 * MINUTE, 11 * MINUTE, -6 * HOUR, MINUTE]
    found = [poll_with_clock(world, off_by) for off_by in differences]
    assert found == [None, None, None, None, None, "11 min fast", "6 h slow", None]


def test_a_slow_clock_is_a_warning_and_a_digest_is_not_fully_watched(world):
    world.configure(RIVER, subscribers=[DUTY], digests=[{"name": "morning", "cron": "0 7 * * *", "to": ["duty"]}])
    world.service.steady(SITE, at("11:00"), at("12:15"))
    for _ in range(2):
        poll_with_clock(world, -6 * HOUR)
    assert world.status().warnings[0].startswith("This machine's clock is 6 h slow")
    digest = write.compose(world.db, world.config, world.config.digests[0], world.now - 5 * MINUTE, world.now)
    assert digest.title == "River digest (morning): NOT FULLY WATCHED"
    assert digest.body.count("6 h slow") == 1


def test_a_wrong_clock_is_an_urgent_alarm_until_it_is_right(world):
    world.configure(RIVER, subscribers=[DUTY | {"topics": ["floods"]}])
    world.service.steady(SITE, at("11:00"), at("12:15"))
    for off_by in (-6 * HOUR, -6 * HOUR, 0 * HOUR):
        poll_with_clock(world, off_by)
    assert world.titles() == ["URGENT: Riverwatch's clock is 6 h slow", "Riverwatch's clock is right again"]


def test_a_reply_without_a_time_changes_nothing_and_a_poll_with_no_request_ends_the_doubt(world):
    world.configure(RIVER)
    for _ in range(2):
        poll_with_clock(world, HOUR)
    world.service.fault = lambda request: Response(200, world.service.truth(request).body, {"Date": "soon"})
    assert poll_with_clock(world, 0 * HOUR) == "1 h fast"
    world.configure(RIVER | {"source": "push"})
    assert poll_with_clock(world, 0 * HOUR) is None


@pytest.mark.parametrize(
    ("replies", "minutes"),
    [
        ([{"Date": format_datetime(at("11:00"), usegmt=True)}], 60),
        ([{"Date": format_datetime(at("11:00"), usegmt=True), "Age": "3600"}], 0),
        ([{"Date": format_datetime(at(clock), usegmt=True)} for clock in ("09:00", "12:01")], -1),
        ([{"Date": "Sun Aug 25 12:30:00 2024"}], -30),
        ([{}, {"Date": ""}, {"Date": "Sun, 25 Aug 99999999999 12:00:00 GMT"}], None),
    ],
)
def test_a_cached_or_malformed_date_is_not_a_wrong_clock(replies, minutes):
    clocks = clock_check.Comparison(at("12:00"), NoMeter())
    for headers in replies:
        clocks.after_reply(headers, None)
    assert (clocks.difference and round(clocks.difference / MINUTE)) == minutes
