"""What the alarm rules remember of a series between evaluations."""

from dataclasses import dataclass, field
from datetime import datetime

from riverwatch_dagster.history.streak import Streak
from riverwatch_dagster.hydrology.drops import Drop


@dataclass
class Memory:
    """What the rules carry from one evaluation to the next."""

    streak: Streak = field(default_factory=Streak)
    # When its last few outages were confirmed, oldest first.
    dropouts: list[datetime] = field(default_factory=list)
    # By rule: the start of a breach that has not yet lasted its `for`.
    breached_since: dict[str, datetime] = field(default_factory=dict)
    # By hour since 1970, for the last day: the highest flood rank that is already known.
    known_ranks: dict[int, int] = field(default_factory=dict)
    # The highest rank forecast or observed since the NWS began to forecast a flood.
    forecast_rank: int = 0
    # The crest of the last forecast that was told.
    forecast_crest: float | None = None
    # By kind: when the source's last alarm closed.
    recovered_at: dict[str, datetime] = field(default_factory=dict)
    # The last reading, once it is known not to show high water.
    low_water_at: datetime | None = None
    # The sensor's drop, for as long as its low readings are not believed.
    drop: Drop | None = None
    # When the last unusual rise or flood ended. Only later readings can start a new rise.
    rise_ended_at: datetime | None = None

    @property
    def in_progress(self) -> bool:
        """The rules must look at it again, whether or not anything new comes."""
        is_in_streak = self.streak.is_out or self.streak.checks_against
        return bool(is_in_streak or self.breached_since or self.forecast_rank or self.drop)
