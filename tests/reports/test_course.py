"""A series' crest, floods, hours and silences, from readings in memory."""

import numpy as np

from riverwatch_dagster.clock import DAY, HOUR, Window
from riverwatch_dagster.hydrology.episodes import Cadence
from riverwatch_dagster.hydrology.hydrograph import Hydrograph
from riverwatch_dagster.reports.course import Flood, Gauging, Silence, follow
from tests.support.world import at

STAGES = {"action": 8, "minor": 10, "major": 14}
PERIOD = Window(at("00:00"), at("00:00", day=26))


def course(start, values, *, period=PERIOD, now=None, **gauging):
    """Hourly readings from `start`, where None is no reading. The river is at 5 ft for a day on each side."""
    values = [5] * 24 + values + ([] if now else [5] * 48)
    readings = [((start + (n - 24) * HOUR).timestamp(), value) for n, value in enumerate(values) if value is not None]
    graph = Hydrograph(*np.array(readings, float).T)
    known = Window(start - DAY, now or start + (len(values) - 25) * HOUR)
    return follow(graph, Gauging(STAGES, Cadence(), is_level=True, **gauging), period, known)


def test_a_flood_has_its_crest_its_ends_and_its_hours_in_each_category():
    found = course(at("06:00"), [8, 10, 13, 14, 12, 9, 7.9, 7])
    assert (found.crest, found.category, found.rise) == ((at("09:00"), 14), "major", 9)
    reached = {"action": at("06:00"), "minor": at("07:00"), "major": at("09:00")}
    assert found.floods == [Flood(at("06:00"), at("12:00"), reached)]
    assert found.hours_at_or_above == {"action": 6, "minor": 4, "major": 1}
    assert (found.hours_silent, found.may_have_been_higher) == (0, False)


def test_a_river_that_wavers_at_a_stage_is_one_flood_and_a_later_one_is_another():
    found = course(at("02:00"), [8.1, 7.9, 7.9, 7.9, 8.1, 6, 6, 6, 11, 6])
    assert [(flood.began_at, flood.ended_at) for flood in found.floods] == [
        (at("02:00"), at("07:00")),
        (at("10:00"), at("11:00")),
    ]
    assert found.flood == found.floods[1]
    assert found.hours_at_or_above == {"action": 3, "minor": 1, "major": 0}


def test_a_flood_across_both_ends_keeps_its_beginning_and_only_the_periods_crest_and_hours():
    found = course(at("22:00", day=24), [15, 15] + [11] * 24 + [16])
    assert (found.crest, found.category) == ((at("00:00"), 11), "minor")
    assert (found.flood.began_at, found.flood.ended_at) == (at("22:00", day=24), None)
    assert found.hours_at_or_above == {"action": 24, "minor": 24, "major": 0}


def test_a_silence_in_a_flood_neither_ends_it_nor_counts_as_flooding():
    found = course(at("06:00"), [9, 12, None, None, None, None, 11, 6])
    assert found.silences == [Silence(at("07:00"), at("12:00"), 12)]
    assert (found.flood.began_at, found.flood.ended_at) == (at("06:00"), at("13:00"))
    assert found.hours_at_or_above == {"action": 2, "minor": 1, "major": 0}
    assert found.may_have_been_higher


def test_the_wait_for_the_next_reading_is_no_silence_until_the_gauge_is_stale():
    def hours_silent(now, **gauging):
        return course(at("06:00"), [9], period=Window(at("00:00"), now), now=now, **gauging).hours_silent

    assert [hours_silent(at(clock)) for clock in ("06:00", "08:00", "09:00")] == [0, 0, 3]
    assert hours_silent(at("09:00"), expects_readings=False) == 0


def test_a_period_without_readings_is_silent_throughout_and_has_no_crest():
    found = course(at("20:00", day=24), [11] + [None] * 30)
    assert (found.crest, found.category, found.flood, found.hours_silent) == (None, None, None, 24)
    assert found.silences[0].last_value == 11


def test_readings_on_an_earlier_datum_are_not_judged_by_the_present_stages():
    readings = [15] * 12 + [6, 9, 6]
    within = course(at("00:00"), readings, datum_since=at("12:00"))
    assert (within.crest.value, within.category, within.datum_changed_at) == (9, "action", at("12:00"))
    assert within.hours_at_or_above == {"action": 1, "minor": 0, "major": 0}
    after = course(at("00:00"), readings, datum_since=at("12:00", day=26))
    assert (after.crest.value, after.category, after.floods) == (15, None, [])
