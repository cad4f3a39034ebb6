"""What every outbound connection shares: certificates, proxies, a deadline, and no secret in a log.

Python's HTTP and mail libraries each read different environment variables. This module makes them agree.
"""

import hashlib
import logging
import os
import re
import socket
import ssl
import tempfile
import threading
import time
import urllib.request
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from functools import lru_cache
from ipaddress import ip_address, ip_network
from pathlib import Path
from typing import Any

import certifi
import httpcore
import httpx
from socksio import SOCKSError

from riverwatch_dagster import paths

# Each names certificates that are trusted in addition to the public authorities.
_CA_FILE_VARIABLES = ("SSL_CERT_FILE", "REQUESTS_CA_BUNDLE", "CURL_CA_BUNDLE")
_CERTIFICATE = re.compile(rb"-----BEGIN [A-Z ]*CERTIFICATE-----.*?-----END [A-Z ]*CERTIFICATE-----", re.DOTALL)
_PROXY_KINDS = ("http", "https", "all")
_PROXY_SCHEMES = ("http", "https", "socks5", "socks5h")
# GNOME writes this scheme, which neither httpx nor requests accepts.
_PLAIN_SOCKS = "socks://"
_KEEP_ALIVE_SECONDS = 5
_CORE_ERRORS = (
    *(httpcore.TimeoutException, httpcore.NetworkError, httpcore.ProtocolError),
    *(httpcore.ProxyError, httpcore.UnsupportedProtocol),
)
# These log URLs and proxies' passwords, and an address's URL is a secret.
_TELLING_LOGGERS = (
    *("apprise", "httpx", "httpcore.connection", "httpcore.http11", "httpcore.proxy", "httpcore.socks"),
    *("urllib3.connection", "urllib3.connectionpool", "urllib3.poolmanager", "urllib3.response", "urllib3.util.retry"),
)

# When this thread's exchange must end, by `time.monotonic`.
_ends_at: ContextVar[float] = ContextVar("ends_at", default=float("inf"))
# Loading the certificates takes longer than a small poll, so threads that start together wait for the first.
_certificates_lock = threading.Lock()


def client(*, verify: bool = True, **options: Any) -> httpx.Client:
    """Return an httpx client that uses the environment's certificates and proxies. `options` go to httpx.

    Use it inside `deadline`. A bad setting never raises here.
    It fails only the requests that depend on it, with an `httpx.HTTPError`.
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


@contextmanager
def unlogged() -> Iterator[None]:
    """Drop what Apprise and the HTTP libraries log in this thread. Other threads' records are not touched."""
    _unlogged_threads.add()
    try:
        yield
    finally:
        _unlogged_threads.remove()


def mail_context(*, verify: bool) -> ssl.SSLContext:
    """The TLS settings for a mail server."""
    return _context("mail", verify=verify)


def prepare_for_requests() -> str | None:
    """Make `requests`, through which Apprise sends, agree with `client`.

    Returns a file of every trusted certificate, since `requests` takes no TLS context. The result is None if there is
    no private authority, or if the file cannot be written, as on a full disk.
    """
    for kind in _PROXY_KINDS:
        for variable in (f"{kind}_proxy", f"{kind}_proxy".upper()):
            # Only the environment can give `requests` a proxy, and with this spelling it would send nothing.
            if os.environ.get(variable, "").startswith(_PLAIN_SOCKS):
                os.environ[variable] = _with_socks_version(os.environ[variable])
    sources = _certificate_sources()
    if sources:
        with _certificates_lock, suppress(OSError):
            return str(_write_bundle(*_combined_certificates(sources)))
    return None


def problems() -> list[str]:
    """Describe each certificate or proxy variable that cannot be used."""
    found = []
    for variable in _CA_FILE_VARIABLES:
        source = os.environ.get(variable)
        if source and not _load(ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT), source):
            found.append(f"{variable} is ignored, because {source} is not a readable file of PEM certificates.")
    proxies = urllib.request.getproxies()
    for kind in _PROXY_KINDS:
        try:
            _proxy_url(kind, proxies)
        except httpx.ProxyError as error:
            found.append(f"{error}.")
    return found


class _UnloggedThreads(logging.Filter):
    """A filter that is on the libraries' loggers only while some thread is inside `unlogged`."""

    def __init__(self) -> None:
        super().__init__()
        # How many blocks each thread is inside.
        self._depths: dict[int, int] = {}
        self._lock = threading.Lock()

    def filter(self, record: logging.LogRecord) -> bool:
        return threading.get_ident() not in self._depths

    def add(self) -> None:
        thread = threading.get_ident()
        with self._lock:
            if not self._depths:
                for name in _TELLING_LOGGERS:
                    logging.getLogger(name).addFilter(self)
            self._depths[thread] = self._depths.get(thread, 0) + 1

    def remove(self) -> None:
        thread = threading.get_ident()
        with self._lock:
            self._depths[thread] -= 1
            if not self._depths[thread]:
                del self._depths[thread]
            if not self._depths:
                for name in _TELLING_LOGGERS:
                    logging.getLogger(name).removeFilter(self)


_unlogged_threads = _UnloggedThreads()


def _certificate_sources() -> tuple[str, ...]:
    files = [os.environ.get(variable, "") for variable in _CA_FILE_VARIABLES]
    folders = os.environ.get("SSL_CERT_DIR", "").split(os.pathsep)
    return tuple(sorted({source for source in files + folders if source}))


def _load(context: ssl.SSLContext, source: str) -> bool:
    """Add a file or folder of certificates to a context, and return whether that worked."""
    try:
        if Path(source).is_dir():
            context.load_verify_locations(capath=source)
        else:
            context.load_verify_locations(cafile=source)
    except OSError:
        return False
    return True


def _context(protocol: str, *, verify: bool = True) -> ssl.SSLContext:
    with _certificates_lock:
        return _new_context(protocol, verify, _certificate_sources())


# Mail has a context of its own, because httpcore makes the one that it is given announce HTTP.
@lru_cache(maxsize=4)
def _new_context(protocol: str, verify: bool, sources: tuple[str, ...]) -> ssl.SSLContext:
    if not verify:
        return httpx.create_ssl_context(verify=False, trust_env=False)
    context = ssl.create_default_context(cafile=certifi.where())
    if protocol == "mail":
        # An organisation's mail server is often signed by an authority that only the system knows.
        context.load_default_certs()
    for source in sources:
        _load(context, source)
    return context


@lru_cache(maxsize=2)
def _combined_certificates(sources: tuple[str, ...]) -> tuple[str, bytes]:
    """The name and the content of a file of the public certificates and those of `sources`."""
    files = [Path(certifi.where())]
    for source in sources:
        if Path(source).is_dir():
            files.extend(Path(source).glob("*.[0-9]"))  # OpenSSL reads only files named for their hash.
        elif _load(ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT), source):
            files.append(Path(source))
    certificates = set()
    for file in files:
        with suppress(OSError):
            certificates.update(_CERTIFICATE.findall(file.read_bytes()))
    content = b"\n".join(sorted(certificates)) + b"\n"
    return f"certificates-{hashlib.sha256(content).hexdigest()[:12]}.pem", content


def _write_bundle(name: str, certificates: bytes) -> Path:
    bundle = paths.home() / name
    if not bundle.exists():
        bundle.parent.mkdir(parents=True, exist_ok=True)
        # Another process may be about to read it, so it appears whole or not at all.
        with tempfile.TemporaryDirectory(dir=bundle.parent) as folder:
            draft = Path(folder) / bundle.name
            draft.write_bytes(certificates)
            draft.replace(bundle)
    return bundle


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
        proxy = _proxy_for(url, self._proxies)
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
                    ssl_context=_context("http", verify=self._verify) if scheme == "https" else None,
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
        ssl_context=_context("http") if url.scheme == "https" else None,
    )


def _proxy_for(url: httpx.URL, proxies: dict[str, str]) -> httpx.URL | None:
    exemptions = re.findall(r"[^,\s]+", proxies.get("no", "").lower())
    if any(_is_exempt(url, exemption) for exemption in exemptions):
        return None
    return _proxy_url(url.scheme, proxies) or _proxy_url("all", proxies)


def _is_exempt(url: httpx.URL, exemption: str) -> bool:
    """Whether one entry of NO_PROXY covers a URL. It may be `*`, an address, a range, or a domain with its hosts."""
    if exemption == "*":
        return True
    with suppress(ValueError):
        return ip_address(url.host) in ip_network(exemption.strip("[]"), strict=False)
    domain = exemption.removeprefix(f"{url.scheme}://").lstrip("*.")
    host_and_port = url.netloc.decode()
    return any(name == domain or name.endswith(f".{domain}") for name in (url.host, host_and_port))


def _with_socks_version(setting: str) -> str:
    return setting.replace(_PLAIN_SOCKS, "socks5h://", 1)


def _proxy_url(kind: str, proxies: dict[str, str]) -> httpx.URL | None:
    setting = proxies.get(kind, "").strip()
    if not setting:
        return None
    if "://" not in setting:
        setting = f"http://{setting}"
    with suppress(httpx.InvalidURL):
        url = httpx.URL(_with_socks_version(setting))
        if url.scheme in _PROXY_SCHEMES and url.host:
            return url
    # The setting is not quoted, because it may hold a password.
    raise httpx.ProxyError(f"{kind.upper()}_PROXY must be an http://, https://, socks5:// or socks5h:// URL")
