"""Writing a reader's next message, at the moment when it is to be sent."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from msgspec import structs

from riverwatch_dagster import phrases
from riverwatch_dagster.alarms import events
from riverwatch_dagster.alarms.kinds import ORDER
from riverwatch_dagster.alarms.model import Alarm, Seriousness
from riverwatch_dagster.history.events import Event
from riverwatch_dagster.notify import layout, policy, titles
from riverwatch_dagster.notify.audience import Reader, State, Subject
from riverwatch_dagster.notify.block import Block, Setting, prefix, with_prefix
from riverwatch_dagster.notify.channel import Channel
from riverwatch_dagster.notify.difference import Notice, Reason
from riverwatch_dagster.notify.message import Message, PagerSeverity, message_id
from riverwatch_dagster.notify.policy import Owed
from riverwatch_dagster.notify.record import PagerIncident, Record
from riverwatch_dagster.notify.wording import lines as wording
from riverwatch_dagster.notify.wording.lines import Detail
from riverwatch_dagster.notify.wording.system import SOURCE_TROUBLES
from riverwatch_dagster.notify.wording.view import View

# The channel of a backtest, which shows messages as mail would.
PLAIN = Channel(limit=30_000)
# With more alarms than this, a message suggests `riverwatch ack --all` instead of listing them.
_MOST_IDS_LISTED = 10
# The room that is kept for a title and for the command that acknowledges, before it is known which blocks fit.
_LONGEST_TITLE = "x" * 100
_LONGEST_COMMAND = "x" * 110


@dataclass
class Draft:
    """A message that is ready to send, and what sending it changes."""

    # None if a pager has only incidents to resolve, or nothing at all to do.
    message: Message | None
    # The reader's record once it has been tried, and once it has been taken.
    tried: Record
    sent: Record
    blocks: list[Block] = field(default_factory=list)
    # Its acknowledgement link, and the alarms that the link covers.
    ack_url: str | None = None
    covers: list[Alarm] = field(default_factory=list)
    # For a pager: the severity of the message's incident, and the keys of the incidents to resolve.
    severity: PagerSeverity = "info"
    resolves: list[str] = field(default_factory=list)
    events: list[Event] = field(default_factory=list)


class Composer:
    """Writes the messages of one state. Readers with the same news share its blocks, which are worded once."""

    def __init__(self, state: State) -> None:
        self._state = state
        config = state.config
        self._setting = Setting(state.series, state.now, config.timezone, config.public_url)
        self._blocks: dict[tuple[Notice, ...], Block] = {}

    def draft(self, owed: Owed, channel: Channel, token: str, *, only_the_worst: bool = False) -> Draft:
        """Write the next message. What does not fit in it is still owed afterwards. `token` is for its link."""
        incidents = self._incidents(owed) if owed.is_due(self._state.now) else {}
        # Worse news goes in the first message, whatever else must wait for the next.
        blocks = sorted(incidents, key=lambda block: (block.worst_news is not None, block.order), reverse=True)
        if owed.reader.is_pager:
            return self._for_pager(owed, blocks, incidents, channel, token)
        blocks = blocks[:1] if only_the_worst else blocks
        room = channel.room_beside("" if channel.is_terse else _LONGEST_TITLE)
        closing = self._closing(owed.reader, blocks, channel, self._link(token), _LONGEST_COMMAND, message_id())
        count = layout.how_many_fit(blocks, room - sum(channel.size(f"\n\n{line}") for line in closing), channel)
        named = sorted(blocks[:count], key=lambda block: block.order, reverse=True)
        return self._write(owed, named, incidents, channel, token, following=len(blocks) - count)

    def _incidents(self, owed: Owed) -> dict[Block, list[Subject]]:
        """Return a block for each incident with news or a reminder. It includes the rest of that incident."""
        by_incident: dict[str, list[Subject]] = defaultdict(list)
        for subject in owed.notices:
            by_incident[subject.incident].append(subject)
        found = {}
        for subjects in by_incident.values():
            notices = tuple(owed.notices[subject] for subject in subjects)
            if all(notice.reason is Reason.STANDING for notice in notices):
                continue
            if notices not in self._blocks:
                gauge = self._state.config.by_site.get(subjects[0].series.site_code)
                self._blocks[notices] = Block(notices, self._setting, gauge.note if gauge else None)
            found[self._blocks[notices]] = subjects
        return found

    def _write(
        self,
        owed: Owed,
        named: list[Block],
        incidents: dict[Block, list[Subject]],
        channel: Channel,
        token: str,
        following: int = 0,
    ) -> Draft:
        reader = owed.reader
        state = self._state
        subjects = [subject for block in named for subject in incidents[block]]
        reference = _reference(reader, [owed.notices[subject] for subject in subjects])
        covers = [] if reader.subscriber.is_public else [alarm for block in named for alarm in block.to_acknowledge]
        ack_url = self._link(token) if covers and channel.has_links else None

        titled = _titled(named)
        title = with_prefix(titled.title_view) if reader.is_pager else _title(titled, named, following)
        closing = self._closing(reader, named, channel, ack_url, _command(named), reference)
        left_out = {Detail.ADVICE} if reader.subscriber.is_public or channel.is_phone else set()
        left_out |= set() if channel.has_links else {Detail.LINK}
        body = layout.alert_body(
            named,
            "" if channel.is_terse else title,
            [*closing, layout.following(following)],
            channel,
            frozenset(left_out),
        )
        message = Message(reference, title, body, titled.tone, is_urgent=any(block.is_urgent for block in named))

        tried = policy.after_trying(owed, subjects, state)
        sent = policy.after_sending(tried, owed, subjects, state)
        timers = [
            owed.notices[one] for one in subjects if owed.notices[one].reason in (Reason.REMINDER, Reason.ESCALATED)
        ]
        to = {"to": reader.subscriber.name}
        logged = [events.about(one.alarm, state.now, one.reason.name.lower(), to, "timer") for one in timers]
        return Draft(message, tried, sent, named, ack_url, covers if ack_url else [], events=logged)

    def _link(self, token: str) -> str | None:
        public_url = self._setting.public_url
        return f"{public_url}/ack/{token}" if public_url else None

    def _closing(
        self, reader: Reader, blocks: Sequence[Block], channel: Channel, link: str | None, command: str, reference: str
    ) -> list[str]:
        """Return how to acknowledge, which may be empty, and the message's time and reference."""
        answer = ""
        if not reader.subscriber.is_public and channel.has_links and any(block.to_acknowledge for block in blocks):
            answer = f"Acknowledge: {link}" if link else "" if channel.is_phone else command
        as_of = phrases.local(self._setting.now, self._setting.timezone)
        return [answer] if channel.is_terse else [answer, f"As of {as_of}. USGS data is provisional. Ref {reference}"]

    def _for_pager(
        self, owed: Owed, blocks: list[Block], incidents: dict[Block, list[Subject]], channel: Channel, token: str
    ) -> Draft:
        """A pager keeps incidents, not messages. Each rise opens one, because an acknowledged one would not call."""
        record = owed.reader.record
        calling = next((block for block in blocks if any(notice.is_calling for notice in block.notices)), None)
        if calling:
            draft = self._write(owed, [calling], incidents, channel, token)
            assert draft.message
            incident = _pager_incident(calling, owed.reader, draft.message.message_id)
            # It is recorded before it is sent, so that it is resolved even if the pager's answer is lost.
            known = tuple(dict.fromkeys([*record.incidents, incident]))
            draft.tried = structs.replace(draft.tried, incidents=known)
            draft.sent = structs.replace(draft.sent, incidents=known)
            draft.message = replace(draft.message, incident=incident.key)
            draft.severity = pager_severity(calling.title_view.notice.seriousness)
            return draft
        over = incidents_to_resolve(owed.reader, self._state)
        subjects = [subject for block in blocks for subject in incidents[block]]
        tried = policy.after_trying(owed, subjects, self._state)
        sent = policy.after_sending(tried, owed, subjects, self._state)
        sent = structs.replace(sent, incidents=tuple(one for one in record.incidents if one not in over))
        return Draft(None, tried, sent, resolves=[incident.key for incident in over])


def _reference(reader: Reader, notices: Sequence[Notice]) -> str:
    """A repeat after a crash has the same reference, and a message with other news has another."""
    news = sorted((one.alarm.alarm_id, one.alarm.worsenings, one.reason.name) for one in notices)
    return message_id(reader.subscriber.name, reader.added_at.timestamp(), reader.record.messages, news)


def _command(blocks: Sequence[Block]) -> str:
    alarm_ids = [str(block.to_acknowledge[0].alarm_id) for block in blocks if block.to_acknowledge]
    return f"To stop reminders: riverwatch ack {' '.join(alarm_ids) if len(alarm_ids) <= _MOST_IDS_LISTED else '--all'}"


def _titled(blocks: Sequence[Block]) -> Block:
    """A title gives the worst of the worse news. If there is none, it gives the most serious gauge."""
    with_worse_news = [(block.worst_news.seriousness, block) for block in blocks if block.worst_news]
    return max(with_worse_news, key=lambda pair: pair[0])[1] if with_worse_news else blocks[0]


def _title(titled: Block, blocks: Sequence[Block], following: int) -> str:
    def write(view: View) -> str:
        others = titles.more(len(blocks) + following - 1, is_brief=view.is_brief)
        return _shared_with_source(view, blocks) or with_prefix(view) + others

    return _tally(blocks) or titles.shortest_needed(titled.title_view, write)


def _tally(blocks: Sequence[Block]) -> str | None:
    """The title of a message that has only several ordinary silences, or their ends."""
    if len(blocks) < 3 or not all(one.head.alarm.kind.is_routine and not one.head.alarm.withdrawal for one in blocks):
        return None
    silent = sum(block.head.alarm.is_open and not block.head.alarm.condition.is_recovering for block in blocks)
    back = len(blocks) - silent
    if silent and back:
        tally = f"{phrases.count(silent, 'river gauge')} silent, {back:,} reporting again"
    else:
        tally = f"{phrases.count(silent or back, 'river gauge')} {'silent' if silent else 'reporting again'}"
    prefixes = {prefix(block.views[0]) for block in blocks}
    return prefixes.pop() + tally if len(prefixes) == 1 else tally


def _shared_with_source(view: View, blocks: Sequence[Block]) -> str | None:
    """Return one title for trouble at the source and the gauges that it hides, if the title's gauge is among them."""
    kind = view.alarm.kind
    cause = next((block for block in blocks if block.head.alarm.kind.name in SOURCE_TROUBLES), None)
    is_hidden_gauge = kind.is_lost and "source" in kind.topics and not view.condition.is_recovering
    if not cause or not is_hidden_gauge or cause.head.alarm.is_open != view.alarm.is_open:
        return None
    if not view.alarm.is_open:
        return wording.headline(cause.views[0])
    alike = sum(any(notice.alarm.kind is kind for notice in block.notices) for block in blocks)
    unseen = view.gauge if alike == 1 else f"{alike:,} gauges"
    state = "flood" if kind.has_category else "high water"
    trouble = SOURCE_TROUBLES[cause.head.alarm.kind.name]
    return f"{prefix(view)}URGENT: USGS source {trouble}: {unseen} in {state} cannot be seen"


def pager_severity(seriousness: Seriousness) -> PagerSeverity:
    by_category: dict[int, PagerSeverity] = {4: "critical", 3: "error"}
    return by_category.get(seriousness.flood, "warning" if seriousness.is_urgent else "info")


def _pager_incident(block: Block, reader: Reader, reference: str) -> PagerIncident:
    """A reminder goes to the latest incident about the same alarms."""
    alarm_ids = tuple(notice.alarm.alarm_id for notice in block.notices if notice.is_calling)
    earlier = [one for one in reader.record.incidents if not set(one.alarm_ids).isdisjoint(alarm_ids)]
    if earlier and not any(notice.reason is Reason.WORSE for notice in block.notices):
        return earlier[-1]
    # A pager merges the incidents that share a key, even across teams.
    return PagerIncident(message_id(reference, reader.address_key, reader.recipient_key), alarm_ids)


def incidents_to_resolve(reader: Reader, state: State) -> list[PagerIncident]:
    """An incident is over when its alarms have ended, and no alarm that is as serious has taken their place."""

    def goes_on(alarm_id: int) -> bool:
        alarm = state.alarms.get(alarm_id)
        if not alarm:
            return False
        present = (one for one in state.subjects[alarm.subject].alarms if one.is_open)
        return any(one.condition.peak or ORDER[one.kind.name] <= ORDER[alarm.kind.name] for one in present)

    return [incident for incident in reader.record.incidents if not any(map(goes_on, incident.alarm_ids))]
