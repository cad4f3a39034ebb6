"""What a subscriber is owed: the difference between the alarms as they are and what they last heard."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime
from enum import IntEnum, auto
from typing import Any

from riverwatch_dagster.alarms import incidents
from riverwatch_dagster.alarms.model import UNHEARD, Alarm, Alarms, Batch, Severity
from riverwatch_dagster.config.alerts import Subscriber
from riverwatch_dagster.config.model import Config
from riverwatch_dagster.notify.message import Mention
from riverwatch_dagster.notify.subscriber_state import Notified, Record


class Reason(IntEnum):
    """Why an alarm is in a message. The first that applies counts, and they are told in this order."""

    WORSE = auto()  # It is new to the reader or has got worse, even if it is over by now.
    ESCALATED = auto()
    REMINDER = auto()
    UPDATED = auto()
    EASED = auto()
    ENDED = auto()
    ACKNOWLEDGED = auto()
    STANDING = auto()  # No news, but part of an incident that has some.


@dataclass(frozen=True)
class Notice:
    alarm: Alarm[Any]
    reason: Reason
    # The alarm's count of worsenings when the reader last heard of it.
    heard: int
    gathers: Batch | None = None
    # The level in the reader's last message about the alarm, and when that message was written.
    told_level: float | None = None
    told_at: datetime | None = None
    # The reason is WORSE because the level is a step above the highest that the reader was told.
    is_step: bool = False
    # The keys of the alarm's updates that are new to the reader.
    updates: tuple[str, ...] = ()
    # Who has acknowledged the alarm, if the reason is ACKNOWLEDGED.
    acknowledged_by: str | None = None
    # The reader's escalation chain has acknowledged the alarm, so the message need not offer a way to do so.
    is_acknowledged: bool = False
    # It is a reminder about a silence so old that it is no longer urgent.
    has_faded: bool = False


@dataclass
class Owed:
    news: list[Notice] = field(default_factory=list)
    # Open alarms that they know of as they are.
    standing: list[Notice] = field(default_factory=list)
    # News that a silence holds, and ends that would be false to tell just now.
    held: list[Notice] = field(default_factory=list)


def owed(subscriber: Subscriber, alarms: Alarms, record: Record, config: Config, now: datetime) -> Owed:
    found = Owed()
    is_backup = any(subscriber.name in step.to for other in config.subscribers for step in other.escalate)
    known = [alarm for alarm in alarms.all if (alarm.alarm_id, subscriber.name) in record.notified]
    # One to whom an incident was escalated follows it from then on. Anyone who heard of an alarm hears its end.
    escalated = (alarm for alarm in known if record.notified[alarm.alarm_id, subscriber.name].escalated)
    followed = {incidents.about(alarm, alarms) for alarm in escalated if not alarm.closed_at}
    owed_an_end = {alarm.alarm_id for alarm in known if is_backup or alarm.closed_at}

    def concerns(alarm: Alarm[Any]) -> bool:
        if alarm.alarm_id in owed_an_end or subscribes(subscriber, alarm, alarms, config):
            return True
        is_grave = alarm.facts.severity <= Severity.FLOOD and not alarm.closed_at
        return is_grave and incidents.about(alarm, alarms) in followed

    for incident in incidents.grouped(filter(concerns, alarms.all), alarms).values():
        is_muted = is_silenced(incident[0], alarms, record)
        for notice in _of_incident(subscriber.name, incident, alarms, record, now):
            alarm = notice.alarm
            is_over = alarm.closed_at is not None and not alarm.withdrawn
            if not is_muted and not (is_over and alarm.facts.has_relapsed(alarms.series[alarm.series_id], now)):
                (found.standing if notice.reason is Reason.STANDING else found.news).append(notice)
            elif notice.reason is not Reason.STANDING:
                found.held.append(notice)
    return found


def restated(mentions: Mapping[int, Sequence[Mention]], alarms: Alarms) -> list[Notice]:
    """What undelivered messages said of each alarm, as it is to be said now."""
    # Whatever has begun again comes along, mentioned or not. Without it the earlier alarm's end would read as calm.
    keys = {alarm.key for alarm in alarms.all if alarm.alarm_id in mentions}
    concerned = (one for one in alarms.all if one.alarm_id in mentions or (one.key in keys and not one.closed_at))
    notices = []
    for incident in incidents.grouped(concerned, alarms).values():
        for alarm in incident:
            its = mentions.get(alarm.alarm_id, ())
            heard = min((mention.heard for mention in its), default=UNHEARD)
            reason = min((Reason[mention.reason] for mention in its), default=Reason.WORSE)
            if alarm.closed_at:
                reason = _reason_once_over(alarm, is_worse=reason is Reason.WORSE)
            elif reason is Reason.ACKNOWLEDGED and not alarm.acknowledged_by:
                reason = Reason.STANDING
            if not _is_repeated(alarm, heard, incident, alarms):
                notices.append(Notice(alarm, reason, heard))
    return notices


def subscribes(subscriber: Subscriber, alarm: Alarm[Any], alarms: Alarms, config: Config) -> bool:
    return bool(alarm.facts.is_for(subscriber, alarms.series[alarm.series_id], config))


def is_silenced(alarm: Alarm[Any], alarms: Alarms, record: Record) -> bool:
    return not record.silenced.isdisjoint({None, alarms.series[alarm.series_id].site_code})


def _is_repeated(alarm: Alarm[Any], heard: int, incident: Sequence[Alarm[Any]], alarms: Alarms) -> bool:
    """Another alarm of the incident says all that this one would, or its end would be an all-clear that is void."""
    if alarm.kind in incidents.covered_kinds(incident):
        return True
    series = alarms.series[alarm.series_id]
    later = [other for other in incident if other.key == alarm.key and other.alarm_id > alarm.alarm_id]
    return any(
        alarm.facts.unheard_rank(series, heard) <= max(other.rank, other.facts.unheard_rank(series, UNHEARD))
        for other in later
        if alarm.closed_at and (other.closed_at is None or other.facts.is_told_afterwards)
    )


def _of_incident(name: str, incident: list[Alarm[Any]], alarms: Alarms, record: Record, now: datetime) -> list[Notice]:
    notices = []
    for alarm in incident:
        notified = record.notified.get((alarm.alarm_id, name))
        if alarm.settled or (notified and notified.closed):
            continue
        heard = notified.worsenings if notified else UNHEARD
        if len(incident) > 1 and _is_repeated(alarm, heard, incident, alarms):
            if notified and notified.rank != UNHEARD:
                _pass_on(notified, alarm, incident, alarms, record)
        elif reason := _reason(name, alarm, notified, alarms, now):
            is_held_over = notified is not None and notified.muted
            notices.append(Notice(alarm, reason, heard, None if is_held_over else _gathering(alarm, reason)))
    return notices


def _pass_on(notified: Notified, alarm: Alarm[Any], incident: list[Alarm[Any]], alarms: Alarms, record: Record) -> None:
    """What they heard of an alarm that another now speaks for."""
    covers = (other for other in incident if alarm.kind in other.facts.covers and not other.closed_at)
    later = (other for other in reversed(incident) if other.key == alarm.key and other is not alarm)
    cover = next(covers, None)
    successor = cover or next(later)
    heir = replace(notified, alarm_id=successor.alarm_id)
    if cover or alarm.rank or not alarm.facts.easing_batch(alarm):
        # The successor is news to them. However it ends, they are owed that end.
        heir.rank, heir.worsenings = 0, UNHEARD
    # Otherwise it ended and began again while its end was gathering, so to them it never ended.
    theirs = record.notified.get((successor.alarm_id, notified.subscriber))
    if not theirs or theirs.rank == UNHEARD:
        record.notified[successor.alarm_id, notified.subscriber] = heir
    if cover:
        notified.rank = notified.worsenings = UNHEARD
    else:
        notified.closed = True


def _reason(name: str, alarm: Alarm[Any], notified: Notified | None, alarms: Alarms, now: datetime) -> Reason | None:
    has_heard = notified is not None and notified.rank != UNHEARD
    if alarm.closed_at:
        is_worse = not notified or alarm.worsenings > notified.worsenings
        reason = _reason_once_over(alarm, is_worse=is_worse)
        return reason if has_heard or reason is Reason.WORSE else None
    if not notified or not has_heard:
        return None if alarm.facts.is_recovering(alarms.series[alarm.series_id], now) else Reason.WORSE
    worded_rank = alarm.facts.shown_rank(alarm, alarms.series[alarm.series_id])
    if alarm.worsenings > notified.worsenings or worded_rank > notified.worded_rank:
        return Reason.WORSE
    if alarm.rank < notified.rank:
        return Reason.EASED
    if alarm.acknowledged_by not in (None, name) and not notified.knows_acknowledged:
        return Reason.ACKNOWLEDGED
    return Reason.STANDING


def _reason_once_over(alarm: Alarm[Any], *, is_worse: bool) -> Reason:
    """`is_worse` if it got worse than the reader knows before it ended."""
    return Reason.WORSE if is_worse and alarm.facts.is_told_afterwards else Reason.ENDED


def _gathering(alarm: Alarm[Any], reason: Reason) -> Batch | None:
    gathers: Batch | None = None
    if reason is Reason.WORSE:
        gathers = alarm.facts.opening_batch
    elif reason in (Reason.EASED, Reason.ENDED):
        gathers = alarm.facts.easing_batch(alarm)
    return gathers
