"""Sending one message to one recipient, in the form that its service needs."""

from concurrent.futures import ThreadPoolExecutor
from typing import Any

import msgspec

from riverwatch_dagster.config.addresses import Address
from riverwatch_dagster.config.model import Config
from riverwatch_dagster.config.values import reveal
from riverwatch_dagster.errors import ConfigError
from riverwatch_dagster.notify import layout, pagers
from riverwatch_dagster.notify.channel import plugin_name
from riverwatch_dagster.notify.message import Alert, Message
from riverwatch_dagster.notify.recipients import NotSent, Recipient, recipients

# Pushover's next priority up repeats until it is acknowledged there, so that is left for the user to ask for.
_HIGH_PRIORITY = {"Ntfy": "high", "Pushover": 1, "Gotify": 8}
_URGENT_MAIL = {"X-Priority": "1", "Importance": "high"}
# The fields of each alarm in a json:// payload.
_WEBHOOK_FIELDS = (
    *("site_code", "site_name", "parameter_code", "kind", "category"),
    *("value", "observed_at", "is_open", "is_urgent"),
)


def send(recipient: Recipient, message: Message, following: int = 0) -> None:
    """Send a message, or raise NotSent. An alert must hold only the blocks that fit; `following` counts the rest."""
    service = recipient.service()
    if pagers.is_pager(service):
        pagers.send_text(recipient, message)
        return
    plugin = plugin_name(service)
    channel = recipient.channel(service)
    title = " ".join(message.title.split())[: channel.longest_title]
    if message.is_urgent:
        _raise_priority(recipient, service)
    if plugin == "JSON":
        service.payload_extras = _webhook_fields(message.alert) | service.payload_extras

    if plugin == "Email" and message.html is not None:
        recipient.notify(service, title, message.html, message.tone, body_format="html")
        return
    if message.alert:
        title = "" if channel.is_terse else title
        body = layout.alert_body(message.alert, title, channel, following)
    else:
        body = layout.text_body(message.body, channel.room_beside(title), channel)
    recipient.notify(service, channel.clean_title(title), channel.clean(body), message.tone)


def send_to_all(addresses: list[Address], message: Message) -> dict[Address, str]:
    """Send to all the addresses at once, without the outbox or a database. Returns the error of each that failed."""
    with ThreadPoolExecutor(max(len(addresses), 1)) as pool:
        errors = pool.map(lambda address: _send_to_address(address, message), addresses)
        return {address: error for address, error in zip(addresses, errors, strict=True) if error}


def unusable(address: Address) -> str | None:
    """Say why an address could never work, or return None. Nothing is sent."""
    try:
        for recipient in recipients(address):
            recipient.service()
    except NotSent as error:
        return str(error)
    return None


def address_problems(config: Config) -> list[str]:
    """Describe each address that could never work, including `heartbeat_url`."""
    problems = []
    for address in config.addresses:
        if error := unusable(address):
            problems.append(f"{address.subscriber}: {error}.")
    if config.heartbeat_url:
        try:
            if not reveal(config.heartbeat_url).startswith(("http://", "https://")):
                problems.append("heartbeat_url: it must start with http:// or https://.")
        except ConfigError as unset:
            problems.append(f"heartbeat_url: {unset}.")
    return problems


def unexpected_failure(address: Address, error: Exception) -> NotSent:
    """Name only the type of an unexpected exception, because its text may hold the URL."""
    return NotSent(f"address {address.number} failed with {type(error).__name__}")


def _send_to_address(address: Address, message: Message) -> str | None:
    try:
        everyone = recipients(address)
    except NotSent as error:
        return f"{address.subscriber}: {error}"
    failures: list[NotSent] = []
    for recipient in everyone:
        try:
            send(recipient, message)
        except NotSent as failure:
            failures.append(failure)
            if failure.has_timed_out:
                break
        except Exception as unexpected:
            failures.append(unexpected_failure(address, unexpected))
    return f"{address.subscriber}: {failures[0]}" if failures else None


def _raise_priority(recipient: Recipient, service: Any) -> None:
    plugin = plugin_name(service)
    if plugin == "Email":
        service.headers = _URGENT_MAIL | service.headers
    elif plugin in _HIGH_PRIORITY and not recipient.sets("priority"):
        service.priority = _HIGH_PRIORITY[plugin]


def _webhook_fields(alert: Alert | None) -> dict[str, Any]:
    if alert is None:
        return {"alarms": [], "ack_url": None}
    states = [msgspec.to_builtins(state) for block in alert.blocks for state in block.alarms]
    alarms = [{name: state[name] for name in _WEBHOOK_FIELDS} for state in states]
    return {"alarms": alarms, "ack_url": alert.ack_url}
