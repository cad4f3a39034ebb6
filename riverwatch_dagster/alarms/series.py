"""A series as the conditions and the messages see it, with what is remembered of it between evaluations."""

from dataclasses import dataclass, field
from datetime import datetime, timedelta
from enum import Enum
from typing import NamedTuple

from riverwatch_dagster import phrases
from riverwatch_dagster.clock import DAY
from riverwatch_dagster.config.alerts import Rule
from riverwatch_dagster.config.gauges import DELIVERY
from riverwatch_dagster.estimates.estimate import Estimate
from riverwatch_dagster.history.streak import Streak
from riverwatch_dagster.hydrology.drops import Drop
from riverwatch_dagster.hydrology.episodes import Cadence, Episode
from riverwatch_dagster.hydrology.high_water import LEAST_CFS
from riverwatch_dagster.hydrology.landmarks import Landmarks
from riverwatch_dagster.hydrology.levels import Level
from riverwatch_dagster.hydrology.margins import STEP
from riverwatch_dagster.hydrology.rises import Habit
from riverwatch_dagster.ingest.nws.forecasts import Forecast
from riverwatch_dagster.ingest.nws.observations import Observation
from riverwatch_dagster.parameters import DISCHARGE, LEVELS

# How long a last reading can raise an alarm. One that is open stays open.
STANDS_FOR = 7 * DAY


@dataclass(frozen=True)
class Course:
    """What a series' believable readings show. It follows from them alone, and is stored only to save reading them."""

    latest: Level | None = None
    # The change in an hour at that reading, and the rise in an hour that can be carried forward: see `ahead.py`.
    rate: float = 0
    pace: float = 0
    has_fallen_for_an_hour: bool = False
    # The first reading of a jump that may yet prove a spike, and the recent readings that have.
    undecided_from: datetime | None = None
    spikes: tuple[datetime, ...] = ()

    # The episodes that are open or ended within a day, oldest first. Breaches are by the name of their rule.
    floods: tuple[Episode, ...] = ()
    rises: tuple[Episode, ...] = ()
    breaches: dict[str, tuple[Episode, ...]] = field(default_factory=dict)
    # By rule: the first reading of a breach that has not yet lasted its `for`.
    pending: dict[str, Level] = field(default_factory=dict)
    # What the latest reading makes of the two tests of an unusual rise.
    far_rank: int = 0
    is_fast: bool = False

    # The sensor's latest drop, and the reading from which it has held one value when it should have moved.
    drop: Drop | None = None
    stuck_from: Level | None = None

    @property
    def episodes(self) -> list[Episode]:
        return [*self.floods, *self.rises, *(one for of_rule in self.breaches.values() for one in of_rule)]

    @property
    def is_doubted(self) -> bool:
        """The sensor has dropped, and its readings since then count as no readings."""
        return self.drop is not None and self.drop.returned_at is None and not self.drop.is_believed

    @property
    def is_eventful(self) -> bool:
        """The next reading must be looked at, however calm it seems."""
        has_open_episode = any(not episode.ended for episode in self.episodes)
        return bool(has_open_episode or self.pending or self.pace or self.undecided_from or self.is_doubted)


class Sight(Enum):
    """Whether a series can be seen and, if not, why. The values are stored."""

    SEEN = "seen"
    # It reports now, but keeps dropping out.
    UNRELIABLE = "unreliable"
    # The source is failing, and the gauge itself may be fine.
    HIDDEN = "hidden"
    STALE = "stale"
    IN_OUTAGE = "in_outage"
    DROPPED = "dropped"

    @property
    def is_silent(self) -> bool:
        return self in (Sight.STALE, Sight.IN_OUTAGE, Sight.DROPPED)


class Silence(NamedTuple):
    """What a silence was judged by."""

    last_reading_at: datetime | None
    stale_after: timedelta


@dataclass
class Memory:
    course: Course = field(default_factory=Course)
    # The river's habits, by the day since 1970 for which they hold. Each takes a month of readings to find.
    habits: dict[int, Habit] = field(default_factory=dict)
    # The last reading, once it is known not to show high water.
    low_water_at: datetime | None = None

    sight: Sight = Sight.SEEN
    silence: Silence | None = None
    streak: Streak = field(default_factory=Streak)
    # When its last few outages were confirmed, oldest first, and when it last came back from a silence.
    dropouts: list[datetime] = field(default_factory=list)
    back_at: datetime | None = None
    # For the source, by kind: when its last alarm ended.
    recovered_at: dict[str, datetime] = field(default_factory=dict)

    @property
    def in_progress(self) -> bool:
        """Each evaluation must look at the series, whether or not anything new has come."""
        return bool(self.streak.is_out or self.streak.checks_against or self.silence or self.course.is_eventful)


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


@dataclass(eq=False)
class Series:
    """One parameter of a gauge or, with empty codes, the source."""

    series_id: int
    site_code: str = ""
    parameter_code: str = ""
    site_name: str | None = None
    # The newest stored reading, whether or not it is believed.
    newest: Level | None = None
    # The qualifiers of the newest row, such as ICE or TEST, and whether that row has no value.
    qualifiers: list[str] = field(default_factory=list)
    sends_empty_values: bool = False

    stale_after: timedelta = timedelta()
    reports_every: timedelta = timedelta()
    expects_readings: bool = False
    is_held: bool = False
    is_configured: bool = True
    in_season: bool = True
    thresholds: dict[str, float] = field(default_factory=dict)
    rules: list[Rule] = field(default_factory=list)
    # Earlier readings are on another datum, and are not judged.
    datum_since: datetime | None = None
    suppressed_above: float | None = None

    # We have just asked and been answered, so a silence is not our own.
    is_answered: bool = True
    # A poll has been tried lately. Otherwise Riverwatch is too far behind to say how things stand.
    is_current: bool = True
    failed_requests: int = 0

    # The gauge's other series. They are loaded only while this one may be out of sight.
    others: list[OtherReading] = field(default_factory=list)
    forecast: Forecast | None = None
    # The NWS's impacts and past crests.
    landmarks: Landmarks = field(default_factory=Landmarks)
    # The NWS's latest observation, if it is newer than our newest reading.
    nws_observation: Observation | None = None
    estimate: Estimate | None = None
    # The name of the estimate's best donor.
    donor_name: str | None = None

    memory: Memory = field(default_factory=Memory)

    @property
    def course(self) -> Course:
        return self.memory.course

    @property
    def latest(self) -> Level | None:
        """The latest believable reading. A newer one counts only once it has been evaluated."""
        return self.memory.course.latest or self.newest

    @property
    def value(self) -> float | None:
        return self.latest.value if self.latest else None

    @property
    def observed_at(self) -> datetime | None:
        return self.latest.at if self.latest else None

    @property
    def is_trickle(self) -> bool:
        """So small a flow is never high water, whatever it is compared with."""
        return not self.is_level and (self.value or 0) < LEAST_CFS

    @property
    def is_watched(self) -> bool:
        return self.is_configured and self.in_season

    @property
    def is_level(self) -> bool:
        return self.parameter_code in LEVELS

    @property
    def measures_water(self) -> bool:
        """A higher value means a higher river."""
        return self.is_level or self.parameter_code == DISCHARGE

    @property
    def may_go_silent(self) -> bool:
        return self.expects_readings and not self.is_held

    @property
    def cadence(self) -> Cadence:
        return Cadence(self.reports_every, self.stale_after)

    @property
    def deadline(self) -> datetime | None:
        latest = self.latest
        return latest.at + self.stale_after if latest and self.expects_readings else None

    def is_stale(self, now: datetime) -> bool:
        deadline = self.deadline
        return deadline is not None and now > deadline

    def is_overdue(self, now: datetime) -> bool:
        """Its next batch should have come by now."""
        return self.observed_at is not None and now > self.observed_at + self.reports_every + DELIVERY

    def reading_stands(self, now: datetime) -> bool:
        return self.observed_at is not None and now - self.observed_at <= STANDS_FOR

    def has_reported_since(self, instant: datetime | None) -> bool:
        return self.observed_at is not None and (instant is None or self.observed_at > instant)

    def live_others(self, now: datetime) -> list[OtherReading]:
        """Return the gauge's other series that have reported since this one did, and are not stale."""
        newer = (other for other in self.others if not self.observed_at or other.observed_at > self.observed_at)
        return [other for other in newer if now - other.observed_at <= self.stale_after]

    def live_level(self, now: datetime) -> OtherReading | None:
        """Return the reading of another of the gauge's series that is a level, and is still reporting."""
        return next((other for other in self.live_others(now) if other.is_level), None)

    def is_step(self, earlier: float, later: float, began: datetime) -> bool:
        """Return whether a rise is worse news: it is large, or it passes the highest crest from before `began`."""
        if later <= earlier:
            return False
        record = self.landmarks.highest(began)
        passes_record = record is not None and earlier <= record.value < later
        return passes_record or STEP.is_risen(earlier, later, is_level=self.is_level)

    def say(self, value: float | None) -> str:
        return phrases.quantity(value, self.parameter_code)

    def say_rate(self) -> str:
        """The size of the change in an hour. Every sentence about the latest reading gives this one rate."""
        rate = abs(self.course.rate)
        return self.say(round(rate) if rate >= 100 else round(rate, 2))

    def on_this_datum(self, instant: datetime) -> datetime:
        """Return an instant or, if it is later, the first one whose readings can be compared with today's."""
        return max(instant, self.datum_since or instant)
