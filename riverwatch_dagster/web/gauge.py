"""What a gauge's page reads. The cost follows the span shown, not what is stored."""

from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import NamedTuple

from riverwatch_dagster import phrases
from riverwatch_dagster.clock import DAY, Window
from riverwatch_dagster.db.database import Database
from riverwatch_dagster.db.statements import run
from riverwatch_dagster.history.events import Logged
from riverwatch_dagster.phrases import FLOOD_CATEGORIES
from riverwatch_dagster.status import trend
from riverwatch_dagster.web import traces, uptime

SPANS = {"day": DAY, "week": 7 * DAY, "month": 30 * DAY, "year": 365 * DAY}
MOST_LISTED = 20
_COLUMNS = 400


class Outage(NamedTuple):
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
    flood_stages: dict[str, float]
    outages: list[Outage]
    change: float | None
    strip: uptime.Strip


@dataclass(frozen=True)
class GaugeHistory:
    site_code: str
    site_name: str | None
    note: str | None
    window: Window
    series: list[SeriesHistory]
    outages: list[Outage]
    # One more than is listed, if there are more.
    events: list[Logged]


def history(db: Database, site: str, span: timedelta, now: datetime) -> GaugeHistory | None:
    """The `span` up to `now`, for a gauge that is watched or ever was. None for any other."""
    window = Window(now - span, now)
    with db.transaction() as conn:
        series = run(
            conn,
            """SELECT series_id, parameter_code, site_name, note, flood_stages
               FROM series JOIN gauges USING (site_code) WHERE site_code = :site
               ORDER BY watched DESC, parameter_code <> :stage, parameter_code""",
            site=site,
            stage=phrases.STAGE,
        ).all()
        if not series:
            return None
        ids = [one.series_id for one in series]
        lines = traces.load(conn, ids, window, _COLUMNS)
        changes, strips = trend.changes(conn, ids), uptime.load(conn, ids, now)
        within = {"series_ids": ids, **window._asdict()}
        outages = [Outage(*row) for row in run(conn, "web/gauge_outages.sql", **within)]
        events = [Logged(*row) for row in run(conn, "web/gauge_events.sql", most=MOST_LISTED + 1, **within)]
    gauge = series[0]
    stages = {name: gauge.flood_stages[name] for name in FLOOD_CATEGORIES if name in gauge.flood_stages}
    histories = [
        SeriesHistory(
            parameter_code,
            lines[series_id],
            stages if parameter_code == phrases.STAGE else {},
            [outage for outage in outages if outage.series_id == series_id],
            changes.get(series_id),
            strips[series_id],
        )
        for series_id, parameter_code, *_ in series
    ]
    return GaugeHistory(site, gauge.site_name, gauge.note, window, histories, outages, events)
