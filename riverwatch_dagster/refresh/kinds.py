"""The registry of what the refresh queue can fetch. A new kind is one more entry in `KINDS`."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Literal

from riverwatch_dagster.clock import BUCKET, DAY, HOUR, MINUTE
from riverwatch_dagster.config.model import Config
from riverwatch_dagster.db.database import Database
from riverwatch_dagster.db.statements import Row, run
from riverwatch_dagster.history.outdated import Span
from riverwatch_dagster.ingest.http import HURRIED
from riverwatch_dagster.ingest.nws import flood_stages, forecasts
from riverwatch_dagster.ingest.nws.client import NwsClient
from riverwatch_dagster.ingest.store import note_fetched
from riverwatch_dagster.ingest.usgs import gauges, plan
from riverwatch_dagster.ingest.usgs.client import UsgsClient
from riverwatch_dagster.ingest.usgs.fetch import fetch
from riverwatch_dagster.ingest.usgs.plan import Target
from riverwatch_dagster.ingest.usgs.quota import Ledger
from riverwatch_dagster.watch.poll import LONGEST_LOOK

Service = Literal["usgs", "nws"]


@dataclass(frozen=True)
class Kind:
    name: str
    service: Service
    time_to_live: timedelta
    # The statement that lists the gauges to which this kind applies just now.
    wanted_by: str
    # Fetches and stores for these gauges, and returns those that are still wanting.
    fetch: Callable[[Database, Config, list[str], datetime], set[str]]
    batch_size: int
    # After a failure it waits twice as long each time, up to this.
    longest_delay: timedelta = 8 * HOUR
    strategy: Literal["scheduled", "on_demand"] = "scheduled"

    @property
    def wave(self) -> int:
        """Jobs for USGS go first. Those for the NWS are put in order by each drain."""
        return 0 if self.service == "usgs" else 1


def _usgs(db: Database, config: Config, now: datetime) -> UsgsClient:
    return UsgsClient(config.usgs.url, HURRIED, Ledger(db, config.usgs, "other", clock=lambda: now))


def _readings(db: Database, config: Config, sites: list[str], now: datetime) -> set[str]:
    """Records no check, so that chasing a silent gauge does not weigh on its uptime."""
    with db.transaction() as conn:
        rows = run(conn, "refresh/refresh_targets.sql", sites=sites, earliest=now - LONGEST_LOOK, now=now)
        since = {Target.of(row): row.since for row in rows}
    with _usgs(db, config, now) as usgs:
        for outcome in fetch(db, usgs, plan.up_to_now(since, now), now):
            if outcome.error:
                raise outcome.error
            ids = [target.series_id for target in outcome.request.targets]
            with db.write() as conn:
                note_fetched(conn, (Span(series_id, outcome.request.since, now) for series_id in ids))
                run(conn, "UPDATE monitoring_state SET gap_from = NULL WHERE series_id = ANY (:ids)", ids=ids)
    with db.transaction() as conn:
        silent = "SELECT site_code FROM health_at(:now) WHERE freshness <> 'fresh' AND site_code = ANY (:sites)"
        return set(run(conn, silent, now=now, sites=sites).scalars())


def _details(db: Database, config: Config, sites: list[str], now: datetime) -> set[str]:
    with _usgs(db, config, now) as usgs:
        gauges.refresh_details(db, usgs, sites, now)
    return set()


def _flood_stages(db: Database, config: Config, sites: list[str], now: datetime) -> set[str]:
    with NwsClient(config.nws.url) as nws:
        for site in sites:
            _ask_about_gauge(db, nws, site, now)
    return set()


def _forecasts(db: Database, config: Config, sites: list[str], now: datetime) -> set[str]:
    """A forecast is no use without the gauge's own record, which has its identifier and tells its datum."""
    with NwsClient(config.nws.url) as nws:
        for site in sites:
            known = _nws_record(db, site)
            if known.ask_again_at is None or known.ask_again_at <= now:
                _ask_about_gauge(db, nws, site, now)
                known = _nws_record(db, site)
            forecast = nws.forecast(known.identifier) if known.identifier else None
            with db.write() as conn:
                forecasts.store(conn, site, forecast)
    return set()


def _ask_about_gauge(db: Database, nws: NwsClient, site: str, now: datetime) -> None:
    gauge = nws.gauge(site, _nws_record(db, site).nws_id)
    with db.write() as conn:
        flood_stages.store(conn, site, gauge, now)


def _nws_record(db: Database, site: str) -> Row:
    statement = """SELECT nws_id, identifier, ask_again_at FROM gauges LEFT JOIN nws_gauges USING (site_code)
                   WHERE site_code = :site"""
    with db.transaction() as conn:
        return run(conn, statement, site=site).one()


KINDS = {
    kind.name: kind
    for kind in (
        Kind("readings", "usgs", BUCKET, "refresh/wanting_readings.sql", _readings, batch_size=400),
        Kind("site_details", "usgs", DAY, "refresh/wanting_details.sql", _details, batch_size=400),
        # The two statements decide when each gauge is due, and the time to live is only the least wait.
        Kind(
            "flood_stages",
            "nws",
            10 * MINUTE,
            "refresh/wanting_flood_stages.sql",
            _flood_stages,
            batch_size=25,
            longest_delay=10 * MINUTE,
        ),
        Kind(
            "forecasts",
            "nws",
            10 * MINUTE,
            "refresh/wanting_forecasts.sql",
            _forecasts,
            batch_size=25,
            longest_delay=HOUR,
        ),
    )
}
