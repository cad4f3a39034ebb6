"""The daily partitions, which start at `history_from`, and what becomes of the days before it."""

from datetime import date

import dagster as dg

from riverwatch_dagster.clock import FIRST_DAY, Window, midnight
from riverwatch_dagster.config.model import Config

# The first and the last of a range.
Days = tuple[date, date]


def daily(config: Config) -> dg.DailyPartitionsDefinition:
    return dg.DailyPartitionsDefinition(start_date=config.history_from.isoformat(), timezone="UTC", end_offset=1)


def to_fetch(lacking: list[Days], config: Config) -> list[Days]:
    """Earlier days are not fetched. They stay noted as lacking, in case the key is moved back."""
    return [(max(first, config.history_from), last) for first, last in lacking if last >= config.history_from]


def to_compute(changed: list[Days], config: Config) -> list[Days]:
    """What is stored for earlier days is kept current by the first partition; see `with_earlier_days`."""
    start, ranges = config.history_from, to_fetch(changed, config)
    if any(first < start for first, _ in changed) and not any(first == start for first, _ in ranges):
        return [(start, start), *ranges]
    return ranges


def with_earlier_days(window: Window, first_partition: date) -> Window:
    return Window(midnight(FIRST_DAY), window.end) if window.start.date() <= first_partition else window
