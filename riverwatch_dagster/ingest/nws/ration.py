"""Keeping within the NWS's limit while it is our second source.

At other times Riverwatch asks until the NWS answers 429, because the reported limit is disputed. A 429 can cost a
pause of 15 minutes, however, which is too long while the NWS is the only way to see a flood.
"""

from collections.abc import Callable, Mapping
from datetime import datetime, timedelta

from sqlalchemy import Connection

from riverwatch_dagster.clock import MINUTE
from riverwatch_dagster.db.database import Database, lock_key
from riverwatch_dagster.db.statements import run
from riverwatch_dagster.errors import SourceError

# The NWS is reported to allow this many requests in each window.
REQUESTS = 10
WINDOW = 5 * MINUTE
# The ration stays in force for this long after an observation was fetched, since another will soon be wanted.
_IN_FORCE_FOR = 30 * MINUTE


class RationSpent(SourceError):
    """A request was not sent, because it would exceed the NWS's limit."""


def is_spent(conn: Connection, now: datetime) -> bool:
    return len(_counted_requests(conn, now)) >= REQUESTS


def whole_again_in(conn: Connection, now: datetime) -> timedelta:
    """How long it is until no earlier request counts against the ration."""
    requests = _counted_requests(conn, now)
    return max(requests) + WINDOW - now if requests else timedelta()


class Ration:
    """Counts a client's requests in the database, and refuses those that the ration does not allow."""

    def __init__(self, db: Database, clock: Callable[[], datetime]) -> None:
        self._db = db
        self._clock = clock

    def before_request(self) -> None:
        with self._db.transaction() as conn:
            run(conn, "SELECT pg_advisory_xact_lock(:key)", key=lock_key("nws ration"))
            now = self._clock()
            if is_spent(conn, now):
                raise RationSpent("the NWS's limit on requests has been reached")
            run(conn, "ingest/nws/count_request.sql", now=now, window=WINDOW)

    def after_reply(self, headers: Mapping[str, str], retry_after: float | None) -> None:
        """The NWS's replies do not say how many requests are left."""


def _counted_requests(conn: Connection, now: datetime) -> list[datetime]:
    """The times of the requests in the current window, or none if the ration is not in force."""
    times = run(conn, "ingest/nws/counted_requests.sql", now=now, window=WINDOW, in_force_for=_IN_FORCE_FOR)
    return list(times.scalars())
