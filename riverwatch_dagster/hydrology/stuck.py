"""A sensor that holds one value while its river should be moving. Most such cases are harmless."""

from collections.abc import Callable, Iterator
from statistics import median

import numpy as np

from riverwatch_dagster.clock import DAY
from riverwatch_dagster.hydrology.hydrograph import LONGEST_GAP, SECONDS_AN_HOUR, Hydrograph

SHORTEST_HOURS = 2
_HOURS_BEFORE = 6
_LEAST_FEET_AN_HOUR = 0.015 + 1e-9
_LEAST_FEET_MISSED = 0.3 - 1e-9
# A sensor rests at its lowest stage when the water has left it.
_FEET_ABOVE_LOWEST = 0.025
LOWEST_OF = 7 * DAY


def find(graph: Hydrograph, lowest_before: Callable[[float], float]) -> Iterator[tuple[float, float]]:
    """The first and last instant of each run of one value in which the river would have moved 0.3 ft.

    `lowest_before` gives the lowest stage in the `LOWEST_OF` up to an instant.
    """
    epochs = graph.epochs
    stages = graph.stages
    if not len(epochs):
        return
    ends = np.flatnonzero((np.diff(stages) != 0) | (np.diff(epochs) > LONGEST_GAP))
    # The indexes of the first and the last reading of each run of one value.
    firsts = np.append(0, ends + 1)
    lasts = np.append(ends, len(epochs) - 1)
    hours = (epochs[lasts] - epochs[firsts]) / SECONDS_AN_HOUR
    for run in np.flatnonzero(hours >= SHORTEST_HOURS):
        start = float(epochs[firsts[run]])
        pace = _median_hourly_range(graph, start)
        should_have_moved = pace > _LEAST_FEET_AN_HOUR and pace * hours[run] >= _LEAST_FEET_MISSED
        if should_have_moved and stages[firsts[run]] - lowest_before(start) > _FEET_ABOVE_LOWEST:
            yield start, float(epochs[lasts[run]])


def is_stuck(graph: Hydrograph) -> bool:
    """Return whether the sensor is stuck at its last reading."""
    last = graph.epochs[-1]
    recent = graph.stages[graph.epochs.searchsorted(last - SHORTEST_HOURS * SECONDS_AN_HOUR) :]
    if (recent != graph.stages[-1]).any():
        return False
    moved = np.flatnonzero(graph.stages != graph.stages[-1])
    if not len(moved):
        return False
    ending = graph.between(graph.epochs[moved[-1]] - _HOURS_BEFORE * SECONDS_AN_HOUR, last)
    runs = find(ending, lambda start: float(graph.between(start - LOWEST_OF.total_seconds(), start).stages.min()))
    return any(end == last for _, end in runs)


def may_go_on(graph: Hydrograph, since: float, known_until: float) -> bool:
    """Return whether the sensor has held one value from `since` to the last known reading."""
    held = graph.between(since, known_until)
    return bool(len(held.epochs) and known_until - held.epochs[-1] <= LONGEST_GAP and np.ptp(held.stages) == 0)


def _median_hourly_range(graph: Hydrograph, before: float) -> float:
    edges = before - SECONDS_AN_HOUR * np.arange(_HOURS_BEFORE, -1, -1)
    firsts = graph.epochs.searchsorted(edges[:-1])
    ends = graph.epochs.searchsorted(edges[1:], "right")
    hours = [graph.stages[first:end].tolist() for first, end in zip(firsts, ends, strict=True)]
    return median(max(stages, default=0.0) - min(stages, default=0.0) for stages in hours)
