"""Who gets a message now: at once for worse news, in batches for other news, and as reminders and escalations.

`decide` works out the messages and changes nothing. `record_decision` then notes them in the record. Neither touches a
database, so live watching and backtests run the same code.
"""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from datetime import datetime, timedelta

from riverwatch_dagster.alarms import incidents
from riverwatch_dagster.alarms.model import UNHEARD, Alarms, Batch
from riverwatch_dagster.clock import HOUR, MINUTE
from riverwatch_dagster.config.alerts import Subscriber
from riverwatch_dagster.config.model import Config
from riverwatch_dagster.notify import escalation, pending, reminders
from riverwatch_dagster.notify.notice import Notice, Reason
from riverwatch_dagster.notify.pending import Pending
from riverwatch_dagster.notify.subscriber_state import Contacts, Record, Told

# The first silent gauge is told at once, and further ones wait until this long after that message.
# Every other batch waits this long from its first notice.
BATCH_WAITS = {Batch.SILENT_GAUGES: 30 * MINUTE, Batch.CRESTS: 30 * MINUTE, Batch.ENDS: HOUR, Batch.FALLS: 3 * HOUR}


@dataclass
class Plan:
    """What is to happen for one subscriber in this evaluation."""

    subscriber: Subscriber
    pending: Pending
    # The notices of the message to send now. It is empty if there is no message.
    message: list[Notice]
    # The ids of the alarms for which that message counts as a reminder.
    reminded: set[int]
    batch_ends: dict[Batch, datetime]
    # When a message will be due if nothing changes.
    deadlines: list[datetime]
    # The keys of the addresses that have been added since the last evaluation.
    new_addresses: set[str]
    # False if this is the first evaluation to record the subscriber's addresses, as after an upgrade.
    had_addresses: bool

    @property
    def addresses_to_introduce(self) -> set[str]:
        """The new addresses that have missed what the subscriber was told."""
        return self.new_addresses if self.had_addresses else set()


@dataclass
class Decision:
    plans: list[Plan] = field(default_factory=list)
    # When something may next fall due, if no alarm changes.
    deadlines: list[datetime] = field(default_factory=list)

    @property
    def due(self) -> dict[str, list[Notice]]:
        """By subscriber: the notices of their one message."""
        return {plan.subscriber.name: plan.message for plan in self.plans if plan.message}

    @property
    def introductions(self) -> dict[tuple[str, str], list[Notice]]:
        """By subscriber and address key: the open alarms that a new address has missed."""
        found = {}
        for plan in self.plans:
            if plan.addresses_to_introduce and (missed := _missed_by_new_addresses(plan)):
                found.update({(plan.subscriber.name, key): missed for key in sorted(plan.addresses_to_introduce)})
        return found


def tell(alarms: Alarms, record: Record, config: Config, now: datetime) -> Decision:
    """Decide what to send, and record it as sent. The caller must send it."""
    decision = decide(alarms, record, config, now)
    record_decision(decision, alarms, record, config, now)
    return decision


# Deciding


def decide(alarms: Alarms, record: Record, config: Config, now: datetime) -> Decision:
    pendings = {one.name: pending.find(one, alarms, record, config, now) for one in config.subscribers}
    escalations = escalation.find(pendings, alarms, config, now)
    decision = Decision(deadlines=escalations.deadlines)
    for subscriber in config.subscribers:
        name = subscriber.name
        plan = _plan(subscriber, pendings[name], escalations.due[name], alarms, record, config, now)
        decision.plans.append(plan)
        decision.deadlines += plan.deadlines
    return decision


def _plan(
    subscriber: Subscriber,
    owed: Pending,
    escalated: dict[int, Notice],
    alarms: Alarms,
    record: Record,
    config: Config,
    now: datetime,
) -> Plan:
    news = {notice.alarm.alarm_id: notice for notice in owed.news}
    for alarm_id, notice in escalated.items():
        if notice.reason is Reason.ESCALATED or alarm_id not in news:
            news[alarm_id] = notice
    batch_ends = _batch_ends(news.values(), record.batch_ends[subscriber.name], now)
    news_times = _times_to_send(list(news.values()), batch_ends, owed, now)

    next_reminders = _next_reminders(owed, alarms, subscriber.remind_every or config.remind_every, now)
    deadlines = [*news_times, *(reminder.due_at for reminder in next_reminders.values())]

    message = []
    reminded = set()
    if any(deadline <= now for deadline in deadlines):
        # Any message also includes the reminders that are half due, which saves a message of their own.
        reminded = {alarm_id for alarm_id, reminder in next_reminders.items() if reminder.half_due_at <= now}
        message = _message(news, reminded, owed, alarms, now)
        deadlines = []
    new_addresses = _addresses(subscriber, record, config) - _known_addresses(subscriber, record)
    had_addresses = subscriber.name in record.contacts
    return Plan(subscriber, owed, message, reminded, batch_ends, deadlines, new_addresses, had_addresses)


def _batch_ends(news: Iterable[Notice], before: dict[Batch, datetime], now: datetime) -> dict[Batch, datetime]:
    """Return when each batch ends, starting the wait of any that has just received its first notice."""
    ends = {}
    for batch in {notice.batch for notice in news if notice.batch} - {Batch.SILENT_GAUGES}:
        ends[batch] = before.get(batch, now + BATCH_WAITS[batch])
    if Batch.SILENT_GAUGES in before:
        ends[Batch.SILENT_GAUGES] = before[Batch.SILENT_GAUGES]
    # An end that is further off than a whole wait means that the clock was put back.
    return {batch: min(ends_at, now + BATCH_WAITS[batch]) for batch, ends_at in ends.items()}


def _times_to_send(
    news: list[Notice], batch_ends: dict[Batch, datetime], owed: Pending, now: datetime
) -> list[datetime]:
    """Return the time by which each batch of the news must be sent."""
    batches = {notice.batch for notice in news}
    is_all_over = not owed.standing and all(notice.alarm.closed_at for notice in news)
    # An end waits for other ends, and there can be none if nothing else is open.
    if None in batches or (Batch.ENDS in batches and is_all_over):
        return [now]
    return [batch_ends.get(batch, now) for batch in batches if batch]


def _next_reminders(owed: Pending, alarms: Alarms, usual: timedelta, now: datetime) -> dict[int, reminders.Reminder]:
    found = {}
    for notice in owed.open_notices:
        alarm = notice.alarm
        if reminder := reminders.next_reminder(alarm, alarms, owed.told_of(alarm), usual, now):
            found[alarm.alarm_id] = reminder
    return found


def _message(news: dict[int, Notice], reminded: set[int], owed: Pending, alarms: Alarms, now: datetime) -> list[Notice]:
    """Return all the news, including what is batched, the reminders, and the rest of each incident among them."""
    notices = dict(news)
    for notice in owed.standing:
        if notice.alarm.alarm_id in reminded:
            notices.setdefault(notice.alarm.alarm_id, replace(notice, reason=Reason.REMINDER))
    named = {incidents.about(notice.alarm, alarms) for notice in notices.values()}
    for notice in owed.standing:
        if incidents.about(notice.alarm, alarms) in named:
            notices.setdefault(notice.alarm.alarm_id, notice)
    return [_with_fading(notice, alarms, now) for notice in notices.values()]


def _with_fading(notice: Notice, alarms: Alarms, now: datetime) -> Notice:
    is_repeat = notice.reason > Reason.ESCALATED
    if is_repeat and reminders.has_faded(notice.alarm, alarms.series[notice.alarm.series_id], now):
        return replace(notice, has_faded=True)
    return notice


def _addresses(subscriber: Subscriber, record: Record, config: Config) -> set[str]:
    """Return the keys of the subscriber's addresses that are both in our configuration and in the last one applied."""
    applied = record.applied_addresses.get(subscriber.name, set())
    if applied == _known_addresses(subscriber, record):
        return applied
    return applied & {address.key for address in config.addresses if address.subscriber == subscriber.name}


def _known_addresses(subscriber: Subscriber, record: Record) -> frozenset[str]:
    return record.contacts.get(subscriber.name, Contacts()).address_keys


def _missed_by_new_addresses(plan: Plan) -> list[Notice]:
    in_message = {notice.alarm.alarm_id for notice in plan.message}
    return [
        Notice(notice.alarm, Reason.WORSE, UNHEARD, is_acknowledged=notice.is_acknowledged)
        for notice in plan.pending.open_notices
        if notice.heard != UNHEARD and notice.alarm.alarm_id not in in_message
    ]


# Recording


def record_decision(decision: Decision, alarms: Alarms, record: Record, config: Config, now: datetime) -> None:
    """Update the record and the alarms as if the messages had been sent."""
    for plan in decision.plans:
        _record_plan(plan, alarms, record, config, now)
    # A process with an older configuration cannot know what the subscribers of the newer one are owed.
    if record.applied_addresses.keys() <= {subscriber.name for subscriber in config.subscribers}:
        _settle(decision, alarms)
        _record_contacts(decision, record, config)


def _record_plan(plan: Plan, alarms: Alarms, record: Record, config: Config, now: datetime) -> None:
    name = plan.subscriber.name
    told = record.told[name]
    told.update(plan.pending.told)
    for notice in plan.pending.held:
        told[notice.alarm.alarm_id] = _after_holding(notice, plan, now)
    for notice in plan.message:
        before = plan.pending.told_of(notice.alarm)
        told[notice.alarm.alarm_id] = _after_telling(notice, before, plan, alarms, config, now)
        if notice.is_step and _cancels_acknowledgement(notice, before):
            notice.alarm.clear_acknowledgement()
        if notice.reason in (Reason.ESCALATED, Reason.REMINDER):
            alarms.log(notice.alarm, notice.reason.name.lower(), now, {"to": name}, origin="timer")
    record.batch_ends[name] = _batch_ends_after(plan, now)


def _after_holding(notice: Notice, plan: Plan, now: datetime) -> Told:
    told = plan.pending.told.get(notice.alarm.alarm_id) or Told(told_at=now)
    if plan.addresses_to_introduce and not notice.alarm.closed_at:
        # A new address cannot be told about a muted gauge now, so the gauge becomes news for when the mute ends.
        return replace(told, times_worsened=UNHEARD, was_held=True)
    if notice.reason is Reason.STANDING or told.was_held:
        return told
    return replace(told, was_held=True)


def _after_telling(notice: Notice, before: Told, plan: Plan, alarms: Alarms, config: Config, now: datetime) -> Told:
    alarm = notice.alarm
    series = alarms.series[alarm.series_id]
    told = pending.as_told(before, alarm, series)

    doublings = before.doublings
    if notice.reason is Reason.WORSE:
        doublings = 0
    elif alarm.alarm_id in plan.reminded:
        doublings = reminders.doublings_after_reminder(alarm, before, told.level)

    # Worse news does not restart this time, so a rise cannot postpone an escalation.
    unanswered_since = None
    if not notice.is_acknowledged and alarm.facts.reminds_every(alarm, series, config.remind_every):
        unanswered_since = before.unanswered_since or now

    if not pending.subscribes(plan.subscriber, alarm, alarms, config) or notice.reason is Reason.ESCALATED:
        escalated = True
    else:
        # A contact who also subscribes is called again if worse news goes unanswered after an acknowledgement.
        escalated = before.escalated and not _cancels_acknowledgement(notice, before)

    is_cancelling_step = notice.is_step and alarm.facts.step_cancels_acknowledgement(alarm)
    return replace(
        told,
        told_at=now,
        doublings=doublings,
        unanswered_since=unanswered_since,
        escalated=escalated,
        is_acknowledged=notice.is_acknowledged,
        knows_acknowledged=alarm.acknowledged_at is not None,
        stepped_at=now if is_cancelling_step else before.stepped_at,
    )


def _cancels_acknowledgement(notice: Notice, before: Told) -> bool:
    return before.is_acknowledged and not notice.is_acknowledged


def _batch_ends_after(plan: Plan, now: datetime) -> dict[Batch, datetime]:
    """A message empties every batch. If it announces a silent gauge, further ones wait from now."""
    if not plan.message:
        return plan.batch_ends
    openings = (notice.alarm.facts.opening_batch for notice in plan.message if notice.reason is Reason.WORSE)
    if Batch.SILENT_GAUGES in openings:
        return {Batch.SILENT_GAUGES: now + BATCH_WAITS[Batch.SILENT_GAUGES]}
    return {batch: ends_at for batch, ends_at in plan.batch_ends.items() if batch is Batch.SILENT_GAUGES}


def _settle(decision: Decision, alarms: Alarms) -> None:
    """Mark the closed alarms about which nobody is still owed a message."""
    owed: set[int] = set()
    for plan in decision.plans:
        owed.update(notice.alarm.alarm_id for notice in plan.pending.held)
        if not plan.message:
            owed.update(notice.alarm.alarm_id for notice in plan.pending.news)
    for alarm in alarms.all:
        if alarm.closed_at and alarm.alarm_id not in owed:
            alarm.settled = True


def _record_contacts(decision: Decision, record: Record, config: Config) -> None:
    chains = escalation.chains(config)
    contacts = {}
    for plan in decision.plans:
        name = plan.subscriber.name
        still_known = _known_addresses(plan.subscriber, record) & record.applied_addresses.get(name, set())
        contacts[name] = Contacts(still_known | plan.new_addresses, chains[name])
    record.contacts = contacts
