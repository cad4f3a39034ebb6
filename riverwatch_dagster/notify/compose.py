"""Putting a subscriber's notices into one message. Each kind of alarm has its own words."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from datetime import datetime
from typing import Any

from riverwatch_dagster import phrases
from riverwatch_dagster.alarms import incidents
from riverwatch_dagster.alarms.model import Alarm, Alarms, Severity, View
from riverwatch_dagster.clock import iso
from riverwatch_dagster.config.model import Config
from riverwatch_dagster.notify.message import MOST_IN_FULL, Alert, Block, Mention, Message, Tone, fit_alert, message_id
from riverwatch_dagster.notify.pending import Notice, Reason

# A lock screen shows about this much. A title loses the gauge's number to fit it, and then some of the name.
SHORT_TITLE, LONGEST_TITLE = 64, 72
_SHORTEST_NAME = 20
_STILL = "Still: "
_STORED_ROOM = 30_000

# Given the alarms that a message's link is to acknowledge, returns its token.
IssueToken = Callable[[list[Alarm[Any]]], str]


def compose(
    subscriber: str, notices: Sequence[Notice], alarms: Alarms, config: Config, now: datetime, issue: IssueToken
) -> Message:
    """One message, with one block for each incident, worst first."""
    by_incident = defaultdict(list)
    for notice in sorted(notices, key=lambda notice: _order(notice, alarms)):
        by_incident[incidents.about(notice.alarm, alarms)].append(notice)
    open_alarms = incidents.grouped(alarms.open_alarms, alarms)
    entries = [_Entry(about, some, open_alarms[about], alarms, config, now) for about, some in by_incident.items()]
    blocks = [entry.block(in_full=index < MOST_IN_FULL) for index, entry in enumerate(entries)]
    identity = message_id(
        subscriber, iso(now), [(n.alarm.alarm_id, n.alarm.worsenings, n.reason.name) for n in notices]
    )
    alert = Alert(
        blocks,
        answer=_answer(entries, config, issue),
        signature=f"As of {phrases.local(now, config.timezone)}. USGS data is provisional. Ref {identity}",
        is_urgent=any(one.reason <= Reason.REMINDER and _is_urgent(one, alarms) for one in notices),
        mentions=[Mention(notice.alarm.alarm_id, notice.reason.name, notice.heard) for notice in notices],
    )
    title = _title(entries, blocks)
    return Message(identity, title, fit_alert(alert, title, _STORED_ROOM), blocks[0].tone, alert=alert)


def _order(notice: Notice, alarms: Alarms) -> tuple[Any, ...]:
    """Bad news before the rest, and within each the gravest, counting a crest that the reader has missed."""
    alarm, series = notice.alarm, alarms.series[notice.alarm.series_id]
    severity, _, is_secondary = incidents.gravity(alarm, alarms)
    rank = max(alarm.rank if not alarm.closed_at else 0, alarm.facts.unheard_rank(series, notice.heard))
    sort = max(notice.reason, Reason.REMINDER)
    is_over = alarm.closed_at is not None
    return sort is not Reason.REMINDER, notice.reason is Reason.STANDING, severity, -rank, is_over, sort, is_secondary


def _is_urgent(notice: Notice, alarms: Alarms) -> bool:
    alarm = notice.alarm
    missed = replace(alarm, rank=alarm.facts.unheard_rank(alarms.series[alarm.series_id], notice.heard))
    return bool(alarm.facts.is_urgent(alarm) or alarm.facts.is_urgent(missed))


class _Entry:
    """The notices about one incident, the first of which gives the headline."""

    def __init__(
        self,
        about: str,
        notices: list[Notice],
        open_alarms: list[Alarm[Any]],
        alarms: Alarms,
        config: Config,
        now: datetime,
    ) -> None:
        self.notices, self.open_alarms, self._about, self._config = notices, open_alarms, about, config
        self.lead = notices[0]
        self.series = alarms.series[self.lead.alarm.series_id]
        self._views = [
            View(
                notice.alarm,
                alarms.series[notice.alarm.series_id],
                now,
                config.timezone,
                phrases.gauge(self.series.site_name, self.series.site_code),
                notice.heard,
                has_eased=notice.reason is Reason.EASED,
                others=[(other, alarms.series[other.series_id]) for other in open_alarms if other is not notice.alarm],
            )
            for notice in notices
        ]

    @property
    def prefix(self) -> str:
        if self.lead.reason is Reason.ACKNOWLEDGED:
            return f"{self.lead.alarm.acknowledged_by} has it: "
        return {Reason.REMINDER: _STILL, Reason.ESCALATED: "Unacknowledged: "}.get(self.lead.reason, "")

    @property
    def view(self) -> View:
        return self._views[0]

    def headline(self, view: View) -> str:
        return self.prefix + incidents.headline(view)

    def block(self, *, in_full: bool) -> Block:
        lead = self.lead.alarm
        lines = [incidents.particulars(self._views)] if in_full else []
        takers = {one.alarm.acknowledged_by for one in self.notices if one.reason is Reason.ACKNOWLEDGED}
        lines += [f"Acknowledged by {name}." for name in sorted(filter(None, takers))]
        if self._config.public_url and self.series.site_code:
            lines.append(f"{self._config.public_url}/gauges/{self.series.site_code}")
        raised = [notice.alarm for notice in self.notices if notice.reason <= Reason.REMINDER]
        return Block(
            about=self._about,
            # A message that reminds says so once, in its title.
            headline=self.headline(self.view).removeprefix(_STILL),
            text="\n".join(filter(None, lines)),
            tone=self._tone(),
            is_routine=lead.facts.severity >= Severity.OUTAGE,
            incident=message_id(lead.alarm_id, iso(lead.opened_at), lead.worsenings) if raised else None,
            raised=[alarm.alarm_id for alarm in raised],
            still_open=[alarm.alarm_id for alarm in self.open_alarms],
        )

    def _tone(self) -> Tone:
        alarm, reason = self.lead.alarm, self.lead.reason
        if (alarm.withdrawn and reason is not Reason.WORSE) or reason is Reason.ACKNOWLEDGED:
            return "info"
        if reason is Reason.ENDED:
            return "info" if self.open_alarms else "success"
        return "failure" if alarm.facts.severity <= Severity.FLOOD else "warning"


def _answer(entries: list[_Entry], config: Config, issue: IssueToken) -> str:
    """How to acknowledge, if anything in the message will go on calling."""
    calling = [
        entry
        for entry in entries
        if any(
            not (alarm := notice.alarm).closed_at
            and not alarm.acknowledged_at
            and (config.public_url or alarm.facts.reminds_every(alarm, entry.series, config.remind_every))
            for notice in entry.notices
        )
    ]
    if not calling:
        return ""
    if config.public_url:
        alarms = []
        for entry in calling:
            told = [notice.alarm for notice in entry.notices if not notice.alarm.closed_at]
            covered = incidents.covered_kinds(told)
            alarms += [*told, *(alarm for alarm in entry.open_alarms if alarm.kind in covered)]
        return f"Acknowledge: {config.public_url}/ack/{issue(alarms)}"
    ids = (next(str(one.alarm.alarm_id) for one in entry.notices if not one.alarm.closed_at) for entry in calling)
    return f"To stop reminders: riverwatch ack {' '.join(ids) if len(calling) <= MOST_IN_FULL else '--all'}"


def _title(entries: list[_Entry], blocks: list[Block]) -> str:
    if len(entries) > 2 and all(block.is_routine for block in blocks):
        silent = sum(not entry.lead.alarm.closed_at for entry in entries)
        prefixes = {entry.prefix for entry in entries}
        tallies = [f"{phrases.count(silent, 'river gauge')} silent"] if silent else []
        if back := len(entries) - silent:
            tallies.append(f"{f'{back:,}' if silent else phrases.count(back, 'river gauge')} reporting again")
        if not any(entry.lead.alarm.withdrawn for entry in entries):
            return (prefixes.pop() if len(prefixes) == 1 else "") + ", ".join(tallies)
    lead = entries[0]
    alike = sum(entry.lead.alarm.kind == lead.lead.alarm.kind for entry in entries)
    causes = [entry for entry in entries if entry.lead.alarm.facts.is_global]
    for view, longest in _ever_shorter(lead.view):
        shared = next(filter(None, (one.lead.alarm.facts.shared_title(one.view, view, alike) for one in causes)), None)
        more = f" (+{len(entries) - 1}{'' if view.is_brief else ' more'})" if entries[1:] else ""
        title = lead.prefix + shared if shared else lead.headline(view) + more
        if len(title) <= longest:
            break
    return title


def _ever_shorter(view: View) -> Iterator[tuple[View, int]]:
    """Ways to word a title, each with the length that it may have."""
    yield view, SHORT_TITLE
    name = phrases.without_state(phrases.place_name(view.series.site_name)) if view.series.site_name else view.gauge
    yield replace(view, gauge=name), LONGEST_TITLE
    yield replace(view, gauge=name, is_brief=True), LONGEST_TITLE
    name = name.replace(" River ", " R ")
    for length in range(len(name), min(_SHORTEST_NAME, len(name)) - 1, -1):
        cut = name if length == len(name) else name[:length].rstrip() + "…"
        yield replace(view, gauge=cut, is_brief=True), LONGEST_TITLE
