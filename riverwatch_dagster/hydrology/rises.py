"""The two tests of an unusual rise: fast and far. They are for heights, in feet."""

from bisect import bisect_left
from collections.abc import Sequence
from typing import TYPE_CHECKING

from riverwatch_dagster.clock import DAY, HOUR
from riverwatch_dagster.hydrology.levels import Level

if TYPE_CHECKING:
    from riverwatch_dagster.hydrology.month import Month

# Each is slightly less than the round figure, to allow for floating-point error.
FAST_FEET = 2 - 1e-9
FAR_FEET = 8 - 1e-9
_TIMES_THE_USUAL_RISE = 2 - 1e-9

FAST_WITHIN = HOUR
MONTH = 30 * DAY
# The far test compares a reading with the time before this, so that a rise is not compared with itself.
RECENT = DAY


def in_last_hour(levels: Sequence[Level], index: int) -> float:
    """Return how far one reading is above the lowest of the hour that ends with it."""
    level = levels[index]
    first = bisect_left(levels, level.at - FAST_WITHIN, hi=index, key=lambda one: one.at)
    return level.value - min(one.value for one in levels[first : index + 1])


def is_fast(level: Level, rise: float, month: "Month") -> bool:
    """Return whether a rise in the hour before a reading is large, and well beyond what tides or dams do there."""
    if rise < FAST_FEET or rise < _TIMES_THE_USUAL_RISE * month.usual_hourly_rise(level.at):
        return False
    return not _is_a_stuck_sensor_coming_free(level, month)


def _is_a_stuck_sensor_coming_free(level: Level, month: "Month") -> bool:
    """A river that often moves by feet a day never holds still. A dry creek does, so its flash flood still counts."""
    is_ordinary = level.value <= month.highest_between(level.at - MONTH, level.at - RECENT)
    return (
        is_ordinary and month.usual_daily_range(level.at) >= FAST_FEET and month.has_held_still_before_rising(level.at)
    )


def is_far(level: Level, month: "Month") -> bool:
    """Return whether a reading is far above the river's usual level, and above all that it did in the month before."""
    is_highest = level.value > month.highest_between(level.at - MONTH, level.at - RECENT)
    return is_highest and level.value - month.usual_level(level.at) >= FAR_FEET


def is_highest_of_the_day(level: Level, month: "Month") -> bool:
    return level.value >= month.highest_between(level.at - RECENT, level.at)
