"""The NWS's forecasts, each for the series that its gauge's floods are judged by. None is used on another datum."""

from bisect import bisect_left
from collections.abc import Iterable
from dataclasses import InitVar, dataclass
from datetime import datetime
from functools import cached_property
from itertools import pairwise

from sqlalchemy import Connection

from riverwatch_dagster.clock import HOUR
from riverwatch_dagster.db.statements import Row, as_json, run
from riverwatch_dagster.hydrology.levels import Level, instant
from riverwatch_dagster.ingest.nws.replies import NwsForecast
from riverwatch_dagster.ingest.nws.stage_checks import category_reached

SHOWN_FOR = 36 * HOUR


@dataclass
class Forecast:
    """`crest` is the highest value still to come, in the unit of its series."""

    issued_at: datetime
    crest_at: datetime
    crest: float
    category: str | None
    # The forecast never rises from now on, so `crest` is only its next point and not a real crest.
    only_falls: bool = False
    # What `points` is made from. It is not a field, because `status --json` gives every field.
    line: InitVar[Iterable[Level]] = ()

    def __post_init__(self, line: Iterable[Level]) -> None:
        self._line = line

    @cached_property
    def points(self) -> tuple[Level, ...]:
        """The whole forecast, in time order. Its first points may be past. Few are needed, so they are made late."""
        return tuple(self._line)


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
    forecast = current(conn, now, [series_id]).get(series_id)
    return list(forecast.points) if forecast else []


def _crests(conn: Connection, now: datetime, series_ids: list[int] | None, *, only_floods: bool) -> dict[int, Forecast]:
    rows = run(
        conn,
        "ingest/nws/forecasts.sql",
        now=now,
        oldest=SHOWN_FOR,
        series_ids=series_ids,
        only_floods=only_floods,
    )
    return {row.series_id: _forecast(row, now) for row in rows}


def _forecast(row: Row, now: datetime) -> Forecast:
    epochs, values = row.epochs, row.values
    first_to_come = bisect_left(epochs, now.timestamp())
    to_come = values[first_to_come:]
    crest = max(to_come)
    crest_at = instant(epochs[first_to_come + to_come.index(crest)])
    # The river starts from the forecast's last past point or, if it has none, from our newest reading.
    start = values[first_to_come - 1] if first_to_come else row.newest_value
    only_falls = start is not None and all(later <= earlier for earlier, later in pairwise([start, *to_come]))
    points = map(Level, map(instant, epochs), values)
    return Forecast(row.issued_at, crest_at, crest, category_reached(crest, row.thresholds), only_falls, points)
