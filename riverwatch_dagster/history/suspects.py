"""Reading the `suspect_readings` table. `screening.py` computes it."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime
from typing import Literal

from sqlalchemy import Connection

from riverwatch_dagster.clock import Window
from riverwatch_dagster.db.statements import run


@dataclass(frozen=True, slots=True)
class Suspect:
    """A run of readings, from its first to its last."""

    series_id: int
    start_ts: datetime
    end_ts: datetime
    kind: Literal["spike", "stuck", "drop"]


def within(conn: Connection, series_ids: Iterable[int], window: Window) -> list[Suspect]:
    """The runs with a reading in the window, series by series and in time order."""
    rows = run(
        conn,
        """SELECT series_id, start_ts, end_ts, kind FROM suspect_readings
           WHERE series_id = ANY (:series_ids) AND end_ts >= :start AND start_ts < :end
           ORDER BY series_id, start_ts, kind""",
        series_ids=list(series_ids),
        **window._asdict(),
    )
    return [Suspect(**row._asdict()) for row in rows]
