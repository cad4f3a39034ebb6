"""How much USGS can answer in one request. What one process learns, the others know, and it grows back in time."""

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
    def __init__(self, db: Database, now: datetime) -> None:
        self._db, self._now = db, now
        with db.transaction() as conn:
            learned = run(conn, "SELECT * FROM request_sizes WHERE learned_at > :old", old=now - _FORGOTTEN_AFTER)
            self._at_first = {False: Size(), True: Size()} | {row.is_long: _grown(row, now) for row in learned}
        self._current, self._saved = dict(self._at_first), dict(self._at_first)

    def is_long(self, request: Request) -> bool:
        return request.span(self._now) > _LONG

    def allowed(self, request: Request) -> Size:
        size = self._current[self.is_long(request)]
        return replace(size, sites=min(filter(None, (size.sites, self._current[False].sites)), default=None))

    def halve(self, request: Request, tried: Size) -> bool:
        """By sites, and for a single site by time. False if the request was as small as they get."""
        is_long, sites = self.is_long(request), len(request.sites)
        size = self._current[is_long]
        if sites > 1:
            self._current[is_long] = replace(size, sites=min((sites + 1) // 2, size.sites or sites))
            return True
        span = min(request.span(self._now), tried.span or timedelta.max)
        if span <= SHORTEST_SPAN:
            return False
        half = -(-span // (2 * SHORTEST_SPAN)) * SHORTEST_SPAN
        self._current[is_long] = replace(size, span=min(half, size.span or half))
        return True

    def undo(self, request: Request) -> None:
        """The trouble was one site, and not the size."""
        self._current[self.is_long(request)] = self._at_first[self.is_long(request)]
        self.keep(request)

    def forget(self) -> None:
        with self._db.transaction() as conn:
            run(conn, "DELETE FROM request_sizes")
        self._saved = dict(self._current)  # So that a request still in flight does not write it back.

    def keep(self, request: Request) -> None:
        """Call once a request has been answered, so that a source which answers nothing teaches nothing."""
        is_long = self.is_long(request)
        if (size := self._current[is_long]) != self._saved[is_long]:
            with self._db.transaction() as conn:
                run(conn, "ingest/usgs/keep_request_size.sql", is_long=is_long, now=self._now, **vars(size))
            self._saved[is_long] = size


def _grown(learned: Row, now: datetime) -> Size:
    times = 2 ** max(0, (now - learned.learned_at) // _DOUBLES_EVERY)
    return Size(learned.sites and learned.sites * times, learned.span and learned.span * times)
