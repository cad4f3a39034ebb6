"""A message, and an alert's parts, from which its body is fitted to the room that an address has."""

import hashlib
from dataclasses import dataclass, field
from typing import Literal

from riverwatch_dagster import phrases

# More than these are named by their headlines alone.
MOST_IN_FULL = 10
Tone = Literal["info", "success", "warning", "failure"]


@dataclass(frozen=True)
class Block:
    """What a message says of one incident."""

    about: str
    headline: str
    text: str
    tone: Tone
    # An ordinary silence or its end, which a long message only counts.
    is_routine: bool
    # For a pager: what to open an incident as, for which alarms, and which of the gauge's alarms are still open.
    incident: str | None
    raised: list[int]
    still_open: list[int]


@dataclass(frozen=True)
class Mention:
    """A notice as the outbox keeps it, so that a message which has waited can be written afresh."""

    alarm_id: int
    reason: str
    heard: int


@dataclass(frozen=True)
class Alert:
    blocks: list[Block]
    # How to acknowledge it, and the time and reference.
    answer: str
    signature: str
    is_urgent: bool
    mentions: list[Mention] = field(default_factory=list)


@dataclass(frozen=True)
class Message:
    message_id: str
    title: str
    body: str
    tone: Tone = "info"
    kind: Literal["alert", "digest"] = "alert"
    html: str | None = None
    alert: Alert | None = None


def message_id(*parts: object) -> str:
    return "rw-" + hashlib.sha256(repr(parts).encode()).hexdigest()[:12]


def size(text: str) -> int:
    """Some services count bytes, and some send two characters for a line's end."""
    return len(text.encode()) + text.count("\n")


def fit_alert(alert: Alert, title: str, room: int) -> str:
    """Worst first: as many gauges named as there is room for, and then as many of those in full."""
    blocks = alert.blocks
    named = [block for index, block in enumerate(blocks) if index < MOST_IN_FULL or not block.is_routine]

    def body(listed: int, in_full: int, closing: list[str]) -> str:
        paragraphs = [
            block.text
            if len(blocks) == 1 and title.endswith(block.headline)
            else f"{block.headline}\n{block.text}".strip()
            for block in named[:in_full]
        ]
        paragraphs.append("\n".join(block.headline for block in named[in_full:listed]))
        left_out = len(blocks) - listed
        if left_out:
            closing = [*closing, f"{phrases.count(left_out, 'more gauge')} left out."]
        elif in_full < listed:
            closing = [*closing, f"Details of {phrases.count(listed - in_full, 'gauge')} left out."]
        return "\n\n".join(filter(None, [*paragraphs, *closing]))

    for closing in ([alert.answer, alert.signature], [alert.answer], []):
        if size(body(1, 0, closing)) <= room:
            # Each headline takes a line, so no more than this many can fit.
            listed = min(len(named), room // 20 + 1)
            while size(body(listed, 0, closing)) > room:
                listed -= 1
            choices = (body(listed, in_full, closing) for in_full in range(min(listed, MOST_IN_FULL), -1, -1))
            return next(choice for choice in choices if size(choice) <= room)
    # There is room for the title alone, which says the worst.
    return (f"{len(blocks) - 1:,} more left out." if blocks[1:] else "Details left out.")[: max(room, 1)]


def fit_text(text: str, room: int) -> str:
    """Whole lines from the top, where the worst news is."""
    if size(text) <= room:
        return text
    lines, kept = text.splitlines(), 0
    left = room - size(f"\n{len(lines):,} more lines left out.")
    while size(lines[kept]) + 2 <= left:
        left -= size(lines[kept]) + 2
        kept += 1
        if kept == len(lines):
            return "\n".join(lines)
    start = lines[:kept] or [lines[0].encode()[: max(left, 0)].decode(errors="ignore")]
    return "\n".join([*start, f"{phrases.count(len(lines) - kept, 'more line')} left out."]).strip()[: max(room, 1)]
