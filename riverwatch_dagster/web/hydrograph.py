"""A gauge's chart: its readings, silences and spikes, an estimate's band and a forecast's line, over its stages."""

import math
from dataclasses import dataclass
from datetime import datetime
from typing import NamedTuple

from riverwatch_dagster.clock import DAY, Window
from riverwatch_dagster.estimates.estimate import Estimate
from riverwatch_dagster.hydrology.levels import Level
from riverwatch_dagster.web import charts
from riverwatch_dagster.web.charts import Curve, Frame, Tick
from riverwatch_dagster.web.gauge import SeriesHistory
from riverwatch_dagster.web.traces import Point

_NEAR_FEET = 3.0
# Of the span: the room that an estimate gets to the right of the present.
_ESTIMATE_ROOM = 0.04


class Stripe(NamedTuple):
    start: float
    size: float
    name: str = ""


@dataclass(frozen=True)
class Chart:
    frame: Frame
    times: list[Tick]
    levels: list[Tick]
    floods: list[Stripe]
    outages: list[Stripe]
    # None where the span has no reading, and only a forecast is drawn.
    curve: Curve | None
    crest: Point | None
    lowest: Point | None
    # Paths, which are empty where there is none.
    estimate: str
    forecast: str
    # The highest point of the forecast that is on the chart and still to come.
    forecast_peak: Level | None


def draw(series: SeriesHistory, past: Window, timezone: str, silent_since: datetime | None = None) -> Chart | None:
    """Spikes have no say in the scale, so they flatten nothing."""
    window = _with_future(series, past)
    forecast = [point for point in series.forecast if window.start <= point.at <= window.end]
    values = [point.value for point in series.trace] + [point.value for point in forecast]
    values += [edge for point in series.estimate for edge in (point.low, point.high)]
    if not values:
        return None
    frame = charts.frame_for([*values, *_next_stage(series.flood_stages, values)], series.parameter_code, window)
    still_to_come = [point for point in forecast if point.at >= past.end]
    return Chart(
        frame=frame,
        times=charts.time_ticks(frame, timezone),
        levels=charts.level_ticks(frame),
        floods=_floods(series.flood_stages, frame),
        outages=_outages(series, frame, silent_since, past.end),
        curve=charts.curve(series.trace, frame) if series.trace else None,
        crest=max(series.trace, key=lambda point: point.value, default=None),
        lowest=min(series.trace, key=lambda point: point.value, default=None),
        estimate=_outline(series.estimate, frame),
        forecast=charts.path((frame.x(at), frame.y(value)) for at, value in forecast) if forecast else "",
        forecast_peak=max(still_to_come, key=lambda point: point.value, default=None),
    )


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


def _next_stage(stages: dict[str, float], values: list[float]) -> list[float]:
    """It is drawn if it is near. A far one would flatten the line."""
    highest = max(values)
    reach = max(_NEAR_FEET, highest - min(values))
    near = [stage for stage in stages.values() if highest < stage <= highest + reach]
    return near[:1]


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
