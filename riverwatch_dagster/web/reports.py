"""The status report, made once for all who are waiting for it."""

import threading
from datetime import datetime

from riverwatch_dagster.db.database import Database
from riverwatch_dagster.notify import status


class Reports:
    """Nothing is cached: a request shares only the report that was being made when it came."""

    def __init__(self) -> None:
        self._turn = threading.Lock()
        self._last: status.Status | None = None

    def current(self, db: Database, now: datetime) -> status.Status:
        before = self._last
        with self._turn:
            if self._last is None or self._last is before:
                self._last = status.report(db, now)
            return self._last
