"""Whether a river is rising: the one rule, for digests and the status page."""

from sqlalchemy import Connection

from riverwatch_dagster.clock import HOUR
from riverwatch_dagster.db.statements import run

TREND_OVER = 3 * HOUR


def changes(conn: Connection, series_ids: list[int]) -> dict[int, float]:
    """How far each series moved in the hours before its newest reading. One with no reading back then is left out."""
    rows = run(conn, "status/trend.sql", series_ids=series_ids, over=TREND_OVER)
    return {row.series_id: row.change for row in rows}
