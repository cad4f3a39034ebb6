"""The reminder policy: when a subscriber is next reminded of an alarm that they have not acknowledged."""

from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Any

from riverwatch_dagster.alarms.model import Alarm, Alarms
from riverwatch_dagster.alarms.series import Series
from riverwatch_dagster.clock import DAY, HOUR
from riverwatch_dagster.history.checks import SOURCE
from riverwatch_dagster.notify.subscriber_state import Told

# The wait doubles up to this, unless the first wait is already longer.
LONGEST_WAIT = 12 * HOUR
# An urgent alarm at a silent gauge is reminded of as usual for this long, and then after 4, 8, 16 ... days.
URGENT_FOR = 3 * DAY
FIRST_FADED_REMINDER = 4 * DAY
# Further doublings cannot lengthen any wait, and would overflow.
_MOST_DOUBLINGS = 20


@dataclass(frozen=True)
class Reminder:
    """The next reminder about one alarm."""

    due_at: datetime
    # From this time on it is sent along with any other reminder that is due.
    half_due_at: datetime


def next_reminder(alarm: Alarm[Any], alarms: Alarms, told: Told, usual: timedelta, now: datetime) -> Reminder | None:
    """Return None if the alarm needs no reminder. `usual` is the subscriber's `remind_every`."""
    first_wait = awaits_answer(alarm, alarms, told, usual, now)
    if not first_wait:
        return None
    due_at = _due_at(alarm, alarms.series[alarm.series_id], told, first_wait, now)
    return Reminder(due_at, half_due_at=told.told_at + (due_at - told.told_at) / 2)


def awaits_answer(alarm: Alarm[Any], alarms: Alarms, told: Told, usual: timedelta, now: datetime) -> timedelta | None:
    """If the alarm is one that reminds and escalates, and still does so for this reader, return its first wait."""
    if alarm.closed_at or not told.has_heard or told.is_acknowledged or alarm.is_acknowledged_for_everyone:
        return None
    series = alarms.series[alarm.series_id]
    if _is_waiting_for_a_poll(series, alarms) or alarm.facts.is_recovering(series, now):
        return None
    first_wait: timedelta | None = alarm.facts.reminds_every(alarm, series, usual)
    return first_wait


def has_faded(alarm: Alarm[Any], series: Series, now: datetime) -> bool:
    """Return whether the gauge has been silent for so long that reminders about it are no longer urgent."""
    silent_since = _silent_since(alarm, series, now)
    return silent_since is not None and now - silent_since > URGENT_FOR


def doublings_after_reminder(alarm: Alarm[Any], told: Told, level: float | None) -> int:
    """The wait doubles only while the river is no higher than when the reader was last told."""
    has_risen = level is not None and told.level is not None and level > told.level + alarm.facts.creep
    if has_risen:
        return told.doublings
    return min(told.doublings + 1, _MOST_DOUBLINGS)


def _is_waiting_for_a_poll(series: Series, alarms: Alarms) -> bool:
    """After Riverwatch has been off, what was open may be over. The next poll will say, unless polls have stopped."""
    return not series.is_current and not any(alarm.kind == "not_watching" for alarm in alarms.of(SOURCE))


def _due_at(alarm: Alarm[Any], series: Series, told: Told, first_wait: timedelta, now: datetime) -> datetime:
    wait: timedelta = min(first_wait * 2**told.doublings, max(first_wait, LONGEST_WAIT))
    usual_time = told.told_at + wait
    silent_since = _silent_since(alarm, series, now)
    if not silent_since:
        return usual_time
    told_after = told.told_at - silent_since
    if not alarm.facts.is_urgent(alarm):
        return max(silent_since + _next_milestone(first_wait, told_after), told.told_at + first_wait)
    if usual_time - silent_since <= URGENT_FOR:
        return usual_time
    return silent_since + _next_milestone(FIRST_FADED_REMINDER, told_after)


def _silent_since(alarm: Alarm[Any], series: Series, now: datetime) -> datetime | None:
    """Every alarm at a silent series fades, since none of them can change until it reports."""
    if series.deadline is None or not series.is_stale(now):
        return None
    return max(series.deadline, alarm.opened_at)


def _next_milestone(first: timedelta, told_after: timedelta) -> timedelta:
    """Return the first of 1, 2, 4 ... times `first` that the last message, sent at `told_after`, did not serve for."""
    milestone = first
    # A reminder is half due at three quarters of its milestone, so any message since then has served for it.
    while told_after > milestone * 3 / 4:
        milestone *= 2
    return milestone
