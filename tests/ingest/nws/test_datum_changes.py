"""A gauge moves to a new datum, and the NWS's stages move with it, before it or after it."""

import numpy as np
import pytest

from riverwatch_dagster.clock import HOUR
from riverwatch_dagster.demo.nws import Entry
from riverwatch_dagster.hydrology.hydrograph import Hydrograph
from riverwatch_dagster.ingest.nws import datum_changes
from tests.support.nws import asked_again, nws_paths, refreshed, thresholds
from tests.support.world import DUTY, SITE, at

STAGES = {"action": 10, "minor": 12, "moderate": 14, "major": 16}


def shifted(by):
    return {name: stage + by for name, stage in STAGES.items()}


def river(world, values, **entry):
    """Calm at 7 ft until noon, and then an hourly reading of each value, from 13:00."""
    world.configure({"site": SITE, "name": "Quill River"}, subscribers=[DUTY])
    world.service.feed(SITE, at("06:00"), [7, 7.03, 7.06, 7, 7.03, 7.06, 7, *values], every=HOUR)
    entry = world.service.nws.add(Entry("QUIL1", SITE, STAGES, **entry))
    world.poll()
    refreshed(world)
    return entry


def watch(world, hours, every=1):
    for _ in range(hours // every):
        world.poll(world.now + every * HOUR)
        refreshed(world)
        world.sense_staleness()


def datum_since(world):
    return world.sql("SELECT datum_since FROM series WHERE watched")[0][0]


def floods(world):
    return [alarm.category for alarm in world.status().alarms if alarm.kind == "flood"]


def test_a_flood_after_the_datum_is_lowered_is_judged_by_the_new_stages(world):
    entry = river(world, [3, 3.03, 3.06, 4, 5, 6, 7, 8, 8.5])
    entry.stages = shifted(-4)
    watch(world, 9, every=3)
    assert (thresholds(world), datum_since(world), floods(world)) == (shifted(-4), at("13:00"), ["minor"])


def test_a_datum_that_is_raised_is_no_flood_once_the_nws_has_followed(world):
    entry = river(world, [17, 17.03, 17.06] * 4)
    watch(world, 3, every=3)
    assert (floods(world), datum_since(world)) == (["major"], None)
    entry.stages = shifted(10)
    watch(world, 6, every=3)
    assert (thresholds(world), datum_since(world), floods(world)) == (shifted(10), at("13:00"), [])


def test_stages_that_move_first_are_matched_when_the_readings_follow(world):
    entry = river(world, [7, 3, 3.03, 3.06])
    entry.stages, entry.datum = shifted(-4), -4
    asked_again(world)
    watch(world, 1)
    assert (thresholds(world), datum_since(world)) == ({}, None)
    entry.datum = 0
    watch(world, 3, every=3)
    assert (thresholds(world), datum_since(world), floods(world)) == (shifted(-4), at("14:00"), [])


def test_a_real_flood_has_the_nws_asked_once_and_keeps_its_alarm(world):
    river(world, [8, 9, 10.5, 11, 11.5])
    watch(world, 5)
    assert (nws_paths(world).count(SITE), datum_since(world), floods(world)) == (2, None, ["action"])


def hourly(*values):
    return Hydrograph(np.arange(len(values)) * 3600.0, np.array(values, float))


def hour_of(instant):
    return instant and instant.timestamp() / 3600


@pytest.mark.parametrize(
    ("new", "shift"),
    [
        (shifted(10), 10),
        ({"minor": 9.5, "moderate": 11.5, "major": 14}, -2.5),
        (STAGES, None),
        (STAGES | {"minor": 11, "major": 18}, None),
        ({}, None),
    ],
)
def test_stages_have_shifted_only_if_all_moved_alike(new, shift):
    assert datum_changes.shift_between(STAGES, new) == shift


@pytest.mark.parametrize(
    ("graph", "shift", "hour"),
    [
        (hourly(7, 7, 17.2, 17.2), 10, 2),
        (hourly(7, 7, 6, 6), -1, 2),
        (hourly(7, 7, 17, 7, 7), 10, None),
        (hourly(7, 9, 12, 15, 17), 10, None),
        (hourly(7, 7.1, 7.2), 0.6, None),
        (hourly(7, 8.5, 10.5, 12), 2, None),
        (hourly(), 2, None),
    ],
)
def test_the_new_datum_begins_at_a_step_of_the_same_size_that_is_no_spike(graph, shift, hour):
    assert hour_of(datum_changes.first_on_new_datum(graph, shift)) == hour


@pytest.mark.parametrize(
    ("graph", "hour"),
    [
        (hourly(7, 7, 3, 3, 3), 2),
        (hourly(7, 7, 3), None),
        (hourly(7, 7, 3, 7, 7), None),
        (Hydrograph(np.array([0, 9 * 3600.0]), np.array([7.0, 3])), 9),
    ],
)
def test_only_a_jump_that_lasts_counts(graph, hour):
    assert hour_of(datum_changes.latest_jump(graph)) == hour
