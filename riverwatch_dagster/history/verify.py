"""Comparing the rollups with what they were made from."""

from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from datetime import datetime
from itertools import chain

from riverwatch_dagster import phrases
from riverwatch_dagster.clock import Window, bucket_start, iso
from riverwatch_dagster.db.database import Database
from riverwatch_dagster.db.statements import Row, run

_SERIES_AT_ONCE = 32
_CONNECTIONS = 2
_MOST_EXAMPLES = 20


@dataclass
class Verdict:
    compared: int = 0
    mismatches: int = 0
    examples: list[str] = field(default_factory=list)


def buckets_against_checks(db: Database, window: Window, now: datetime, sample: int | None = None) -> Verdict:
    return _verify(db, "history/verify_15m.sql", ["check_results", "rollup_15m"], window, now, sample)


def days_against_buckets(db: Database, window: Window, now: datetime, sample: int | None = None) -> Verdict:
    return _verify(db, "history/verify_daily.sql", ["check_results", "rollup_15m", "rollup_daily"], window, now, sample)


def _verify(
    db: Database, statement: str, waiting_for: list[str], window: Window, now: datetime, sample: int | None
) -> Verdict:
    """Every series, or `sample` of them at random."""
    closed = bucket_start(now)
    parameters = {"closed": closed, "waiting_for": waiting_for, **window.until(closed)._asdict()}
    verdict = Verdict()
    with db.transaction() as conn:
        chosen = "SELECT series_id, site_code, parameter_code FROM series ORDER BY random() LIMIT :sample"
        series = {row.series_id: row for row in run(conn, chosen, sample=sample)}

    def compare(series_ids: list[int]) -> Sequence[Row]:
        with db.transaction() as conn:
            return run(conn, statement, series_ids=series_ids, **parameters).all()

    ids = sorted(series)
    with ThreadPoolExecutor(_CONNECTIONS) as threads:
        batches = (ids[at : at + _SERIES_AT_ONCE] for at in range(0, len(ids), _SERIES_AT_ONCE))
        for row in chain.from_iterable(threads.map(compare, batches)):
            verdict.compared += row.compared
            verdict.mismatches += row.mismatches
            if row.mismatches and len(verdict.examples) < _MOST_EXAMPLES:
                _, site, parameter = series[row.series_id]
                name = f"{site} {phrases.parameter(parameter)}" if site else "the source"
                verdict.examples.append(f"{name}: {row.mismatches:,} wrong, from {iso(row.first_mismatch)}")
    return verdict
