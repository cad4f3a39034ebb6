"""A rule is announced before the water reaches it, from the river's pace or the NWS's forecast."""

import math

from riverwatch_dagster.clock import BUCKET, DAY, HOUR
from tests.support.timeline import NOON, ramp, read, titles, watch
from tests.support.world import DUTY, RIVER, SITE

BARN = {"name": "barn", "site": SITE, "above": 8}


def test_a_steady_rise_announces_a_rule_once_and_then_breaches_it(timeline):
    timeline.configure(RIVER, subscribers=[DUTY], alarms=[BARN])
    timeline.service.feed(SITE, NOON - HOUR, [*[5] * 5, *ramp(5, 8.5, 3.5)])
    timeline.poll()
    expected, breached = watch(timeline, 3.5)
    assert expected.title == "barn expected: Quill River (01000001) may reach 8.00 ft"
    assert "At this rate it reaches barn (8.00 ft) in about 2 hours." in expected.body
    assert breached.title == "barn: Quill River (01000001) above 8.00 ft"


def test_a_forecast_announces_a_rule_with_the_time_at_which_its_line_crosses(timeline):
    timeline.configure({"site": SITE, "name": "Quill River"}, subscribers=[DUTY], alarms=[BARN])
    timeline.service.steady(SITE, NOON - HOUR, NOON + DAY, 5)
    timeline.forecast([(6, 7), (12, 9), (18, 6)])
    (message,) = read(timeline)
    assert message.title == "barn expected: Quill River (01000001) may reach 8.00 ft"
    assert "The NWS forecasts it to reach barn (8.00 ft) about Sun 25 Aug 21:00 UTC" in message.body


def test_a_rise_that_stops_short_is_given_up_after_six_hours(timeline):
    timeline.configure(RIVER, subscribers=[DUTY], alarms=[BARN])
    timeline.service.feed(SITE, NOON - HOUR, [*[5] * 5, *ramp(5, 6.5, 1.5), *ramp(6.5, 6, 9)])
    timeline.poll()
    assert titles(watch(timeline, 10)) == [
        "barn expected: Quill River (01000001) may reach 8.00 ft",
        "barn no longer expected: Quill River (01000001) at 6.14 ft",
    ]


def test_a_rule_can_do_without_the_warning(timeline):
    timeline.configure(RIVER, subscribers=[DUTY], alarms=[BARN | {"warn_ahead": False}])
    timeline.service.feed(SITE, NOON - HOUR, [*[5] * 5, *ramp(5, 8.5, 3.5)])
    timeline.poll()
    assert titles(watch(timeline, 3.5)) == ["barn: Quill River (01000001) above 8.00 ft"]


def test_an_ordinary_tide_announces_nothing(timeline):
    timeline.configure(RIVER, subscribers=[DUTY], alarms=[BARN])
    tide = [round(5 + 2.5 * math.sin(step * math.tau / 50), 2) for step in range(11 * 96)]
    timeline.service.feed(SITE, NOON - 10 * 96 * BUCKET, tide)
    timeline.backfill((NOON - 11 * DAY).date(), NOON.date())
    assert watch(timeline, 20) == []


def test_a_flood_message_says_when_the_next_category_is_expected(timeline):
    timeline.configure(RIVER, subscribers=[DUTY])
    timeline.service.feed(SITE, NOON - 2 * HOUR, ramp(11, 13.25, 2.25))
    timeline.poll()
    (message,) = read(timeline)
    assert "At this rate it reaches moderate flood (15.00 ft) in about 2 hours." in message.body
