"""What is said of a silent gauge's stage. `regression.py` works it out; this module loads without numpy."""

from dataclasses import dataclass
from datetime import datetime

from riverwatch_dagster.clock import DAY

# How long after its last reading a gauge is estimated.
LONGEST_SILENCE = DAY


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
