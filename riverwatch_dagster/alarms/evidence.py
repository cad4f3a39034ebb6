"""What one evaluation shows the conditions. It comes from the database, or in a backtest from the past."""

from collections.abc import Callable, Container, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from typing import TYPE_CHECKING, NamedTuple

from riverwatch_dagster.alarms.failing_addresses import FailingAddress
from riverwatch_dagster.alarms.model import Condition
from riverwatch_dagster.alarms.series import Series
from riverwatch_dagster.config.model import Config
from riverwatch_dagster.history.streak import Check
from riverwatch_dagster.watch.disk import DiskSpace

if TYPE_CHECKING:
    from riverwatch_dagster.hydrology.hydrograph import Hydrograph

# Returns a series' usable readings from an instant up to its newest.
LoadReadings = Callable[[Series, datetime], "Hydrograph"]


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
class GaugeAtRisk:
    """A gauge that was in high water when it was last seen."""

    site_code: str
    site_name: str | None
    # The rank of its flood category, or 0 if it has none.
    rank: int


@dataclass(frozen=True)
class Polling:
    """Whether polls have stopped. The other fields are filled only if they have."""

    has_stopped: bool
    last_poll: datetime | None = None
    # A sentence about the likely cause, if one is known.
    cause: str = ""
    at_risk: Sequence[GaugeAtRisk] = ()


@dataclass(frozen=True)
class OwnEvidence:
    """About Riverwatch itself. A field that is None was not checked this time, and its alarm stays as it is."""

    failing_jobs: Sequence[str] | None = None
    # The keys are `address_name`s.
    failing_addresses: Mapping[str, FailingAddress] | None = None
    unfetched_stages: Sequence[str] | None = None
    polling: Polling | None = None
    # Why the configuration file is refused. Empty if it is good.
    config_error: str | None = None
    disk: DiskSpace | None = None
    # How far the machine's clock is ahead of the services'. Zero if it is right.
    clock_error: timedelta | None = None
    # By server: why `up` cannot run it.
    server_problems: Mapping[str, str] | None = None


@dataclass
class Evidence:
    now: datetime
    config: Config
    load_readings: LoadReadings
    # By series: from when on readings have been added, revised or withdrawn, or may mean something else now.
    changed_from: Mapping[int, datetime] = field(default_factory=dict)
    checks: Mapping[int, Sequence[Check]] = field(default_factory=dict)
    # The series whose changed readings are those of days in which Riverwatch was off, or could not fetch them.
    catching_up: Container[int] = ()
    # Returns every polled gauge, or none if too few are late to be worth counting.
    last_heard: Callable[[], Sequence[LastHeard]] = tuple
    source_is_down: bool = False
    # The gauges whose requests keep failing. None if they were not looked for.
    unseen: Sequence[UnseenGauge] | None = None
    own: OwnEvidence = field(default_factory=OwnEvidence)
    # False if the NWS's forecasts could not be loaded, which is not the same as there being none.
    has_forecasts: bool = True
    # How many more silent gauges may be compared with their month of readings. The rest wait for the next evaluation.
    months_left: int = 200


@dataclass
class Case:
    """One series in one evaluation: everything that its conditions are computed from."""

    series: Series
    evidence: Evidence
    # The conditions that were open before this evaluation, by kind and name.
    standing: Mapping[tuple[str, str], Condition]
    # The source's open conditions, which decide what a gauge's silence means.
    source: Sequence[Condition] = ()
    # Its readings were looked at again in this evaluation.
    is_reread: bool = False
    # The conditions that have been found so far.
    found: list[Condition] = field(default_factory=list)

    @property
    def now(self) -> datetime:
        return self.evidence.now

    @property
    def is_catching_up(self) -> bool:
        return self.series.series_id in self.evidence.catching_up

    def before(self, kind: str, name: str = "") -> Condition | None:
        return self.standing.get((kind, name))

    def unchanged(self, *kinds: str) -> Iterator[Condition]:
        """Yield the conditions of some kinds that were open, for when there is no new evidence about them."""
        return (condition for condition in self.standing.values() if condition.kind in kinds)

    def is_open(self, kind: str, name: str = "") -> Condition | None:
        """Return an open condition that this evaluation has already found."""
        return next((one for one in self.found if one.key == (kind, name) and not one.ending), None)
