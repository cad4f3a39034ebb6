"""Which proxy, if any, the environment gives a request."""

import os
import re
import urllib.request
from contextlib import suppress
from ipaddress import ip_address, ip_network

import httpx

_PROXY_KINDS = ("http", "https", "all")
_PROXY_SCHEMES = ("http", "https", "socks5", "socks5h")
# GNOME writes this scheme, which neither httpx nor requests accepts.
_PLAIN_SOCKS = "socks://"


def proxy_for(url: httpx.URL, proxies: dict[str, str]) -> httpx.URL | None:
    exemptions = re.findall(r"[^,\s]+", proxies.get("no", "").lower())
    if any(_is_exempt(url, exemption) for exemption in exemptions):
        return None
    return _proxy_url(url.scheme, proxies) or _proxy_url("all", proxies)


def correct_socks_scheme() -> None:
    """Only the environment can give `requests` a proxy, and with GNOME's spelling Apprise would send nothing."""
    for kind in _PROXY_KINDS:
        for variable in (f"{kind}_proxy", f"{kind}_proxy".upper()):
            if os.environ.get(variable, "").startswith(_PLAIN_SOCKS):
                os.environ[variable] = _with_socks_version(os.environ[variable])


def problems() -> list[str]:
    """Describe each proxy variable that cannot be used."""
    found = []
    proxies = urllib.request.getproxies()
    for kind in _PROXY_KINDS:
        try:
            _proxy_url(kind, proxies)
        except httpx.ProxyError as error:
            found.append(f"{error}.")
    return found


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
