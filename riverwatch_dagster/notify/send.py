"""One message to one recipient, through Apprise, within its service's limits. No error names a URL."""

import hashlib
import logging
from dataclasses import dataclass
from typing import Any
from urllib.parse import parse_qs

from riverwatch_dagster.config.alerts import Address
from riverwatch_dagster.config.model import Config
from riverwatch_dagster.config.values import reveal
from riverwatch_dagster.errors import ConfigError, RiverwatchError
from riverwatch_dagster.notify.message import Message, fit_alert, fit_text, size

REPLY_SECONDS = 30
# Where Apprise's plugins keep an address's recipients.
_RECIPIENT_LISTS = ("targets", "topics", "channels")
# By plugin. Pushover's next one up repeats until it is acknowledged there, which is for the user to ask for.
_HIGH_PRIORITY = {"NotifyNtfy": "high", "NotifyPushover": 1, "NotifyGotify": 8}
_URGENT_MAIL = {"X-Priority": "1", "Importance": "high"}
# ntfy turns a longer message into an attachment, though Apprise would send it.
_LOWER_LIMITS = {"NotifyNtfy": 4000}
PAGERS = ("NotifyPagerDuty", "NotifyOpsgenie")
# Between a title and a body that share one limit.
_JOINT = 12

# These libraries log the URLs they are given, and ours are secrets.
for _name in ("apprise", "httpcore", "httpx", "urllib3"):
    logging.getLogger(_name).setLevel(logging.CRITICAL + 1)


class NotSent(RiverwatchError):
    """The address did not take the message."""


@dataclass(frozen=True)
class Recipient:
    """One of those that an address names, or the address itself."""

    address: Address
    # A hash that tells it from the others, and its place among them.
    key: str
    index: int | None = None

    def service(self) -> Any:
        """Apprise's plugin, for this recipient alone."""
        service = _service(self.address)
        if self.index is not None and (name := _recipient_list(service)):
            setattr(service, name, [getattr(service, name)[self.index]])
        return service

    def sets(self, option: str) -> bool:
        """Whether the URL itself gives an option."""
        return option in parse_qs(reveal(self.address.url).partition("?")[2].lower())

    def send(self, message: Message, service: Any = None) -> None:
        from apprise import Apprise, NotifyFormat, NotifyType

        service = service or self.service()
        plugin, title = type(service).__name__, " ".join(message.title.split())
        if message.alert and message.alert.is_urgent:
            if plugin == "NotifyEmail":
                service.headers = _URGENT_MAIL | service.headers
            elif plugin in _HIGH_PRIORITY and not self.sets("priority"):
                service.priority = _HIGH_PRIORITY[plugin]
        if message.html is not None and plugin == "NotifyEmail":
            body, body_format = message.html, NotifyFormat.HTML
        else:
            limit = min(service.body_maxlen, _LOWER_LIMITS.get(plugin, service.body_maxlen))
            title = title[: service.title_maxlen if service.title_maxlen > 0 else limit * 3 // 4]
            body, body_format = self._fitted(message, limit - size(title) - _JOINT), NotifyFormat.TEXT
        sender = Apprise()
        sender.add(service)
        if not sender.notify(
            body=body or title, title=title, notify_type=NotifyType(message.tone), body_format=body_format
        ):
            raise self.refusal(service)

    def refusal(self, service: Any) -> NotSent:
        which = "" if self.index is None else f", recipient {self.index + 1},"
        where = f"address {self.address.number} ({service.service_name}){which}"
        return NotSent(f"{where} refused the message or did not answer")

    def _fitted(self, message: Message, room: int) -> str:
        if size(message.body) <= room or self.sets("overflow"):
            return message.body
        return fit_alert(message.alert, message.title, room) if message.alert else fit_text(message.body, room)


def check_addresses(config: Config) -> None:
    """Refuse to start with an address that could never work, rather than find out during a flood."""
    for address in config.addresses:
        _service(address)
    if config.heartbeat_url:
        try:
            if not reveal(config.heartbeat_url).startswith(("http://", "https://")):
                raise ConfigError("it must start with http:// or https://")
        except ConfigError as error:
            raise ConfigError(f"heartbeat_url: {error}.") from None


def recipients(address: Address) -> list[Recipient]:
    """Apprise fails a URL as a whole if one of its recipients fails, so each is sent to alone."""
    service = _service(address)
    if not (name := _recipient_list(service)):
        return [Recipient(address, "all")]
    return [
        Recipient(address, hashlib.sha256(repr(target).encode()).hexdigest()[:12], index)
        for index, target in enumerate(getattr(service, name))
    ]


def send(address: Address, message: Message) -> None:
    """To every recipient, past the outbox. Raises NotSent if any refused it."""
    refusals = []
    for recipient in recipients(address):
        try:
            recipient.send(message)
        except NotSent as refusal:
            refusals.append(refusal)
    if refusals:
        raise refusals[0]


def _recipient_list(service: Any) -> str | None:
    """The name of the plugin's list of recipients, if it has several. A pager's are responders to one incident."""
    if type(service).__name__ in PAGERS:
        return None
    lists = ((name, vars(service).get(name)) for name in _RECIPIENT_LISTS)
    return next((name for name, found in lists if isinstance(found, list) and len(found) > 1), None)


def _service(address: Address) -> Any:
    from apprise import Apprise, AppriseAsset

    where = f"subscribers: {address.subscriber}: notify, address {address.number}"
    try:
        url = reveal(address.url)
    except ConfigError as error:
        raise ConfigError(f"{where}: {error}.") from None
    # With a deadline of its own, Apprise sends through one small pool of threads, which a few hanging addresses fill.
    asset = AppriseAsset(
        app_id="Riverwatch", app_desc="Riverwatch", image_url_mask="", image_url_logo="", service_timeout=0
    )
    service = Apprise.instantiate(url, asset=asset)
    if service is None:
        raise ConfigError(f"{where}: not a URL that Apprise knows. A webhook is json://host/path, or jsons:// for TLS.")
    if not Recipient(address, "all").sets("rto"):
        service.socket_read_timeout = REPLY_SECONDS
    return service
