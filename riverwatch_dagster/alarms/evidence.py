"""What one evaluation shows the rules. Live watching gathers it from the database, and a backtest from the past."""

from bisect import bisect_right
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from typing import NamedTuple

from riverwatch_dagster.alarms.own_evidence import OwnEvidence
from riverwatch_dagster.clock import DAY, HOUR
from riverwatch_dagster.config.model import Outages
from riverwatch_dagster.history.streak import Check
from riverwatch_dagster.hydrology import spikes
from riverwatch_dagster.hydrology.high_water import HighWater
from riverwatch_dagster.hydrology.levels import Level

# A crest is news for this long, however late its readings come.
CREST_NEWS_FOR = DAY
# Before the readings in question: enough to tell whether a category had already fallen.
LEAD_IN = 2 * HOUR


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


class Surroundings(NamedTuple):
    """A silent series' last reading, against what came before it."""

    high_water: HighWater | None
    rise_per_hour: float


class LastHeard(NamedTuple):
    """One polled gauge, by its freshest series."""

    observed_at: datetime
    overdue_after: timedelta
    stale_after: timedelta
    is_answered: bool
    # Its own silence is an alarm already.
    is_out: bool


@dataclass(frozen=True)
class UnseenGauge:
    site_code: str
    site_name: str | None
    flood_category: str | None
    error: str | None


@dataclass(frozen=True)
class Evidence:
    """What is None was not looked at this time, and its alarm stays as it is."""

    now: datetime
    outages: Outages
    announces_stale: bool
    checks: Mapping[int, Sequence[Check]] = field(default_factory=dict)
    readings: Mapping[int, Readings] = field(default_factory=dict)
    surroundings: Mapping[int, Surroundings] = field(default_factory=dict)
    # Every polled gauge, or none if too few are late to be worth counting.
    last_heard: Sequence[LastHeard] = ()
    source_is_down: bool = False
    unseen: Sequence[UnseenGauge] | None = None
    own: OwnEvidence = field(default_factory=OwnEvidence)
