"""Composing one message from the notices that are due to a subscriber."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from datetime import datetime
from typing import Any

from riverwatch_dagster import phrases
from riverwatch_dagster.alarms import incidents
from riverwatch_dagster.alarms.model import Alarm, Alarms, View
from riverwatch_dagster.clock import iso
from riverwatch_dagster.config.model import Config
from riverwatch_dagster.notify import layout, titles
from riverwatch_dagster.notify.channel import Channel
from riverwatch_dagster.notify.incident_news import IncidentNews
from riverwatch_dagster.notify.mention import Mention
from riverwatch_dagster.notify.message import Alert, Message, answer, message_id, title_block
from riverwatch_dagster.notify.notice import Notice

# The body that is stored, and that backtests show, is laid out as for mail.
_STORED = Channel(limit=30_000)

# Given the alarms that a message's link is to acknowledge, returns the link's token.
IssueToken = Callable[[list[Alarm[Any]]], str]


def compose(
    subscriber: str, notices: Sequence[Notice], alarms: Alarms, config: Config, now: datetime, issue: IssueToken
) -> Message:
    """Write a message with one block for each incident, worst first."""
    news = _by_incident(notices, alarms, config, now)
    blocks = [one.block() for one in news]
    contents = [(notice.alarm.alarm_id, notice.alarm.times_worsened, notice.reason.name) for notice in notices]
    identity = message_id(subscriber, iso(now), contents)

    to_acknowledge = [alarm for one in news for alarm in one.to_acknowledge()]
    ack_url = None
    if to_acknowledge and config.public_url:
        ack_url = f"{config.public_url}/ack/{issue(to_acknowledge)}"
    alert = Alert(
        blocks,
        ack_url,
        answer=answer(blocks, ack_url),
        signature=f"As of {phrases.local(now, config.timezone)}. USGS data is provisional. Ref {identity}",
        is_urgent=any(block.is_urgent for block in blocks),
        mentions=[Mention.of(notice) for notice in notices],
    )
    titled = news[blocks.index(title_block(blocks))]
    title = _tally(news) or titles.shortest_needed(titled.view, lambda view: _title(titled, news, view))
    named = layout.blocks_that_fit(alert, title, _STORED)
    body = layout.alert_body(alert.with_only(named, ack_url), title, _STORED, following=len(blocks) - len(named))
    return Message(identity, title, body, blocks[0].tone, alert=alert, is_urgent=alert.is_urgent)


def _by_incident(notices: Sequence[Notice], alarms: Alarms, config: Config, now: datetime) -> list[IncidentNews]:
    grouped = defaultdict(list)
    for notice in notices:
        grouped[incidents.about(notice.alarm, alarms)].append(notice)
    open_alarms = incidents.grouped(alarms.open_alarms, alarms)
    news = [IncidentNews(about, some, open_alarms[about], alarms, config, now) for about, some in grouped.items()]
    return sorted(news, key=IncidentNews.order)


def _tally(news: list[IncidentNews]) -> str | None:
    """A title that counts the gauges, for a message about three or more ordinary silences or their ends."""
    if len(news) < 3 or not all(one.is_routine and not one.lead.alarm.withdrawn for one in news):
        return None
    silent = sum(not one.lead.alarm.closed_at for one in news)
    back = len(news) - silent
    if silent and back:
        tally = f"{phrases.count(silent, 'river gauge')} silent, {back:,} reporting again"
    elif silent:
        tally = f"{phrases.count(silent, 'river gauge')} silent"
    else:
        tally = f"{phrases.count(back, 'river gauge')} reporting again"
    prefixes = {one.prefix for one in news}
    return prefixes.pop() + tally if len(prefixes) == 1 else tally


def _title(titled: IncidentNews, news: list[IncidentNews], view: View) -> str:
    """The headline of one incident, unless trouble at the source explains that incident and those like it."""
    alike = sum(one.lead.alarm.kind == titled.lead.alarm.kind for one in news)
    for cause in news:
        facts = cause.lead.alarm.facts
        if facts.is_global and (shared := facts.shared_title(cause.view, view, alike)):
            return str(titled.prefix + shared)
    return titled.headline(view) + titles.more(len(news) - 1, is_brief=view.is_brief)
