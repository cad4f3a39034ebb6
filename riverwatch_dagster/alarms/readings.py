"""The recent readings of one series, as the alarm rules see them."""

from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime

from riverwatch_dagster.hydrology import spikes
from riverwatch_dagster.hydrology.levels import Level


@dataclass(frozen=True)
class Readings:
    """A series' recent usable readings, in order and without the spikes."""

    levels: Sequence[Level]
    # The rules have stepped through the readings up to here.
    seen_to: datetime
    # From here on, readings may have been added, revised or withdrawn, or may mean something else now.
    changed_from: datetime
    spikes: frozenset[datetime] = frozenset()
    # The readings of a jump that may yet prove a spike.
    undecided: frozenset[datetime] = frozenset()

    @classmethod
    def screened(
        cls, levels: Sequence[Level], start: datetime, seen_to: datetime, changed_from: datetime, *, is_level: bool
    ) -> "Readings":
        """Those from `start` on. `levels` begin `spikes.LOOK_BACK` earlier, so that the first can be screened too."""
        found = spikes.screen(levels if is_level else [])
        return cls(
            [level for index, level in enumerate(levels) if level.at >= start and index not in found.spikes],
            seen_to,
            changed_from,
            frozenset(levels[index].at for index in found.spikes),
            frozenset(levels[index].at for index in found.undecided),
        )

    @property
    def last_seen(self) -> int:
        """The index of the last reading that the rules have stepped through, or -1."""
        return bisect_right(self.levels, self.seen_to, key=lambda level: level.at) - 1
