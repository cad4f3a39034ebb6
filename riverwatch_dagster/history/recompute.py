"""Bringing one asset up to date over a window, a bounded chunk at a time."""

from collections.abc import Callable, Iterator
from datetime import datetime

from sqlalchemy import Connection

from riverwatch_dagster.clock import DAY, Window, bucket_start
from riverwatch_dagster.db.database import Database
from riverwatch_dagster.db.statements import run
from riverwatch_dagster.history import outages, outdated
from riverwatch_dagster.history.batching import batches
from riverwatch_dagster.history.outdated import Chunk

# About 150,000 checks: a second or two in which other writers wait.
CHUNK_EXTENT = 1500 * DAY
# The others wait for each quarter-hour to close.
_AT_ONCE = ("outages", "suspect_readings")


def recompute(
    db: Database, asset: str, window: Window, now: datetime, *, sites: list[str] | None = None, whole: bool = False
) -> int:
    """Recompute what is out of date in the window or, with `whole`, all of it. Returns the rows written."""
    closed = bucket_start(now)
    if asset not in _AT_ONCE:
        window = window.until(closed)
    if whole:
        with db.write() as conn:
            outdated.note_window(conn, asset, window, sites)
    written = 0
    for chunk in _chunks(db, asset, window, sites):
        with db.write() as conn:
            if asset != "suspect_readings":
                run(conn, "history/restore_pruned_checks.sql", **chunk.parameters)
            written += _STEPS[asset](conn, chunk, closed)
            outdated.clear(conn, chunk)
    return written


def _chunks(db: Database, asset: str, window: Window, sites: list[str] | None) -> Iterator[Chunk]:
    for part in window.split(CHUNK_EXTENT):
        with db.transaction() as conn:
            due = run(conn, "history/outdated_series.sql", asset=asset, sites=sites, **part._asdict()).all()
        yield from (Chunk(asset, series_ids, part) for series_ids in batches(due, CHUNK_EXTENT))


def _statements(*names: str) -> Callable[[Connection, Chunk, datetime], int]:
    """A step made of SQL alone. The last statement returns how many rows it wrote."""

    def step(conn: Connection, chunk: Chunk, closed: datetime) -> int:
        results = [run(conn, f"history/{name}.sql", closed=closed, **chunk.parameters) for name in names]
        return int(results[-1].scalar_one())

    return step


def _screen(conn: Connection, chunk: Chunk, _: datetime) -> int:
    from riverwatch_dagster.history import screening  # It loads numpy, which most commands need not wait for.

    return screening.screen(conn, chunk)


_STEPS: dict[str, Callable[[Connection, Chunk, datetime], int]] = {
    "check_results": _statements("derive_checks"),
    "rollup_15m": _statements("relevel_frozen_15m", "roll_up_15m"),
    "rollup_daily": _statements("relevel_frozen_daily", "drop_subtotals", "extend_subtotals", "roll_up_daily"),
    "outages": lambda conn, chunk, _: outages.replay(conn, chunk),
    "suspect_readings": _screen,
}
