"""A user's own rule: above, below or rising. Only readings clear it, with the same margin and hour as a flood."""

from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta
from enum import Enum
from typing import Any

from riverwatch_dagster import phrases
from riverwatch_dagster.alarms import margins
from riverwatch_dagster.alarms.categories import MINOR, REMINDERS
from riverwatch_dagster.alarms.evidence import Evidence
from riverwatch_dagster.alarms.kinds.level import NEWS_FOR, Correction, LevelKind, sentences
from riverwatch_dagster.alarms.model import UNHEARD, Alarm, Alarms, Batch, Severity, Update, View
from riverwatch_dagster.alarms.readings import Readings
from riverwatch_dagster.alarms.series import Series
from riverwatch_dagster.clock import iso
from riverwatch_dagster.config.alerts import Rule
from riverwatch_dagster.hydrology.levels import Level
from riverwatch_dagster.parameters import DISCHARGE


@dataclass(kw_only=True)
class Breach(LevelKind):
    kind = "rule"
    topics = frozenset({"rules"})
    severity = Severity.RULE
    events = ("rule_raised", "rule_cleared")

    # The rule's condition in words, and as the numbers by which an edit is noticed.
    condition: str
    limits: dict[str, float] | None = None
    # The reading that raised it.
    value: float | None
    observed_at: datetime | None
    # The first reading after the last breach. The alarm itself ends at least an hour later.
    cleared_from: datetime | None = None

    @classmethod
    def judge(cls, alarms: Alarms, series: Series, evidence: Evidence) -> None:
        _forget_edited_rules(alarms, series, evidence.now)
        readings = evidence.readings.get(series.series_id)
        for rule in series.rules:
            if readings:
                _Pass(alarms, series, rule, readings, evidence.now).run()
            _raise_if_gone_silent(alarms, series, rule, evidence.now)
            _follow_urgency(alarms, series, rule)

    def rereads_from(self, alarm: Alarm[Any], *, has_past_changed: bool) -> datetime:
        """A breach stands for as long as the reading that last breached the rule does."""
        return super().rereads_from(alarm, has_past_changed=has_past_changed) or alarm.evidence_at

    def event_detail(self) -> dict[str, Any]:
        published = ("since", "condition", "value", "observed_at", "unconfirmed")
        return {key: value for key, value in super().event_detail().items() if key in published}

    # Who is told, and when.

    def is_urgent(self, alarm: Alarm[Any]) -> bool:
        return alarm.rank >= MINOR

    def reminds_every(self, alarm: Alarm[Any], series: Series, usual: timedelta) -> timedelta:
        return REMINDERS[MINOR] if self.is_urgent(alarm) else usual

    def easing_batch(self, alarm: Alarm[Any]) -> Batch | None:
        return None if alarm.withdrawn else Batch.ENDS

    def next_step(self, alarm: Alarm[Any], series: Series, highest_told: float) -> float | None:
        if not _is_about_high_water(alarm, series):
            return None
        return super().next_step(alarm, series, highest_told)

    def updates(self, alarm: Alarm[Any], series: Series) -> list[Update]:
        return super().updates(alarm, series) if _is_about_high_water(alarm, series) else []

    # The wording.

    def headline(self, view: View) -> str:
        return f"{view.alarm.name}{self.qualifier(view)}: {view.gauge} {self.condition}"

    def remarks(self, view: View) -> str:
        return sentences(
            self.correction_sentence(view),
            f"{self.condition[0].upper()}{self.condition[1:]} since {view.since}.",
            "Later readings have yet to confirm it." if self.unconfirmed else None,
            self._highest(view),
        )

    def end_headline(self, view: View) -> str:
        if view.heard == UNHEARD:
            return f"{view.alarm.name}, now over: {view.gauge} was {self.condition}"
        return f"{view.alarm.name} cleared: {view.gauge} at {view.value}"

    def end_remarks(self, view: View) -> str:
        lasted = phrases.duration((self.cleared_from or view.alarm.closed_at or view.now) - view.alarm.since)
        highest = None
        if self.highest and _is_about_high_water(view.alarm, view.series):
            highest = f"It reached {view.series.say(self.highest.value)} at {view.local(self.highest.at)}."
        return sentences(f"It was {self.condition} for {lasted}, from {view.since}.", highest)

    def aside(self, view: View) -> str:
        if view.alarm.closed_at:
            return f"{view.alarm.name} cleared. {self.end_remarks(view)}"
        return sentences(f"{view.alarm.name}: {self.condition} since {view.since}.", self.correction_sentence(view))

    def withdrawn_headline(self, view: View) -> str:
        return f"{view.alarm.name} withdrawn: {view.gauge}"

    def _highest(self, view: View) -> str | None:
        return self.highest_sentence(view) if _is_about_high_water(view.alarm, view.series) else None


def describe(rule: Rule) -> str:
    """Return the rule's condition in words."""
    if rule.rising:
        rise = phrases.quantity(rule.rising.by, rule.parameter)
        return f"rising {rise} within {phrases.duration(rule.rising.within)}"
    if rule.above is not None:
        return f"above {phrases.quantity(rule.above, rule.parameter)}"
    return f"below {phrases.quantity(rule.below, rule.parameter)}"


def look_back(rules: Sequence[Rule]) -> timedelta:
    """Return how far before a reading these rules look to judge it."""
    longest = timedelta()
    for rule in rules:
        within = rule.rising.within if rule.rising else timedelta()
        longest = max(longest, _sustain(rule) + within)
    return longest


def is_above_own_rule(series: Series) -> bool:
    """Return whether the last reading of a stage or flow is above one of its `above` rules."""
    if series.value is None or not _measures_water(series):
        return False
    return any(rule.above is not None and series.value > float(rule.above) for rule in series.rules)


def _measures_water(series: Series) -> bool:
    return series.is_level or series.parameter_code == DISCHARGE


def _is_about_high_water(alarm: Alarm[Any], series: Series) -> bool:
    """Return whether a higher reading is worse news under this alarm's rule."""
    return _measures_water(series) and any(rule.name == alarm.name and rule.below is None for rule in series.rules)


def _sustain(rule: Rule) -> timedelta:
    return rule.sustain or timedelta()


def _rank(rule: Rule) -> int:
    return MINOR if rule.urgent else 0


def _forget_edited_rules(alarms: Alarms, series: Series, now: datetime) -> None:
    rules = {rule.name: rule for rule in series.rules}
    for alarm in alarms.of(series.series_id):
        if not isinstance(alarm.facts, Breach):
            continue
        rule = rules.get(alarm.name)
        if rule is None:
            alarms.withdraw(alarm, now, "The rule was removed. The river itself may be as it was.")
        elif _is_same_condition(alarm.facts, rule):
            alarm.facts.condition = describe(rule)
            alarm.facts.limits = _limits(rule)
        else:
            alarms.withdraw(alarm, now, "The rule was changed. The river itself may be as it was.")
    for name in series.memory.breached_since.keys() - rules.keys():
        del series.memory.breached_since[name]


def _is_same_condition(facts: Breach, rule: Rule) -> bool:
    if facts.limits is not None:
        return facts.limits == _limits(rule)
    # An earlier release stored only the words, and knew no units but feet and cfs.
    unnamed = rule.model_copy(update={"parameter": ""})
    return facts.condition in (describe(rule), describe(unnamed))


def _limits(rule: Rule) -> dict[str, float]:
    if rule.rising:
        return {"rising": float(rule.rising.by), "within": rule.rising.within.total_seconds()}
    if rule.above is not None:
        return {"above": float(rule.above)}
    assert rule.below is not None
    return {"below": float(rule.below)}


def _follow_urgency(alarms: Alarms, series: Series, rule: Rule) -> None:
    """Apply an edit of `urgent` to an open alarm."""
    alarm = alarms.find(series.series_id, Breach, rule.name)
    if not alarm:
        return
    if _rank(rule) > alarm.rank:
        alarms.worsen(alarm)
    alarm.rank = _rank(rule)


def _raise_if_gone_silent(alarms: Alarms, series: Series, rule: Rule, now: datetime) -> None:
    """Raise a breach as unconfirmed if the gauge went silent before the rule's `for` was up."""
    since = series.memory.breached_since.get(rule.name)
    if since is None or not series.is_answered or not series.deadline:
        return
    due = max(series.deadline, since + _sustain(rule))
    if now > due and series.observed_at and series.value is not None:
        del series.memory.breached_since[rule.name]
        _raise(alarms, series, rule, since, Level(series.observed_at, series.value), at=due, unconfirmed=True)


def _raise(
    alarms: Alarms, series: Series, rule: Rule, since: datetime, level: Level, *, at: datetime, unconfirmed: bool
) -> Alarm[Breach]:
    facts = Breach(
        condition=describe(rule),
        limits=_limits(rule),
        since=since,
        value=level.value,
        observed_at=level.at,
        highest=level,
        unconfirmed=unconfirmed,
    )
    alarm = alarms.open(series.series_id, facts, at, name=rule.name, rank=_rank(rule))
    alarm.evidence_at = level.at
    return alarm


class _Verdict(Enum):
    """What one reading says about a rule."""

    BREACH = "breach"
    IN_MARGIN = "in margin"
    CLEAR = "clear"
    # For a `rising` rule, there is no earlier reading to compare it with.
    UNKNOWN = "unknown"


class _Pass:
    """One pass of one rule over one series."""

    def __init__(self, alarms: Alarms, series: Series, rule: Rule, readings: Readings, now: datetime) -> None:
        self._alarms = alarms
        self._series = series
        self._rule = rule
        self._readings = readings
        self._levels = readings.levels
        self._now = now
        self._alarm = alarms.find(series.series_id, Breach, rule.name)
        self._open_at_start = self._alarm
        self._verdicts = [self._verdict(index) for index in range(len(self._levels))]

    def run(self) -> None:
        if self._alarm:
            self._review(self._alarm)
        if not self._alarm and not self._series.reading_stands(self._now):
            return
        breached_since = None
        for index, level in enumerate(self._levels):
            if self._verdicts[index] is _Verdict.BREACH:
                breached_since = breached_since or level.at
            elif self._verdicts[index] is not _Verdict.UNKNOWN:
                breached_since = None
            # The last reading that was seen is judged again, since it or the rule may have changed.
            if index >= self._readings.last_seen:
                self._step(index, breached_since)
        self._series.memory.breached_since.pop(self._rule.name, None)
        if self._alarm:
            self._alarm.facts.note_trend(self._series, self._readings)
        elif breached_since:
            self._series.memory.breached_since[self._rule.name] = breached_since

    def _review(self, alarm: Alarm[Breach]) -> None:
        """Withdraw the alarm if none of the readings that raised it breaches the rule any more."""
        facts = alarm.facts
        facts.review_highest(alarm, self._series, self._readings)
        if self._readings.start > alarm.since:
            return
        since_then = self._verdicts[self._readings.index_from(alarm.since) : self._readings.last_seen + 1]
        if _Verdict.BREACH in since_then or _Verdict.UNKNOWN in since_then:
            return
        raised_by = Level(facts.observed_at or alarm.since, facts.value or 0)
        self._alarms.withdraw(alarm, self._now, Correction.of(raised_by, self._readings).sentence(self._series))
        self._alarm = None

    def _step(self, index: int, breached_since: datetime | None) -> None:
        level = self._levels[index]
        is_breach = self._verdicts[index] is _Verdict.BREACH
        if self._alarm:
            self._follow(self._alarm, index)
        elif is_breach and breached_since and level.at - breached_since >= _sustain(self._rule):
            is_doubtful = level.at in self._readings.undecided
            self._alarm = _raise(
                self._alarms, self._series, self._rule, breached_since, level, at=level.at, unconfirmed=is_doubtful
            )

    def _follow(self, alarm: Alarm[Breach], index: int) -> None:
        level = self._levels[index]
        facts = alarm.facts
        is_still_silent = self._series.is_stale(self._now) and index == self._readings.last_seen
        if level.at not in self._readings.undecided and not is_still_silent:
            facts.unconfirmed = False
        facts.note_level(level, self._readings)
        verdict = self._verdicts[index]
        if verdict is _Verdict.BREACH:
            alarm.evidence_at = level.at
        elif verdict is _Verdict.CLEAR and self._has_ended(alarm, index):
            facts.unconfirmed = False
            facts.cleared_from = self._levels[min(self._readings.index_from(alarm.evidence_at) + 1, index)].at
            facts.is_told_afterwards = alarm is self._open_at_start or self._now - level.at <= NEWS_FOR
            self._alarms.close(alarm, level.at, {"value": level.value, "observed_at": iso(level.at)})
            self._alarm = None

    def _has_ended(self, alarm: Alarm[Breach], index: int) -> bool:
        def holds(position: int) -> bool:
            return self._verdicts[position] is _Verdict.BREACH or self._levels[position].at <= alarm.evidence_at

        def is_clear(position: int) -> bool:
            return self._verdicts[position] is _Verdict.CLEAR

        if margins.last_to_hold(self._levels, index, self._series, holds=holds, is_clear=is_clear):
            return False
        return not (self._rule.rising and self._is_still_rising(index))

    def _is_still_rising(self, index: int) -> bool:
        level = self._levels[index]
        hour_ago = min(self._readings.index_from(level.at - margins.CLEAR_FOR), max(index - 1, 0))
        change = level.value - min(one.value for one in self._levels[hour_ago : index + 1])
        return not phrases.is_steady(change, self._series.parameter_code, level.value)

    def _verdict(self, index: int) -> _Verdict:
        value = self._levels[index].value
        if self._rule.above is not None:
            limit = float(self._rule.above)
            return _verdict(is_breach=value > limit, is_clear=value <= margins.clear_below(self._series, limit))
        if self._rule.below is not None:
            limit = float(self._rule.below)
            return _verdict(is_breach=value < limit, is_clear=value >= margins.clear_above(self._series, limit))
        assert self._rule.rising
        return self._rising_verdict(index, float(self._rule.rising.by), self._rule.rising.within)

    def _rising_verdict(self, index: int, by: float, within: timedelta) -> _Verdict:
        level = self._levels[index]
        first = bisect_left(self._levels, level.at - within, key=lambda one: one.at)
        if first == index:
            return _Verdict.UNKNOWN
        rise = round(level.value - min(one.value for one in self._levels[first:index]), 6)
        # A rule about a rise that is smaller than the margin must still be able to end.
        clear = max(margins.clear_below(self._series, by), by / 2)
        return _verdict(is_breach=rise >= by, is_clear=rise <= clear)


def _verdict(*, is_breach: bool, is_clear: bool) -> _Verdict:
    if is_breach:
        return _Verdict.BREACH
    return _Verdict.CLEAR if is_clear else _Verdict.IN_MARGIN
