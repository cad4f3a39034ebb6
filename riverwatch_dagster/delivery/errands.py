"""An errand is one attempt to reach one recipient with an alert, or one address with its digests.

`send` runs in a thread of its own and touches no database. `deliver` does everything else, for many errands at once.
"""

from dataclasses import dataclass, field
from datetime import datetime
from functools import cached_property
from typing import Any, Literal

import msgspec
from msgspec.structs import replace

from riverwatch_dagster.alarms.own import ADDRESS_FAILS_FOR
from riverwatch_dagster.config.addresses import Address
from riverwatch_dagster.delivery import roster, send
from riverwatch_dagster.delivery.outbox import Waiting
from riverwatch_dagster.delivery.recipients import NotSent, Recipient, recipients
from riverwatch_dagster.delivery.roster import Entry, Failure
from riverwatch_dagster.notify import ack_links
from riverwatch_dagster.notify.audience import State
from riverwatch_dagster.notify.compose import PLAIN, Composer, Draft, incidents_to_resolve
from riverwatch_dagster.notify.difference import Reason
from riverwatch_dagster.notify.message import Message, message_id
from riverwatch_dagster.notify.policy import Owed


@dataclass(frozen=True)
class SentMessage:
    """A message that one recipient took. It holds no address and no token."""

    message_id: str
    subscriber: str
    kind: Literal["alert", "digest"]
    title: str
    # The gauges that it names.
    sites: list[str] = field(default_factory=list)


class Errand:
    address: Address
    # Set by `send` if the attempt failed.
    failure: NotSent | None = None

    @property
    def lock(self) -> str:
        """Whoever holds this lock is the only one on this errand."""
        raise NotImplementedError

    @cached_property
    def recipients(self) -> list[Recipient]:
        try:
            return recipients(self.address)
        except NotSent as unusable:
            self.failure = unusable
            return []

    @property
    def connection_limit(self) -> tuple[str, int] | None:
        """The service's name for a shared limit on connections, and that limit."""
        limited = (one for one in self.recipients if one.connection_group)
        return next(((one.connection_group or "", one.most_connections or 1) for one in limited), None)

    def send(self) -> None:
        try:
            self._send()
        except NotSent as failure:
            self.failure = failure
        except Exception as error:
            # Only its type is named, because its text may hold the URL.
            self.failure = NotSent(f"address {self.address.number} failed with {type(error).__name__}")

    def _send(self) -> None:
        raise NotImplementedError


class AlertErrand(Errand):
    draft: Draft
    # The service has refused a message about several gauges, so the worst news is tried by itself.
    only_the_worst = False

    def __init__(self, entry: Entry, owed: Owed, state: State) -> None:
        self.address = entry.address
        self.entry = entry
        self.owed = owed
        self.state = state
        self.token = ""
        self._was_in_doubt = entry.reader.record.in_doubt

    @property
    def lock(self) -> str:
        return f"deliver {' '.join(self.entry.key)}"

    @cached_property
    def worse_news(self) -> str:
        """Identifies what is worse news to the reader. Empty if nothing is."""
        worse = [notice.alarm for notice in self.owed.notices.values() if notice.reason <= Reason.ESCALATED]
        news = sorted((one.alarm_id, one.worsenings, one.condition.peak and one.condition.peak.value) for one in worse)
        return message_id(news) if news else ""

    def is_due(self, *, with_retries: bool) -> bool:
        now = self.state.now
        failure = self.entry.failure
        if not failure or self.only_the_worst:
            return self.owed.is_due(now) or bool(incidents_to_resolve(self.entry.reader, self.state))
        has_new_worse_news = self.owed.is_due(now) and self.worse_news not in ("", failure.news)
        return has_new_worse_news or (with_retries and roster.is_retry_due(failure.retry_at, now))

    @property
    def priority(self) -> tuple[bool, bool]:
        """Urgent news goes first. Within that, addresses that have been failing go last, since they may hang."""
        return not self.owed.is_urgent, self.entry.failure is not None

    @cached_property
    def _recipient(self) -> Recipient | None:
        return next((one for one in self.recipients if one.key == self.entry.reader.recipient_key), None)

    def write(self, composer: Composer) -> None:
        """Write the message, and note in the entry that it is being tried."""
        self.token = ack_links.new_token()
        reader = self.entry.reader
        if reader.is_pager or self.owed.is_due(self.state.now):
            channel = self._recipient.channel if self._recipient else PLAIN
            self.draft = composer.draft(self.owed, channel, self.token, only_the_worst=self.only_the_worst)
        else:
            self.draft = Draft(self._proof_of_recovery(), reader.record, reader.record)
        reader.record = self.draft.tried

    def _proof_of_recovery(self) -> Message | None:
        """What a failing address missed is over. If its failure is an alarm, only a message can show that it works."""
        failure = self.entry.failure
        if not failure or self.state.now - failure.since < ADDRESS_FAILS_FOR:
            return None
        body = "Earlier messages could not be delivered to this address. Any news that still applies comes separately."
        return Message(message_id(self.entry.key, failure.since), "Riverwatch can reach you again", body)

    def _send(self) -> None:
        draft = self.draft
        message = draft.message
        recipient = self._recipient
        if not message and not draft.resolves:
            self.failure = None
            return
        if not recipient:
            raise self.failure or NotSent(f"address {self.address.number} no longer names this recipient")
        for key in draft.resolves:
            recipient.resolve(key, "Riverwatch's alarm has ended")
        if message and message.incident:
            recipient.trigger(message.incident, message.title, message.body, draft.severity)
        elif message:
            title = "" if recipient.channel.is_terse and draft.blocks else message.title
            payload = self._payload() if recipient.is_webhook else None
            recipient.send(title, message.body, tone=message.tone, is_urgent=message.is_urgent, payload=payload)

    def _payload(self) -> dict[str, Any]:
        states = [state for block in self.draft.blocks for state in block.states]
        return {"alarms": msgspec.to_builtins(states), "ack_url": self.draft.ack_url}

    def note_outcome(self) -> None:
        entry = self.entry
        earlier = entry.failure
        now = self.state.now
        if not self.failure:
            entry.reader.record = self.draft.sent
            entry.failure = None
            return
        # A refusal shows that the message did not arrive. After a timeout, it may have.
        if not self.failure.has_timed_out:
            entry.reader.record = replace(self.draft.tried, in_doubt=self._was_in_doubt)
        # New worse news does not inherit the long wait of what failed before it.
        is_a_repeat = earlier is not None and self.worse_news in ("", earlier.news)
        attempts = earlier.attempts + 1 if earlier and is_a_repeat else 1
        since = min(earlier.since, now) if earlier else now
        news = earlier.news if earlier and is_a_repeat else self.worse_news
        entry.failure = Failure(attempts, since, roster.retry_time(attempts, now), str(self.failure), news)

    @property
    def may_work_in_parts(self) -> bool:
        return bool(self.failure and self.failure.is_about_content and self.worse_news and len(self.draft.blocks) > 1)

    @property
    def sent(self) -> SentMessage | None:
        message = self.draft.message
        if self.failure or not message:
            return None
        sites = [block.site_code for block in self.draft.blocks if block.site_code]
        return SentMessage(message.message_id, self.address.subscriber, "alert", message.title, sites)

    def log_row(self) -> dict[str, Any] | None:
        message, sent = self.draft.message, self.sent
        if not message or not sent or not self._recipient:
            return None
        return vars(message) | {
            "subscriber": sent.subscriber,
            "address_key": self.entry.reader.address_key,
            "body": message.body.replace(self.token, ""),
            "alert": {"is_urgent": message.is_urgent},
            "channel": self._recipient.service_name,
            "sites": sent.sites,
            "sent_at": self.state.now,
        }


class TextErrand(Errand):
    def __init__(self, address: Address, waiting: list[Waiting]) -> None:
        self.address = address
        self.waiting = waiting
        self.sent: list[SentMessage] = []

    @property
    def lock(self) -> str:
        return f"deliver texts {self.address.subscriber} {self.address.key}"

    def is_due(self, now: datetime, *, with_retries: bool) -> bool:
        """A new text makes the whole queue due."""
        return any(
            not one.attempts or (with_retries and roster.is_retry_due(one.retry_at, now)) for one in self.waiting
        )

    def _send(self) -> None:
        for waiting in self.waiting:
            message = waiting.message
            for recipient in self._takers(waiting):
                if recipient.key in waiting.delivered_to:
                    continue
                try:
                    send.send_text(recipient, message)
                except NotSent as failure:
                    if failure.has_timed_out:
                        raise
                    self.failure = self.failure or failure
                else:
                    waiting.delivered_to.append(recipient.key)
                    self.sent.append(
                        SentMessage(message.message_id, self.address.subscriber, message.kind, message.title)
                    )

    def _takers(self, waiting: Waiting) -> list[Recipient]:
        """A digest would open an incident on a pager that nothing ever resolves."""
        return [one for one in self.recipients if not (one.is_pager and waiting.message.kind == "digest")]

    def outcome_rows(self, now: datetime) -> list[dict[str, Any]]:
        rows = []
        for waiting in self.waiting:
            takers = self._takers(waiting)
            is_done = bool(self.recipients) and all(one.key in waiting.delivered_to for one in takers)
            rows.append(
                {
                    "position": waiting.position,
                    "delivered_to": waiting.delivered_to,
                    "channel": takers[0].service_name if takers else None,
                    "error": None if is_done else str(self.failure),
                    "retry_at": None if is_done else roster.retry_time(waiting.attempts + 1, now),
                    "sent_at": now if is_done and takers else None,
                    "handed_on": is_done and not takers,
                }
            )
        return rows
