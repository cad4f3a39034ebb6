"""Flood categories as ranks, from 1 (action) to 4 (major), and the floods in a run of readings."""

from collections.abc import Mapping, Sequence

from riverwatch_dagster.clock import HOUR
from riverwatch_dagster.hydrology.episodes import Cadence, Episode, episodes
from riverwatch_dagster.hydrology.levels import Level
from riverwatch_dagster.hydrology.margins import CLEAR
from riverwatch_dagster.phrases import FLOOD_CATEGORIES

ACTION = 1
MINOR = 2
MODERATE = 3
# By rank, the wait before the first reminder.
REMINDERS = {1: 6 * HOUR, 2: 3 * HOUR, 3: 2 * HOUR, 4: HOUR}


def category(rank: int) -> str | None:
    return FLOOD_CATEGORIES[rank - 1] if rank else None


def rank_of(name: str | None) -> int:
    return FLOOD_CATEGORIES.index(name) + 1 if name else 0


def reached(value: float | None, thresholds: Mapping[str, float]) -> int:
    """Return the highest rank whose stage this one value reaches, or 0."""
    if value is None:
        return 0
    return max((rank_of(name) for name, stage in thresholds.items() if value >= stage), default=0)


def would_reassure(estimate_high: float, last_value: float | None, thresholds: Mapping[str, float]) -> bool:
    """Return whether an estimate's whole band is out of the flood that the last reading was in.

    No message may show such an estimate, because it would read as an all-clear.
    """
    return reached(estimate_high, thresholds) < min(reached(last_value, thresholds), MINOR)


def floods(
    levels: Sequence[Level],
    thresholds: Mapping[str, float],
    cadence: Cadence,
    *,
    is_level: bool,
    first: int = 0,
    under_way: Episode | None = None,
) -> list[Episode]:
    """Find the floods in some believable readings. `first` and `under_way` are as for `episodes`."""

    def has_left(index: int, rank: int, _: Episode) -> bool:
        # A category with no stage of its own is left together with the next one that has.
        stage = min(stage for name, stage in thresholds.items() if rank_of(name) >= rank)
        clear = CLEAR.below(stage, is_level=is_level)
        return cadence.has_been_clear(levels, index, lambda position: levels[position].value <= clear)

    def rank_at(index: int, _: int) -> int:
        return reached(levels[index].value, thresholds)

    return episodes(levels, rank_at, has_left, first=first, under_way=under_way)
