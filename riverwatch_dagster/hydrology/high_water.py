"""Whether a gauge was in high water at its last reading: by its own history, or by how fast it was rising."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise, takewhile
from typing import TYPE_CHECKING

from riverwatch_dagster.clock import DAY, HOUR
from riverwatch_dagster.hydrology.levels import Level
from riverwatch_dagster.hydrology.margins import CLEAR
from riverwatch_dagster.hydrology.spikes import LEAST_JUMP

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

HISTORY = 30 * DAY
_LEAST_HISTORY = 7 * DAY
# A long flood enters its own history, so the test is also made without the last week.
_DAYS_LEFT_OUT = (1, 7)
_FEET_ABOVE_MEDIAN = 1 - 1e-9
_TIMES_THE_MEDIAN = 2
# A smaller flow is a trickle, however unusual it is there.
LEAST_CFS = 50

# A gauge below its lowest flood stage is in high water if its last rise would get it there within these hours.
HOURS_TO_FLOOD = 6
RISE_LOOK_BACK = 3 * HOUR
_RISE_STEPS = 3


@dataclass(frozen=True, slots=True)
class HighWater:
    """What the last reading stood above."""

    percentile_97: float
    median: float


def judge(epochs: "NDArray[np.float64]", values: "NDArray[np.float64]", is_level: bool) -> HighWater | None:
    """Return None if the last of these readings is not high, or there is under a week of them."""
    import numpy as np  # Imported here because `status` loads this module, and numpy takes a tenth of a second.

    if not len(epochs):
        return None
    last = float(values[-1])
    days_ago = (epochs[-1] - epochs) / DAY.total_seconds()
    for days_left_out in _DAYS_LEFT_OUT:
        usual = (days_ago >= days_left_out) & (days_ago <= HISTORY.days)
        # Days with readings are counted, because one old reading and then a gap is no history.
        if len(np.unique(np.floor(days_ago[usual]))) < _LEAST_HISTORY.days:
            continue
        median, percentile_97 = map(float, np.percentile(values[usual], [50, 97]))
        if last >= percentile_97 and _is_well_above(last, median, is_level):
            return HighWater(percentile_97, median)
    return None


def _is_well_above(value: float, median: float, is_level: bool) -> bool:
    if is_level:
        return value - median >= _FEET_ABOVE_MEDIAN
    return value >= LEAST_CFS and value >= _TIMES_THE_MEDIAN * median


def rise_per_hour(levels: Sequence[Level], is_level: bool = False) -> float:
    """The rate over the last hour, or the last three steps if they take longer. Negative for a fall.

    The steepest step each way counts only as much as the next, so that one noisy step makes no rise. With `is_level`,
    a rise as large as a jump is no noise, and counts whole: leave out the readings that proved spikes.
    """
    steps: list[tuple[float, float]] = []
    for new, old in pairwise(reversed(levels)):
        age = levels[-1].at - old.at
        if age > RISE_LOOK_BACK or (age > HOUR and len(steps) >= _RISE_STEPS):
            break
        steps.append((new.value - old.value, (new.at - old.at) / HOUR))
    if not steps:
        return 0.0
    rates = sorted(change / hours for change, hours in steps)
    if len(rates) >= _RISE_STEPS:
        rates = rates[1:-1]
    rise = 0.0
    for change, hours in steps:
        is_jump = is_level and change >= LEAST_JUMP
        rise += change if is_jump else min(max(change, rates[0] * hours), rates[-1] * hours)
    rate = rise / sum(hours for _, hours in steps)
    return _unless_past_a_peak(rate, levels, is_level)


def _unless_past_a_peak(rate: float, levels: Sequence[Level], is_level: bool) -> float:
    """A river that is clearly below the highest of the last hour is falling from that, whatever came before it."""
    last = levels[-1]
    last_hour = takewhile(lambda level: last.at - level.at <= HOUR, reversed(levels))
    highest = max(last_hour, key=lambda level: level.value)
    if rate > 0 and CLEAR.is_fallen(highest.value, last.value, is_level=is_level):
        return (last.value - highest.value) / ((last.at - highest.at) / HOUR)
    return rate
