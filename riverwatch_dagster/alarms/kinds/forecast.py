"""The NWS forecasts a flood, or a worse one than was told or observed."""

from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Any

from riverwatch_dagster import phrases
from riverwatch_dagster.alarms.categories import MINOR, rank_of
from riverwatch_dagster.alarms.evidence import Evidence
from riverwatch_dagster.alarms.kinds.flood import Flood
from riverwatch_dagster.alarms.model import Alarm, Alarms, Gathering, Kind, Severity, View
from riverwatch_dagster.alarms.series import Series
from riverwatch_dagster.ingest.nws.forecasts import SHOWN_FOR


@dataclass(kw_only=True)
class ForecastFlood(Kind):
    kind = "forecast"
    topics = frozenset({"forecasts"})
    severity = Severity.FORECAST
    events = ("flood_forecast", "forecast_ended")

    category: str
    crest: float
    crest_at: datetime
    issued_at: datetime
    has_come_true: bool = False

    @classmethod
    def judge(cls, alarms: Alarms, series: Series, evidence: Evidence) -> None:
        forecast, memory, now = series.forecast, series.memory, evidence.now
        alarm, flood = alarms.find(series.series_id, cls), alarms.find(series.series_id, Flood)
        rank, observed = rank_of(forecast.category if forecast else None), flood.rank if flood else 0
        if alarm and observed >= alarm.rank and observed >= rank:
            alarms.close(alarm, now)
            alarm.facts.has_come_true = True
            alarm.settled, alarm = True, None  # The flood's own message says so.
        if not forecast or not forecast.category or rank < MINOR:
            memory.forecast_rank = 0
            if alarm and forecast:
                alarms.close(alarm, now)
            elif alarm:
                alarms.withdraw(alarm, now, "There is no longer a forecast for it from the NWS. That is no all-clear.")
                # What has lapsed by its own dates needs no message.
                alarm.settled = now >= min(alarm.facts.crest_at, alarm.facts.issued_at + SHOWN_FOR)
            return
        facts = cls(
            category=forecast.category, crest=forecast.crest, crest_at=forecast.crest_at, issued_at=forecast.issued_at
        )
        is_worse = rank > max(memory.forecast_rank, observed)
        memory.forecast_rank = max(memory.forecast_rank, observed, rank)
        if alarm:
            alarm.facts = facts
            if is_worse:
                alarm.rank = rank
                alarms.worsen(alarm)
                alarms.log_change(alarm, now)
        elif is_worse:
            alarms.open(series.series_id, facts, now, rank=rank)

    def reminds_every(self, alarm: Alarm[Any], series: Series, usual: timedelta) -> None:
        return None

    def easing_gathers(self, alarm: Alarm[Any]) -> Gathering:
        return Gathering.FALLS

    def headline(self, view: View) -> str:
        return f"Forecast of {phrases.flood(self.category)}: {view.gauge}, {view.series.say(self.crest)}"

    def remarks(self, view: View) -> str:
        return forecast_sentence(view)

    def end_headline(self, view: View) -> str:
        if self.has_come_true:
            return f"The forecast flood has come: {view.gauge}, {view.value}"
        return f"Flood no longer forecast: {view.gauge}"

    def end_remarks(self, view: View) -> str:
        return forecast_sentence(view)

    def withdrawn_headline(self, view: View) -> str:
        return f"Flood forecast withdrawn: {view.gauge}"


def forecast_sentence(view: View) -> str:
    if not (forecast := view.series.forecast):
        return ""
    crest = view.series.say(forecast.crest) + (f" ({forecast.category})" if forecast.category else "")
    return f"The NWS forecasts a crest of {crest} at {view.local(forecast.crest_at)}."
