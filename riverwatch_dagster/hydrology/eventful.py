"""Finding the few readings of a long record that could bear on a flood, an unusual rise or a failing sensor.

A backtest skips the rest. The tests here are looser than the alarm rules, so that they never leave out such a reading.
`sql/evaluation/take_readings.sql` does the same for live watching.
"""

import numpy as np
from numpy.typing import NDArray

from riverwatch_dagster.hydrology import high_water, rises, spikes, stuck
from riverwatch_dagster.hydrology.hydrograph import SECONDS_AN_HOUR, Floats, Hydrograph
from riverwatch_dagster.hydrology.month import hourly_rises


def find(graph: Hydrograph, flood_stage: float, *, is_level: bool) -> list[int]:
    """Return the indexes of the eventful readings, in order."""
    is_eventful = graph.stages >= flood_stage
    if is_level and len(graph.stages):
        steps = np.diff(graph.stages, prepend=graph.stages[0])
        in_last_hour = hourly_rises(graph)
        is_eventful |= np.abs(steps) >= spikes.LEAST_JUMP
        is_eventful |= in_last_hour >= rises.FAST_FEET
        is_eventful |= (steps > 0) & (graph.stages - np.minimum.accumulate(graph.stages) >= rises.FAR_FEET)
        is_eventful |= _is_still_near_flood(graph, steps, in_last_hour, flood_stage)
    return list(np.flatnonzero(is_eventful).tolist())


def _is_still_near_flood(
    graph: Hydrograph, steps: Floats, in_last_hour: Floats, flood_stage: float
) -> NDArray[np.bool_]:
    """Mark the readings that have held one value for hours, after a rise that was heading for a flood."""
    last_move = np.maximum.accumulate(np.where(steps != 0, np.arange(len(steps)), 0))
    moved_at = graph.epochs[last_move]
    earlier = np.interp(moved_at - high_water.RISE_LOOK_BACK.total_seconds(), graph.epochs, graph.stages)
    pace = np.maximum(in_last_hour[last_move], graph.stages - earlier)
    has_held = graph.epochs - moved_at >= stuck.SHORTEST_HOURS * SECONDS_AN_HOUR
    is_near = graph.stages + pace * high_water.HOURS_TO_FLOOD >= flood_stage
    return np.asarray(has_held & is_near)
