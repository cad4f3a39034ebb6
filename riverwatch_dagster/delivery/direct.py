"""Telling subscribers directly that Riverwatch is not watching, and that it is again.

These two messages bypass the outbox, because the database may be the cause. A file in the home records who has been
told, so that neither a restart nor the next `poll` from cron repeats a message.
"""

import hashlib
import os
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from datetime import datetime
from pathlib import Path

import msgspec

from riverwatch_dagster import paths, phrases
from riverwatch_dagster.alarms.evidence import GaugeAtRisk
from riverwatch_dagster.alarms.kinds import KINDS
from riverwatch_dagster.config.addresses import Address
from riverwatch_dagster.config.model import Config
from riverwatch_dagster.delivery import send
from riverwatch_dagster.notify.message import Message, message_id
from riverwatch_dagster.notify.wording.system import WATCHING_AGAIN, at_risk_sentence, not_watching_headline

# The file has room for every address, and is overwritten in place, which still works when the disk is full.
_FILE_BYTES = 256 << 10


@dataclass
class _Memory:
    # The last poll that is known to have been watched, and the gauges that were then in high water.
    watched_at: datetime | None = None
    at_risk: list[GaugeAtRisk] = field(default_factory=list)
    # When watching stopped. None unless a notice has been attempted.
    stopped_at: datetime | None = None
    # The keys of the addresses that were told so, and have not yet heard that watching has resumed.
    told: set[str] = field(default_factory=set)
    # False in a file from a release that gave all pagers one incident, which must then be resolved by that key.
    has_own_incidents: bool = False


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
        if memory.stopped_at is None:
            memory.stopped_at = min(memory.watched_at or now, now)
            memory.has_own_incidents = True
        untold = [address for address in _audience(config) if address.key not in memory.told]
        errors = send.send_to_all({one: self._stopped(config, one, why, memory.stopped_at) for one in untold})
        memory.told |= {address.key for address in untold if address not in errors}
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
        )
        told = [address for address in _audience(config) if address.key in memory.told]
        errors = send.send_to_all({one: replace(message, incident=self._incident(one)) for one in told})
        memory.told = {address.key for address in errors}
        if not memory.told:
            memory.stopped_at = None
        _write(memory)
        return list(errors.values())

    def _stopped(self, config: Config, address: Address, why: str, stopped_at: datetime) -> Message:
        at_risk = self._memory.at_risk
        if config.by_name[address.subscriber].is_public:
            # The cause may name commands and paths, and a resident can do nothing about it.
            why = "Do not rely on these alerts for now."
            at_risk = [gauge for gauge in at_risk if gauge.site_code in config.audiences[address.subscriber]]
        since = phrases.local(stopped_at, config.timezone)
        sentences = [
            f"Riverwatch has not been watching since {since}, so a new flood would go unseen.",
            why,
            at_risk_sentence(at_risk),
            "You will be told when it is watching again.",
        ]
        return Message(
            message_id("not watching", stopped_at),
            not_watching_headline(is_urgent=bool(at_risk)),
            "\n".join(filter(None, sentences)),
            tone="failure",
            is_urgent=bool(at_risk),
            incident=self._incident(address),
        )

    def _incident(self, address: Address) -> str:
        """The key by which a pager matches the second message to the first. Opsgenie merges all that share one."""
        shared = message_id("watchdog", self._memory.stopped_at)
        return f"{shared}-{address.key}" if self._memory.has_own_incidents else shared


def forget() -> None:
    """For a home that starts afresh."""
    for file in _files():
        file.unlink(missing_ok=True)


def _audience(config: Config) -> list[Address]:
    """The addresses of those who would get the alarm `not_watching`. One that several of them share is listed once."""
    names = {
        subscriber.name
        for subscriber in config.subscribers
        if config.audiences[subscriber.name] and set(KINDS["not_watching"].topics).intersection(subscriber.topics)
    }
    addresses = [address for address in config.addresses if address.subscriber in names]
    # The last of those who share an address stands for it. If the public is among them, it gets the public's words.
    addresses.sort(key=lambda address: config.by_name[address.subscriber].is_public)
    return list({address.key: address for address in addresses}.values())


def _files() -> tuple[Path, Path]:
    """The record in the home, and the one that is used while the home cannot be written, which may be the trouble."""
    name = hashlib.sha256(os.fsencode(paths.home())).hexdigest()[:16]
    return paths.home() / "watchdog.json", Path("/tmp") / f"riverwatch-{name}-watchdog.json"


def _read() -> _Memory:
    for file in reversed(_files()):
        with suppress(OSError, msgspec.DecodeError):
            # Anyone can put a file in the temporary folder.
            if file.lstat().st_uid == os.geteuid():
                return msgspec.json.decode(file.read_bytes(), type=_Memory)
    return _Memory()


def _write(memory: _Memory) -> None:
    """If this fails, a later process may repeat a message, which is better than not sending it."""
    content = msgspec.json.encode(memory, order="deterministic")
    usual, spare = _files()
    try:
        usual.parent.mkdir(parents=True, exist_ok=True)
        _overwrite(usual, content)
    except OSError:
        with suppress(OSError):
            _overwrite(spare, content)
    else:
        with suppress(OSError):
            spare.unlink()


def _overwrite(path: Path, content: bytes) -> None:
    """The file is padded with spaces, and only its start is written again."""
    with os.fdopen(os.open(path, os.O_RDWR | os.O_CREAT | os.O_NOFOLLOW, 0o600), "r+b") as file:
        padded = file.read()
        before = padded.rstrip()
        if before != content:
            file.seek(0)
            file.write(content.ljust(len(before) if len(padded) >= _FILE_BYTES else _FILE_BYTES))
