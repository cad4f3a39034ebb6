"""The status report, made once for all who are waiting for it."""

import threading
from datetime import datetime

from riverwatch_dagster.db.database import Database
from riverwatch_dagster.status.report import Status, load_status


class Reports:
    """Nothing is cached: a request shares only the report that was being made when it came."""

    def __init__(self) -> None:
        self._turn = threading.Lock()
        self._last: Status | None = None

    def current(self, db: Database, now: datetime) -> Status:
        before = self._last
        with self._turn:
            if self._last is None or self._last is before:
                self._last = load_status(db, now)
            return self._last
