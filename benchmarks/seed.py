"""Simulated history, written straight into the tables as polls would have left it."""

import math
from datetime import datetime

from riverwatch_dagster.clock import Window
from riverwatch_dagster.db.database import Database
from riverwatch_dagster.db.statements import run
from riverwatch_dagster.history.recompute import recompute

_POLLED = """
    INSERT INTO usgs_readings (series_id, observed_at, value, approval)
    SELECT series_id, at, round((10 + 3 * sin(extract(epoch FROM at) / 9e4))::numeric, 2), 'Provisional'
    FROM generate_series(:start, :end - interval '1 second', '15 minutes') AS at, series WHERE watched
    ON CONFLICT DO NOTHING;
    INSERT INTO check_results (series_id, checked_at, status, origin, rtt_ms)
    SELECT series_id, at + '3 seconds', 'up', 'polled', 412.5
    FROM generate_series(:start, :end - interval '1 second', '5 minutes') AS at, series
    ON CONFLICT DO NOTHING;
    UPDATE inventory SET fetched = fetched + tstzmultirange(tstzrange(:start, :end)), newest_value = 10,
                        newest_at = :end - interval '15 minutes'
    WHERE series_id > 0;
    UPDATE monitoring_state SET polled_to = :end, last_poll_attempted = :end, last_poll_succeeded = :end
"""


def sites(count: int) -> list[str]:
    return [f"{90_000_000 + n}" for n in range(count)]


def level(at: datetime) -> str:
    """The value that `polled` writes for an instant."""
    return f"{10 + 3 * math.sin(at.timestamp() / 9e4):.2f}"


def polled(db: Database, window: Window) -> None:
    """A reading each quarter-hour and a check every five minutes, in time order, and their rollups."""
    with db.write() as conn:
        run(conn, _POLLED, **window._asdict())
    for asset in ("rollup_15m", "rollup_daily"):
        recompute(db, asset, window, window.end, whole=True)
    vacuum(db)


def vacuum(db: Database) -> None:
    """What autovacuum would have done by then, so that it does not start during a timed run."""
    with db.engine.connect().execution_options(isolation_level="AUTOCOMMIT") as conn:
        run(conn, "VACUUM ANALYZE")
