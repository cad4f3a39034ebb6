"""A river at or above a flood stage: what is stored of it, who is told, and in which words.

The rule that opens, changes and ends the alarm is in `flood_rule.py`.
"""

from dataclasses import dataclass, field
from datetime import datetime, timedelta
from typing import Any

from riverwatch_dagster import phrases
from riverwatch_dagster.alarms import margins
from riverwatch_dagster.alarms.categories import ACTION, MINOR, REMINDERS, category, reached
from riverwatch_dagster.alarms.evidence import CREST_NEWS_FOR, Evidence
from riverwatch_dagster.alarms.kinds import flood_rule
from riverwatch_dagster.alarms.kinds.flood_rule import CRESTED, RETRACTED, Peak
from riverwatch_dagster.alarms.kinds.level import UNCONFIRMED, Cause, Correction, LevelKind, highest_so_far, sentences
from riverwatch_dagster.alarms.model import UNHEARD, Alarm, Alarms, Batch, Severity, Update, View
from riverwatch_dagster.alarms.series import Series
from riverwatch_dagster.clock import iso
from riverwatch_dagster.hydrology.levels import Level

__all__ = ["CRESTED", "RETRACTED", "Flood"]


@dataclass(kw_only=True)
class Flood(LevelKind):
    kind = "flood"
    topics = frozenset({"floods"})
    severity = Severity.FLOOD
    events = ("flood", "flood_ended")

    category: str | None
    previous: str | None = None
    # The reading at which the category last changed.
    value: float
    observed_at: datetime
    # The highest value of the alarm. The first release stored no more of it than this.
    crest: float
    peaks: list[Peak] = field(default_factory=list)
    # The latest reading that reached the category, and the stages that it was judged by.
    reached_by: Level | None = None
    thresholds: dict[str, float] | None = None
    # Why the category was last lowered, if the river did not do it.
    correction: Correction | None = None
    # The last peak from which the river fell far enough to call it a crest.
    crested: Peak | None = None
    # That crest came before Riverwatch told of crests, so it is not sent now.
    crest_is_old: bool = False

    @classmethod
    def judge(cls, alarms: Alarms, series: Series, evidence: Evidence) -> None:
        flood_rule.judge(cls, alarms, series, evidence)

    def rereads_from(self, alarm: Alarm[Any], *, has_past_changed: bool) -> datetime:
        """The category stands for as long as the reading that last reached it does."""
        if self.unconfirmed or has_past_changed or not self.reached_by:
            return alarm.since
        return self.reached_by.at

    def event_detail(self) -> dict[str, Any]:
        reading = {"value": self.value, "observed_at": iso(self.observed_at)}
        doubt = {"unconfirmed": True} if self.unconfirmed else {}
        return {"category": self.category, "previous": self.previous, **reading, **doubt}

    # Who is told, and when.

    def is_urgent(self, alarm: Alarm[Any]) -> bool:
        return alarm.rank >= MINOR

    def reminds_every(self, alarm: Alarm[Any], series: Series, usual: timedelta) -> timedelta | None:
        """The last reading sets the pace, so that reminders slow down as soon as the river falls."""
        rank = reached(series.value, series.thresholds)
        return REMINDERS[rank] if rank > ACTION else None

    def easing_batch(self, alarm: Alarm[Any]) -> Batch | None:
        if self.correction:
            return None
        return Batch.ENDS if alarm.closed_at else Batch.FALLS

    def shown_rank(self, alarm: Alarm[Any], series: Series) -> int:
        """Messages give the last reading's category, although the alarm keeps its own for another hour."""
        return min(alarm.rank, reached(series.value, series.thresholds))

    def unheard_rank(self, series: Series, heard: int) -> int:
        peak = self._peak_since(heard)
        return reached(peak.value, series.thresholds) if peak else 0

    def highest_level(self, alarm: Alarm[Any], series: Series) -> float:
        return self.crest

    def updates(self, alarm: Alarm[Any], series: Series) -> list[Update]:
        found = super().updates(alarm, series)
        if self.crest_is_old:
            return found
        if key := self._crest_key(series):
            found.append(Update(key, Batch.CRESTS))
        elif key := self._rising_again_key(series):
            found.append(Update(key, Batch.CRESTS, calls_pagers=True))
        return found

    def _crest_key(self, series: Series) -> str | None:
        if not self.crested or series.value is None or self.rise_per_hour > 0:
            return None
        is_latest = bool(self.peaks) and not flood_rule.is_new_peak(self.peaks[-1], self.crested, series)
        if is_latest and margins.is_well_below(series, series.value, self.crested.value):
            return f"crest {iso(self.crested.at)}"
        return None

    def _rising_again_key(self, series: Series) -> str | None:
        """A river that passes its crest makes the last message untrue, even if it has not risen a whole step."""
        if not self.crested or series.value is None or self.rise_per_hour <= 0:
            return None
        was_told_as_worse = any(peak.times_worsened > self.crested.times_worsened for peak in self.peaks)
        if margins.is_well_below(series, self.crested.value, series.value) and not was_told_as_worse:
            return f"above crest {iso(self.crested.at)}"
        return None

    # The wording.

    def headline(self, view: View) -> str:
        series = view.series
        peak = self._missed_peak(view) or self._told_crest(view)
        if peak:
            return self._peak_headline(view, peak)
        where = f"{view.gauge} at {view.value}"
        present = category(reached(series.value, series.thresholds))
        if not present:
            return f"Just below flood stages: {where}" if self.rise_per_hour > 0 else f"Past its crest: {where}"
        state = phrases.flood(present)
        if view.has_eased:
            return f"Corrected to {state}: {where}" if self.correction else f"Down to {state}: {where}"
        if self._rising_again_key(series) in view.updates and not view.is_step:
            return f"{state.capitalize()}, rising again: {where}"
        return f"{state.capitalize()}{self.qualifier(view)}: {where}"

    def remarks(self, view: View) -> str:
        is_below_stages = not reached(view.series.value, view.series.thresholds)
        return sentences(
            self.correction_sentence(view),
            UNCONFIRMED if self.unconfirmed else None,
            "The alarm ends after an hour of readings clear of its flood stages." if is_below_stages else None,
            self._peak_sentence(view),
        )

    def end_headline(self, view: View) -> str:
        peak = self._missed_peak(view)
        if peak:
            return self._peak_headline(view, peak)
        was = "action stage" if reached(self.crest, view.series.thresholds) == ACTION else "flood"
        return f"Out of {was}: {view.gauge} at {view.value}"

    def end_remarks(self, view: View) -> str:
        return f"{self._peak_sentence(view)} The alarm lasted {view.lasted}."

    def aside(self, view: View) -> str:
        present = category(reached(view.series.value, view.series.thresholds))
        if view.alarm.closed_at:
            return sentences(None if present else "It is out of flood.", self._peak_sentence(view))
        # An alarm about a lost gauge gives the category in its own headline.
        is_already_said = any(other.facts.severity < self.severity for other, _ in view.others)
        state = f"It is in {phrases.flood(present)}." if present and not is_already_said else None
        return sentences(self.correction_sentence(view), state, self._peak_sentence(view))

    def withdrawn_headline(self, view: View) -> str:
        peak = self._missed_peak(view)
        if peak and self.is_told_afterwards:
            return self._peak_headline(view, peak)
        if self.correction and self.correction.cause is not Cause.STAGES_CHANGED:
            return f"False alarm, taken back: {view.gauge}"
        return f"Flood alarm withdrawn: {view.gauge}"

    def withdrawn_remarks(self, view: View) -> str:
        is_missed = self.is_told_afterwards and self._missed_peak(view)
        return sentences(self.withdrawn_because, self._peak_sentence(view) if is_missed else None)

    def correction_sentence(self, view: View) -> str:
        if self.correction:
            return self.correction.sentence(view.series)
        return super().correction_sentence(view)

    def _peak_since(self, heard: int) -> Peak | None:
        return max((peak for peak in self.peaks if peak.times_worsened > heard), default=None)

    def _missed_peak(self, view: View) -> Peak | None:
        """Return a peak that the reader has not heard of, if its category is higher than the last reading's."""
        if view.heard is None:
            return None
        peak = self._peak_since(view.heard)
        if not peak:
            return None
        is_new_reader = view.heard == UNHEARD and not view.alarm.closed_at
        if is_new_reader and view.now - peak.at > CREST_NEWS_FOR:
            return None
        thresholds = view.series.thresholds
        return peak if reached(peak.value, thresholds) > reached(view.series.value, thresholds) else None

    def _told_crest(self, view: View) -> Peak | None:
        """Return the crest, if this is the message that announces it."""
        return self.crested if self._crest_key(view.series) in view.updates else None

    def _peak_headline(self, view: View, peak: Peak) -> str:
        series = view.series
        state = phrases.flood(category(reached(peak.value, series.thresholds)) or "").capitalize()
        what = "earlier" if self.rise_per_hour > 0 else "crest"
        present = "" if view.is_brief else f", now {view.value}"
        return f"{state} {what}: {view.gauge} {series.say(peak.value)}{present}"

    def _peak_sentence(self, view: View) -> str:
        series = view.series
        peak = self._missed_peak(view) or self._told_crest(view)
        if not peak and view.alarm.closed_at:
            peak = self._peak_since(UNHEARD)
        if peak:
            verb = "reached" if self.rise_per_hour > 0 else "crested at"
            sentence = f"It {verb} {_describe(peak.value, series)} at {view.local(peak.at)}."
            return sentence if peak.value >= self.crest else sentences(sentence, self.highest_sentence(view))
        if not self.peaks:
            return f"Highest: {_describe(self.crest, series)}."
        return self.highest_sentence(view)

    def highest_sentence(self, view: View) -> str:
        # An alarm from an earlier release has peaks, but no `highest` until its next reading.
        peak = self._peak_since(UNHEARD)
        return highest_so_far(view, Level(peak.at, peak.value), _describe(peak.value, view.series)) if peak else ""


def _describe(value: float, series: Series) -> str:
    name = category(reached(value, series.thresholds))
    return f"{series.say(value)} ({name})" if name else series.say(value)
