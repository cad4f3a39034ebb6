"""What USGS and the NWS say about a gauge: its name, its place, its sensors and its flood stages."""

from datetime import datetime

from riverwatch_dagster.db.database import Database
from riverwatch_dagster.db.statements import as_json, run
from riverwatch_dagster.ingest import sensor_choice
from riverwatch_dagster.ingest.nws import NwsClient
from riverwatch_dagster.ingest.usgs import UsgsClient
from riverwatch_dagster.phrases import STAGE


def refresh_details(db: Database, usgs: UsgsClient, sites: list[str], now: datetime) -> None:
    found = usgs.sites(sites)
    with db.write() as conn:
        run(conn, "ingest/store_sites.sql", sites=as_json(found))
        silent = sensor_choice.sites_with_dead_sensors(conn, sites, now)
    if described := usgs.sensors(silent):
        with db.write() as conn:
            sensor_choice.replace_dead(conn, described, now)


def refresh_flood_stages(db: Database, nws: NwsClient, site: str) -> None:
    """An answer with no stages erases none: a gauge in flood must not lose its alarm to a hiccup."""
    if stages := nws.flood_stages(site):
        with db.write() as conn:
            statement = "UPDATE gauges SET nws_stages = :stages WHERE site_code = :site"
            run(conn, statement, stages=as_json(stages), site=site)
            statement = "UPDATE series SET nws_thresholds = :stages WHERE (site_code, parameter_code) = (:site, :stage)"
            run(conn, statement, stages=as_json(stages), site=site, stage=STAGE)
