"""What an evaluation did to the alarms, in a form that Dagster's UI and the terminal can show."""

from dataclasses import dataclass
from datetime import datetime
from typing import Any, Literal

from riverwatch_dagster import phrases
from riverwatch_dagster.alarms import incidents
from riverwatch_dagster.alarms.model import Alarm, Alarms, View

Change = Literal["opened", "changed", "ended"]

_MOST_LISTED = 20


@dataclass(frozen=True)
class AlarmChange:
    alarm_id: int
    kind: str
    change: Change
    # Both are empty for an alarm about the source or about Riverwatch itself.
    site_code: str
    parameter_code: str
    headline: str


class ChangeTracker:
    """Create one before the rules run, and ask it for the changes afterwards."""

    def __init__(self, alarms: Alarms) -> None:
        self._alarms = alarms
        self._before = {alarm.alarm_id: _state(alarm) for alarm in alarms.all}

    def changes(self, timezone: str, now: datetime) -> list[AlarmChange]:
        """List the alarms that opened, changed or ended, most severe first."""
        with_events = {event.detail.get("alarm_id") for event in self._alarms.events}
        changed = [
            alarm
            for alarm in self._alarms.all
            if alarm.alarm_id in with_events or _state(alarm) != self._before.get(alarm.alarm_id)
        ]
        changed.sort(key=lambda alarm: alarm.facts.severity)
        return [self._describe(alarm, timezone, now) for alarm in changed]

    def worst_open(self, timezone: str, now: datetime) -> list[str]:
        """The headlines of the most serious open alarms."""
        worst_first = sorted(self._alarms.open_alarms, key=lambda alarm: incidents.gravity(alarm, self._alarms))
        return [self._headline(alarm, timezone, now) for alarm in worst_first[:_MOST_LISTED]]

    def _headline(self, alarm: Alarm[Any], timezone: str, now: datetime) -> str:
        series = self._alarms.series[alarm.series_id]
        return incidents.headline(View(alarm, series, now, timezone, phrases.gauge(series.site_name, series.site_code)))

    def _describe(self, alarm: Alarm[Any], timezone: str, now: datetime) -> AlarmChange:
        series = self._alarms.series[alarm.series_id]
        return AlarmChange(
            alarm_id=alarm.alarm_id,
            kind=alarm.kind,
            change=self._kind_of_change(alarm),
            site_code=series.site_code,
            parameter_code=series.parameter_code,
            headline=self._headline(alarm, timezone, now),
        )

    def _kind_of_change(self, alarm: Alarm[Any]) -> Change:
        if alarm.closed_at:
            return "ended"
        return "changed" if alarm.alarm_id in self._before else "opened"


def _state(alarm: Alarm[Any]) -> tuple[int, int, datetime | None]:
    return alarm.rank, alarm.times_worsened, alarm.closed_at
