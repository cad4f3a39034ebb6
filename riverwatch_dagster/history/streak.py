"""The rule that turns checks into outages. The `outages` table, live alarms and backtests all use this one."""

from dataclasses import dataclass
from datetime import datetime
from typing import NamedTuple

from riverwatch_dagster.clock import DAY
from riverwatch_dagster.config.model import Outages

# Checks that are further apart than this are not in a row.
LONGEST_GAP = DAY


class Check(NamedTuple):
    at: datetime
    is_up: bool
    error: str | None = None


@dataclass(slots=True)
class Streak:
    """Whether a series is out, and how many checks in a row have said otherwise."""

    is_out: bool = False
    checks_against: int = 0
    first_down: Check | None = None
    last_at: datetime | None = None

    def follows_gap(self, check: Check) -> bool:
        return self.last_at is not None and check.at - self.last_at > LONGEST_GAP

    def flips_on(self, check: Check, rule: Outages) -> bool:
        """Take the next check. True if it opens or closes an outage."""
        if self.follows_gap(check):
            self.checks_against = 0
        self.last_at = check.at
        confirms_the_state = check.is_up != self.is_out
        if confirms_the_state:
            self.checks_against = 0
            return False
        if not self.checks_against and not check.is_up:
            self.first_down = check
        self.checks_against += 1
        needed = rule.close_after if self.is_out else rule.open_after
        if self.checks_against < needed:
            return False
        self.is_out = not self.is_out
        self.checks_against = 0
        return True
