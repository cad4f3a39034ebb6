"""A notice is one alarm's part in a message. `compare` finds it from the alarm and what the reader was last told."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from enum import IntEnum, auto
from typing import Any

from riverwatch_dagster.alarms.model import Alarm, Alarms, Batch, View
from riverwatch_dagster.alarms.series import Series
from riverwatch_dagster.notify.subscriber_state import Told

# Levels are compared to this many decimal places, so that 20.1 + 2 reaches 22.1.
_PLACES = 6


class Reason(IntEnum):
    """Why an alarm is in a message. The first reason that applies counts. The outbox stores these names."""

    # It is new to the reader or has got worse, even if it is over by now.
    WORSE = auto()
    ESCALATED = auto()
    REMINDER = auto()
    # It has one of the updates of `Kind.updates`, such as a crest.
    UPDATED = auto()
    EASED = auto()
    ENDED = auto()
    ACKNOWLEDGED = auto()
    # There is no news of it, but it is part of an incident that has some.
    STANDING = auto()


@dataclass(frozen=True)
class Notice:
    alarm: Alarm[Any]
    reason: Reason
    # The alarm's `times_worsened` when the reader was last told about it, or UNHEARD.
    heard: int
    # The batch that it waits for. With None it is sent at once.
    batch: Batch | None = None
    # The level in the reader's last message about the alarm, and when that message was written.
    told_level: float | None = None
    told_at: datetime | None = None
    # The reason is WORSE because the level is a step above the highest that the reader was told.
    is_step: bool = False
    # The rank is lower than the reader was told.
    has_eased: bool = False
    # The keys of the alarm's updates that are new to the reader.
    updates: tuple[str, ...] = ()
    # Who has acknowledged the alarm, if the reason is ACKNOWLEDGED.
    acknowledged_by: str | None = None
    # The alarm is acknowledged for this reader, so the message need not offer a way to do that.
    is_acknowledged: bool = False
    # The gauge has been silent for so long that the alarm is no longer urgent.
    has_faded: bool = False

    def view(
        self, alarms: Alarms, now: datetime, timezone: str, gauge: str, others: Sequence[tuple[Alarm[Any], Series]]
    ) -> View:
        """Return what the alarm's kind needs in order to word this notice."""
        return View(
            self.alarm,
            alarms.series[self.alarm.series_id],
            now,
            timezone,
            gauge,
            heard=self.heard,
            has_eased=self.has_eased,
            others=others,
            told_level=self.told_level,
            told_at=self.told_at,
            is_step=self.is_step,
            updates=self.updates,
            has_faded=self.has_faded,
        )


def compare(alarm: Alarm[Any], series: Series, told: Told, now: datetime) -> Notice | None:
    """Compare an alarm with what one reader was last told about it. Return None if they need not hear of it."""
    if told.closed:
        return None
    unchanged = Notice(
        alarm,
        Reason.STANDING,
        told.times_worsened,
        told_level=told.level,
        told_at=told.told_at if told.has_heard else None,
        is_acknowledged=told.is_acknowledged or alarm.is_acknowledged_for_everyone,
    )
    if alarm.closed_at:
        return _end(unchanged, told)
    if not told.has_heard and alarm.facts.is_recovering(series, now):
        return None
    return _worse_news(unchanged, series, told) or _other_news(unchanged, series, told) or unchanged


def reason_once_over(alarm: Alarm[Any], *, is_worse: bool) -> Reason:
    """Return the reason for telling a closed alarm. `is_worse` means that it got worse than the reader knows."""
    if is_worse and alarm.facts.is_told_afterwards:
        return Reason.WORSE
    return Reason.ENDED


def _end(notice: Notice, told: Told) -> Notice | None:
    alarm = notice.alarm
    if reason_once_over(alarm, is_worse=alarm.times_worsened > told.times_worsened) is Reason.WORSE:
        return replace(notice, reason=Reason.WORSE, batch=alarm.facts.opening_batch)
    if told.has_heard:
        return replace(notice, reason=Reason.ENDED, batch=alarm.facts.easing_batch(alarm))
    return None


def _worse_news(notice: Notice, series: Series, told: Told) -> Notice | None:
    alarm = notice.alarm
    if alarm.times_worsened > told.times_worsened:
        # The subscriber's own acknowledgement was of something less serious.
        is_acknowledged = alarm.is_acknowledged_for_everyone
        return replace(notice, reason=Reason.WORSE, batch=alarm.facts.opening_batch, is_acknowledged=is_acknowledged)
    if _has_risen_a_step(alarm, series, told):
        is_acknowledged = notice.is_acknowledged and not alarm.facts.step_cancels_acknowledgement(alarm)
        return replace(notice, reason=Reason.WORSE, is_step=True, is_acknowledged=is_acknowledged)
    if alarm.facts.shown_rank(alarm, series) > told.shown_rank:
        return replace(notice, reason=Reason.WORSE)
    return None


def _has_risen_a_step(alarm: Alarm[Any], series: Series, told: Told) -> bool:
    highest = alarm.facts.highest_level(alarm, series)
    if highest is None or told.highest_level is None or highest <= told.highest_level:
        return False
    step = alarm.facts.next_step(alarm, series, told.highest_level)
    return step is not None and bool(round(highest, _PLACES) >= round(step, _PLACES))


def _other_news(notice: Notice, series: Series, told: Told) -> Notice | None:
    alarm = notice.alarm
    updates = [update for update in alarm.facts.updates(alarm, series) if update.key not in told.updates]
    has_eased = alarm.rank < told.rank
    batches = [update.batch for update in updates]
    if has_eased:
        batches.append(alarm.facts.easing_batch(alarm))
    if not batches:
        return None
    return replace(
        notice,
        reason=Reason.UPDATED if updates else Reason.EASED,
        batch=_soonest(batches),
        has_eased=has_eased,
        updates=tuple(update.key for update in updates),
    )


def _soonest(batches: list[Batch | None]) -> Batch | None:
    if None in batches:
        return None
    return next(batch for batch in Batch if batch in batches)
