"""A gauge that has gone silent in flood or in high water. These are urgent, and do not wait for two polls to agree."""

from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Any

from riverwatch_dagster import phrases
from riverwatch_dagster.alarms import high_water
from riverwatch_dagster.alarms.categories import MINOR, REMINDERS, category, reached, would_reassure
from riverwatch_dagster.alarms.evidence import Evidence
from riverwatch_dagster.alarms.kinds.flood import Flood
from riverwatch_dagster.alarms.kinds.level import sentences
from riverwatch_dagster.alarms.kinds.nws_rise import observation_sentence
from riverwatch_dagster.alarms.kinds.silent import Outage, Silent, Stale, Unreliable, missed_deadline, others_sentence
from riverwatch_dagster.alarms.kinds.source import is_stalled
from riverwatch_dagster.alarms.model import Alarm, Alarms, Batch, Severity, View
from riverwatch_dagster.alarms.series import Series

ESTIMATED = "flood_estimated"
# Within this of the stage at which USGS stops publishing, a silent gauge may have been overtopped.
_NEAR_LIMIT_FEET = 1.0
_ORDINARY_SILENCES = frozenset({Outage.kind, Stale.kind, Unreliable.kind})


@dataclass(kw_only=True)
class Lost(Silent):
    """What the alarms share that are about a high river which cannot be seen."""

    # The highest rank that an estimate has reached.
    estimated_rank: int = 0
    # How many steps the gauge's stage has risen since its flow was lost.
    stage_steps: int = 0

    def note_other_evidence(self, alarms: Alarms, alarm: Alarm[Any], series: Series, now: datetime) -> None:
        """An estimate, or the gauge's stage, can make the alarm worse. Neither can ease or end it."""
        estimate = series.estimate
        rank = reached(estimate.stage, series.thresholds) if estimate else 0
        if estimate and rank > max(alarm.rank, self.estimated_rank):
            self.estimated_rank = rank
            alarms.worsen(alarm)
            alarms.log(alarm, ESTIMATED, now, {"category": category(rank), "estimate": estimate.stage})
        steps = high_water.stage_steps(series)
        if steps > self.stage_steps:
            self.stage_steps = steps
            alarms.worsen(alarm)

    def is_urgent(self, alarm: Alarm[Any]) -> bool:
        return True

    def reminds_every(self, alarm: Alarm[Any], series: Series, usual: timedelta) -> timedelta:
        return REMINDERS[max(alarm.rank, self.estimated_rank) or MINOR]

    def end_headline(self, view: View) -> str:
        present = present_category(view)
        state = f"in {phrases.flood(present)} " if present else ""
        return f"{view.gauge} is reporting again, {state}at {view.value}"

    def aside(self, view: View) -> str:
        if view.alarm.closed_at:
            return "It is reporting again."
        return f"It is silent, last {last_state(view)}. {self.outlook(view)}"

    def withdrawn_headline(self, view: View) -> str:
        return f"Urgent alarm withdrawn: {view.gauge}"

    def withdrawn_remarks(self, view: View) -> str:
        # Without another open alarm, nothing would tell the reader when the silence ends.
        is_followed = any(isinstance(other.facts, Silent) and series is view.series for other, series in view.others)
        is_silent = is_followed and view.series.is_stale(view.now)
        return sentences(super().withdrawn_remarks(view), "It is still silent." if is_silent else None)

    def silent_headline(self, view: View, state: str) -> str:
        subject = view.gauge if view.has_faded else f"URGENT: {view.gauge}"
        start = f"{subject} is silent"
        if view.series.estimate and self.estimated_rank > view.alarm.rank:
            return f"{start}, may be in {phrases.flood(category(self.estimated_rank) or '')} (estimate)"
        live_level = view.series.live_level(view.now)
        if self.stage_steps and live_level:
            stage = phrases.quantity(live_level.value, live_level.parameter_code)
            return f"{subject}: flow silent in {state}, stage now {stage}"
        if view.is_brief:
            return f"{start} in {state}"
        return f"{start} in {state}, last at {view.value}"

    def outlook(self, view: View) -> str:
        """Say whatever else is known about the river's present level."""
        observed = observation_sentence(view)
        is_unknown = not observed and not view.series.live_level(view.now)
        return sentences(
            _overtopped_sentence(view.series),
            others_sentence(view),
            observed,
            estimate_sentence(view.series),
            "The river's level is unknown, and may be higher." if is_unknown else None,
            "This is not an all-clear.",
        )


@dataclass(kw_only=True)
class SilentInHighWater(Lost):
    kind = "silent_in_high_water"
    topics = frozenset({"floods", "outages"})
    severity = Severity.LOST_IN_HIGH_WATER
    events = ("silent_in_high_water", "reporting_again")
    covers = _ORDINARY_SILENCES | {"unseen_in_high_water"}

    # Why the water counts as high, as a sentence.
    reason: str

    @classmethod
    def needs_surroundings(cls, alarms: Alarms, series: Series, now: datetime) -> bool:
        """They take a month of readings, so they are loaded once for each silence."""
        if not missed_deadline(series, now) or not high_water.may_be_high(series, now):
            return False
        if alarm := alarms.find(series.series_id, cls):
            return (alarm.facts.observed_at, alarm.facts.value) != (series.observed_at, series.value)
        return series.memory.low_water_at != series.observed_at and not alarms.find(series.series_id, Flood)

    @classmethod
    def judge(cls, alarms: Alarms, series: Series, evidence: Evidence) -> None:
        now = evidence.now
        deadline = missed_deadline(series, now)
        if not deadline and not alarms.find(series.series_id, cls):
            return
        surroundings = evidence.surroundings.get(series.series_id)
        own_reason = high_water.reason(alarms, series, surroundings) if surroundings else None
        is_low = (surroundings and not own_reason) or not high_water.may_be_high(series, now)
        if deadline and is_low:
            series.memory.low_water_at = series.observed_at
        reason = own_reason or _why_high_since(series)

        if alarm := cls.still_open(alarms, series, now):
            alarm.facts.follow(alarms, alarm, series, now, reason, is_rejudged=surroundings is not None)
        elif reason and deadline and not alarms.find(series.series_id, Flood):
            facts = cls(since=deadline, reason=reason, stage_steps=high_water.stage_steps(series), **cls.of(series))
            # If only later evidence makes the water high, the alarm dates from that.
            alarm = alarms.open(series.series_id, facts, deadline if surroundings else now)
            facts.note_other_evidence(alarms, alarm, series, now)

    def follow(
        self, alarms: Alarms, alarm: Alarm[Any], series: Series, now: datetime, reason: str | None, *, is_rejudged: bool
    ) -> None:
        """`is_rejudged` means that the last reading has changed, so `reason` has been worked out afresh."""
        if self.is_over(series, now):
            alarms.close(alarm, now)
        elif alarms.find(series.series_id, Flood):
            alarms.withdraw(alarm, now, "Its last reading is now known to be a flood.")
        elif is_rejudged and not reason and not self.estimated_rank:
            alarms.withdraw(alarm, now, "Its last reading no longer counts as high water.")
        else:
            if is_rejudged and reason:
                self.reason = reason
                self.value = series.value
                self.observed_at = series.observed_at
            self.note_other_evidence(alarms, alarm, series, now)

    def headline(self, view: View) -> str:
        return self.silent_headline(view, "high water")

    def remarks(self, view: View) -> str:
        return f"{self.reason} {self.outlook(view)}"


@dataclass(kw_only=True)
class SilentInFlood(Lost):
    kind = "silent_in_flood"
    topics = frozenset({"floods", "outages"})
    severity = Severity.LOST_IN_FLOOD
    events = ("silent_in_flood", "reporting_again")
    covers = _ORDINARY_SILENCES | {SilentInHighWater.kind, "unseen_in_flood", "unseen_in_high_water"}

    category: str | None

    @classmethod
    def judge(cls, alarms: Alarms, series: Series, evidence: Evidence) -> None:
        now = evidence.now
        flood = alarms.find(series.series_id, Flood)
        alarm = cls.still_open(alarms, series, now)
        if alarm and alarm.facts.is_over(series, now):
            alarms.close(alarm, now)
            return
        if not flood:
            if alarm:
                alarms.withdraw(alarm, now, "It no longer has a flood alarm.")
            return
        if not alarm:
            deadline = missed_deadline(series, now)
            if not deadline or is_stalled(alarms):
                return
            steps = high_water.stage_steps(series)
            facts = cls(since=deadline, category=flood.facts.category, stage_steps=steps, **cls.of(series))
            alarm = alarms.open(series.series_id, facts, deadline, rank=flood.rank)
        if flood.rank > alarm.rank:
            alarms.worsen(alarm)
        alarm.rank = flood.rank
        alarm.facts.category = flood.facts.category
        alarm.facts.note_other_evidence(alarms, alarm, series, now)

    def easing_batch(self, alarm: Alarm[Any]) -> Batch | None:
        return None if alarm.closed_at else Batch.FALLS

    def headline(self, view: View) -> str:
        present = present_category(view)
        return self.silent_headline(view, phrases.flood(present) if present else "high water")

    def remarks(self, view: View) -> str:
        return self.outlook(view)


def estimate_sentence(series: Series) -> str:
    """Give the estimate as a range. It never says that the river is below any stage."""
    estimate = series.estimate
    if not estimate or would_reassure(estimate.high, series.value, series.thresholds):
        return ""
    donor = phrases.place_name(series.donor_name) if series.donor_name else f"gauge {estimate.donors[0]}"
    judging = f"Judging by {phrases.without_state(donor)}"
    if len(estimate.donors) > 1:
        judging += f" and {phrases.count(len(estimate.donors) - 1, 'other')}"
    if estimate.is_narrow:
        return f"{judging}, it is probably {estimate.low:,.1f} to {estimate.high:,.1f} ft now (estimate)."
    if reached(estimate.stage, series.thresholds) > reached(series.value, series.thresholds):
        return f"{judging}, it may have risen to about {estimate.stage:,.1f} ft (a rough estimate)."
    return ""


def present_category(view: View) -> str | None:
    return category(reached(view.series.value, view.series.thresholds))


def last_state(view: View) -> str:
    """Describe the last reading, to follow the word "last"."""
    present = present_category(view)
    if not present:
        return f"at {view.value}"
    if view.is_brief:
        return f"in {phrases.flood(present)}"
    return f"in {phrases.flood(present)} at {view.value}"


def _overtopped_sentence(series: Series) -> str:
    limit = series.suppressed_above
    if not series.is_level or not limit or series.value is None or limit - series.value > _NEAR_LIMIT_FEET:
        return ""
    return f"USGS stops publishing above {series.say(limit)}, so it may have been overtopped."


def _why_high_since(series: Series) -> str | None:
    """Return evidence that the river has become high since its last reading."""
    if series.estimate and reached(series.estimate.stage, series.thresholds):
        return f"It is estimated to have reached its lowest flood stage, {series.say(min(series.thresholds.values()))}."
    if high_water.stage_steps(series):
        return f"Its flow is lost, and its stage has since risen by {high_water.STAGE_STEP_FEET} ft or more."
    return None
