"""Keeping an estimate of each silent stage gauge. They have a table of their own, and are never readings."""

import logging
import time
from collections.abc import Iterable, Iterator, Mapping
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from datetime import datetime
from decimal import Decimal
from functools import cached_property
from itertools import pairwise
from typing import TYPE_CHECKING

from sqlalchemy import Connection

from riverwatch_dagster.clock import BUCKET, HOUR, Window
from riverwatch_dagster.db.database import Database
from riverwatch_dagster.db.statements import Row, as_json, run
from riverwatch_dagster.estimates.estimate import LONGEST_SILENCE, Estimate
from riverwatch_dagster.parameters import STAGE

if TYPE_CHECKING:
    from riverwatch_dagster.estimates.estimator import Estimator

_log = logging.getLogger(__name__)

EVERY = BUCKET
# An estimate that could not be renewed is shown for this long.
_STANDS_FOR = HOUR
# The points of a band are no further apart than this, also in a silence that began before anyone watched.
_BAND_STEP = 2 * HOUR
# The time allowed for one update, and for one of newly silent gauges only. What is left over goes first next time.
_SECONDS = 4.0
_SECONDS_FOR_NEW = 0.4
# Each thread estimates this many gauges even if its time has run out.
_AT_LEAST = 5
# Most of the time is spent waiting for the database, so two threads share the work.
_THREADS = 2
# Gauges that are adjacent in the list often share donors, so they go to a thread in runs of this length.
_TOGETHER = 8


class Replay:
    """An `Estimator` that is not built until it is first needed. It only reads the database."""

    def __init__(self, conn: Connection, series_ids: Iterable[int], window: Window) -> None:
        self._conn = conn
        self._series_ids = list(series_ids)
        self._window = window

    @cached_property
    def _estimator(self) -> "Estimator":
        # This loads numpy, which `status` must not wait for.
        from riverwatch_dagster.estimates.estimator import Estimator

        return Estimator(self._conn, self._series_ids, self._window)

    def estimate(
        self, series_id: int, last_seen_at: datetime, at: datetime, seen_until: Mapping[int, datetime]
    ) -> Estimate | None:
        """`seen_until` is the newest reading that each possible donor has delivered."""
        return self._estimator.estimate(series_id, last_seen_at, at, seen_until)


def update(db: Database, now: datetime, new_only: bool = False) -> int:
    """Estimate the silent gauges that are due, or only those not yet tried, most urgent first. Returns how many."""
    with db.transaction() as conn:
        silent = run(conn, "estimates/estimates_due.sql", **_silence(now), every=EVERY, new_only=new_only).all()
        if not silent:
            return 0
        stop_at = time.monotonic() + (_SECONDS_FOR_NEW if new_only else _SECONDS)
        reporting = {row.series_id: row.newest_at for row in run(conn, "estimates/donors.sql", now=now, stage=STAGE)}
    shares: list[list[Row]] = [[] for _ in range(_THREADS)]
    for position, gauge in enumerate(silent):
        shares[position // _TOGETHER % _THREADS].append(gauge)
    with ThreadPoolExecutor(_THREADS) as threads:
        updates = [threads.submit(_update, db, share, now, reporting, stop_at) for share in shares if share]
        return sum(done.result() for done in updates)


def _update(db: Database, silent: list[Row], now: datetime, reporting: Mapping[int, datetime], stop_at: float) -> int:
    """Estimate each gauge for now and, if time is left, fill in the earlier points of its band."""
    with db.transaction() as conn:
        replay = Replay(conn, [*reporting, *(gauge.series_id for gauge in silent)], Window(now, now))
        latest: list[_Attempt] = []
        for gauge in silent:
            if len(latest) >= _AT_LEAST and time.monotonic() > stop_at:
                break
            latest.append(_attempt(replay, gauge, now, reporting))
        earlier: list[_Attempt] = []
        for gauge, attempt in zip(silent, latest, strict=False):
            if attempt.estimate and time.monotonic() < stop_at:
                earlier += (_attempt(replay, gauge, at, reporting) for at in _missing_points(gauge, now))
        run(conn, "estimates/save_estimates.sql", attempts=as_json(latest + earlier), **_silence(now))
    return len(latest)


def current(conn: Connection, now: datetime, series_ids: Iterable[int] | None = None) -> dict[int, Estimate]:
    """The newest estimate of each series that is still silent."""
    wanted = None if series_ids is None else list(series_ids)
    rows = run(conn, "estimates/current_estimates.sql", **_silence(now), series_ids=wanted, stands_for=_STANDS_FOR)
    return {row.series_id: _estimate(row) for row in rows}


def band(conn: Connection, series_id: int, now: datetime) -> list[Estimate]:
    """The band to draw for a silent series: its last reading, with no width, and then each estimate since."""
    if not current(conn, now, [series_id]):
        return []
    rows = run(
        conn,
        """SELECT e.* FROM estimates e JOIN inventory USING (series_id)
           WHERE series_id = :series_id AND (last_seen_at, last_stage) = (newest_at, newest_value)
             AND at <= :now AND stage IS NOT NULL
           ORDER BY at""",
        series_id=series_id,
        now=now,
    ).all()
    course = [_estimate(row) for row in rows]
    if not course:  # The gauge reported again between the two statements.
        return []
    last = float(rows[-1].last_stage)
    return [replace(course[0], at=rows[-1].last_seen_at, stage=last, low=last, high=last, is_narrow=True), *course]


@dataclass(frozen=True)
class _Attempt:
    series_id: int
    last_seen_at: datetime
    last_stage: Decimal
    at: datetime
    estimate: Estimate | None


def _attempt(replay: Replay, gauge: Row, at: datetime, reporting: Mapping[int, datetime]) -> _Attempt:
    try:
        estimate = replay.estimate(gauge.series_id, gauge.last_seen_at, at, reporting)
    except (ArithmeticError, ValueError):  # One gauge's absurd numbers must not cost the others their estimates.
        _log.exception("Series %s could not be estimated.", gauge.series_id)
        estimate = None
    return _Attempt(gauge.series_id, gauge.last_seen_at, gauge.last_stage, at, estimate)


def _missing_points(gauge: Row, now: datetime) -> Iterator[datetime]:
    for start, end in pairwise([gauge.last_seen_at, *gauge.tried_at, now]):
        yield from (part.start for part in Window(start, end).split(_BAND_STEP) if part.start > start)


def _silence(now: datetime) -> dict[str, object]:
    """The parameters of `_silent_stages.sql`."""
    return {"now": now, "longest": LONGEST_SILENCE, "stage": STAGE}


def _estimate(row: Row) -> Estimate:
    return Estimate(
        at=row.at, stage=row.stage, low=row.low, high=row.high, donors=tuple(row.donors), is_narrow=row.is_narrow
    )
