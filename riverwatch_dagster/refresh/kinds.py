"""The kinds of job in the refresh queue. To add one, write its method in `fetchers.py` and list it in `KINDS`."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import timedelta
from typing import Literal

from riverwatch_dagster.clock import BUCKET, DAY, HOUR, MINUTE
from riverwatch_dagster.refresh.fetchers import Fetcher

Service = Literal["usgs", "nws"]

_BATCH_SIZES = {"usgs": 400, "nws": 25}


@dataclass(frozen=True)
class JobKind:
    name: str
    service: Service
    # The shortest time between two fetches for one gauge. `wanted_by` may impose a longer one.
    time_to_live: timedelta
    # The statement that lists the gauges that need this kind now.
    wanted_by: str
    # Fetches and stores for some sites, and returns those that still lack what it fetches.
    fetch: Callable[[Fetcher, list[str]], set[str]]
    # The wait doubles after each failure, up to this.
    longest_delay: timedelta = 8 * HOUR

    @property
    def batch_size(self) -> int:
        """How many jobs a worker claims at once."""
        return _BATCH_SIZES[self.service]

    @property
    def wave(self) -> int:
        """Jobs for USGS go first. Each drain then sorts the jobs for the NWS into later waves."""
        return 0 if self.service == "usgs" else 1


_KINDS = (
    JobKind("readings", "usgs", BUCKET, "refresh/wanting_readings.sql", Fetcher.readings),
    JobKind("site_details", "usgs", DAY, "refresh/wanting_details.sql", Fetcher.site_details),
    JobKind(
        "flood_stages",
        "nws",
        10 * MINUTE,
        "refresh/wanting_flood_stages.sql",
        Fetcher.flood_stages,
        longest_delay=10 * MINUTE,
    ),
    JobKind("forecasts", "nws", 10 * MINUTE, "refresh/wanting_forecasts.sql", Fetcher.forecasts, longest_delay=HOUR),
    # Just under 10 minutes, so that every second poll from cron finds it due.
    JobKind(
        "observations",
        "nws",
        9 * MINUTE,
        "refresh/wanting_observations.sql",
        Fetcher.observations,
        longest_delay=9 * MINUTE,
    ),
)
KINDS = {kind.name: kind for kind in _KINDS}
