"""The blind spots that this configuration has, or will have once it has been polled."""

from datetime import datetime

from sqlalchemy import Connection

from riverwatch_dagster.config.load import ConfigFile
from riverwatch_dagster.db.database import Database
from riverwatch_dagster.db.statements import run
from riverwatch_dagster.doctor.finding import Finding
from riverwatch_dagster.doctor.usgs import UsgsAnswers
from riverwatch_dagster.ingest import catalog, store
from riverwatch_dagster.ingest.nws import flood_stages
from riverwatch_dagster.ingest.nws.client import NwsGauge
from riverwatch_dagster.ingest.usgs import gauges
from riverwatch_dagster.watch import blind_spots


def check(db: Database, file: ConfigFile, usgs: UsgsAnswers, nws: dict[str, NwsGauge], now: datetime) -> Finding:
    """Store the configuration and the answers as a poll would, read the blind spots, and roll everything back."""
    config = file.parse()
    with db.write() as conn, conn.begin_nested() as rehearsal:
        if run(conn, "SELECT fingerprint FROM settings").scalar() != file.fingerprint:
            catalog.apply(conn, config, now)
        gauges.store_sensors(conn, usgs.sensors, now)
        _store_readings(conn, usgs, list(nws), now)
        for site, answer in nws.items():
            flood_stages.store(conn, site, answer, now)
        spots = blind_spots.find(conn, now)
        rehearsal.rollback()
    if spots:
        return Finding("note", "blind spots", "\n".join(blind_spots.lines(spots)))
    return Finding("ok", "blind spots", "None.")


def _store_readings(conn: Connection, usgs: UsgsAnswers, sites: list[str], now: datetime) -> None:
    """Store the readings of these sites, so that they can be compared with the NWS's observations."""
    followed = "SELECT series_id, site_code, parameter_code, time_series_id FROM series WHERE site_code = ANY (:sites)"
    readings = {}
    for series in run(conn, followed, sites=sites):
        by_sensor = usgs.reply.readings.get((series.site_code, series.parameter_code), {})
        if series.time_series_id in by_sensor:
            readings[series.series_id] = list(by_sensor[series.time_series_id].values())
    store.store(conn, readings, now)
