"""A series as the alarm rules and the messages see it."""

from dataclasses import dataclass, field
from datetime import datetime, timedelta
from typing import NamedTuple

from riverwatch_dagster import phrases
from riverwatch_dagster.alarms.memory import Memory
from riverwatch_dagster.clock import DAY
from riverwatch_dagster.config.alerts import Rule
from riverwatch_dagster.config.gauges import DELIVERY
from riverwatch_dagster.estimates.estimate import Estimate
from riverwatch_dagster.hydrology.landmarks import Landmarks
from riverwatch_dagster.hydrology.levels import Level
from riverwatch_dagster.ingest.nws.forecasts import Forecast
from riverwatch_dagster.ingest.nws.observations import Observation
from riverwatch_dagster.parameters import DISCHARGE, LEVELS

# How long a last reading can raise an alarm. One that is open stays open.
STANDS_FOR = 7 * DAY


class OtherReading(NamedTuple):
    """The newest usable reading of another series of the same gauge."""

    parameter_code: str
    value: float
    observed_at: datetime
    # Its value at the time of the silent series' last reading, if it had one then.
    value_then: float | None

    @property
    def is_level(self) -> bool:
        return self.parameter_code in LEVELS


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
    # The gauge's other watched series. They are loaded only while this one is stale.
    others: list[OtherReading] = field(default_factory=list)
    # While it is stale and sends rows without a value: the qualifiers of the newest, such as ICE.
    empty_qualifiers: list[str] | None = None
    thresholds: dict[str, float] = field(default_factory=dict)
    rules: list[Rule] = field(default_factory=list)
    suppressed_above: float | None = None
    memory: Memory = field(default_factory=Memory)
    forecast: Forecast | None = None
    # The NWS's impacts and past crests.
    landmarks: Landmarks = field(default_factory=Landmarks)
    # The NWS's latest observation, if it is newer than our newest reading.
    nws_observation: Observation | None = None
    estimate: Estimate | None = None
    # The name of the estimate's best donor.
    donor_name: str | None = None
    # What a failed sensor shows. While this is set, `value` and `observed_at` are the last believable reading.
    doubted: Level | None = None

    def __post_init__(self) -> None:
        self.discount_drop()

    def discount_drop(self) -> None:
        """Treat the readings since the sensor's drop, if it has one, as no readings."""
        drop = self.memory.drop
        if drop is None or self.observed_at is None or self.value is None:
            return
        if self.observed_at >= drop.first.at:
            self.doubted = Level(self.observed_at, self.value)
            self.observed_at = drop.before.at
            self.value = drop.before.value

    def restore_newest(self) -> None:
        """Undo `discount_drop`."""
        if self.doubted:
            self.observed_at = self.doubted.at
            self.value = self.doubted.value
            self.doubted = None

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
        if self.observed_at is None or not self.expects_readings:
            return None
        return self.observed_at + self.stale_after

    @property
    def newest_at(self) -> datetime | None:
        """The time of the newest reading, whether or not it is believed."""
        return self.doubted.at if self.doubted else self.observed_at

    def is_stale(self, now: datetime) -> bool:
        deadline = self.deadline
        return deadline is not None and now > deadline

    def live_others(self, now: datetime) -> list[OtherReading]:
        """Return the gauge's other series that have reported since this one did, and are not stale."""
        newer = (other for other in self.others if not self.observed_at or other.observed_at > self.observed_at)
        return [other for other in newer if now - other.observed_at <= self.stale_after]

    def live_level(self, now: datetime) -> OtherReading | None:
        """Return the reading of another of the gauge's series that is a level, and is still reporting."""
        return next((other for other in self.live_others(now) if other.is_level), None)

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
