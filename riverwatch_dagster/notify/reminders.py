"""When a reader is next reminded of an alarm that they have not acknowledged."""

from datetime import datetime, timedelta

from riverwatch_dagster.alarms.model import Alarm
from riverwatch_dagster.alarms.series import Series
from riverwatch_dagster.clock import DAY, HOUR
from riverwatch_dagster.notify.record import Told

# The wait doubles up to this, unless the first wait is already longer.
_LONGEST_WAIT = 12 * HOUR
# An urgent alarm at a silent gauge is reminded of as usual for this long, and then after 4, 8, 16 ... days.
_URGENT_FOR = 3 * DAY
_FIRST_FADED_REMINDER = 4 * DAY
# Further doublings cannot lengthen any wait, and would overflow.
MOST_DOUBLINGS = 20


def due_at(alarm: Alarm, series: Series, told: Told, usual: timedelta, now: datetime) -> datetime:
    """`usual` is the subscriber's `remind_every`."""
    first_wait = alarm.condition.first_reminder or usual
    # After the clock is put back, the last message is dated in the future. That may at most double the wait.
    if told.at > now + first_wait:
        return now
    wait: timedelta = min(first_wait * 2**told.doublings, max(first_wait, _LONGEST_WAIT))
    usual_time = told.at + wait
    silent_since = _silent_since(alarm, series, now)
    if not silent_since:
        return usual_time
    told_after = told.at - silent_since
    if not alarm.condition.is_urgent:
        return max(silent_since + _next_milestone(first_wait, told_after), told.at + first_wait)
    if usual_time - silent_since <= _URGENT_FOR:
        return usual_time
    return silent_since + _next_milestone(_FIRST_FADED_REMINDER, told_after)


def has_faded(alarm: Alarm, series: Series, now: datetime) -> bool:
    """Return whether the gauge has been silent for so long that reminders about it are no longer urgent."""
    silent_since = _silent_since(alarm, series, now)
    return silent_since is not None and now - silent_since > _URGENT_FOR


def _silent_since(alarm: Alarm, series: Series, now: datetime) -> datetime | None:
    """Every alarm at a silent series fades, since none of them can change until it reports."""
    deadline = series.deadline
    if deadline is None or now <= deadline:
        return None
    return max(deadline, alarm.condition.confirmed_at or alarm.condition.since)


def _next_milestone(first: timedelta, told_after: timedelta) -> timedelta:
    """Return the first of 1, 2, 4 ... times `first` that the last message, sent at `told_after`, did not serve for."""
    milestone = first
    # A reminder is half due at three quarters of its milestone, so any message since then has served for it.
    while told_after > milestone * 3 / 4:
        milestone *= 2
    return milestone
