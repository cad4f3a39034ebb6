"""Fetching planned requests, and storing what comes back."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from datetime import datetime

from riverwatch_dagster.db.database import Database
from riverwatch_dagster.errors import SourceError
from riverwatch_dagster.ingest.store import Stored, store_fetched
from riverwatch_dagster.ingest.usgs import cql2_memory, sensor_choice
from riverwatch_dagster.ingest.usgs.client import UsgsClient
from riverwatch_dagster.ingest.usgs.download import Download, Downloads
from riverwatch_dagster.ingest.usgs.plan import Request
from riverwatch_dagster.ingest.usgs.request_size import RequestSizes


@dataclass(frozen=True)
class Outcome:
    """The result of one request, or of some of its sites if it was split. With an `error`, nothing was stored."""

    request: Request
    error: SourceError | None = None
    rtt_ms: float | None = None
    stored: Stored = field(default_factory=Stored)
    malformed: int = 0
    with_rows: frozenset[int] = frozenset()
    with_values: frozenset[int] = frozenset()


def fetch(db: Database, usgs: UsgsClient, requests: Iterable[Request], now: datetime) -> Iterator[Outcome]:
    """Store each request's readings in one transaction, while the next few download."""
    remembered = cql2_memory.recall(db, now)
    usgs.cql2_collections |= remembered
    for request, download in Downloads(usgs, RequestSizes(db, now), requests, now):
        if learned := usgs.cql2_collections - remembered:
            cql2_memory.remember(db, learned, now)
            remembered |= learned
        if isinstance(download, SourceError):
            yield Outcome(request, download)
        else:
            yield _store(db, request, download, now)


def _store(db: Database, request: Request, download: Download, now: datetime) -> Outcome:
    reply = download.reply
    with db.write() as conn:
        targets = sensor_choice.follow(conn, download.first_choices, [one.series_id for one in request.targets])
        readings = {target.series_id: sensor_choice.readings_of(target, reply) for target in targets}
        stored = store_fetched(conn, readings, now, complete_since=None if reply.malformed else request.since)
    return Outcome(
        request,
        rtt_ms=round(reply.rtt_ms, 1),
        stored=stored,
        malformed=reply.malformed,
        with_rows=frozenset(series_id for series_id, rows in readings.items() if rows),
        with_values=frozenset(key for key, rows in readings.items() if any(row.value is not None for row in rows)),
    )
