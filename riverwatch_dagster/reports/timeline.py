"""The team's record of a period: what the rivers did, which alarms opened, who was told, and who answered."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime
from typing import Literal

from riverwatch_dagster import phrases
from riverwatch_dagster.config.model import Config
from riverwatch_dagster.db.database import Database
from riverwatch_dagster.db.statements import Row, run
from riverwatch_dagster.reports.gather import GaugeReport, Report

Kind = Literal["river", "alarm", "message", "acknowledgement", "silence"]
_KINDS: dict[str, Kind] = {"acknowledged": "acknowledgement", "silenced": "silence"}


@dataclass(frozen=True)
class Entry:
    at: datetime
    kind: Kind
    text: str
    site_codes: tuple[str, ...] = ()
    # Those who were sent a message, or the one who acknowledged.
    subscribers: tuple[str, ...] = ()


def load(db: Database, config: Config, report: Report) -> list[Entry]:
    """In time order. Within one instant the river comes first, then its alarm, and then the message."""
    wanted = {"sites": [gauge.site_code for gauge in report.gauges], **report.period._asdict()}
    with db.transaction() as conn:
        events = run(conn, "reports/events.sql", **wanted).all()
        messages = run(conn, "reports/messages.sql", **wanted).all()
    # The site and name of each rule that is private, or was at the time.
    private = {(rule.site, rule.name) for rule in config.alarms if rule.to}
    private |= {(event.site_code, event.detail["name"]) for event in events if event.detail.get("private")}

    entries = [entry for gauge in report.gauges for entry in _of_river(gauge)]
    entries += [_of_event(event) for event in events if (event.site_code, event.detail.get("name")) not in private]
    entries += [_of_message(message, private) for message in messages]
    start, end = report.period
    # One acknowledgement logs an event for each of a gauge's alarms, and they read alike.
    distinct = dict.fromkeys(entry for entry in entries if start <= entry.at <= end)
    return sorted(distinct, key=lambda entry: entry.at)


def _of_river(gauge: GaugeReport) -> Iterator[Entry]:
    """These come from the readings, so an imported flood has them, though it raised no alarm."""

    def entry(at: datetime, what: str) -> Entry:
        return Entry(at, "river", f"{gauge.name} {what}", (gauge.site_code,))

    def height(value: float) -> str:
        return phrases.quantity(value, gauge.parameter_code)

    course = gauge.course
    for flood in course.floods:
        for category, at in flood.reached_at.items():
            yield entry(at, f"reached {phrases.flood(category)}, {height(gauge.flood_stages[category])}")
        if flood.ended_at:
            yield entry(flood.ended_at, f"fell below {height(min(gauge.flood_stages.values()))}")
    if course.crest and course.category:
        yield entry(course.crest.at, f"was at its highest, {height(course.crest.value)}")
    for silence in course.silences:
        yield entry(silence.start, f"could not be seen for {phrases.duration(silence.end - silence.start)}")


def _of_event(event: Row) -> Entry:
    sites = (event.site_code,) if event.site_code else ()
    by = (event.detail["by"],) if "by" in event.detail else ()
    return Entry(event.occurred_at, _KINDS.get(event.kind, "alarm"), _event_text(event), sites, by)


def _event_text(event: Row) -> str:
    detail = event.detail
    if event.kind == "silenced":
        length = datetime.fromisoformat(detail["until"]) - event.occurred_at
        what = f"silenced for {phrases.duration(length)}" if length else "no longer silenced"
        return f"Alerts about {detail['of']} {what}: {detail['reason']}"
    what = phrases.event(event.kind, detail)
    if not event.site_code:
        return f"Riverwatch: {what}"
    if detail.get("value") is not None and not phrases.is_fall(detail):
        what += f", at {phrases.quantity(detail['value'], event.parameter_code)}"
    return f"{phrases.gauge(event.site_name, event.site_code)}: {what}"


def _of_message(message: Row, private: set[tuple[str, str]]) -> Entry:
    """A title that names a private rule gives its level too, so the whole of it is withheld."""
    names = (name for site, name in private if site in message.sites)
    is_private = any(re.search(rf"(?<!\w){re.escape(name)}(?!\w)", message.title) for name in names)
    title = "A message about a private rule" if is_private else message.title
    return Entry(message.sent_at, "message", title, tuple(message.sites), tuple(message.subscribers))
