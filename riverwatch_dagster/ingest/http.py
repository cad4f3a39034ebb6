"""Requests that end: bounded in time, size and attempts, and careful with the key."""

import json
import re
import socket
import threading
import time
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from email.utils import parsedate_to_datetime
from typing import Any, Protocol, TypeVar

import httpx
import msgspec
from tenacity import RetryCallState, Retrying, retry_if_exception_type, stop_after_attempt

from riverwatch_dagster import network
from riverwatch_dagster.clock import utcnow
from riverwatch_dagster.errors import SourceError, TooLarge
from riverwatch_dagster.ingest.store import printable

# A full page of readings is about 15 MB.
LARGEST_REPLY = 100 << 20
_MOST_REDIRECTS = 5
_LONGEST_RETRY_AFTER = 3600
_CONNECT_SECONDS = 20
_CANCELLED = re.compile(r"long.running|cancell?ed|timed? ?out", re.IGNORECASE)

T = TypeVar("T")


@dataclass(frozen=True)
class RetryPolicy:
    attempts: int
    seconds: float
    # Whether no attempt begins after `seconds`, which until something has answered count from the first request.
    in_all: bool


HURRIED = RetryPolicy(attempts=3, seconds=22, in_all=True)
PATIENT = RetryPolicy(attempts=4, seconds=180, in_all=False)


class Meter(Protocol):
    def before_request(self) -> None: ...
    def after_reply(self, headers: Mapping[str, str], retry_after: float | None) -> None: ...


class NotFound(SourceError):
    """A 404. Its body may tell a service's own "no such thing" from a gateway's."""

    def __init__(self, message: str, body: bytes) -> None:
        super().__init__(message, 404)
        self.body = body


class _Transient(SourceError):
    """Worth another attempt."""


class Http:
    def __init__(
        self, service: str, base_url: str, retry_policy: RetryPolicy, key: str | None = None, meter: Meter | None = None
    ) -> None:
        self._service, self._retry_policy, self._key, self._meter = service, retry_policy, key, meter
        self._home = _origin(httpx.URL(base_url))
        self._client = network.client(headers={"User-Agent": "riverwatch"})
        self._began = time.monotonic()
        self._has_answered = False

    def close(self) -> None:
        self._client.close()

    def fetch(
        self, url: str, parse: Callable[[bytes], T], cql: dict[str, Any] | None = None, seconds: float | None = None
    ) -> tuple[T, float]:
        """The parsed reply and how long it took. Anything but a good reply is a SourceError.

        With `cql`, a POST. An attempt may take `seconds`, or else those of the retry policy.
        """
        policy = self._retry_policy
        start = time.monotonic() if self._has_answered else self._began
        deadline = start + policy.seconds if policy.in_all else float("inf")
        if time.monotonic() >= deadline:
            raise SourceError(f"{self._service} did not answer within {policy.seconds:g} s")

        def pause(state: RetryCallState) -> float:
            error = state.outcome and state.outcome.exception()
            return getattr(error, "retry_after", None) or float(2 ** (state.attempt_number - 1))

        retrying = Retrying(
            retry=retry_if_exception_type(_Transient),
            wait=pause,
            stop=stop_after_attempt(policy.attempts) | (lambda state: time.monotonic() + pause(state) > deadline - 1),  # type: ignore[operator]
            reraise=True,
        )
        try:
            return retrying(self._attempt, url, parse, cql, seconds or policy.seconds)
        except SourceError as error:
            if not isinstance(error, TooLarge) and error.status != 504:
                raise
            self._began = time.monotonic()  # Smaller requests get their own chance.
            raise TooLarge(str(error), error.status) from None

    def _attempt(self, url: str, parse: Callable[[bytes], T], cql: Any, allowed: float) -> tuple[T, float]:
        if self._meter:
            self._meter.before_request()
        start = time.monotonic()
        try:
            reply, body = self._exchange(httpx.URL(url), cql, start + allowed)
        except (httpx.ConnectError, httpx.ConnectTimeout, httpx.ProxyError) as error:
            raise _Transient(f"cannot connect to {self._service}: {self._quoted(str(error))}") from None
        except httpx.TimeoutException:
            raise TooLarge(f"{self._service} did not answer within {allowed:.3g} s") from None
        except (httpx.HTTPError, httpx.InvalidURL) as error:
            raise _Transient(f"the reply from {self._service} broke off: {self._quoted(str(error))}") from None
        seconds = time.monotonic() - start
        retry_after = _retry_after(reply.headers.get("Retry-After"))
        if self._meter:
            self._meter.after_reply(reply.headers, retry_after if reply.status_code == 429 else None)
        if reply.status_code != 200:
            raise self._refusal(reply, body, retry_after)
        try:
            parsed = parse(body)
        except (msgspec.DecodeError, ValueError, RecursionError) as error:
            what = "HTML in place of JSON" if _is_html(body) else f"an unreadable reply: {_complaint(body) or error}"
            raise _Transient(f"{self._service} sent {self._quoted(what)}") from None
        self._has_answered = True
        return parsed, seconds

    def _exchange(self, url: httpx.URL, cql: Any, deadline: float) -> tuple[httpx.Response, bytes]:
        """Follows redirects itself, to decide at each step whether the key goes along."""
        for _ in range(_MOST_REDIRECTS + 1):
            headers = {"X-Api-Key": self._key} if self._key and _origin(url) == self._home else {}
            if cql:
                headers["Content-Type"] = "application/query-cql-json"
            if (seconds := deadline - time.monotonic()) <= 0:
                raise httpx.TimeoutException("out of time")
            method, content = ("POST", json.dumps(cql)) if cql else ("GET", None)
            timeout = httpx.Timeout(seconds, connect=min(seconds, _CONNECT_SECONDS))
            with self._client.stream(method, url, headers=headers, content=content, timeout=timeout) as reply:
                if not reply.has_redirect_location:
                    return reply, self._read(reply, deadline)
                url = url.join(reply.headers["Location"])
        raise SourceError(f"{self._service} redirected more than {_MOST_REDIRECTS} times")

    def _read(self, reply: httpx.Response, deadline: float) -> bytes:
        # httpx times each read, not the whole, so a reply that trickles has to be cut off from outside.
        line = reply.extensions["network_stream"].get_extra_info("socket")
        guard = threading.Timer(deadline - time.monotonic(), _hang_up, [line])
        guard.daemon = True
        guard.start()
        parts, size = [], 0
        try:
            for part in reply.iter_bytes():
                parts.append(part)
                if (size := size + len(part)) > LARGEST_REPLY:
                    raise SourceError(f"{self._service} sent a reply of over {LARGEST_REPLY >> 20} MB")
        except httpx.TransportError:
            if time.monotonic() < deadline:
                raise
        finally:
            guard.cancel()
        if time.monotonic() >= deadline:
            raise httpx.TimeoutException("out of time")
        return b"".join(parts)

    def _refusal(self, reply: httpx.Response, body: bytes, retry_after: float | None) -> SourceError:
        status = reply.status_code
        message = f"{self._service} answered {status}: {self._quoted(_complaint(body) or reply.reason_phrase)}"
        if status == 403 and self._key:
            message += " (check API_USGS_PAT)"
        if status in (408, 413, 414) or (status == 400 and _CANCELLED.search(message)):
            return TooLarge(message, status)
        if status == 404:
            return NotFound(message, body)
        if status != 429 and status < 500:
            return SourceError(message, status)
        return _Transient(message, status, retry_after)

    def _quoted(self, text: str) -> str:
        return printable(text.replace(self._key, "[key]") if self._key else text)[:200]


def _origin(url: httpx.URL) -> tuple[str, str, int | None]:
    return url.scheme, url.host, url.port


def _hang_up(line: socket.socket) -> None:
    with suppress(OSError):
        line.shutdown(socket.SHUT_RDWR)


def _is_html(body: bytes) -> bool:
    return body[:200].lstrip().startswith(b"<")


def _complaint(body: bytes) -> str | None:
    """The words in an error body. The API and its gateway each have their own shape."""
    with suppress(ValueError, AttributeError, RecursionError):
        error = json.loads(body[:10_000])
        words = error.get("description") or error.get("message") or error.get("error", {}).get("message")
        return str(words) if words else None
    return None


def _retry_after(header: str | None) -> float | None:
    if not header:
        return None
    with suppress(ValueError, TypeError):
        seconds = int(header) if header.isdigit() else (parsedate_to_datetime(header) - utcnow()).total_seconds()
        return min(max(seconds, 0), _LONGEST_RETRY_AFTER)
    return None
