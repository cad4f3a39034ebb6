"""Pruning old rows, by whole UTC days, in batches short enough that a poll never waits long."""

from datetime import datetime
from typing import NamedTuple

from riverwatch_dagster.clock import DAY, Window, midnight
from riverwatch_dagster.config.model import Retention
from riverwatch_dagster.db.database import Database
from riverwatch_dagster.db.statements import run
from riverwatch_dagster.history.batching import batches
from riverwatch_dagster.history.outdated import COMPUTED

# About 70,000 polled checks.
_BATCH_EXTENT = 250 * DAY
_BATCH_ROWS = 20_000


class _PerSeries(NamedTuple):
    """A large table, pruned along its primary key, so that the cost is that of the rows removed."""

    table: str
    time: str
    statement: str


_PER_SERIES = {
    "checks": _PerSeries("check_results", "checked_at", "history/prune_checks.sql"),
    "rollup_15m": _PerSeries("rollup_15m", "bucket_ts", "history/prune_buckets.sql"),
    "rollup_daily": _PerSeries("rollup_daily", "bucket_date", "history/prune_days.sql"),
    "readings": _PerSeries("usgs_readings", "observed_at", "history/prune_readings.sql"),
}
# For each setting, its small tables and what is old in them. The newest alarm stays, so that no id is used twice.
_SMALL = {
    "outages": {"outages": "detected_end < :cutoff"},
    "events": {"events": "occurred_at < :cutoff"},
    "messages": {
        "outbox": "sent_at < :cutoff OR (handed_on AND created_at < :cutoff)",
        "alarms": "settled AND closed_at < :cutoff AND alarm_id < (SELECT max(alarm_id) FROM alarms)",
    },
}


def cutoff(retention: Retention, setting: str, now: datetime) -> datetime | None:
    keep = getattr(retention, setting)
    return midnight((now - keep).date()) if keep else None


def prune(db: Database, retention: Retention, now: datetime, *, dry_run: bool = False) -> dict[str, int]:
    """The rows removed from each table that has a limit or, in a dry run, the rows past it."""
    remove_large = _count_large if dry_run else _prune_large
    remove_small = _count_small if dry_run else _prune_small
    counts = {}
    for setting, large in _PER_SERIES.items():
        if before := cutoff(retention, setting, now):
            counts[large.table] = remove_large(db, large, before)
    for setting, tables in _SMALL.items():
        if before := cutoff(retention, setting, now):
            for table, is_old in tables.items():
                counts[table] = remove_small(db, table, is_old, before)
    return counts


def _count_large(db: Database, large: _PerSeries, before: datetime) -> int:
    each = f"SELECT count(*) FROM {large.table} WHERE series_id = s.series_id AND {large.time} < :cutoff"
    with db.transaction() as conn:
        return int(run(conn, f"SELECT sum(({each})) FROM series s", cutoff=before).scalar_one())


def _prune_large(db: Database, large: _PerSeries, before: datetime) -> int:
    first = f"SELECT min({large.time})::date FROM {large.table} WHERE series_id = s.series_id"
    with db.transaction() as conn:
        rows = run(conn, f"SELECT series_id, ({first}) FROM series s ORDER BY 1")
        oldest = {series_id: midnight(day) for series_id, day in rows if day}
    removed = 0
    for part in Window(min(oldest.values(), default=before), before).split(_BATCH_EXTENT):
        extents = [(key, part.end - max(since, part.start)) for key, since in oldest.items() if since < part.end]
        for series_ids in batches(extents, _BATCH_EXTENT):
            with db.write() as conn:
                parameters = {"series_ids": series_ids, "waiting_for": list(COMPUTED), **part._asdict()}
                removed += int(run(conn, large.statement, **parameters).scalar_one())
    return removed


def _count_small(db: Database, table: str, is_old: str, before: datetime) -> int:
    with db.transaction() as conn:
        return int(run(conn, f"SELECT count(*) FROM {table} WHERE {is_old}", cutoff=before).scalar_one())


def _prune_small(db: Database, table: str, is_old: str, before: datetime) -> int:
    statement = f"DELETE FROM {table} WHERE ctid = ANY (ARRAY(SELECT ctid FROM {table} WHERE {is_old} LIMIT :most))"
    removed = 0
    while True:
        with db.write() as conn:
            batch = run(conn, statement, cutoff=before, most=_BATCH_ROWS).rowcount
        removed += batch
        if batch < _BATCH_ROWS:
            return removed
