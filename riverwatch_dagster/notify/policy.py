"""When a reader's news is due: at once if it is worse, in batches if it can wait, and as reminders and escalations.

Every wait is computed from the alarms and the readers' records, so there is no timer to set or to lose.
"""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime, timedelta

from msgspec.structs import replace

from riverwatch_dagster.alarms.model import Alarm
from riverwatch_dagster.alarms.reconcile import FALLS_WAIT
from riverwatch_dagster.alarms.sight import SILENT
from riverwatch_dagster.clock import DAY, HOUR, MINUTE
from riverwatch_dagster.notify import difference, reminders
from riverwatch_dagster.notify.audience import Reader, State, Subject
from riverwatch_dagster.notify.difference import Notice, Reason
from riverwatch_dagster.notify.record import Record, Told

# The first gauge that is silent at low water is told at once, and further ones wait this long after that message.
_SILENCES_WAIT = 30 * MINUTE
_CRESTS_WAIT = 30 * MINUTE
_ENDS_WAIT = HOUR
# An alarm that ended this long ago is no longer kept for an address that never works.
_OWED_FOR = 30 * DAY

# By subject: when the unanswered message was first tried that brings it to an escalation contact.
Called = Mapping[str, datetime]


@dataclass
class Owed:
    """What one reader has not been sent."""

    reader: Reader
    called: Called
    # What a message would say now, by subject: all the news, the reminders that are half due, and what stands.
    notices: dict[Subject, Notice] = field(default_factory=dict)
    # The subjects for which that message would count as a reminder.
    reminded: set[Subject] = field(default_factory=set)
    # When a message is due, if nothing changes.
    due_at: datetime | None = None
    # The subjects that have news for them, including any that a mute holds back.
    behind_on: set[Subject] = field(default_factory=set)

    def is_due(self, now: datetime) -> bool:
        return self.due_at is not None and self.due_at <= now

    @property
    def is_urgent(self) -> bool:
        return any(notice.is_urgent for notice in self.notices.values())

    def falls_due(self, at: datetime) -> None:
        self.due_at = min(at, self.due_at or at)


def owed_to_all(readers: Sequence[Reader], state: State) -> tuple[list[Owed], datetime | None]:
    """Return what each reader is owed, and when the next escalation falls due."""
    called, next_escalation = escalations(readers, state)
    return [owed_to(reader, called.get(reader.subscriber.name, {}), state) for reader in readers], next_escalation


def owed_to(reader: Reader, called: Called, state: State) -> Owed:
    owed = Owed(reader, called)
    now = state.now
    for subject, wanted in _concerning(reader, called, state).items():
        notice = difference.compare(subject, wanted, reader)
        if subject.key in reader.record.in_doubt:
            notice = difference.restated(notice, wanted)
        if not notice:
            continue
        notice = _with_answers(notice, subject, owed, state)
        if notice.reason is not Reason.STANDING:
            owed.behind_on.add(subject)
        mute_ends = state.mute_ends(subject.series.site_code)
        if mute_ends and mute_ends > now:
            owed.falls_due(mute_ends)
        elif not _end_would_be_false(notice, subject, now):
            owed.notices[subject] = _with_reminder(notice, subject, owed, state)

    # An end waits for other ends, and there can be none if nothing else is open.
    is_all_over = not any(notice.alarm.is_open for notice in owed.notices.values())
    for subject, notice in owed.notices.items():
        if notice.reason not in (Reason.STANDING, Reason.REMINDER):
            is_now = is_all_over or subject.key in reader.record.in_doubt
            owed.falls_due(now if is_now else _end_of_wait(notice, subject, reader, state))
    return owed


def _concerning(reader: Reader, called: Called, state: State) -> dict[Subject, list[Alarm]]:
    """Return the subjects that a reader subscribes to, was told of, or follows, each with the alarms that they want."""
    told = reader.record.told
    escalated = {*called, *(key for key, one in told.items() if one.escalated_for and not one.is_over)}
    # Whoever was escalated to also hears the rest of that gauge's high water.
    followed = {state.subjects[key].series.site_code for key in escalated if key in state.subjects} - {""}
    subjects = [
        *state.subjects_for(reader.subscriber),
        *(state.subjects[key] for key in (*told, *called, *reader.record.in_doubt) if key in state.subjects),
        *(subject for site in followed for subject in state.at_gauge(site)),
    ]

    def is_wanted(alarm: Alarm, subject: Subject) -> bool:
        if state.subscribes(reader, alarm):
            return True
        is_followed = alarm.is_open and alarm.condition.is_high_water and subject.series.site_code in followed
        return not alarm.condition.to and (is_followed or subject.key in escalated)

    return {one: [alarm for alarm in one.alarms if is_wanted(alarm, one)] for one in dict.fromkeys(subjects)}


def _with_answers(notice: Notice, subject: Subject, owed: Owed, state: State) -> Notice:
    """Add whether the alarm has been escalated to the reader, or acknowledged for them."""
    alarm = notice.alarm
    subscriber = owed.reader.subscriber
    told = owed.reader.record.told.get(subject.key)
    if not alarm.is_open or subscriber.is_public:
        return notice
    chain = state.config.chains[subscriber.name]
    if not alarm.is_acknowledged_for(chain):
        called_at = owed.called.get(subject.key)
        is_escalated = called_at is not None and not (told and told.escalated_for and told.escalated_for >= called_at)
        return notice._replace(reason=Reason.ESCALATED) if is_escalated else notice
    # Only those whose reminders a colleague has stopped are told of it.
    by = {one.by for one in alarm.acknowledgements if not one.is_cancelled}
    colleagues = sorted(name for name in by if name in chain)
    is_news = (
        alarm.condition.reminds and by.isdisjoint({None, subscriber.name}) and not (told and told.knows_acknowledgement)
    )
    if is_news and told and not notice.is_new:
        reason = min(notice.reason, Reason.ACKNOWLEDGED)
        return notice._replace(reason=reason, is_acknowledged=True, acknowledged_by=colleagues[0])
    return notice._replace(is_acknowledged=True)


def _end_would_be_false(notice: Notice, subject: Subject, now: datetime) -> bool:
    """A gauge that came back and is already late again is not announced as reporting."""
    alarm = notice.alarm
    is_back = alarm.kind.name in SILENT and not alarm.is_open and not alarm.withdrawal
    series = subject.series
    return is_back and series.is_watched and series.may_go_silent and series.is_stale(now)


def _with_reminder(notice: Notice, subject: Subject, owed: Owed, state: State) -> Notice:
    reader = owed.reader
    told = reader.record.told.get(subject.key)
    now = state.now
    if notice.reason <= Reason.ESCALATED or not told:
        return notice
    if reminders.has_faded(notice.alarm, subject.series, now):
        notice = notice._replace(has_faded=True)
    if notice.is_last or not _awaits_answer(notice.alarm, subject, reader, state):
        return notice
    usual = reader.subscriber.remind_every or state.config.remind_every
    due_at = reminders.due_at(notice.alarm, subject.series, told, usual, now)
    owed.falls_due(due_at)
    # Any message also includes the reminders that are half due, which saves a message of their own.
    if now < due_at and now < told.at + (due_at - told.at) / 2:
        return notice
    owed.reminded.add(subject)
    return notice._replace(reason=Reason.REMINDER) if notice.reason is Reason.STANDING else notice


def _awaits_answer(alarm: Alarm, subject: Subject, reader: Reader, state: State) -> bool:
    """Return whether an alarm is one that reminds and escalates, and still does so for this reader."""
    condition = alarm.condition
    if not alarm.is_open or not condition.reminds or condition.is_recovering or reader.subscriber.is_public:
        return False
    # After Riverwatch has been off, what was open may be over. The next poll will say, unless polls have stopped.
    if not subject.series.is_current and not state.polls_have_stopped:
        return False
    return not alarm.is_acknowledged_for(state.config.chains[reader.subscriber.name])


def _end_of_wait(notice: Notice, subject: Subject, reader: Reader, state: State) -> datetime:
    """Return until when a piece of news may wait to share a message."""
    now = state.now
    began, wait = _wait(notice, reader)
    # A wait that begins in the future means that the clock was put back.
    if not began or began > now:
        return now
    # What a mute has held back does not wait for a batch as well.
    mute_ended = state.mute_ends(subject.series.site_code)
    return now if mute_ended and mute_ended >= began else began + wait


def _wait(notice: Notice, reader: Reader) -> tuple[datetime | None, timedelta]:
    alarm = notice.alarm
    if notice.acknowledged_by:
        return None, timedelta()
    if notice.reason is Reason.WORSE and alarm.kind.is_routine and not reader.is_pager:
        return reader.record.silence_told_at, _SILENCES_WAIT
    if notice.reason is Reason.CRESTED:
        return alarm.noticed.crest, _CRESTS_WAIT
    if notice.reason is Reason.EASED:
        return alarm.noticed.fall, FALLS_WAIT
    if notice.reason is Reason.ENDED and alarm.kind.end_waits and not alarm.withdrawal:
        return alarm.noticed.end, _ENDS_WAIT
    return None, timedelta()


def escalations(readers: Iterable[Reader], state: State) -> tuple[dict[str, Called], datetime | None]:
    """Return, by contact, the subjects that have gone unanswered for long enough, and when the next one will have."""
    called: dict[str, dict[str, datetime]] = defaultdict(dict)
    coming = []
    for reader in readers:
        if not reader.subscriber.escalate:
            continue
        for key, since in _unanswered(reader, state).items():
            for step in reader.subscriber.escalate:
                if state.now < since + step.after:
                    coming.append(since + step.after)
                    continue
                for contact in step.to:
                    called[contact][key] = min(since, called[contact].get(key, since))
    return dict(called), min(coming, default=None)


def _unanswered(reader: Reader, state: State) -> dict[str, datetime]:
    found = {}
    for key, since in reader.record.calls.items():
        subject = state.subjects.get(key)
        if not subject or not _is_unanswered(since, subject, reader, state):
            continue
        told = reader.record.told.get(key)
        is_followed = told is not None and told.escalated_for is not None
        wanted = [alarm for alarm in subject.alarms if is_followed or state.subscribes(reader, alarm)]
        alarm = difference.speaker(subject, wanted, reader, told)
        if alarm and _awaits_answer(alarm, subject, reader, state):
            found[key] = since
    return found


def _is_unanswered(since: datetime, subject: Subject, reader: Reader, state: State) -> bool:
    """Return whether a call is about the trouble that is open now, and nobody has acknowledged anything since it."""
    if not min(alarm.noticed.opening for alarm in subject.alarms) <= since <= state.now + HOUR:
        return False
    chain = state.config.chains[reader.subscriber.name]
    answers = (one for alarm in subject.alarms for one in alarm.acknowledgements)
    return not any(one.at >= since and (one.by is None or one.by in chain) for one in answers)


# Recording


def after_trying(owed: Owed, named: Sequence[Subject], state: State) -> Record:
    """Return the record once a message has been tried. Escalation waits from this, so a dead address escalates."""
    reader = owed.reader
    calls = {key: since for key, since in reader.record.calls.items() if key in state.subjects}
    for subject in named if reader.subscriber.escalate else ():
        since = calls.pop(subject.key, None)
        notice = owed.notices[subject]
        # Worse news does not restart the wait, so a rise cannot postpone an escalation.
        if notice.alarm.is_open and notice.alarm.condition.reminds and not notice.is_acknowledged:
            goes_on = since is not None and _is_unanswered(since, subject, reader, state)
            calls[subject.key] = since if since and goes_on else max(state.now, notice.alarm.noticed.opening)
    in_doubt = {key for key in reader.record.in_doubt if key in state.subjects} | {one.key for one in named}
    return replace(reader.record, calls=calls, in_doubt=frozenset(in_doubt))


def after_sending(tried: Record, owed: Owed, named: Sequence[Subject], state: State) -> Record:
    """Return the record once a message that names some subjects has been taken."""
    told = {key: one for key, one in tried.told.items() if key in state.subjects}
    silence_told_at = tried.silence_told_at
    for subject in named:
        notice = owed.notices[subject]
        told[subject.key] = _told(notice, subject, owed, state.now)
        if notice.reason is Reason.WORSE and notice.alarm.kind.is_routine:
            silence_told_at = state.now
    in_doubt = tried.in_doubt - {subject.key for subject in named}
    return replace(tried, told=told, messages=tried.messages + 1, silence_told_at=silence_told_at, in_doubt=in_doubt)


def _told(notice: Notice, subject: Subject, owed: Owed, now: datetime) -> Told:
    before = owed.reader.record.told.get(subject.key)
    told = difference.as_told(notice, subject, before, now)
    if told.is_over:
        return told
    doublings = 0
    if before and notice.reason is not Reason.WORSE and not notice.is_new:
        doublings = min(before.doublings + (subject in owed.reminded), reminders.MOST_DOUBLINGS)
    escalated_for = before.escalated_for if before and not before.is_over else None
    if subject.key in owed.called:
        escalated_for = owed.called[subject.key]
    return replace(told, doublings=doublings, knows_acknowledgement=notice.is_acknowledged, escalated_for=escalated_for)


def settled(all_owed: Iterable[Owed], state: State) -> list[Alarm]:
    """Return the ended alarms that no message can need any more.

    They are kept while their subject has an open alarm, because a reader's record may refer to them.
    """
    behind_on = {subject for owed in all_owed for subject in owed.behind_on}
    found = []
    for subject in state.subjects.values():
        is_finished = subject not in behind_on and not subject.alarms[0].is_open
        for alarm in subject.alarms:
            ended_at = alarm.noticed.end
            if not alarm.is_open and (is_finished or (ended_at and state.now - ended_at > _OWED_FOR)):
                found.append(alarm)
    return found
