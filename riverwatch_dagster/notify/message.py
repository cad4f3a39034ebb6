"""A message and its parts. An alert keeps its parts, so that it can be laid out for each channel when it is sent."""

import hashlib
from dataclasses import dataclass, replace
from datetime import datetime
from enum import IntEnum
from typing import Literal

from riverwatch_dagster.alarms.details import Line
from riverwatch_dagster.notify.mention import Mention

Tone = Literal["info", "success", "warning", "failure"]

# With more alarms than this, a message suggests `riverwatch ack --all` instead of listing them.
_MOST_IDS_LISTED = 10


@dataclass(frozen=True)
class AlarmState:
    """What a message says about one alarm, as data. For the source and Riverwatch itself, the codes are None."""

    alarm_id: int
    site_code: str | None
    site_name: str | None
    parameter_code: str | None
    kind: str
    category: str | None
    value: float | None
    observed_at: datetime | None
    is_open: bool
    is_urgent: bool
    is_withdrawn: bool
    # The name of the `Reason` for which it is in the message.
    reason: str
    # The highest level of the alarm, and the highest rank that it has had since the reader's last message.
    highest_level: float | None
    highest_rank: int


@dataclass(frozen=True)
class Page:
    """What a pager does about one incident."""

    # The key of the pager incident to open, or None if there is nothing to open.
    key: str | None
    # It is worse news, so it must call even if the pager already has an incident for these alarms.
    is_new: bool
    # The alarms that the pager incident stands for, and all the gauge's alarms that are still open.
    raised: list[int]
    still_open: list[int]


class Novelty(IntEnum):
    """How strong a block's claim to the message's title is, strongest first. The values are stored."""

    URGENT_NEWS = 1
    # Other worse news, a crest, or a reminder about a river that has risen.
    NEWS = 2
    NONE = 3


@dataclass(frozen=True)
class Block:
    """What a message says about one incident."""

    about: str
    # The gauge's full name and number, and its level if the headline gives that. Both are empty for the source.
    gauge: str
    level: str
    # The headline three ways: in full, shortened for a lock screen, and for an SMS, where it always has the level.
    headline: str
    title: str
    summary: str
    lines: list[Line]
    tone: Tone
    # The flood category that it is, or is treated like, from 1 (action) to 4 (major). 0 if there is none.
    rank: int
    is_urgent: bool
    # If it does not fit in a message, it may wait for a later one.
    can_wait: bool
    # The alarms that an acknowledgement of this block covers.
    acknowledges: list[int]
    alarms: list[AlarmState]
    page: Page
    novelty: Novelty


@dataclass(frozen=True)
class Alert:
    """The parts of a message about alarms."""

    # The worst comes first.
    blocks: list[Block]
    ack_url: str | None
    # How to acknowledge it, and its time and reference.
    answer: str
    signature: str
    is_urgent: bool
    mentions: list[Mention]

    def with_only(self, blocks: list[Block], ack_url: str | None) -> "Alert":
        """The alert for some of its blocks, with a link that covers those."""
        is_urgent = any(block.is_urgent for block in blocks)
        return replace(self, blocks=blocks, ack_url=ack_url, answer=answer(blocks, ack_url), is_urgent=is_urgent)


@dataclass(frozen=True)
class Message:
    message_id: str
    title: str
    body: str
    tone: Tone = "info"
    kind: Literal["alert", "digest"] = "alert"
    html: str | None = None
    alert: Alert | None = None
    # It is sent with the service's high priority.
    is_urgent: bool = False
    # For a message without `alert`: the key of the pager incident that it opens, or with the tone "success" resolves.
    incident: str | None = None


def message_id(*parts: object) -> str:
    return "rw-" + hashlib.sha256(repr(parts).encode()).hexdigest()[:12]


def title_block(blocks: list[Block]) -> Block:
    """The block that a message is named for. A title that only repeated a reminder would hide the news below it."""
    return min(blocks, key=lambda block: block.novelty)


def answer(blocks: list[Block], ack_url: str | None) -> str:
    """Say how to acknowledge these blocks. The result is empty if none of them can be acknowledged."""
    alarm_ids = [str(block.acknowledges[0]) for block in blocks if block.acknowledges]
    if not alarm_ids:
        return ""
    if ack_url:
        return f"Acknowledge: {ack_url}"
    if len(alarm_ids) > _MOST_IDS_LISTED:
        return "To stop reminders: riverwatch ack --all"
    return f"To stop reminders: riverwatch ack {' '.join(alarm_ids)}"
