"""An incident is all the alarms at one gauge. Messages, the status page and digests describe each incident once."""

import logging
from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import Any

from riverwatch_dagster.alarms import details
from riverwatch_dagster.alarms.details import Detail, Line
from riverwatch_dagster.alarms.model import Alarm, Alarms, View

log = logging.getLogger(__name__)


def about(alarm: Alarm[Any], alarms: Alarms) -> str:
    """The key of an alarm's incident: its site code or, for the source and Riverwatch itself, its kind and name."""
    return alarms.series[alarm.series_id].site_code or f"{alarm.kind} {alarm.name}".strip()


def grouped(some: Iterable[Alarm[Any]], alarms: Alarms) -> dict[str, list[Alarm[Any]]]:
    incidents = defaultdict(list)
    for alarm in some:
        incidents[about(alarm, alarms)].append(alarm)
    return incidents


def covered_kinds(incident: Iterable[Alarm[Any]]) -> set[str]:
    """The kinds of alarm that would only repeat one of the incident's open alarms."""
    return {kind for alarm in incident if alarm.closed_at is None for kind in alarm.facts.covers}


def gravity(alarm: Alarm[Any], alarms: Alarms) -> tuple[int, int, bool]:
    """A sort key that puts the most serious alarm first, and a gauge's lead series before its others."""
    return alarm.facts.severity, -alarm.rank, not alarms.series[alarm.series_id].is_lead


def headline(view: View) -> str:
    """Describe an alarm in one line. A bug in one alarm's wording must not cost the whole message or page."""
    try:
        return _headline(view)
    except Exception:
        log.exception("Could not write the headline of alarm %s", view.alarm.alarm_id)
        state = " is over" if view.alarm.closed_at else ""
        return f"{view.alarm.kind.replace('_', ' ')}{state}: {view.gauge}"


def lines(views: Sequence[View], *, with_level: bool, note: str | None = None) -> list[Line]:
    """The lines below the headline, as `details.lines` gives them. If that fails, only the last reading."""
    try:
        return details.lines(views, with_level=with_level, note=note)
    except Exception:
        log.exception("Could not write the details of alarm %s", views[0].alarm.alarm_id)
        return [Line(Detail.READING, details.last_reading(views[0]))]


def particulars(views: Sequence[View]) -> str:
    """The text below the headline for `status`, the status page and digests."""
    return "\n".join(line.text for line in lines(views, with_level=True))


def _headline(view: View) -> str:
    alarm = view.alarm
    if alarm.withdrawn:
        return str(alarm.facts.withdrawn_headline(view))
    if not alarm.closed_at:
        return str(alarm.facts.headline(view))
    if alarm.facts.has_relapsed(view.series, view.now):
        return f"Gauge back, but late again: {view.gauge}"
    return str(alarm.facts.end_headline(view))
