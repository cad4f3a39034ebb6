"""The calls to the outside: one message to one address through Apprise, and the heartbeat. No error names a URL."""

import logging
from typing import TYPE_CHECKING

from riverwatch_dagster.config.alerts import Address
from riverwatch_dagster.config.model import Config
from riverwatch_dagster.config.values import reveal
from riverwatch_dagster.errors import ConfigError, RiverwatchError
from riverwatch_dagster.notify.wording import Message

if TYPE_CHECKING:
    from apprise import NotifyBase

# These libraries log the URLs they are given, and ours are secrets.
for _name in ("apprise", "httpcore", "httpx", "urllib3"):
    logging.getLogger(_name).setLevel(logging.CRITICAL + 1)


class NotSent(RiverwatchError):
    """The address did not take the message."""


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


def send(address: Address, message: Message) -> None:
    from apprise import Apprise, NotifyFormat, NotifyType
    from apprise.plugins.email import NotifyEmail

    service = _service(address)
    is_html = message.html is not None and isinstance(service, NotifyEmail)
    body, body_format = (message.html, NotifyFormat.HTML) if is_html else (message.body, NotifyFormat.TEXT)
    sender = Apprise()
    sender.add(service)
    title = " ".join(message.title.split())
    if not sender.notify(body=body or "", title=title, notify_type=NotifyType(message.tone), body_format=body_format):
        raise NotSent(f"address {address.number} ({service.service_name}) refused the message or did not answer")


def _service(address: Address) -> "NotifyBase":
    from apprise import Apprise, AppriseAsset

    where = f"subscribers: {address.subscriber}: notify, address {address.number}"
    try:
        url = reveal(address.url)
    except ConfigError as error:
        raise ConfigError(f"{where}: {error}.") from None
    asset = AppriseAsset(app_id="Riverwatch", app_desc="Riverwatch", image_url_mask="", image_url_logo="")
    service: NotifyBase | None = Apprise.instantiate(url, asset=asset)
    if service is None:
        raise ConfigError(f"{where}: not a URL that Apprise knows. A webhook is json://host/path, or jsons:// for TLS.")
    return service
