"""Unusual rises: a river that rises fast or far by its own history. The tests are for heights, in feet."""

from bisect import bisect_left
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Protocol

from riverwatch_dagster.clock import DAY, HOUR
from riverwatch_dagster.hydrology.episodes import Episode
from riverwatch_dagster.hydrology.levels import Level
from riverwatch_dagster.hydrology.margins import HIGHER

# The ranks of a rise. Each is as urgent as the flood category of the same rank.
HIGH = 1
URGENT = 2

# Each is slightly less than the round figure, to allow for floating-point error.
FAST_FEET = 2 - 1e-9
FAR_FEET = 4 - 1e-9
_URGENT_FEET = 8 - 1e-9
_TIMES_THE_USUAL_RISE = 2 - 1e-9
TIMES_THE_DAILY_RANGE = 3 - 1e-9

FAST_WITHIN = HOUR
MONTH = 30 * DAY
_SETTLES_AFTER = 3 * HOUR
EXPIRES_AFTER = 7 * DAY


@dataclass(frozen=True, slots=True)
class Habit:
    """What a river did in the 30 days before a day. That day and the one before are left out, as a rise is in them."""

    median: float
    # The distance between a day's lowest and highest readings: its median, and the 75th percentile.
    median_range: float
    usual_range: float
    # The third-largest of the days' one-hour rises, so that two storms do not make fast rises usual, and tides do.
    hourly_rise: float

    def far_rank(self, value: float) -> int:
        """Return the rank that a value has by its height alone, or 0."""
        above = value - self.median
        if above < FAR_FEET or above < TIMES_THE_DAILY_RANGE * self.usual_range:
            return 0
        return URGENT if above >= _URGENT_FEET else HIGH


class Past(Protocol):
    """What the tests ask of `month.Month`."""

    def extremes(self, first: datetime, last: datetime) -> tuple[float, float]: ...

    def has_held_still_before_rising(self, at: datetime) -> bool: ...


def day_of(at: datetime) -> int:
    """The day, since 1970, whose habit applies to an instant."""
    return int(at.timestamp() // DAY.total_seconds())


def in_last_hour(levels: Sequence[Level], index: int) -> float:
    """Return how far one reading is above the lowest of the hour that ends with it."""
    level = levels[index]
    first = bisect_left(levels, level.at - FAST_WITHIN, hi=index, key=lambda one: one.at)
    return level.value - min(one.value for one in levels[first : index + 1])


@dataclass(frozen=True)
class Tests:
    """The two tests over some readings. `rank_at` and `has_left` are what `episodes` takes."""

    levels: Sequence[Level]
    # Both may have to load a month of readings, so every cheaper test is made first.
    habit: Callable[[datetime], Habit]
    month: Callable[[], Past]
    # The series' floods. One takes over from a rise, unless it is less urgent.
    floods: Sequence[Episode]
    # The far test is only for a series with no flood stage of `minor` or more.
    can_be_far: bool

    def rank_at(self, index: int, standing: int) -> int:
        if standing == URGENT or not self._is_rising(index):
            return 0
        rank = self.far_rank(index)
        if rank > standing and not self._is_new_high(self.levels[index]):
            rank = 0
        if not rank and not standing and self.is_fast(index):
            rank = HIGH
        return rank if rank > self._flood_rank(index) else 0

    def has_left(self, index: int, _: int, episode: Episode) -> bool:
        level = self.levels[index]
        if self._flood_rank(index) >= episode.rank:
            return True
        age = level.at - episode.peak.at
        if age < _SETTLES_AFTER or level.value > episode.peak.value:
            return False
        # The usual level is that of the rise's first day, so that a long rise does not become usual.
        is_halfway_back = level.value <= (episode.peak.value + self.habit(episode.began.at).median) / 2
        return age >= EXPIRES_AFTER or (is_halfway_back and not self.far_rank(index) and not self.is_fast(index))

    def far_rank(self, index: int) -> int:
        level = self.levels[index]
        return self.habit(level.at).far_rank(level.value) if self.can_be_far else 0

    def is_fast(self, index: int) -> bool:
        """Return whether the rise in the hour before a reading is large, and well beyond what tides or dams do."""
        level = self.levels[index]
        rise = in_last_hour(self.levels, index)
        if rise < FAST_FEET or rise < _TIMES_THE_USUAL_RISE * self.habit(level.at).hourly_rise:
            return False
        return not self._is_a_stuck_sensor_coming_free(level)

    def _is_rising(self, index: int) -> bool:
        return index == 0 or self.levels[index].value > self.levels[index - 1].value

    def _is_new_high(self, level: Level) -> bool:
        """A river that is falling from a rise, or resting after one, does not begin another with each ripple."""
        lowest, highest = self.month().extremes(level.at - DAY, level.at - timedelta.resolution)
        follows_a_gap = lowest > highest
        return follows_a_gap or (level.value >= highest and HIGHER.is_risen(lowest, level.value, is_level=True))

    def _flood_rank(self, index: int) -> int:
        return max((flood.rank_at(self.levels[index].at) for flood in self.floods), default=0)

    def _is_a_stuck_sensor_coming_free(self, level: Level) -> bool:
        """A river that often moves by feet a day never holds still. A dry creek does, so its flash flood counts."""
        if self.habit(level.at).usual_range < FAST_FEET:
            return False
        month = self.month()
        _, highest = month.extremes(level.at - MONTH, level.at - DAY)
        return level.value <= highest and month.has_held_still_before_rising(level.at)
