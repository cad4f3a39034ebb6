"""Episodes: stretches of readings above something. Floods, unusual rises and users' rules are all found here."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from typing import NamedTuple

from riverwatch_dagster.clock import HOUR
from riverwatch_dagster.hydrology.levels import Level

# A river has left a threshold after this long clear of it.
CLEAR_FOR = HOUR
# Readings are late, and not just sparse, when they are this many times further apart than the two before.
_GAP_FACTOR = 1.5


@dataclass(frozen=True, slots=True)
class Stretch:
    """The time for which a river stood at one rank or above."""

    rank: int
    began: Level
    peak: Level
    # The latest reading that reached the rank. The stretch goes on until the river has clearly left it.
    last: Level
    ended: Level | None = None

    def covers(self, at: datetime) -> bool:
        return self.began.at <= at and (self.ended is None or at < self.ended.at)

    @property
    def extent(self) -> "Extent":
        return Extent(self.rank, self.began.at, self.last.at)

    def continues(self, known: "Extent") -> bool:
        """Return whether this is a stretch that was known earlier, although late readings may have moved its ends."""
        overlaps = self.began.at <= known.last and (self.ended is None or known.first < self.ended.at)
        return self.rank == known.rank and overlaps


class Extent(NamedTuple):
    """Enough of a stretch to know it again."""

    rank: int
    first: datetime
    last: datetime


@dataclass(frozen=True, slots=True)
class Episode:
    """A stretch at rank 1, followed by the stretches at higher ranks within it, in the order in which they began."""

    stretches: tuple[Stretch, ...]

    @property
    def began(self) -> Level:
        return self.stretches[0].began

    @property
    def peak(self) -> Level:
        return self.stretches[0].peak

    @property
    def ended(self) -> Level | None:
        return self.stretches[0].ended

    @property
    def rank(self) -> int:
        """The rank at the last reading, which is 0 once the episode has ended."""
        return sum(stretch.ended is None for stretch in self.stretches)

    @property
    def highest_rank(self) -> int:
        return max(stretch.rank for stretch in self.stretches)

    def rank_at(self, at: datetime) -> int:
        return sum(stretch.covers(at) for stretch in self.stretches)

    def new_since(self, known: Sequence[Extent], ended_after: datetime) -> list[Stretch]:
        """Return the stretches that continue none of those known, leaving out any that ended before an instant."""
        recent = (one for one in self.stretches if not one.ended or one.ended.at >= ended_after)
        return [stretch for stretch in recent if not any(map(stretch.continues, known))]


# Given a reading's index and the rank in force before it, returns the rank that the reading reaches, or 0.
RankAt = Callable[[int, int], int]
# Given a reading's index, a rank and the episode so far, returns whether the river has left that rank.
HasLeft = Callable[[int, int, Episode], bool]


def episodes(
    levels: Sequence[Level], rank_at: RankAt, has_left: HasLeft, *, first: int = 0, under_way: Episode | None = None
) -> list[Episode]:
    """Find the episodes in some readings. Only the last can still be open.

    The readings before `first` are context. `under_way` is the episode that was open at the end of them, if any.
    """
    found = []
    stretches = list(under_way.stretches) if under_way else []
    for index in range(first, len(levels)):
        level = levels[index]
        standing = 0
        if stretches:
            so_far = Episode(tuple(stretches))
            standing = so_far.rank
            while standing and has_left(index, standing, so_far):
                standing -= 1
            stretches = [_ended(one, level) if one.rank > standing else one for one in stretches]
        if stretches and not standing:
            found.append(Episode(tuple(stretches)))
            stretches = []
        reached = rank_at(index, standing)
        stretches = [_extended(one, level, reached) for one in stretches]
        stretches += [Stretch(rank, level, level, level) for rank in range(standing + 1, reached + 1)]
    if stretches:
        found.append(Episode(tuple(stretches)))
    return found


def _ended(stretch: Stretch, level: Level) -> Stretch:
    return stretch if stretch.ended else replace(stretch, ended=level)


def _extended(stretch: Stretch, level: Level, reached: int) -> Stretch:
    if stretch.ended:
        return stretch
    peak = level if level.value > stretch.peak.value else stretch.peak
    last = level if reached >= stretch.rank else stretch.last
    return Stretch(stretch.rank, stretch.began, peak, last)


@dataclass(frozen=True, slots=True)
class Cadence:
    """How often a gauge is heard from, which tells a silence from the usual wait between two readings."""

    reports_every: timedelta = HOUR
    stale_after: timedelta = 2 * HOUR

    def has_been_clear(self, levels: Sequence[Level], index: int, is_clear: Callable[[int], bool]) -> bool:
        """Return whether the readings up to one have been clear for an hour, of which a silence is no part."""
        position = index
        while is_clear(position):
            if levels[index].at - levels[position].at >= CLEAR_FOR:
                return True
            position -= 1
            if position < 0 or self._is_followed_by_silence(levels, position):
                break
        return False

    def _is_followed_by_silence(self, levels: Sequence[Level], position: int) -> bool:
        wait = levels[position + 1].at - levels[position].at
        if wait <= max(CLEAR_FOR, self.reports_every):
            return False
        if position == 0:
            return wait > self.stale_after
        return wait > _GAP_FACTOR * (levels[position].at - levels[position - 1].at)
