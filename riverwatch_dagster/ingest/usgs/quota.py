"""One ledger of USGS requests for all processes, corrected by what the service's headers say is left."""

import math
import time
from collections.abc import Callable, Mapping
from datetime import datetime, timedelta
from typing import Literal

from sqlalchemy import Connection

from riverwatch_dagster.clock import HOUR, utcnow
from riverwatch_dagster.config.model import Usgs
from riverwatch_dagster.db.database import Database, lock_key
from riverwatch_dagster.db.statements import run
from riverwatch_dagster.errors import SourceError
from riverwatch_dagster.ingest.usgs.client import SITE_LIST_BYTES, url_cost

# The largest share of the quota that is set aside for polls. Without a limit, a backfill could wait forever.
_LARGEST_RESERVE = 0.8
_RECHECK_SECONDS = 1


class QuotaSpent(SourceError):
    """This hour's quota is spent, and the request is not one that waits."""


def spare(conn: Connection, usgs: Usgs, now: datetime) -> int:
    """The number of requests left for anything but polls, after an hour of polls is set aside."""
    used = run(conn, "ingest/usgs/quota_used.sql", now=now).one()
    if used.paused_until:
        return 0
    each_poll = math.ceil(used.polled_gauges * url_cost("00000000") / SITE_LIST_BYTES)
    reserve = min(each_poll * (HOUR / usgs.poll_every), usgs.requests_per_hour * _LARGEST_RESERVE)
    return max(0, int(usgs.requests_per_hour - max(used.polls, int(reserve)) - used.others - used.correction))


class Ledger:
    """Counts a client's requests.

    A poll is never held back. When the quota is spent, other requests wait if `say_waiting` is given, and otherwise
    raise QuotaSpent.
    """

    def __init__(
        self,
        db: Database,
        usgs: Usgs,
        purpose: Literal["poll", "other"],
        say_waiting: Callable[[str], None] | None = None,
        clock: Callable[[], datetime] = utcnow,
    ) -> None:
        self._db = db
        self._usgs = usgs
        self._purpose = purpose
        self._say_waiting = say_waiting
        self._clock = clock

    def before_request(self) -> None:
        if self._spend():
            return
        if not self._say_waiting:
            raise QuotaSpent("this hour's USGS quota is spent")
        self._say_waiting("Waiting for the USGS quota: this hour's requests are spent, or set aside for polls.")
        while not self._spend():
            time.sleep(_RECHECK_SECONDS)

    def after_reply(self, headers: Mapping[str, str], retry_after: float | None) -> None:
        remaining = headers.get("X-RateLimit-Remaining", "")
        now = self._clock()
        with self._db.transaction() as conn:
            _take_turn(conn)
            if retry_after:
                _enter(conn, now + timedelta(seconds=retry_after), "pause", 0)
            if remaining.isdecimal():
                # Whatever else uses the key, and a limit lower than ours, both show as a shortfall.
                used = run(conn, "ingest/usgs/quota_used.sql", now=now).one()
                shortfall = self._usgs.requests_per_hour - used.polls - used.others - int(remaining)
                run(conn, "DELETE FROM quota_ledger WHERE purpose = 'correction'")
                _enter(conn, now, "correction", max(0, shortfall))

    def _spend(self) -> bool:
        now = self._clock()
        with self._db.transaction() as conn:
            _take_turn(conn)
            run(conn, "DELETE FROM quota_ledger WHERE spent_at < :expired", expired=now - HOUR)
            if self._purpose != "poll" and not spare(conn, self._usgs, now):
                return False
            _enter(conn, now, self._purpose, 1)
            return True


def _take_turn(conn: Connection) -> None:
    run(conn, "SET LOCAL synchronous_commit = off")
    run(conn, "SELECT pg_advisory_xact_lock(:key)", key=lock_key("quota"))


def _enter(conn: Connection, at: datetime, purpose: str, requests: int) -> None:
    run(conn, "INSERT INTO quota_ledger VALUES (:at, :purpose, :requests)", at=at, purpose=purpose, requests=requests)
