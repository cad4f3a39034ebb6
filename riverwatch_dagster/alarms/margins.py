"""How far a level must move to count: the margins, steps and endings that floods, rises, rules and forecasts share.

A height is measured in feet. A flow, or any other parameter, is measured as a share of its value.
"""

from collections.abc import Callable, Sequence
from datetime import datetime

from riverwatch_dagster.alarms.series import Series
from riverwatch_dagster.clock import HOUR
from riverwatch_dagster.hydrology.levels import Level

# An alarm eases or ends after this long clear of its threshold by the margin.
CLEAR_FOR = HOUR
_MARGIN_FEET = 0.2
_MARGIN_SHARE = 0.02

_CREST_FEET = 0.3
_CREST_SHARE = 0.03

_URGENT_STEP_FEET = 2
_STEP_FEET = 4
_STEP_SHARE = 0.25
# Less than any reading resolves. Passing the record is a step, and equalling it is not.
_JUST_OVER = 0.001

# Readings are late, and not just sparse, when they are this many times further apart than the two before.
_GAP_FACTOR = 1.5
# Sums are rounded, so that 10.3 - 0.2 is 10.1.
_PLACES = 6


def margin(series: Series, value: float) -> float:
    return _MARGIN_FEET if series.is_level else abs(value) * _MARGIN_SHARE


def clear_below(series: Series, threshold: float) -> float:
    """Return the highest value that is below a threshold by the margin."""
    return round(threshold - margin(series, threshold), _PLACES)


def clear_above(series: Series, threshold: float) -> float:
    """Return the lowest value that is above a threshold by the margin."""
    return round(threshold + margin(series, threshold), _PLACES)


def is_well_below(series: Series, value: float, highest: float) -> bool:
    """Return whether a value is far enough below a high point for that to be a crest."""
    fall = _CREST_FEET if series.is_level else abs(highest) * _CREST_SHARE
    return value < highest and value <= round(highest - fall, _PLACES)


def step_above(series: Series, value: float, *, in_flood: bool) -> float:
    """Return the level one step above a value. `in_flood` means a flood of minor or more, where steps are smaller."""
    if not series.is_level:
        return round(value + abs(value) * _STEP_SHARE, _PLACES)
    feet = _URGENT_STEP_FEET if in_flood else _STEP_FEET
    return round(value + feet, _PLACES)


def step_or_record(series: Series, value: float, began: datetime, *, in_flood: bool) -> float:
    """Return the next step above a value or, if it comes first, the record crest from before the alarm began."""
    step = step_above(series, value, in_flood=in_flood)
    record = series.landmarks.highest(began)
    if record and value <= record.value:
        return min(step, record.value + _JUST_OVER)
    return step


def last_to_hold(
    levels: Sequence[Level],
    index: int,
    series: Series,
    *,
    holds: Callable[[int], bool],
    is_clear: Callable[[int], bool],
) -> Level | None:
    """Return the latest reading up to `index` at which a condition held, or None if it has ended since.

    It ends after an hour of clear readings, or two in a row where the gauge is read less often. A silence is no part
    of that hour. Both tests take the position of a reading, and a reading inside the margin passes neither.
    """
    clear_until = None
    for position in range(index, -1, -1):
        level = levels[position]
        if holds(position):
            return level
        if not is_clear(position):
            clear_until = None
        elif clear_until is None or _is_followed_by_silence(levels, position, series):
            clear_until = level.at
        elif clear_until - level.at >= CLEAR_FOR:
            return None
    return None


def _is_followed_by_silence(levels: Sequence[Level], position: int, series: Series) -> bool:
    """Return whether the wait for the next reading was longer than is usual for this gauge."""
    wait = levels[position + 1].at - levels[position].at
    if wait <= max(CLEAR_FOR, series.reports_every):
        return False
    if position == 0:
        return wait > series.stale_after
    return wait > _GAP_FACTOR * (levels[position].at - levels[position - 1].at)
