"""The NWS's forecasts, each for the series that its gauge's floods are judged by. None is used on another datum."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime
from itertools import pairwise

from sqlalchemy import Connection

from riverwatch_dagster.clock import HOUR
from riverwatch_dagster.db.statements import Row, as_json, run
from riverwatch_dagster.ingest.nws.replies import NwsForecast
from riverwatch_dagster.ingest.nws.stage_checks import category_reached

SHOWN_FOR = 36 * HOUR


@dataclass(frozen=True)
class Forecast:
    """`crest` is the highest value still to come, in the unit of its series."""

    issued_at: datetime
    crest_at: datetime
    crest: float
    category: str | None
    # The forecast never rises from now on, so `crest` is only its next point and not a real crest.
    only_falls: bool = False


def store(conn: Connection, site: str, forecast: NwsForecast | None) -> None:
    """Replace the gauge's forecast. None means that the NWS has no forecast, and removes the stored one."""
    if forecast:
        run(
            conn,
            "ingest/nws/store_forecast.sql",
            site=site,
            issued_at=forecast.issued_at,
            points=as_json(forecast.points),
        )
    else:
        run(conn, "DELETE FROM forecasts WHERE site_code = :site", site=site)


def current(conn: Connection, now: datetime, series_ids: Iterable[int] | None = None) -> dict[int, Forecast]:
    """The current forecasts of these series, or of all, by series id."""
    return _crests(conn, now, None if series_ids is None else list(series_ids), only_floods=False)


def flooding(conn: Connection, now: datetime) -> dict[int, Forecast]:
    """The current forecasts that reach minor flood or more, by series id."""
    found = _crests(conn, now, None, only_floods=True)
    return {series_id: one for series_id, one in found.items() if one.category not in (None, "action")}


def line(conn: Connection, series_id: int, now: datetime) -> list[tuple[datetime, float]]:
    """The whole of a current forecast, in time order. Its first points may be past."""
    points = run(conn, "ingest/nws/forecast_line.sql", series_id=series_id, now=now, oldest=SHOWN_FOR)
    return [(point.at, point.value) for point in points]


def _crests(conn: Connection, now: datetime, series_ids: list[int] | None, *, only_floods: bool) -> dict[int, Forecast]:
    rows = run(
        conn,
        "ingest/nws/forecast_crests.sql",
        now=now,
        oldest=SHOWN_FOR,
        series_ids=series_ids,
        only_floods=only_floods,
    )
    return {row.series_id: _forecast(row) for row in rows}


def _forecast(row: Row) -> Forecast:
    category = category_reached(row.crest, row.thresholds)
    line = [row.start, *row.to_come]
    only_falls = row.start is not None and all(later <= earlier for earlier, later in pairwise(line))
    return Forecast(row.issued_at, row.crest_at, row.crest, category, only_falls)
