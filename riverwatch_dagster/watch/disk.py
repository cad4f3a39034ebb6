"""Whether the disk that holds the home has room."""

import shutil
from dataclasses import dataclass
from datetime import datetime

from sqlalchemy import Connection

from riverwatch_dagster import paths
from riverwatch_dagster.clock import DAY
from riverwatch_dagster.db.database import external_url
from riverwatch_dagster.db.statements import run

LEAST_FREE_BYTES = 10**9
_DAYS_OF_GROWTH = 3
# Below this, PostgreSQL cannot create another 16 MB segment of its write-ahead log.
_FULL_BYTES = 20 * 10**6


@dataclass(frozen=True)
class DiskSpace:
    free_bytes: int
    # With less than this free, space is low.
    needed_bytes: int


def measure(conn: Connection, now: datetime) -> DiskSpace:
    """Call inside a write transaction, since it records the database's size once a day."""
    # An external database does not grow under the home.
    growth = 0 if external_url() else _daily_growth(conn, now)
    return DiskSpace(free_bytes(), max(LEAST_FREE_BYTES, _DAYS_OF_GROWTH * growth))


def free_bytes() -> int:
    home = paths.home()
    nearest = next(folder for folder in (home, *home.parents) if folder.exists())
    return shutil.disk_usage(nearest).free


def is_full() -> bool:
    return free_bytes() < _FULL_BYTES


def _daily_growth(conn: Connection, now: datetime) -> int:
    last = run(conn, "SELECT database_bytes, database_measured_at, daily_growth_bytes FROM self_watch").one()
    age = now - last.database_measured_at if last.database_measured_at else None
    if age is not None and abs(age) < DAY:
        return int(last.daily_growth_bytes)
    size = run(conn, "SELECT pg_database_size(current_database())").scalar_one()
    growth = max(0, round((size - last.database_bytes) / abs(age / DAY))) if age else 0
    run(
        conn,
        "UPDATE self_watch SET database_bytes = :size, database_measured_at = :now, daily_growth_bytes = :growth",
        size=size,
        now=now,
        growth=growth,
    )
    return growth
