"""Readings thinned for drawing."""

from datetime import datetime
from typing import NamedTuple

from sqlalchemy import Connection

from riverwatch_dagster.clock import Window
from riverwatch_dagster.db.statements import run
from riverwatch_dagster.hydrology.levels import Level


class Point(NamedTuple):
    at: datetime
    value: float
    # Only points of the same stretch may be joined: between stretches lies a gap.
    stretch: int


def load(conn: Connection, series_ids: list[int], window: Window, columns: int) -> dict[int, list[Point]]:
    """At most four points for each column, in time order, the highest and lowest among them. Spikes are left out."""
    traces: dict[int, list[Point]] = {series_id: [] for series_id in series_ids}
    column = (window.end - window.start) / columns
    for row in run(conn, "web/traces.sql", series_ids=series_ids, column=column, **window._asdict()):
        traces[row.series_id].append(Point(row.at, row.value, row.stretch))
    return traces


def spikes(conn: Connection, series_ids: list[int], window: Window) -> dict[int, list[Level]]:
    found: dict[int, list[Level]] = {series_id: [] for series_id in series_ids}
    for row in run(conn, "web/spikes.sql", series_ids=series_ids, **window._asdict()):
        found[row.series_id].append(Level(row.observed_at, row.value))
    return found
