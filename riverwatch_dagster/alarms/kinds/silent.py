"""A gauge that has gone silent, at a level that is no cause for concern."""

from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Any

from riverwatch_dagster import phrases
from riverwatch_dagster.alarms.evidence import Evidence
from riverwatch_dagster.alarms.kinds.source import is_stalled
from riverwatch_dagster.alarms.model import Alarm, Alarms, Batch, Kind, Severity, View
from riverwatch_dagster.alarms.series import Series
from riverwatch_dagster.history.streak import Streak


@dataclass(kw_only=True)
class Silent(Kind):
    """What the kinds about a silent series share. Only a later reading of that series ends one."""

    # The last reading before it.
    value: float | None
    observed_at: datetime | None
    stale_after_seconds: float

    @staticmethod
    def of(series: Series) -> dict[str, Any]:
        seconds = series.stale_after.total_seconds()
        return {"value": series.value, "observed_at": series.observed_at, "stale_after_seconds": seconds}

    @classmethod
    def still_open(cls, alarms: Alarms, series: Series, now: datetime) -> Alarm[Any] | None:
        """The open alarm, unless the configuration has taken away what it was about."""
        if not (alarm := alarms.find(series.series_id, cls)):
            return None
        is_redefined = alarm.facts.stale_after_seconds != series.stale_after.total_seconds()
        is_excused = is_redefined and not series.is_stale(now) and not alarm.facts.has_reported(series)
        if series.may_go_silent and not is_excused:
            return alarm
        alarms.withdraw(alarm, now, "The configuration now allows this silence. That is no recovery.")
        series.memory.streak = Streak()
        return None

    def has_reported(self, series: Series) -> bool:
        """A clock that steps back makes an old reading look fresh, and that is no recovery."""
        return bool(series.observed_at and (not self.observed_at or series.observed_at > self.observed_at))

    def is_over(self, series: Series, now: datetime) -> bool:
        return self.has_reported(series) and not series.is_stale(now)

    def has_relapsed(self, series: Series, now: datetime) -> bool:
        return series.is_watched and series.may_go_silent and series.is_stale(now)

    def end_headline(self, view: View) -> str:
        for alarm, series in view.others:
            if isinstance(alarm.facts, Silent) and series is not view.series and series.is_stale(view.now):
                back, silent = (phrases.parameter(one.parameter_code) for one in (view.series, series))
                return f"{silent.capitalize()} still silent, {back} back: {view.gauge}"
        return f"Gauge reporting again: {view.gauge}"

    def end_remarks(self, view: View) -> str:
        return f"The outage lasted {view.lasted}, from {view.since}."

    def withdrawn_remarks(self, view: View) -> str:
        """A message may be held until the gauge is back, and why its alarm was withdrawn is then out of date."""
        is_back = view.series.is_watched and not self.is_the_sources_fault and self.is_over(view.series, view.now)
        return "It is reporting again." if is_back else super().withdrawn_remarks(view)


@dataclass(kw_only=True)
class Outage(Silent):
    kind = "outage"
    topics = frozenset({"outages"})
    severity = Severity.OUTAGE
    events = ("outage_opened", "outage_closed")
    opening_batch = Batch.SILENT_GAUGES

    error: str | None = None

    @classmethod
    def judge(cls, alarms: Alarms, series: Series, evidence: Evidence) -> None:
        """Only polled checks come here, so no recompute can open or close an alarm."""
        alarm = cls.still_open(alarms, series, evidence.now)
        if series.is_held or (not alarm and is_stalled(alarms)):
            series.memory.streak = Streak()
            return
        streak = series.memory.streak
        for check in evidence.checks.get(series.series_id, ()):
            if alarm and check.is_up and not alarm.facts.has_reported(series):
                continue
            if not streak.flips_on(check, evidence.outages):
                continue
            if alarm:
                alarms.close(alarm, check.at)
                alarm = None
            elif streak.is_out and streak.first_down:
                facts = cls(since=streak.first_down.at, error=check.error, **cls.of(series))
                if not series.is_stale(check.at):  # Several checks were waiting, and it has reported since this one.
                    facts.observed_at = facts.value = None
                alarm = alarms.open(series.series_id, facts, check.at)

    def aside(self, view: View) -> str:
        state = "is silent" if view.series.is_stale(view.now) else "is reporting again"
        return f"Its {phrases.parameter(view.series.parameter_code)} {state}."

    def is_recovering(self, series: Series, now: datetime) -> bool:
        return not series.is_stale(now)

    def easing_batch(self, alarm: Alarm[Any]) -> Batch | None:
        return None if alarm.withdrawn else Batch.ENDS

    def headline(self, view: View) -> str:
        if view.heard is not None and self.is_over(view.series, view.now):
            return self.end_headline(view)  # A message that has waited, about a gauge whose second up check is due.
        others = view.series.others_observed_at
        if others and view.now - others <= view.series.stale_after:
            return f"{phrases.parameter(view.series.parameter_code).capitalize()} silent: {view.gauge}"
        return f"Gauge silent: {view.gauge}"

    def remarks(self, view: View) -> str:
        return f"It is {self.error}." if self.error and self.error.startswith("sending") else ""


@dataclass(kw_only=True)
class Stale(Silent):
    """At the deadline itself, for those who ask. Its edges are logged where they are found, alarm or no alarm."""

    kind = "stale"
    topics = frozenset({"freshness"})
    severity = Severity.STALE
    events = None
    opening_batch = Batch.SILENT_GAUGES

    @classmethod
    def judge(cls, alarms: Alarms, series: Series, evidence: Evidence) -> None:
        if alarm := cls.still_open(alarms, series, evidence.now):
            if alarm.facts.is_over(series, evidence.now):
                alarms.close(alarm, evidence.now)
        elif (
            evidence.announces_stale and (deadline := missed_deadline(series, evidence.now)) and not is_stalled(alarms)
        ):
            alarms.open(series.series_id, cls(since=deadline, **cls.of(series)), deadline)

    def reminds_every(self, alarm: Alarm[Any], series: Series, usual: timedelta) -> None:
        return None

    def easing_batch(self, alarm: Alarm[Any]) -> Batch | None:
        return None if alarm.withdrawn else Batch.ENDS

    def headline(self, view: View) -> str:
        return f"Gauge stale: {view.gauge}"

    def remarks(self, view: View) -> str:
        return ""


def missed_deadline(series: Series, now: datetime) -> datetime | None:
    """The deadline, if it has passed and we have just asked for the series."""
    return series.deadline if series.may_go_silent and series.is_answered and series.is_stale(now) else None
