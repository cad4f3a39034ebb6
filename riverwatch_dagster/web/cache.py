"""Keeping reports and finished answers for a few seconds, so that a crowd costs no more than one visitor."""

import gzip
import threading
from dataclasses import dataclass
from datetime import datetime, timedelta

from starlette.requests import Request
from starlette.responses import Response

from riverwatch_dagster.db.database import Database
from riverwatch_dagster.status.gauges import for_visitors
from riverwatch_dagster.status.report import Status, load_status

# Nothing that is served was read from the database longer than this before the request came.
MAX_AGE = timedelta(seconds=5)
_MOST_ANSWERS = 200


@dataclass(frozen=True)
class Answer:
    """A response that can be sent many times. It is compressed once, which would otherwise be most of its cost."""

    as_of: datetime
    headers: dict[str, str]
    body: bytes
    compressed_body: bytes

    @classmethod
    def of(cls, response: Response, as_of: datetime) -> "Answer":
        headers = {name: value for name, value in response.headers.items() if name != "content-length"}
        body = bytes(response.body)
        return cls(as_of, headers, body, gzip.compress(body, compresslevel=3))

    def response_to(self, request: Request) -> Response:
        if "gzip" not in request.headers.get("Accept-Encoding", ""):
            return Response(self.body, headers=self.headers)
        encoding = {"Content-Encoding": "gzip", "Vary": "Accept-Encoding"}
        return Response(self.compressed_body, headers=self.headers | encoding)


class Cache:
    """Ages are measured from when a request came, so requests that queue behind a slow one share its result."""

    def __init__(self) -> None:
        self._answers: dict[str, Answer] = {}
        self._answers_lock = threading.Lock()
        self._report: Status | None = None
        self._report_lock = threading.Lock()

    def answer(self, url: str, asked_at: datetime, now: datetime) -> Answer | None:
        kept = self._answers.get(url)
        if kept and _is_fresh(kept.as_of, asked_at, now):
            return kept
        return None

    def keep(self, url: str, answer: Answer) -> None:
        with self._answers_lock:
            wanted_since = answer.as_of - MAX_AGE
            recent = [(key, kept) for key, kept in self._answers.items() if kept.as_of > wanted_since]
            self._answers = dict([*recent[-_MOST_ANSWERS:], (url, answer)])

    def report(self, db: Database, asked_at: datetime, now: datetime) -> Status:
        """The status report, which one thread loads while any others wait for it."""
        with self._report_lock:
            if self._report is None or not _is_fresh(self._report.as_of, asked_at, now):
                self._report = for_visitors(load_status(db, now, public=True))
            return self._report


def _is_fresh(as_of: datetime, asked_at: datetime, now: datetime) -> bool:
    # Another thread may have read the clock just after this one. A larger lead means that the clock was put back.
    return asked_at - MAX_AGE < as_of < now + MAX_AGE
