"""When a subscriber gets a message: at once for worse news, after a gathering for the rest, and as reminders.

Like the alarm rules this touches no database. Its deadlines are in a `Record`, which the caller keeps.
"""

from collections import defaultdict
from dataclasses import dataclass, field, replace
from datetime import datetime, timedelta
from typing import Any

from riverwatch_dagster.alarms import incidents
from riverwatch_dagster.alarms.model import UNHEARD, Alarm, Alarms, Batch, Severity
from riverwatch_dagster.clock import HOUR, MINUTE
from riverwatch_dagster.config.alerts import Subscriber
from riverwatch_dagster.config.model import Config
from riverwatch_dagster.notify import pending
from riverwatch_dagster.notify.pending import Notice, Owed, Reason
from riverwatch_dagster.notify.subscriber_state import Notified, Record, ReminderClock

# The first silent gauge is told at once, and further ones wait. Falls and ends wait from when the first of them came.
GATHER_FOR = {Batch.SILENT_GAUGES: 30 * MINUTE, Batch.ENDS: HOUR, Batch.FALLS: 3 * HOUR}
LONGEST_REMINDER = 12 * HOUR


@dataclass
class Telling:
    # What goes into each subscriber's one message now.
    due: dict[str, list[Notice]] = field(default_factory=dict)
    # When something may next fall due, if no alarm changes.
    deadlines: list[datetime] = field(default_factory=list)


def tell(alarms: Alarms, record: Record, config: Config, now: datetime) -> Telling:
    """The record is updated as if the messages had been sent."""
    telling = Telling()
    owed = {one.name: pending.owed(one, alarms, record, config, now) for one in config.subscribers}
    escalations = _escalations(owed, alarms, record, config, now, telling.deadlines)
    waiting: set[int] = set()
    for subscriber in config.subscribers:
        turn = _Turn(subscriber, owed[subscriber.name], alarms, record, config, now)
        if due := turn.take(escalations[subscriber.name], telling.deadlines):
            telling.due[subscriber.name] = due
        else:
            waiting.update(notice.alarm.alarm_id for notice in owed[subscriber.name].news)
        waiting.update(notice.alarm.alarm_id for notice in owed[subscriber.name].held)
    # A process with an older configuration cannot know what the subscribers of the newer are owed.
    if record.subscribers <= owed.keys():
        for alarm in alarms.all:
            alarm.settled |= alarm.closed_at is not None and alarm.alarm_id not in waiting
    return telling


def _reminds_every(alarm: Alarm[Any], alarms: Alarms, usual: timedelta, now: datetime) -> timedelta | None:
    """None unless it is still calling for an answer."""
    series = alarms.series[alarm.series_id]
    # After Riverwatch was off, what was open then may be over: wait for a poll to say.
    if alarm.closed_at or alarm.acknowledged_at or not series.is_current or alarm.facts.is_recovering(series, now):
        return None
    every: timedelta | None = alarm.facts.reminds_every(alarm, series, usual)
    return every


def _escalations(
    owed: dict[str, Owed], alarms: Alarms, record: Record, config: Config, now: datetime, deadlines: list[datetime]
) -> dict[str, dict[int, Notice]]:
    """For each subscriber, the alarms that someone's unanswered message has brought to them by now."""
    reached: dict[str, dict[int, Notice]] = defaultdict(dict)
    for subscriber in config.subscribers:
        mine = owed[subscriber.name]
        told = [*mine.standing, *(notice for notice in mine.news if notice.reason is Reason.EASED)]
        for alarm in (notice.alarm for notice in told if subscriber.escalate):
            if not _reminds_every(alarm, alarms, config.remind_every, now):
                continue
            notified = record.notified[alarm.alarm_id, subscriber.name]
            notified.raised_at = min(notified.raised_at, now)
            for step in subscriber.escalate:
                if now < notified.raised_at + step.after:
                    deadlines.append(notified.raised_at + step.after)
                    continue
                for name in step.to:
                    if not ((before := record.notified.get((alarm.alarm_id, name))) and before.escalated):
                        reached[name][alarm.alarm_id] = Notice(alarm, Reason.ESCALATED, UNHEARD)
        # The rest of each incident goes along.
        for theirs in reached.values() if subscriber.escalate else ():
            about = {incidents.about(notice.alarm, alarms) for notice in theirs.values()}
            for alarm in (notice.alarm for notice in told if incidents.about(notice.alarm, alarms) in about):
                theirs.setdefault(alarm.alarm_id, Notice(alarm, Reason.STANDING, UNHEARD))
    return reached


@dataclass
class _Turn:
    """One subscriber, in one evaluation."""

    subscriber: Subscriber
    owed: Owed
    alarms: Alarms
    record: Record
    config: Config
    now: datetime

    def take(self, escalations: dict[int, Notice], deadlines: list[datetime]) -> list[Notice]:
        """The notices of the message to send now, if any. Whatever is gathering rides along."""
        for notice in self.owed.held:
            self._notified(notice.alarm).muted = True
        news = {notice.alarm.alarm_id: notice for notice in self.owed.news}
        for alarm_id, notice in escalations.items():
            if notice.reason is Reason.ESCALATED or alarm_id not in news:
                news[alarm_id] = replace(notice, heard=self._notified(notice.alarm).worsenings)
        waits = self._waits(list(news.values()))
        calling, reminder_at = self._next_reminder()
        if min(waits, default=None) != self.now:
            if not reminder_at or reminder_at > self.now:
                deadlines += filter(None, [*waits, reminder_at])
                return []
            news = {one.alarm.alarm_id: replace(one, reason=Reason.REMINDER) for one in calling} | news
        self._note_sent(list(news.values()))
        about = {incidents.about(notice.alarm, self.alarms) for notice in news.values()}
        for notice in self.owed.standing:
            if incidents.about(notice.alarm, self.alarms) in about and notice.alarm.alarm_id not in news:
                news[notice.alarm.alarm_id] = notice
                self._notified(notice.alarm).worded_rank = self._worded_rank(notice.alarm)
        return list(news.values())

    def _waits(self, news: list[Notice]) -> list[datetime]:
        """When each sort of news must go, at the earliest now."""
        until, name = self.record.gathering_until, self.subscriber.name
        sorts = {notice.gathers for notice in news}
        # An end has nothing to wait for if nothing else is open.
        is_alone = not self.owed.standing and all(notice.alarm.closed_at for notice in news)
        waits = [self.now] if None in sorts or (is_alone and Batch.ENDS in sorts) else []
        for sort, length in GATHER_FOR.items():
            key = (name, sort.value)
            if sort in sorts:
                first = self.now if sort is Batch.SILENT_GAUGES else self.now + length
                # No wait is longer than its length, unless the clock was put back.
                until[key] = min(until.get(key, first), self.now + length)
                waits.append(max(until[key], self.now))
            elif sort is not Batch.SILENT_GAUGES:
                until.pop(key, None)
        return waits

    def _next_reminder(self) -> tuple[list[Notice], datetime | None]:
        usual = self.subscriber.remind_every or self.config.remind_every
        known = [*self.owed.standing, *(notice for notice in self.owed.news if notice.reason is Reason.EASED)]
        calling = [(one, every) for one in known if (every := _reminds_every(one.alarm, self.alarms, usual, self.now))]
        if not calling:
            return [], None
        clock = self._clock()
        clock.last_message_at = min(clock.last_message_at, self.now)
        first = min(every for _, every in calling)
        wait = min(first * 2 ** min(clock.reminders, 20), max(first, LONGEST_REMINDER))
        # A gauge that has long been silent is not brought up in each of a flood's reminders.
        due = [
            one
            for one, every in calling
            if every <= max(first, LONGEST_REMINDER) or self.now >= self._notified(one.alarm).told_at + every
        ]
        return due, clock.last_message_at + wait

    def _note_sent(self, sent: list[Notice]) -> None:
        name, clock, until = self.subscriber.name, self._clock(), self.record.gathering_until
        clock.last_message_at = self.now
        worse = [notice.alarm.facts.severity for notice in sent if notice.reason <= Reason.ESCALATED]
        if worse and (min(worse) <= Severity.RULE or not self.owed.standing):
            clock.reminders = 0
        elif any(notice.reason is Reason.REMINDER for notice in sent):
            clock.reminders += 1
        for sort in GATHER_FOR.keys() - {Batch.SILENT_GAUGES}:
            until.pop((name, sort.value), None)
        for notice in sent:
            self._note_told(notice)
            if notice.reason is Reason.WORSE and notice.alarm.facts.opening_batch:
                until[name, Batch.SILENT_GAUGES.value] = self.now + GATHER_FOR[Batch.SILENT_GAUGES]
            if notice.reason in (Reason.ESCALATED, Reason.REMINDER):
                self.alarms.log(notice.alarm, notice.reason.name.lower(), self.now, {"to": name}, origin="timer")

    def _note_told(self, notice: Notice) -> None:
        alarm, notified = notice.alarm, self._notified(notice.alarm)
        if notice.heard == UNHEARD or notice.reason is Reason.WORSE:
            notified.raised_at = self.now
            # One who hears only by escalation has just been told of the rise, and need not be told again.
            notified.escalated = not pending.subscribes(self.subscriber, alarm, self.alarms, self.config)
        notified.rank = notified.worded_rank = self._worded_rank(alarm)
        notified.worsenings, notified.told_at = alarm.worsenings, self.now
        notified.closed, notified.muted = alarm.closed_at is not None, False
        notified.knows_acknowledged = alarm.acknowledged_at is not None
        notified.escalated |= notice.reason is Reason.ESCALATED

    def _worded_rank(self, alarm: Alarm[Any]) -> int:
        return int(alarm.facts.shown_rank(alarm, self.alarms.series[alarm.series_id]))

    def _notified(self, alarm: Alarm[Any]) -> Notified:
        key = (alarm.alarm_id, self.subscriber.name)
        return self.record.notified.setdefault(key, Notified(*key, raised_at=self.now, told_at=self.now))

    def _clock(self) -> ReminderClock:
        return self.record.clocks.setdefault(self.subscriber.name, ReminderClock(self.subscriber.name, self.now))
