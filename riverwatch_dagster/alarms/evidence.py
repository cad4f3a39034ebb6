"""What one evaluation shows the rules. Live watching gathers it from the database, and a backtest from the past."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from typing import NamedTuple

from riverwatch_dagster.alarms.own_evidence import OwnEvidence
from riverwatch_dagster.alarms.readings import Readings
from riverwatch_dagster.clock import DAY, HOUR
from riverwatch_dagster.config.model import Config
from riverwatch_dagster.history.streak import Check
from riverwatch_dagster.hydrology.high_water import HighWater

# A crest is news for this long, however late its readings come.
CREST_NEWS_FOR = DAY
# Before the readings in question: enough to tell whether a category had already fallen.
LEAD_IN = 2 * HOUR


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
    config: Config
    checks: Mapping[int, Sequence[Check]] = field(default_factory=dict)
    readings: Mapping[int, Readings] = field(default_factory=dict)
    surroundings: Mapping[int, Surroundings] = field(default_factory=dict)
    # Every polled gauge, or none if too few are late to be worth counting.
    last_heard: Sequence[LastHeard] = ()
    source_is_down: bool = False
    unseen: Sequence[UnseenGauge] | None = None
    own: OwnEvidence = field(default_factory=OwnEvidence)
