"""What one subscriber has not been told yet: the difference between the alarms and their record.

Nothing here changes the record or an alarm.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime
from typing import Any

from riverwatch_dagster.alarms import incidents
from riverwatch_dagster.alarms.model import UNHEARD, Alarm, Alarms, Severity
from riverwatch_dagster.alarms.series import Series
from riverwatch_dagster.config.alerts import Subscriber
from riverwatch_dagster.config.model import Config
from riverwatch_dagster.notify.notice import Notice, Reason, compare
from riverwatch_dagster.notify.subscriber_state import NOTHING, Record, Told


@dataclass
class Pending:
    # By alarm id: the subscriber's record, after each alarm that speaks for another has inherited the other's entry.
    told: dict[int, Told]
    # What has changed since they were told.
    news: list[Notice] = field(default_factory=list)
    # Open alarms of which their knowledge is up to date.
    standing: list[Notice] = field(default_factory=list)
    # Notices about muted gauges, and ends that would be false to announce at this moment.
    held: list[Notice] = field(default_factory=list)

    @property
    def open_notices(self) -> list[Notice]:
        """The notices about open alarms, other than those that are held."""
        return [notice for notice in (*self.news, *self.standing) if not notice.alarm.closed_at]

    def told_of(self, alarm: Alarm[Any]) -> Told:
        return self.told.get(alarm.alarm_id, NOTHING)


def find(subscriber: Subscriber, alarms: Alarms, record: Record, config: Config, now: datetime) -> Pending:
    """Compare every alarm that concerns a subscriber with what they were last told about it."""
    pending = Pending(_current_entries(record.told[subscriber.name], alarms, now))
    concerning = list(_concerning(subscriber, pending, alarms, config))
    for incident in incidents.grouped(concerning, alarms).values():
        spoken = _merge_redundant(incident, pending.told, alarms)
        for alarm in spoken:
            series = alarms.series[alarm.series_id]
            notice = _notice(subscriber, alarm, series, pending.told_of(alarm), config, now)
            if not notice:
                continue
            if record.is_muted(series.site_code) or _end_is_false(alarm, series, now):
                pending.held.append(notice)
            elif notice.reason is Reason.STANDING:
                pending.standing.append(notice)
            else:
                pending.news.append(notice)
    return pending


def subscribes(subscriber: Subscriber, alarm: Alarm[Any], alarms: Alarms, config: Config) -> bool:
    return bool(alarm.facts.is_for(subscriber, alarms.series[alarm.series_id], config))


def as_told(told: Told, alarm: Alarm[Any], series: Series) -> Told:
    """Return the entry of a reader who knows the alarm as it is now."""
    facts = alarm.facts
    shown_rank = facts.shown_rank(alarm, series)
    new_updates = (update.key for update in facts.updates(alarm, series) if update.key not in told.updates)
    return replace(
        told,
        times_worsened=alarm.times_worsened,
        rank=shown_rank,
        shown_rank=shown_rank,
        level=facts.level(alarm, series),
        highest_level=facts.highest_level(alarm, series),
        updates=(*told.updates, *new_updates),
        closed=alarm.closed_at is not None,
        was_held=False,
    )


def is_redundant(alarm: Alarm[Any], heard: int, incident: Sequence[Alarm[Any]], alarms: Alarms) -> bool:
    """Return whether another alarm of the incident says everything that this one would."""
    return bool(_cover(alarm, incident) or _recurrence(alarm, heard, incident, alarms))


def _current_entries(told: dict[int, Told], alarms: Alarms, now: datetime) -> dict[int, Told]:
    entries = {}
    for alarm in alarms.all:
        if entry := told.get(alarm.alarm_id):
            entry = _not_after(entry, now)
            entries[alarm.alarm_id] = _without_false_level(entry, alarm, alarms.series[alarm.series_id])
    return entries


def _not_after(entry: Told, now: datetime) -> Told:
    """If the clock was put back, bring the entry's times back with it."""
    if entry.told_at <= now:
        return entry
    return replace(
        entry,
        told_at=now,
        unanswered_since=entry.unanswered_since and min(entry.unanswered_since, now),
        stepped_at=entry.stepped_at and min(entry.stepped_at, now),
    )


def _without_false_level(entry: Told, alarm: Alarm[Any], series: Series) -> Told:
    """Forget a level that was told and then proved wrong, since it would hide the real steps below it."""
    if entry.highest_level is None or alarm.facts.is_prediction:
        return entry
    highest = alarm.facts.highest_level(alarm, series)
    if highest is not None and highest < entry.highest_level:
        return replace(entry, highest_level=highest)
    return entry


def _concerning(subscriber: Subscriber, pending: Pending, alarms: Alarms, config: Config) -> Iterator[Alarm[Any]]:
    """Yield the alarms that they subscribe to, those whose end they are owed, and those that they follow."""
    is_escalation_contact = any(subscriber.name in step.to for other in config.subscribers for step in other.escalate)
    followed = _followed_incidents(pending, alarms)
    for alarm in alarms.all:
        is_owed_its_end = alarm.alarm_id in pending.told and (is_escalation_contact or alarm.closed_at)
        is_followed = _is_about_high_water(alarm) and incidents.about(alarm, alarms) in followed
        if is_owed_its_end or is_followed or subscribes(subscriber, alarm, alarms, config):
            yield alarm


def _followed_incidents(pending: Pending, alarms: Alarms) -> set[str]:
    """The incidents that were escalated to the subscriber. An alarm that another has taken over still counts."""
    escalated = (alarm for alarm in alarms.all if pending.told_of(alarm).escalated)
    return {incidents.about(alarm, alarms) for alarm in escalated if not alarm.closed_at or alarm.settled}


def _is_about_high_water(alarm: Alarm[Any]) -> bool:
    return not alarm.closed_at and alarm.facts.severity <= Severity.UNUSUAL_RISE


def _notice(
    subscriber: Subscriber, alarm: Alarm[Any], series: Series, told: Told, config: Config, now: datetime
) -> Notice | None:
    notice = compare(alarm, series, told, now)
    if not notice:
        return None
    if notice.reason is not Reason.STANDING:
        return replace(notice, batch=None) if told.was_held else notice
    is_untold = alarm.acknowledged_by not in (None, subscriber.name) and not told.knows_acknowledged
    # Who has acknowledged an alarm matters only to those who have been reminded of it, or would be.
    if is_untold and alarm.facts.reminds_every(alarm, series, config.remind_every):
        return replace(notice, reason=Reason.ACKNOWLEDGED, acknowledged_by=alarm.acknowledged_by)
    return notice


def _end_is_false(alarm: Alarm[Any], series: Series, now: datetime) -> bool:
    has_ended = alarm.closed_at is not None and not alarm.withdrawn
    return has_ended and alarm.facts.has_relapsed(series, now)


def _merge_redundant(incident: list[Alarm[Any]], told: dict[int, Told], alarms: Alarms) -> list[Alarm[Any]]:
    """Return the alarms that speak for an incident, and move the entries of the others to them in `told`."""
    spoken = []
    for alarm in incident:
        entry = told.get(alarm.alarm_id, NOTHING)
        if entry.closed:
            continue
        if successor := alarms.successors.get(alarm.alarm_id):
            _hand_over(alarm, successor, told, alarms)
        elif cover := _cover(alarm, incident):
            _inherit(told, cover, _owed_its_end(entry))
            if entry.has_heard:
                # If the cover goes first, this alarm is announced afresh.
                told[alarm.alarm_id] = Told(entry.told_at, escalated=entry.escalated)
        elif recurrence := _recurrence(alarm, entry.times_worsened, incident, alarms):
            _inherit(told, recurrence, _entry_for_recurrence(alarm, entry))
            if entry.has_heard:
                told[alarm.alarm_id] = replace(entry, closed=True)
        elif not alarm.settled:
            spoken.append(alarm)
    return spoken


def _cover(alarm: Alarm[Any], incident: Sequence[Alarm[Any]]) -> Alarm[Any] | None:
    """Find an open alarm whose kind makes this one's unnecessary."""
    return next((other for other in incident if alarm.kind in other.facts.covers and not other.closed_at), None)


def _recurrence(alarm: Alarm[Any], heard: int, incident: Sequence[Alarm[Any]], alarms: Alarms) -> Alarm[Any] | None:
    """Find the latest alarm by which a closed one has begun again, which would make its end a false all-clear.

    The closed alarm still speaks for itself if it reached a higher rank that the reader has not heard of.
    """
    if not alarm.closed_at:
        return None
    series = alarms.series[alarm.series_id]
    for other in list(incident)[::-1]:
        is_later = other.key == alarm.key and other.alarm_id > alarm.alarm_id
        if not is_later or (other.closed_at and not other.facts.is_told_afterwards):
            continue
        if alarm.facts.unheard_rank(series, heard) <= max(other.rank, other.facts.unheard_rank(series, UNHEARD)):
            return other
    return None


def _hand_over(alarm: Alarm[Any], successor: Alarm[Any], told: dict[int, Told], alarms: Alarms) -> None:
    entry = told.get(alarm.alarm_id, NOTHING)
    if entry.times_worsened == alarm.times_worsened:
        told[successor.alarm_id] = as_told(entry, successor, alarms.series[successor.series_id])
    else:
        _inherit(told, successor, _owed_its_end(entry))


def _inherit(told: dict[int, Told], heir: Alarm[Any], entry: Told) -> None:
    if entry.has_heard and not told.get(heir.alarm_id, NOTHING).has_heard:
        told[heir.alarm_id] = entry


def _owed_its_end(entry: Told) -> Told:
    """Return an entry for an alarm that is news to the reader, and whose end they must hear even if it comes first."""
    if not entry.has_heard:
        return entry
    return replace(entry, rank=0, times_worsened=UNHEARD, updates=())


def _entry_for_recurrence(alarm: Alarm[Any], entry: Told) -> Told:
    was_end_batched = alarm.facts.easing_batch(alarm) is not None
    if entry.has_heard and was_end_batched and not alarm.rank:
        # It began again before they were told of its end, so to them it is one alarm.
        return replace(entry, times_worsened=min(entry.times_worsened, 0))
    return _owed_its_end(entry)
