"""A gauge's chart: its readings, silences and spikes, an estimate's band and a forecast's line, over its stages."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime
from functools import lru_cache
from typing import NamedTuple

from riverwatch_dagster import phrases
from riverwatch_dagster.clock import DAY, Window
from riverwatch_dagster.config.alerts import Rule
from riverwatch_dagster.estimates.estimate import Estimate
from riverwatch_dagster.hydrology.levels import Level
from riverwatch_dagster.parameters import LEVELS
from riverwatch_dagster.watch.health import SeriesHealth
from riverwatch_dagster.web import charts
from riverwatch_dagster.web.charts import Curve, Frame, Tick
from riverwatch_dagster.web.gauge import SeriesHistory
from riverwatch_dagster.web.traces import Point

_NEAR_FEET = 3.0
# Of the span: the room that an estimate gets to the right of the present.
_ESTIMATE_ROOM = 0.04
# Writing the times is most of a readout's cost, and gauges are read at the same ones.
_local = lru_cache(maxsize=8192)(phrases.local)


class Stripe(NamedTuple):
    start: float
    size: float
    name: str = ""


class Readout(NamedTuple):
    """What is said when a visitor points at a place on the chart."""

    x: float
    y: float
    value: str
    time: str


@dataclass(frozen=True)
class Chart:
    frame: Frame
    times: list[Tick]
    levels: list[Tick]
    floods: list[Stripe]
    outages: list[Stripe]
    # The name and level of each rule that lies within the chart.
    rules: dict[str, float]
    # None where the span has no reading, and only a forecast is drawn.
    curve: Curve | None
    crest: Point | None
    lowest: Point | None
    # Paths, which are empty where there is none.
    estimate: str
    forecast: str
    # The highest point of the forecast that is on the chart and still to come. None if it only falls.
    forecast_peak: Level | None
    # From left to right.
    readouts: list[Readout]


def draw(series: SeriesHistory, past: Window, timezone: str, health: SeriesHealth | None = None) -> Chart | None:
    """Spikes have no say in the scale, so they flatten nothing."""
    window = _with_future(series, past)
    forecast = [point for point in series.forecast if window.start <= point.at <= window.end]
    values = [point.value for point in series.trace] + [point.value for point in forecast]
    values += [edge for point in series.estimate for edge in (point.low, point.high)]
    if not values:
        return None
    rules = _rule_levels(series.public_rules)
    next_stage = [stage for stage in series.flood_stages.values() if stage > max(values)][:1]
    marks = _near([*next_stage, *rules.values()], values, series.parameter_code)
    frame = charts.frame_for([*values, *marks], series.parameter_code, window)
    still_to_come = [point for point in forecast if point.at >= past.end]
    only_falls = health is not None and health.forecast is not None and health.forecast.only_falls
    silent_since = health.observed_at if health and health.freshness == "stale" else None
    return Chart(
        frame=frame,
        times=charts.time_ticks(frame, timezone),
        levels=charts.level_ticks(frame),
        floods=_floods(series.flood_stages, frame),
        outages=_outages(series, frame, silent_since, past.end),
        rules={name: level for name, level in rules.items() if frame.low <= level <= frame.high},
        curve=charts.curve(series.trace, frame) if series.trace else None,
        crest=max(series.trace, key=lambda point: point.value, default=None),
        lowest=min(series.trace, key=lambda point: point.value, default=None),
        estimate=_outline(series.estimate, frame),
        forecast=charts.path((frame.x(at), frame.y(value)) for at, value in forecast) if forecast else "",
        forecast_peak=None if only_falls else max(still_to_come, key=lambda point: point.value, default=None),
        readouts=_readouts(series, still_to_come, frame, timezone),
    )


def _readouts(series: SeriesHistory, forecast: list[Level], frame: Frame, timezone: str) -> list[Readout]:
    def readout(at: datetime, value: float, words: str = "{}") -> Readout:
        quantity = phrases.quantity(value, series.parameter_code)
        return Readout(frame.x(at), frame.y(value), words.format(quantity), _local(at, timezone))

    found = [readout(point.at, point.value) for point in series.trace]
    found += [readout(*spike, "A spike in the sensor, {}") for spike in series.spikes]
    found += [readout(*point, "NWS forecast {}") for point in forecast]
    for point in series.estimate:
        found.append(readout(point.at, point.stage, f"Estimate {point.low:,.1f} to {point.high:,.1f} ft"))
    return sorted(found, key=lambda one: one.x)


def _rule_levels(rules: list[Rule]) -> dict[str, float]:
    """A rule about a rate of rise has no level to draw."""
    return {rule.name: float(level) for rule in rules for level in (rule.above, rule.below) if level is not None}


def _outline(estimate: list[Estimate], frame: Frame) -> str:
    """A closed path along the top of the estimate's band and back along its bottom."""
    if not estimate:
        return ""
    top = [(frame.x(point.at), frame.y(point.high)) for point in estimate]
    bottom = [(frame.x(point.at), frame.y(point.low)) for point in reversed(estimate)]
    return charts.path([*top, *bottom]) + "Z"


def _with_future(series: SeriesHistory, past: Window) -> Window:
    """A forecast gets half as much room as the past, and a day at least."""
    span = past.end - past.start
    ends = [past.end + _ESTIMATE_ROOM * span if series.estimate else past.end]
    ends += [point.at for point in series.forecast if point.at <= past.end + max(span / 2, DAY)]
    return Window(past.start, max(ends))


def _near(levels: Iterable[float], values: list[float], parameter_code: str) -> list[float]:
    """The levels that the chart is stretched to show. A far one would flatten the line."""
    low = min(values)
    high = max(values)
    reach = max(high - low, _NEAR_FEET if parameter_code in LEVELS else 0)
    return [level for level in levels if low - reach <= level <= high + reach]


def _floods(stages: dict[str, float], frame: Frame) -> list[Stripe]:
    """Each category reaches from its own stage up to the next."""
    tops = [*list(stages.values())[1:], math.inf]
    return [
        Stripe(frame.y(top), round(frame.y(stage) - frame.y(top), 2), name)
        for (name, stage), top in zip(stages.items(), tops, strict=False)
        if stage < frame.high and top > frame.low
    ]


def _outages(series: SeriesHistory, frame: Frame, silent_since: datetime | None, now: datetime) -> list[Stripe]:
    """A silence that still lasts is marked from the last reading, whether or not it counts as an outage yet."""
    spans = [(outage.start, outage.end or now) for outage in series.outages]
    if silent_since:
        spans = [(start, min(end, silent_since)) for start, end in spans if start < silent_since]
        spans.append((silent_since, now))
    return [Stripe(frame.x(start), round(max(frame.x(end) - frame.x(start), 0.2), 2)) for start, end in spans]
