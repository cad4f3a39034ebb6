"""What a recipient is sent for the messages that wait for it: not the pile, but how things stand."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import datetime

import msgspec
from sqlalchemy import Connection

from riverwatch_dagster.alarms import store
from riverwatch_dagster.clock import MINUTE
from riverwatch_dagster.config.model import Config
from riverwatch_dagster.db.statements import Row, as_json, run
from riverwatch_dagster.notify import outbox
from riverwatch_dagster.notify.message import Alert, Message
from riverwatch_dagster.notify.pending import Reason, restated

# An alert that has waited longer than this is written afresh.
FRESH_FOR = 15 * MINUTE


@dataclass(frozen=True)
class Waiting:
    """A row of the outbox."""

    position: int
    attempts: int
    created_at: datetime
    digest: str | None
    delivered_to: list[str]
    message: Message

    @property
    def is_new_and_bad(self) -> bool:
        alert = self.message.alert
        return (
            not self.attempts and alert is not None and any(one.reason == Reason.WORSE.name for one in alert.mentions)
        )

    @classmethod
    def of(cls, row: Row) -> "Waiting":
        alert = msgspec.convert(row.alert, Alert) if row.alert else None
        message = Message(row.message_id, row.title, row.body, row.tone, row.kind, row.html, alert)
        return cls(row.position, row.attempts, row.created_at, row.digest, row.delivered_to, message)


def bundles(waiting: Sequence[Waiting]) -> list[list[Waiting]]:
    """The rows that one message can stand for, oldest first."""
    found = defaultdict(list)
    for row in waiting:
        found[_bundle_name(row)].append(row)
    return sorted(found.values(), key=lambda bundle: bundle[-1].position)


def _bundle_name(row: Waiting) -> str:
    if row.message.alert:
        return "alerts"
    if row.digest:
        return f"digest {row.digest}"
    # Schema 0003 kept only the text of a message. Its reminders are known by their titles.
    return "old reminders" if row.message.title.startswith("Still: ") else f"text {row.position}"


def message_for(conn: Connection, subscriber: str, bundle: Sequence[Waiting], config: Config, now: datetime) -> Message:
    newest = bundle[-1]
    if not newest.message.alert or (len(bundle) == 1 and now - newest.created_at <= FRESH_FOR):
        return newest.message
    mentions = defaultdict(list)
    for row in bundle:
        for mention in row.message.alert.mentions if row.message.alert else ():
            mentions[mention.alarm_id].append(mention)
    alarms = store.load(conn, now, mentions)
    if not (notices := restated(mentions, alarms)):
        return newest.message
    ranks = {str(one.alarm_id): one.facts.worded_rank(one, alarms.series[one.series_id]) for one in alarms.open_alarms}
    run(conn, "notify/lower_worded_ranks.sql", subscriber=subscriber, ranks=as_json(ranks), alarm_ids=list(mentions))
    fresh = outbox.write(conn, subscriber, notices, alarms, config, now)
    return replace(fresh, message_id=newest.message.message_id)
