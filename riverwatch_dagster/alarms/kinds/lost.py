"""A gauge lost in flood or in high water. These are urgent, and do not wait for two polls to agree."""

from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Any

from riverwatch_dagster import phrases
from riverwatch_dagster.alarms.categories import MINOR, REMINDERS, category, reached, would_reassure
from riverwatch_dagster.alarms.evidence import Evidence, Surroundings
from riverwatch_dagster.alarms.kinds.flood import Flood
from riverwatch_dagster.alarms.kinds.silent import Outage, Silent, Stale, missed_deadline
from riverwatch_dagster.alarms.kinds.source import SourceDown, is_flapping, is_stalled
from riverwatch_dagster.alarms.model import Alarm, Alarms, Batch, Severity, View
from riverwatch_dagster.alarms.series import Series
from riverwatch_dagster.history.checks import SOURCE

ESTIMATED = "flood_estimated"
# A gauge below its lowest stage is in high water if its last rise would get it there within these hours.
HOURS_TO_STAGE = 6
# Within this of the stage at which USGS stops publishing, a silent gauge may have been overtopped.
_NEAR_LIMIT_FEET = 1.0
# While the source flaps, a gauge's requests must fail this many times longer before it counts as unseen.
_FLAPPING_FACTOR = 3
_NO_ALL_CLEAR = "The river's level is unknown, and may be higher. This is not an all-clear."


@dataclass(kw_only=True)
class Lost(Silent):
    # The highest rank that an estimate has been told to reach.
    estimated_rank: int = 0

    def is_urgent(self, alarm: Alarm[Any]) -> bool:
        return True

    def reminds_every(self, alarm: Alarm[Any], series: Series, usual: timedelta) -> timedelta:
        return REMINDERS[max(alarm.rank, self.estimated_rank) or MINOR]

    def end_headline(self, view: View) -> str:
        present = category(reached(view.series.value, view.series.thresholds))
        state = f"in {phrases.flood(present)} " if present else ""
        return f"{view.gauge} is reporting again, {state}at {view.value}"

    def aside(self, view: View) -> str:
        if view.alarm.closed_at:
            return "It can be seen again." if self.is_the_sources_fault else "It is reporting again."
        state = "cannot be seen" if self.is_the_sources_fault else "is silent"
        return f"It {state}, last {_last_state(view)}. {self.outlook(view)}"

    def withdrawn_headline(self, view: View) -> str:
        return f"Urgent alarm withdrawn: {view.gauge}"

    def withdrawn_remarks(self, view: View) -> str:
        # Only an open alarm may say so, for nothing else would tell the reader when the silence ends.
        is_followed = any(isinstance(other.facts, Silent) and series is view.series for other, series in view.others)
        is_silent = is_followed and view.series.is_stale(view.now)
        return super().withdrawn_remarks(view) + (" It is still silent." if is_silent else "")

    def heed_estimate(self, alarms: Alarms, alarm: Alarm[Any], series: Series, now: datetime) -> None:
        """An estimate only ever adds to a warning, and each higher category is told once."""
        estimate = series.estimate
        rank = reached(estimate.stage, series.thresholds) if estimate else 0
        if estimate and rank > max(alarm.rank, self.estimated_rank):
            self.estimated_rank = rank
            alarms.worsen(alarm)
            alarms.log(alarm, ESTIMATED, now, {"category": category(rank), "estimate": estimate.stage})

    def estimated_headline(self, view: View) -> str | None:
        if view.series.estimate and self.estimated_rank > view.alarm.rank:
            state = phrases.flood(category(self.estimated_rank) or "")
            return f"URGENT: {view.gauge} is silent, may be in {state} (estimate)"
        return None

    def outlook(self, view: View) -> str:
        series, limit = view.series, view.series.suppressed_above
        is_near = series.is_level and limit and series.value is not None and limit - series.value <= _NEAR_LIMIT_FEET
        overtopped = f"USGS stops publishing above {series.say(limit)}, so it may have been overtopped."
        return " ".join(filter(None, [overtopped if is_near else "", estimate_sentence(series), _NO_ALL_CLEAR]))


@dataclass(kw_only=True)
class UnseenInFlood(Lost):
    """The fault is the source's, and not the gauge's."""

    kind = "unseen_in_flood"
    topics = frozenset({"floods", "source"})
    severity = Severity.LOST_IN_FLOOD
    events = ("unseen_in_flood", "seen_again")
    is_the_sources_fault = True

    category: str | None

    @classmethod
    def judge(cls, alarms: Alarms, series: Series, evidence: Evidence) -> None:
        now, flood = evidence.now, alarms.find(series.series_id, Flood)
        if not flood and not alarms.find(series.series_id, cls):
            return
        is_held_up = is_stalled(alarms) and series.is_overdue(now)
        if alarm := alarms.find(series.series_id, cls):
            source = alarms.find(SOURCE, SourceDown)
            # It ends with the source's own alarm, so that both are one message.
            is_back = series.is_answered and not (source and not source.facts.is_flapping)
            if not flood:
                alarms.withdraw(alarm, now, "The gauge no longer has a flood alarm.")
            elif is_back and not is_held_up:
                alarms.close(alarm, now)
        elif flood and series.expects_readings and not alarms.find(series.series_id, SilentInFlood):
            is_damped = is_flapping(alarms) and not series.is_stale(now)
            is_failing = series.failed_requests >= evidence.outages.open_after * (_FLAPPING_FACTOR if is_damped else 1)
            if is_failing or (is_held_up and not is_damped and not series.is_held):
                alarms.open(
                    series.series_id, cls(category=flood.facts.category, **cls.of(series)), now, rank=flood.rank
                )

    def headline(self, view: View) -> str:
        return f"URGENT: {view.gauge} cannot be seen, last {_last_state(view)}"

    def remarks(self, view: View) -> str:
        return f"The USGS source is not delivering its readings. {self.outlook(view)}"

    def end_headline(self, view: View) -> str:
        return f"{view.gauge} can be seen again, last {_last_state(view)}"

    def end_remarks(self, view: View) -> str:
        return ""


@dataclass(kw_only=True)
class SilentInHighWater(Lost):
    kind = "silent_in_high_water"
    topics = frozenset({"floods", "outages"})
    severity = Severity.LOST_IN_HIGH_WATER
    events = ("silent_in_high_water", "reporting_again")
    covers = frozenset({Outage.kind, Stale.kind})

    # Why the water counts as high.
    reason: str

    @classmethod
    def judge(cls, alarms: Alarms, series: Series, evidence: Evidence) -> None:
        now, surroundings = evidence.now, evidence.surroundings.get(series.series_id)
        if not series.is_lead and missed_deadline(series, now):
            series.memory.low_water_at = series.observed_at
        if not (surroundings or series.estimate or alarms.find(series.series_id, cls)):
            return
        reason = (surroundings and _why_high(series, surroundings)) or _why_estimated_high(series)
        if surroundings and not reason:
            series.memory.low_water_at = series.observed_at
        if alarm := cls.still_open(alarms, series, now):
            if alarm.facts.is_over(series, now):
                alarms.close(alarm, now)
            elif alarms.find(series.series_id, Flood):
                alarms.withdraw(alarm, now, "Its last reading is now known to be a flood.")
            elif surroundings and not reason and not alarm.facts.estimated_rank:
                alarms.withdraw(alarm, now, "Its last reading no longer counts as high water.")
            else:
                if surroundings and reason:
                    alarm.facts.reason, alarm.facts.value, alarm.facts.observed_at = (
                        reason,
                        series.value,
                        series.observed_at,
                    )
                alarm.facts.heed_estimate(alarms, alarm, series, now)
        elif reason and (deadline := missed_deadline(series, now)) and not alarms.find(series.series_id, Flood):
            facts = cls(since=deadline, reason=reason, **cls.of(series))
            # Where it is only an estimate that makes the water high, the alarm dates from that.
            alarm = alarms.open(series.series_id, facts, deadline if surroundings else now)
            facts.heed_estimate(alarms, alarm, series, now)

    @classmethod
    def needs_surroundings(cls, alarms: Alarms, series: Series, now: datetime) -> bool:
        """They take a month of readings, so they are fetched once for each silence."""
        if not (series.is_lead and series.is_watched and series.reading_stands(now) and missed_deadline(series, now)):
            return False
        if alarm := alarms.find(series.series_id, cls):
            return (alarm.facts.observed_at, alarm.facts.value) != (series.observed_at, series.value)
        return series.memory.low_water_at != series.observed_at and not alarms.find(series.series_id, Flood)

    def headline(self, view: View) -> str:
        return self.estimated_headline(view) or _silent_headline(view, "high water")

    def remarks(self, view: View) -> str:
        return f"{self.reason} {self.outlook(view)}"


@dataclass(kw_only=True)
class SilentInFlood(Lost):
    kind = "silent_in_flood"
    topics = frozenset({"floods", "outages"})
    severity = Severity.LOST_IN_FLOOD
    events = ("silent_in_flood", "reporting_again")
    covers = frozenset({Outage.kind, Stale.kind, SilentInHighWater.kind, UnseenInFlood.kind})

    category: str | None

    @classmethod
    def judge(cls, alarms: Alarms, series: Series, evidence: Evidence) -> None:
        now, flood = evidence.now, alarms.find(series.series_id, Flood)
        alarm = cls.still_open(alarms, series, now)
        if alarm and alarm.facts.is_over(series, now):
            alarms.close(alarm, now)
        elif alarm and not flood:
            alarms.withdraw(alarm, now, "It no longer has a flood alarm.")
        elif flood and (alarm or ((deadline := missed_deadline(series, now)) and not is_stalled(alarms))):
            if not alarm:
                facts = cls(since=deadline, category=flood.facts.category, **cls.of(series))
                alarm = alarms.open(series.series_id, facts, deadline or now, rank=flood.rank)
            if flood.rank > alarm.rank:
                alarms.worsen(alarm)
            alarm.rank, alarm.facts.category = flood.rank, flood.facts.category
            alarm.facts.heed_estimate(alarms, alarm, series, now)

    def easing_batch(self, alarm: Alarm[Any]) -> Batch | None:
        return None if alarm.closed_at else Batch.FALLS

    def headline(self, view: View) -> str:
        present = category(reached(view.series.value, view.series.thresholds))
        return self.estimated_headline(view) or _silent_headline(
            view, phrases.flood(present) if present else "high water"
        )

    def remarks(self, view: View) -> str:
        return self.outlook(view)


def estimate_sentence(series: Series) -> str:
    """It gives a range, and never says that the river is below any stage."""
    if not (estimate := series.estimate) or would_reassure(estimate.high, series.value, series.thresholds):
        return ""
    others = f" and {phrases.count(len(estimate.donors) - 1, 'other')}" if estimate.donors[1:] else ""
    donor = phrases.place_name(series.donor_name) if series.donor_name else f"gauge {estimate.donors[0]}"
    judging = f"Judging by {phrases.without_state(donor)}{others}"
    if estimate.is_narrow:
        return f"{judging}, it is probably {estimate.low:,.1f} to {estimate.high:,.1f} ft now (estimate)."
    if reached(estimate.stage, series.thresholds) > reached(series.value, series.thresholds):
        return f"{judging}, it may have risen to about {estimate.stage:,.1f} ft (a rough estimate)."
    return ""


def _silent_headline(view: View, state: str) -> str:
    return f"URGENT: {view.gauge} is silent in {state}" + ("" if view.is_brief else f", last at {view.value}")


def _last_state(view: View) -> str:
    present = category(reached(view.series.value, view.series.thresholds))
    if not present:
        return f"at {view.value}"
    return f"in {phrases.flood(present)}" + ("" if view.is_brief else f" at {view.value}")


def _why_high(series: Series, surroundings: Surroundings) -> str | None:
    if series.value is None:
        return None
    if series.thresholds:
        lowest, rise = min(series.thresholds.values()), surroundings.rise_per_hour
        if rise > 0 and series.value + rise * HOURS_TO_STAGE >= lowest:
            pace = f"It was rising {series.say(round(rise, 2 if series.is_level else 0))} an hour"
            return (
                f"{pace}, enough to reach its lowest flood stage of {series.say(lowest)} within {HOURS_TO_STAGE} hours."
            )
    elif high := surroundings.high_water:
        usual = series.say(round(high.median, 2))
        return f"That is in the top 3% of its readings for the 30 days before, when it was usually {usual}."
    return None


def _why_estimated_high(series: Series) -> str | None:
    if series.estimate and reached(series.estimate.stage, series.thresholds):
        return f"It is estimated to have reached its lowest flood stage, {series.say(min(series.thresholds.values()))}."
    return None
