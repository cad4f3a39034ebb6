"""An alarm, what every kind of alarm must say of itself, and the set of them that the rules work on.

None of this touches a database, so that live watching and a backtest run the same code.
"""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta
from enum import Enum, IntEnum, auto
from typing import Any, ClassVar, Generic, TypeVar

import msgspec

from riverwatch_dagster import phrases
from riverwatch_dagster.alarms.evidence import Evidence
from riverwatch_dagster.alarms.series import Series
from riverwatch_dagster.config.alerts import Subscriber, Topic
from riverwatch_dagster.config.model import Config
from riverwatch_dagster.history.events import Event

# In place of a count of worsenings, for someone who has not heard of an alarm at all.
UNHEARD = -1

K = TypeVar("K", bound="Kind")


class Severity(IntEnum):
    """The order of a message, worst first."""

    LOST_IN_FLOOD = auto()
    LOST_IN_HIGH_WATER = auto()
    FLOOD = auto()
    RULE = auto()
    FORECAST = auto()
    SOURCE = auto()
    RIVERWATCH = auto()
    OUTAGE = auto()
    STALE = auto()


class Gathering(Enum):
    """News that waits for company. `notify/telling.py` says how long."""

    SILENCES = "silent"
    ENDS = "ends"
    FALLS = "falls"


@dataclass(frozen=True)
class View:
    """An alarm as one reader is to be told of it."""

    alarm: "Alarm[Any]"
    series: Series
    now: datetime
    timezone: str
    # What to call the gauge, which is shorter in a title.
    gauge: str
    # The alarm's count of worsenings when the reader last heard of it. None for one who wants only the present.
    heard: int | None = None
    has_eased: bool = False
    # There is room for the gauge's name or its last value, and not for both.
    is_brief: bool = False
    # The gauge's other open alarms, each with its series.
    others: Sequence[tuple["Alarm[Any]", Series]] = ()

    @property
    def value(self) -> str:
        return self.series.say(self.series.value)

    @property
    def since(self) -> str:
        return self.local(self.alarm.since)

    @property
    def lasted(self) -> str:
        return phrases.duration((self.alarm.closed_at or self.now) - self.alarm.since)

    def local(self, instant: datetime) -> str:
        return phrases.local(instant, self.timezone)


@dataclass(kw_only=True)
class Kind(ABC):
    """A kind of alarm: its rule, its audience, its urgency and its words. Its fields are the stored `detail`."""

    kind: ClassVar[str]
    topics: ClassVar[frozenset[Topic]]
    severity: ClassVar[Severity]
    # The events that open and close it, if any.
    events: ClassVar[tuple[str, str] | None]
    # It is about the source or Riverwatch itself, and not one gauge.
    is_global: ClassVar[bool] = False
    # While it is open, these kinds at the same gauge would only repeat it.
    covers: ClassVar[frozenset[str]] = frozenset()
    # It only follows from trouble at the source, which may then speak for it in a title.
    is_the_sources_fault: ClassVar[bool] = False
    opening_gathers: ClassVar[Gathering | None] = None

    # When the trouble began, if that was before it was confirmed.
    since: datetime | None = None
    # It is over, and worth telling even to those who never heard that it began.
    is_told_afterwards: bool = False
    # Why it was withdrawn, as a sentence.
    withdrawn_because: str | None = None

    @classmethod
    @abstractmethod
    def judge(cls, alarms: "Alarms", series: Series, evidence: Evidence) -> None:
        """Open, change or close this kind of alarm for one watched series."""

    @abstractmethod
    def headline(self, view: View) -> str:
        """The open alarm in one line, which has to make sense alone on a lock screen."""

    @abstractmethod
    def remarks(self, view: View) -> str:
        """What a reader needs of the open alarm, beyond the headline and the last reading."""

    @abstractmethod
    def end_headline(self, view: View) -> str: ...

    def end_remarks(self, view: View) -> str:
        return f"It lasted {view.lasted}, from {view.since}."

    def aside(self, view: View) -> str:
        """All that is said of it, open or over, below the headline of another alarm at the same gauge."""
        return self.end_remarks(view) if view.alarm.closed_at else self.remarks(view)

    def withdrawn_headline(self, view: View) -> str:
        return f"Alarm withdrawn: {view.gauge}"

    def withdrawn_remarks(self, view: View) -> str:
        return self.withdrawn_because or ""

    def shared_title(self, view: View, lead: View, alike: int) -> str | None:
        """A title for a message that `lead` heads, with so many of its kind, if this alarm is the cause of them."""
        return None

    def is_for(self, subscriber: Subscriber, series: Series, config: Config) -> bool:
        if self.topics.isdisjoint(subscriber.topics):
            return False
        sites = config.audiences[subscriber.name]
        return bool(sites) if self.is_global else series.site_code in sites

    def is_urgent(self, alarm: "Alarm[Any]") -> bool:
        """It goes out with the service's high priority."""
        return False

    def is_mending(self, series: Series, now: datetime) -> bool:
        """It is still open, but the last sign was good."""
        return False

    def has_relapsed(self, series: Series, now: datetime) -> bool:
        """It has closed, but to say so just now would be false."""
        return False

    def reminds_every(self, alarm: "Alarm[Any]", series: Series, usual: timedelta) -> timedelta | None:
        """None if it neither reminds nor escalates."""
        return usual

    def easing_gathers(self, alarm: "Alarm[Any]") -> Gathering | None:
        """How a fall in rank, or the end, waits. With None it goes at once."""
        return None

    def worded_rank(self, alarm: "Alarm[Any]", series: Series) -> int:
        """The rank that its words give just now."""
        return alarm.rank

    def unheard_rank(self, series: Series, heard: int) -> int:
        """The highest rank that it has had since a reader last heard of it, if it keeps track."""
        return 0

    def event_detail(self) -> dict[str, Any]:
        return {
            key: value for key, value in msgspec.to_builtins(self).items() if value is not None and value is not False
        }


@dataclass(kw_only=True)
class Alarm(Generic[K]):
    alarm_id: int
    series_id: int
    facts: K
    # Tells apart alarms of one kind and series, such as a user's rules.
    name: str = ""
    rank: int = 0
    # How many times it has got worse. What was told, and what an acknowledgement covers, is measured by this.
    worsenings: int = 0
    opened_at: datetime
    evidence_at: datetime
    closed_at: datetime | None = None
    withdrawn: bool = False
    acknowledged_at: datetime | None = None
    acknowledged_by: str | None = None
    settled: bool = False

    @property
    def kind(self) -> str:
        return self.facts.kind

    @property
    def key(self) -> tuple[int, str, str]:
        """No two open alarms share one."""
        return self.series_id, self.facts.kind, self.name

    @property
    def since(self) -> datetime:
        return self.facts.since or self.opened_at


class Alarms:
    """The alarms that are open or still to be told, with their series, and the events of changing them."""

    def __init__(self, series: Iterable[Series], alarms: Iterable[Alarm[Any]] = (), last_id: int = 0) -> None:
        self.series = {one.series_id: one for one in series}
        self.all = list(alarms)
        self.events: list[Event] = []
        # What went wrong, for each series that a rule failed on.
        self.failures: dict[int, str] = {}
        self._last_id = last_id
        self._open: dict[int, dict[tuple[str, str], Alarm[Any]]] = {}
        for alarm in self.all:
            if alarm.closed_at is None:
                self._open.setdefault(alarm.series_id, {})[alarm.kind, alarm.name] = alarm

    @property
    def open_alarms(self) -> list[Alarm[Any]]:
        return [alarm for alarm in self.all if alarm.closed_at is None]

    def of(self, series_id: int) -> list[Alarm[Any]]:
        """A series' open alarms."""
        return list(self._open.get(series_id, {}).values())

    def find(self, series_id: int, kind: type[K], name: str = "") -> Alarm[K] | None:
        found = self._open.get(series_id)
        return found.get((kind.kind, name)) if found else None

    def open(self, series_id: int, facts: K, at: datetime, *, name: str = "", rank: int = 0) -> Alarm[K]:
        self._last_id += 1
        alarm = Alarm(
            alarm_id=self._last_id, series_id=series_id, facts=facts, name=name, rank=rank, opened_at=at, evidence_at=at
        )
        self.all.append(alarm)
        self._open.setdefault(series_id, {})[alarm.kind, name] = alarm
        self.log_change(alarm, at)
        return alarm

    def worsen(self, alarm: Alarm[Any]) -> None:
        """Everyone is told again at once, whatever was acknowledged."""
        alarm.worsenings += 1
        alarm.acknowledged_at = alarm.acknowledged_by = None

    def close(self, alarm: Alarm[Any], at: datetime, detail: dict[str, Any] | None = None) -> None:
        """It is over, on the evidence of its own series."""
        self._remove(alarm, at)
        if alarm.facts.events:
            lasted = {"duration_seconds": int((at - alarm.since).total_seconds())}
            self.log(alarm, alarm.facts.events[1], at, lasted | (detail or {}))

    def withdraw(self, alarm: Alarm[Any], at: datetime, because: str, event: str = "alarm_withdrawn") -> None:
        """It no longer applies, which is no recovery. Those who heard of it are told why."""
        self._remove(alarm, at)
        alarm.withdrawn, alarm.facts.withdrawn_because = True, because
        self.log(alarm, event, at, {"alarm": alarm.kind, "because": because})

    def log_change(self, alarm: Alarm[Any], at: datetime) -> None:
        if alarm.facts.events:
            self.log(alarm, alarm.facts.events[0], at, alarm.facts.event_detail())

    def log(self, alarm: Alarm[Any], kind: str, at: datetime, detail: dict[str, Any], origin: str = "observed") -> None:
        named = {"name": alarm.name} if alarm.name else {}
        self.events.append(Event(at, kind, alarm.series_id, {"alarm_id": alarm.alarm_id, **named, **detail}, origin))

    def forget_settled(self) -> None:
        self.all = [alarm for alarm in self.all if not alarm.settled]

    def _remove(self, alarm: Alarm[Any], at: datetime) -> None:
        alarm.closed_at = at
        del self._open[alarm.series_id][alarm.kind, alarm.name]
