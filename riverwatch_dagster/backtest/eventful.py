"""Finding the few readings of a long record that could bear on an alarm. A backtest skips the rest.

The tests here are looser than the conditions', so that they never leave out such a reading.
`sql/evaluation/take_readings.sql` does the same for live watching.
"""

import math

import numpy as np
from numpy.typing import NDArray

from riverwatch_dagster.alarms.categories import MINOR, rank_of
from riverwatch_dagster.alarms.series import Series
from riverwatch_dagster.hydrology import high_water, rises, spikes
from riverwatch_dagster.hydrology.hydrograph import Floats, Hydrograph
from riverwatch_dagster.hydrology.month import day_starts, hourly_rises

# The usual range is the 75th percentile of the days', and the usual level the median of the readings.
# These lower percentiles, of the days' ranges and of their lowest readings, stand in for them.
_RANGE_PERCENTILE = 55
_LOWEST_PERCENTILE = 25


def find(graph: Hydrograph, series: Series) -> list[int]:
    """Return the indexes of the eventful readings, in order."""
    if not len(graph.stages):
        return []
    steps = np.diff(graph.stages, prepend=graph.stages[0])
    is_eventful = np.zeros(len(steps), bool)
    if series.thresholds:
        is_eventful |= _is_near(graph, steps, min(series.thresholds.values()))
    if series.is_level:
        is_eventful |= np.abs(steps) >= spikes.LEAST_JUMP
        is_eventful |= hourly_rises(graph) >= rises.FAST_FEET
    if series.is_level and all(rank_of(name) < MINOR for name in series.thresholds):
        is_eventful |= (steps > 0) & (graph.stages >= _least_far_stage(graph))
    return list(np.flatnonzero(is_eventful).tolist())


def _is_near(graph: Hydrograph, steps: Floats, flood_stage: float) -> NDArray[np.bool_]:
    """Mark the readings in flood, and those that were heading for one when they last moved, as a sensor may stick."""
    last_move = np.maximum.accumulate(np.where(steps != 0, np.arange(len(steps)), 0))
    earlier = np.interp(graph.epochs[last_move] - high_water.RISE_LOOK_BACK.total_seconds(), graph.epochs, graph.stages)
    pace = np.maximum(hourly_rises(graph)[last_move], graph.stages - earlier)
    return np.asarray(graph.stages + np.maximum(pace, 0) * high_water.HOURS_TO_FLOOD >= flood_stage)


def _least_far_stage(graph: Hydrograph) -> Floats:
    """Return for each reading a stage below which it cannot be far above the river's usual level."""
    firsts = day_starts(graph)
    lowest = np.minimum.reduceat(graph.stages, firsts)
    highest = np.maximum.reduceat(graph.stages, firsts)
    days = graph.epochs[firsts] // 86400
    least = np.full(len(firsts), math.inf)
    for day in np.flatnonzero(highest - np.minimum.accumulate(lowest) >= rises.FAR_FEET):
        month = slice(days.searchsorted(days[day] - rises.MONTH.days), days.searchsorted(days[day] - 1))
        if month.start == month.stop:
            least[day] = -math.inf
            continue
        usual_range = _percentile(highest[month] - lowest[month], _RANGE_PERCENTILE)
        above = max(rises.FAR_FEET, rises.TIMES_THE_DAILY_RANGE * usual_range)
        least[day] = _percentile(lowest[month], _LOWEST_PERCENTILE) + above
    return np.repeat(least, np.diff(firsts, append=len(graph.stages)))


def _percentile(values: Floats, percent: int) -> float:
    """The value at or just below a percentile. For a month of days this is ten times as fast as numpy's."""
    return float(np.sort(values)[(len(values) - 1) * percent // 100])
