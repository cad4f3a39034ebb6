"""Sending planned requests, a few at a time, and storing what comes back."""

import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future
from dataclasses import dataclass, field
from datetime import datetime
from functools import partial
from typing import TypeVar

from riverwatch_dagster.db.database import Database
from riverwatch_dagster.errors import SourceError
from riverwatch_dagster.ingest import sensor_choice
from riverwatch_dagster.ingest.plan import Request
from riverwatch_dagster.ingest.store import Stored, store
from riverwatch_dagster.ingest.usgs import Reply, UsgsClient

_IN_FLIGHT = 3

T = TypeVar("T")


@dataclass(frozen=True)
class Outcome:
    """What came of one request. With an `error`, nothing was stored."""

    request: Request
    error: SourceError | None = None
    rtt_ms: float | None = None
    stored: Stored = field(default_factory=Stored)
    malformed: int = 0
    with_rows: frozenset[int] = frozenset()
    with_values: frozenset[int] = frozenset()


def fetch(db: Database, usgs: UsgsClient, requests: Iterable[Request], now: datetime) -> Iterator[Outcome]:
    """Store each request's readings in one transaction, in order, while the next few download."""
    for request, download in _ahead(partial(_download, usgs), requests):
        try:
            reply, chosen = download.result()
        except SourceError as error:
            yield Outcome(request, error)
            continue
        with db.write() as conn:
            targets = sensor_choice.follow(conn, chosen, [target.series_id for target in request.targets])
            readings = {series_id: sensor_choice.readings_of(target, reply) for series_id, target in targets.items()}
            stored = store(conn, readings, now)
        yield Outcome(
            request,
            rtt_ms=round(reply.rtt_ms, 1),
            stored=stored,
            malformed=reply.malformed,
            with_rows=frozenset(series_id for series_id, rows in readings.items() if rows),
            with_values=frozenset(key for key, rows in readings.items() if any(row.value is not None for row in rows)),
        )


def _download(usgs: UsgsClient, request: Request) -> tuple[Reply, dict[int, str]]:
    reply = usgs.readings(request.sites, request.parameters, request.since, request.until)
    return reply, sensor_choice.choose_missing(usgs, request.targets, reply)


def _ahead(work: Callable[[Request], T], requests: Iterable[Request]) -> Iterator[tuple[Request, "Future[T]"]]:
    """Not a thread pool, which would read ahead without bound, and make Ctrl-C wait for a download or the quota."""

    def resolve(request: Request, future: "Future[T]") -> None:
        try:
            future.set_result(work(request))
        except Exception as error:
            future.set_exception(error)

    started: deque[tuple[Request, Future[T]]] = deque()
    for request in requests:
        started.append((request, Future()))
        threading.Thread(target=resolve, args=started[-1], daemon=True).start()
        if len(started) == _IN_FLIGHT:
            yield started.popleft()
    while started:
        yield started.popleft()
