"""The open alarms and incidents, as the status report describes them."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import Any

from riverwatch_dagster import phrases
from riverwatch_dagster.alarms import categories, incidents
from riverwatch_dagster.alarms.kinds import KINDS
from riverwatch_dagster.alarms.model import Alarm, Alarms, Severity, View


@dataclass(frozen=True)
class OpenAlarm:
    alarm_id: int
    kind: str
    site_code: str
    parameter_code: str
    headline: str
    particulars: str
    since: datetime
    acknowledged: bool
    # The flood category that the series' last reading reaches. A flood alarm keeps its own for an hour longer.
    category: str | None

    @property
    def severity(self) -> Severity:
        return KINDS[self.kind].severity

    @property
    def is_lost_gauge(self) -> bool:
        """Its gauge cannot be seen, and was in flood or high water when it last could."""
        return self.severity in (Severity.LOST_IN_FLOOD, Severity.LOST_IN_HIGH_WATER)


@dataclass(frozen=True)
class Incident(OpenAlarm):
    """All the open alarms of one gauge, under the number, kind and headline of the worst."""

    alarm_ids: list[int]
    acknowledged_by: str | None
    is_urgent: bool


def describe(alarms: Alarms, timezone: str, now: datetime) -> tuple[list[Incident], list[OpenAlarm]]:
    """Return the incidents, and each open alarm by itself. Both lists are worst first."""
    worst_first = sorted(alarms.open_alarms, key=lambda alarm: incidents.gravity(alarm, alarms))
    described = []
    views = {}
    for incident in incidents.grouped(worst_first, alarms).values():
        for alarm in incident:
            views[alarm.alarm_id] = _view(alarm, incident, alarms, timezone, now)
        described.append(_incident([views[alarm.alarm_id] for alarm in incident]))
    return described, [_open_alarm([views[alarm.alarm_id]]) for alarm in worst_first]


def _view(alarm: Alarm[Any], incident: list[Alarm[Any]], alarms: Alarms, timezone: str, now: datetime) -> View:
    series = alarms.series[alarm.series_id]
    others = [(other, alarms.series[other.series_id]) for other in incident if other is not alarm]
    return View(alarm, series, now, timezone, phrases.gauge(series.site_name, series.site_code), others=others)


def _open_alarm(views: Sequence[View]) -> OpenAlarm:
    """The first of the alarms speaks for the rest."""
    lead = views[0]
    return OpenAlarm(
        alarm_id=lead.alarm.alarm_id,
        kind=lead.alarm.kind,
        site_code=lead.series.site_code,
        parameter_code=lead.series.parameter_code,
        headline=incidents.headline(lead),
        particulars=incidents.particulars(views),
        since=lead.alarm.since,
        acknowledged=all(view.alarm.acknowledged_at for view in views),
        category=categories.category(categories.reached(lead.series.value, lead.series.thresholds)),
    )


def _incident(views: Sequence[View]) -> Incident:
    repeated_kinds = incidents.covered_kinds(view.alarm for view in views)
    shown = [view for view in views if view.alarm.kind not in repeated_kinds]
    lead = shown[0].alarm
    return Incident(
        **vars(_open_alarm(shown)),
        alarm_ids=[view.alarm.alarm_id for view in views],
        acknowledged_by=lead.acknowledged_by,
        is_urgent=lead.facts.is_urgent(lead),
    )
