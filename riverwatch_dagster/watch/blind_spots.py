"""Blind spots: the ways in which a gauge is watched less well than it seems, each with a suggested fix."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime
from typing import Literal

from sqlalchemy import Connection

from riverwatch_dagster import phrases
from riverwatch_dagster.clock import HOUR
from riverwatch_dagster.db.statements import Row, run
from riverwatch_dagster.ingest import withdrawals
from riverwatch_dagster.ingest.nws.stage_checks import BEYOND_ANY_FLOOD_FEET
from riverwatch_dagster.parameters import DISCHARGE, LEVELS, STAGE
from riverwatch_dagster.phrases import FLOOD_CATEGORIES
from riverwatch_dagster.watch import rule_ranges

TOLD_AFTER = HOUR
_MOST_NAMED = 10

Kind = Literal[
    "no_flood_stages",
    "stages_not_fetched",
    "datum_mismatch",
    "stages_rejected",
    "always_in_flood",
    "rule_out_of_range",
    "several_sensors",
    "withdrawal_held",
]


@dataclass(frozen=True)
class BlindSpot:
    site_code: str
    kind: Kind
    detail: str


def find(conn: Connection, now: datetime) -> list[BlindSpot]:
    """The blind spots of the watched gauges, ordered by site."""
    gauges = run(conn, "watch/blind_gauges.sql", now=now, levels=list(LEVELS))
    spots = [spot for gauge in gauges for spot in _of_stages(gauge)]
    undecided = """SELECT site_code, parameter_code, time_series_id, other_sensors FROM series
                   WHERE watched AND other_sensors <> '[]' AND NOT time_series_pinned ORDER BY parameter_code"""
    spots += [BlindSpot(one.site_code, "several_sensors", _several_sensors(one)) for one in run(conn, undecided)]
    spots += [BlindSpot(one.site_code, "withdrawal_held", one.detail) for one in withdrawals.held(conn, now)]
    spots += [BlindSpot(one.site_code, "rule_out_of_range", one.detail) for one in rule_ranges.out_of_range(conn)]
    return sorted(spots, key=lambda spot: spot.site_code)


def settled(conn: Connection, now: datetime) -> list[BlindSpot]:
    """Like `find`, but without the gauges that are only waiting for their first request to the NWS."""
    failed = "SELECT site_code FROM refresh_state WHERE kind = 'flood_stages' AND error IS NOT NULL"
    overdue = {*run(conn, failed).scalars(), *long_unfetched(conn, now)}
    return [spot for spot in find(conn, now) if spot.kind != "stages_not_fetched" or spot.site_code in overdue]


def lines(spots: list[BlindSpot]) -> list[str]:
    """Format blind spots for a terminal. Gauges with the same blind spot share a line."""
    alike = defaultdict(list)
    for spot in spots:
        alike[spot.kind, spot.detail].append(spot.site_code)
    written = [f"Blind spot at {_some(sites)} ({kind}): {detail}" for (kind, detail), sites in alike.items()]
    if len(written) > _MOST_NAMED:
        return [*written[:_MOST_NAMED], f"And {len(written) - _MOST_NAMED:,} more: see `riverwatch status --json`."]
    return written


def long_unfetched(conn: Connection, now: datetime) -> list[str]:
    """The sites that still have no answer from the NWS, an hour after the first attempt."""
    statement = """SELECT site_code FROM nws_gauges JOIN gauges USING (site_code)
                   WHERE unanswered_since <= :since AND asks_nws AND NOT has_own_stages ORDER BY site_code"""
    return list(run(conn, statement, since=now - TOLD_AFTER).scalars())


def _of_stages(gauge: Row) -> Iterator[BlindSpot]:
    if gauge.is_unfetched:
        yield BlindSpot(gauge.site_code, "stages_not_fetched", _not_fetched(gauge))
    elif gauge.is_mismatched:
        yield BlindSpot(gauge.site_code, "datum_mismatch", _datum_mismatch(gauge))
    elif gauge.is_uncovered:
        yield BlindSpot(gauge.site_code, "no_flood_stages", _no_stages(gauge))
    if gauge.has_rejected:
        yield BlindSpot(gauge.site_code, "stages_rejected", _rejected(gauge))
    if gauge.is_always_in_flood:
        yield BlindSpot(gauge.site_code, "always_in_flood", _always_in_flood(gauge))


def _not_fetched(gauge: Row) -> str:
    if gauge.error:
        why = f"The last attempt failed: {gauge.error}. It is tried again every 10 minutes"
    elif gauge.is_paused or gauge.unanswered_since:
        why = "The NWS answers only a few requests at a time, and its turn will come"
    else:
        why = "`riverwatch up` or `riverwatch poll` will ask the NWS"
    return f"Its flood stages are not known yet, so a flood would be missed. {why}. Or give it `flood_stages`."


def _no_stages(gauge: Row) -> str:
    target = "it" if gauge.has_level else "its discharge"
    fix = f"give {target} `flood_stages` or a rule under `alarms`, or `flood_stages: {{}}` if having none is fine"
    if not gauge.asks_nws:
        why = "The configuration gives no flood stages"
    elif gauge.rejected:
        why = "None of the NWS's flood stages makes sense"
    elif gauge.nws_has_flows and not gauge.has_discharge:
        why = "The NWS judges its floods by flow"
        fix = "add discharge to its `parameters`"
    elif gauge.nws_has_stages and not gauge.has_level:
        why = "The NWS judges its floods by stage"
        fix = "add stage to its `parameters`"
    elif gauge.nws_id and not gauge.identifier:
        why = f"The NWS has no gauge {gauge.nws_id}"
        fix = f"check its `nws_id`, or {fix}"
    else:
        why = "The NWS has no flood stages for it"
        fix = f"{fix}. If water.noaa.gov has them under another identifier, set `nws_id`"
    return f"{why}, so it raises no flood alarm. To fix that, {fix}."


def _datum_mismatch(gauge: Row) -> str:
    apart = phrases.quantity(abs(gauge.mismatch), STAGE)
    shifted = {name: round(stage - gauge.mismatch, 2) for name, stage in gauge.usable.items()}
    return (
        f"The NWS reads {apart} {'higher' if gauge.mismatch > 0 else 'lower'} than USGS does for the same time, so "
        "its flood stages are on another datum and are not used. If its gauge is another one, set `nws_id`. "
        f"Otherwise paste them in, shifted: `flood_stages: {_as_yaml(shifted)}`."
    )


def _rejected(gauge: Row) -> str:
    def listed(stages: dict[str, float]) -> str:
        names = [name for name in FLOOD_CATEGORIES if name in stages]
        return ", ".join(f"{name} {phrases.quantity(stages[name], gauge.parameter_code)}" for name in names)

    rest = f" That leaves {listed(gauge.usable)}." if gauge.usable else ""
    where = "its discharge" if gauge.parameter_code == DISCHARGE else "it"
    has_level = gauge.parameter_code != DISCHARGE and gauge.newest_value is not None
    if has_level and not gauge.usable and min(gauge.rejected.values()) - gauge.newest_value > BEYOND_ANY_FLOOD_FEET:
        why = "The NWS's flood stages are far above the river, so they may be elevations"
    else:
        why = "Some of the NWS's flood stages are out of order or absurd"
    return f"{why}, and are not used: {listed(gauge.rejected)}.{rest} To fix that, give {where} `flood_stages`."


def _always_in_flood(gauge: Row) -> str:
    major = phrases.quantity(gauge.usable["major"], gauge.parameter_code)
    where = "its discharge" if gauge.parameter_code == DISCHARGE else "it"
    return (
        f"It has been above the NWS's major flood stage of {major} for 30 days, and the NWS has no observation to "
        f"show that the stages are this gauge's. Its alarm stays. If the river is not in flood, give {where} "
        "`flood_stages`."
    )


def _several_sensors(series: Row) -> str:
    others = ", ".join(f"{one['label'] or 'one with no label'} ({one['id']})" for one in series.other_sensors)
    followed = f"It follows {series.time_series_id}" if series.time_series_id else "It follows one"
    return (
        f"It has several {phrases.parameter(series.parameter_code)} sensors, and the one followed may not be the "
        f"river's. {followed}, and not {others}. To choose, set `time_series_id` on the parameter."
    )


def _some(sites: list[str]) -> str:
    named = ", ".join(sites[:_MOST_NAMED])
    more = len(sites) - _MOST_NAMED
    return f"{named} and {more:,} more" if more > 0 else named


def _as_yaml(stages: dict[str, float]) -> str:
    return "{" + ", ".join(f"{name}: {stages[name]:.10g}" for name in FLOOD_CATEGORIES if name in stages) + "}"
