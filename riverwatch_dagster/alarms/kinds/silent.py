"""A gauge that has gone silent at low water. `lost.py` has the urgent silences."""

from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Any

from riverwatch_dagster import phrases
from riverwatch_dagster.alarms.evidence import Evidence
from riverwatch_dagster.alarms.kinds.level import sentences
from riverwatch_dagster.alarms.kinds.source import is_stalled
from riverwatch_dagster.alarms.model import Alarm, Alarms, Batch, Kind, Severity, View
from riverwatch_dagster.alarms.series import Series
from riverwatch_dagster.clock import DAY, HOUR
from riverwatch_dagster.config.model import Config
from riverwatch_dagster.history.streak import Check, Streak
from riverwatch_dagster.parameters import DISCHARGE

# The USGS qualifiers that explain a silence which is expected to last.
EXPLANATIONS = {
    "ICE": "USGS says that the gauge is affected by ice.",
    "SEASONAL": "USGS says that the gauge is shut down for the season.",
    "DISCONTINUED": "USGS says that the gauge is discontinued.",
}
# A gauge is unreliable from this many dropouts in a day, until it has been steady for a day.
_DROPOUTS = 3
# A silence of this length is more than a dropout, and is told as an outage even at an unreliable gauge.
_LONGEST_DROPOUT = 12 * HOUR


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
        alarm = alarms.find(series.series_id, cls)
        if not alarm:
            return None
        is_redefined = alarm.facts.stale_after_seconds != series.stale_after.total_seconds()
        is_excused = is_redefined and not series.is_stale(now) and not alarm.facts.has_reported(series)
        if series.may_go_silent and not is_excused:
            return alarm
        alarms.withdraw(alarm, now, "The configuration now allows this silence. The gauge has not recovered.")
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
                back = phrases.parameter(view.series.parameter_code)
                silent = phrases.parameter(series.parameter_code)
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
    # It is a discharge that has been left to its stage since the alarm opened. See `is_left_to_stage`.
    is_left_to_stage: bool = False

    @classmethod
    def judge(cls, alarms: Alarms, series: Series, evidence: Evidence) -> None:
        """Only polled checks come here, so no recompute can open or close an alarm."""
        alarm = cls.still_open(alarms, series, evidence.now)
        if series.is_held or (not alarm and is_stalled(alarms)):
            series.memory.streak = Streak()
            return
        for check in evidence.checks.get(series.series_id, ()):
            cls._take_check(alarms, series, evidence, check)
        alarm = alarms.find(series.series_id, cls)
        if alarm and series.is_stale(evidence.now):
            alarm.facts.is_left_to_stage = is_left_to_stage(series, evidence)

    @classmethod
    def _take_check(cls, alarms: Alarms, series: Series, evidence: Evidence, check: Check) -> None:
        alarm = alarms.find(series.series_id, cls)
        is_false_recovery = alarm is not None and check.is_up and not alarm.facts.has_reported(series)
        if is_false_recovery:
            return
        streak = series.memory.streak
        has_flipped = streak.flips_on(check, evidence.config.outages)
        if alarm:
            if has_flipped:
                alarms.close(alarm, check.at)
        elif streak.is_out and not check.is_up and _opens(series, evidence, has_flipped):
            cls._open(alarms, series, check)

    @classmethod
    def _open(cls, alarms: Alarms, series: Series, check: Check) -> None:
        first_down = series.memory.streak.first_down or check
        facts = cls(since=first_down.at, error=check.error, **cls.of(series))
        if not series.is_stale(check.at):
            # Several checks were waiting, and the series has reported since this one.
            facts.observed_at = None
            facts.value = None
        series.memory.dropouts = [*series.memory.dropouts, check.at][-_DROPOUTS:]
        alarms.open(series.series_id, facts, check.at)

    def is_recovering(self, series: Series, now: datetime) -> bool:
        return not series.is_stale(now)

    def reminds_every(self, alarm: Alarm[Any], series: Series, usual: timedelta) -> timedelta | None:
        if self.is_left_to_stage or _explanation(series):
            return None
        return usual

    def easing_batch(self, alarm: Alarm[Any]) -> Batch | None:
        return None if alarm.withdrawn else Batch.ENDS

    def headline(self, view: View) -> str:
        if view.heard is not None and self.is_over(view.series, view.now):
            # The message has waited, and the alarm lacks only its second up check.
            return self.end_headline(view)
        others = view.series.others_observed_at
        if others and view.now - others <= view.series.stale_after:
            return f"{phrases.parameter(view.series.parameter_code).capitalize()} silent: {view.gauge}"
        return f"Gauge silent: {view.gauge}"

    def remarks(self, view: View) -> str:
        return sentences(_empty_values_sentence(view.series), _explanation(view.series), others_sentence(view))

    def aside(self, view: View) -> str:
        state = "is silent" if view.series.is_stale(view.now) else "is reporting again"
        return sentences(f"Its {phrases.parameter(view.series.parameter_code)} {state}.", _explanation(view.series))


@dataclass(kw_only=True)
class Unreliable(Kind):
    """A gauge that keeps dropping out at low water. Its outages are still recorded, but are not sent one by one."""

    kind = "unreliable"
    topics = frozenset({"outages"})
    severity = Severity.OUTAGE
    events = ("unreliable", "reliable_again")
    covers = frozenset({Outage.kind, "stale"})
    opening_batch = Batch.SILENT_GAUGES

    @classmethod
    def judge(cls, alarms: Alarms, series: Series, evidence: Evidence) -> None:
        now = evidence.now
        alarm = alarms.find(series.series_id, cls)
        outage = alarms.find(series.series_id, Outage)
        is_lasting = outage is not None and now - outage.since >= _LONGEST_DROPOUT
        if not alarm:
            if outage and not is_lasting and _keeps_dropping_out(series) and _is_at_low_water(alarms, series):
                alarms.open(series.series_id, cls(since=series.memory.dropouts[0]), now)
        elif is_lasting:
            alarms.supersede(alarm, now)
        elif outage or series.is_stale(now):
            alarm.evidence_at = now
        elif now - alarm.evidence_at >= DAY:
            alarms.close(alarm, now)

    def reminds_every(self, alarm: Alarm[Any], series: Series, usual: timedelta) -> None:
        return None

    def easing_batch(self, alarm: Alarm[Any]) -> Batch | None:
        return None if alarm.withdrawn else Batch.ENDS

    def headline(self, view: View) -> str:
        return f"Gauge unreliable: {view.gauge}"

    def remarks(self, view: View) -> str:
        return (
            f"It dropped out {_DROPOUTS} times within a day, from {view.since}. "
            "Further short gaps at low water are not reported until it has been steady for a day."
        )

    def end_headline(self, view: View) -> str:
        return f"Gauge steady again: {view.gauge}"

    def end_remarks(self, view: View) -> str:
        return "It has reported without a gap for a day."


@dataclass(kw_only=True)
class Stale(Silent):
    """Opens at the deadline itself, for subscribers to `freshness`. `watch/health.py` logs its events."""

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
            return
        deadline = missed_deadline(series, evidence.now)
        if not deadline or not announces_stale(evidence.config):
            return
        if not is_stalled(alarms) and not is_left_to_stage(series, evidence):
            alarms.open(series.series_id, cls(since=deadline, **cls.of(series)), deadline)

    def reminds_every(self, alarm: Alarm[Any], series: Series, usual: timedelta) -> None:
        return None

    def easing_batch(self, alarm: Alarm[Any]) -> Batch | None:
        return None if alarm.withdrawn else Batch.ENDS

    def headline(self, view: View) -> str:
        return f"Gauge stale: {view.gauge}"

    def remarks(self, view: View) -> str:
        return ""


def announces_stale(config: Config) -> bool:
    """Return whether any subscriber wants to hear of a series at the moment it becomes stale."""
    return any(not Stale.topics.isdisjoint(subscriber.topics) for subscriber in config.subscribers)


def missed_deadline(series: Series, now: datetime) -> datetime | None:
    """The deadline, if it has passed and we have just asked for the series."""
    return series.deadline if series.may_go_silent and series.is_answered and series.is_stale(now) else None


def is_left_to_stage(series: Series, evidence: Evidence) -> bool:
    """Return whether a silent series is a discharge that needs no alarm, because its gauge's stage is reporting."""
    if not _is_secondary(series, evidence):
        return False
    return series.live_level(evidence.now) is not None


def others_sentence(view: View) -> str:
    """Give the latest values of the gauge's series that are still reporting."""
    return " ".join(
        f"Its {phrases.parameter(other.parameter_code)} still reports: "
        f"{phrases.quantity(other.value, other.parameter_code)} at {view.local(other.observed_at)}."
        for other in view.series.live_others(view.now)
    )


def _is_secondary(series: Series, evidence: Evidence) -> bool:
    """Return whether the series is a discharge that nothing depends on, at a gauge that also has a level."""
    if series.parameter_code != DISCHARGE or series.thresholds or series.rules:
        return False
    gauge = evidence.config.by_site.get(series.site_code)
    is_asked_for = gauge is not None and gauge.asks_for_stale_alarm(DISCHARGE)
    return not is_asked_for and any(other.is_level for other in series.others)


def _opens(series: Series, evidence: Evidence, has_flipped: bool) -> bool:
    """Return whether a series that is out, and has no alarm, gets one at this check."""
    if has_flipped:
        return not is_left_to_stage(series, evidence)
    # It was left to its stage. If the stage goes silent too, that has its own alarm.
    return series.is_stale(evidence.now) and not _is_secondary(series, evidence)


def _keeps_dropping_out(series: Series) -> bool:
    dropouts = series.memory.dropouts
    return len(dropouts) >= _DROPOUTS and dropouts[-1] - dropouts[0] <= DAY


def _is_at_low_water(alarms: Alarms, series: Series) -> bool:
    """Return whether none of the gauge's series has an alarm about high water."""
    high = (alarm for alarm in alarms.open_alarms if alarm.facts.severity <= Severity.UNUSUAL_RISE)
    return all(alarms.series[alarm.series_id].site_code != series.site_code for alarm in high)


def _explanation(series: Series) -> str:
    explained = (EXPLANATIONS.get(qualifier.upper()) for qualifier in series.empty_qualifiers or ())
    return next(filter(None, explained), "")


def _empty_values_sentence(series: Series) -> str:
    if series.empty_qualifiers is None:
        return ""
    if not series.empty_qualifiers:
        return "It is sending empty values."
    return f"It is sending empty values ({', '.join(series.empty_qualifiers)})."
