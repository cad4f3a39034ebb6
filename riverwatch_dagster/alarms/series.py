"""A series as the alarm rules and the messages see it, and what the rules remember of it."""

from dataclasses import dataclass, field
from datetime import datetime, timedelta

from riverwatch_dagster import phrases
from riverwatch_dagster.clock import DAY
from riverwatch_dagster.config.alerts import Rule
from riverwatch_dagster.config.gauges import DELIVERY
from riverwatch_dagster.history.streak import Streak
from riverwatch_dagster.hydrology.estimates import Estimate
from riverwatch_dagster.ingest.nws.forecasts import Forecast
from riverwatch_dagster.parameters import DISCHARGE, LEVELS

# How long a last reading can raise an alarm. One that is open stays open.
STANDS_FOR = 7 * DAY


@dataclass
class Memory:
    """What the rules carry from one evaluation to the next."""

    streak: Streak = field(default_factory=Streak)
    # By rule: the start of a breach that has not yet lasted its `for`.
    breached_since: dict[str, datetime] = field(default_factory=dict)
    # By hour since 1970, for the last day: the highest flood rank that is already known.
    known_ranks: dict[int, int] = field(default_factory=dict)
    # The highest rank forecast or observed since the NWS began to forecast a flood.
    forecast_rank: int = 0
    # By kind: when the source's last alarm closed.
    recovered_at: dict[str, datetime] = field(default_factory=dict)
    # The last reading, once it is known not to show high water.
    low_water_at: datetime | None = None

    @property
    def in_progress(self) -> bool:
        """The rules must look at it again, whether or not anything new comes."""
        return bool(self.streak.is_out or self.streak.checks_against or self.breached_since or self.forecast_rank)


@dataclass
class Series:
    """One parameter of a gauge or, with empty codes, the source."""

    series_id: int
    site_code: str
    parameter_code: str
    site_name: str | None
    value: float | None
    observed_at: datetime | None
    stale_after: timedelta
    reports_every: timedelta
    expects_readings: bool
    is_held: bool
    is_configured: bool
    in_season: bool
    # We have just asked and been answered, so a silence is not our own.
    is_answered: bool
    # A poll has been tried lately. Otherwise Riverwatch is too far behind to say how things stand.
    is_current: bool
    # Of its gauge's series, this is the one that says how high the river is.
    is_lead: bool
    failed_requests: int = 0
    # The newest reading of the gauge's other series.
    others_observed_at: datetime | None = None
    thresholds: dict[str, float] = field(default_factory=dict)
    rules: list[Rule] = field(default_factory=list)
    suppressed_above: float | None = None
    memory: Memory = field(default_factory=Memory)
    forecast: Forecast | None = None
    estimate: Estimate | None = None
    # The name of the estimate's best donor.
    donor_name: str | None = None

    @property
    def is_watched(self) -> bool:
        return self.is_configured and self.in_season

    @property
    def is_level(self) -> bool:
        return self.parameter_code in LEVELS

    @property
    def may_go_silent(self) -> bool:
        return self.expects_readings and not self.is_held

    @property
    def deadline(self) -> datetime | None:
        return self.observed_at + self.stale_after if self.observed_at and self.expects_readings else None

    def is_stale(self, now: datetime) -> bool:
        return (deadline := self.deadline) is not None and now > deadline

    def is_overdue(self, now: datetime) -> bool:
        """Its next batch should have come by now."""
        return self.observed_at is not None and now > self.observed_at + self.reports_every + DELIVERY

    def reading_stands(self, now: datetime) -> bool:
        return self.observed_at is not None and now - self.observed_at <= STANDS_FOR

    def say(self, value: float | None) -> str:
        return phrases.quantity(value, self.parameter_code)


def leads(parameter_code: str, *, has_thresholds: bool, gauge_has_thresholds: bool, gauge_has_level: bool) -> bool:
    """The series with flood stages leads its gauge. Failing that a level does, and failing that discharge."""
    if gauge_has_thresholds:
        return has_thresholds
    return parameter_code in LEVELS or (parameter_code == DISCHARGE and not gauge_has_level)
