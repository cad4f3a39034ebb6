"""A rise that the NWS has observed while USGS cannot show the river.

An observation can open this alarm or make it worse. Only readings from USGS can end it.
"""

from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Any

from riverwatch_dagster import phrases
from riverwatch_dagster.alarms import margins
from riverwatch_dagster.alarms.categories import MINOR, REMINDERS, category, reached
from riverwatch_dagster.alarms.evidence import Evidence
from riverwatch_dagster.alarms.kinds.flood import Flood
from riverwatch_dagster.alarms.kinds.rise import UnusualRise
from riverwatch_dagster.alarms.model import Alarm, Alarms, Kind, Severity, View
from riverwatch_dagster.alarms.series import Series
from riverwatch_dagster.clock import iso
from riverwatch_dagster.hydrology.levels import Level


@dataclass(kw_only=True)
class NwsRise(Kind):
    kind = "nws_rise"
    topics = frozenset({"floods"})
    severity = Severity.LOST_IN_FLOOD
    events = ("nws_rise", "nws_rise_ended")
    # When USGS returns, its readings may lag behind the NWS's. They would repeat the rise, one category at a time.
    covers = frozenset({Flood.kind, UnusualRise.kind})

    # The highest observation, and its category.
    highest: Level
    category: str | None
    has_flood_stages: bool

    # The rule.

    @classmethod
    def judge(cls, alarms: Alarms, series: Series, evidence: Evidence) -> None:
        alarm = alarms.find(series.series_id, cls)
        observed = _observed_level(series)
        if observed and _is_worse_than_usgs(observed, alarms, series):
            if alarm:
                alarm.facts.note_observation(alarms, alarm, series, observed)
            else:
                cls.begin(alarms, series, observed, evidence.now)
        elif alarm and not _is_worse_than_usgs(alarm.facts.highest, alarms, series):
            _end(alarm, alarms, series, evidence.now)

    @classmethod
    def begin(cls, alarms: Alarms, series: Series, observed: Level, now: datetime) -> None:
        rank = reached(observed.value, series.thresholds)
        facts = cls(highest=observed, category=category(rank), has_flood_stages=bool(series.thresholds))
        alarms.open(series.series_id, facts, min(observed.at, now), rank=rank)

    def note_observation(self, alarms: Alarms, alarm: Alarm[Any], series: Series, observed: Level) -> None:
        if observed.value > self.highest.value:
            self.highest = observed
        # The flood stages may have changed, so the rank is worked out even if the highest observation is the same.
        rank = reached(self.highest.value, series.thresholds)
        is_higher_category = rank > alarm.rank
        alarm.rank = rank
        self.category = category(rank)
        self.has_flood_stages = bool(series.thresholds)
        if is_higher_category:
            alarms.worsen(alarm)
            alarms.log_change(alarm, observed.at)

    def event_detail(self) -> dict[str, Any]:
        return {"category": self.category, "value": self.highest.value, "observed_at": iso(self.highest.at)}

    # Who is told, and when.

    def is_urgent(self, alarm: Alarm[Any]) -> bool:
        """At a gauge without flood stages, it opens only in high water that has risen by another step."""
        return alarm.rank >= MINOR or not self.has_flood_stages

    def reminds_every(self, alarm: Alarm[Any], series: Series, usual: timedelta) -> timedelta | None:
        return REMINDERS[max(alarm.rank, MINOR)] if self.is_urgent(alarm) else None

    def level(self, alarm: Alarm[Any], series: Series) -> float:
        return self.highest.value

    def next_step(self, alarm: Alarm[Any], series: Series, highest_told: float) -> float:
        return _step_above(highest_told, series, alarm.rank, began=alarm.since)

    # The wording.

    def headline(self, view: View) -> str:
        state = phrases.flood(self.category).capitalize() if self.category else "Higher water"
        latest = view.series.nws_observation
        is_latest = latest is not None and latest.value >= self.highest.value
        verb = "at" if is_latest else "reached"
        return f"{state} (NWS): {view.gauge} {verb} {view.series.say(self.highest.value)}"

    def remarks(self, view: View) -> str:
        return f"{self._highest_sentence(view)} USGS has no reading for that time yet."

    def end_headline(self, view: View) -> str:
        return f"USGS reports again: {view.gauge} at {view.value}"

    def end_remarks(self, view: View) -> str:
        return f"{self._highest_sentence(view)} Readings from USGS now take the place of its observations."

    def _highest_sentence(self, view: View) -> str:
        return _sentence(self.highest, view)


def observation_sentence(view: View) -> str:
    """Give the NWS's latest observation, if it is newer than our newest reading."""
    observed = _observed_level(view.series)
    return _sentence(observed, view) if observed else ""


def _sentence(observed: Level, view: View) -> str:
    height = view.series.say(observed.value)
    if name := category(reached(observed.value, view.series.thresholds)):
        height += f" ({phrases.flood(name)})"
    return f"The NWS observed {height} at {view.local(observed.at)}."


def _observed_level(series: Series) -> Level | None:
    observation = series.nws_observation
    return Level(observation.at, observation.value) if observation else None


def _is_worse_than_usgs(observed: Level, alarms: Alarms, series: Series) -> bool:
    """Return whether an observation is newer than our readings, and a category or a step above what they showed."""
    if series.observed_at and series.observed_at >= observed.at:
        return False
    rank = reached(observed.value, series.thresholds)
    flood = alarms.find(series.series_id, Flood)
    if rank > (flood.rank if flood else 0):
        return True

    in_high_water = [alarm for alarm in alarms.of(series.series_id) if alarm.facts.severity <= Severity.UNUSUAL_RISE]
    if not in_high_water or series.value is None:
        return False
    rise = alarms.find(series.series_id, UnusualRise)
    river: Alarm[Any] | None = flood or rise
    highest = river.facts.highest_level(river, series) if river else None
    began = min(alarm.since for alarm in in_high_water)
    return observed.value >= _step_above(highest or series.value, series, rank, began)


def _step_above(level: float, series: Series, rank: int, began: datetime) -> float:
    return margins.step_or_record(series, level, began, in_flood=rank >= MINOR)


def _end(alarm: Alarm[NwsRise], alarms: Alarms, series: Series, now: datetime) -> None:
    """Pass the alarm to the one that USGS's readings have raised, so that the same rise is not told again."""
    flood = alarms.find(series.series_id, Flood)
    rise = alarms.find(series.series_id, UnusualRise)
    if flood:
        if flood.rank > alarm.rank:
            alarms.worsen(alarm)  # Nobody has been told of this category, so nobody counts as knowing the flood.
        alarms.hand_over(alarm, flood, now)
    elif rise and not alarm.rank:
        alarms.hand_over(alarm, rise, now)
    elif series.observed_at and series.observed_at >= alarm.facts.highest.at:
        alarms.close(alarm, now)
    else:
        alarms.withdraw(alarm, now, "Its flood stages were changed. The river itself may be as it was.")
