"""What a river usually does, judged from the 30 days before a reading. Spikes and failed sensors are left out."""

import math
from collections.abc import Iterator
from datetime import datetime

import numpy as np

from riverwatch_dagster.clock import DAY
from riverwatch_dagster.hydrology import drops, high_water, rises, stuck
from riverwatch_dagster.hydrology.drops import Drop, Usual
from riverwatch_dagster.hydrology.hydrograph import SECONDS_AN_HOUR, Floats, Hydrograph, Indexes
from riverwatch_dagster.hydrology.levels import Level, instant
from riverwatch_dagster.hydrology.rises import Habit

_SECONDS = rises.MONTH.total_seconds()
_SECONDS_A_DAY = DAY.total_seconds()
_USUAL_RISE_RANK = 3
# Steep falls on this many days of a month are the gauge's habit, as below a lock or a dam.
_DAYS_THAT_MAKE_FALLS_USUAL = 7


class Month:
    """The stages of one series. It should begin 30 days before the first reading that is asked about."""

    def __init__(self, graph: Hydrograph, flood_stage: float = math.inf) -> None:
        self._without_spikes = graph.without(graph.screened().spikes)
        self.believable = self._without_spikes
        self.drops: list[Drop] = []
        # In time order, so that a further fall within a drop is not taken for another.
        for epoch in self._steep_falls():
            self._judge_fall(epoch, flood_stage)

    def habit(self, day: int) -> Habit:
        """Return the river's habit for a day since 1970. With no history, it is judged by its first reading."""
        start = day * _SECONDS_A_DAY - _SECONDS
        earlier = self.believable.between(start, (day - 1) * _SECONDS_A_DAY - 1)
        if not len(earlier.epochs):
            return Habit(float(self.believable.between(start, math.inf).stages[0]), 0, 0, 0)
        firsts = day_starts(earlier)
        ranges = np.maximum.reduceat(earlier.stages, firsts) - np.minimum.reduceat(earlier.stages, firsts)
        median_range, usual_range = np.percentile(ranges, [50, 75])
        largest_rises = np.sort(np.maximum.reduceat(hourly_rises(earlier), firsts))
        # A missing day counts as one with no rise.
        hourly_rise = largest_rises[-_USUAL_RISE_RANK] if len(largest_rises) >= _USUAL_RISE_RANK else 0
        return Habit(float(np.median(earlier.stages)), float(median_range), float(usual_range), float(hourly_rise))

    def extremes(self, first: datetime, last: datetime) -> tuple[float, float]:
        """Return the lowest and highest stages. With no readings they are infinity and its negative."""
        stages = self.believable.between(first.timestamp(), last.timestamp()).stages
        return float(stages.min(initial=math.inf)), float(stages.max(initial=-math.inf))

    def before_sticking(self) -> list[Level]:
        """If the sensor is stuck at its last reading, return the few hours of readings up to the first stuck one."""
        graph = self.believable
        if not len(graph.epochs) or not stuck.is_stuck(graph):
            return []
        last_moved = np.flatnonzero(graph.stages != graph.stages[-1])[-1]
        stuck_at = graph.epochs[last_moved + 1]
        return graph.between(stuck_at - high_water.RISE_LOOK_BACK.total_seconds(), stuck_at).levels()

    def has_held_still_before_rising(self, at: datetime) -> bool:
        """Return whether the lowest reading of the hour before `at` ended hours of exactly the same value."""
        last_hour = self.believable.between((at - rises.FAST_WITHIN).timestamp(), at.timestamp())
        if not len(last_hour.epochs):
            return False
        lowest = last_hour.stages.min()
        earlier = self.believable.between(-math.inf, last_hour.epochs[last_hour.stages == lowest][-1])
        moved = np.flatnonzero(earlier.stages != lowest)
        held_from = earlier.epochs[moved[-1] + 1] if len(moved) else earlier.epochs[0]
        return bool(earlier.epochs[-1] - held_from >= stuck.SHORTEST_HOURS * SECONDS_AN_HOUR)

    def _steep_falls(self) -> list[float]:
        """Return the instants of the readings that are far below the one before."""
        is_steep = -np.diff(self.believable.stages) >= drops.LEAST_DROP
        return list(self.believable.epochs[1:][is_steep])

    def _judge_fall(self, epoch: float, flood_stage: float) -> None:
        graph = self.believable
        index = int(graph.epochs.searchsorted(epoch))
        is_part_of_a_drop = index == len(graph.epochs) or graph.epochs[index] != epoch
        if is_part_of_a_drop:
            return
        earlier = self._without_spikes.between(epoch - _SECONDS, graph.epochs[index - 1])
        if not len(earlier.epochs):
            return
        usual = _usual(_without_rare_pits(earlier))
        levels = _levels_from(graph, index - 1)
        before = next(levels)
        first = next(levels)
        if not drops.is_drop(before, first, usual, flood_stage):
            return
        drop = drops.follow(before, first, levels, usual)
        self.drops.append(drop)
        if not drop.is_believed:
            end = graph.epochs.searchsorted(drop.returned_at.timestamp()) if drop.returned_at else len(graph.epochs)
            self.believable = graph.without(set(range(index, end)))


def day_starts(graph: Hydrograph) -> Indexes:
    """Return the index of each day's first reading."""
    return np.flatnonzero(np.diff(graph.epochs // _SECONDS_A_DAY, prepend=-math.inf))


def hourly_rises(graph: Hydrograph) -> Floats:
    """Return `rises.in_last_hour` for every reading."""
    indexes = np.arange(len(graph.epochs))
    firsts = graph.epochs.searchsorted(graph.epochs - rises.FAST_WITHIN.total_seconds())
    lowest = graph.stages
    for back in range(1, int((indexes - firsts).max(initial=0)) + 1):
        lowest = np.minimum(lowest, graph.stages[np.maximum(indexes - back, firsts)])
    return graph.stages - lowest


def _without_rare_pits(graph: Hydrograph) -> Hydrograph:
    """Leave out the readings between each steep fall and its return, so that one failure does not excuse the next.

    This asks only about their shape, and not whether they were drops. A verdict then rests on its own month alone.
    """
    falls = np.flatnonzero(-np.diff(graph.stages) >= drops.LEAST_DROP) + 1
    if len(np.unique(graph.epochs[falls] // _SECONDS_A_DAY)) >= _DAYS_THAT_MAKE_FALLS_USUAL:
        return graph
    in_pits: set[int] = set()
    for first in falls:
        halfway = (graph.stages[first - 1] + graph.stages[first]) / 2
        returns = np.flatnonzero(graph.stages[first:] >= halfway)
        end = first + returns[0] if len(returns) else len(graph.stages)
        if graph.epochs[end - 1] - graph.epochs[first] < drops.BELIEVED_AFTER.total_seconds():
            in_pits.update(range(first, end))
    return graph.without(in_pits)


def _usual(graph: Hydrograph) -> Usual:
    median, percentile_1 = np.percentile(graph.stages, [50, 1])
    days_ago = (graph.epochs[-1] - graph.epochs) // _SECONDS_A_DAY
    steps = np.diff(graph.stages)
    largest_jump, largest_fall = float(steps.max(initial=0)), -float(steps.min(initial=0))
    return Usual(float(median), float(percentile_1), len(np.unique(days_ago)), largest_jump, largest_fall)


def _levels_from(graph: Hydrograph, first: int) -> Iterator[Level]:
    for index in range(first, len(graph.epochs)):
        yield Level(instant(graph.epochs[index]), float(graph.stages[index]))
