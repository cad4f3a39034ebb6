"""What a gauge's page reads. The cost follows the span shown, not what is stored."""

import math
from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import NamedTuple
from urllib.parse import quote

from sqlalchemy import Connection

from riverwatch_dagster.clock import DAY, Window
from riverwatch_dagster.config.alerts import Rule
from riverwatch_dagster.db.database import Database
from riverwatch_dagster.db.statements import Row, optional, run
from riverwatch_dagster.estimates import store as estimate_store
from riverwatch_dagster.estimates.estimate import Estimate
from riverwatch_dagster.history.events import Logged
from riverwatch_dagster.hydrology.landmarks import Landmarks
from riverwatch_dagster.hydrology.levels import Level
from riverwatch_dagster.ingest.nws import forecasts, landmarks
from riverwatch_dagster.parameters import LEVELS
from riverwatch_dagster.phrases import FLOOD_CATEGORIES
from riverwatch_dagster.watch.health import SeriesHealth
from riverwatch_dagster.web import traces, uptime

SPANS = {"day": DAY, "week": 7 * DAY, "month": 30 * DAY, "year": 365 * DAY}
MOST_LISTED = 20
_COLUMNS = 400


class ListedOutage(NamedTuple):
    series_id: int
    parameter_code: str
    start: datetime
    end: datetime | None
    error: str | None
    ended_unobserved: bool


@dataclass(frozen=True)
class SeriesHistory:
    parameter_code: str
    trace: list[traces.Point]
    spikes: list[Level]
    flood_stages: dict[str, float]
    public_rules: list[Rule]
    outages: list[ListedOutage]
    strip: uptime.Strip
    estimate: list[Estimate]
    forecast: list[Level]
    landmarks: Landmarks


@dataclass(frozen=True)
class GaugeHistory:
    site_code: str
    site_name: str | None
    note: str | None
    # The gauge's own pages at USGS and the NWS, by the name of the agency.
    links: dict[str, str]
    window: Window
    series: list[SeriesHistory]
    outages: list[ListedOutage]
    # One more than is listed, if there are more.
    events: list[Logged]


def usual_span(watched: list[SeriesHealth], now: datetime) -> str:
    """A week, unless an estimate of a few hours would be a sliver of it on a phone."""
    silences = (now - series.observed_at for series in watched if series.estimate and series.observed_at)
    return "day" if any(silence <= DAY / 2 for silence in silences) else "week"


def is_known(db: Database, site: str) -> bool:
    """Whether the gauge is watched, or ever was."""
    with db.transaction() as conn:
        return run(conn, "web/gauge_series.sql", site=site, levels=list(LEVELS)).first() is not None


def history(db: Database, site: str, span: timedelta, now: datetime) -> GaugeHistory | None:
    """The `span` up to `now`, for a gauge that is watched or ever was. None for any other."""
    window = Window(now - span, now)
    with db.transaction() as conn:
        series = run(conn, "web/gauge_series.sql", site=site, levels=list(LEVELS)).all()
        if not series:
            return None
        ids = [one.series_id for one in series]
        lines = traces.load(conn, ids, window, _COLUMNS)
        spikes = traces.spikes(conn, ids, window)
        known_landmarks = optional(conn, "impacts and crests", lambda: landmarks.load(conn, ids)) or {}
        strips = uptime.load(conn, ids, now)
        within = {"series_ids": ids, **window._asdict()}
        outages = [ListedOutage(*row) for row in run(conn, "web/gauge_outages.sql", **within)]
        rules = {one.series_id: [Rule(**rule) for rule in one.rules if not rule.get("to")] for one in series}
        names = [rule.name for of_series in rules.values() for rule in of_series]
        logged = run(conn, "web/gauge_events.sql", most=MOST_LISTED + 1, public_rules=names, **within)
        events = [Logged(*row) for row in logged]
        histories = [
            SeriesHistory(
                parameter_code=one.parameter_code,
                trace=lines[one.series_id],
                spikes=spikes[one.series_id],
                flood_stages={name: one.thresholds[name] for name in FLOOD_CATEGORIES if name in one.thresholds},
                public_rules=rules[one.series_id],
                outages=[outage for outage in outages if outage.series_id == one.series_id],
                strip=strips[one.series_id],
                estimate=_estimate(conn, one.series_id, now),
                forecast=_forecast(conn, one.series_id, now),
                landmarks=known_landmarks.get(one.series_id, Landmarks()),
            )
            for one in series
        ]
    lead = series[0]
    return GaugeHistory(site, lead.site_name, lead.note, _links(site, lead), window, histories, outages, events)


def _links(site: str, series: Row) -> dict[str, str]:
    links = {}
    if series.source == "usgs":
        links["USGS"] = f"https://waterdata.usgs.gov/monitoring-location/USGS-{site}/"
    if series.nws_id:
        links["the National Weather Service"] = f"https://water.noaa.gov/gauges/{quote(series.nws_id, safe='')}"
    return links


def _estimate(conn: Connection, series_id: int, now: datetime) -> list[Estimate]:
    """Nothing if the band has grown too wide to show."""
    band = optional(conn, "an estimate", lambda: estimate_store.band(conn, series_id, now)) or []
    shown = [point for point in band if point.is_narrow and math.isfinite(point.high - point.low)]
    reaches_the_present = bool(shown) and shown[-1] is band[-1]
    return shown if reaches_the_present else []


def _forecast(conn: Connection, series_id: int, now: datetime) -> list[Level]:
    """From its last point that is past, so that the line crosses the present."""
    line = optional(conn, "a forecast", lambda: forecasts.line(conn, series_id, now)) or []
    points = [Level(at, value) for at, value in line if math.isfinite(value)]
    past = [point for point in points if point.at < now]
    future = [point for point in points if point.at >= now]
    return [*past[-1:], *future]
