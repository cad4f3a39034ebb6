"""How much USGS can answer in one request. A learned limit is shared through the database, and grows back in time."""

import math
from dataclasses import dataclass, replace
from datetime import datetime, timedelta

from riverwatch_dagster.clock import DAY, HOUR
from riverwatch_dagster.db.database import Database
from riverwatch_dagster.db.statements import Row, run
from riverwatch_dagster.ingest.usgs.plan import Request

# Long requests have a size of their own, so that a backfill which USGS cancels does not cut every poll to pieces.
_LONG = 2 * DAY
_DOUBLES_EVERY = 6 * HOUR
_FORGOTTEN_AFTER = 10 * _DOUBLES_EVERY
SHORTEST_SPAN = HOUR


@dataclass(frozen=True)
class Size:
    """The most that one request may ask for. None is no limit."""

    sites: int | None = None
    span: timedelta | None = None


class RequestSizes:
    """The limits of short and of long requests. Each dictionary here is keyed by `is_long`."""

    def __init__(self, db: Database, now: datetime) -> None:
        self._db = db
        self._now = now
        with db.transaction() as conn:
            learned = run(conn, "SELECT * FROM request_sizes WHERE learned_at > :old", old=now - _FORGOTTEN_AFTER)
            self._at_first = {False: Size(), True: Size()} | {row.is_long: _grown(row, now) for row in learned}
        self._current = dict(self._at_first)
        self._saved = dict(self._at_first)

    def is_long(self, request: Request) -> bool:
        return request.span(self._now) > _LONG

    def allowed(self, request: Request) -> Size:
        size = self._current[self.is_long(request)]
        # A long request may have no more sites than a short one.
        site_limits = [limit for limit in (size.sites, self._current[False].sites) if limit]
        return replace(size, sites=min(site_limits, default=None))

    def halve(self, request: Request, tried: Size) -> bool:
        """Halve the limit on sites, or for a single site the limit on time. Return False if neither can be halved."""
        is_long = self.is_long(request)
        sites = len(request.sites)
        size = self._current[is_long]
        if sites > 1:
            self._current[is_long] = replace(size, sites=min((sites + 1) // 2, size.sites or sites))
            return True
        span = min(request.span(self._now), tried.span or timedelta.max)
        if span <= SHORTEST_SPAN:
            return False
        half = math.ceil(span / 2 / SHORTEST_SPAN) * SHORTEST_SPAN
        self._current[is_long] = replace(size, span=min(half, size.span or half))
        return True

    def undo(self, request: Request) -> None:
        """Restore the limit, because the failure was caused by one site and not by the size."""
        self._current[self.is_long(request)] = self._at_first[self.is_long(request)]
        self.keep(request)

    def forget(self) -> None:
        with self._db.transaction() as conn:
            run(conn, "DELETE FROM request_sizes")
        self._saved = dict(self._current)  # So that a request still in flight does not write it back.

    def keep(self, request: Request) -> None:
        """Save the limit. Call this only after an answer, so that no limit is learned from a source that is down."""
        is_long = self.is_long(request)
        size = self._current[is_long]
        if size != self._saved[is_long]:
            with self._db.transaction() as conn:
                run(conn, "ingest/usgs/keep_request_size.sql", is_long=is_long, now=self._now, **vars(size))
            self._saved[is_long] = size


def _grown(learned: Row, now: datetime) -> Size:
    times = 2 ** max(0, (now - learned.learned_at) // _DOUBLES_EVERY)
    return Size(learned.sites and learned.sites * times, learned.span and learned.span * times)
