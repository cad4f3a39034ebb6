"""Slowing down when the NWS says so. The state is in the database, so every process observes it.

Riverwatch asks freely until the NWS answers 429, and then pauses. A pause can last 15 minutes, which is too long while
the NWS is the only way to see a flood. At such times Riverwatch goes on to keep within the NWS's reported limit.
"""

import time
from collections.abc import Callable, Mapping
from datetime import datetime, timedelta

from sqlalchemy import Connection

from riverwatch_dagster.clock import HOUR, MINUTE, utcnow
from riverwatch_dagster.db.database import Database, lock_key
from riverwatch_dagster.db.statements import run
from riverwatch_dagster.errors import SourceError

# The NWS is reported to allow this many requests in each window.
REQUESTS = 10
WINDOW = 5 * MINUTE
# The ration needs both a 429 and a recent observation, since another observation will then soon be wanted.
_IN_FORCE_AFTER_A_PAUSE = 6 * HOUR
_IN_FORCE_AFTER_AN_OBSERVATION = 30 * MINUTE
# Missing flood stages are asked for at least this often, whatever the NWS says.
_LONGEST_PAUSE = 15 * MINUTE
_WORTH_WAITING = timedelta(seconds=30)


class RationSpent(SourceError):
    """A request was not sent, because it would exceed the NWS's limit."""


def pause(db: Database, now: datetime, retry_after: float | None, *, was_answering: bool) -> None:
    """Start a pause after a 429. `was_answering` says whether the NWS answered this process just before it refused."""
    if retry_after:
        wait = min(timedelta(seconds=retry_after), _LONGEST_PAUSE)
    elif was_answering:
        wait = WINDOW
    else:
        # The window was used up earlier, so its end may be near.
        wait = MINUTE
    with db.write() as conn:
        run(conn, "UPDATE settings SET nws_paused_until = :until", until=now + wait)


def paused_for(conn: Connection, now: datetime) -> timedelta:
    """How long the pause still lasts, or zero if there is none."""
    until: datetime | None = run(conn, "SELECT nws_paused_until FROM settings").scalar()
    if until is None or until <= now:
        return timedelta()
    clock_was_put_back = until - now > _LONGEST_PAUSE + WINDOW
    return timedelta() if clock_was_put_back else until - now


def is_spent(conn: Connection, now: datetime) -> bool:
    return len(_counted_requests(conn, now)) >= REQUESTS


def sit_out_the_end(db: Database) -> None:
    """Sleep through the last seconds of a pause or of a spent ration.

    Cron usually runs every 5 minutes, which is also the NWS's window, and would otherwise lose every second turn.
    """
    with db.transaction() as conn:
        now = utcnow()
        requests = _counted_requests(conn, now)
        whole_again_in = max(requests) + WINDOW - now if requests else timedelta()
        wait = max(paused_for(conn, now), whole_again_in)
    if wait <= _WORTH_WAITING:
        time.sleep(wait.total_seconds())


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
    times = run(
        conn,
        "ingest/nws/counted_requests.sql",
        now=now,
        window=WINDOW,
        after_a_pause=_IN_FORCE_AFTER_A_PAUSE,
        after_an_observation=_IN_FORCE_AFTER_AN_OBSERVATION,
    )
    return list(times.scalars())
