"""What is said of a silent gauge's stage. `regression.py` works it out; this module loads without numpy."""

from dataclasses import dataclass
from datetime import datetime

from riverwatch_dagster.clock import DAY, HOUR

# How long after its last reading a gauge is estimated.
LONGEST_SILENCE = DAY
# How far before its last reading the estimates learn from.
HISTORY = 30 * DAY
# A gauge whose newest reading is older than this is no donor.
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
