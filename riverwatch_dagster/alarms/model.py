"""An alarm, the interface that each kind of alarm implements, and the set of alarms that an evaluation works on.

Nothing here touches a database, so live watching and backtests run the same code.
"""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta
from enum import Enum, IntEnum, auto
from typing import Any, ClassVar, Generic, NamedTuple, TypeVar

import msgspec

from riverwatch_dagster import phrases
from riverwatch_dagster.alarms.evidence import Evidence
from riverwatch_dagster.alarms.series import Series
from riverwatch_dagster.config.alerts import Subscriber, Topic
from riverwatch_dagster.config.model import Config
from riverwatch_dagster.history.events import Event

# Stands in for an alarm's `times_worsened` when the reader has not been told about the alarm at all.
UNHEARD = -1

K = TypeVar("K", bound="Kind")


class Severity(IntEnum):
    """How serious a kind of alarm is, most serious first. These values are never stored."""

    LOST_IN_FLOOD = auto()
    LOST_IN_HIGH_WATER = auto()
    FLOOD = auto()
    UNUSUAL_RISE = auto()
    RULE = auto()
    FAILING_SENSOR = auto()
    FORECAST = auto()
    SOURCE = auto()
    RIVERWATCH = auto()
    OUTAGE = auto()
    STALE = auto()


class Batch(Enum):
    """News that waits so that it can share a message, from the shortest wait to the longest. The values are stored."""

    SILENT_GAUGES = "silent"
    CRESTS = "crests"
    ENDS = "ends"
    FALLS = "falls"


class Update(NamedTuple):
    """News about an open alarm that is neither a rise nor a fall in rank, such as a crest."""

    # Each subscriber is told about each key once.
    key: str
    # The batch that it waits for. With None it is sent at once.
    batch: Batch | None = None
    # It opens a new incident on a pager, as worse news does.
    calls_pagers: bool = False


@dataclass(frozen=True)
class View:
    """An alarm, with what is needed to describe it to one reader."""

    alarm: "Alarm[Any]"
    series: Series
    now: datetime
    timezone: str
    # The name to use for the gauge. Titles use a shorter one.
    gauge: str
    # The alarm's `times_worsened` when the reader was last told about it, or UNHEARD.
    # It is None for a reader who wants only the present state, such as the status page.
    heard: int | None = None
    # The message reports a fall in rank.
    has_eased: bool = False
    # There is room for the gauge's name or its last value, but not for both.
    is_brief: bool = False
    # The gauge's other open alarms, each with its series.
    others: Sequence[tuple["Alarm[Any]", Series]] = ()
    # The level in the reader's last message about this alarm, and when that message was written.
    told_level: float | None = None
    told_at: datetime | None = None
    # The message reports a step: see `Kind.next_step`.
    is_step: bool = False
    # The keys of the updates that the message reports: see `Kind.updates`.
    updates: Sequence[str] = ()
    # The message repeats an alarm at a gauge that has been silent for so long that it is no longer urgent.
    has_faded: bool = False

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
    """A kind of alarm: its rule, audience, urgency and wording. Its fields are stored as the alarm's `detail`."""

    kind: ClassVar[str]
    topics: ClassVar[frozenset[Topic]]
    severity: ClassVar[Severity]
    # The events that are logged when it opens and closes, if any.
    events: ClassVar[tuple[str, str] | None]
    # It is about the source or Riverwatch itself, and not about one gauge.
    is_global: ClassVar[bool] = False
    # While it is open, alarms of these kinds at the same gauge would only repeat it, so they are left out of messages.
    covers: ClassVar[frozenset[str]] = frozenset()
    # It is a consequence of trouble at the source, so the source's alarm may provide the title.
    is_the_sources_fault: ClassVar[bool] = False
    # The batch that news of its opening waits for. With None it is sent at once.
    opening_batch: ClassVar[Batch | None] = None
    # Its `highest_level` is a prediction. Otherwise that can only fall when a reading proves to have been wrong.
    is_prediction: ClassVar[bool] = False
    # If its level has risen by no more than this between two reminders, the wait for the next one still doubles.
    creep: ClassVar[float] = 0

    # When the trouble began, if that was before it was confirmed.
    since: datetime | None = None
    # It is over, but is still worth telling to subscribers who never heard that it began.
    is_told_afterwards: bool = False
    # Why it was withdrawn, as a sentence.
    withdrawn_because: str | None = None

    # The rule.

    @classmethod
    @abstractmethod
    def judge(cls, alarms: "Alarms", series: Series, evidence: Evidence) -> None:
        """Open, change or close this kind of alarm for one watched series."""

    def event_detail(self) -> dict[str, Any]:
        """Return the detail of the event that is logged when it opens or changes."""
        fields = msgspec.to_builtins(self)
        return {key: value for key, value in fields.items() if value is not None and value is not False}

    # The wording.

    @abstractmethod
    def headline(self, view: View) -> str:
        """Describe the open alarm in one line that makes sense alone on a lock screen."""

    @abstractmethod
    def remarks(self, view: View) -> str:
        """Say what a reader needs to know about the open alarm, beyond the headline and the last reading."""

    @abstractmethod
    def end_headline(self, view: View) -> str:
        """Describe the alarm's end in one line."""

    def end_remarks(self, view: View) -> str:
        return f"It lasted {view.lasted}, from {view.since}."

    def aside(self, view: View) -> str:
        """Describe the alarm, open or closed, below the headline of another alarm at the same gauge."""
        if view.alarm.closed_at:
            return self.end_remarks(view)
        return self.remarks(view)

    def withdrawn_headline(self, view: View) -> str:
        return f"Alarm withdrawn: {view.gauge}"

    def withdrawn_remarks(self, view: View) -> str:
        return self.withdrawn_because or ""

    def shared_title(self, view: View, lead: View, alike: int) -> str | None:
        """If this alarm caused `lead` and the others like it (`alike` in all), return one title for them."""
        return None

    # Who is told, and when.

    def is_for(self, subscriber: Subscriber, series: Series, config: Config) -> bool:
        """Return whether the subscriber's topics and gauges include this alarm."""
        if self.topics.isdisjoint(subscriber.topics):
            return False
        sites = config.audiences[subscriber.name]
        if self.is_global:
            return bool(sites)
        return series.site_code in sites

    def is_urgent(self, alarm: "Alarm[Any]") -> bool:
        """Return whether it is sent with the notification service's high priority."""
        return False

    def is_recovering(self, series: Series, now: datetime) -> bool:
        """Return whether the open alarm's last evidence was good. If so, it is not announced or reminded of."""
        return False

    def has_relapsed(self, series: Series, now: datetime) -> bool:
        """Return whether announcing the closed alarm's end would be false at this moment."""
        return False

    def reminds_every(self, alarm: "Alarm[Any]", series: Series, usual: timedelta) -> timedelta | None:
        """Return the wait before the first reminder, or None if it neither reminds nor escalates."""
        return usual

    def easing_batch(self, alarm: "Alarm[Any]") -> Batch | None:
        """Return the batch that a fall in rank, or the end, waits for. With None it is sent at once."""
        return None

    # What a message written now would say. The policy compares these with what each subscriber was last told.

    def shown_rank(self, alarm: "Alarm[Any]", series: Series) -> int:
        """Return the rank that a message would show, which may be below the alarm's own while a fall is confirmed."""
        return alarm.rank

    def unheard_rank(self, series: Series, heard: int) -> int:
        """Return the highest rank that it has had since its `times_worsened` was `heard`, or 0 if that is not kept."""
        return 0

    def level(self, alarm: "Alarm[Any]", series: Series) -> float | None:
        """Return the believable level that a message would give, or None if this kind does not follow a level."""
        return None

    def highest_level(self, alarm: "Alarm[Any]", series: Series) -> float | None:
        """Return the highest believable level of this alarm. A message must give it if it is well above `level`."""
        return self.level(alarm, series)

    def next_step(self, alarm: "Alarm[Any]", series: Series, highest_told: float) -> float | None:
        """Return the level from which `highest_level` is worse news to a reader, or None if there are no steps."""
        return None

    def step_cancels_acknowledgement(self, alarm: "Alarm[Any]") -> bool:
        return self.is_urgent(alarm)

    def updates(self, alarm: "Alarm[Any]", series: Series) -> Sequence[Update]:
        """Return the updates that are true now. One that stops being true before it is sent is never sent."""
        return ()


@dataclass(kw_only=True)
class Alarm(Generic[K]):
    """Something that is wrong with one series, from when it opens until it ends."""

    alarm_id: int
    series_id: int
    facts: K
    # Distinguishes alarms of one kind and series, such as a user's rules.
    name: str = ""
    # For a flood, its category, from 1 (action) to 4 (major).
    rank: int = 0
    # How often it has got worse, not counting steps. Records of what was told, and links, refer to this count.
    times_worsened: int = 0
    opened_at: datetime
    # When it was last known to hold.
    evidence_at: datetime
    closed_at: datetime | None = None
    # It closed because it no longer applies, which is not a recovery.
    withdrawn: bool = False
    # Someone has acknowledged it: the subscriber in `acknowledged_by` with a link, or else `riverwatch ack`.
    acknowledged_at: datetime | None = None
    acknowledged_by: str | None = None
    # It is closed, and nobody is still owed a message about it.
    settled: bool = False

    @property
    def kind(self) -> str:
        return self.facts.kind

    @property
    def key(self) -> tuple[int, str, str]:
        """No two open alarms have the same key."""
        return self.series_id, self.facts.kind, self.name

    @property
    def since(self) -> datetime:
        return self.facts.since or self.opened_at

    @property
    def is_acknowledged_for_everyone(self) -> bool:
        """`riverwatch ack` applies to everyone. A link applies only to its subscriber's escalation chain."""
        return self.acknowledged_at is not None and self.acknowledged_by is None

    def clear_acknowledgement(self) -> None:
        self.acknowledged_at = None
        self.acknowledged_by = None


class Alarms:
    """The alarms that are open or still to be told, their series, and the events that changing them has produced."""

    def __init__(self, series: Iterable[Series], alarms: Iterable[Alarm[Any]] = (), last_id: int = 0) -> None:
        self.series = {one.series_id: one for one in series}
        self.all = list(alarms)
        self.events: list[Event] = []
        # What went wrong, for each series that a rule failed on.
        self.failures: dict[int, str] = {}
        # By the id of each alarm that has just been handed over: the alarm that took it over.
        self.successors: dict[int, Alarm[Any]] = {}
        self._last_id = last_id
        self._open: dict[int, dict[tuple[str, str], Alarm[Any]]] = {}
        for alarm in self.all:
            if alarm.closed_at is None:
                self._open.setdefault(alarm.series_id, {})[alarm.kind, alarm.name] = alarm

    @property
    def open_alarms(self) -> list[Alarm[Any]]:
        return [alarm for alarm in self.all if alarm.closed_at is None]

    def of(self, series_id: int) -> list[Alarm[Any]]:
        """Return the open alarms of one series."""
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
        """Have everyone told again at once, and cancel all acknowledgements."""
        alarm.times_worsened += 1
        alarm.clear_acknowledgement()

    def close(self, alarm: Alarm[Any], at: datetime, detail: dict[str, Any] | None = None) -> None:
        """End an alarm on the evidence of its own series."""
        self._remove(alarm, at)
        if alarm.facts.events:
            lasted = {"duration_seconds": int((at - alarm.since).total_seconds())}
            self.log(alarm, alarm.facts.events[1], at, lasted | (detail or {}))

    def supersede(self, alarm: Alarm[Any], at: datetime, detail: dict[str, Any] | None = None) -> None:
        """End an alarm without a message, because another alarm at the gauge has taken over from it."""
        self.close(alarm, at, detail)
        alarm.settled = True

    def hand_over(self, alarm: Alarm[Any], successor: Alarm[Any], at: datetime) -> None:
        """Supersede an alarm by one that is no worse. Whoever knew the first as it was now counts as knowing both."""
        self.supersede(alarm, at)
        self.successors[alarm.alarm_id] = successor
        if alarm.acknowledged_at:
            successor.acknowledged_at = alarm.acknowledged_at
            successor.acknowledged_by = alarm.acknowledged_by

    def withdraw(self, alarm: Alarm[Any], at: datetime, because: str, event: str = "alarm_withdrawn") -> None:
        """End an alarm that no longer applies. This is not a recovery, and those who heard of it are told why."""
        self._remove(alarm, at)
        alarm.withdrawn = True
        alarm.facts.withdrawn_because = because
        self.log(alarm, event, at, {"alarm": alarm.kind, "because": because})

    def log_change(self, alarm: Alarm[Any], at: datetime) -> None:
        if alarm.facts.events:
            self.log(alarm, alarm.facts.events[0], at, alarm.facts.event_detail())

    def log(self, alarm: Alarm[Any], kind: str, at: datetime, detail: dict[str, Any], origin: str = "observed") -> None:
        named = {"name": alarm.name} if alarm.name else {}
        self.events.append(Event(at, kind, alarm.series_id, {"alarm_id": alarm.alarm_id, **named, **detail}, origin))

    def forget_settled(self) -> None:
        self.all = [alarm for alarm in self.all if not alarm.settled]
        self.successors.clear()

    def _remove(self, alarm: Alarm[Any], at: datetime) -> None:
        alarm.closed_at = at
        del self._open[alarm.series_id][alarm.kind, alarm.name]
