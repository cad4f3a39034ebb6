"""Sending one recipient the messages that wait for it.

A message is sent and then recorded, so a crash can repeat it but cannot lose it.
"""

import time
from dataclasses import dataclass, field, replace
from datetime import datetime
from typing import Literal

import msgspec
from sqlalchemy.exc import DBAPIError

from riverwatch_dagster.config.model import Config
from riverwatch_dagster.db.database import Database
from riverwatch_dagster.db.statements import run
from riverwatch_dagster.delivery import coalesce, pagers, send
from riverwatch_dagster.delivery.coalesce import Waiting
from riverwatch_dagster.delivery.recipients import NotSent, Recipient
from riverwatch_dagster.errors import RiverwatchError
from riverwatch_dagster.notify import ack_links, layout, titles
from riverwatch_dagster.notify.message import AlarmState, Alert, Block, Message, title_block

# After this long no further message is started for an address. The rest are due at the next delivery.
_KEEP_SENDING_SECONDS = 10
# The fields of each alarm in a json:// payload.
_WEBHOOK_FIELDS = (
    *("site_code", "site_name", "parameter_code", "kind", "category"),
    *("value", "observed_at", "is_open", "is_urgent"),
)


@dataclass(frozen=True)
class Headline:
    # Empty for the source and Riverwatch itself.
    site_code: str
    text: str


@dataclass(frozen=True)
class SentMessage:
    """A message that one recipient took. It holds no address and no token."""

    message_id: str
    subscriber: str
    kind: Literal["alert", "digest"]
    title: str
    headlines: list[Headline]
    alarms: list[AlarmState]


@dataclass
class TimeLimit:
    """The time that one delivery gives to one address. The address's recipients share it."""

    ends_at: float = field(default_factory=lambda: time.monotonic() + _KEEP_SENDING_SECONDS)

    @property
    def is_over(self) -> bool:
        return time.monotonic() >= self.ends_at

    def end(self) -> None:
        self.ends_at = 0


@dataclass
class Courier:
    db: Database
    config: Config
    recipient: Recipient
    now: datetime
    limit: TimeLimit

    # The outcome.
    sent: list[SentMessage] = field(default_factory=list)
    errors: list[str] = field(default_factory=list)
    # Something that is due was not started, because the time was over.
    ran_out_of_time: bool = False

    def serve(self, waiting: list[Waiting]) -> None:
        bundles = coalesce.bundles([row for row in waiting if self.recipient.key not in row.delivered_to])
        undelivered: list[Waiting] = []
        for bundle in bundles:
            # After a failure, only the newest message is still worth a try.
            is_skipped = bool(self.errors) and bundle is not bundles[-1]
            if is_skipped or not self._try(bundle):
                undelivered += bundle
            elif bundle[0].message.kind == "alert":
                # An older alert that is only text cannot be rewritten, and could be false if it came after this one.
                self._record_delivered([row for row in undelivered if not row.mentions])

    def _try(self, bundle: list[Waiting]) -> bool:
        """Send the message that stands for a bundle, and return whether it was taken."""
        if not self._has_time():
            return False
        try:
            self._send(bundle)
        except NotSent as failure:
            self._note_failure(failure)
        except (DBAPIError, RiverwatchError):
            raise
        except Exception as error:
            self._note_failure(NotSent(f"{self.recipient.name} failed with {type(error).__name__}"))
        else:
            return True
        # The service may be refusing something in the backlog, so new bad news is also tried on its own.
        if len(bundle) > 1 and bundle[-1].is_new_worse_news:
            self._try(bundle[-1:])
        return False

    def _has_time(self) -> bool:
        if self.limit.is_over:
            self.ran_out_of_time = True
        return not self.ran_out_of_time

    def _note_failure(self, failure: NotSent) -> None:
        self.errors.append(str(failure))
        if failure.has_timed_out:
            self.limit.end()

    def _send(self, bundle: list[Waiting]) -> None:
        is_pager = self.recipient.is_pager
        with self.db.transaction() as conn:
            message, blocks = coalesce.message_for(conn, self.recipient, bundle, self.config, self.now)
        if message.alert:
            self._send_in_parts(message, message.alert, blocks, bundle, is_pager=is_pager)
            return
        # A digest would open an incident that nothing ever resolves.
        if not (is_pager and message.kind == "digest"):
            send.send_text(self.recipient, message)
            self._note_sent(message, [])
        self._record_delivered(bundle)

    def _send_in_parts(
        self, message: Message, alert: Alert, blocks: list[Block], bundle: list[Waiting], *, is_pager: bool
    ) -> None:
        """Send as many messages as it takes to name every gauge, or until only news that can wait is left."""
        while blocks:
            if is_pager:
                title = blocks[0].headline
                named = blocks[:1]
            else:
                title, named = self._next_part(message.title, alert, blocks)
            blocks = blocks[len(named) :]
            part = self._part(alert, named)
            outgoing = replace(message, title=title, tone=named[0].tone, alert=part, is_urgent=part.is_urgent)
            if not is_pager:
                self._send_alert(outgoing, part, following=len(blocks))
                self._note_sent(outgoing, named)
            elif pagers.send_block(self.db, self.recipient, part):
                self._note_sent(outgoing, named)
            if not blocks:
                break
            self._record_named(bundle, named)
            can_wait = not is_pager and all(block.can_wait for block in blocks)
            if can_wait or not self._has_time():
                return
        self._record_delivered(bundle)

    def _send_alert(self, message: Message, alert: Alert, following: int) -> None:
        channel = self.recipient.channel
        title = "" if channel.is_terse else " ".join(message.title.split())[: channel.longest_title]
        body = layout.alert_body(alert, title, channel, following)
        states = [msgspec.to_builtins(state) for block in alert.blocks for state in block.alarms]
        alarms = [{name: state[name] for name in _WEBHOOK_FIELDS} for state in states]
        payload = {"alarms": alarms, "ack_url": alert.ack_url}
        self.recipient.send(title, body, tone=message.tone, is_urgent=message.is_urgent, payload=payload)

    def _next_part(self, whole_title: str, alert: Alert, blocks: list[Block]) -> tuple[str, list[Block]]:
        """Return the title of the next message, and as many of the remaining blocks as it has room for."""
        remaining = alert.with_only(blocks, alert.ack_url)
        others = titles.more(len(blocks) - 1)
        titled = title_block(blocks)
        is_first_part = len(blocks) == len(alert.blocks)
        title = whole_title if is_first_part else titled.title + others
        named = self._blocks_that_fit(remaining, title)
        if titled in named:
            return title, named
        # That block will be the title of a later part.
        title = blocks[0].title + others
        return title, self._blocks_that_fit(remaining, title)

    def _blocks_that_fit(self, alert: Alert, title: str) -> list[Block]:
        channel = self.recipient.channel
        return layout.blocks_that_fit(alert, "" if channel.is_terse else title, channel)

    def _part(self, alert: Alert, named: list[Block]) -> Alert:
        """The alert for the blocks that one message names, with a link that acknowledges only those."""
        if len(named) == len(alert.blocks):
            return alert
        alarm_ids = [alarm_id for block in named for alarm_id in block.acknowledges]
        if not alert.ack_url or not alarm_ids:
            return alert.with_only(named, None)
        page, _, token = alert.ack_url.rpartition("/")
        with self.db.transaction() as conn:
            narrower = ack_links.narrow(conn, token, alarm_ids, self.now)
        return alert.with_only(named, f"{page}/{narrower}")

    def _note_sent(self, message: Message, blocks: list[Block]) -> None:
        headlines = [Headline(block.alarms[0].site_code or "", block.headline) for block in blocks]
        alarms = [state for block in blocks for state in block.alarms]
        subscriber = self.recipient.address.subscriber
        self.sent.append(SentMessage(message.message_id, subscriber, message.kind, message.title, headlines, alarms))

    def _record_named(self, rows: list[Waiting], blocks: list[Block]) -> None:
        keys = [coalesce.named_key(self.recipient, block.about) for block in blocks]
        with self.db.transaction() as conn:
            statement = "UPDATE outbox SET named = named || :keys WHERE position = ANY (:positions)"
            run(conn, statement, keys=keys, positions=[row.position for row in rows])

    def _record_delivered(self, rows: list[Waiting]) -> None:
        if not rows:
            return
        with self.db.transaction() as conn:
            statement = "UPDATE outbox SET delivered_to = delivered_to || :key WHERE position = ANY (:positions)"
            run(conn, statement, key=[self.recipient.key], positions=[row.position for row in rows])
