"""An estimate of a silent gauge's stage. `regression.py` computes it, so that this module loads without numpy."""

from dataclasses import dataclass
from datetime import datetime

from riverwatch_dagster.clock import DAY, HOUR

# How long after its last reading a gauge is estimated.
LONGEST_SILENCE = DAY
# Estimates learn from this much time before the last reading.
HISTORY = 30 * DAY
# A gauge whose newest reading is older than this is not used as a donor.
STALEST_DONOR = 3 * HOUR


@dataclass(frozen=True, slots=True)
class Estimate:
    at: datetime
    stage: float
    low: float
    high: float
    # Site codes, best first.
    donors: tuple[str, ...]
    # False where the band is too wide to show. The estimate may still warn.
    is_narrow: bool
