"""How a run's tags name its days."""

from collections.abc import Mapping
from datetime import date

from riverwatch_dagster.clock import DAY

# The first and last day of a range, both included.
Days = tuple[date, date]

_ONE = "dagster/partition"
_FIRST = "dagster/asset_partition_range_start"
_LAST = "dagster/asset_partition_range_end"


def tags_for(first: date, last: date) -> dict[str, str]:
    if first == last:
        return {_ONE: first.isoformat()}
    return {_FIRST: first.isoformat(), _LAST: last.isoformat()}


def days_of(tags: Mapping[str, str]) -> Days | None:
    first = tags.get(_FIRST, tags.get(_ONE))
    last = tags.get(_LAST, tags.get(_ONE))
    if not first or not last:
        return None
    return date.fromisoformat(first), date.fromisoformat(last)


def each_day(first: date, last: date) -> list[date]:
    return [first + offset * DAY for offset in range((last - first).days + 1)]
