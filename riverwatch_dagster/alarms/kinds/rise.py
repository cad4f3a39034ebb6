"""An unusual rise: a river that rises fast or far by its own history. It needs no flood stages, and is not a flood."""

from dataclasses import dataclass
from datetime import datetime, timedelta
from enum import Enum
from typing import Any

from riverwatch_dagster.alarms.categories import ACTION, MINOR, REMINDERS, rank_of
from riverwatch_dagster.alarms.evidence import Evidence
from riverwatch_dagster.alarms.kinds.flood import Flood
from riverwatch_dagster.alarms.kinds.level import NEWS_FOR, UNCONFIRMED, Correction, LevelKind, sentences
from riverwatch_dagster.alarms.model import UNHEARD, Alarm, Alarms, Batch, Severity, View
from riverwatch_dagster.alarms.readings import Readings
from riverwatch_dagster.alarms.series import Series
from riverwatch_dagster.clock import DAY, HOUR, iso
from riverwatch_dagster.hydrology import rises

# The alarm's ranks. Each is as urgent as the flood category of the same rank.
FAST = ACTION
FAR = MINOR

_SETTLES_AFTER = 3 * HOUR
_EXPIRES_AFTER = 7 * DAY


class Ending(Enum):
    """The values are stored."""

    FELL = "fell"
    EXPIRED = "expired"
    BECAME_FLOOD = "became_flood"


@dataclass(kw_only=True)
class UnusualRise(LevelKind):
    kind = "unusual_rise"
    topics = frozenset({"floods"})
    severity = Severity.UNUSUAL_RISE
    events = ("unusual_rise", "unusual_rise_ended")
    # Below a dam or on a flood plain, a river can creep upward for days. That is not worth a message every 3 hours.
    creep = 1.0

    # The reading that opened the alarm or made it far, and how far it had risen in an hour.
    value: float
    observed_at: datetime
    hourly_rise: float
    # The river's median before the rise. It is fixed when the alarm opens, so that a long rise does not become usual.
    usual: float
    was_far: bool = False
    # The rank of the test that the last reading passed, or 0.
    passing: int = 0
    ending: Ending | None = None
    correction: Correction | None = None

    @classmethod
    def judge(cls, alarms: Alarms, series: Series, evidence: Evidence) -> None:
        if not series.is_level:
            return
        alarm = alarms.find(series.series_id, cls)
        gauge = evidence.config.by_site.get(series.site_code)
        if gauge and not gauge.unusual_rise:
            if alarm:
                why = "Unusual rises were turned off for this gauge. The river itself may be as it was."
                alarms.withdraw(alarm, evidence.now, why)
            return
        readings = evidence.readings.get(series.series_id)
        if readings and (alarm or series.reading_stands(evidence.now)):
            _Pass(alarms, series, readings, evidence.now).run()
        _yield_to_flood(alarms, series, evidence.now)

    def event_detail(self) -> dict[str, Any]:
        reading = {"value": self.value, "observed_at": iso(self.observed_at)}
        doubt = {"unconfirmed": True} if self.unconfirmed else {}
        return {"test": "far" if self.was_far else "fast", **reading, "usual": round(self.usual, 2), **doubt}

    # Who is told, and when.

    def is_urgent(self, alarm: Alarm[Any]) -> bool:
        return alarm.rank >= FAR

    def takes_flood_steps(self, alarm: Alarm[Any]) -> bool:
        return False

    def reminds_every(self, alarm: Alarm[Any], series: Series, usual: timedelta) -> timedelta | None:
        """The alarm can stay open for a week after its crest, so it reminds only while the far test passes."""
        return REMINDERS[MINOR] if self.passing == FAR else None

    def easing_batch(self, alarm: Alarm[Any]) -> Batch | None:
        return None if self.correction else Batch.ENDS

    # The wording.

    def headline(self, view: View) -> str:
        where = f"{view.gauge} at {view.value}"
        if self.passing == FAST and not self.was_far:
            return f"Rising fast{self.qualifier(view)}: {where}"
        if self.rise_per_hour < 0:
            return f"Unusual rise, now falling: {where}"
        return f"Unusual rise{self.qualifier(view)}: {where}"

    def remarks(self, view: View) -> str:
        return sentences(
            self.correction_sentence(view),
            UNCONFIRMED if self.unconfirmed else None,
            self._fast_sentence(view),
            self._height_sentence(view),
            self.highest_sentence(view),
        )

    def end_headline(self, view: View) -> str:
        where = f"{view.gauge} at {view.value}"
        if self.ending is Ending.BECAME_FLOOD:
            return f"The rise has reached a flood stage: {where}"
        if self.ending is Ending.EXPIRED:
            return f"Still high, no longer rising: {where}"
        if view.heard == UNHEARD:
            return f"Unusual rise, now over: {where}"
        return f"Unusual rise over: {where}"

    def end_remarks(self, view: View) -> str:
        highest = None
        if self.highest:
            highest = f"It reached {view.series.say(self.highest.value)} at {view.local(self.highest.at)}."
        expiry = "The alarm ends a week after the highest reading." if self.ending is Ending.EXPIRED else None
        return sentences(highest, self._height_sentence(view), expiry)

    def withdrawn_headline(self, view: View) -> str:
        if self.correction:
            return f"False alarm, taken back: {view.gauge}"
        return f"Unusual rise alarm withdrawn: {view.gauge}"

    def correction_sentence(self, view: View) -> str:
        if self.correction and view.has_eased:
            return self.correction.sentence(view.series)
        return super().correction_sentence(view)

    def _fast_sentence(self, view: View) -> str | None:
        is_first_word = view.heard in (None, UNHEARD)
        if not is_first_word or self.hourly_rise < rises.FAST_FEET:
            return None
        return f"It rose {view.series.say(self.hourly_rise)} in the hour to {view.local(self.observed_at)}."

    def _height_sentence(self, view: View) -> str | None:
        if view.series.value is None:
            return None
        feet = round(view.series.value - self.usual)
        if feet < 1:
            return None
        verb = "was last" if view.series.is_stale(view.now) else "is"
        return f"It {verb} {feet} ft above its usual level of {view.series.say(self.usual)}."


def _flood_at_gauge(alarms: Alarms, series: Series) -> Alarm[Flood] | None:
    if series.is_lead:
        return alarms.find(series.series_id, Flood)
    # The gauge's floods are judged by another of its series, such as its flow.
    floods = (alarm for alarm in alarms.open_alarms if isinstance(alarm.facts, Flood))
    return next((one for one in floods if alarms.series[one.series_id].site_code == series.site_code), None)


def _yield_to_flood(alarms: Alarms, series: Series, now: datetime) -> None:
    """A flood alarm takes over, unless it is less urgent: a gauge with only an action stage can still rise far."""
    alarm = alarms.find(series.series_id, UnusualRise)
    if not alarm:
        return
    flood = _flood_at_gauge(alarms, series)
    if flood and flood.rank >= alarm.rank:
        alarm.facts.ending = Ending.BECAME_FLOOD
        alarms.supersede(alarm, now, {"ending": Ending.BECAME_FLOOD.value})
        series.memory.rise_ended_at = series.observed_at


class _Pass:
    """One pass of the rule over one series."""

    def __init__(self, alarms: Alarms, series: Series, readings: Readings, now: datetime) -> None:
        self._alarms = alarms
        self._series = series
        self._readings = readings
        self._levels = readings.levels
        self._now = now
        self._alarm = alarms.find(series.series_id, UnusualRise)
        self._open_at_start = self._alarm
        has_flood_stage = any(rank_of(name) >= MINOR for name in series.thresholds)
        self._can_be_far = series.is_lead and not has_flood_stage

    def run(self) -> None:
        if self._alarm:
            self._review(self._alarm)
        for index in range(self._readings.first_changed, len(self._levels)):
            if self._alarm:
                self._follow(self._alarm, index)
            else:
                self._try_to_open(index)
        if self._alarm and self._levels:
            facts = self._alarm.facts
            facts.unconfirmed &= bool(self._readings.undecided)
            facts.passing = self._rank_at(len(self._levels) - 1)
            facts.note_trend(self._series, self._readings)

    def _review(self, alarm: Alarm[UnusualRise]) -> None:
        """Take back what rested on a reading that has proved a spike, or been revised or withdrawn."""
        facts = alarm.facts
        lost = facts.lost_highest(self._readings)
        facts.review_highest(alarm, self._series, self._readings)
        if not lost or self._readings.start > alarm.opened_at:
            return
        since_opening = range(self._readings.index_from(alarm.opened_at), len(self._levels))
        rank = max(map(self._rank_at, since_opening), default=0)
        if rank >= alarm.rank:
            return
        facts.correction = Correction.of(lost, self._readings)
        facts.false_step = None
        if rank:
            alarm.rank = rank
            facts.was_far = False
            self._alarms.log_change(alarm, self._now)
        else:
            self._alarms.withdraw(alarm, self._now, facts.correction.sentence(self._series))
            self._alarm = None

    def _try_to_open(self, index: int) -> None:
        level = self._levels[index]
        ended_at = self._series.memory.rise_ended_at
        if (ended_at and level.at <= ended_at) or not self._is_rising(index):
            return
        if self._becomes_far(index):
            rank = FAR
        elif self._is_fast(index) and not self._is_left_to_flood(index):
            rank = FAST
        else:
            return
        facts = UnusualRise(
            value=level.value,
            observed_at=level.at,
            hourly_rise=rises.in_last_hour(self._levels, index),
            usual=self._readings.month().usual_level(level.at),
            was_far=rank == FAR,
        )
        facts.note_level(level, self._readings)
        self._alarm = self._alarms.open(self._series.series_id, facts, level.at, rank=rank)

    def _follow(self, alarm: Alarm[UnusualRise], index: int) -> None:
        level = self._levels[index]
        if level.at < alarm.opened_at:
            return
        facts = alarm.facts
        facts.note_level(level, self._readings)
        alarm.evidence_at = max(alarm.evidence_at, level.at)
        if alarm.rank < FAR and self._becomes_far(index):
            self._raise_to_far(alarm, index)
            return
        ending = self._ending_at(facts, index)
        if ending:
            facts.ending = ending
            facts.correction = None
            facts.is_told_afterwards = alarm is self._open_at_start or self._now - level.at <= NEWS_FOR
            detail = {"ending": ending.value, "value": level.value, "observed_at": iso(level.at)}
            self._alarms.close(alarm, level.at, detail)
            self._series.memory.rise_ended_at = level.at
            self._alarm = None

    def _raise_to_far(self, alarm: Alarm[UnusualRise], index: int) -> None:
        facts = alarm.facts
        facts.observed_at = self._levels[index].at
        facts.value = self._levels[index].value
        facts.hourly_rise = rises.in_last_hour(self._levels, index)
        facts.was_far = True
        facts.correction = None
        alarm.rank = FAR
        self._alarms.worsen(alarm)
        self._alarms.log_change(alarm, facts.observed_at)

    def _ending_at(self, facts: UnusualRise, index: int) -> Ending | None:
        level = self._levels[index]
        highest = facts.highest or level
        age = level.at - highest.at
        is_halfway_back = level.value <= (highest.value + facts.usual) / 2
        if age >= _SETTLES_AFTER and is_halfway_back and not self._rank_at(index):
            return Ending.FELL
        if age >= _EXPIRES_AFTER:
            return Ending.EXPIRED
        return None

    def _rank_at(self, index: int) -> int:
        """Return the rank of the higher test that one reading passes, or 0."""
        if self._can_be_far and rises.is_far(self._levels[index], self._readings.month()):
            return FAR
        return FAST if self._is_fast(index) else 0

    def _is_rising(self, index: int) -> bool:
        return index == 0 or self._levels[index].value > self._levels[index - 1].value

    def _is_fast(self, index: int) -> bool:
        rise = rises.in_last_hour(self._levels, index)
        # The first test spares loading the month.
        return rise >= rises.FAST_FEET and rises.is_fast(self._levels[index], rise, self._readings.month())

    def _becomes_far(self, index: int) -> bool:
        level = self._levels[index]
        if not self._can_be_far or not self._is_rising(index):
            return False
        month = self._readings.month()
        return rises.is_highest_of_the_day(level, month) and rises.is_far(level, month)

    def _is_left_to_flood(self, index: int) -> bool:
        """Return whether a flood alarm speaks for this rise: it is open, or came and went in the later readings."""
        if _flood_at_gauge(self._alarms, self._series):
            return True
        stages = self._series.thresholds.values()
        return bool(stages) and max(level.value for level in self._levels[index:]) >= min(stages)
