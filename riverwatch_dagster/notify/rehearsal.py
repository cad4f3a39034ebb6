"""Telling readers in memory, as if every message arrived at once. Backtests use this in place of a delivery."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime

from riverwatch_dagster.alarms.mutes import Mute
from riverwatch_dagster.alarms.reconcile import Ledger
from riverwatch_dagster.alarms.series import Series
from riverwatch_dagster.config.model import Config
from riverwatch_dagster.notify import policy
from riverwatch_dagster.notify.audience import Reader, State
from riverwatch_dagster.notify.compose import PLAIN, Composer
from riverwatch_dagster.notify.message import Message
from riverwatch_dagster.notify.record import Record


@dataclass(frozen=True)
class Sent:
    subscriber: str
    sent_at: datetime
    message: Message


class Rehearsal:
    def __init__(self, config: Config, start: datetime) -> None:
        self._config = config
        self._readers = [Reader(subscriber, "", "", start, Record()) for subscriber in config.subscribers]
        # When a message next falls due, if no alarm changes.
        self.next_due: datetime | None = None

    def tell(
        self, ledger: Ledger, series: Mapping[int, Series], mutes: Sequence[Mute], now: datetime
    ) -> Iterator[Sent]:
        state = State((alarm for alarm in ledger if not alarm.settled), series, mutes, self._config, now)
        composer = Composer(state)
        while True:
            all_owed, next_escalation = policy.owed_to_all(self._readers, state)
            due = [owed for owed in all_owed if owed.is_due(now)]
            if not due:
                break
            for owed in due:
                draft = composer.draft(owed, PLAIN, "TOKEN")
                assert draft.message
                owed.reader.record = draft.sent
                ledger.events += draft.events
                yield Sent(owed.reader.subscriber.name, now, draft.message)
        for alarm in policy.settled(all_owed, state):
            alarm.settled = True
        self.next_due = min(filter(None, [next_escalation, *(owed.due_at for owed in all_owed)]), default=None)
