"""Whether a gauge was in high water at its last reading: by its own history, or by how fast it was rising."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import TYPE_CHECKING

from riverwatch_dagster.clock import DAY, HOUR
from riverwatch_dagster.hydrology.levels import Level
from riverwatch_dagster.hydrology.spikes import LEAST_JUMP

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

HISTORY = 30 * DAY
_LEAST_HISTORY = 7 * DAY
_FEET_ABOVE_MEDIAN = 1 - 1e-9
_TIMES_THE_MEDIAN = 2

RISE_LOOK_BACK = 3 * HOUR
_RISE_STEPS = 3


@dataclass(frozen=True, slots=True)
class HighWater:
    """What the last reading stood above."""

    percentile_97: float
    median: float


def judge(epochs: "NDArray[np.float64]", values: "NDArray[np.float64]", is_level: bool) -> HighWater | None:
    """None if the last of these readings is not high, or there is under a week of them."""
    import numpy as np  # Here, since `status` loads this module and would wait a tenth of a second for it.

    if not len(epochs):
        return None
    days_ago = (epochs[-1] - epochs) / DAY.total_seconds()
    usual = (days_ago >= 1) & (days_ago <= HISTORY.days)
    # A week must have been seen: one old reading and then a gap will not do.
    if len(np.unique(np.floor(days_ago[usual]))) < _LEAST_HISTORY.days:
        return None
    median, percentile_97 = map(float, np.percentile(values[usual], [50, 97]))
    last = float(values[-1])
    well_above = last - median >= _FEET_ABOVE_MEDIAN if is_level else last > 0 and last >= _TIMES_THE_MEDIAN * median
    return HighWater(percentile_97, median) if well_above and last >= percentile_97 else None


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
    least, most = (rates[1], rates[-2]) if len(steps) >= _RISE_STEPS else (rates[0], rates[-1])
    rise = sum(
        change if is_level and change >= LEAST_JUMP else min(max(change, least * hours), most * hours)
        for change, hours in steps
    )
    return rise / sum(hours for _, hours in steps)
