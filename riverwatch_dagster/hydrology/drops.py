"""A sensor that fails by dropping far below anything that its river has done lately, or faster than any river can.

The alarms and the `suspect_readings` table both use this rule. It is for heights, in feet.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime

from riverwatch_dagster.clock import HOUR
from riverwatch_dagster.hydrology.levels import Level

# Each is slightly less than the round figure, to allow for floating-point error.
LEAST_DROP = 5 - 1e-9
_FOOT = 1 - 1e-9
_BEYOND_ANY_FALL = 20 - 1e-9

_ENOUGH_DAYS = 7
# Over a longer time between two readings, a flood may really have drained away.
_LONGEST_STEP = 6 * HOUR
BELIEVED_AFTER = 48 * HOUR
_RECOVERS_AFTER = HOUR


@dataclass(frozen=True)
class Usual:
    """A river's stages in the 30 days before a drop."""

    median: float
    percentile_1: float
    # The number of days that have readings.
    days: int
    # The largest rise and the largest fall from one reading to the next.
    largest_jump: float = 0
    largest_fall: float = 0


@dataclass(frozen=True)
class Drop:
    # The last believable reading, and the first and last of the low ones.
    before: Level
    first: Level
    last: Level
    # The first reading after the sensor's return, if it has returned.
    returned_at: datetime | None = None

    @property
    def is_believed(self) -> bool:
        """The low readings have lasted so long that they are taken as the gauge's new level."""
        return self.last.at - self.first.at >= BELIEVED_AFTER

    def discredits(self, level: Level) -> bool:
        """Return whether the drop makes a reading count as no reading."""
        if self.is_believed or level.at < self.first.at:
            return False
        return self.returned_at is None or level.at < self.returned_at


def is_drop(before: Level, after: Level, usual: Usual, flood_stage: float) -> bool:
    """Return whether the step between two readings in a row is a failure of the sensor."""
    if before.value - after.value < LEAST_DROP:
        return False
    if _is_impossible_fall(before, after, usual):
        return True
    if usual.days < _ENOUGH_DAYS and after.at - before.at > _LONGEST_STEP:
        return False
    was_high = before.value >= flood_stage or before.value - usual.median >= _FOOT
    return was_high and usual.percentile_1 - after.value >= _FOOT


def _is_impossible_fall(before: Level, after: Level, usual: Usual) -> bool:
    """Return whether no river could have made the step, wherever it started."""
    if before.value - after.value < _BEYOND_ANY_FALL:
        return False
    if usual.largest_jump >= _BEYOND_ANY_FALL:
        # The sensor has failed before, so a fall to the river's usual level is the end of a false high reading.
        return usual.median - after.value >= LEAST_DROP
    if usual.percentile_1 - after.value >= _FOOT:
        return True
    has_had_time = after.at - before.at > _LONGEST_STEP
    is_habit = usual.largest_fall >= _BEYOND_ANY_FALL  # As in a lock, which fills slowly and empties at once.
    return not (has_had_time or is_habit)


def follow(before: Level, first: Level, later: Iterable[Level], usual: Usual) -> Drop:
    """Follow a drop through the later readings, until the sensor returns or its low readings are believed.

    A sensor has returned as soon as it is halfway back. Below that it may only be flickering, so it must stay within
    the river's usual range for an hour. After an impossible fall, the usual range is no evidence.
    """
    halfway = (before.value + first.value) / 2
    lowest_plausible = halfway if _is_impossible_fall(before, first, usual) else min(usual.percentile_1, halfway)
    last = first
    plausible_from = None
    for level in later:
        if level.value < lowest_plausible:
            last = level
            plausible_from = None
            if last.at - first.at >= BELIEVED_AFTER:
                break
            continue
        plausible_from = plausible_from or level.at
        if level.value >= halfway or level.at - plausible_from >= _RECOVERS_AFTER:
            return Drop(before, first, last, returned_at=plausible_from)
    return Drop(before, first, last)
