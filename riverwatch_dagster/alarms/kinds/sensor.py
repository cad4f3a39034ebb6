"""A sensor that goes on reporting, but not the river: it has dropped far too low, or is stuck on one value."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import timedelta
from typing import Any

from riverwatch_dagster import phrases
from riverwatch_dagster.alarms.evidence import Evidence
from riverwatch_dagster.alarms.kinds.flood import Flood
from riverwatch_dagster.alarms.model import Alarm, Alarms, Batch, Kind, Severity, View
from riverwatch_dagster.alarms.series import Series
from riverwatch_dagster.clock import HOUR
from riverwatch_dagster.hydrology import drops, high_water
from riverwatch_dagster.hydrology.levels import Level

_SHORTEST_STUCK = 2 * HOUR


@dataclass(kw_only=True)
class SensorDrop(Kind):
    """The low readings count as no readings, so the alarm opens at the series' deadline, as a silence would."""

    kind = "sensor_drop"
    topics = frozenset({"floods", "outages", "rules"})
    severity = Severity.FAILING_SENSOR
    events = ("sensor_drop", "sensor_drop_ended")

    # The last believable value, and the first low one.
    before: float
    value: float
    is_believed: bool = False

    @classmethod
    def judge(cls, alarms: Alarms, series: Series, evidence: Evidence) -> None:
        drop = series.memory.drop
        alarm = alarms.find(series.series_id, cls)
        if alarm and not drop:
            readings = evidence.readings.get(series.series_id)
            alarm.facts.is_believed = bool(readings and readings.drop and readings.drop.is_believed)
            # Whoever is told that the flood is over must also learn that this rests on the low readings.
            alarm.facts.is_told_afterwards = alarm.facts.is_believed
            alarms.close(alarm, evidence.now, {"is_believed": alarm.facts.is_believed})
        elif drop and not alarm and evidence.now > drop.before.at + series.stale_after:
            facts = cls(since=drop.first.at, before=drop.before.value, value=drop.first.value)
            alarms.open(series.series_id, facts, evidence.now)

    def reminds_every(self, alarm: Alarm[Any], series: Series, usual: timedelta) -> None:
        return None

    def headline(self, view: View) -> str:
        return f"Sensor may have failed: {view.gauge}, last at {view.value}"

    def remarks(self, view: View) -> str:
        series = view.series
        shown = series.doubted.value if series.doubted else self.value
        return (
            f"Its sensor dropped from {series.say(self.before)} at {view.since}, and shows {series.say(shown)}. "
            "That is too low to believe, so it counts as no reading. This is not an all-clear."
        )

    def end_headline(self, view: View) -> str:
        if self.is_believed:
            return f"Gauge now reads lower than before: {view.gauge} at {view.value}"
        return f"Sensor working again: {view.gauge} at {view.value}"

    def end_remarks(self, view: View) -> str:
        fall = f"from {view.series.say(self.before)} to {view.series.say(self.value)} at {view.since}"
        if not self.is_believed:
            return f"Its sensor dropped {fall}, and has recovered."
        hours = phrases.count(drops.BELIEVED_AFTER // HOUR, "hour")
        return (
            f"The gauge now reads lower than before. It dropped {fall}, and after {hours} its readings are believed. "
            "The sensor may have moved, so its flood stages may no longer apply."
        )


@dataclass(kw_only=True)
class SensorStuck(Kind):
    kind = "sensor_stuck"
    topics = frozenset({"floods", "outages"})
    severity = Severity.FAILING_SENSOR
    events = ("sensor_stuck", "sensor_stuck_ended")

    value: float

    @classmethod
    def judge(cls, alarms: Alarms, series: Series, evidence: Evidence) -> None:
        alarm = alarms.find(series.series_id, cls)
        if alarm:
            if series.value != alarm.facts.value:
                alarms.close(alarm, series.observed_at or evidence.now)
            return
        readings = evidence.readings.get(series.series_id)
        if not (readings and series.is_level and series.thresholds) or series.is_stale(evidence.now):
            return
        if not _has_held_still([*readings.earlier, *readings.levels]):
            return
        before = readings.month().before_sticking()
        if before and _is_flood_near(alarms, series, before):
            facts = cls(since=before[-1].at, value=before[-1].value)
            alarms.open(series.series_id, facts, series.observed_at or evidence.now)

    def reminds_every(self, alarm: Alarm[Any], series: Series, usual: timedelta) -> None:
        return None

    def easing_batch(self, alarm: Alarm[Any]) -> Batch | None:
        return None if alarm.withdrawn else Batch.ENDS

    def headline(self, view: View) -> str:
        return f"Sensor may be stuck: {view.gauge} at {view.value}"

    def remarks(self, view: View) -> str:
        return (
            f"Its sensor has shown the same value since {view.since}, although the river was moving before. "
            "The river may be higher than it shows."
        )

    def end_headline(self, view: View) -> str:
        return f"Sensor moving again: {view.gauge} at {view.value}"

    def end_remarks(self, view: View) -> str:
        return f"Its sensor showed {view.series.say(self.value)} for {view.lasted}, and is moving again."


def _has_held_still(levels: Sequence[Level]) -> bool:
    """Return whether the value has not changed for long enough to be worth loading the month."""
    if not levels:
        return False
    last = levels[-1]
    for level in reversed(levels):
        if level.value != last.value:
            return False
        if last.at - level.at >= _SHORTEST_STUCK:
            return True
    return False


def _is_flood_near(alarms: Alarms, series: Series, before: Sequence[Level]) -> bool:
    if alarms.find(series.series_id, Flood):
        return True
    rise = high_water.rise_per_hour(before, is_level=True)
    return before[-1].value + rise * high_water.HOURS_TO_FLOOD >= min(series.thresholds.values())
