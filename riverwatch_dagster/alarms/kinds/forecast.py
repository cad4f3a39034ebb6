"""The NWS forecasts a flood that is worse than the river now, and than the last forecast that was told."""

from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Any

from riverwatch_dagster import phrases
from riverwatch_dagster.alarms import margins
from riverwatch_dagster.alarms.categories import MINOR, category, rank_of
from riverwatch_dagster.alarms.evidence import Evidence
from riverwatch_dagster.alarms.kinds.flood import Flood
from riverwatch_dagster.alarms.model import Alarm, Alarms, Batch, Kind, Severity, View
from riverwatch_dagster.alarms.series import Series
from riverwatch_dagster.ingest.nws.forecasts import SHOWN_FOR, Forecast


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
        alarm = alarms.find(series.series_id, cls)
        if series.forecast:
            _Comparison(alarms, series, series.forecast, evidence.now).run()
            return
        _remember(series, 0, None)
        if not alarm:
            return
        now = evidence.now
        if _observed_rank(alarms, series) >= alarm.rank:
            _come_true(alarms, alarm, now)
            return
        alarms.withdraw(alarm, now, "There is no longer a forecast for it from the NWS. That is no all-clear.")
        # A forecast that has expired by its own dates needs no message.
        alarm.settled = now >= min(alarm.facts.crest_at, alarm.facts.issued_at + SHOWN_FOR)

    def reminds_every(self, alarm: Alarm[Any], series: Series, usual: timedelta) -> None:
        return None

    def easing_batch(self, alarm: Alarm[Any]) -> Batch:
        return Batch.FALLS

    def headline(self, view: View) -> str:
        state = phrases.flood(self.category)
        what = f"Forecast lowered to {state}" if view.has_eased else f"Forecast of {state}"
        return f"{what}: {view.gauge}, {view.series.say(self.crest)}"

    def remarks(self, view: View) -> str:
        return forecast_sentence(view)

    def aside(self, view: View) -> str:
        """Below another alarm's headline, the forecast has its own place among the details."""
        return self.end_remarks(view) if view.alarm.closed_at else ""

    def end_headline(self, view: View) -> str:
        if self.has_come_true:
            return f"The forecast flood has come: {view.gauge}, {view.value}"
        forecast = view.series.forecast
        if forecast and forecast.category and rank_of(forecast.category) >= MINOR:
            return f"Forecast lowered to {phrases.flood(forecast.category)}: {view.gauge}"
        return f"Flood no longer forecast: {view.gauge}"

    def end_remarks(self, view: View) -> str:
        return forecast_sentence(view)

    def withdrawn_headline(self, view: View) -> str:
        return f"Flood forecast withdrawn: {view.gauge}"


def forecast_sentence(view: View) -> str:
    forecast = view.series.forecast
    if not forecast:
        return ""
    level = view.series.say(forecast.crest)
    if forecast.category:
        level += f" ({forecast.category})"
    if forecast.only_falls:
        return f"The NWS forecasts {level} at {view.local(forecast.crest_at)}, and a fall after that."
    return f"The NWS forecasts a crest of {level} at {view.local(forecast.crest_at)}."


class _Comparison:
    """One series' current forecast, against the river now and against the last forecast that was told."""

    def __init__(self, alarms: Alarms, series: Series, forecast: Forecast, now: datetime) -> None:
        self._alarms = alarms
        self._series = series
        self._forecast = forecast
        self._now = now
        self._rank = rank_of(forecast.category)
        self._observed_rank = _observed_rank(alarms, series)

    def run(self) -> None:
        alarm = self._alarms.find(self._series.series_id, ForecastFlood)
        memory = self._series.memory
        if memory.forecast_rank and memory.forecast_crest is None:
            # An earlier release remembered only the category.
            memory.forecast_crest = alarm.facts.crest if alarm else self._forecast.crest
        if alarm:
            self._follow(alarm)
            return
        self._forget_past_flood()
        if self._rank >= MINOR and self._is_worse_than_river() and self._is_worse_than_told():
            self._alarms.open(self._series.series_id, self._facts(), self._now, rank=self._rank)
            _remember(self._series, self._rank, self._forecast.crest)

    def _follow(self, alarm: Alarm[ForecastFlood]) -> None:
        if self._is_worse_than_river() and self._is_worse_than_told():
            self._change(alarm, self._rank)
            self._alarms.worsen(alarm)
            return
        if self._has_come_true(alarm):
            _come_true(self._alarms, alarm, self._now)
            return
        rank = self._rank_with_margin(alarm.rank)
        if rank < MINOR or (rank <= self._observed_rank and not self._is_worse_than_river()):
            self._alarms.close(alarm, self._now)
            _remember(self._series, 0, None)
        elif rank < alarm.rank:
            self._change(alarm, rank)
        elif self._rank == alarm.rank:
            alarm.facts = self._facts()

    def _change(self, alarm: Alarm[ForecastFlood], rank: int) -> None:
        alarm.rank = rank
        alarm.facts = self._facts()
        alarm.facts.category = category(rank) or alarm.facts.category
        self._alarms.log_change(alarm, self._now)
        _remember(self._series, rank, self._forecast.crest)

    def _forget_past_flood(self) -> None:
        """Once the flood that was forecast has come and gone, a crest that is still forecast is a second flood."""
        is_over = self._observed_rank < MINOR
        if self._rank < MINOR or (is_over and not self._forecast.only_falls):
            _remember(self._series, 0, None)
        elif self._forecast.only_falls and self._observed_rank >= self._rank:
            # The river may then fall faster than forecast, which does not make the forecast news.
            _remember(self._series, self._rank, self._forecast.crest)

    def _has_come_true(self, alarm: Alarm[ForecastFlood]) -> bool:
        """The river has reached the category that was told, and the forecast has nothing to add or take back."""
        if self._observed_rank < alarm.rank:
            return False
        told = self._series.memory.forecast_crest or alarm.facts.crest
        was_taken_back = self._is_step(self._forecast.crest, told) and self._is_step(self._series.value, told)
        return not self._is_worse_than_river() and not was_taken_back

    def _is_worse_than_river(self) -> bool:
        if self._rank > self._observed_rank:
            return True
        return self._rank >= MINOR and self._is_step(self._series.value, self._forecast.crest)

    def _is_worse_than_told(self) -> bool:
        memory = self._series.memory
        return self._rank > memory.forecast_rank or self._is_step(memory.forecast_crest, self._forecast.crest)

    def _is_step(self, lower: float | None, higher: float) -> bool:
        return lower is not None and higher >= margins.step_above(self._series, lower, in_flood=True)

    def _rank_with_margin(self, told_rank: int) -> int:
        """Return the forecast's rank, counting a category that was told until the crest is clear of its stage."""
        held = [
            rank_of(name)
            for name, stage in self._series.thresholds.items()
            if rank_of(name) <= told_rank and self._forecast.crest > margins.clear_below(self._series, stage)
        ]
        return max(held, default=0)

    def _facts(self) -> ForecastFlood:
        forecast = self._forecast
        return ForecastFlood(
            category=forecast.category or "",
            crest=forecast.crest,
            crest_at=forecast.crest_at,
            issued_at=forecast.issued_at,
        )


def _observed_rank(alarms: Alarms, series: Series) -> int:
    flood = alarms.find(series.series_id, Flood)
    return flood.rank if flood else 0


def _come_true(alarms: Alarms, alarm: Alarm[ForecastFlood], now: datetime) -> None:
    alarm.facts.has_come_true = True
    alarms.supersede(alarm, now)


def _remember(series: Series, rank: int, crest: float | None) -> None:
    """Record the last forecast that was told."""
    series.memory.forecast_rank = rank
    series.memory.forecast_crest = crest
