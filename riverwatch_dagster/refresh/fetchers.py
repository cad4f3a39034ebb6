"""The kinds of job in the refresh queue. To add one, write its method in `Fetcher` and list it in `KINDS`."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from typing import Literal

from riverwatch_dagster.clock import BUCKET, DAY, HOUR, MINUTE
from riverwatch_dagster.config.model import Config
from riverwatch_dagster.db.database import Database
from riverwatch_dagster.db.statements import Row, run
from riverwatch_dagster.history.outdated import Span
from riverwatch_dagster.ingest.http import HURRIED
from riverwatch_dagster.ingest.nws import flood_stages, forecasts, observations
from riverwatch_dagster.ingest.nws.client import NwsClient
from riverwatch_dagster.ingest.nws.ration import Ration
from riverwatch_dagster.ingest.store import Stored, note_fetched
from riverwatch_dagster.ingest.usgs import gauges, plan
from riverwatch_dagster.ingest.usgs.client import UsgsClient
from riverwatch_dagster.ingest.usgs.fetch import fetch
from riverwatch_dagster.ingest.usgs.plan import Target
from riverwatch_dagster.ingest.usgs.quota import Ledger
from riverwatch_dagster.watch.poll import LONGEST_LOOK

Service = Literal["usgs", "nws"]

_BATCH_SIZES = {"usgs": 400, "nws": 25}


@dataclass
class Fetcher:
    """Fetches for one drain. The method of each kind of job returns the sites that still lack what it fetches."""

    db: Database
    config: Config
    # When the drain began. What it stores is dated with this.
    now: datetime
    # The present time, for the NWS's limit.
    clock: Callable[[], datetime]
    # The readings stored so far, including those of a batch that failed later on.
    stored: Stored = field(default_factory=Stored)

    def readings(self, sites: list[str]) -> set[str]:
        with self.db.transaction() as conn:
            rows = run(conn, "refresh/refresh_targets.sql", sites=sites, earliest=self.now - LONGEST_LOOK, now=self.now)
            since = {Target.of(row): row.since for row in rows}
        self.readings_since(since, closes_gaps=True)
        with self.db.transaction() as conn:
            silent = "SELECT site_code FROM health_at(:now) WHERE freshness <> 'fresh' AND site_code = ANY (:sites)"
            return set(run(conn, silent, now=self.now, sites=sites).scalars())

    def readings_since(self, since: Mapping[Target, datetime], *, closes_gaps: bool) -> None:
        """Fetch each series from its own start. This records no check, so it has no effect on uptime.

        `closes_gaps` says that the starts reach back over any gap that polls have left.
        """
        with self._usgs() as usgs:
            for outcome in fetch(self.db, usgs, plan.up_to_now(dict(since), self.now), self.now):
                if outcome.error:
                    raise outcome.error
                self.stored += outcome.stored
                ids = [target.series_id for target in outcome.request.targets]
                with self.db.write() as conn:
                    note_fetched(conn, (Span(series_id, outcome.request.since, self.now) for series_id in ids))
                    if closes_gaps:
                        run(conn, "UPDATE monitoring_state SET gap_from = NULL WHERE series_id = ANY (:ids)", ids=ids)

    def site_details(self, sites: list[str]) -> set[str]:
        with self._usgs() as usgs:
            gauges.refresh_details(self.db, usgs, sites, self.now)
        return set()

    def flood_stages(self, sites: list[str]) -> set[str]:
        with self._nws() as nws:
            for site in sites:
                self._fetch_gauge(nws, site)
        return set()

    def forecasts(self, sites: list[str]) -> set[str]:
        with self._nws() as nws:
            for site in sites:
                # A forecast is of no use without the gauge's own record, which gives its identifier and its datum.
                if self._known(site).is_due:
                    self._fetch_gauge(nws, site)
                identifier = self._known(site).identifier
                forecast = nws.forecast(identifier) if identifier else None
                with self.db.write() as conn:
                    forecasts.store(conn, site, forecast)
        return set()

    def observations(self, sites: list[str]) -> set[str]:
        with self._nws() as nws:
            for site in sites:
                known = self._known(site)
                gauge = nws.gauge(site, known.nws_id)
                with self.db.write() as conn:
                    # A new answer restarts the comparison of datums, for which we have no readings just now.
                    if known.is_due:
                        flood_stages.store(conn, site, gauge, self.now)
                    observations.store(conn, site, gauge, self.clock())
        return set()

    def _fetch_gauge(self, nws: NwsClient, site: str) -> None:
        gauge = nws.gauge(site, self._known(site).nws_id)
        with self.db.write() as conn:
            flood_stages.store(conn, site, gauge, self.now)

    def _known(self, site: str) -> Row:
        """The gauge's two NWS identifiers, and whether the NWS's answer about it is missing or old."""
        statement = """SELECT nws_id, identifier, coalesce(ask_again_at <= :now, true) AS is_due
                       FROM gauges LEFT JOIN nws_gauges USING (site_code) WHERE site_code = :site"""
        with self.db.transaction() as conn:
            return run(conn, statement, site=site, now=self.now).one()

    def _usgs(self) -> UsgsClient:
        ledger = Ledger(self.db, self.config.usgs, "other", clock=lambda: self.now)
        return UsgsClient(self.config.usgs.url, HURRIED, ledger)

    def _nws(self) -> NwsClient:
        return NwsClient(self.config.nws.url, Ration(self.db, self.clock))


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
