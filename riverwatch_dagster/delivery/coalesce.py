"""Merging the messages that wait for a recipient, who is sent how things stand now and not the whole backlog."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import datetime

import msgspec
from sqlalchemy import Connection

from riverwatch_dagster.alarms import incidents, store
from riverwatch_dagster.clock import MINUTE
from riverwatch_dagster.config.model import Config
from riverwatch_dagster.db.statements import Row
from riverwatch_dagster.delivery.recipients import Recipient
from riverwatch_dagster.notify import outbox
from riverwatch_dagster.notify.mention import Mention, note_restated, restated
from riverwatch_dagster.notify.message import Alert, Block, Message
from riverwatch_dagster.notify.notice import Reason

# An alert that has waited longer than this is written again.
FRESH_FOR = 15 * MINUTE


@dataclass(frozen=True)
class Waiting:
    """A row of the outbox that has not been sent."""

    position: int
    attempts: int
    created_at: datetime
    digest: str | None
    # The keys of the recipients that have all of it.
    delivered_to: list[str]
    # For recipients that have only part of it, the incidents that they were sent, as `named_key` gives them.
    named: list[str]
    # The alarms that it is about. A digest has none, and nor has an alert from schema 0003, which kept only text.
    mentions: list[Mention]
    # `message.alert` is None if the stored parts cannot be sent as they are.
    message: Message

    @property
    def is_new_worse_news(self) -> bool:
        return not self.attempts and any(mention.reason == Reason.WORSE.name for mention in self.mentions)

    @classmethod
    def of(cls, row: Row) -> "Waiting":
        stored = row.alert or {}
        # Schema 0008 stored other parts, without `ack_url`. A row that was handed on has lost its token.
        is_usable = "ack_url" in stored and not row.handed_on
        alert = msgspec.convert(stored, Alert) if is_usable else None
        is_urgent = stored.get("is_urgent", False)
        return cls(
            position=row.position,
            attempts=row.attempts,
            created_at=row.created_at,
            digest=row.digest,
            delivered_to=row.delivered_to,
            named=row.named,
            mentions=msgspec.convert(stored.get("mentions", []), list[Mention]),
            message=Message(row.message_id, row.title, row.body, row.tone, row.kind, row.html, alert, is_urgent),
        )


def named_key(recipient: Recipient, about: str) -> str:
    return f"{recipient.key} {about}"


def bundles(waiting: Sequence[Waiting]) -> list[list[Waiting]]:
    """Group the rows that one message can stand for, oldest group first."""
    found = defaultdict(list)
    for row in waiting:
        found[_bundle_name(row)].append(row)
    return sorted(found.values(), key=lambda bundle: bundle[-1].position)


def message_for(
    conn: Connection, recipient: Recipient, bundle: Sequence[Waiting], config: Config, now: datetime
) -> tuple[Message, list[Block]]:
    """Return the message that stands for a bundle, and those of its blocks that the recipient still needs."""
    newest = bundle[-1]
    stored = newest.message
    is_fresh = len(bundle) == 1 and now - newest.created_at <= FRESH_FOR
    if newest.mentions and not (is_fresh and stored.alert):
        rewritten = _rewritten(conn, recipient, bundle, config, now)
        if rewritten and rewritten.alert:
            return replace(rewritten, message_id=stored.message_id), rewritten.alert.blocks
    blocks = stored.alert.blocks if stored.alert else []
    return stored, [block for block in blocks if named_key(recipient, block.about) not in newest.named]


def _bundle_name(row: Waiting) -> str:
    if row.mentions:
        return "alerts"
    if row.digest:
        return f"digest {row.digest}"
    # Schema 0003 kept only the text of a message, so its reminders can be recognized only by the title it gave them.
    return "old reminders" if row.message.title.startswith("Still: ") else f"text {row.position}"


def _rewritten(
    conn: Connection, recipient: Recipient, bundle: Sequence[Waiting], config: Config, now: datetime
) -> Message | None:
    """Write a message about the present state of the alarms that the recipient has not been sent."""
    alarms = store.load(conn, now, {mention.alarm_id for row in bundle for mention in row.mentions})
    abouts = {alarm.alarm_id: incidents.about(alarm, alarms) for alarm in alarms.all}
    owed = defaultdict(list)
    for row in bundle:
        named = set(row.named)
        for mention in row.mentions:
            if named_key(recipient, abouts.get(mention.alarm_id, "")) not in named:
                owed[mention.alarm_id].append(mention)
    notices = restated(owed, alarms, now)
    if not notices:
        return None
    subscriber = recipient.address.subscriber
    note_restated(conn, subscriber, notices, alarms)
    return outbox.write(conn, subscriber, notices, alarms, config, now)
