"""Storing the NWS's answer about a gauge, and deciding which series its flood stages apply to and whether they hold."""

from dataclasses import dataclass, field
from datetime import datetime, timedelta
from itertools import groupby

from sqlalchemy import Connection

from riverwatch_dagster.clock import DAY, HOUR, MINUTE
from riverwatch_dagster.db.statements import Row, as_json, run
from riverwatch_dagster.ingest.nws import landmarks, stage_checks
from riverwatch_dagster.ingest.nws.replies import NwsGauge
from riverwatch_dagster.ingest.nws.stage_checks import (
    BEYOND_ANY_FLOOD_FEET,
    BEYOND_ANY_RISE_FEET,
    SAME_DATUM_FEET,
    Measures,
)
from riverwatch_dagster.parameters import DISCHARGE, LEVELS, STAGE

_ASK_AGAIN_AFTER = 7 * DAY
_SECOND_OPINION_AFTER = 15 * MINUTE
# An observation older than this is not about to be followed by another.
_LIVE_OBSERVATION = 6 * HOUR
# A river is seldom further than this above its usual level.
_HIGH_FLOOD_FEET = 50
_BEFORE_ANY_READING = datetime.fromisoformat("1800-01-01T00:00Z")


@dataclass
class _Assignment:
    """Our use of one answer. Migration 0005 describes the columns of `nws_gauges` that have the same names."""

    site_code: str
    ask_again_at: datetime | None
    series_id: int | None = None
    is_level: bool = False
    # The stages that the series will be judged by.
    thresholds: dict[str, float] | None = None
    usable: dict[str, float] = field(default_factory=dict)
    rejected: dict[str, float] = field(default_factory=dict)
    datum_offset: float | None = None
    mismatch: float | None = None
    compared_to: datetime | None = None


def store(conn: Connection, site: str, gauge: NwsGauge, now: datetime) -> None:
    """Store an answer, and apply its flood stages. Call inside `Database.write`."""
    has_stages = bool(stage_checks.sensible(gauge.stages, "stage") or stage_checks.sensible(gauge.flows, "flow"))
    run(conn, "INSERT INTO nws_gauges (site_code) VALUES (:site) ON CONFLICT DO NOTHING", site=site)
    earlier_stages = run(conn, "SELECT stages FROM nws_gauges WHERE site_code = :site", site=site).scalar_one()
    run(
        conn,
        "ingest/nws/store_nws_gauge.sql",
        site=site,
        now=now,
        identifier=gauge.identifier,
        measures=gauge.measures,
        has_stages=has_stages,
        stages=as_json(gauge.stages),
        flows=as_json(gauge.flows),
        # The observation is kept here only to compare datums, which takes a height.
        observed_at=None if gauge.observed_stage is None else gauge.observed_at,
        observed_stage=gauge.observed_stage,
    )
    landmarks.store(conn, site, gauge)
    from riverwatch_dagster.ingest.nws import datum_changes  # It loads numpy, which most commands do not need.

    datum_changes.follow(conn, site, earlier_stages, now)
    assign(conn, [site])


def compare_datums(conn: Connection) -> None:
    """Look again at gauges that lacked a reading to compare with the NWS's observation, and have had readings since."""
    waiting = """SELECT n.site_code FROM nws_gauges n JOIN inventory USING (series_id)
                 WHERE compared_to IS NOT NULL AND newest_at > compared_to"""
    sites = list(run(conn, waiting).scalars())
    if sites:
        assign(conn, sites)


def assign(conn: Connection, sites: list[str] | None = None) -> None:
    """Work out `series.nws_thresholds` from the stored answers, for these gauges or for all."""
    rows = run(conn, "ingest/nws/nws_answers.sql", sites=sites, parameters=[DISCHARGE, *LEVELS], near=stage_checks.NEAR)
    by_site = groupby(rows.all(), lambda row: row.site_code)
    assignments = [_assignment(conn, list(candidates)) for _, candidates in by_site]
    if assignments:
        run(conn, "ingest/nws/assign_nws_stages.sql", assigned=as_json(assignments))


def _assignment(conn: Connection, candidates: list[Row]) -> _Assignment:
    """Each candidate is one watched series of the gauge, joined to the NWS's answer."""
    answer = candidates[0]
    result = _Assignment(answer.site_code, ask_again_at=_after(answer, _ASK_AGAIN_AFTER))
    if answer.identifier is None:
        return result

    series = _judged_series(candidates)
    result.series_id = series.candidate_id
    result.is_level = series.parameter_code != DISCHARGE
    if result.is_level:
        given = answer.stages
        measures: Measures = "pool" if answer.measures == "pool" else "stage"
        result.usable = stage_checks.sensible(given, measures, answer.observed_stage)
    else:
        given = answer.flows if _flows_suffice(answer) else {}
        result.usable = stage_checks.sensible(given, "flow")
    result.thresholds = result.usable or None
    if result.is_level:
        _check_datum(series, result)
        if result.datum_offset is None and result.mismatch is None:
            _reject_unreachable_stages(conn, series, result)
    result.rejected = {name: value for name, value in given.items() if name not in result.usable}
    return result


def _judged_series(candidates: list[Row]) -> Row:
    """The series that the NWS's stages measure, unless only the user's own stages are left to judge by."""
    answer = candidates[0]
    flows = [one for one in candidates if one.parameter_code == DISCHARGE]
    levels = sorted((one for one in candidates if one.parameter_code != DISCHARGE), key=_unlikeliness)
    preferred = flows + levels[:1] if _is_judged_by_flow(answer) else levels[:1] + flows

    nws_has_stages = bool(answer.stages or answer.flows)
    if nws_has_stages and preferred[0].configured_thresholds is None:
        return preferred[0]
    return next((one for one in preferred if one.configured_thresholds), preferred[0])


def _is_judged_by_flow(answer: Row) -> bool:
    if answer.measures == "flow":
        return bool(answer.flows) or not answer.stages
    return bool(answer.flows) and not answer.stages


def _unlikeliness(series: Row) -> tuple[bool, float, bool]:
    """A sort key for a gauge's levels. The NWS's level is the one whose readings are nearest to the NWS's numbers."""
    # Without readings to go by, a pool is probably an elevation, and anything else is probably the stage.
    is_wrong_sort = (series.parameter_code == STAGE) == (series.measures == "pool")
    if series.newest_value is None:
        return True, 0, is_wrong_sort
    marks = series.stages.values() if series.observed_stage is None else [series.observed_stage]
    distance = min((abs(series.newest_value - mark) for mark in marks), default=0)
    return False, distance, is_wrong_sort


def _flows_suffice(answer: Row) -> bool:
    """At a stage gauge, a flow or two noted beside the stages would leave the other categories unwatched."""
    return bool(answer.measures == "flow" or answer.stages.keys() <= answer.flows.keys())


def _check_datum(series: Row, result: _Assignment) -> None:
    """Record whether the NWS is on our datum, and withhold its stages if it is not."""
    offset = _offset(series)
    # What was found before still holds, unless it was about another of the gauge's series.
    if series.series_id == series.candidate_id:
        result.mismatch = series.mismatch
        if offset is None:
            offset = series.datum_offset
    result.datum_offset = offset

    if offset is None:
        _wait_for_a_reading(series, result)
    elif abs(offset) <= SAME_DATUM_FEET:
        result.mismatch = None
    elif _confirms_earlier_mismatch(offset, series.earlier_offset):
        result.mismatch = offset
        result.ask_again_at = _after(series, DAY)
    else:
        _note_first_mismatch(series, offset, result)
    if result.mismatch is not None:
        result.thresholds = None


def _reject_unreachable_stages(conn: Connection, series: Row, result: _Assignment) -> None:
    """Without an observation to compare, the river's usual level is the only test of the stages' datum."""
    if not result.usable:
        return
    if series.newest_value is None:
        result.compared_to = _BEFORE_ANY_READING
        return
    # The median takes a month of readings, so it is read only where it could matter.
    if max(result.usable.values()) - series.newest_value <= BEYOND_ANY_FLOOD_FEET - _HIGH_FLOOD_FEET:
        return
    median = run(conn, "ingest/nws/median_level.sql", series_id=series.candidate_id).scalar_one()
    reachable = {name: stage for name, stage in result.usable.items() if stage - median <= BEYOND_ANY_FLOOD_FEET}
    if reachable != result.usable:
        result.usable = reachable
        result.thresholds = reachable or None
        result.ask_again_at = _after(series, DAY)


def _wait_for_a_reading(series: Row, result: _Assignment) -> None:
    if series.observed_at:
        result.compared_to = series.newest_at or _BEFORE_ANY_READING
        result.ask_again_at = _after(series, DAY)


def _note_first_mismatch(series: Row, offset: float, result: _Assignment) -> None:
    is_live = series.answered_at and series.answered_at - series.observed_at < _LIVE_OBSERVATION
    result.ask_again_at = _after(series, _SECOND_OPINION_AFTER if is_live else DAY)
    if series.had_stages and _is_in_flood(series):
        # One odd value, theirs or ours, must not end a flood. That takes a second observation that says the same.
        result.thresholds = series.nws_thresholds
    else:
        result.mismatch = offset


def _offset(series: Row) -> float | None:
    """How much higher the NWS reads than we do, or None if that cannot be told yet."""
    if series.observed_stage is None or series.newest_value is None:
        return None
    offset = stage_checks.datum_offset(series.observed_stage, series.near_seconds, series.near_stages)
    if offset is not None or series.has_flood_alarm:
        return offset
    ours = [series.newest_value, *series.near_stages]
    if all(abs(series.observed_stage - stage) > BEYOND_ANY_RISE_FEET for stage in ours):
        return round(float(series.observed_stage - series.newest_value), 2)
    return None


def _confirms_earlier_mismatch(offset: float, earlier: float | None) -> bool:
    if earlier is None:
        return False
    return abs(earlier) > SAME_DATUM_FEET and abs(offset - earlier) <= SAME_DATUM_FEET


def _is_in_flood(series: Row) -> bool:
    if not series.nws_thresholds:
        return False
    return bool(series.has_flood_alarm or (series.newest_value or 0) >= min(series.nws_thresholds.values()))


def _after(answer: Row, wait: timedelta) -> datetime | None:
    """None, which means at once, for an answer from an earlier release or from before a change of sensor."""
    return answer.answered_at + wait if answer.answered_at else None
