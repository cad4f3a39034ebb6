"""Cutting work on many series into transactions of bounded size."""

from collections.abc import Iterable, Iterator
from datetime import timedelta

from riverwatch_dagster.clock import HOUR

# Each series has a fixed cost, so a shorter extent counts as this long.
_LEAST_EXTENT = 6 * HOUR


def batches(extents: Iterable[tuple[int, timedelta]], most: timedelta) -> Iterator[list[int]]:
    """Series ids, in lists whose extents of time add up to no more than `most`."""
    series_ids: list[int] = []
    total = timedelta()
    for series_id, extent in extents:
        if series_ids and total + extent > most:
            yield series_ids
            series_ids = []
            total = timedelta()
        series_ids.append(series_id)
        total += max(extent, _LEAST_EXTENT)
    if series_ids:
        yield series_ids
