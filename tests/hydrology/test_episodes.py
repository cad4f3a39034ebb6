"""Episodes are found from the readings alone."""

import random

from riverwatch_dagster.alarms.categories import floods
from riverwatch_dagster.clock import BUCKET
from riverwatch_dagster.hydrology.episodes import Cadence
from riverwatch_dagster.hydrology.levels import Level
from tests.support.world import STAGES, at


def readings(values):
    return [Level(at("12:00") + step * BUCKET, value) for step, value in enumerate(values) if value is not None]


def find(levels, **resumed):
    return floods(levels, STAGES, Cadence(), is_level=True, **resumed)


def test_each_category_is_a_stretch_that_ends_after_an_hour_clear_of_its_stage():
    (flood,) = find(readings([9, 10, 15, 16, 14.9, *[14.8] * 5, *[9.8] * 5]))
    stretches = [(one.rank, one.began.at, one.ended.at, one.peak.value) for one in flood.stretches]
    assert stretches == [
        (1, at("12:15"), at("15:30"), 16),
        (2, at("12:15"), at("15:30"), 16),
        (3, at("12:30"), at("14:15"), 16),
    ]


def test_a_silence_is_no_part_of_the_hour():
    (flood,) = find(readings([11, 5, *[None] * 16, 5]))
    assert (flood.rank, flood.ended) == (2, None)


def test_carrying_on_from_an_open_episode_gives_the_same_as_starting_again():
    draw = random.Random(0)
    for _ in range(200):
        levels = readings([draw.choice([5, 9.9, 11, 11, 16, 21]) for _ in range(12)] + [5] * 8)
        cut = draw.randrange(1, len(levels))
        earlier = find(levels[:cut])
        under_way = earlier.pop() if earlier and not earlier[-1].ended else None
        assert earlier + find(levels, first=cut, under_way=under_way) == find(levels)
