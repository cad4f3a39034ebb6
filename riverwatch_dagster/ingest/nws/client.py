"""Requests to the National Weather Service for a gauge and for its forecast."""

from collections.abc import Callable
from typing import Self, TypeVar

from riverwatch_dagster.errors import SourceError
from riverwatch_dagster.ingest.http import Http, Meter, NotFound, RetryPolicy
from riverwatch_dagster.ingest.nws import replies
from riverwatch_dagster.ingest.nws.replies import NwsForecast
from riverwatch_dagster.ingest.nws.replies import NwsGauge as NwsGauge

# One attempt, because asking again after a 429 only prolongs it. A good reply can take 12 s.
_ONCE = RetryPolicy(attempts=1, seconds=15, in_all=False)

T = TypeVar("T")


class SlowDown(SourceError):
    """The NWS answered 429."""


class NwsClient:
    def __init__(self, url: str, meter: Meter | None = None) -> None:
        self._url = url
        self._http = Http("the NWS", url, _ONCE, meter=meter)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._http.close()

    def gauge(self, site: str, nws_id: str | None = None) -> NwsGauge:
        """Ask by `nws_id` if there is one, and otherwise by site number."""
        return self._find(nws_id or site, lambda body: replies.parse_gauge(body, site, nws_id)) or NwsGauge()

    def forecast(self, identifier: str) -> NwsForecast | None:
        """Return None if the NWS has no forecast for the gauge."""
        return self._find(f"{identifier}/stageflow/forecast", replies.parse_forecast)

    def _find(self, path: str, parse: Callable[[bytes], T]) -> T | None:
        """Like `get`, but None if the NWS says that it has no such thing."""
        try:
            return self.get(path, parse)
        except NotFound as error:
            # Any other 404, such as a gateway's or one for a wrong URL, says nothing about the gauge.
            if not replies.could_not_find(error.body):
                raise
            return None

    def get(self, path: str, parse: Callable[[bytes], T]) -> T:
        """Fetch a path under `/gauges`. A server error is tried once more."""
        try:
            return self._get_once(path, parse)
        except SourceError as error:
            if (error.status or 0) < 500:
                raise
        return self._get_once(path, parse)

    def _get_once(self, path: str, parse: Callable[[bytes], T]) -> T:
        try:
            reply, _seconds = self._http.fetch(f"{self._url}/gauges/{path}", parse)
        except SourceError as error:
            if error.status == 429:
                raise SlowDown(str(error), error.status, error.retry_after) from None
            raise
        return reply
