"""Rules that seem to be meant for another of their gauge's parameters, such as a flow that was taken as feet."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

from sqlalchemy import Connection

from riverwatch_dagster import phrases
from riverwatch_dagster.db.statements import run
from riverwatch_dagster.ingest.nws.stage_checks import BEYOND_ANY_FLOOD_FEET
from riverwatch_dagster.parameters import DISCHARGE, LEVELS, STAGE

# A rule is usually for something rare, so it may lie this far beyond a month's readings and still suit their series.
_NEAR_FEET = 30
_NEAR_RATIO = 50


class Range(NamedTuple):
    lowest: float
    highest: float

    def distance_to(self, value: float) -> float:
        return max(self.lowest - value, value - self.highest, 0)


@dataclass(frozen=True)
class DoubtfulRule:
    site_code: str
    detail: str


def out_of_range(conn: Connection) -> Iterator[DoubtfulRule]:
    ruled = """SELECT site_code, parameter_code, rules, newest_value::float FROM series JOIN inventory USING (series_id)
               WHERE watched AND rules <> '[]' AND newest_value IS NOT NULL ORDER BY series_id"""
    for series in run(conn, ruled).all():
        code = series.parameter_code
        for rule in series.rules:
            threshold = _threshold(rule)
            # The newest reading clears nearly every rule, without reading the month.
            if threshold is None or not is_far(threshold, code, Range(series.newest_value, series.newest_value)):
                continue
            rows = run(conn, "watch/ranges.sql", site=series.site_code)
            ranges = {row.parameter_code: Range(row.lowest, row.highest) for row in rows}
            if other := likelier_parameter(threshold, code, ranges):
                yield DoubtfulRule(series.site_code, _detail(rule, code, other, ranges))


def likelier_parameter(threshold: float, code: str, ranges: Mapping[str, Range]) -> str | None:
    """The parameter whose range suits a threshold that is far outside the range of its own."""
    if code not in ranges or not is_far(threshold, code, ranges[code]):
        return None
    suiting = [other for other in ranges if other != code and _suits(threshold, other, ranges[other])]
    return min(suiting, key=lambda other: ranges[other].distance_to(threshold), default=None)


def is_far(threshold: float, code: str, seen: Range) -> bool:
    """Whether a series could never come to the threshold. Only a level or a flow has such limits."""
    if code in LEVELS:
        # A reservoir may be drawn down far below its spillway, but their elevations are still alike.
        is_alike = seen.lowest / 2 <= threshold <= seen.highest * 2
        return seen.distance_to(threshold) > BEYOND_ANY_FLOOD_FEET and not is_alike
    # No flow is too high, since a flood can multiply a creek's flow by thousands.
    return code == DISCHARGE and 0 < threshold < seen.lowest / _NEAR_RATIO


def _suits(threshold: float, code: str, seen: Range) -> bool:
    if code in LEVELS:
        return seen.distance_to(threshold) <= _NEAR_FEET
    if code == DISCHARGE:
        return seen.lowest / _NEAR_RATIO <= threshold <= seen.highest * _NEAR_RATIO
    return not seen.distance_to(threshold)


def _threshold(rule: Mapping[str, Any]) -> float | None:
    written = rule.get("above", rule.get("below"))
    return None if written is None else float(written)


def _detail(rule: Mapping[str, Any], code: str, other: str, ranges: Mapping[str, Range]) -> str:
    def span(parameter: str) -> str:
        lowest, highest = (phrases.quantity(value, parameter) for value in ranges[parameter])
        return f"{phrases.parameter(parameter)} has lately been from {lowest} to {highest}"

    # Anyone may see a blind spot, so it gives nothing of a private rule.
    if rule.get("to"):
        subject = "A rule has a threshold that is out of reach"
    else:
        subject = f"The rule {rule['name']} is set at {phrases.quantity(_threshold(rule), code)}"
    word = phrases.parameter(other) if other in (STAGE, DISCHARGE) else f'"{other}"'
    return (
        f"{subject}: the gauge's {span(code)}, and its {span(other)}. "
        f"If the rule is meant for {phrases.parameter(other)}, give it `parameter: {word}`."
    )
