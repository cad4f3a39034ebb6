"""Who is owed a message: the difference between the alarms as they are and what each subscriber last heard.

Like the alarm rules this touches no database. Reminders, escalations and gatherings are deadlines in a
`Record`, which the caller keeps.
"""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from enum import Enum, auto

from riverwatch_dagster.clock import HOUR, MINUTE
from riverwatch_dagster.config.alerts import Subscriber, Topic
from riverwatch_dagster.config.model import Config
from riverwatch_dagster.watch.board import Alarm, Board, Kind

# What is over, or was last known to hold, longer ago than this is not worth a message.
NEWS_FOR = 4 * HOUR
GATHER_FOR = 30 * MINUTE
FLOOD_REMINDERS = {1: 6 * HOUR, 2: 3 * HOUR, 3: 2 * HOUR, 4: HOUR}
_UNTOLD = -1

_TOPICS: dict[Kind, set[Topic]] = {
    Kind.SILENT_IN_FLOOD: {"floods", "outages"},
    Kind.FLOOD: {"floods"},
    Kind.RULE: {"rules"},
    Kind.SOURCE: {"source"},
    Kind.UNSEEN: {"source"},
    Kind.RUN_FAILURE: {"source"},
    Kind.OUTAGE: {"outages"},
    Kind.STALE: {"freshness"},
}


class Reason(Enum):
    OPENED = auto()
    EASED = auto()
    ESCALATED = auto()
    REMINDER = auto()
    CLOSED = auto()
    PASSED = auto()  # It opened and closed before they heard of it.


@dataclass(frozen=True)
class Notice:
    alarm: Alarm
    reason: Reason

    @property
    def gathers_as(self) -> str | None:
        """Recoveries gather apart from silences, so that the first good news does not wait behind the bad."""
        if self.alarm.kind not in (Kind.OUTAGE, Kind.STALE) or self.reason is Reason.ESCALATED:
            return None
        return "back" if self.alarm.closed_at else "silent"


@dataclass
class Told:
    alarm_id: int
    subscriber: str
    rank: int
    raised_at: datetime
    told_at: datetime
    closed: bool = False
    muted: bool = False
    escalated: bool = False


@dataclass
class Record:
    told: dict[tuple[int, str], Told] = field(default_factory=dict)
    gathering_until: dict[tuple[str, str], datetime] = field(default_factory=dict)
    # Site codes under a silence. None is everything, and the empty code is the source and Riverwatch itself.
    silenced: set[str | None] = field(default_factory=set)


def tell(board: Board, record: Record, config: Config, now: datetime) -> dict[str, list[Notice]]:
    """What goes into each subscriber's one message now. The record is updated as if it had been sent."""
    owed: dict[str, list[Notice]] = defaultdict(list)
    urgent_sites = {board.subjects[a.series_id].site_code for a in board.open_alarms if a.kind is Kind.SILENT_IN_FLOOD}
    for alarm in board.alarms:
        audience = _Audience(board, record, config, alarm, urgent_sites, now)
        for subscriber, reason in audience.owed():
            owed[subscriber].append(Notice(alarm, reason))

    due = {name: notices for name, notices in owed.items() if _must_go(name, notices, record, now)}
    for name, notices in due.items():
        for notice in notices:
            _note_told(board, record, name, notice, now)
    waiting = {notice.alarm.alarm_id for name in owed.keys() - due.keys() for notice in owed[name]}
    for alarm in board.alarms:
        alarm.settled = alarm.closed_at is not None and alarm.alarm_id not in waiting
    return due


class _Audience:
    """One alarm, and what each subscriber should hear of it."""

    def __init__(
        self, board: Board, record: Record, config: Config, alarm: Alarm, urgent_sites: set[str], now: datetime
    ) -> None:
        self._record, self._config, self._alarm, self._now = record, config, alarm, now
        self._subject = board.subjects[alarm.series_id]
        # A gauge that is silent in flood has its own urgent message, which says what these would.
        self._is_covered = self._subject.site_code in urgent_sites and alarm.kind in (
            Kind.OUTAGE,
            Kind.STALE,
            Kind.FLOOD,
        )
        if self._is_covered and alarm.kind is not Kind.FLOOD:
            alarm.detail["covered"] = True

    def owed(self) -> Iterator[tuple[str, Reason]]:
        if self._alarm.withdrawn:
            return
        is_muted = bool(self._record.silenced & {None, self._subject.site_code})
        escalated_to = self._escalations()
        for subscriber in self._config.subscribers:
            key = (self._alarm.alarm_id, subscriber.name)
            told = self._record.told.get(key)
            if is_muted:
                if told or self._subscribes(subscriber):
                    told = self._record.told.setdefault(key, Told(*key, _UNTOLD, self._now, self._now))
                    told.muted, told.closed = True, self._alarm.closed_at is not None
            elif subscriber.name in escalated_to and not (told and told.escalated):
                yield subscriber.name, Reason.ESCALATED
            elif (told or self._subscribes(subscriber)) and (reason := self._reason(subscriber, told)):
                yield subscriber.name, reason

    def _subscribes(self, subscriber: Subscriber) -> bool:
        if _TOPICS[self._alarm.kind].isdisjoint(subscriber.topics):
            return False
        sites = self._config.audiences[subscriber.name]
        return self._subject.site_code in sites if self._subject.site_code else bool(sites)

    def _reason(self, subscriber: Subscriber, told: Told | None) -> Reason | None:
        alarm = self._alarm
        has_heard = told is not None and told.rank != _UNTOLD
        if told and told.closed:
            return None
        if alarm.closed_at:
            if has_heard:
                return Reason.CLOSED
            return Reason.PASSED if self._is_recent(alarm.closed_at) and not alarm.detail.get("covered") else None
        if not told or not has_heard or alarm.rank > told.rank:
            return Reason.OPENED if self._is_news() else None
        if alarm.rank < told.rank:
            return Reason.EASED
        is_due = told.muted or self._now >= told.told_at + self._reminds_every(subscriber)
        return Reason.REMINDER if is_due and (told.muted or self._still_calls()) and not self._is_mending() else None

    def _is_news(self) -> bool:
        if self._alarm.kind in (Kind.FLOOD, Kind.RULE):
            return not self._is_covered and self._is_recent(self._alarm.evidence_at)
        return not self._is_covered and not self._is_mending()

    def _is_recent(self, instant: datetime) -> bool:
        return self._now - instant <= max(NEWS_FOR, self._subject.stale_after)

    def _is_mending(self) -> bool:
        """It is still open, but the last check was up."""
        if self._alarm.kind is Kind.SOURCE:
            return self._subject.memory.streak.checks_against > 0
        return self._alarm.kind is Kind.OUTAGE and not self._subject.is_stale(self._now)

    def _still_calls(self) -> bool:
        alarm = self._alarm
        is_quiet = alarm.closed_at or alarm.acknowledged_at or alarm.kind is Kind.STALE or self._is_covered
        # After Riverwatch was off, what was open then may be over: wait for a poll to say.
        return not is_quiet and not self._is_mending() and self._subject.is_current

    def _reminds_every(self, subscriber: Subscriber) -> timedelta:
        if self._alarm.kind in (Kind.FLOOD, Kind.SILENT_IN_FLOOD):
            return FLOOD_REMINDERS[self._alarm.rank]
        return subscriber.remind_every or self._config.remind_every

    def _escalations(self) -> set[str]:
        """Those whom someone's unanswered message has reached by now."""
        return {
            name
            for subscriber in self._config.subscribers
            for step in subscriber.escalate
            if (told := self._record.told.get((self._alarm.alarm_id, subscriber.name)))
            and not told.muted
            and told.rank >= self._alarm.rank
            and self._now >= told.raised_at + step.after
            and self._still_calls()
            for name in step.to
        }


def _must_go(subscriber: str, notices: list[Notice], record: Record, now: datetime) -> bool:
    """Whatever is gathering rides along with any message that must go."""
    waits = (record.gathering_until.get((subscriber, notice.gathers_as or ""), now) - now for notice in notices)
    return any(not timedelta() < wait <= GATHER_FOR for wait in waits)


def _note_told(board: Board, record: Record, subscriber: str, notice: Notice, now: datetime) -> None:
    alarm = notice.alarm
    told = record.told.setdefault((alarm.alarm_id, subscriber), Told(alarm.alarm_id, subscriber, alarm.rank, now, now))
    if notice.reason is Reason.OPENED or told.muted:
        told.raised_at, told.escalated = now, False
    told.rank, told.told_at, told.muted, told.closed = alarm.rank, now, False, alarm.closed_at is not None
    told.escalated |= notice.reason is Reason.ESCALATED
    if notice.gathers_as:
        record.gathering_until[subscriber, notice.gathers_as] = now + GATHER_FOR
    if notice.reason in (Reason.ESCALATED, Reason.REMINDER):
        board.log(alarm, notice.reason.name.lower(), now, {"to": subscriber}, origin="timer")
