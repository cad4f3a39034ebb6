"""Asking Dagster's own cron parser when a schedule fires."""

from datetime import datetime

import dagster as dg

# Private: the public API checks a cron line's syntax, but cannot say whether the scheduler will find a time for it.
from dagster._utils.schedules import schedule_execution_time_iterator

from riverwatch_dagster.clock import utcnow


def next_tick(schedule: dg.ScheduleDefinition) -> datetime:
    """Raises an error for a line that never fires, such as one for February 30."""
    times = schedule_execution_time_iterator(utcnow().timestamp(), schedule.cron_schedule, schedule.execution_timezone)
    return next(times)
