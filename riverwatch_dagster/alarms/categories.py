"""Flood categories as ranks, from 1 (action) to 4 (major), and which one a run of readings is in."""

from collections.abc import Mapping, Sequence
from datetime import timedelta

from riverwatch_dagster.alarms.series import Series
from riverwatch_dagster.clock import HOUR
from riverwatch_dagster.hydrology.levels import Level
from riverwatch_dagster.phrases import FLOOD_CATEGORIES

ACTION, MINOR = 1, 2
# A category falls after this long below its stage by a margin: in feet for a level, and as a share for the rest.
FALL_AFTER = HOUR
FALL_FEET, FALL_SHARE = 0.2, 0.02
REMINDERS = {1: 6 * HOUR, 2: 3 * HOUR, 3: 2 * HOUR, 4: HOUR}


def category(rank: int) -> str | None:
    return FLOOD_CATEGORIES[rank - 1] if rank else None


def rank_of(name: str | None) -> int:
    return FLOOD_CATEGORIES.index(name) + 1 if name else 0


def reached(value: float | None, thresholds: Mapping[str, float]) -> int:
    """The highest rank whose stage this one value reaches."""
    return max((rank_of(name) for name, stage in thresholds.items() if value is not None and value >= stage), default=0)


def would_reassure(estimate_high: float, last_value: float | None, thresholds: Mapping[str, float]) -> bool:
    """An estimate's whole band is out of the flood that the last reading was in. No message may say that."""
    return reached(estimate_high, thresholds) < min(reached(last_value, thresholds), MINOR)


def margin(series: Series, value: float) -> float:
    return FALL_FEET if series.is_level else abs(value) * FALL_SHARE


def standing(levels: Sequence[Level], index: int, series: Series) -> tuple[int, Level | None]:
    """The rank in force at one reading, and the latest reading that reached it. It depends on the readings alone."""
    for name in reversed(FLOOD_CATEGORIES):
        if (stage := series.thresholds.get(name)) is None:
            continue
        if level := _last_to_reach(levels, index, stage, round(stage - margin(series, stage), 6), series.stale_after):
            return rank_of(name), level
    return 0, None


def _last_to_reach(levels: Sequence[Level], index: int, stage: float, low: float, gap: timedelta) -> Level | None:
    """None if there has been an hour of low readings since. A silence is no part of that hour."""
    low_until = later = None
    for position in range(index, -1, -1):
        level = levels[position]
        if level.value >= stage:
            return level
        if level.value > low:
            low_until = None
        elif low_until is None or (later and later - level.at > gap):
            low_until = level.at
        elif low_until - level.at >= FALL_AFTER:
            return None
        later = level.at
    return None
