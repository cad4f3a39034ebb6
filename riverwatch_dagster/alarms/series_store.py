"""Loading series from the database, with all that the alarm rules and the messages need of them."""

from datetime import datetime
from functools import lru_cache

import msgspec
from sqlalchemy import Connection

from riverwatch_dagster.alarms.memory import Memory
from riverwatch_dagster.alarms.optional import optional
from riverwatch_dagster.alarms.series import OtherReading, Series, leads
from riverwatch_dagster.config.alerts import Rule
from riverwatch_dagster.db.statements import Row, run
from riverwatch_dagster.estimates import store as estimate_store
from riverwatch_dagster.ingest.nws import forecasts, landmarks, observations
from riverwatch_dagster.parameters import LEVELS

_decode_memory = msgspec.json.Decoder(Memory).decode
decode_thresholds = msgspec.json.Decoder(dict[str, float]).decode


def load(conn: Connection, now: datetime, series_ids: list[int], *, for_rules: bool, with_stale: bool) -> list[Series]:
    """Load the source, the named series and those with an alarm.

    `for_rules` adds those that the rules must look at again although they have no new reading, and `with_stale`
    then adds every stale one.
    """
    observed = optional(conn, "the NWS's observations", lambda: observations.current(conn, now)) or {}
    rows = run(
        conn,
        "alarms/series.sql",
        series_ids=[*series_ids, *observed] if for_rules else series_ids,
        levels=list(LEVELS),
        now=now,
        for_rules=for_rules,
        with_stale=with_stale,
    )
    series = {row.series_id: _series(row) for row in rows}
    for series_id in observed.keys() & series.keys():
        series[series_id].nws_observation = observed[series_id]

    leading = {series_id: one for series_id, one in series.items() if one.is_lead}
    if leading:
        optional(conn, "forecasts", lambda: _add_forecasts(conn, leading, now))
        optional(conn, "impacts and crests", lambda: _add_landmarks(conn, leading))
    stale = {series_id: one for series_id, one in series.items() if one.is_stale(now)}
    if stale:
        _add_other_readings(conn, stale)
        add_empty_qualifiers(conn, stale, now)
        optional(conn, "estimates", lambda: _add_estimates(conn, stale, now))
    return list(series.values())


def _add_forecasts(conn: Connection, series: dict[int, Series], now: datetime) -> None:
    for series_id, forecast in forecasts.current(conn, now, series).items():
        series[series_id].forecast = forecast


def _add_landmarks(conn: Connection, series: dict[int, Series]) -> None:
    for series_id, found in landmarks.load(conn, series, only_in_use=True).items():
        series[series_id].landmarks = found


def _add_other_readings(conn: Connection, series: dict[int, Series]) -> None:
    for row in run(conn, "alarms/other_readings.sql", series_ids=list(series)):
        other = OtherReading(row.parameter_code, row.value, row.observed_at, row.value_then)
        series[row.series_id].others.append(other)


def add_empty_qualifiers(conn: Connection, series: dict[int, Series], now: datetime) -> None:
    for row in run(conn, "alarms/empty_qualifiers.sql", series_ids=list(series), now=now):
        series[row.series_id].empty_qualifiers = row.qualifiers


def _add_estimates(conn: Connection, series: dict[int, Series], now: datetime) -> None:
    estimates = estimate_store.current(conn, now, list(series))
    if not estimates:
        return
    best_donors = [estimate.donors[0] for estimate in estimates.values()]
    rows = run(conn, "SELECT site_code, site_name FROM gauges WHERE site_code = ANY (:sites)", sites=best_donors)
    names = {row.site_code: row.site_name for row in rows}
    for series_id, estimate in estimates.items():
        series[series_id].estimate = estimate
        series[series_id].donor_name = names.get(estimate.donors[0])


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
