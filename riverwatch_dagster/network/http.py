"""An httpx client that uses the environment's certificates and proxies, and ends each exchange at a deadline."""

import socket
import ssl
import threading
import time
import urllib.request
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from typing import Any

import httpcore
import httpx
from socksio import SOCKSError

from riverwatch_dagster.network.certificates import tls_context
from riverwatch_dagster.network.logs import unlogged
from riverwatch_dagster.network.proxies import proxy_for

_KEEP_ALIVE_SECONDS = 5
_CORE_ERRORS = (
    *(httpcore.TimeoutException, httpcore.NetworkError, httpcore.ProtocolError),
    *(httpcore.ProxyError, httpcore.UnsupportedProtocol),
)
# When this thread's exchange must end, by `time.monotonic`.
_ends_at: ContextVar[float] = ContextVar("ends_at", default=float("inf"))


def client(*, verify: bool = True, **options: Any) -> httpx.Client:
    """Return an httpx client that uses the environment's certificates and proxies. `options` go to httpx.

    Use it inside `deadline`. A bad setting never raises here: it fails only the requests that depend on it, with an
    `httpx.HTTPError`.
    """
    return httpx.Client(transport=_Router(verify), trust_env=False, **options)


@contextmanager
def deadline(ends_at: float) -> Iterator[None]:
    """End this thread's requests through `client` at a time of `time.monotonic`, and keep them out of the logs.

    httpx's own timeouts apply to each read, so a reply that trickles in would never time out.
    """
    token = _ends_at.set(ends_at)
    try:
        with unlogged():
            yield
    finally:
        _ends_at.reset(token)


class _Router(httpx.BaseTransport):
    """Sends each request directly or through its proxy.

    httpx's own reading of the environment crashes on an IPv6 range in NO_PROXY, and on a proxy that it cannot use
    even if no request would go through that proxy.
    """

    def __init__(self, verify: bool) -> None:
        self._verify = verify
        self._proxies = urllib.request.getproxies()
        self._pools: dict[tuple[str, httpx.URL | None], httpcore.ConnectionPool] = {}
        self._lock = threading.Lock()

    def handle_request(self, request: httpx.Request) -> httpx.Response:
        url = request.url
        proxy = proxy_for(url, self._proxies)
        try:
            with _as_httpx_errors():
                reply = self._pool(url.scheme, proxy).handle_request(
                    httpcore.Request(
                        request.method,
                        httpcore.URL(scheme=url.raw_scheme, host=url.raw_host, port=url.port, target=url.raw_path),
                        headers=request.headers.raw,
                        content=request.read(),
                        extensions=request.extensions,
                    )
                )
        except (httpx.ConnectError, httpx.ConnectTimeout, httpx.ProxyError, SOCKSError) as error:
            if proxy is None:
                raise
            raise httpx.ProxyError(f"{error} (through the proxy at {proxy.netloc.decode()})") from error
        return httpx.Response(reply.status, headers=reply.headers, stream=_Body(reply), extensions=reply.extensions)

    def close(self) -> None:
        for pool in self._pools.values():
            pool.close()

    def _pool(self, scheme: str, proxy: httpx.URL | None) -> httpcore.ConnectionPool:
        with self._lock:
            if (scheme, proxy) not in self._pools:
                self._pools[scheme, proxy] = httpcore.ConnectionPool(
                    ssl_context=tls_context("http", verify=self._verify) if scheme == "https" else None,
                    proxy=_core_proxy(proxy) if proxy else None,
                    max_connections=None,
                    keepalive_expiry=_KEEP_ALIVE_SECONDS,
                    network_backend=_TimedBackend(),
                )
            return self._pools[scheme, proxy]


class _Body(httpx.SyncByteStream):
    def __init__(self, reply: httpcore.Response) -> None:
        self._reply = reply

    def __iter__(self) -> Iterator[bytes]:
        with _as_httpx_errors():
            yield from self._reply.iter_stream()

    def close(self) -> None:
        self._reply.close()


@contextmanager
def _as_httpx_errors() -> Iterator[None]:
    """httpx has an error of the same name for each of httpcore's."""
    try:
        yield
    except _CORE_ERRORS as error:
        raise getattr(httpx, type(error).__name__, httpx.TransportError)(str(error)) from error


class _TimedBackend(httpcore.SyncBackend):
    """Makes connections on which nothing waits beyond the thread's `deadline`."""

    def connect_tcp(
        self,
        host: str,
        port: int,
        timeout: float | None = None,
        local_address: str | None = None,
        socket_options: Iterable[Any] | None = None,
    ) -> httpcore.NetworkStream:
        try:
            *others, last = (str(found[4][0]) for found in socket.getaddrinfo(host, port, type=socket.SOCK_STREAM))
        except (OSError, UnicodeError) as error:
            raise httpcore.ConnectError(error) from error
        # The standard library would give each of a host's addresses the whole timeout, whatever the deadline.
        for address in others:
            with suppress(httpcore.ConnectError, httpcore.ConnectTimeout):
                return _TimedStream(super().connect_tcp(address, port, _within_deadline(timeout)))
        return _TimedStream(super().connect_tcp(last, port, _within_deadline(timeout)))


class _TimedStream(httpcore.NetworkStream):
    def __init__(self, stream: httpcore.NetworkStream) -> None:
        self._stream = stream

    def read(self, max_bytes: int, timeout: float | None = None) -> bytes:
        return self._stream.read(max_bytes, _within_deadline(timeout))

    def write(self, buffer: bytes, timeout: float | None = None) -> None:
        self._stream.write(buffer, _within_deadline(timeout))

    def start_tls(
        self, ssl_context: ssl.SSLContext, server_hostname: str | None = None, timeout: float | None = None
    ) -> httpcore.NetworkStream:
        return _TimedStream(self._stream.start_tls(ssl_context, server_hostname, _within_deadline(timeout)))

    def close(self) -> None:
        self._stream.close()

    def get_extra_info(self, info: str) -> Any:
        return self._stream.get_extra_info(info)


def _within_deadline(timeout: float | None) -> float | None:
    left = _ends_at.get() - time.monotonic()
    if left <= 0:
        raise httpcore.TimeoutException("timed out")
    return timeout if left == float("inf") else min(timeout or left, left)


def _core_proxy(url: httpx.URL) -> httpcore.Proxy:
    return httpcore.Proxy(
        httpcore.URL(scheme=url.raw_scheme, host=url.raw_host, port=url.port, target=b"/"),
        auth=(url.username.encode(), url.password.encode()) if url.username or url.password else None,
        ssl_context=tls_context("http") if url.scheme == "https" else None,
    )
