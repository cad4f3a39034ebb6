"""Telling subscribers directly that Riverwatch is not watching, and that it is again.

These two messages bypass the outbox, because the database may be the cause. A file in the home records who has been
told, so that neither a restart nor the next `poll` from cron repeats a message.
"""

import os
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import datetime
from pathlib import Path

import msgspec

from riverwatch_dagster import paths, phrases
from riverwatch_dagster.alarms.kinds.own import WATCHING_AGAIN, NotWatching, at_risk_sentence, not_watching_headline
from riverwatch_dagster.alarms.own_evidence import GaugeAtRisk
from riverwatch_dagster.config.addresses import Address
from riverwatch_dagster.config.model import Config
from riverwatch_dagster.delivery import send
from riverwatch_dagster.notify.message import Message, message_id

# The file is padded to this size and overwritten in place, which still works when the disk is full.
_FILE_BYTES = 32 << 10


@dataclass
class _Memory:
    # The last poll that is known to have been watched, and the gauges that were then in high water.
    watched_at: datetime | None = None
    at_risk: list[GaugeAtRisk] = field(default_factory=list)
    # When watching stopped. None unless a notice has been attempted.
    stopped_at: datetime | None = None
    # The keys of the addresses that were told so, and have not yet heard that watching has resumed.
    told: list[str] = field(default_factory=list)


class DirectNotices:
    """Each method may be called again and again. An address that failed is tried again, and no other."""

    def __init__(self) -> None:
        self._memory = _read()

    def remember(self, watched_at: datetime | None, at_risk: Sequence[GaugeAtRisk]) -> None:
        """Keep what a notice will need to say if the database can no longer be asked."""
        self._memory.watched_at = watched_at
        self._memory.at_risk = list(at_risk)
        _write(self._memory)

    def tell_stopped(self, config: Config, why: str, now: datetime) -> list[str]:
        """Returns an error for each address that could not be told."""
        memory = self._memory
        memory.stopped_at = memory.stopped_at or min(memory.watched_at or now, now)
        is_urgent = bool(memory.at_risk)
        since = phrases.local(memory.stopped_at, config.timezone)
        sentences = [
            f"Riverwatch has not been watching since {since}, so a new flood would go unseen.",
            why,
            at_risk_sentence(memory.at_risk),
            "You will be told when it is watching again.",
        ]
        message = Message(
            message_id("not watching", memory.stopped_at),
            not_watching_headline(is_urgent=is_urgent),
            "\n".join(filter(None, sentences)),
            tone="failure",
            is_urgent=is_urgent,
            incident=_incident(memory.stopped_at),
        )
        untold = [address for address in _audience(config) if address.key not in memory.told]
        errors = send.send_to_all(untold, message)
        memory.told += [address.key for address in untold if address not in errors]
        _write(memory)
        return list(errors.values())

    def tell_resumed(self, config: Config, now: datetime) -> list[str]:
        """Tell those who heard that watching had stopped. Returns an error for each address that could not be told."""
        memory = self._memory
        if memory.stopped_at is None:
            return []
        start = phrases.local(memory.stopped_at, config.timezone)
        message = Message(
            message_id("watching again", memory.stopped_at),
            WATCHING_AGAIN,
            f"It was not watching from {start} to {phrases.local(now, config.timezone)}. "
            "Any news from that time comes in a separate message.",
            tone="success",
            incident=_incident(memory.stopped_at),
        )
        errors = send.send_to_all([address for address in _audience(config) if address.key in memory.told], message)
        memory.told = [address.key for address in errors]
        if not memory.told:
            memory.stopped_at = None
        _write(memory)
        return list(errors.values())


def forget() -> None:
    """For a home that starts afresh."""
    _file().unlink(missing_ok=True)


def _audience(config: Config) -> list[Address]:
    """The addresses of those who would get the alarm `not_watching`. One that several of them share is listed once."""
    names = {
        subscriber.name
        for subscriber in config.subscribers
        if config.audiences[subscriber.name] and NotWatching.topics.intersection(subscriber.topics)
    }
    return list({address.key: address for address in config.addresses if address.subscriber in names}.values())


def _incident(stopped_at: datetime) -> str:
    """The key by which a pager matches the second message to the first."""
    return message_id("watchdog", stopped_at)


def _file() -> Path:
    return paths.home() / "watchdog.json"


def _read() -> _Memory:
    try:
        return msgspec.json.decode(_file().read_bytes(), type=_Memory)
    except (OSError, msgspec.DecodeError):
        return _Memory()


def _write(memory: _Memory) -> None:
    """If this fails, a later process may repeat a message, which is better than not sending it."""
    content = msgspec.json.encode(memory).ljust(_FILE_BYTES)
    with suppress(OSError):
        if _file().exists() and _file().read_bytes() == content:
            return
        _file().parent.mkdir(parents=True, exist_ok=True)
        with os.fdopen(os.open(_file(), os.O_WRONLY | os.O_CREAT, 0o600), "wb") as file:
            file.write(content)
            file.truncate()
