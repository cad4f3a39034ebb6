"""Whether flood stages from the NWS can be believed: their order, their size and their datum."""

from bisect import bisect_left
from collections.abc import Sequence
from datetime import timedelta
from itertools import combinations, pairwise
from typing import Literal

from riverwatch_dagster.clock import MINUTE
from riverwatch_dagster.phrases import FLOOD_CATEGORIES

SAME_DATUM_FEET = 1.0
# No river moves this far between two readings, so such a difference is another datum even if the times differ.
BEYOND_ANY_RISE_FEET = 60
# No river floods this far above its usual level, so such a stage is an elevation or on another datum.
BEYOND_ANY_FLOOD_FEET = 75
# Our readings within this time of an NWS observation are compared with it.
NEAR: timedelta = 30 * MINUTE
_SAME_READING_FEET = 0.5
_LOWEST_FEET = -300
_HIGHEST_FEET = 15_000
_HIGHEST_CFS = 5_000_000
# From one category to the next. A slipped decimal point is a factor of ten, so it shows unless the stage is small.
_WIDEST_STEP_FEET = {"stage": 50, "pool": 150}
_WIDEST_STEP_RATIO = 50

# What a gauge's flood categories measure.
Measures = Literal["stage", "pool", "flow"]


def sensible(stages: dict[str, float], measures: Measures, observed: float | None = None) -> dict[str, float]:
    """The largest set of the stages that is consistent.

    Of sets of equal size, the one that lies closest together wins, and then the one that warns earliest.
    """
    possible = [name for name in FLOOD_CATEGORIES if name in stages and is_possible(stages[name], measures)]

    def doubt(names: tuple[str, ...]) -> tuple[float, float]:
        values = [stages[name] for name in names]
        spanned = values if observed is None else [*values, observed]
        return max(spanned) - min(spanned), sum(values)

    for size in range(len(possible), 0, -1):
        choices = [
            names
            for names in combinations(possible, size)
            if all(_is_step(stages[lower], stages[higher], measures) for lower, higher in pairwise(names))
        ]
        if choices:
            return {name: stages[name] for name in min(choices, key=doubt)}
    return {}


def category_reached(value: float, stages: dict[str, float]) -> str | None:
    """The highest category whose stage the value reaches."""
    reached = [name for name in FLOOD_CATEGORIES if name in stages and value >= stages[name]]
    return reached[-1] if reached else None


def _stage_at_zero(seconds: Sequence[float], stages: Sequence[float]) -> float:
    """Interpolate between the readings on either side of second 0."""
    after = bisect_left(seconds, 0)
    if seconds[after] == 0:
        return stages[after]
    share = seconds[after] / (seconds[after] - seconds[after - 1])
    return stages[after] - share * (stages[after] - stages[after - 1])


def datum_offset(observed: float, seconds: Sequence[float], stages: Sequence[float]) -> float | None:
    """How much higher the NWS reads than we do, given our readings and their seconds after its observation.

    None if we have no reading of that time, or if a spike or a steep rise would explain the difference.
    """
    if not seconds or not seconds[0] <= 0 <= seconds[-1]:
        return None
    offset = round(observed - _stage_at_zero(seconds, stages), 2)
    if abs(offset) <= SAME_DATUM_FEET:
        return offset
    passed_through = 0 not in seconds and min(stages) <= observed <= max(stages)
    if passed_through or any(abs(observed - stage) <= _SAME_READING_FEET for stage in stages):
        return None
    return offset


def is_possible(value: float, measures: Measures) -> bool:
    """Whether a real river could have this value. Zero is a filled-in blank, and would make a flood that never ends."""
    if measures == "flow":
        return 0 < value <= _HIGHEST_CFS
    return value != 0 and _LOWEST_FEET <= value <= _HIGHEST_FEET


def _is_step(lower: float, higher: float, measures: Measures) -> bool:
    widest = lower * _WIDEST_STEP_RATIO if measures == "flow" else lower + _WIDEST_STEP_FEET[measures]
    return lower <= higher <= widest
