"""The recent readings of one series, as the alarm rules see them: without spikes, and without a failed sensor's."""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import datetime
from functools import cache, cached_property
from itertools import pairwise
from typing import TYPE_CHECKING

from riverwatch_dagster.alarms.series import Series
from riverwatch_dagster.hydrology import drops, spikes
from riverwatch_dagster.hydrology.drops import Drop
from riverwatch_dagster.hydrology.levels import Level

if TYPE_CHECKING:
    from riverwatch_dagster.hydrology.hydrograph import Hydrograph
    from riverwatch_dagster.hydrology.month import Month


@dataclass(frozen=True)
class Readings:
    # The believable readings from `start` on, in time order.
    levels: Sequence[Level]
    start: datetime
    # The believable readings of the few hours before `start`.
    earlier: Sequence[Level]
    # The rules have stepped through the readings up to here.
    seen_to: datetime
    # From here on, readings may have been added, revised or withdrawn, or may mean something else now.
    changed_from: datetime
    spikes: frozenset[datetime]
    # The readings of a jump that may yet prove a spike.
    undecided: frozenset[datetime]
    # The latest failure of the sensor, if one was looked for and found.
    drop: Drop | None
    # Returns the last 30 days. The first call loads them, so make every cheaper test first.
    month: Callable[[], "Month"]

    @cached_property
    def last_seen(self) -> int:
        """The index of the last reading that the rules have stepped through, or -1."""
        return bisect_right(self.levels, self.seen_to, key=lambda level: level.at) - 1

    @property
    def first_changed(self) -> int:
        """The index of the first reading that is new or may have changed."""
        return min(self.last_seen + 1, self.index_from(self.changed_from))

    def index_from(self, at: datetime) -> int:
        """Return the index of the first reading at or after an instant."""
        return bisect_left(self.levels, at, key=lambda level: level.at)


def screen(
    series: Series,
    levels: Sequence[Level],
    load_month: Callable[[], "Hydrograph"],
    *,
    start: datetime,
    seen_to: datetime,
    changed_from: datetime,
) -> Readings:
    """Leave out the readings that are not to be believed, and note on the series whether its sensor has failed.

    `levels` begin `spikes.LOOK_BACK` before `start`, so that the first ones can be screened too.
    """

    @cache
    def month() -> "Month":
        from riverwatch_dagster.hydrology.month import Month  # It loads numpy, which most commands do not need.

        return Month(load_month(), min(series.thresholds.values(), default=math.inf))

    if series.memory.drop:
        # The readings since the drop were not stepped through, and may be believed by now.
        seen_to = min(seen_to, series.memory.drop.before.at)
    screened = spikes.screen(levels if series.is_level else [])
    believable = [level for index, level in enumerate(levels) if index not in screened.spikes]
    found = month().drops if _may_have_dropped(series, believable) else []
    for drop in found:
        believable = [level for level in believable if not drop.discredits(level)]
    latest = found[-1] if found else None
    _note_drop(series, latest)
    first = bisect_left(believable, start, key=lambda level: level.at)
    return Readings(
        levels=believable[first:],
        start=start,
        earlier=believable[:first],
        seen_to=seen_to,
        changed_from=changed_from,
        spikes=frozenset(levels[index].at for index in screened.spikes),
        undecided=frozenset(levels[index].at for index in screened.undecided),
        drop=latest,
        month=month,
    )


def _may_have_dropped(series: Series, levels: Sequence[Level]) -> bool:
    """A jump upward counts too, because it may be the return from a drop that began before these readings."""
    if series.memory.drop:
        return True
    if not series.is_level:
        return False
    steps = (new.value - old.value for old, new in pairwise(levels))
    return any(step <= -drops.LEAST_DROP or step >= spikes.LEAST_JUMP for step in steps)


def _note_drop(series: Series, drop: Drop | None) -> None:
    series.restore_newest()
    is_doubted = drop is not None and drop.returned_at is None and not drop.is_believed
    series.memory.drop = drop if is_doubted else None
    series.discount_drop()
