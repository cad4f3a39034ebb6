"""How a run names its days, in its tags."""

from collections.abc import Mapping
from datetime import date

_ONE, _FIRST, _LAST = "dagster/partition", "dagster/asset_partition_range_start", "dagster/asset_partition_range_end"


def tags_for(first: date, last: date) -> dict[str, str]:
    return {_ONE: first.isoformat()} if first == last else {_FIRST: first.isoformat(), _LAST: last.isoformat()}


def days_of(tags: Mapping[str, str]) -> tuple[date, date] | None:
    first, last = tags.get(_FIRST, tags.get(_ONE)), tags.get(_LAST, tags.get(_ONE))
    return (date.fromisoformat(first), date.fromisoformat(last)) if first and last else None
