"""Readings thinned for drawing."""

from datetime import datetime
from typing import NamedTuple

from sqlalchemy import Connection

from riverwatch_dagster.clock import Window
from riverwatch_dagster.db.statements import run


class Point(NamedTuple):
    at: datetime
    value: float
    # Only points of the same stretch may be joined: between stretches lies a gap.
    stretch: int


def load(conn: Connection, series_ids: list[int], window: Window, columns: int) -> dict[int, list[Point]]:
    """At most four points for each column, in time order, the highest and lowest among them."""
    traces: dict[int, list[Point]] = {series_id: [] for series_id in series_ids}
    column = (window.end - window.start) / columns
    for series_id, *point in run(conn, "web/traces.sql", series_ids=series_ids, column=column, **window._asdict()):
        traces[series_id].append(Point(*point))
    return traces
