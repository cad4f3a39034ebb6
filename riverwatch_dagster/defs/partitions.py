"""The daily partitions, which start at `history_from`, and the ranges of days that runs are given."""

from collections.abc import Iterable
from datetime import date

import dagster as dg

from riverwatch_dagster.clock import DAY, FIRST_DAY, Window, midnight, utcnow
from riverwatch_dagster.config.model import Config
from riverwatch_dagster.instance.runs import Days, each_day


def daily(first_day: date) -> dg.DailyPartitionsDefinition:
    """UTC days, including today."""
    return dg.DailyPartitionsDefinition(start_date=first_day.isoformat(), timezone="UTC", end_offset=1)


def days_in(window: Window) -> list[date]:
    return each_day(window.start.date(), (window.end - DAY).date())


def to_fetch(lacking: list[Days], config: Config) -> list[Days]:
    """Leave out the days before `history_from`. They stay noted as lacking, in case that key is moved back."""
    return [(max(first, config.history_from), last) for first, last in lacking if last >= config.history_from]


def to_compute(changed: list[Days], config: Config) -> list[Days]:
    """Replace the days before `history_from` with the first partition, which also recomputes them."""
    start = config.history_from
    ranges = to_fetch(changed, config)
    has_earlier_days = any(first < start for first, _ in changed)
    has_first_partition = any(first == start for first, _ in ranges)
    if has_earlier_days and not has_first_partition:
        return [(start, start), *ranges]
    return ranges


def with_earlier_days(window: Window, first_partition: date) -> Window:
    """Extend a window that includes the first partition back over all the days before it."""
    if window.start.date() <= first_partition:
        return Window(midnight(FIRST_DAY), window.end)
    return window


def holding(days: Iterable[date], config: Config) -> set[date]:
    """The partitions that stand for some days. Those before the first or after the last belong to the nearest."""
    today = utcnow().date()
    return {min(max(day, config.history_from), today) for day in days}


def ranges_of(days: Iterable[date]) -> list[Days]:
    """Join consecutive days, oldest first."""
    ranges: list[Days] = []
    for day in sorted(days):
        if ranges and ranges[-1][1] == day - DAY:
            ranges[-1] = (ranges[-1][0], day)
        else:
            ranges.append((day, day))
    return ranges


def without(ranges: list[Days], taken: set[date]) -> list[Days]:
    """Remove some days from the ranges, splitting a range where necessary."""
    return ranges_of({day for first, last in ranges for day in each_day(first, last)} - taken)


def in_pieces(ranges: list[Days], length: int) -> list[Days]:
    """Cut each range into pieces of at most `length` days."""
    return [
        (start, min(start + (length - 1) * DAY, last))
        for first, last in ranges
        for start in each_day(first, last)[::length]
    ]
