"""Freshness and status. The rule itself is the SQL function `health_at`, which the view `station_health` shares."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import datetime
from typing import Literal, NamedTuple

from sqlalchemy import Connection

from riverwatch_dagster.clock import utcnow
from riverwatch_dagster.config import values
from riverwatch_dagster.db.database import Database, existing
from riverwatch_dagster.db.statements import run
from riverwatch_dagster.ingest.nws.forecasts import Forecast
from riverwatch_dagster.ingest.nws.observations import Observation
from riverwatch_dagster.watch.watching import longest_pause as longest_pause


class Edges(NamedTuple):
    went_stale: int
    came_back: int


@dataclass(frozen=True)
class Band:
    """Where a silent gauge's stage probably is, judging by its `donors`. It is an estimate, and not a reading."""

    at: datetime
    stage: float
    low: float
    high: float
    donors: tuple[str, ...]


@dataclass(frozen=True)
class Outlook:
    """When a river is expected to reach the next flood category or one of its rules, which `name` gives."""

    name: str
    value: float
    at: datetime
    basis: Literal["nws", "pace"]


@dataclass(slots=True)
class SeriesHealth:
    """One watched series, at the moment of its snapshot."""

    series_id: int
    site_code: str
    parameter_code: str
    site_name: str | None
    tier: str
    freshness: str
    status: str
    reason: str | None
    value: float | None
    observed_at: datetime | None
    age_minutes: float | None
    stale_since: datetime | None
    consecutive_failures: int
    flood_category: str | None
    in_season: bool
    is_held: bool
    estimate: Band | None = None
    forecast: Forecast | None = None
    nws_observation: Observation | None = None
    # The newest reading follows a sudden drop, so the alarms do not believe it.
    is_doubted: bool = False
    outlook: Outlook | None = None


class Snapshot:
    """Every watched series, worst first, loaded with one query and answered from memory."""

    def __init__(self, series: Iterable[SeriesHealth]) -> None:
        self._series = {(one.site_code, one.parameter_code): one for one in series}

    def __iter__(self) -> Iterator[SeriesHealth]:
        return iter(self._series.values())

    def __len__(self) -> int:
        return len(self._series)

    def is_stale(self, site: str, parameter: str) -> bool:
        """True unless the series is watched and fresh. `parameter` is `discharge`, `stage` or a five-digit code."""
        try:
            series = self._series[values.site_code(site), values.parameter_code(parameter)]
        except (KeyError, ValueError):
            return True
        return series.freshness != "fresh"

    def unhealthy(self) -> list[SeriesHealth]:
        """The in-season series that are degraded or offline."""
        return [series for series in self if series.in_season and series.status in ("degraded", "offline")]


@dataclass(frozen=True)
class SourceHealth:
    """The source as of the last poll, and whether Riverwatch is still polling at all."""

    status: str
    status_since: datetime | None
    error: str | None
    consecutive_failures: int
    last_poll_attempted: datetime | None
    last_poll_succeeded: datetime | None
    is_polling: bool


def load_snapshot() -> Snapshot:
    """The health of every watched series now, from the database that the environment names.

    Where there is no database, it warns and returns an empty snapshot.
    """
    db = existing()
    if not db:
        return Snapshot([])
    with db.transaction() as conn:
        return snapshot(conn, utcnow())


def snapshot(conn: Connection, now: datetime) -> Snapshot:
    return Snapshot(SeriesHealth(*row) for row in run(conn, "watch/series_health.sql", now=now).all())


def settle(conn: Connection, now: datetime, *, after_poll: bool = False) -> Edges:
    """Record which series have gone stale or come back. It is one statement, however many series there are."""
    return Edges(*run(conn, "watch/settle_health.sql", now=now, after_poll=after_poll).one())


def tally(conn: Connection) -> tuple[int, int]:
    """How many series are watched, and how many of those were stale when last settled."""
    counts = "SELECT count(*), count(*) FILTER (WHERE is_stale) FROM monitoring_state JOIN series USING (series_id)"
    watched, stale = run(conn, f"{counts} WHERE watched").one()
    return watched, stale


def source_is_down(db: Database) -> bool:
    with db.transaction() as conn:
        return source(conn, utcnow()).status == "down"


def source(conn: Connection, now: datetime) -> SourceHealth:
    row = run(conn, "SELECT m.*, poll_every FROM monitoring_state m, settings WHERE series_id = 0").one()
    attempted = row.last_poll_attempted
    return SourceHealth(
        status=row.status,
        status_since=row.status_since,
        error=row.poll_error,
        consecutive_failures=row.consecutive_failures,
        last_poll_attempted=attempted,
        last_poll_succeeded=row.last_poll_succeeded,
        # A last poll in the future means that the clock was put back, and none has run since.
        is_polling=attempted is not None and abs(now - attempted) <= longest_pause(row.poll_every),
    )
