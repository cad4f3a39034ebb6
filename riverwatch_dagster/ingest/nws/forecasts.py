"""The NWS's forecasts, each on the series that floods are judged by. One on another datum is never shown."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime
from typing import TYPE_CHECKING

from sqlalchemy import Connection

from riverwatch_dagster.clock import HOUR
from riverwatch_dagster.db.statements import as_json, run
from riverwatch_dagster.phrases import FLOOD_CATEGORIES

if TYPE_CHECKING:
    from riverwatch_dagster.ingest.nws.client import NwsForecast

SHOWN_FOR = 36 * HOUR


@dataclass(frozen=True)
class Forecast:
    """`crest` is the highest value still to come, in the unit of its series."""

    issued_at: datetime
    crest_at: datetime
    crest: float
    category: str | None


def store(conn: Connection, site: str, forecast: "NwsForecast | None") -> None:
    """None is the NWS's answer that it has no forecast, which ends the one before."""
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
    """By series id."""
    return _crests(conn, now, None if series_ids is None else list(series_ids), only_floods=False)


def flooding(conn: Connection, now: datetime) -> dict[int, Forecast]:
    """Those that reach minor flood or more, by series id."""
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
    return {
        row.series_id: Forecast(row.issued_at, row.crest_at, row.crest, _category(row.crest, row.thresholds))
        for row in rows
    }


def _category(value: float, thresholds: dict[str, float]) -> str | None:
    return next((name for name in reversed(FLOOD_CATEGORIES) if value >= thresholds.get(name, float("inf"))), None)
