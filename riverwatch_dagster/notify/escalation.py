"""Escalation: bringing an incident to other subscribers when its first message goes unanswered."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from datetime import datetime

from riverwatch_dagster.alarms import incidents
from riverwatch_dagster.alarms.model import Alarms
from riverwatch_dagster.config.alerts import Subscriber
from riverwatch_dagster.config.model import Config
from riverwatch_dagster.notify import reminders
from riverwatch_dagster.notify.notice import Notice, Reason
from riverwatch_dagster.notify.pending import Pending


@dataclass
class Escalations:
    # By the subscriber who is to receive them, then by alarm id.
    due: dict[str, dict[int, Notice]] = field(default_factory=lambda: defaultdict(dict))
    # When the steps that are not due yet will be.
    deadlines: list[datetime] = field(default_factory=list)


def find(pending: Mapping[str, Pending], alarms: Alarms, config: Config, now: datetime) -> Escalations:
    """Find the alarms that have gone unanswered for long enough to reach someone who has not been called yet."""
    found = Escalations()
    for subscriber in config.subscribers:
        if not subscriber.escalate:
            continue
        for notice, since in _unanswered(pending[subscriber.name], alarms, config, now):
            for step in subscriber.escalate:
                if now < since + step.after:
                    found.deadlines.append(since + step.after)
                    continue
                for contact in step.to:
                    _escalate(notice, pending[subscriber.name], pending[contact], found.due[contact], alarms)
    return found


def chains(config: Config) -> dict[str, frozenset[str]]:
    """For each subscriber, return those for whom their acknowledgement counts: everyone in a chain with them.

    A chain is a subscriber and all those to whom they escalate, directly or through others.
    """
    by_name = {subscriber.name: subscriber for subscriber in config.subscribers}
    found: dict[str, frozenset[str]] = defaultdict(frozenset)
    for subscriber in config.subscribers:
        chain = _chain_from(subscriber, by_name)
        for name in chain:
            found[name] |= chain
    return found


def _chain_from(first: Subscriber, by_name: Mapping[str, Subscriber]) -> frozenset[str]:
    chain = {first.name}
    unvisited = [first]
    while unvisited:
        contacts = {name for step in unvisited.pop().escalate for name in step.to} - chain
        chain |= contacts
        unvisited += [by_name[name] for name in contacts]
    return frozenset(chain)


def _unanswered(pending: Pending, alarms: Alarms, config: Config, now: datetime) -> Iterator[tuple[Notice, datetime]]:
    """Yield each alarm that awaits the subscriber's answer, with the time of the first message about it."""
    for notice in pending.open_notices:
        told = pending.told_of(notice.alarm)
        if told.unanswered_since and reminders.awaits_answer(notice.alarm, alarms, told, config.remind_every, now):
            yield notice, told.unanswered_since


def _escalate(notice: Notice, sender: Pending, contact: Pending, due: dict[int, Notice], alarms: Alarms) -> None:
    """Add an alarm to what is `due` to a contact, along with the rest of its incident."""
    if contact.told_of(notice.alarm).escalated:
        return
    due[notice.alarm.alarm_id] = _notice_for(contact, notice, Reason.ESCALATED)
    incident = incidents.about(notice.alarm, alarms)
    for other in sender.open_notices:
        if incidents.about(other.alarm, alarms) == incident:
            due.setdefault(other.alarm.alarm_id, _notice_for(contact, other, Reason.STANDING))


def _notice_for(contact: Pending, notice: Notice, reason: Reason) -> Notice:
    told = contact.told_of(notice.alarm)
    told_at = told.told_at if told.has_heard else None
    return Notice(notice.alarm, reason, told.times_worsened, told_level=told.level, told_at=told_at)
