"""A user's own rule: above, below or rising. Only readings clear it."""

from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta

from riverwatch_dagster import phrases
from riverwatch_dagster.alarms.evidence import Evidence
from riverwatch_dagster.alarms.model import UNHEARD, Alarm, Alarms, Kind, Severity, View
from riverwatch_dagster.alarms.readings import Readings
from riverwatch_dagster.alarms.series import Series
from riverwatch_dagster.clock import HOUR, iso
from riverwatch_dagster.config.alerts import Rule
from riverwatch_dagster.hydrology.levels import Level

# A breach that was over longer ago than this, when its readings came, is not worth a message.
NEWS_FOR = 4 * HOUR


@dataclass(kw_only=True)
class Breach(Kind):
    kind = "rule"
    topics = frozenset({"rules"})
    severity = Severity.RULE
    events = ("rule_raised", "rule_cleared")

    condition: str
    value: float | None
    observed_at: datetime | None
    # The gauge went silent before the rule's `for` was up, or a jump that may prove a spike raised or cleared it.
    unconfirmed: bool = False

    @classmethod
    def judge(cls, alarms: Alarms, series: Series, evidence: Evidence) -> None:
        conditions = {rule.name: describe(rule) for rule in series.rules}
        for alarm in alarms.of(series.series_id):
            if isinstance(alarm.facts, cls) and alarm.facts.condition != conditions.get(alarm.name):
                fate = "changed" if alarm.name in conditions else "removed"
                alarms.withdraw(alarm, evidence.now, f"The rule was {fate}. The river itself may be as it was.")
        pending = series.memory.breached_since
        for name in pending.keys() - conditions.keys():
            del pending[name]
        for rule in series.rules:
            if readings := evidence.readings.get(series.series_id):
                _judge_rule(alarms, series, rule, readings, evidence.now)
            if rule.name in pending and series.is_answered and series.deadline:
                # A gauge that went silent during a breach cannot be waited for.
                due = max(series.deadline, pending[rule.name] + (rule.sustain or timedelta()))
                if evidence.now > due and series.observed_at and series.value is not None:
                    last = Level(series.observed_at, series.value)
                    _raise(alarms, series, rule, pending.pop(rule.name), last, due, unconfirmed=True)

    def headline(self, view: View) -> str:
        return f"{view.alarm.name}{' (unconfirmed)' if self.unconfirmed else ''}: {view.gauge} {self.condition}"

    def remarks(self, view: View) -> str:
        doubt = " Later readings have yet to confirm it." if self.unconfirmed else ""
        return f"{self.condition.capitalize()} since {view.since}.{doubt}"

    def end_headline(self, view: View) -> str:
        if view.heard == UNHEARD:
            return f"{view.alarm.name}, now over: {view.gauge} was {self.condition}"
        return f"{view.alarm.name} cleared: {view.gauge} at {view.value}{' (unconfirmed)' if self.unconfirmed else ''}"

    def end_remarks(self, view: View) -> str:
        return f"It was {self.condition} for {view.lasted}, from {view.since}."

    def aside(self, view: View) -> str:
        if view.alarm.closed_at:
            return f"{view.alarm.name} cleared. {self.end_remarks(view)}"
        return f"{view.alarm.name}: {self.condition} since {view.since}."

    def withdrawn_headline(self, view: View) -> str:
        return f"{view.alarm.name} withdrawn: {view.gauge}"


def describe(rule: Rule) -> str:
    if rule.rising:
        rise = phrases.quantity(rule.rising.by, rule.parameter)
        return f"rising {rise} within {phrases.duration(rule.rising.within)}"
    side, limit = ("above", rule.above) if rule.above is not None else ("below", rule.below)
    return f"{side} {phrases.quantity(limit, rule.parameter)}"


def look_back(rules: Sequence[Rule]) -> timedelta:
    """How many earlier readings it takes to judge one."""
    needs = ((rule.sustain or timedelta()) + (rule.rising.within if rule.rising else timedelta()) for rule in rules)
    return max(needs, default=timedelta())


def _judge_rule(alarms: Alarms, series: Series, rule: Rule, readings: Readings, now: datetime) -> None:
    """Starts from the last reading seen, since the rule or that reading may have changed."""
    levels, last_seen = readings.levels, readings.last_seen
    alarm = opened_before = alarms.find(series.series_id, Breach, rule.name)
    if alarm and (because := _doubt(alarm, series, rule, readings)):
        alarms.withdraw(alarm, now, because)
        alarm = None
    if not alarm and not series.reading_stands(now):
        return
    since = None
    for index, level in enumerate(levels):
        breaches = _breaches(rule, levels, index)
        if breaches is not None:
            since = (since or level.at) if breaches else None
        if index < last_seen or breaches is None:
            continue
        doubtful = level.at in readings.undecided
        if alarm and breaches:
            alarm.evidence_at = level.at
            alarm.facts.unconfirmed &= doubtful or (series.is_stale(now) and index == last_seen)
        elif alarm:
            alarm.facts.unconfirmed = doubtful
            alarm.facts.is_told_afterwards = alarm is opened_before or now - level.at <= NEWS_FOR
            alarms.close(alarm, level.at, {"value": level.value, "observed_at": iso(level.at)})
            alarm = None
        elif since and level.at - since >= (rule.sustain or timedelta()):
            alarm = _raise(alarms, series, rule, since, level, level.at, unconfirmed=doubtful)
    if since and not alarm:
        series.memory.breached_since[rule.name] = since
    else:
        series.memory.breached_since.pop(rule.name, None)


def _doubt(alarm: Alarm[Breach], series: Series, rule: Rule, readings: Readings) -> str | None:
    """Why the alarm should never have been raised, if none of the readings that raised it still breaches the rule."""
    levels = readings.levels
    if levels and levels[0].at > alarm.since:
        return None
    since_then = (index for index in range(readings.last_seen + 1) if levels[index].at >= alarm.since)
    if any(_breaches(rule, levels, index) is not False for index in since_then):
        return None
    fate = "was a spike in the sensor" if alarm.facts.observed_at in readings.spikes else "was revised or withdrawn"
    return f"The reading of {series.say(alarm.facts.value)} that raised it {fate}."


def _breaches(rule: Rule, levels: Sequence[Level], index: int) -> bool | None:
    """None if the readings cannot say, as for a rise with nothing before it."""
    level = levels[index]
    if rule.above is not None:
        return level.value > float(rule.above)
    if rule.below is not None:
        return level.value < float(rule.below)
    assert rule.rising
    earlier = levels[bisect_left(levels, level.at - rule.rising.within, key=lambda one: one.at) : index]
    return round(level.value - min(one.value for one in earlier), 6) >= float(rule.rising.by) if earlier else None


def _raise(
    alarms: Alarms, series: Series, rule: Rule, since: datetime, level: Level, at: datetime, *, unconfirmed: bool
) -> Alarm[Breach]:
    facts = Breach(
        condition=describe(rule), since=since, value=level.value, observed_at=level.at, unconfirmed=unconfirmed
    )
    return alarms.open(series.series_id, facts, at, name=rule.name)
