"""The certificates and proxies of every outbound connection: USGS, the NWS, addresses and the heartbeat.

Python's HTTP and mail libraries each read different environment variables. This module makes them agree.
"""

import hashlib
import os
import re
import socket
import ssl
import tempfile
import threading
import urllib.request
from contextlib import suppress
from functools import lru_cache
from ipaddress import ip_address, ip_network
from pathlib import Path
from typing import Any

import certifi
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
_SOCKS_HANDSHAKE_SECONDS = 20


def client(*, verify: bool = True, **options: Any) -> httpx.Client:
    """Return an httpx client that uses the environment's certificates and proxies. `options` go to httpx.

    A bad setting never raises here. It fails only the requests that depend on it, with an `httpx.HTTPError`.
    """
    return httpx.Client(transport=_Router(verify), trust_env=False, **options)


def prepare_for_apprise() -> None:
    """Give Apprise the same certificates and proxies as `client`. Call this before each send; it is cheap.

    Apprise takes no TLS context. Its web requests read REQUESTS_CA_BUNDLE and its mail reads SSL_CERT_FILE, so both
    are pointed at one file that holds every trusted certificate.
    """
    for variable, setting in os.environ.copy().items():
        if variable.lower().endswith("_proxy") and setting.startswith(_PLAIN_SOCKS):
            os.environ[variable] = _with_socks_version(setting)
    sources = _certificate_sources()
    if not sources:
        return
    # If the file cannot be written, as on a full disk, sending goes ahead with the variables as they are.
    with suppress(OSError):
        bundle = str(_write_bundle(_combined_certificates(sources)))
        os.environ.update(SSL_CERT_FILE=bundle, REQUESTS_CA_BUNDLE=bundle)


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


def hang_up(connection: socket.socket) -> None:
    """End a connection from another thread, which wakes the thread that is waiting to read from it."""
    with suppress(OSError):
        connection.shutdown(socket.SHUT_RDWR)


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


# Loading the certificates takes longer than a small poll.
@lru_cache(maxsize=1)
def _tls_context(sources: tuple[str, ...]) -> ssl.SSLContext:
    context = ssl.create_default_context(cafile=certifi.where())
    for source in sources:
        _load(context, source)
    return context


@lru_cache(maxsize=2)
def _combined_certificates(sources: tuple[str, ...]) -> bytes:
    """The public certificates and those of `sources`, each once, so that combining the result again changes nothing."""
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
    return b"\n".join(sorted(certificates)) + b"\n"


def _write_bundle(certificates: bytes) -> Path:
    bundle = paths.home() / f"certificates-{hashlib.sha256(certificates).hexdigest()[:12]}.pem"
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
        self._transports: dict[tuple[str, httpx.URL | None], httpx.HTTPTransport] = {}
        self._lock = threading.Lock()

    def handle_request(self, request: httpx.Request) -> httpx.Response:
        proxy = _proxy_for(request.url, self._proxies)
        transport = self._transport(request.url.scheme, proxy)
        if proxy is None:
            return transport.handle_request(request)
        try:
            if proxy.scheme.startswith("socks"):
                return _through_socks(transport, request)
            return transport.handle_request(request)
        except (httpx.ConnectError, httpx.ConnectTimeout, httpx.ProxyError, SOCKSError) as error:
            raise httpx.ProxyError(f"{error} (through the proxy at {proxy.netloc.decode()})") from error

    def close(self) -> None:
        for transport in self._transports.values():
            transport.close()

    def _transport(self, scheme: str, proxy: httpx.URL | None) -> httpx.HTTPTransport:
        with self._lock:
            if (scheme, proxy) not in self._transports:
                self._transports[scheme, proxy] = self._new_transport(scheme, proxy)
            return self._transports[scheme, proxy]

    def _new_transport(self, scheme: str, proxy: httpx.URL | None) -> httpx.HTTPTransport:
        verify: ssl.SSLContext | bool = False
        # This transport serves one scheme, and plain HTTP has no certificate to verify.
        if self._verify and scheme != "http":
            verify = _tls_context(_certificate_sources())
        if proxy is not None and proxy.scheme == "https":
            tls_proxy = httpx.Proxy(proxy, ssl_context=_tls_context(_certificate_sources()))
            return httpx.HTTPTransport(verify=verify, proxy=tls_proxy)
        return httpx.HTTPTransport(verify=verify, proxy=proxy)


def _through_socks(transport: httpx.HTTPTransport, request: httpx.Request) -> httpx.Response:
    """httpx applies no timeout to the SOCKS handshake, so a timer hangs up on a proxy that stays silent."""
    seconds = request.extensions.get("timeout", {}).get("connect") or _SOCKS_HANDSHAKE_SECONDS
    connections: list[socket.socket] = []
    timer = threading.Timer(seconds, lambda: hang_up(connections[0]))

    def trace(event: str, info: dict[str, Any]) -> None:
        if event == "socks.connect_tcp.complete":
            connections.append(info["return_value"].get_extra_info("socket"))
            timer.start()
        elif event in ("socks.setup_socks5_connection.complete", "socks.setup_socks5_connection.failed"):
            timer.cancel()

    request.extensions["trace"] = trace
    return transport.handle_request(request)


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
