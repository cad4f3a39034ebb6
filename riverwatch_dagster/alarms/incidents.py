"""An incident is everything that is wrong at one gauge, said once: in a message, on the page and in a digest."""

import logging
from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import Any

from riverwatch_dagster import phrases
from riverwatch_dagster.alarms.kinds.forecast import forecast_sentence
from riverwatch_dagster.alarms.model import Alarm, Alarms, Severity, View
from riverwatch_dagster.clock import MINUTE

log = logging.getLogger(__name__)


def about(alarm: Alarm[Any], alarms: Alarms) -> str:
    """What names its incident: the site or, for the source and Riverwatch itself, the alarm's own kind."""
    return alarms.series[alarm.series_id].site_code or f"{alarm.kind} {alarm.name}".strip()


def grouped(some: Iterable[Alarm[Any]], alarms: Alarms) -> dict[str, list[Alarm[Any]]]:
    incidents = defaultdict(list)
    for alarm in some:
        incidents[about(alarm, alarms)].append(alarm)
    return incidents


def covered_kinds(incident: Iterable[Alarm[Any]]) -> set[str]:
    """The kinds that would only repeat a graver alarm of these."""
    return {kind for alarm in incident if alarm.closed_at is None for kind in alarm.facts.covers}


def gravity(alarm: Alarm[Any], alarms: Alarms) -> tuple[int, int, bool]:
    """A sort key: the worst first, and of a gauge's series the one that leads."""
    return alarm.facts.severity, -alarm.rank, not alarms.series[alarm.series_id].is_lead


def headline(view: View) -> str:
    """A fault in one alarm's words must not cost the message, or the page, so it falls back on plain ones."""
    alarm = view.alarm
    try:
        if alarm.withdrawn:
            return str(alarm.facts.withdrawn_headline(view))
        if alarm.closed_at and alarm.facts.has_relapsed(view.series, view.now):
            return f"Gauge back, but late again: {view.gauge}"
        return str(alarm.facts.end_headline(view) if alarm.closed_at else alarm.facts.headline(view))
    except Exception:
        log.exception("Alarm %s has no headline", alarm.alarm_id)
        return f"{alarm.kind.replace('_', ' ')}{' is over' if alarm.closed_at else ''}: {view.gauge}"


def particulars(views: Sequence[View]) -> str:
    """All that a reader needs below the headline of the first of a gauge's alarms."""
    try:
        return _particulars(views)
    except Exception:
        log.exception("Alarm %s has no particulars", views[0].alarm.alarm_id)
        return _last_reading(views[0])


def _particulars(views: Sequence[View]) -> str:
    lead, facts = views[0], views[0].alarm.facts
    if lead.alarm.withdrawn:
        remarks = facts.withdrawn_remarks(lead)
    else:
        remarks = facts.end_remarks(lead) if lead.alarm.closed_at else facts.remarks(lead)
    lines = [f"{_last_reading(lead)} {remarks}"]
    for view in views[1:]:
        alarm = view.alarm
        if alarm.closed_at and not alarm.withdrawn and alarm.facts.has_relapsed(view.series, view.now):
            continue
        aside = alarm.facts.withdrawn_remarks(view) if alarm.withdrawn else alarm.facts.aside(view)
        is_another_level = view.series is not lead.series and view.alarm.facts.severity < Severity.OUTAGE
        lines.append(f"{_last_reading(view)} {aside}" if is_another_level else aside)
    flooding = (view for view in views if view.alarm.facts.severity <= Severity.FLOOD and not view.alarm.closed_at)
    lines += map(forecast_sentence, flooding)
    said: list[str] = []
    for line in filter(None, (line.strip() for line in lines)):
        if not any(line in earlier for earlier in said):
            said.append(line)
    return "\n".join(said)


def _last_reading(view: View) -> str:
    series = view.series
    if not series.site_code:
        return ""
    name = phrases.parameter(series.parameter_code)
    if series.observed_at is None:
        return f"No {name} reading."
    age = view.now - series.observed_at
    ago = f", {phrases.duration(age)} ago" if age >= MINUTE else ""
    return f"Last {name} {view.value} at {view.local(series.observed_at)}{ago}."
