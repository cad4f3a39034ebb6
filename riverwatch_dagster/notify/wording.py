"""The words of an alert. A title has to make sense alone on a lock screen."""

import hashlib
from collections import Counter
from dataclasses import dataclass
from datetime import datetime
from itertools import groupby
from typing import Any, Literal

from riverwatch_dagster import phrases
from riverwatch_dagster.clock import iso
from riverwatch_dagster.notify.telling import Notice, Reason
from riverwatch_dagster.watch.board import Alarm, Board, Kind, Subject

MOST_ENTRIES = 10
_LONGEST_NAME = 48
_PREFIXES = {Reason.REMINDER: "Still: ", Reason.ESCALATED: "Unacknowledged: "}
_URGENCY = list(Kind)


@dataclass(frozen=True)
class Message:
    message_id: str
    title: str
    body: str
    tone: Literal["info", "success", "warning", "failure"] = "info"
    kind: Literal["alert", "digest"] = "alert"
    html: str | None = None


def message_id(*parts: object) -> str:
    return "rw-" + hashlib.sha256(repr(parts).encode()).hexdigest()[:12]


def urgency(alarm: Alarm) -> tuple[bool, int, int]:
    """A sort key: the most urgent first, and what is over last."""
    return alarm.closed_at is not None, _URGENCY.index(alarm.kind), -alarm.rank


def compose(subscriber: str, notices: list[Notice], board: Board, timezone: str, now: datetime) -> Message:
    """One message for everything that one evaluation found."""
    entries = _entries(notices, board)
    identity = message_id(subscriber, iso(now), [(n.alarm.alarm_id, n.alarm.rank, n.reason.name) for n in notices])
    paragraphs = []
    for entry in entries[:MOST_ENTRIES]:
        lines = [] if len(entries) == 1 else [_heading(entry, board)]
        lines += [particulars(n.alarm, board.subjects[n.alarm.series_id], timezone, now) for n in entry]
        paragraphs.append("\n".join(lines))
    if rest := entries[MOST_ENTRIES:]:
        paragraphs.append(f"And {_tally(rest)}. `riverwatch status` lists them all.")
    to_acknowledge = [str(notice.alarm.alarm_id) for notice in notices if not notice.alarm.closed_at]
    if to_acknowledge:
        ids = " ".join(to_acknowledge) if len(to_acknowledge) <= MOST_ENTRIES else "--all"
        paragraphs.append(f"To stop reminders: riverwatch ack {ids}")
    paragraphs.append(f"As of {phrases.local(now, timezone)}. USGS data is provisional. Ref {identity}")

    first = entries[0][0].alarm
    is_urgent = first.kind in (Kind.SILENT_IN_FLOOD, Kind.FLOOD)
    tone: Any = "success" if first.closed_at else "failure" if is_urgent else "warning"
    return Message(identity, _title(entries, board), "\n\n".join(paragraphs), tone)


def headline(alarm: Alarm, subject: Subject, *, eased: bool = False) -> str:
    """The alarm as it stands, in one line."""
    detail, is_over = alarm.detail, alarm.closed_at is not None
    gauge = phrases.gauge(_shorten(subject.site_name), subject.site_code)
    value = phrases.quantity(subject.value, subject.parameter_code)
    match alarm.kind:
        case Kind.SILENT_IN_FLOOD if not is_over:
            return f"URGENT: {gauge} is silent in {_flood(detail['category'])}, last at {value}"
        case Kind.FLOOD if is_over:
            return f"Out of {_flood(detail['previous'])}: {gauge} at {value}"
        case Kind.FLOOD if eased:
            return f"Down to {_flood(detail['category'])}: {gauge} at {value}"
        case Kind.FLOOD:
            return f"{_flood(detail['category']).capitalize()}: {gauge} at {value}"
        case Kind.RULE if is_over:
            return f"{alarm.name} cleared: {gauge} at {value}"
        case Kind.RULE:
            return f"{alarm.name}{' (unconfirmed)' * ('unconfirmed' in detail)}: {gauge} {detail['condition']}"
        case Kind.SOURCE:
            return (
                "The USGS source is back: gauges are watched again"
                if is_over
                else "The USGS source is down: no gauge can be seen"
            )
        case Kind.UNSEEN if is_over:
            return "All gauges can be seen again"
        case Kind.UNSEEN:
            return f"{phrases.count(detail['count'], 'gauge')} cannot be seen{', flood among them' * alarm.rank}"
        case Kind.RUN_FAILURE:
            return "Riverwatch's runs work again" if is_over else "Riverwatch's runs are failing"
        case _ if is_over:
            return f"Gauge reporting again: {gauge}"
    return f"Gauge {'stale' if alarm.kind is Kind.STALE else 'silent'}: {gauge}"


def particulars(alarm: Alarm, subject: Subject, timezone: str, now: datetime) -> str:
    """What a reader needs beyond the headline."""
    detail, since = alarm.detail, phrases.local(alarm.since, timezone)
    lasted = phrases.duration((alarm.closed_at or now) - alarm.since)
    if not subject.site_code:
        return f"It lasted {lasted}, from {since}." if alarm.closed_at else _about_the_source(alarm, since)
    reading = _last_reading(subject, timezone, now)
    match alarm.kind:
        case Kind.FLOOD:
            crest = (
                f"Highest{'' if alarm.closed_at else ' so far'}: {phrases.quantity(detail['crest'], phrases.STAGE)}."
            )
            if alarm.closed_at:
                return f"{reading} It lasted {lasted}, until {phrases.local(alarm.closed_at, timezone)}. {crest}"
            stage = phrases.quantity(subject.flood_stages.get(detail["category"]), phrases.STAGE)
            return f"{reading} {detail['category'].capitalize()} stage is {stage}. Seen high since {since}. {crest}"
        case Kind.RULE if alarm.closed_at:
            return f"{reading} It was {detail['condition']} for {lasted}, from {since}."
        case Kind.RULE:
            doubt = " The gauge went silent before this could be confirmed." * ("unconfirmed" in detail)
            return f"{reading} {detail['condition'].capitalize()} since {since}.{doubt}"
        case _ if alarm.closed_at:
            return f"{reading} The outage lasted {lasted}, from {since}."
        case Kind.SILENT_IN_FLOOD:
            return f"{reading} The river's level is unknown, and may be higher. This is not an all-clear."
    return f"{reading} It is {detail['error']}." if detail.get("error", "").startswith("sending") else reading


def _about_the_source(alarm: Alarm, since: str) -> str:
    detail = alarm.detail
    if alarm.kind is Kind.RUN_FAILURE:
        return f"Failing since {since}: {', '.join(detail['jobs'])}. Dagster's UI has the errors."
    if alarm.kind is Kind.SOURCE:
        in_flood = f"\nIn flood when last seen: {_named(detail['in_flood'])}." if detail.get("in_flood") else ""
        return f"Polls have failed since {since}: {detail['error']}. Floods will go unseen until it is back.{in_flood}"
    cause = detail["gauges"][0]["error"]
    return f"Their requests have failed since {since}: {cause}.\n{_named(detail['gauges'], detail['count'])}."


def _named(gauges: list[dict[str, Any]], total: int = 0) -> str:
    names = [
        phrases.gauge(g["site_name"], g["site_code"]) + (f" in {_flood(c)}" if (c := g["flood_category"]) else "")
        for g in gauges[:MOST_ENTRIES]
    ]
    more = max(total, len(gauges)) - len(names)
    return "; ".join(names) + (f"; and {more:,} more" if more else "")


def _last_reading(subject: Subject, timezone: str, now: datetime) -> str:
    name = phrases.parameter(subject.parameter_code)
    if subject.observed_at is None:
        return f"No {name} reading."
    value = phrases.quantity(subject.value, subject.parameter_code)
    when = f"{phrases.local(subject.observed_at, timezone)}, {phrases.duration(now - subject.observed_at)} ago"
    return f"Last {name} {value} at {when}."


def _entries(notices: list[Notice], board: Board) -> list[list[Notice]]:
    """Most urgent first. The same news about several parameters of one gauge is one entry."""

    def key(notice: Notice) -> tuple[Any, ...]:
        alarm = notice.alarm
        is_old = notice.reason in _PREFIXES
        return urgency(alarm), is_old, board.subjects[alarm.series_id].site_code, alarm.name, notice.reason.value

    return [list(entry) for _, entry in groupby(sorted(notices, key=key), key)]


def _heading(entry: list[Notice], board: Board) -> str:
    alarm, reason = entry[0].alarm, entry[0].reason
    return _PREFIXES.get(reason, "") + headline(alarm, board.subjects[alarm.series_id], eased=reason is Reason.EASED)


def _title(entries: list[list[Notice]], board: Board) -> str:
    if len(entries) > 2 and entries[0][0].alarm.kind in (Kind.OUTAGE, Kind.STALE):
        reasons = {entry[0].reason for entry in entries}
        return (_PREFIXES.get(reasons.pop(), "") if len(reasons) == 1 else "") + _tally(entries, "river gauge")
    return _heading(entries[0], board) + (f" (+{len(entries) - 1} more)" if len(entries) > 1 else "")


def _tally(entries: list[list[Notice]], noun: str = "more gauge") -> str:
    """`12 river gauges silent, 3 reporting again`."""
    words = {
        Kind.SILENT_IN_FLOOD: "silent in flood",
        Kind.FLOOD: "in flood",
        Kind.OUTAGE: "silent",
        Kind.STALE: "stale",
    }
    over = {Kind.FLOOD: "out of flood", Kind.RULE: "cleared"}
    alarms = [entry[0].alarm for entry in entries]
    counts = Counter(
        over.get(a.kind, "reporting again") if a.closed_at else words.get(a.kind, "in alarm") for a in alarms
    )
    return ", ".join(
        f"{f'{number:,}' if index else phrases.count(number, noun)} {state}"
        for index, (state, number) in enumerate(counts.items())
    )


def _flood(category: str) -> str:
    return "action stage" if category == "action" else f"{category} flood"


def _shorten(name: str | None) -> str | None:
    name = name and " ".join(name.split())
    return name if not name or len(name) <= _LONGEST_NAME else name[: _LONGEST_NAME - 1].rstrip() + "…"
