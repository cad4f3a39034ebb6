"""HTTP requests to USGS and the NWS, bounded in time, size and attempts. The key goes only to its own host."""

import json
import re
import ssl
import time
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from email.utils import parsedate_to_datetime
from typing import Any, Protocol, TypeVar

import httpx
import msgspec
from tenacity import RetryCallState, Retrying, retry_if_exception_type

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
    # How long one attempt may take.
    seconds: float
    # If true, no attempt begins after `seconds`. Until the service has answered once, that time counts from the
    # client's first request, so that a poll of a dead service does not wait once for each of its requests.
    in_all: bool


HURRIED = RetryPolicy(attempts=3, seconds=22, in_all=True)
PATIENT = RetryPolicy(attempts=4, seconds=180, in_all=False)


class Meter(Protocol):
    """Counts requests against a quota. `before_request` may wait, or raise."""

    def before_request(self) -> None: ...
    def after_reply(self, headers: Mapping[str, str], retry_after: float | None) -> None: ...


class NotFound(SourceError):
    """A 404. Its body may tell a service's own "no such thing" from a gateway's."""

    def __init__(self, message: str, body: bytes) -> None:
        super().__init__(message, 404)
        self.body = body


class _Transient(SourceError):
    """A failure that is worth another attempt."""


class Http:
    """A connection to one service. `advice` is added to the error for each of its status codes."""

    def __init__(
        self,
        service: str,
        base_url: str,
        retry_policy: RetryPolicy,
        key: str | None = None,
        meter: Meter | None = None,
        advice: Mapping[int, str] | None = None,
    ) -> None:
        self._service = service
        self._retry_policy = retry_policy
        self._key = key
        self._meter = meter
        self._advice = advice or {}
        self._home = _origin(httpx.URL(base_url))
        self._client = network.client(
            headers={"User-Agent": "riverwatch"}, timeout=httpx.Timeout(None, connect=_CONNECT_SECONDS)
        )
        self._began = time.monotonic()
        self._has_answered = False

    def close(self) -> None:
        self._client.close()

    def fetch(
        self, url: str, parse: Callable[[bytes], T], cql: dict[str, Any] | None = None, seconds: float | None = None
    ) -> tuple[T, float]:
        """Return the parsed reply and the seconds that it took. Anything but a good reply raises a SourceError.

        `cql` is the body of a POST. `seconds` replaces the retry policy's limit for each attempt.
        """
        policy = self._retry_policy
        start = time.monotonic() if self._has_answered else self._began
        deadline = start + policy.seconds if policy.in_all else float("inf")
        if time.monotonic() >= deadline:
            raise SourceError(f"{self._service} did not answer within {policy.seconds:g} s")

        def pause(state: RetryCallState) -> float:
            error = state.outcome and state.outcome.exception()
            return getattr(error, "retry_after", None) or float(2 ** (state.attempt_number - 1))

        def should_stop(state: RetryCallState) -> bool:
            is_out_of_time = time.monotonic() + pause(state) > deadline - 1
            return state.attempt_number >= policy.attempts or is_out_of_time

        retrying = Retrying(retry=retry_if_exception_type(_Transient), wait=pause, stop=should_stop, reraise=True)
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
            with network.deadline(start + allowed):
                reply, body = self._exchange(httpx.URL(url), cql)
        except (httpx.ConnectError, httpx.ConnectTimeout, httpx.ProxyError) as error:
            advice = " (for a private certificate authority, set SSL_CERT_FILE)" if _is_untrusted(error) else ""
            raise _Transient(f"cannot connect to {self._service}: {self._quoted(str(error))}{advice}") from None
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

    def _exchange(self, url: httpx.URL, cql: Any) -> tuple[httpx.Response, bytes]:
        """Send one request. Redirects are followed here, to decide at each step whether the key is sent."""
        method = "POST" if cql else "GET"
        content = json.dumps(cql) if cql else None
        for _ in range(_MOST_REDIRECTS + 1):
            headers = {"X-Api-Key": self._key} if self._key and _origin(url) == self._home else {}
            if cql:
                headers["Content-Type"] = "application/query-cql-json"
            with self._client.stream(method, url, headers=headers, content=content) as reply:
                if not reply.has_redirect_location:
                    return reply, self._read(reply)
                url = url.join(reply.headers["Location"])
        raise SourceError(f"{self._service} redirected more than {_MOST_REDIRECTS} times")

    def _read(self, reply: httpx.Response) -> bytes:
        parts = []
        size = 0
        for part in reply.iter_bytes():
            parts.append(part)
            size += len(part)
            if size > LARGEST_REPLY:
                raise SourceError(f"{self._service} sent a reply of over {LARGEST_REPLY >> 20} MB")
        return b"".join(parts)

    def _refusal(self, reply: httpx.Response, body: bytes, retry_after: float | None) -> SourceError:
        status = reply.status_code
        complaint = self._quoted(_complaint(body) or reply.reason_phrase)
        message = f"{self._service} answered {status}: {complaint}"
        if status in self._advice:
            message += f" ({self._advice[status]})"
        # USGS gives a cancelled query the same status and code as a malformed one, so only its words tell them apart.
        was_cancelled = status == 400 and _CANCELLED.search(complaint)
        if was_cancelled or status in (408, 413, 414):
            return TooLarge(message, status)
        if status == 404:
            return NotFound(message, body)
        if status != 429 and status < 500:
            return SourceError(message, status)
        return _Transient(message, status, retry_after)

    def _quoted(self, text: str) -> str:
        """Make another program's words safe to show, and fit to stand inside a sentence of ours."""
        if self._key:
            text = text.replace(self._key, "[key]")
        return printable(text)[:200].rstrip(". ")


def _origin(url: httpx.URL) -> tuple[str, str, int | None]:
    return url.scheme, url.host, url.port


def _is_untrusted(error: BaseException | None) -> bool:
    """Whether a failure to connect was caused by a certificate that could not be verified."""
    while error and not isinstance(error, ssl.SSLCertVerificationError):
        error = error.__cause__ or error.__context__
    return error is not None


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
