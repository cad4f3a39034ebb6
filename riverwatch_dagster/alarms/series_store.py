"""Loading series from the database, with all that the alarm rules and the messages need of them."""

from datetime import datetime
from functools import lru_cache

import msgspec
from sqlalchemy import Connection

from riverwatch_dagster.alarms.memory import Memory
from riverwatch_dagster.alarms.optional import optional
from riverwatch_dagster.alarms.series import Series, leads
from riverwatch_dagster.config.alerts import Rule
from riverwatch_dagster.db.statements import Row, run
from riverwatch_dagster.estimates import store as estimate_store
from riverwatch_dagster.ingest.nws import forecasts
from riverwatch_dagster.parameters import LEVELS

_decode_memory = msgspec.json.Decoder(Memory).decode
decode_thresholds = msgspec.json.Decoder(dict[str, float]).decode


def load(conn: Connection, now: datetime, series_ids: list[int], **options: bool) -> list[Series]:
    rows = run(conn, "alarms/series.sql", series_ids=series_ids, levels=list(LEVELS), now=now, **options)
    series = {row.series_id: _series(row) for row in rows}
    if gauges := [series_id for series_id, one in series.items() if one.is_lead]:
        optional(conn, "forecasts", lambda: _add_forecasts(conn, series, gauges, now))
        if silent := [series_id for series_id, one in series.items() if one.is_stale(now)]:
            optional(conn, "estimates", lambda: _add_estimates(conn, series, silent, now))
    return list(series.values())


def _add_forecasts(conn: Connection, series: dict[int, Series], series_ids: list[int], now: datetime) -> None:
    for series_id, forecast in forecasts.current(conn, now, series_ids).items():
        series[series_id].forecast = forecast


def _add_estimates(conn: Connection, series: dict[int, Series], series_ids: list[int], now: datetime) -> None:
    if found := estimate_store.current(conn, now, series_ids):
        sites = [estimate.donors[0] for estimate in found.values()]
        rows = run(conn, "SELECT site_code, site_name FROM gauges WHERE site_code = ANY (:sites)", sites=sites)
        names = {row.site_code: row.site_name for row in rows}
        for series_id, estimate in found.items():
            series[series_id].estimate, series[series_id].donor_name = estimate, names.get(estimate.donors[0])


def _series(row: Row) -> Series:
    thresholds = decode_thresholds(row.thresholds)
    return Series(
        series_id=row.series_id,
        site_code=row.site_code,
        parameter_code=row.parameter_code,
        site_name=row.site_name,
        value=row.value,
        observed_at=row.observed_at,
        stale_after=row.stale_after,
        reports_every=row.reports_every,
        expects_readings=row.expects_readings,
        is_held=row.is_held,
        is_configured=row.is_configured,
        in_season=row.in_season,
        is_answered=row.is_answered,
        is_current=row.is_current,
        is_lead=leads(
            row.parameter_code,
            has_thresholds=bool(thresholds),
            gauge_has_thresholds=row.gauge_has_thresholds,
            gauge_has_level=row.gauge_has_level,
        ),
        failed_requests=row.failed_requests,
        others_observed_at=row.others_observed_at,
        thresholds=thresholds,
        rules=_rules(row.rules),
        suppressed_above=row.suppressed_above,
        memory=_decode_memory(row.memory) if row.memory else Memory(),
    )


@lru_cache(maxsize=1024)
def _rules(stored: str) -> list[Rule]:
    return [Rule.model_validate(rule) for rule in msgspec.json.decode(stored)]
