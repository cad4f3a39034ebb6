"""Sending a text to addresses directly, without the outbox or a database, and checking that they can be used."""

from collections import defaultdict, deque
from collections.abc import Mapping
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress

from riverwatch_dagster.config.addresses import Address
from riverwatch_dagster.config.model import Config
from riverwatch_dagster.config.values import reveal
from riverwatch_dagster.delivery.recipients import NotSent, Recipient, recipients
from riverwatch_dagster.errors import ConfigError
from riverwatch_dagster.notify import layout
from riverwatch_dagster.notify.message import Message

_MOST_THREADS = 64


def send_text(recipient: Recipient, message: Message) -> None:
    """Send a message that is only text, such as a test or the watchdog's, cut to fit. Raises NotSent."""
    channel = recipient.channel
    title = " ".join(message.title.split())[: channel.longest_title]
    body = layout.text_body(message.body, channel.room_beside(title), channel)
    key = message.incident or message.message_id
    if recipient.url_index:
        key += f"-{recipient.url_index}"
    if not recipient.is_pager:
        recipient.send(title, body, tone=message.tone, is_urgent=message.is_urgent, html=message.html)
    elif message.incident and message.tone == "success":
        recipient.resolve(key, title)
    else:
        recipient.trigger(key, title, body, "error" if message.is_urgent else "warning")


def send_to_all(messages: Mapping[Address, Message]) -> dict[Address, str]:
    """Send each address's message to all its recipients. Returns an error for each address that failed."""
    errors: dict[Address, str] = {}
    queues: dict[str | None, deque[Recipient]] = defaultdict(deque)
    for address in messages:
        try:
            for recipient in recipients(address):
                queues[recipient.connection_group].append(recipient)
        except NotSent as error:
            errors[address] = str(error)

    def empty(queue: deque[Recipient]) -> None:
        while recipient := _next(queue):
            try:
                send_text(recipient, messages[recipient.address])
            except NotSent as error:
                errors.setdefault(recipient.address, str(error))

    # A queue is emptied by as many workers as its service allows connections, so no thread waits for a connection.
    # The unlimited queue comes last, because it could take every thread.
    in_order = sorted(queues.values(), key=lambda queue: queue[0].most_connections or _MOST_THREADS)
    workers = [queue for queue in in_order for _ in range(min(queue[0].most_connections or _MOST_THREADS, len(queue)))]
    with ThreadPoolExecutor(_MOST_THREADS, "delivery") as pool:
        list(pool.map(empty, workers))
    return {address: f"{address.subscriber}: {errors[address]}" for address in messages if address in errors}


def unusable(address: Address) -> str | None:
    """Say why an address could never work, or return None. Nothing is sent."""
    try:
        for recipient in recipients(address):
            recipient.check()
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


def _next(queue: deque[Recipient]) -> Recipient | None:
    with suppress(IndexError):
        return queue.popleft()
    return None
