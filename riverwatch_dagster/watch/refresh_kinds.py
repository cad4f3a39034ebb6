"""The registry of what the refresh queue can fetch. A new kind is one more entry in `KINDS`."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Literal

from riverwatch_dagster.clock import BUCKET, DAY
from riverwatch_dagster.config.model import Config
from riverwatch_dagster.db.database import Database
from riverwatch_dagster.db.statements import run
from riverwatch_dagster.history.outdated import Span
from riverwatch_dagster.ingest import gauges, plan
from riverwatch_dagster.ingest.fetch import fetch
from riverwatch_dagster.ingest.http import HURRIED
from riverwatch_dagster.ingest.nws import NwsClient
from riverwatch_dagster.ingest.plan import Target
from riverwatch_dagster.ingest.quota import Ledger
from riverwatch_dagster.ingest.store import note_fetched
from riverwatch_dagster.ingest.usgs import UsgsClient
from riverwatch_dagster.watch.poll import LONGEST_LOOK


@dataclass(frozen=True)
class Kind:
    name: str
    time_to_live: timedelta
    strategy: Literal["scheduled", "on_demand"]
    # The statement that lists the gauges to which this kind applies just now.
    wanted_by: str
    # Fetches and stores for these gauges, and returns those that are still wanting.
    fetch: Callable[[Database, Config, list[str], datetime], set[str]]
    batch_size: int


def _usgs(db: Database, config: Config, now: datetime) -> UsgsClient:
    return UsgsClient(config.usgs.url, HURRIED, Ledger(db, config.usgs, "other", clock=lambda: now))


def _readings(db: Database, config: Config, sites: list[str], now: datetime) -> set[str]:
    """Records no check, so that chasing a silent gauge does not weigh on its uptime."""
    with db.transaction() as conn:
        rows = run(conn, "watch/refresh_targets.sql", sites=sites, earliest=now - LONGEST_LOOK, now=now)
        since = {Target(*row[:5]): row.since for row in rows}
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
            gauges.refresh_flood_stages(db, nws, site)
    return set()


KINDS = {
    kind.name: kind
    for kind in (
        Kind("readings", BUCKET, "scheduled", "watch/wanting_readings.sql", _readings, batch_size=400),
        Kind("site_details", DAY, "scheduled", "watch/wanting_details.sql", _details, batch_size=400),
        Kind("flood_stages", 7 * DAY, "scheduled", "watch/wanting_flood_stages.sql", _flood_stages, batch_size=25),
    )
}
