"""Divides the wanted series and periods into requests that fill their pages."""

import hashlib
import math
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from functools import cached_property
from typing import NamedTuple

from riverwatch_dagster.clock import BUCKET, Window
from riverwatch_dagster.db.statements import Row
from riverwatch_dagster.ingest.usgs.client import LONGEST_SPAN, PAGE_ROWS, SITE_LIST_BYTES, site_lists, url_cost

# Estimates assume a reading every 15 minutes. A gauge that records more often only adds a page.
_ROWS_PER_PIECE = int(1.8 * PAGE_ROWS)


class Target(NamedTuple):
    """A series to fetch, and the sensor that it follows."""

    series_id: int
    site_code: str
    parameter_code: str
    time_series_id: str | None
    time_series_since: datetime | None

    @classmethod
    def of(cls, row: Row) -> "Target":
        return cls(row.series_id, row.site_code, row.parameter_code, row.time_series_id, row.time_series_since)


@dataclass(frozen=True)
class Request:
    """Some series over a period. With no `until`, the period has no end."""

    targets: list[Target]
    since: datetime
    until: datetime | None = None

    @cached_property
    def sites(self) -> list[str]:
        return sorted({target.site_code for target in self.targets})

    @property
    def parameters(self) -> list[str]:
        return sorted({target.parameter_code for target in self.targets})

    @cached_property
    def key(self) -> str:
        ids = [target.series_id for target in self.targets]
        return hashlib.sha256(f"{self.since} {self.until} {ids}".encode()).hexdigest()

    def span(self, now: datetime) -> timedelta:
        return (self.until or now) - self.since

    def cut(self, most_sites: int) -> tuple["Request", "Request"]:
        """Divide the sites into as few equal parts as the limit allows. Return the first part, and all the rest."""
        parts = math.ceil(len(self.sites) / most_sites)
        first = set(self.sites[: math.ceil(len(self.sites) / parts)])
        return (
            replace(self, targets=[target for target in self.targets if target.site_code in first]),
            replace(self, targets=[target for target in self.targets if target.site_code not in first]),
        )

    def periods(self, longest: timedelta | None, now: datetime) -> list[tuple[datetime, datetime | None]]:
        """Divide the period into parts no longer than `longest`. The last part ends where the request does."""
        if longest is None or self.span(now) <= longest:
            return [(self.since, self.until)]
        *earlier, last = Window(self.since, self.until or now).split(longest)
        return [*earlier, (last.start, self.until)]


def for_window(targets: Iterable[Target], window: Window) -> Iterator[Request]:
    """Requests for a past window, oldest first. Each has as many sites as a URL holds, and fills about two pages."""
    by_site = _by_site(targets)
    for sites in site_lists(by_site):
        batch = [target for site in sites for target in by_site[site]]
        length = min(max(1, _ROWS_PER_PIECE // len(batch)) * BUCKET, LONGEST_SPAN)
        yield from (Request(batch, *part) for part in window.split(length))


def up_to_now(since: dict[Target, datetime], now: datetime, *, expect_rows: bool = True) -> Iterator[Request]:
    """Requests with no end. Each has one start for all its sites, so sites that are equally far behind go together."""
    by_site = _by_site(since)
    starts = {site: min(since[target] for target in targets) for site, targets in by_site.items()}
    batch: list[Target] = []
    start = now
    room = SITE_LIST_BYTES
    for site in sorted(by_site, key=lambda site: (starts[site], site)):
        expected_rows = len(batch) * ((now - start) / BUCKET)
        is_full = expect_rows and expected_rows > PAGE_ROWS * 0.9
        if batch and (url_cost(site) > room or is_full):
            yield Request(batch, start)
            batch = []
        if not batch:
            start = starts[site]
            room = SITE_LIST_BYTES
        batch += by_site[site]
        room -= url_cost(site)
    if batch:
        yield Request(batch, start)


def for_these_alone(targets: Iterable[Target], since: datetime, now: datetime) -> Iterator[Request]:
    """Requests for series that are likely to have no rows.

    A request asks for every pair of its sites and parameters, so only sites that want the same ones go together.
    """
    alike: dict[frozenset[str], dict[Target, datetime]] = defaultdict(dict)
    for of_site in _by_site(targets).values():
        alike[frozenset(target.parameter_code for target in of_site)] |= dict.fromkeys(of_site, since)
    for group in alike.values():
        yield from up_to_now(group, now, expect_rows=False)


def _by_site(targets: Iterable[Target]) -> dict[str, list[Target]]:
    by_site = defaultdict(list)
    for target in targets:
        by_site[target.site_code].append(target)
    return by_site
