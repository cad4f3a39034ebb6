"""A gauge in flood or high water that cannot be seen because the source is failing. The gauge itself may be fine."""

from dataclasses import dataclass
from datetime import datetime

from riverwatch_dagster.alarms import high_water
from riverwatch_dagster.alarms.evidence import Evidence
from riverwatch_dagster.alarms.kinds.flood import Flood
from riverwatch_dagster.alarms.kinds.level import sentences
from riverwatch_dagster.alarms.kinds.lost import Lost, SilentInFlood, SilentInHighWater, last_state
from riverwatch_dagster.alarms.kinds.source import SourceDown, is_flapping, is_stalled
from riverwatch_dagster.alarms.model import Alarms, Severity, View
from riverwatch_dagster.alarms.series import Series
from riverwatch_dagster.config.model import Outages
from riverwatch_dagster.history.checks import SOURCE

# While the source comes and goes, a gauge's requests must fail this many times longer before it counts as unseen.
_FLAPPING_FACTOR = 3
_NOT_DELIVERING = "The USGS source is not delivering its readings."


@dataclass(kw_only=True)
class Unseen(Lost):
    topics = frozenset({"floods", "source"})
    is_the_sources_fault = True

    def headline(self, view: View) -> str:
        start = view.gauge if view.has_faded else f"URGENT: {view.gauge}"
        return f"{start} cannot be seen, last {last_state(view)}"

    def remarks(self, view: View) -> str:
        return f"{_NOT_DELIVERING} {self.outlook(view)}"

    def aside(self, view: View) -> str:
        # The alarm ends with the source's own, which is one poll after the readings are back.
        has_new_readings = view.series.is_answered and self.is_over(view.series, view.now)
        if view.alarm.closed_at or has_new_readings:
            return "It can be seen again."
        return f"It cannot be seen, last {last_state(view)}. {self.outlook(view)}"

    def end_headline(self, view: View) -> str:
        return f"{view.gauge} can be seen again, last {last_state(view)}"

    def end_remarks(self, view: View) -> str:
        return ""


@dataclass(kw_only=True)
class UnseenInFlood(Unseen):
    kind = "unseen_in_flood"
    severity = Severity.LOST_IN_FLOOD
    events = ("unseen_in_flood", "seen_again")

    category: str | None

    @classmethod
    def judge(cls, alarms: Alarms, series: Series, evidence: Evidence) -> None:
        now = evidence.now
        flood = alarms.find(series.series_id, Flood)
        if alarm := alarms.find(series.series_id, cls):
            if not flood:
                alarms.withdraw(alarm, now, "The gauge no longer has a flood alarm.")
            elif _is_seen_again(alarms, series) and not _is_held_up(alarms, series, now):
                alarms.close(alarm, now)
            return
        if not flood or not series.expects_readings or alarms.find(series.series_id, SilentInFlood):
            return
        is_stalled_here = _is_held_up(alarms, series, now) and not _is_damped(alarms, series, now)
        if _requests_fail(alarms, series, evidence.config.outages, now) or (is_stalled_here and not series.is_held):
            facts = cls(category=flood.facts.category, **cls.of(series))
            alarms.open(series.series_id, facts, now, rank=flood.rank)


@dataclass(kw_only=True)
class UnseenInHighWater(Unseen):
    """A stalled source still answers, so during a stall the gauge becomes `SilentInHighWater` instead."""

    kind = "unseen_in_high_water"
    severity = Severity.LOST_IN_HIGH_WATER
    events = ("unseen_in_high_water", "seen_again")

    # Why the water counts as high, as a sentence.
    reason: str

    @classmethod
    def needs_surroundings(cls, alarms: Alarms, series: Series, outages: Outages, now: datetime) -> bool:
        """They take a month of readings, so they are loaded once for each last reading."""
        if not cls._could_open(alarms, series, outages, now) or not high_water.may_be_high(series, now):
            return False
        return series.memory.low_water_at != series.observed_at

    @classmethod
    def judge(cls, alarms: Alarms, series: Series, evidence: Evidence) -> None:
        now = evidence.now
        if alarm := alarms.find(series.series_id, cls):
            if _is_seen_again(alarms, series):
                alarms.close(alarm, now)
            return
        if not cls._could_open(alarms, series, evidence.config.outages, now):
            return
        surroundings = evidence.surroundings.get(series.series_id)
        reason = high_water.reason(alarms, series, surroundings) if surroundings else None
        if reason:
            alarms.open(series.series_id, cls(reason=reason, **cls.of(series)), now)
        elif surroundings or not high_water.may_be_high(series, now):
            series.memory.low_water_at = series.observed_at

    @classmethod
    def _could_open(cls, alarms: Alarms, series: Series, outages: Outages, now: datetime) -> bool:
        if not series.expects_readings or not _requests_fail(alarms, series, outages, now):
            return False
        open_kinds = {alarm.kind for alarm in alarms.of(series.series_id)}
        return open_kinds.isdisjoint({cls.kind, Flood.kind, SilentInHighWater.kind})

    def remarks(self, view: View) -> str:
        return sentences(_NOT_DELIVERING, self.reason, self.outlook(view))


def _requests_fail(alarms: Alarms, series: Series, outages: Outages, now: datetime) -> bool:
    if series.failed_requests < outages.open_after:
        return False
    return not _is_damped(alarms, series, now) or series.failed_requests >= outages.open_after * _FLAPPING_FACTOR


def _is_damped(alarms: Alarms, series: Series, now: datetime) -> bool:
    """A source that comes and goes still delivers readings, so each of its failures is not worth a message."""
    return is_flapping(alarms) and not series.is_stale(now)


def _is_held_up(alarms: Alarms, series: Series, now: datetime) -> bool:
    return is_stalled(alarms) and series.is_overdue(now)


def _is_seen_again(alarms: Alarms, series: Series) -> bool:
    """The alarm ends together with the source's own, so that both ends are one message."""
    source = alarms.find(SOURCE, SourceDown)
    source_is_down = source is not None and not source.facts.is_flapping
    return series.is_answered and not source_is_down
