"""Sends planned requests a few at a time, and splits those that are too large for USGS."""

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
        self._usgs = usgs
        self._sizes = sizes
        self._now = now
        self._waiting = deque(requests)
        self._last_planned = self._waiting[-1].targets[-1] if self._waiting else None
        self._last_answered: Target | None = None
        # The series whose sensor was chosen by an earlier download.
        self._decided: set[int] = set()
        # Once this is set, no more requests are sent.
        self._source_error: SourceError | None = None

    def __iter__(self) -> Iterator[tuple[Request, Download | SourceError]]:
        """Yield each target of each request exactly once, with the readings of its whole period or with an error."""
        started: deque[tuple[Request, Size, Future[Download]]] = deque()
        while started or self._has_more_to_send:
            while self._has_more_to_send and len(started) < _IN_FLIGHT:
                request, size = self._next()
                started.append((request, size, _in_thread(partial(self._download, request, size))))
            request, size, future = started.popleft()
            result = self._wait_for(request, size, future)
            if result is None:
                self._waiting.appendleft(request)
            else:
                yield request, result
        if self._source_error:
            yield from ((request, self._source_error) for request in self._waiting)

    @property
    def _has_more_to_send(self) -> bool:
        return bool(self._waiting) and not self._source_error

    def _wait_for(self, request: Request, size: Size, future: "Future[Download]") -> Download | SourceError | None:
        """Return what a request brought, or None if it is to be sent again in smaller parts."""
        try:
            download = future.result()
        except TooLarge as error:
            if self._can_split(request, size, error):
                return None
            return self._source_error or error
        except SourceError as error:
            if error.status == 429 and size != Size():
                # The many small requests may be what spent the quota, so large ones are tried again next time.
                self._source_error = error
                self._sizes.forget()
            return error
        self._sizes.keep(request)
        self._last_answered = request.targets[0]
        self._decided.update(choice.series_id for choice in download.first_choices)
        return download

    def _next(self) -> tuple[Request, Size]:
        request = self._waiting.popleft()
        size = self._sizes.allowed(request)
        if size.sites and len(request.sites) > size.sites:
            request, rest = request.cut(size.sites)
            self._waiting.appendleft(rest)
        return request, size

    def _download(self, request: Request, size: Size) -> Download:
        reply = Reply()
        seconds = self._seconds(request, size)
        for since, until in request.periods(size.span, self._now):
            reply.add(self._usgs.readings(request.sites, request.parameters, since, until, seconds))
        undecided = [target for target in request.targets if target.series_id not in self._decided]
        return Download(reply, sensor_choice.choose_missing(self._usgs, undecided, reply, self._now))

    def _seconds(self, request: Request, size: Size) -> float:
        """Once USGS is known to be slow, even a small request is given all the time that USGS would take."""
        return self._usgs.seconds_for(len(request.sites), is_slow=self._sizes.is_long(request) or size != Size())

    def _can_split(self, request: Request, tried: Size, error: TooLarge) -> bool:
        """Decide whether a failed request was too large, and if so halve the allowed size.

        The other possibilities are one site that USGS never answers, and a source that is down. Two small probes tell
        them apart: one for a site of this request, and one for another site.
        """
        if self._source_error:
            return False
        has_one_site = len(request.sites) == 1
        # A refusal from a source that has just answered another request needs no probe.
        source_is_up = error.status is not None and self._last_answered is not None
        if has_one_site or not source_is_up:
            own = request.targets[0]
            other = self._last_answered or self._last_planned or own
            failures = self._probe({own, other}, request, self._seconds(request, tried) * _PROBE_SHARE)
            if own in failures and other in failures:
                failed_the_same_way = isinstance(failures[other], TooLarge)
                self._source_error = SourceError(str(error)) if failed_the_same_way else failures[other]
                return False
            self._last_answered = own if other in failures else other
            if has_one_site and own in failures:
                self._sizes.undo(request)
                return False
        return self._sizes.halve(request, tried)

    def _probe(self, targets: set[Target], request: Request, seconds: float) -> dict[Target, SourceError]:
        """Ask for one hour of each target at the same time, and return the failures."""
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
    """Start work in a daemon thread. A thread pool would make Ctrl-C wait for a download or for the quota."""
    future: Future[T] = Future()

    def resolve() -> None:
        try:
            future.set_result(work())
        except Exception as error:
            future.set_exception(error)

    threading.Thread(target=resolve, daemon=True).start()
    return future
