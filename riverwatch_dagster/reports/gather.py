"""Reading what a report says from the database."""

import math
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime

import numpy as np
from sqlalchemy import Connection

from riverwatch_dagster import phrases
from riverwatch_dagster.alarms.categories import rank_of
from riverwatch_dagster.clock import DAY, HOUR, Window
from riverwatch_dagster.config.model import Config
from riverwatch_dagster.db.database import Database
from riverwatch_dagster.db.statements import Row, run
from riverwatch_dagster.history import hydrographs
from riverwatch_dagster.history.outdated import Span
from riverwatch_dagster.hydrology import drops, spikes
from riverwatch_dagster.hydrology.episodes import Cadence
from riverwatch_dagster.hydrology.hydrograph import Hydrograph
from riverwatch_dagster.hydrology.month import Month
from riverwatch_dagster.ingest.nws import forecasts
from riverwatch_dagster.ingest.nws.forecasts import Forecast
from riverwatch_dagster.parameters import DISCHARGE, LEVELS, STAGE
from riverwatch_dagster.reports import course
from riverwatch_dagster.reports.course import Course, Gauging
from riverwatch_dagster.status.report import load_situation

# How far before the period a series is read. The next is tried only if the readings so far leave a question open.
_LOOK_BACKS = (3 * DAY, 33 * DAY, 365 * DAY)
# The readings after the period show whether its last one was a spike, and whether a flood had really ended.
_LOOK_AHEAD = 6 * HOUR


@dataclass(frozen=True)
class GaugeReport:
    """A gauge, described by the series that says most about how high its river was."""

    site_code: str
    site_name: str | None
    parameter_code: str
    flood_stages: dict[str, float]
    course: Course
    # None unless the period reaches the present.
    forecast: Forecast | None

    @property
    def name(self) -> str:
        return phrases.gauge(self.site_name, self.site_code)

    @property
    def is_silent_at_the_end(self) -> bool:
        last = self.course.last
        return last is None or any(silence.start >= last.at for silence in self.course.silences)


@dataclass(frozen=True)
class Table:
    # None for the gauges that are in no group.
    group: str | None
    gauges: list[GaugeReport]


@dataclass(frozen=True)
class Report:
    period: Window
    timezone: str
    reaches_the_present: bool
    # Reasons not to trust what it says of the present.
    warnings: list[str]
    tables: list[Table]

    @property
    def gauges(self) -> list[GaugeReport]:
        """Each gauge once, though it may be in several tables."""
        return list({gauge.site_code: gauge for table in self.tables for gauge in table.gauges}.values())


def gather(
    db: Database, config: Config, selection: Iterable[str] | None, period: Window, timezone: str, now: datetime
) -> Report:
    """`selection` names groups and sites, as a digest's `gauges` does.

    Without one, the report has every configured gauge, and any other with readings in the period, as after an import.
    """
    reaches_the_present = period.end >= now
    period = period.until(now)
    with db.transaction() as conn:
        layout = _layout(config, ["all"] if selection is None else list(selection))
        if selection is None:
            others = run(conn, "reports/unconfigured_sites.sql", configured=list(config.by_site), **period._asdict())
            layout[None] += others.scalars()
        sites = list(dict.fromkeys(site for members in layout.values() for site in members))
        series_by_site = defaultdict(list)
        for series in run(conn, "reports/series.sql", sites=sites, levels=list(LEVELS), discharge=DISCHARGE):
            series_by_site[series.site_code].append(series)
        current = forecasts.current(conn, now) if reaches_the_present else {}
        gauges = {site: _gauge(conn, config, site, series_by_site[site], current, period, now) for site in sites}
    tables = [Table(group, [gauges[site] for site in members]) for group, members in layout.items() if members]
    warnings = load_situation(db, now, public=True).warnings if reaches_the_present else []
    return Report(period, timezone, reaches_the_present, warnings, tables)


def _layout(config: Config, selection: list[str]) -> dict[str | None, list[str]]:
    """The sites of each table. A gauge that no selected group holds is shown under whatever groups it is in."""
    members = {group.name: [member.site for member in group.gauges] for group in config.groups}
    chosen = {name for name in members if name in selection}
    loose = config.sites(selection) - config.sites(chosen)
    layout: dict[str | None, list[str]] = {
        name: [site for site in sites if name in chosen or site in loose] for name, sites in members.items()
    }
    ungrouped = loose - config.sites(members)
    layout[None] = [site for site in config.by_site if site in ungrouped]
    return layout


def _gauge(
    conn: Connection,
    config: Config,
    site: str,
    stored: list[Row],
    current: dict[int, Forecast],
    period: Window,
    now: datetime,
) -> GaugeReport:
    configured = config.by_site.get(site)
    name = (configured and configured.name) or (stored[0].site_name if stored else None)
    forecast_of = {series.parameter_code: current.get(series.series_id) for series in stored}
    candidates: list[GaugeReport] = []
    for series in stored:
        gauging = _gauging(config, series)
        # A series without flood stages is needed only in place of others that have no readings.
        if gauging.flood_stages or not any(one.course.crest for one in candidates):
            code = series.parameter_code
            followed = _follow(conn, series.series_id, gauging, period, now)
            candidates.append(GaugeReport(site, name, code, dict(gauging.flood_stages), followed, forecast_of[code]))
    if not candidates:  # Nothing has been stored since it was configured.
        nothing = Course([course.Silence(*period, None)], floods=[], hours_at_or_above={})
        return GaugeReport(site, name, STAGE, {}, nothing, None)
    # Of equals the first is chosen, which is a level if there is one.
    return max(candidates, key=_says_most)


def _says_most(gauge: GaugeReport) -> tuple[int, bool, bool]:
    return rank_of(gauge.course.category), gauge.course.crest is not None, bool(gauge.flood_stages)


def _gauging(config: Config, series: Row) -> Gauging:
    """The configuration comes before what is stored, because a report does not apply it."""
    stages = series.thresholds
    cadence = Cadence(series.reports_every, series.stale_after)
    expects_readings = series.expects_readings
    if gauge := config.by_site.get(series.site_code):
        cadence = Cadence(gauge.reports_every, gauge.goes_stale_after)
        expects_readings = gauge.expects_readings
        for parameter in gauge.parameters:
            given = gauge.thresholds(parameter)
            if parameter.parameter == series.parameter_code and given is not None:
                stages = {category: float(stage) for category, stage in given.items()}
    return Gauging(stages, cadence, series.parameter_code in LEVELS, expects_readings, series.datum_since)


def _follow(conn: Connection, series_id: int, gauging: Gauging, period: Window, now: datetime) -> Course:
    stale_after = gauging.cadence.stale_after
    lowest_stage = min(gauging.flood_stages.values(), default=math.inf)
    for look_back in _LOOK_BACKS:
        known = Window(period.start - stale_after - look_back, min(period.end + stale_after + _LOOK_AHEAD, now))
        [graph] = hydrographs.load(conn, [Span(series_id, *known)])
        needs_its_month = look_back == _LOOK_BACKS[0] and gauging.is_level and _may_have_dropped(graph)
        if needs_its_month:
            continue
        believable = Month(graph, lowest_stage).believable if gauging.is_level else graph
        followed = course.follow(believable, gauging, period, known)
        may_have_begun_earlier = any(flood.began_at - known.start <= stale_after for flood in followed.floods)
        if not may_have_begun_earlier:
            break
    return followed


def _may_have_dropped(graph: Hydrograph) -> bool:
    """Only a month of readings tells a failed sensor from a fall. A jump upward may be the sensor's return."""
    steps = np.diff(graph.stages)
    return bool(((steps <= -drops.LEAST_DROP) | (steps >= spikes.LEAST_JUMP)).any())
