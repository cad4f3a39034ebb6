"""Alarms in the database: loading them with their series, and saving what has changed."""

import logging
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from datetime import datetime
from functools import lru_cache
from typing import Any, TypeVar

import msgspec
from sqlalchemy import Connection
from sqlalchemy.exc import DBAPIError

from riverwatch_dagster.alarms.kinds import KINDS
from riverwatch_dagster.alarms.model import Alarm, Alarms
from riverwatch_dagster.alarms.series import Memory, Series, leads
from riverwatch_dagster.config.alerts import Rule
from riverwatch_dagster.db.statements import Row, as_json, run
from riverwatch_dagster.estimates import store as estimate_store
from riverwatch_dagster.history import events
from riverwatch_dagster.ingest.nws import forecasts
from riverwatch_dagster.parameters import LEVELS

T = TypeVar("T")

log = logging.getLogger(__name__)

_encode = msgspec.json.encode
_decode_memory = msgspec.json.Decoder(Memory).decode
decode_thresholds = msgspec.json.Decoder(dict[str, float]).decode


def load(conn: Connection, now: datetime, alarm_ids: Iterable[int] = ()) -> Alarms:
    """The alarms that are open or still to be told, and any others that are named."""
    alarms = _load_alarms(conn, list(alarm_ids))
    series = _load_series(conn, now, [alarm.series_id for alarm in alarms], for_rules=False, with_stale=False)
    return Alarms(series, alarms)


@contextmanager
def changing(conn: Connection, now: datetime, series_ids: Iterable[int], *, with_stale: bool) -> Iterator[Alarms]:
    """The same, with every series that the rules must look at. What has changed by the end of the block is saved."""
    flooding = optional(conn, "forecasts", lambda: forecasts.flooding(conn, now)) or {}
    estimated = optional(conn, "estimates", lambda: estimate_store.current(conn, now)) or {}
    series = _load_series(conn, now, [*series_ids, *flooding, *estimated], for_rules=True, with_stale=with_stale)
    last_id = run(conn, "SELECT coalesce(max(alarm_id), 0) FROM alarms").scalar_one()
    alarms = Alarms(series, _load_alarms(conn, []), last_id)
    alarms_before = {alarm.alarm_id: _encode(alarm) for alarm in alarms.all}
    memories_before = {one.series_id: _encode(one.memory) for one in series}
    yield alarms

    if changed := [alarm for alarm in alarms.all if _encode(alarm) != alarms_before.get(alarm.alarm_id)]:
        rows = (vars(alarm) | {"facts": None, "kind": alarm.kind, "detail": alarm.facts} for alarm in changed)
        run(conn, "alarms/save_alarms.sql", alarms=as_json(rows))
    memories = [
        {"series_id": one.series_id, "in_progress": one.memory.in_progress, "memory": one.memory}
        for one in series
        if _encode(one.memory) != memories_before[one.series_id]
    ]
    if memories:
        run(conn, "alarms/save_memory.sql", memories=as_json(memories))
    if alarms.events:
        events.log(conn, sorted(alarms.events, key=lambda event: event.occurred_at))


def optional(conn: Connection, what: str, read: Callable[[], T]) -> T | None:
    """Read something that alarms can do without, so that a fault in it stops none of them. None if it failed."""
    try:
        with conn.begin_nested():
            return read()
    except Exception as error:
        if isinstance(error, DBAPIError) and error.connection_invalidated:
            raise
        log.exception("Going on without %s", what)
        return None


def _load_alarms(conn: Connection, alarm_ids: list[int]) -> list[Alarm[Any]]:
    rows = run(
        conn,
        """SELECT *, detail::text AS facts FROM alarms
           WHERE (NOT settled OR alarm_id = ANY (:alarm_ids)) AND kind = ANY (:kinds) ORDER BY alarm_id""",
        alarm_ids=alarm_ids,
        kinds=list(KINDS),
    )
    return [
        Alarm(
            alarm_id=row.alarm_id,
            series_id=row.series_id,
            facts=msgspec.json.decode(row.facts, type=KINDS[row.kind]),
            name=row.name,
            rank=row.rank,
            worsenings=row.worsenings,
            opened_at=row.opened_at,
            evidence_at=row.evidence_at,
            closed_at=row.closed_at,
            withdrawn=row.withdrawn,
            acknowledged_at=row.acknowledged_at,
            acknowledged_by=row.acknowledged_by,
            settled=row.settled,
        )
        for row in rows
    ]


def _load_series(conn: Connection, now: datetime, series_ids: list[int], **options: bool) -> list[Series]:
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
