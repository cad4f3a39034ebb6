"""The difference between one subject as it is now and as a reader was last told it."""

from collections.abc import Sequence
from datetime import datetime
from enum import IntEnum, auto
from typing import NamedTuple

from riverwatch_dagster.alarms.course import NEWS_FOR
from riverwatch_dagster.alarms.kinds import ORDER
from riverwatch_dagster.alarms.model import Alarm, Seriousness
from riverwatch_dagster.alarms.series import Series
from riverwatch_dagster.hydrology.episodes import Stretch
from riverwatch_dagster.hydrology.levels import Level
from riverwatch_dagster.hydrology.margins import CREST, STEP
from riverwatch_dagster.notify.audience import Reader, Subject, reaches
from riverwatch_dagster.notify.record import Told


class Reason(IntEnum):
    """Why an alarm is in a message. The first reason that applies counts."""

    # It is new to the reader or has got worse, even if it is over by now.
    WORSE = auto()
    ESCALATED = auto()
    REMINDER = auto()
    CORRECTED = auto()
    # A message about it may have arrived that says something else.
    RESTATED = auto()
    CRESTED = auto()
    EASED = auto()
    ENDED = auto()
    ACKNOWLEDGED = auto()
    # There is no news of it, but it is part of an incident that has some.
    STANDING = auto()


class Notice(NamedTuple):
    """One alarm's part in a message."""

    alarm: Alarm
    reason: Reason = Reason.STANDING
    is_new: bool = False
    # The level in the reader's last message about it.
    told_level: float | None = None
    # A peak that the reader has not heard of, which the river is no longer at.
    missed: Stretch | None = None
    is_step: bool = False
    is_rising_again: bool = False
    is_corrected: bool = False
    has_crested: bool = False
    has_eased: bool = False
    # It has fallen below the reader's `min_category`, so this is the last that they hear of it.
    is_last: bool = False
    # A less serious alarm of the same subject that stays open, although this one has ended.
    remains: Alarm | None = None
    acknowledged_by: str | None = None
    # It is acknowledged for this reader, so the message need not offer a way to do that.
    is_acknowledged: bool = False
    # The gauge has been silent for so long that the alarm is no longer urgent.
    has_faded: bool = False

    @property
    def is_calling(self) -> bool:
        """It asks for attention. The other reasons report that things are easing, or have not changed."""
        return self.reason in (Reason.WORSE, Reason.ESCALATED, Reason.REMINDER)

    @property
    def is_worse_news(self) -> bool:
        return self.reason in (Reason.WORSE, Reason.ESCALATED) and not self.alarm.kind.is_routine

    @property
    def seriousness(self) -> Seriousness:
        return self.alarm.condition.seriousness(self.missed.rank if self.missed else 0)

    @property
    def is_urgent(self) -> bool:
        """It is sent with the service's high priority."""
        return self.is_calling and not self.has_faded and self.seriousness.is_urgent


def speaker(subject: Subject, wanted: Sequence[Alarm], reader: Reader, told: Told | None) -> Alarm | None:
    """Return the open alarm that speaks for a subject: the most serious of those that a reader wants."""
    for alarm in wanted:
        if not alarm.is_open:
            break
        is_all_but_over = alarm.condition.is_recovering and not (told and told.alarm_id == alarm.alarm_id)
        if not is_all_but_over and reaches(reader.min_rank, alarm.condition.rank, alarm, subject.series):
            return alarm
    return None


def compare(subject: Subject, wanted: Sequence[Alarm], reader: Reader) -> Notice | None:
    """Return what a reader would be told of a subject now, or None if there is nothing to say."""
    told = reader.record.told.get(subject.key)
    # The alarm that the reader believes to be open.
    believed = None
    if told and not told.is_over:
        believed = next((alarm for alarm in subject.alarms if alarm.alarm_id == told.alarm_id), None)
    present = speaker(subject, wanted, reader, told if believed else None)
    unheard = _highest_unheard(subject, wanted, reader, told)
    if present is None:
        return _of_nothing_open(subject, wanted, reader, told if believed else None, believed, unheard)

    stretch = unheard[1] if unheard else None
    is_above_present = stretch is not None and present.kind.has_category and stretch.rank > present.condition.shown_rank
    notice = Notice(present, Reason.WORSE, missed=stretch if is_above_present else None)
    if not told or not believed or _begins_afresh(believed, present):
        return notice._replace(is_new=True, reason=Reason.STANDING if present.condition.is_aside else Reason.WORSE)
    if ORDER[present.kind.name] > ORDER[believed.kind.name] and not present.condition.peak:
        if not believed.is_open:
            return Notice(believed, Reason.ENDED, remains=present)
        return Notice(believed, Reason.EASED, has_eased=True, is_last=True, remains=present)
    # A return to the category that was told is news, unless USGS's readings only repeat what the NWS observed.
    least_news = told.rank + (believed.condition.basis == "nws")
    is_higher_peak = stretch is not None and (not present.kind.has_category or stretch.rank >= least_news)
    return _of_open(notice, told, subject.series, is_higher_peak)


def restated(notice: Notice | None, wanted: Sequence[Alarm]) -> Notice | None:
    """Return what to tell a reader whose last message about a subject is not known, so that the last word is true."""
    if notice:
        return notice._replace(reason=Reason.RESTATED) if notice.reason is Reason.STANDING else notice
    told_ends = [alarm for alarm in wanted if alarm.condition.ending and not alarm.condition.ending.is_quiet]
    if told_ends:
        return Notice(max(told_ends, key=lambda alarm: alarm.noticed.end or alarm.noticed.opening), Reason.ENDED)
    alarm = next((alarm for alarm in wanted if alarm.is_open), None)
    # It is either below the reader's `min_category` or about to end, and its end must still be told.
    return Notice(alarm, Reason.RESTATED, is_last=not alarm.condition.is_recovering) if alarm else None


def _begins_afresh(believed: Alarm, present: Alarm) -> bool:
    """Return whether what the reader knows of one alarm says nothing about another that has taken its place."""
    if believed is present:
        return False
    ending = believed.condition.ending
    if ending and (ending.is_quiet or (ending.cause and (present.kind is believed.kind or present.condition.peak))):
        return True
    # Floods are compared by their levels, whoever observed them.
    is_other_trouble = present.kind is not believed.kind and not present.condition.peak
    return is_other_trouble and (present.kind.is_lost or ORDER[present.kind.name] < ORDER[believed.kind.name])


def _highest_unheard(
    subject: Subject, wanted: Sequence[Alarm], reader: Reader, told: Told | None
) -> tuple[Alarm, Stretch] | None:
    """Find the highest stretch of an episode that no message to this reader has covered."""
    unheard = []
    for alarm in wanted:
        condition = alarm.condition
        if not condition.episode or (condition.ending and condition.ending.is_quiet):
            continue
        heard_to = max(told.at if told else reader.added_at, alarm.noticed.opening)
        for stretch in condition.episode.new_since(told.known if told else (), heard_to - NEWS_FOR):
            if reaches(reader.min_rank, stretch.rank, alarm, subject.series):
                unheard.append((alarm, stretch))
    return max(unheard, key=lambda found: (found[1].rank, found[1].peak.value), default=None)


def _of_nothing_open(
    subject: Subject,
    wanted: Sequence[Alarm],
    reader: Reader,
    told: Told | None,
    believed: Alarm | None,
    unheard: tuple[Alarm, Stretch] | None,
) -> Notice | None:
    if not unheard:
        unheard = _late_higher_peak(subject, wanted, reader)
    # The river may be in a flood that is below the reader's `min_category`. They must not hear that it is out of flood.
    lesser = next((alarm for alarm in wanted if alarm.is_open and alarm.kind.name == "flood"), None)
    if unheard:
        alarm, stretch = lesser or unheard[0], unheard[1]
        return Notice(alarm, Reason.WORSE, is_new=told is None, missed=stretch, is_last=alarm.is_open)
    if not told or not believed:
        return None
    believed = lesser or believed
    if believed.is_open:
        is_still_subscribed = believed in wanted
        return Notice(believed, Reason.EASED, has_eased=True, is_last=True) if is_still_subscribed else None
    ended = [alarm for alarm in (believed, *wanted) if not alarm.is_open]
    last = max(ended, key=lambda alarm: alarm.noticed.end or alarm.noticed.opening)
    is_quiet = last.condition.ending is not None and last.condition.ending.is_quiet
    return None if is_quiet else Notice(last, Reason.ENDED, told_level=told.level)


def _late_higher_peak(subject: Subject, wanted: Sequence[Alarm], reader: Reader) -> tuple[Alarm, Stretch] | None:
    """Find an episode that has ended, and whose peak has proved to be a step above what the reader was told."""
    told = reader.record.told.get(subject.key)
    alarm = next((alarm for alarm in wanted if told and alarm.alarm_id == told.alarm_id), None)
    if not (told and alarm and alarm.condition.episode and _is_step(alarm, told, subject.series)):
        return None
    highest = max(alarm.condition.episode.stretches, key=lambda stretch: (stretch.peak.value, stretch.rank))
    is_quiet = alarm.condition.ending is not None and alarm.condition.ending.is_quiet
    return (alarm, highest) if reaches(reader.min_rank, highest.rank, alarm, subject.series) and not is_quiet else None


def _of_open(notice: Notice, told: Told, series: Series, is_higher_peak: bool) -> Notice:
    alarm = notice.alarm
    condition = alarm.condition
    if condition.is_recovering:
        return Notice(alarm)
    has_relapsed = told.is_recovering and not condition.is_recovering
    is_higher = is_higher_peak or has_relapsed or condition.shown_rank > told.rank or condition.degree > told.degree
    is_step = not is_higher and _is_step(alarm, told, series)
    is_rising_again = not is_higher and not is_step and _has_passed(told.crest, series) and series.course.rate > 0
    has_crested = condition.crest != told.crest and has_just_crested(alarm, series)
    has_eased = condition.rank < told.rank
    is_corrected = alarm.correction is not None and (has_eased or _was_far_too_high(alarm, told, series))

    reason = Reason.STANDING
    if is_higher or is_step or is_rising_again:
        reason = Reason.WORSE
    elif is_corrected:
        reason = Reason.CORRECTED
    elif has_crested:
        reason = Reason.CRESTED
    elif has_eased:
        reason = Reason.EASED
    return notice._replace(
        reason=reason,
        told_level=told.level,
        missed=notice.missed if is_higher_peak else None,
        is_step=is_step,
        is_rising_again=is_rising_again,
        is_corrected=is_corrected,
        has_crested=has_crested,
        has_eased=has_eased and reason is not Reason.WORSE,
    )


def _is_step(alarm: Alarm, told: Told, series: Series) -> bool:
    peak = alarm.condition.peak
    # A backfill may show that the river was higher long before the reader's last message.
    if not peak or told.highest is None or peak.at < told.at - NEWS_FOR:
        return False
    return series.is_step(told.highest, peak.value, alarm.condition.since)


def _was_far_too_high(alarm: Alarm, told: Told, series: Series) -> bool:
    peak = alarm.condition.peak
    return bool(peak and told.highest and STEP.is_risen(peak.value, told.highest, is_level=series.is_level))


def has_just_crested(alarm: Alarm, series: Series) -> bool:
    """Return whether the flood's crest is its latest high point, and the river is still falling from it."""
    crest = alarm.condition.crest
    episode = alarm.condition.episode
    if not crest or not episode or series.value is None or series.course.rate > 0:
        return False
    is_outdone = CREST.is_risen(crest.value, episode.stretches[-1].peak.value, is_level=series.is_level)
    return not is_outdone and CREST.is_fallen(crest.value, series.value, is_level=series.is_level)


def _has_passed(crest: Level | None, series: Series) -> bool:
    """A river that passes its crest makes the last message untrue, even if it has not risen a whole step."""
    if not crest or series.value is None:
        return False
    return CREST.is_risen(crest.value, series.value, is_level=series.is_level)


def as_told(notice: Notice, subject: Subject, before: Told | None, now: datetime) -> Told:
    """Return what a reader knows of a subject once they have been sent a notice."""
    alarm = notice.remains or notice.alarm
    condition = alarm.condition
    series = subject.series
    stretches = (
        stretch for one in subject.alarms if one.condition.episode for stretch in one.condition.episode.stretches
    )
    crest = before.crest if before and not notice.is_new and not _has_passed(before.crest, series) else None
    # A higher category replaces the word of an earlier crest, so passing that crest is no more news.
    if notice.has_crested or notice.is_new or (before and condition.shown_rank > before.rank):
        crest = None if _has_passed(condition.crest, series) else condition.crest
    if notice.missed:
        crest = notice.missed.peak
    return Told(
        at=now,
        alarm_id=alarm.alarm_id,
        rank=condition.shown_rank,
        degree=condition.degree,
        level=level_of(alarm, series),
        highest=condition.peak.value if condition.peak else None,
        known=tuple(one.extent for one in stretches if not one.ended or one.ended.at >= now - NEWS_FOR),
        crest=crest,
        is_recovering=condition.is_recovering,
        is_over=not notice.remains and (notice.is_last or not alarm.is_open),
    )


def level_of(alarm: Alarm, series: Series) -> float | None:
    """Return the level that a message gives for an alarm, or None if it does not follow the readings' level."""
    return series.value if alarm.condition.episode else None
