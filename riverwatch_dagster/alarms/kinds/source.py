"""The source is down, stalled, or fails for some gauges. Each is one alarm, however many gauges it hides."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from typing import Any, ClassVar, Self

from riverwatch_dagster import phrases
from riverwatch_dagster.alarms.evidence import Evidence, LastHeard, UnseenGauge
from riverwatch_dagster.alarms.model import Alarm, Alarms, Kind, Severity, View
from riverwatch_dagster.alarms.series import STANDS_FOR, Series
from riverwatch_dagster.clock import DAY, HOUR
from riverwatch_dagster.history.checks import SOURCE

# Trouble that returns within this time is flapping, and its alarm stays open until it has been well this long.
WELL_FOR = HOUR
# It takes this many gauges to tell a stalled source from gauges that have failed.
FEWEST_GAUGES = 5
# A stall begins when the first share of the gauges is overdue, and is over below the second.
STALLED_SHARE = 0.8
FLOWING_SHARE = 0.5
_MOST_KEPT = 50
_MOST_NAMED = 10


@dataclass(kw_only=True)
class SourceTrouble(Kind):
    topics = frozenset({"source"})
    severity = Severity.SOURCE
    is_global = True
    # After "the USGS source".
    trouble: ClassVar[str]

    is_flapping: bool = False
    well_since: datetime | None = None

    def is_recovering(self, series: Series, now: datetime) -> bool:
        return self.well_since is not None

    def shared_title(self, view: View, lead: View, alike: int) -> str | None:
        if not lead.alarm.facts.is_the_sources_fault or bool(lead.alarm.closed_at) != bool(view.alarm.closed_at):
            return None
        if view.alarm.closed_at:
            return self.end_headline(view)
        unseen = lead.gauge if alike == 1 else f"{alike:,} gauges"
        state = "flood" if lead.alarm.facts.severity is Severity.LOST_IN_FLOOD else "high water"
        return f"URGENT: USGS source {self.trouble}: {unseen} in {state} cannot be seen"

    def begin(self, alarms: Alarms, source: Series, at: datetime) -> Alarm[Self]:
        recovered_at = source.memory.recovered_at.get(self.kind)
        self.is_flapping = recovered_at is not None and at - recovered_at <= WELL_FOR
        return alarms.open(SOURCE, self, at)

    def note_recovery(self, alarms: Alarms, alarm: Alarm[Any], at: datetime, *, is_sure: bool = True) -> None:
        self.well_since = min(self.well_since or at, at)
        if (is_sure and not self.is_flapping) or at - self.well_since >= WELL_FOR:
            alarms.series[SOURCE].memory.recovered_at[self.kind] = at
            alarms.close(alarm, at)

    def _flapping_remark(self) -> str:
        if not self.is_flapping:
            return ""
        return " It has come and gone, so this alarm stays open until it has worked for an hour."


@dataclass(kw_only=True)
class SourceDown(SourceTrouble):
    kind = "source"
    events = ("source_down", "source_up")
    trouble = "down"

    error: str | None
    # The gauges that were in flood when last seen.
    in_flood: list[UnseenGauge] = field(default_factory=list)

    @classmethod
    def judge(cls, alarms: Alarms, series: Series, evidence: Evidence) -> None:
        streak = series.memory.streak
        for check in evidence.checks.get(SOURCE, ()):
            streak.flips_on(check, evidence.config.outages)
            alarm = alarms.find(SOURCE, cls)
            if alarm and check.is_up:
                alarm.facts.note_recovery(alarms, alarm, check.at, is_sure=not streak.is_out)
            elif alarm:
                alarm.facts.well_since = None
                alarm.facts.error = check.error
            elif streak.is_out and streak.first_down and not check.is_up:
                cls(since=streak.first_down.at, error=check.error).begin(alarms, series, check.at)
        alarm = alarms.find(SOURCE, cls)
        if alarm and evidence.source_is_down and evidence.unseen is not None:
            alarm.facts.in_flood = [gauge for gauge in evidence.unseen[:_MOST_KEPT] if gauge.flood_category]

    def event_detail(self) -> dict[str, Any]:
        return {key: value for key, value in super().event_detail().items() if key != "in_flood"}

    def headline(self, view: View) -> str:
        if self.is_flapping:
            return "The USGS source keeps failing: gauges come and go"
        return "The USGS source is down: no gauge can be seen"

    def remarks(self, view: View) -> str:
        failing = f"Polls have failed since {view.since}: {self.error}. Floods will go unseen until it is back."
        return failing + self._flapping_remark()

    def end_headline(self, view: View) -> str:
        return "The USGS source is back: gauges are watched again"


@dataclass(kw_only=True)
class SourceStalled(SourceTrouble):
    kind = "source_stalled"
    events = ("source_stalled", "source_resumed")
    trouble = "stalled"

    overdue: int
    count: int

    @classmethod
    def judge(cls, alarms: Alarms, series: Series, evidence: Evidence) -> None:
        now = evidence.now
        alarm = alarms.find(SOURCE, cls)
        live = _live(evidence.last_heard)
        if live and not any(gauge.is_answered for gauge in live):
            return  # Nothing can be said of a source that has not been heard.
        late = [gauge for gauge in live if now > gauge.observed_at + gauge.overdue_after]
        share = len(late) / len(live) if live else 0
        if alarm and share >= STALLED_SHARE:
            alarm.facts.well_since = None
            alarm.facts.overdue = len(late)
            alarm.facts.count = len(live)
        elif alarm:
            alarm.facts.note_recovery(alarms, alarm, now, is_sure=share < FLOWING_SHARE)
        elif len(evidence.last_heard) >= FEWEST_GAUGES and len(live) >= FEWEST_GAUGES * STALLED_SHARE:
            cls._begin_if_stalled(alarms, series, [gauge for gauge in late if gauge.is_answered], len(live), now)

    @classmethod
    def _begin_if_stalled(cls, alarms: Alarms, source: Series, late: list[LastHeard], live: int, now: datetime) -> None:
        has_missed_a_deadline = any(now > gauge.observed_at + gauge.stale_after for gauge in late)
        if not has_missed_a_deadline or len(late) / live < STALLED_SHARE:
            return
        newest = max(gauge.observed_at for gauge in late)
        if now - newest <= STANDS_FOR:
            cls(since=newest, overdue=len(late), count=live).begin(alarms, source, now)

    def headline(self, view: View) -> str:
        return f"The USGS source has stalled: {self.overdue:,} of {self.count:,} gauges are late"

    def remarks(self, view: View) -> str:
        stalled = f"It answers, but has had nothing new for them since {view.since}."
        return f"{stalled} Floods will go unseen until readings come again.{self._flapping_remark()}"

    def end_headline(self, view: View) -> str:
        return "The USGS source has new readings again"


@dataclass(kw_only=True)
class GaugesUnseen(SourceTrouble):
    """Only some requests keep failing. While the source itself fails, its alarm speaks for them."""

    kind = "unseen"
    events = ("gauges_unseen", "gauges_seen")
    trouble = "failing"

    gauges: list[UnseenGauge]
    count: int

    @classmethod
    def judge(cls, alarms: Alarms, series: Series, evidence: Evidence) -> None:
        if evidence.unseen is None or evidence.source_is_down:
            return
        alarm = alarms.find(SOURCE, cls)
        gauges = list(evidence.unseen[:_MOST_KEPT])
        if alarm and not gauges:
            alarm.facts.note_recovery(alarms, alarm, evidence.now)
        elif alarm:
            facts = alarm.facts
            known = {gauge.site_code for gauge in facts.gauges}
            is_worse = len(evidence.unseen) > facts.count and any(gauge.site_code not in known for gauge in gauges)
            facts.gauges = gauges
            facts.well_since = None
            facts.count = max(facts.count, len(evidence.unseen)) if facts.is_flapping else len(evidence.unseen)
            if is_worse:
                alarms.worsen(alarm)
                alarms.log_change(alarm, evidence.now)
        elif gauges:
            cls(gauges=gauges, count=len(evidence.unseen)).begin(alarms, series, evidence.now)

    def headline(self, view: View) -> str:
        flood = ", flood among them" if any(gauge.flood_category for gauge in self.gauges) else ""
        return f"{phrases.count(self.count, 'gauge')} cannot be seen{flood}"

    def remarks(self, view: View) -> str:
        names = [phrases.gauge(gauge.site_name, gauge.site_code) for gauge in self.gauges[:_MOST_NAMED]]
        more = f"; and {self.count - len(names):,} more" if self.count > len(names) else ""
        failing = f"Their requests have failed since {view.since}: {self.gauges[0].error}.{self._flapping_remark()}"
        return f"{failing}\n{'; '.join(names)}{more}."

    def end_headline(self, view: View) -> str:
        return "All gauges can be seen again"


def is_stalled(alarms: Alarms) -> bool:
    """Return whether the source is stalled at this moment, in which case a gauge's silence is the source's fault."""
    alarm = alarms.find(SOURCE, SourceStalled)
    return alarm is not None and alarm.facts.well_since is None


def could_be_stalled(alarms: Alarms, series: Iterable[Series], now: datetime) -> bool:
    """Whether it is worth counting the gauges: there is a stall, or a silence that has no alarm of its own yet."""
    return alarms.find(SOURCE, SourceStalled) is not None or any(
        one.is_answered and one.may_go_silent and one.is_stale(now) and not one.memory.streak.is_out for one in series
    )


def is_flapping(alarms: Alarms) -> bool:
    return any(isinstance(alarm.facts, SourceTrouble) and alarm.facts.is_flapping for alarm in alarms.of(SOURCE))


def _live(gauges: Sequence[LastHeard]) -> list[LastHeard]:
    """Gauges that died on their own say nothing of the source."""
    newest = max((gauge.observed_at for gauge in gauges), default=None)
    return [gauge for gauge in gauges if newest and not gauge.is_out and newest - gauge.observed_at <= DAY]
