"""Fetches and stores USGS's metadata for gauges: their names, positions and sensors."""

from datetime import datetime

from sqlalchemy import Connection

from riverwatch_dagster.db.database import Database
from riverwatch_dagster.db.statements import as_json, run
from riverwatch_dagster.history import outdated
from riverwatch_dagster.ingest import catalog
from riverwatch_dagster.ingest.usgs import sensor_choice
from riverwatch_dagster.ingest.usgs.client import UsgsClient
from riverwatch_dagster.ingest.usgs.sensor_choice import Described
from riverwatch_dagster.parameters import DISCHARGE, ELEVATIONS, LEVELS, STAGE


def refresh_details(db: Database, usgs: UsgsClient, sites: list[str], now: datetime) -> None:
    found = usgs.sites(sites)
    with db.write() as conn:
        if in_another_zone := list(run(conn, "ingest/usgs/store_sites.sql", sites=as_json(found)).scalars()):
            outdated.note_new_zone(conn, in_another_zone, now)
        watched = "SELECT DISTINCT parameter_code FROM series WHERE watched AND site_code = ANY (:sites)"
        parameters = {DISCHARGE, *LEVELS, *run(conn, watched, sites=sites).scalars()}
    described = usgs.sensors(sites, sorted(parameters))
    with db.write() as conn:
        store_sensors(conn, described, now)


def store_sensors(conn: Connection, described: Described, now: datetime) -> None:
    sensor_choice.review(conn, described, now)
    sites = sorted({site for site, parameter in described if parameter in ELEVATIONS})
    lakes = {site: elevation for site in sites if (elevation := elevation_of(site, described))}
    for site, elevation in lakes.items():
        catalog.watch_elevation(conn, site, elevation)
    if lakes:
        sensor_choice.review(conn, {key: described[key] for key in lakes.items()}, now)


def elevation_of(site: str, described: Described) -> str | None:
    """The parameter that gives the height of the water at a site which has no stage, such as a lake."""
    sensors = [sensor for parameter in (DISCHARGE, *LEVELS) for sensor in described.get((site, parameter), ())]
    live = {sensor.parameter_code for sensor in sensor_choice.live_among(sensors)}
    return None if STAGE in live else next((parameter for parameter in ELEVATIONS if parameter in live), None)
