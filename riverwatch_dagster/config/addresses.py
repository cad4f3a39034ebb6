"""The addresses that subscribers are notified at. They are secrets, so no error here quotes one."""

import hashlib
import re
from dataclasses import dataclass

from pydantic import SecretStr

from riverwatch_dagster.config.values import VARIABLE, reveal
from riverwatch_dagster.errors import ConfigError

# The most that a configuration may have.
MOST_ADDRESSES = 10_000

_NEXT_URL = re.compile(r"([\s,;]+)(?=([a-z][a-z0-9]*)://)", re.IGNORECASE)
# Services whose URL is plainly user:password@host:port. Others put tokens, with colons of their own, in those places.
_HOST_SCHEMES = re.compile(r"(json|form|xml|http|ntfy|gotify|mailto|apprise|mqtt|rocket|matrix)s?", re.IGNORECASE)
_SECRET_OPTION = re.compile(r"(?:^|[&;])(?:pass|password|token|secret|apikey)=[^&;]*;([^&;]*)", re.IGNORECASE)
_ESCAPES = {"@": "%40", ":": "%3A", ";": "%3B", "/": "%2F", "?": "%3F", "#": "%23"}


@dataclass(frozen=True)
class Address:
    """One item of a subscriber's `notify`."""

    subscriber: str
    number: int
    url: SecretStr

    @property
    def key(self) -> str:
        """A hash of the URL as written, so that `${NAME}` keeps its key whatever the environment holds."""
        return hashlib.sha256(self.url.get_secret_value().encode()).hexdigest()[:12]

    def urls(self) -> list[str]:
        """The URLs to send to, with variables filled in. One item may hold several, as Apprise's own command allows.

        Raises ConfigError if a variable is not set, or if a password would be misread.
        """
        urls = _split(reveal(self.url))
        for url in urls:
            if problem := _password_problem(url):
                raise ConfigError(problem)
        return urls


def checked_as_written(address: SecretStr) -> SecretStr:
    """Refuse a password that would be misread. What variables hold is checked only when sending."""
    for url in _split(VARIABLE.sub("0", address.get_secret_value())):
        if problem := _password_problem(url):
            raise ValueError(problem)
    return address


def _split(text: str) -> list[str]:
    urls = []
    start = 0
    for match in _NEXT_URL.finditer(text):
        separator, next_scheme = match.groups()
        url = text[start : match.start()]
        # As in `?:links=a,https://example.org`.
        is_link_in_option = "?" in url and separator in (",", ";") and next_scheme.lower() in ("http", "https")
        if not is_link_in_option:
            urls.append(url)
            start = match.end()
    urls.append(text[start:])
    return [url.strip() for url in urls if url.strip()] or [text]


def _password_problem(url: str) -> str | None:
    character = _unescaped_character(url)
    if character is None:
        return None
    return f"an unescaped {character} cuts the user name or password short; write {character} as {_ESCAPES[character]}"


def _unescaped_character(url: str) -> str | None:
    """The character, if any, at which Apprise would end a password too early."""
    scheme, _, rest = url.partition("://")
    authority = re.split(r"[/?#]", rest)[0]
    if authority.count("@") > 1:
        return "@"
    if _HOST_SCHEMES.fullmatch(scheme):
        credentials = authority.rpartition("@")[0]
        if credentials.count(":") > 1:
            return ":"
        # In `user:pass/word@host`, what looks like the host has a port that is not a number.
        has_false_port = re.fullmatch(r"[^@:\[]+:(?![0-9]+$)[^@]*", authority)
        if has_false_port and "@" in rest:
            return rest[len(authority)]
    query = rest.partition("?")[2]
    if match := _SECRET_OPTION.search(query):
        # Apprise also takes a semicolon between options, as in `?pass=secret;to=me`.
        separates_options = "=" in match[1] and "&" not in query
        if not separates_options:
            return ";"
    return None
