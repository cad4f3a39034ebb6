"""The alarms, and the series they are about, as plain objects.

The rules work on a `Board` and touch no database, so that live watching and a backtest run the same code.
"""

from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from decimal import Decimal
from enum import StrEnum
from typing import Any

from riverwatch_dagster.clock import iso
from riverwatch_dagster.history.events import Event
from riverwatch_dagster.history.streak import Streak


class Kind(StrEnum):
    """Most urgent first."""

    SILENT_IN_FLOOD = "silent_in_flood"
    FLOOD = "flood"
    RULE = "rule"
    SOURCE = "source"
    UNSEEN = "unseen"
    RUN_FAILURE = "run_failure"
    OUTAGE = "outage"
    STALE = "stale"


# The events that open and close each kind. Staleness is logged where it is found, alarm or no alarm.
_EVENTS = {
    Kind.SILENT_IN_FLOOD: ("silent_in_flood", "reporting_again"),
    Kind.FLOOD: ("flood", "flood_ended"),
    Kind.RULE: ("rule_raised", "rule_cleared"),
    Kind.SOURCE: ("source_down", "source_up"),
    Kind.UNSEEN: ("gauges_unseen", "gauges_seen"),
    Kind.RUN_FAILURE: ("runs_failing", "runs_recovered"),
    Kind.OUTAGE: ("outage_opened", "outage_closed"),
}
ALARM_EVENTS = [kind for edges in _EVENTS.values() for kind in edges]


@dataclass
class Alarm:
    alarm_id: int
    series_id: int
    kind: Kind
    name: str
    rank: int
    opened_at: datetime
    evidence_at: datetime
    detail: dict[str, Any]
    closed_at: datetime | None = None
    withdrawn: bool = False
    acknowledged_at: datetime | None = None
    settled: bool = False

    @property
    def since(self) -> datetime:
        """When the trouble began, which may be before it was confirmed."""
        return datetime.fromisoformat(self.detail["since"]) if "since" in self.detail else self.opened_at


@dataclass
class Memory:
    """What the rules carry from one evaluation to the next."""

    streak: Streak = field(default_factory=Streak)
    readings_seen_to: datetime | None = None
    # Sustain timers, in the readings' own time: by flood category, and by rule.
    below_since: dict[str, datetime] = field(default_factory=dict)
    breached_since: dict[str, datetime] = field(default_factory=dict)

    @property
    def in_progress(self) -> bool:
        return bool(self.streak.is_out or self.streak.checks_against or self.breached_since)


@dataclass
class Subject:
    """A series, or the source, as the rules and the messages see it."""

    series_id: int
    site_code: str
    parameter_code: str
    site_name: str | None
    value: Decimal | None
    observed_at: datetime | None
    stale_after: timedelta
    expects_readings: bool
    is_held: bool
    is_watched: bool
    # Whether a silence now would be the gauge's, and not the source's or ours.
    in_sight: bool
    # Whether a poll has been tried lately, or Riverwatch is too far behind to say how things stand.
    is_current: bool
    flood_stages: dict[str, Decimal]
    memory: Memory

    @property
    def deadline(self) -> datetime | None:
        return self.observed_at + self.stale_after if self.observed_at and self.expects_readings else None

    def is_stale(self, now: datetime) -> bool:
        return (deadline := self.deadline) is not None and now > deadline

    @property
    def last_reading(self) -> dict[str, Any]:
        return {"value": self.value and float(self.value), "observed_at": self.observed_at and iso(self.observed_at)}


class Board:
    def __init__(self, subjects: Iterable[Subject], alarms: Iterable[Alarm] = (), last_id: int = 0) -> None:
        self.subjects = {subject.series_id: subject for subject in subjects}
        self.alarms = list(alarms)
        self.events: list[Event] = []
        self._open = {(a.series_id, a.kind, a.name): a for a in self.alarms if a.closed_at is None}
        self._last_id = last_id

    @property
    def open_alarms(self) -> list[Alarm]:
        return list(self._open.values())

    def find(self, series_id: int, kind: Kind, name: str = "") -> Alarm | None:
        return self._open.get((series_id, kind, name))

    def open(
        self, series_id: int, kind: Kind, at: datetime, detail: dict[str, Any], name: str = "", rank: int = 0
    ) -> Alarm:
        self._last_id += 1
        alarm = Alarm(self._last_id, series_id, kind, name, rank, at, at, detail)
        self.alarms.append(alarm)
        self._open[series_id, kind, name] = alarm
        self._log_edge(alarm, 0, at, detail)
        return alarm

    def change(self, alarm: Alarm, rank: int, at: datetime, detail: dict[str, Any]) -> None:
        if rank > alarm.rank:
            alarm.acknowledged_at = None
        alarm.rank = rank
        alarm.detail |= detail
        self._log_edge(alarm, 0, at, detail)

    def close(self, alarm: Alarm, at: datetime, detail: dict[str, Any] | None = None) -> None:
        self._remove(alarm, at)
        alarm.detail |= detail or {}
        lasted = {"duration_seconds": int((at - alarm.since).total_seconds())}
        self._log_edge(alarm, 1, at, lasted | (detail or {}))

    def withdraw(self, alarm: Alarm, at: datetime) -> None:
        """Close an alarm that is no longer watched for. Nobody is told that all is well."""
        self._remove(alarm, at)
        alarm.withdrawn = True
        self.log(alarm, "alarm_withdrawn", at, {"alarm": alarm.kind.value})

    def log(self, alarm: Alarm, kind: str, at: datetime, detail: dict[str, Any], origin: str = "observed") -> None:
        named = {"name": alarm.name} if alarm.name else {}
        self.events.append(Event(at, kind, alarm.series_id, {"alarm_id": alarm.alarm_id, **named, **detail}, origin))

    def _remove(self, alarm: Alarm, at: datetime) -> None:
        alarm.closed_at = at
        del self._open[alarm.series_id, alarm.kind, alarm.name]

    def _log_edge(self, alarm: Alarm, edge: int, at: datetime, detail: dict[str, Any]) -> None:
        if alarm.kind in _EVENTS:
            self.log(alarm, _EVENTS[alarm.kind][edge], at, detail)
