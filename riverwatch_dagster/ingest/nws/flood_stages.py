"""Keeps the NWS's answer about a gauge, and decides which series its flood stages are for, and whether they hold."""

from dataclasses import dataclass, field
from datetime import datetime, timedelta
from itertools import groupby
from typing import TYPE_CHECKING

from sqlalchemy import Connection

from riverwatch_dagster.clock import DAY, HOUR, MINUTE
from riverwatch_dagster.db.statements import Row, as_json, run
from riverwatch_dagster.ingest.nws import landmarks, stage_checks
from riverwatch_dagster.ingest.nws.stage_checks import SAME_DATUM_FEET
from riverwatch_dagster.parameters import DISCHARGE, LEVELS, STAGE

if TYPE_CHECKING:
    from riverwatch_dagster.ingest.nws.client import NwsGauge

_SECOND_OPINION_AFTER = 15 * MINUTE
# An observation older than this is not about to be followed by another.
_LIVE_OBSERVATION = 6 * HOUR
# No river moves this far between two readings, so it is another datum even if their times differ.
_BEYOND_ANY_RISE_FEET = 60
_BEFORE_ANY_READING = datetime.fromisoformat("1800-01-01T00:00Z")


@dataclass
class _Assignment:
    """What `nws_gauges` holds under the same names. `thresholds` is what the series will be judged by."""

    site_code: str
    ask_again_at: datetime | None
    series_id: int | None = None
    is_level: bool = False
    thresholds: dict[str, float] | None = None
    usable: dict[str, float] = field(default_factory=dict)
    rejected: dict[str, float] = field(default_factory=dict)
    datum_offset: float | None = None
    mismatch: float | None = None
    compared_to: datetime | None = None


def store(conn: Connection, site: str, gauge: "NwsGauge", now: datetime) -> None:
    run(conn, "INSERT INTO nws_gauges (site_code) VALUES (:site) ON CONFLICT DO NOTHING", site=site)
    run(
        conn,
        "ingest/nws/store_nws_gauge.sql",
        site=site,
        now=now,
        identifier=gauge.identifier,
        measures=gauge.measures,
        has_stages=bool(stage_checks.sensible(gauge.stages, "stage") or stage_checks.sensible(gauge.flows, "flow")),
        stages=as_json(gauge.stages),
        flows=as_json(gauge.flows),
        observed_at=None if gauge.observed_stage is None else gauge.observed_at,
        observed_stage=gauge.observed_stage,
    )
    landmarks.store(conn, site, gauge)
    assign(conn, [site])


def compare_datums(conn: Connection) -> None:
    """Look again at the gauges that lacked a reading to compare with the NWS's, and have had readings since."""
    waiting = """SELECT n.site_code FROM nws_gauges n JOIN inventory USING (series_id)
                 WHERE compared_to IS NOT NULL AND newest_at > compared_to"""
    if sites := list(run(conn, waiting).scalars()):
        assign(conn, sites)


def assign(conn: Connection, sites: list[str] | None = None) -> None:
    """Work out `series.nws_thresholds` from the stored answers, for these gauges or for all."""
    rows = run(conn, "ingest/nws/nws_answers.sql", sites=sites, parameters=[DISCHARGE, *LEVELS], near=stage_checks.NEAR)
    if assigned := [_assignment(list(series)) for _, series in groupby(rows, lambda row: row.site_code)]:
        run(conn, "ingest/nws/assign_nws_stages.sql", assigned=as_json(assigned))


def _assignment(candidates: list[Row]) -> _Assignment:
    answer = candidates[0]
    result = _Assignment(answer.site_code, ask_again_at=_after(answer, 7 * DAY))
    if answer.identifier is None or not (series := _judged_series(candidates)):
        return result
    result.series_id, result.is_level = series.candidate_id, series.parameter_code != DISCHARGE
    if result.is_level:
        given = answer.stages
        result.usable = stage_checks.sensible(
            given, "pool" if answer.measures == "pool" else "stage", answer.observed_stage
        )
    else:
        given = answer.flows if _flows_suffice(answer) else {}
        result.usable = stage_checks.sensible(given, "flow")
    result.rejected = {name: value for name, value in given.items() if name not in result.usable}
    result.thresholds = result.usable or None
    if result.is_level:
        _check_datum(series, result)
    return result


def _judged_series(candidates: list[Row]) -> Row | None:
    """The series that the user gave stages for, else the one that the NWS's stages measure."""
    answer = candidates[0]
    discharge = next((one for one in candidates if one.parameter_code == DISCHARGE), None)
    level = min((one for one in candidates if one is not discharge), key=_unlikeliness, default=None)
    by_flow = not answer.stages and bool(answer.flows)
    if answer.measures == "flow":
        by_flow = bool(answer.flows) or not answer.stages
    preferred = [one for one in ((discharge, level) if by_flow else (level, discharge)) if one]
    nws_has_stages = bool(answer.stages or answer.flows)
    if preferred and preferred[0].configured_thresholds is None and nws_has_stages:
        return preferred[0]
    return next((one for one in preferred if one.configured_thresholds), preferred[0] if preferred else None)


def _unlikeliness(series: Row) -> tuple[bool, float, bool]:
    """Of several heights, the NWS's is the one that reads as it does. Failing that, a pool's is an elevation."""
    marks = [series.observed_stage] if series.observed_stage is not None else series.stages.values()
    has_reading = series.newest_value is not None
    distance = min((abs(series.newest_value - mark) for mark in marks), default=0) if has_reading else 0
    return not has_reading, distance, (series.parameter_code == STAGE) == (series.measures == "pool")


def _flows_suffice(answer: Row) -> bool:
    """At a stage gauge, a flow or two noted beside the stages would leave the other categories unwatched."""
    return bool(answer.measures == "flow" or answer.stages.keys() <= answer.flows.keys())


def _check_datum(series: Row, result: _Assignment) -> None:
    is_same_series = series.series_id == series.candidate_id
    offset = _offset(series)
    if offset is None and is_same_series:
        offset = series.datum_offset
    result.datum_offset, result.mismatch = offset, series.mismatch if is_same_series else None
    if offset is None:
        if series.observed_at:
            result.compared_to = series.newest_at or _BEFORE_ANY_READING
            result.ask_again_at = _after(series, DAY)
    elif abs(offset) <= SAME_DATUM_FEET:
        result.mismatch = None
    elif series.earlier_offset is not None and _is_same_mismatch(offset, series.earlier_offset):
        result.mismatch, result.ask_again_at = offset, _after(series, DAY)
    else:
        is_live = series.answered_at and series.answered_at - series.observed_at < _LIVE_OBSERVATION
        result.ask_again_at = _after(series, _SECOND_OPINION_AFTER if is_live else DAY)
        if series.had_stages and _is_in_flood(series):
            # One odd value, theirs or ours, must not end a flood. It takes a second observation that says the same.
            result.thresholds = series.nws_thresholds
        else:
            result.mismatch = offset
    if result.mismatch is not None:
        result.thresholds = None


def _offset(series: Row) -> float | None:
    if series.observed_stage is None or series.newest_value is None:
        return None
    offset = stage_checks.datum_offset(series.observed_stage, series.near_seconds, series.near_stages)
    apart = round(float(series.observed_stage - series.newest_value), 2)
    is_far_apart = abs(apart) > _BEYOND_ANY_RISE_FEET and all(
        abs(series.observed_stage - stage) > _BEYOND_ANY_RISE_FEET for stage in series.near_stages
    )
    return apart if offset is None and is_far_apart and not series.has_flood_alarm else offset


def _is_same_mismatch(offset: float, earlier: float) -> bool:
    return abs(earlier) > SAME_DATUM_FEET >= abs(offset - earlier)


def _is_in_flood(series: Row) -> bool:
    if not series.nws_thresholds:
        return False
    return bool(series.has_flood_alarm or (series.newest_value or 0) >= min(series.nws_thresholds.values()))


def _after(answer: Row, wait: timedelta) -> datetime | None:
    """None, which is at once, for an answer from an earlier release, or from before a change of sensor."""
    return answer.answered_at + wait if answer.answered_at else None
