"""A river at or above a flood stage. Only its own readings end it."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from typing import Any, NamedTuple

from riverwatch_dagster import phrases
from riverwatch_dagster.alarms import categories
from riverwatch_dagster.alarms.categories import ACTION, MINOR, category, reached
from riverwatch_dagster.alarms.evidence import CREST_NEWS_FOR, Evidence
from riverwatch_dagster.alarms.model import UNHEARD, Alarm, Alarms, Gathering, Kind, Severity, View
from riverwatch_dagster.alarms.readings import Readings
from riverwatch_dagster.alarms.series import Series
from riverwatch_dagster.clock import HOUR, iso
from riverwatch_dagster.hydrology import high_water
from riverwatch_dagster.hydrology.levels import Level

RETRACTED = "flood_retracted"
_LEAST_FEET_AN_HOUR = 0.05
_RESTAGED = "Its flood stages were changed. The river itself may be as it was."


class Peak(NamedTuple):
    """The highest reading between one worsening and the next."""

    value: float
    at: datetime
    worsening: int


@dataclass(kw_only=True)
class Flood(Kind):
    kind = "flood"
    topics = frozenset({"floods"})
    severity = Severity.FLOOD
    events = ("flood", "flood_ended")

    category: str | None
    previous: str | None = None
    # The reading at which the category last changed.
    value: float
    observed_at: datetime
    crest: float
    peaks: list[Peak] = field(default_factory=list)
    # The latest reading that reached the category, and the stages that it was judged by.
    reached_by: Level | None = None
    thresholds: dict[str, float] | None = None
    rise_per_hour: float = 0
    # It rests on a jump that may yet prove a spike.
    unconfirmed: bool = False
    # Why the category was last lowered, if the river did not do it.
    lowered_because: str | None = None

    @classmethod
    def judge(cls, alarms: Alarms, series: Series, evidence: Evidence) -> None:
        alarm, readings = alarms.find(series.series_id, cls), evidence.readings.get(series.series_id)
        if alarm and not series.thresholds:
            alarms.withdraw(alarm, evidence.now, _RESTAGED)
        elif series.thresholds and readings and (alarm or series.reading_stands(evidence.now)):
            _Judgement(alarms, series, readings, evidence.now).make()

    def is_urgent(self, alarm: Alarm[Any]) -> bool:
        return alarm.rank >= MINOR

    def reminds_every(self, alarm: Alarm[Any], series: Series, usual: timedelta) -> timedelta | None:
        """By the last reading, so that a river on its way down is not insisted on."""
        rank = reached(series.value, series.thresholds)
        return categories.REMINDERS[rank] if rank > ACTION else None

    def easing_gathers(self, alarm: Alarm[Any]) -> Gathering | None:
        if self.lowered_because:
            return None
        return Gathering.ENDS if alarm.closed_at else Gathering.FALLS

    def worded_rank(self, alarm: Alarm[Any], series: Series) -> int:
        """The last reading's, though the alarm keeps its own for an hour."""
        return min(alarm.rank, reached(series.value, series.thresholds))

    def unheard_rank(self, series: Series, heard: int) -> int:
        peak = self._peak_since(heard)
        return reached(peak.value, series.thresholds) if peak else 0

    def event_detail(self) -> dict[str, Any]:
        reading = {"value": self.value, "observed_at": iso(self.observed_at)}
        doubt = {"unconfirmed": True} if self.unconfirmed else {}
        return {"category": self.category, "previous": self.previous, **reading, **doubt}

    def headline(self, view: View) -> str:
        series = view.series
        if crest := self._missed_crest(view):
            return self._crest_headline(view, crest)
        if not (present := category(reached(series.value, series.thresholds))):
            return f"Past its crest: {view.gauge} at {view.value}"
        state = phrases.flood(present)
        if view.has_eased and self.lowered_because:
            return f"Corrected to {state}: {view.gauge} at {view.value}"
        if view.has_eased:
            return f"Down to {state}: {view.gauge} at {view.value}"
        return f"{state.capitalize()}{' (unconfirmed)' if self.unconfirmed else ''}: {view.gauge} at {view.value}"

    def remarks(self, view: View) -> str:
        series = view.series
        rank = reached(series.value, series.thresholds)
        sentences = [self.lowered_because] if self.lowered_because else []
        if self.unconfirmed:
            sentences.append("This is a sudden jump, which the next readings will confirm or take back.")
        elif series.is_level and abs(self.rise_per_hour) >= _LEAST_FEET_AN_HOUR and not series.is_stale(view.now):
            direction = "Rising" if self.rise_per_hour > 0 else "Falling"
            sentences.append(f"{direction} {series.say(abs(self.rise_per_hour))} an hour.")
        if higher := [stage for name, stage in series.thresholds.items() if categories.rank_of(name) > rank]:
            if rank and self.rise_per_hour >= 0:
                sentences.append(f"The next flood stage is {series.say(min(higher))}.")
        elif self.category in series.thresholds:
            sentences.append(f"{self.category.capitalize()} stage is {series.say(series.thresholds[self.category])}.")
        if not rank:
            sentences.append("The alarm ends after an hour of readings clear of its flood stages.")
        return " ".join([*sentences, self._crest_sentence(view)]).strip()

    def end_headline(self, view: View) -> str:
        if crest := self._missed_crest(view):
            return self._crest_headline(view, crest)
        was = "action stage" if reached(self.crest, view.series.thresholds) == ACTION else "flood"
        return f"Out of {was}: {view.gauge} at {view.value}"

    def end_remarks(self, view: View) -> str:
        return f"{self._crest_sentence(view)} High water lasted {view.lasted}."

    def aside(self, view: View) -> str:
        if view.alarm.closed_at:
            state = "" if reached(view.series.value, view.series.thresholds) else "It is out of flood. "
            return state + self._crest_sentence(view)
        present = category(reached(view.series.value, view.series.thresholds))
        is_said = any(other.facts.severity < self.severity for other, _ in view.others)
        state = f"It is in {phrases.flood(present)}." if present and not is_said else ""
        return " ".join(filter(None, [self.lowered_because, state, self._crest_sentence(view)]))

    def withdrawn_headline(self, view: View) -> str:
        if self.is_told_afterwards and (crest := self._missed_crest(view)):
            return self._crest_headline(view, crest)
        if self.lowered_because in (None, _RESTAGED):
            return f"Flood alarm withdrawn: {view.gauge}"
        return f"False alarm, taken back: {view.gauge}"

    def withdrawn_remarks(self, view: View) -> str:
        is_missed = self.is_told_afterwards and self._missed_crest(view)
        return super().withdrawn_remarks(view) + (f" {self._crest_sentence(view)}" if is_missed else "")

    def _peak_since(self, heard: int) -> Peak | None:
        return max((peak for peak in self.peaks if peak.worsening > heard), default=None)

    def _missed_crest(self, view: View) -> Peak | None:
        """A higher category than the last reading's, which the reader has not heard of."""
        peak = None if view.heard is None else self._peak_since(view.heard)
        if not peak or (view.now - peak.at > CREST_NEWS_FOR and view.heard == UNHEARD and not view.alarm.closed_at):
            return None
        thresholds = view.series.thresholds
        return peak if reached(peak.value, thresholds) > reached(view.series.value, thresholds) else None

    def _crest_headline(self, view: View, crest: Peak) -> str:
        state = phrases.flood(category(reached(crest.value, view.series.thresholds)) or "")
        now = "" if view.is_brief else f", now {view.value}"
        return f"{state.capitalize()} crest: {view.gauge} {view.series.say(crest.value)}{now}"

    def _crest_sentence(self, view: View) -> str:
        series, peak = view.series, self._missed_crest(view) or self._peak_since(UNHEARD)

        def described(value: float | None) -> str:
            name = category(reached(value, series.thresholds))
            return series.say(value) + (f" ({name})" if name else "")

        if not peak:
            return f"Highest: {described(self.crest)}."
        if view.alarm.closed_at or self._missed_crest(view):
            return f"It crested at {described(peak.value)} at {view.local(peak.at)}; now {described(series.value)}."
        # Not "crested", since a river that wavers near its highest may not have.
        is_well_below = series.value is not None and peak.value - series.value >= categories.margin(series, peak.value)
        return f"Highest so far: {described(peak.value)}, {view.local(peak.at)}." if is_well_below else ""


class _Judgement:
    """Brings a series' flood alarm into line with its readings: the past as it looks now, and then what is new."""

    def __init__(self, alarms: Alarms, series: Series, readings: Readings, now: datetime) -> None:
        self._alarms, self._series, self._readings, self._now = alarms, series, readings, now
        self._levels = readings.levels
        self._alarm = alarms.find(series.series_id, Flood)
        self._opened_before = self._alarm and self._alarm.alarm_id

    def make(self) -> None:
        last_seen = self._readings.last_seen
        self._review(last_seen)
        self._find_hidden_crest(last_seen)
        for index in range(last_seen + 1, len(self._levels)):
            self._step(index)
        if self._alarm:
            facts = self._alarm.facts
            facts.thresholds = self._series.thresholds
            facts.rise_per_hour = high_water.rise_per_hour(self._levels, self._series.is_level)
            facts.unconfirmed &= bool(self._readings.undecided)
        memory, oldest = self._series.memory, _hour(self._now - CREST_NEWS_FOR) - 2
        memory.known_ranks = {hour: rank for hour, rank in memory.known_ranks.items() if hour >= oldest}

    def _review(self, index: int) -> None:
        rank, reached_by = categories.standing(self._levels, index, self._series)
        if alarm := self._alarm:
            lost = self._mend_peaks(alarm, index)
            if rank < alarm.rank and (because := self._doubt(alarm, index, lost)):
                self._take_back(alarm, rank, reached_by, because)
                return
        if index >= 0:
            self._move_to(rank, reached_by, self._levels[index])

    def _doubt(self, alarm: Alarm[Flood], index: int, lost: Peak | None) -> str | None:
        """Why the alarm's category no longer stands, unless late readings simply show a fall."""
        facts, series = alarm.facts, self._series
        if facts.thresholds not in (None, series.thresholds):
            return _RESTAGED
        since = min(facts.observed_at, facts.reached_by.at if facts.reached_by else alarm.opened_at)
        past = (level for level in self._levels[: index + 1] if level.at >= since)
        if any(reached(level.value, series.thresholds) >= alarm.rank for level in past):
            return None
        wrong = lost or facts.reached_by
        reading = f"The reading of {series.say(wrong.value if wrong else facts.value)}"
        if wrong and wrong.at in self._readings.spikes:
            return f"{reading} was a spike in the sensor, and not the river."
        return f"{reading} has been revised or withdrawn."

    def _take_back(self, alarm: Alarm[Flood], rank: int, reached_by: Level | None, because: str) -> None:
        facts, event = alarm.facts, "alarm_withdrawn" if because == _RESTAGED else RETRACTED
        facts.lowered_because, facts.unconfirmed = because, False
        # New stages leave the readings as they were, so a crest that was known is no news under them.
        most = max(rank, reached(facts.crest, self._series.thresholds)) if because == _RESTAGED else rank
        known = self._series.memory.known_ranks
        known.update({hour: min(known[hour], most) for hour in known if hour >= _hour(facts.observed_at)})
        if not reached_by:
            # An earlier crest may still be a flood, and a silence or a failing address may have kept it from someone.
            facts.is_told_afterwards = any(
                reached(peak.value, self._series.thresholds) for peak in self._recent_peaks(facts)
            )
            self._alarms.withdraw(alarm, self._now, because, event)
            self._alarm = None
            return
        alarm.rank, facts.reached_by = rank, reached_by
        facts.previous, facts.category = facts.category, category(rank)
        facts.observed_at, facts.value = reached_by
        self._alarms.log(alarm, RETRACTED if event == RETRACTED else "flood", self._now, facts.event_detail())

    def _recent_peaks(self, facts: Flood) -> list[Peak]:
        return [peak for peak in facts.peaks if self._now - peak.at <= CREST_NEWS_FOR]

    def _mend_peaks(self, alarm: Alarm[Flood], index: int) -> Peak | None:
        """Forget the peaks whose readings are gone. Returns the highest of them."""
        facts, stored = alarm.facts, set(self._levels)
        start = self._levels[0].at if self._levels else alarm.opened_at
        start = min([start, *self._readings.spikes])
        lost = [peak for peak in facts.peaks if peak.at >= start and Level(peak.at, peak.value) not in stored]
        facts.peaks = [peak for peak in facts.peaks if peak not in lost]
        past = [level for level in self._levels[: index + 1] if level.at >= alarm.opened_at]
        if past and (lost or not facts.peaks):
            highest = max(past, key=lambda level: level.value)
            if all(peak.value < highest.value for peak in facts.peaks):
                facts.peaks.append(Peak(highest.value, highest.at, alarm.worsenings))
        facts.crest = max(facts.peaks).value if facts.peaks else facts.crest
        return max(lost, default=None)

    def _find_hidden_crest(self, last_seen: int) -> None:
        """Among readings that came behind newer ones, or that mean more than they did."""
        since = max(self._readings.changed_from, self._now - CREST_NEWS_FOR)
        changed = [index for index in range(last_seen + 1) if self._levels[index].at >= since]
        for index in sorted(changed, key=lambda index: -self._levels[index].value):
            level = self._levels[index]
            rank = reached(level.value, self._series.thresholds)
            if rank > (self._alarm.rank if self._alarm else 0) and not self._is_known(index, rank):
                self._tell_crest(level, rank, self._levels[index : last_seen + 1])
                break
        for index in changed:
            self._note(self._levels[index])

    def _is_known(self, index: int, rank: int) -> bool:
        """Whether any of the unbroken run of readings at this rank was known to be."""
        first = last = index
        while first > 0 and reached(self._levels[first - 1].value, self._series.thresholds) >= rank:
            first -= 1
        while last + 1 < len(self._levels) and reached(self._levels[last + 1].value, self._series.thresholds) >= rank:
            last += 1
        hours = range(_hour(self._levels[first].at), _hour(self._levels[last].at) + 1)
        return any(self._series.memory.known_ranks.get(hour, 0) >= rank for hour in hours)

    def _tell_crest(self, crest: Level, rank: int, after: Sequence[Level]) -> None:
        back = (self._alarm.rank, self._alarm.facts.reached_by) if self._alarm else (0, None)
        self._move_to(rank, crest, crest)
        lower = (level for level in after if reached(level.value, self._series.thresholds) <= back[0])
        self._move_to(*back, next(lower, after[-1]))

    def _step(self, index: int) -> None:
        level = self._levels[index]
        self._move_to(*categories.standing(self._levels, index, self._series), level)
        self._note(level)

    def _move_to(self, rank: int, reached_by: Level | None, level: Level) -> None:
        alarm = self._alarm
        was = alarm.rank if alarm else 0
        if rank > was and reached_by:
            alarm = self._alarm = self._rise(rank, reached_by)
        elif alarm and rank < was:
            facts = alarm.facts
            facts.previous, facts.category, facts.lowered_because = facts.category, category(rank), None
            facts.observed_at, facts.value = level
            if not rank:
                self._alarms.close(alarm, level.at, facts.event_detail())
                # One that was over a day before its readings came is history, except to those who knew of it.
                facts.is_told_afterwards = alarm.alarm_id == self._opened_before or bool(self._recent_peaks(facts))
                self._alarm = None
                return
            alarm.rank = rank
            self._alarms.log_change(alarm, level.at)
        if alarm:
            alarm.facts.reached_by, alarm.evidence_at = reached_by, max(alarm.evidence_at, level.at)

    def _rise(self, rank: int, level: Level) -> Alarm[Flood]:
        doubtful = level.at in self._readings.undecided
        if alarm := self._alarm:
            facts = alarm.facts
            facts.previous, facts.category, facts.lowered_because = facts.category, category(rank), None
            facts.observed_at, facts.value = level
            alarm.rank, facts.unconfirmed = rank, doubtful
            self._alarms.worsen(alarm)
            self._alarms.log_change(alarm, level.at)
        else:
            facts = Flood(
                category=category(rank),
                value=level.value,
                observed_at=level.at,
                crest=level.value,
                unconfirmed=doubtful,
            )
            alarm = self._alarms.open(self._series.series_id, facts, level.at, rank=rank)
        facts.peaks.append(Peak(level.value, level.at, alarm.worsenings))
        facts.crest = max(facts.crest, level.value)
        self._remember(level)
        return alarm

    def _note(self, level: Level) -> None:
        self._remember(level)
        if (alarm := self._alarm) and (peaks := alarm.facts.peaks):
            is_later = level.at > peaks[-1].at and level.value > peaks[-1].value
            if is_later or (level.at >= alarm.opened_at and level.value > alarm.facts.crest):
                peaks[-1] = Peak(level.value, level.at, peaks[-1].worsening)
                alarm.facts.crest = max(alarm.facts.crest, level.value)

    def _remember(self, level: Level) -> None:
        if rank := reached(level.value, self._series.thresholds):
            known, hour = self._series.memory.known_ranks, _hour(level.at)
            known[hour] = max(known.get(hour, 0), rank)


def _hour(instant: datetime) -> int:
    return int(instant.timestamp() // HOUR.total_seconds())
