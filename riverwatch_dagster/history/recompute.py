"""Bringing one asset up to date over a window, a bounded chunk at a time."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from datetime import datetime, timedelta
from itertools import zip_longest
from zoneinfo import ZoneInfo

from sqlalchemy import Connection

from riverwatch_dagster.clock import DAY, Window, bucket_start
from riverwatch_dagster.db.database import Database
from riverwatch_dagster.db.statements import run
from riverwatch_dagster.history import outages, outdated
from riverwatch_dagster.history.batching import batches
from riverwatch_dagster.history.outdated import Chunk

# About 150,000 checks: a second or two in which other writers wait.
CHUNK_EXTENT = 1500 * DAY

# Given a chunk and the end of the last closed quarter-hour, returns how many rows it wrote.
_Write = Callable[[Connection, Chunk, datetime], int]


@dataclass(frozen=True)
class _Step:
    """How one asset is computed."""

    write: _Write
    waits_for_quarter_hours: bool = True
    needs_checks: bool = True
    largest_chunk: timedelta = timedelta.max


def recompute(
    db: Database, asset: str, window: Window, now: datetime, *, sites: list[str] | None = None, whole: bool = False
) -> int:
    """Recompute what is out of date in the window or, with `whole`, all of it. Returns the rows written."""
    step = _STEPS[asset]
    closed = bucket_start(now)
    if step.waits_for_quarter_hours:
        window = window.until(closed)
    if whole:
        with db.write() as conn:
            outdated.note_window(conn, asset, window, sites)
    extent = min(CHUNK_EXTENT, step.largest_chunk)
    written = 0
    for part in window.split(extent):
        with db.transaction() as conn:
            due = run(conn, "history/outdated_series.sql", asset=asset, sites=sites, **part._asdict()).tuples().all()
        chunks = [Chunk(asset, series_ids, part) for series_ids in batches(due, extent)]
        for first, second in zip_longest(chunks[::2], chunks[1::2]):
            with db.write() as conn:
                written += _side_by_side(db, conn, first, second, closed) if second else _compute(conn, first, closed)
    return written


def _side_by_side(db: Database, conn: Connection, first: Chunk, second: Chunk, closed: datetime) -> int:
    """Two chunks on two of the server's cores, in one turn of the write lock. They have no series in common."""
    with db.transaction() as other, ThreadPoolExecutor(1) as thread:
        beside = thread.submit(_compute, other, second, closed)
        written = _compute(conn, first, closed) + beside.result()
        run(conn, "SELECT")  # Had the lock been lost with its connection, the other chunk must not commit.
    return written


def _compute(conn: Connection, chunk: Chunk, closed: datetime) -> int:
    step = _STEPS[chunk.asset]
    if step.needs_checks:
        run(conn, "history/restore_pruned_checks.sql", **chunk.parameters)
    written = step.write(conn, chunk, closed)
    outdated.clear(conn, chunk)
    return written


def _statements(*names: str) -> _Write:
    """SQL alone. The last statement returns how many rows it wrote."""

    def write(conn: Connection, chunk: Chunk, closed: datetime) -> int:
        results = [run(conn, f"history/{name}.sql", closed=closed, **chunk.parameters) for name in names]
        return int(results[-1].scalar_one())

    return write


def _screen(conn: Connection, chunk: Chunk, _: datetime) -> int:
    from riverwatch_dagster.history import screening  # It loads numpy, which most commands need not wait for.

    return screening.screen(conn, chunk)


def _daily_values(conn: Connection, chunk: Chunk, closed: datetime) -> int:
    """The configured zone is for the gauges whose own is not known."""
    zone = ZoneInfo(run(conn, "SELECT timezone FROM settings").scalar_one())
    # Standard time is the earlier of the times in January and July, in either hemisphere.
    offset = min(zone.utcoffset(closed.replace(month=month, day=1)) or timedelta() for month in (1, 7))
    return int(run(conn, "history/daily_values.sql", configured_offset=offset, **chunk.parameters).scalar_one())


_STEPS = {
    "check_results": _Step(_statements("derive_checks")),
    "rollup_15m": _Step(_statements("relevel_frozen_15m", "roll_up_15m")),
    "rollup_daily": _Step(_statements("relevel_frozen_daily", "drop_subtotals", "extend_subtotals", "roll_up_daily")),
    "outages": _Step(lambda conn, chunk, _: outages.replay(conn, chunk), waits_for_quarter_hours=False),
    # It holds its chunk's readings in memory.
    "suspect_readings": _Step(_screen, waits_for_quarter_hours=False, needs_checks=False, largest_chunk=300 * DAY),
    "daily_values": _Step(_daily_values, waits_for_quarter_hours=False, needs_checks=False),
}
