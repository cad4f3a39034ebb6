"""Subscribing the visitors of a gauge's page to that gauge in the refresh queue."""

import hashlib
import logging
import secrets
from collections.abc import Callable
from datetime import datetime

from sqlalchemy.exc import DBAPIError
from starlette.requests import Request

from riverwatch_dagster.clock import MINUTE
from riverwatch_dagster.db.database import Database
from riverwatch_dagster.refresh import queue as refresh_queue

# There are few enough network addresses to try them all, so a hash without a key would hide none.
_VIEWER_KEY = secrets.token_bytes(16)
_RENEWED_EVERY = MINUTE

log = logging.getLogger(__name__)


class Leases:
    """Remembers the leases of the last minute, so that a page served from the cache rarely needs the database."""

    def __init__(self, database: Callable[[], Database], now: datetime) -> None:
        self._database = database
        self._renewed: set[tuple[str, str]] = set()
        self._remembered_since = now

    def claim_renewal(self, site: str, viewer: str, now: datetime) -> bool:
        """Whether the caller should `renew` this lease. No more are renewed in a minute than can be stored."""
        if abs(now - self._remembered_since) >= _RENEWED_EVERY:
            self._renewed.clear()
            self._remembered_since = now
        if (site, viewer) in self._renewed or len(self._renewed) >= refresh_queue.MOST_LEASES:
            return False
        self._renewed.add((site, viewer))
        return True

    def renew(self, site: str, viewer: str, now: datetime) -> None:
        try:
            refresh_queue.take_lease(self._database(), site, viewer, now)
        except DBAPIError as error:  # A full disk or a read-only replica can still show the river.
            log.warning("Could not take a lease on %s: %s", site, str(error.orig).partition("\n")[0])


def viewer_of(request: Request) -> str:
    """A name for the visitor that does not reveal their address."""
    address = request.client.host if request.client else ""
    return hashlib.blake2s(address.encode(), key=_VIEWER_KEY, digest_size=8).hexdigest()
