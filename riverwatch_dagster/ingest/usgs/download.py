"""Sending planned requests, a few at a time, and splitting those that are too much for USGS."""

import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future
from dataclasses import dataclass
from datetime import datetime
from functools import partial
from typing import TypeVar

from riverwatch_dagster.errors import SourceError, TooLarge
from riverwatch_dagster.ingest.usgs import sensor_choice
from riverwatch_dagster.ingest.usgs.client import Reply, UsgsClient
from riverwatch_dagster.ingest.usgs.plan import Request, Target
from riverwatch_dagster.ingest.usgs.request_size import SHORTEST_SPAN, RequestSizes, Size
from riverwatch_dagster.ingest.usgs.sensor_choice import Choice

_IN_FLIGHT = 3
# A probe asks for one series' last hour, and gets this share of the time that the failed request had.
_PROBE_SHARE = 1 / 3

T = TypeVar("T")


@dataclass(frozen=True)
class Download:
    reply: Reply
    first_choices: list[Choice]


class Downloads:
    def __init__(self, usgs: UsgsClient, sizes: RequestSizes, requests: Iterable[Request], now: datetime) -> None:
        self._usgs, self._sizes, self._now = usgs, sizes, now
        self._waiting = deque(requests)
        self._last_planned = self._waiting[-1].targets[-1] if self._waiting else None
        self._last_answered: Target | None = None
        self._decided: set[int] = set()
        self._source_error: SourceError | None = None

    def __iter__(self) -> Iterator[tuple[Request, Download | SourceError]]:
        """Each target of each request comes exactly once, with the whole of its time."""
        started: deque[tuple[Request, Size, Future[Download]]] = deque()
        while started or (self._waiting and not self._source_error):
            while self._waiting and not self._source_error and len(started) < _IN_FLIGHT:
                request, size = self._next()
                started.append((request, size, _in_thread(partial(self._download, request, size))))
            request, size, future = started.popleft()
            try:
                download = future.result()
            except TooLarge as error:
                if self._can_split(request, size, error):
                    self._waiting.appendleft(request)
                else:
                    yield request, self._source_error or error
            except SourceError as error:
                if error.status == 429 and size != Size():
                    # So many small requests are more than the quota allows. Next time, try large ones again.
                    self._source_error = error
                    self._sizes.forget()
                yield request, error
            else:
                self._sizes.keep(request)
                self._last_answered = request.targets[0]
                self._decided.update(choice.series_id for choice in download.first_choices)
                yield request, download
        if self._source_error:
            yield from ((request, self._source_error) for request in self._waiting)

    def _next(self) -> tuple[Request, Size]:
        request = self._waiting.popleft()
        size = self._sizes.allowed(request)
        if size.sites and len(request.sites) > size.sites:
            request, rest = request.cut(size.sites)
            self._waiting.appendleft(rest)
        return request, size

    def _download(self, request: Request, size: Size) -> Download:
        reply, seconds = Reply(), self._seconds(request, size)
        for since, until in request.periods(size.span, self._now):
            reply.add(self._usgs.readings(request.sites, request.parameters, since, until, seconds))
        undecided = [target for target in request.targets if target.series_id not in self._decided]
        return Download(reply, sensor_choice.choose_missing(self._usgs, undecided, reply, self._now))

    def _seconds(self, request: Request, size: Size) -> float:
        """Once USGS is known to be slow, even a small request is given all the time that USGS would take."""
        return self._usgs.seconds_for(len(request.sites), is_slow=self._sizes.is_long(request) or size != Size())

    def _can_split(self, request: Request, tried: Size, error: TooLarge) -> bool:
        """Probes tell a request that was too large from a site that is never answered, and from a dead source."""
        if self._source_error:
            return False
        has_one_site = len(request.sites) == 1
        if has_one_site or not (error.status and self._last_answered):
            own = request.targets[0]
            other = self._last_answered or self._last_planned or own
            failures = self._probe({own, other}, request, self._seconds(request, tried) * _PROBE_SHARE)
            if own in failures and other in failures:
                is_the_same = isinstance(failures[other], TooLarge)
                self._source_error = SourceError(str(error)) if is_the_same else failures[other]
                return False
            self._last_answered = own if other in failures else other
            if has_one_site and own in failures:
                self._sizes.undo(request)
                return False
        return self._sizes.halve(request, tried)

    def _probe(self, targets: set[Target], request: Request, seconds: float) -> dict[Target, SourceError]:
        """Returns the failures."""
        end = request.until or self._now
        ask = partial(self._usgs.readings, since=end - SHORTEST_SPAN, until=end, seconds=seconds)
        probes = {one: _in_thread(partial(ask, [one.site_code], [one.parameter_code])) for one in targets}
        failures = {}
        for target, probe in probes.items():
            try:
                probe.result()
            except SourceError as error:
                failures[target] = error
        return failures


def _in_thread(work: Callable[[], T]) -> "Future[T]":
    """Not a thread pool, which would make Ctrl-C wait for a download or the quota."""
    future: Future[T] = Future()

    def resolve() -> None:
        try:
            future.set_result(work())
        except Exception as error:
            future.set_exception(error)

    threading.Thread(target=resolve, daemon=True).start()
    return future
