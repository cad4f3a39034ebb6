"""Extra fetches between polls for gauges that are in a flood, at action stage or in an unusual rise.

These bypass the refresh queue, where they could wait minutes behind requests to the NWS.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import datetime

from sqlalchemy import Connection

from riverwatch_dagster.clock import DAY
from riverwatch_dagster.config.model import Config
from riverwatch_dagster.db.database import Database
from riverwatch_dagster.db.statements import Row, run
from riverwatch_dagster.errors import SourceError
from riverwatch_dagster.ingest.store import Stored
from riverwatch_dagster.ingest.usgs import quota
from riverwatch_dagster.ingest.usgs.plan import Target
from riverwatch_dagster.refresh.fetchers import Fetcher

# A request has one start for all its series, so one that has long been silent is left to polls and the queue.
_LONGEST_SILENCE = DAY


@dataclass(frozen=True)
class Refreshed:
    sites: list[str] = field(default_factory=list)
    stored: Stored = field(default_factory=Stored)
    error: str | None = None


def due(db: Database, config: Config, now: datetime) -> list[str]:
    """The sites that `refresh` would fetch now. This writes nothing."""
    with db.transaction() as conn:
        return _sites(_due_series(conn, config, now))


def refresh(db: Database, config: Config, now: datetime) -> Refreshed:
    """Fetch the due gauges together, from spare quota. A failure is only reported: polls judge the source."""
    with db.transaction() as conn:
        series = _due_series(conn, config, now)
        if not series:
            return Refreshed()
        run(conn, "refresh/note_high_water_refresh.sql", sites=_sites(series), now=now)
    fetcher = Fetcher(db, config, now, lambda: now)
    try:
        fetcher.readings_since({Target.of(row): row.since for row in series}, closes_gaps=False)
    except SourceError as error:
        return Refreshed(_sites(series), fetcher.stored, str(error))
    return Refreshed(_sites(series), fetcher.stored)


def _due_series(conn: Connection, config: Config, now: datetime) -> Sequence[Row]:
    every = config.usgs.high_water_interval
    if every is None:
        return []
    series = run(conn, "refresh/high_water_targets.sql", now=now, every=every, longest_silence=_LONGEST_SILENCE).all()
    if series and not quota.spare(conn, config.usgs, now):
        return []
    return series


def _sites(series: Sequence[Row]) -> list[str]:
    return sorted({row.site_code for row in series})
