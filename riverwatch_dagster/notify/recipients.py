"""The recipients of an address, and handing one finished message to one of them through Apprise."""

import hashlib
import logging
from dataclasses import dataclass, field, replace
from typing import Any
from urllib.parse import parse_qs

from riverwatch_dagster import network
from riverwatch_dagster.config.addresses import Address
from riverwatch_dagster.errors import ConfigError, RiverwatchError
from riverwatch_dagster.notify.attempt import REDIRECTS_WITH_BODY, Attempt, supervised
from riverwatch_dagster.notify.channel import Channel, channel_of, plugin_name
from riverwatch_dagster.notify.message import Tone

TIMEOUT_SECONDS = 30
PAGERS = ("PagerDuty", "Opsgenie")
# The attributes in which Apprise's plugins keep their recipients.
_RECIPIENT_LISTS = ("targets", "topics", "channels")
_UNLIMITED = 1_000_000

# These libraries log the URLs that they are given, and ours are secrets.
for _name in ("apprise", "httpcore", "httpx", "urllib3"):
    logging.getLogger(_name).setLevel(logging.CRITICAL + 1)


class NotSent(RiverwatchError):
    """The address did not take the message. The text gives the cause, and holds no secret."""

    def __init__(self, message: str, *, has_timed_out: bool = False) -> None:
        super().__init__(message)
        self.has_timed_out = has_timed_out


@dataclass(frozen=True)
class Recipient:
    """One of the people, topics or channels that an address names, or the address itself if it names only one."""

    address: Address
    # An address may hold several URLs. This is the recipient's, and its position among them.
    url: str = field(repr=False)
    url_index: int = 0
    # If the URL names several recipients: this one's position among them, and a hash that identifies it.
    index: int | None = None
    target_hash: str = "all"

    @property
    def key(self) -> str:
        """What the outbox knows it by, among the recipients of its address."""
        return f"{self.url_index}-{self.target_hash}" if self.url_index else self.target_hash

    @property
    def name(self) -> str:
        name = f"address {self.address.number}"
        return f"URL {self.url_index + 1} of {name}" if self.url_index else name

    def service(self) -> Any:
        """Return a new instance of Apprise's plugin, for this recipient alone. Raises NotSent for an unusable URL."""
        service = _plugin_for(self.url)
        if service is None:
            hint = "A webhook is json://host/path, or jsons:// for TLS"
            raise NotSent(f"{self.name} cannot be used: not a URL that Apprise knows. {hint}")
        if not self.sets("rto"):
            service.socket_read_timeout = TIMEOUT_SECONDS
        if self.index is not None and (name := _recipient_list(service)):
            setattr(service, name, [getattr(service, name)[self.index]])
        return service

    def channel(self, service: Any) -> Channel:
        channel = channel_of(service)
        # With these options the user has asked for the whole text, whatever its length.
        if self._option("overflow") in ("split", "upstream"):
            return replace(channel, limit=_UNLIMITED)
        return channel

    def sets(self, option: str) -> bool:
        """Whether the URL itself gives an option."""
        return self._option(option) is not None

    def notify(self, service: Any, title: str, body: str, tone: Tone, body_format: str = "text") -> None:
        """Send text that has been fitted and escaped. Raises NotSent if it is not delivered."""
        network.prepare_for_apprise()
        if self._option("overflow") == "truncate":
            # The text already fits, and Apprise would cut an SMS after its first segment.
            service.overflow_mode = "upstream"
        with supervised(service) as attempt:
            is_sent = _notify(service, title, body, tone, body_format)
            if not is_sent and attempt.redirects and _keep_the_body(attempt.redirects):
                service.redirects = True
                is_sent = _notify(service, title, body, tone, body_format)
        is_lost_in_redirect = not _keep_the_body(attempt.redirects) and not self._trusts_redirects()
        if not is_sent or is_lost_in_redirect:
            raise self.failure(service, attempt)

    def failure(self, service: Any, attempt: Attempt) -> NotSent:
        name = f"{self.name} ({service.service_name})"
        if self.index is not None:
            name += f", recipient {self.index + 1},"
        return NotSent(f"{name} {attempt.cause()}", has_timed_out=attempt.has_timed_out)

    def _trusts_redirects(self) -> bool:
        """Some services, such as Google Apps Script, answer with a redirect after they have taken a message."""
        return self._option("redirect") in ("yes", "true")

    def _option(self, name: str) -> str | None:
        values = parse_qs(self.url.partition("?")[2].lower()).get(name)
        return values[-1] if values else None


def recipients(address: Address) -> list[Recipient]:
    """Split an address, because Apprise fails a whole URL if one of its recipients fails.

    Raises NotSent if its URLs cannot be worked out, as when a variable is not set.
    """
    try:
        urls = address.urls()
    except ConfigError as error:
        raise NotSent(f"address {address.number} cannot be used: {error}") from None
    found = []
    for url_index, url in enumerate(urls):
        service = _plugin_for(url)
        name = _recipient_list(service) if service is not None else None
        if name is None:
            found.append(Recipient(address, url, url_index))
            continue
        for index, target in enumerate(getattr(service, name)):
            target_hash = hashlib.sha256(repr(target).encode()).hexdigest()[:12]
            found.append(Recipient(address, url, url_index, index, target_hash))
    return found


def _notify(service: Any, title: str, body: str, tone: Tone, body_format: str) -> bool:
    from apprise import Apprise

    sender = Apprise()
    sender.add(service)
    return bool(sender.notify(body=body or title, title=title, notify_type=tone, body_format=body_format))


def _keep_the_body(redirects: list[int]) -> bool:
    return all(status in REDIRECTS_WITH_BODY for status in redirects)


def _recipient_list(service: Any) -> str | None:
    """The name of the plugin's list of recipients, if it has several."""
    # A pager's recipients are the responders to one incident.
    if plugin_name(service) in PAGERS:
        return None
    for name in _RECIPIENT_LISTS:
        found = vars(service).get(name)
        if isinstance(found, list) and len(found) > 1:
            return name
    return None


def _plugin_for(url: str) -> Any | None:
    from apprise import Apprise, AppriseAsset

    # Without a deadline or async mode of its own, Apprise sends in the calling thread, where `supervised` can see it.
    asset = AppriseAsset(
        app_id="Riverwatch",
        app_desc="Riverwatch",
        image_url_mask="",
        image_url_logo="",
        service_timeout=0,
        async_mode=False,
        http_redirects=False,
    )
    try:
        return Apprise.instantiate(url, asset=asset)
    except Exception:  # Each plugin parses its own URLs, and the text of an exception may quote one.
        return None
