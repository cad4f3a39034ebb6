"""The recipients of an address, and handing one finished text to one of them."""

import copy
import hashlib
import time
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import lru_cache
from typing import Any
from urllib.parse import parse_qsl

from riverwatch_dagster.config.addresses import MOST_ADDRESSES, Address
from riverwatch_dagster.delivery import services
from riverwatch_dagster.delivery.transports import mail, pagers, plugins, web
from riverwatch_dagster.delivery.transports.attempt import Attempt, Refused, Text, is_timeout
from riverwatch_dagster.errors import ConfigError, RiverwatchError
from riverwatch_dagster.notify.channel import Channel
from riverwatch_dagster.notify.message import PagerSeverity, Tone

# The attributes in which Apprise's plugins keep their recipients.
_RECIPIENT_LISTS = ("targets", "topics", "channels")
_UNLIMITED = 1_000_000


class NotSent(RiverwatchError):
    """The address did not take the message. The text gives the cause, and holds no secret."""

    def __init__(self, message: str, *, has_timed_out: bool = False, is_about_content: bool = False) -> None:
        super().__init__(message)
        self.has_timed_out = has_timed_out
        self.is_about_content = is_about_content


@dataclass(frozen=True)
class _Target:
    """What a URL says about one of its recipients. The defaults describe a URL that Apprise cannot read."""

    url: str = field(repr=False)
    # Apprise's plugin, narrowed to this recipient. Threads share it, so it is never changed.
    service: Any = field(default=None, repr=False, compare=False)
    options: Mapping[str, str] = field(default_factory=dict, repr=False, compare=False)
    plugin: str = ""
    channel: Channel = field(default=Channel(_UNLIMITED), compare=False)
    connection_limit: tuple[str, int] | None = field(default=None, repr=False)
    # If the URL names several recipients: this one's position among them, and a hash that identifies it.
    index: int | None = None
    target_hash: str = "all"


@dataclass(frozen=True)
class Recipient:
    """One of the people, topics or channels that an address names, or the address itself if it names only one.

    A URL that cannot be read has a recipient too, to which every send fails. It then stops none of its neighbours.
    """

    address: Address
    # An address may hold several URLs. This is the position of the recipient's among them.
    url_index: int
    _target: _Target

    @property
    def key(self) -> str:
        """What the database knows it by, among the recipients of its address."""
        return f"{self.url_index}-{self._target.target_hash}" if self.url_index else self._target.target_hash

    @property
    def name(self) -> str:
        name = f"address {self.address.number}"
        return f"URL {self.url_index + 1} of {name}" if self.url_index else name

    @property
    def channel(self) -> Channel:
        return self._target.channel

    @property
    def service_name(self) -> str:
        return str(getattr(self._target.service, "service_name", "unknown"))

    @property
    def is_pager(self) -> bool:
        return self._target.plugin in pagers.PAGERS

    @property
    def is_webhook(self) -> bool:
        return self._target.plugin == "JSON"

    @property
    def connection_group(self) -> str | None:
        """The recipients of one group may have `most_connections` open between them. None if there is no limit."""
        return self._target.connection_limit[0] if self._target.connection_limit else None

    @property
    def most_connections(self) -> int | None:
        return self._target.connection_limit[1] if self._target.connection_limit else None

    @property
    def caution(self) -> str | None:
        """What its owner should know before relying on it as a pager, in words that follow its name."""
        return services.PAGER_CAUTIONS.get(self._target.plugin)

    def check(self) -> None:
        """Raise NotSent if it could never work. Nothing is sent."""
        if self._target.service is None:
            hint = "A webhook is json://host/path, or jsons:// for TLS"
            raise NotSent(f"{self.name} cannot be used: not a URL that Apprise knows. {hint}")

    def send(
        self,
        title: str,
        body: str,
        *,
        tone: Tone,
        is_urgent: bool = False,
        html: str | None = None,
        payload: Mapping[str, Any] | None = None,
    ) -> None:
        """Send text that fits the channel and is not yet escaped, or raise NotSent. A pager takes `trigger` instead.

        Mail sends `html` in place of the body, and a webhook gets the fields of `payload`.
        """
        self.check()
        if self.is_pager:
            raise NotSent(f"{self.name} ({self.service_name}) is a pager, and takes only incidents")
        title = self.channel.clean_title(" ".join(title.split())[: self.channel.longest_title])
        text = Text(title, self.channel.clean(body) or title, tone, is_urgent, html, payload or {})
        if self.is_webhook:
            self._attempt(lambda attempt: web.send_json(attempt, text))
        elif self._target.plugin == "Email":
            self._attempt(lambda attempt: mail.send(attempt, text))
        elif self._target.plugin == "Slack" and web.is_plain_slack(self._target.service):
            self._attempt(lambda attempt: web.send_to_slack(attempt, text))
        else:
            url, index = self._target.url, self._target.index
            self._attempt(lambda attempt: plugins.send(attempt, _service_for(url, index), text))

    def trigger(self, key: str, title: str, body: str, severity: PagerSeverity) -> None:
        """Open an incident on a pager, or raise NotSent. The pager merges all that have one key."""
        self._attempt(lambda attempt: pagers.trigger(attempt, key, " ".join(title.split()), body, severity))

    def resolve(self, key: str, why: str) -> None:
        """Resolve the pager's incident with this key, or raise NotSent."""
        self._attempt(lambda attempt: pagers.resolve(attempt, key, why))

    def _attempt(self, transport: Callable[[Attempt], None]) -> None:
        """Run a transport, with the URL's own `retry`, `wait` and `optional`, which have Apprise's meaning."""
        service = self._target.service
        attempt = Attempt(service, self._target.options)
        for retries_left in range(service.retry, -1, -1):
            try:
                transport(attempt)
                return
            except Exception as error:
                failure = self._failure(attempt, error)
            if not retries_left or service.wait >= attempt.seconds_left:
                break
            time.sleep(service.wait)
        if not service.optional:
            # Raised here, it does not carry the original exception, whose text may hold the URL.
            raise failure

    def _failure(self, attempt: Attempt, error: Exception) -> NotSent:
        name = f"{self.name} ({self.service_name})"
        if self._target.index is not None:
            name += f", recipient {self._target.index + 1},"
        is_about_content = isinstance(error, Refused) and error.is_about_content
        return NotSent(
            f"{name} {attempt.cause(error)}", has_timed_out=is_timeout(error), is_about_content=is_about_content
        )


def recipients(address: Address) -> list[Recipient]:
    """Split an address, because Apprise fails a whole URL if one of its recipients fails.

    Raises NotSent if its URLs cannot be worked out, as when a variable is not set.
    """
    try:
        urls = address.urls()
    except ConfigError as error:
        raise NotSent(f"address {address.number} cannot be used: {error}") from None
    return [Recipient(address, url_index, target) for url_index, url in enumerate(urls) for target in _targets(url)]


@lru_cache(maxsize=2 * MOST_ADDRESSES)
def _targets(url: str) -> tuple[_Target, ...]:
    service = plugins.plugin_for(url)
    if service is None:
        return (_Target(url),)
    options = {name.lower(): value for name, value in parse_qsl(url.partition("?")[2].replace(";", "&"))}
    channel = services.channel_of(service)
    # With these options the user has asked for the whole text, whatever its length.
    if options.get("overflow", "").lower() in ("split", "upstream"):
        channel = replace(channel, limit=_UNLIMITED)
    whole = _Target(url, service, options, services.plugin_name(service), channel, services.connection_limit(service))
    list_name = _recipient_list(service)
    if list_name is None:
        return (whole,)
    targets = []
    for index, one in enumerate(getattr(service, list_name)):
        target_hash = hashlib.sha256(repr(one).encode()).hexdigest()[:12]
        targets.append(replace(whole, service=_narrowed(service, index), index=index, target_hash=target_hash))
    return tuple(targets)


def _service_for(url: str, index: int | None) -> Any:
    """A new plugin for one recipient, since a plugin changes itself as it sends."""
    service = plugins.plugin_for(url)
    return service if index is None else _narrowed(service, index)


def _narrowed(service: Any, index: int) -> Any:
    """A copy of a plugin that has only one of its recipients."""
    narrowed = copy.copy(service)
    if list_name := _recipient_list(service):
        setattr(narrowed, list_name, [getattr(service, list_name)[index]])
    return narrowed


def _recipient_list(service: Any) -> str | None:
    """The name of the plugin's list of recipients, if it has several."""
    # A pager's recipients are the responders to one incident.
    if services.plugin_name(service) in pagers.PAGERS:
        return None
    for name in _RECIPIENT_LISTS:
        found = vars(service).get(name)
        if isinstance(found, list) and len(found) > 1:
            return name
    return None
