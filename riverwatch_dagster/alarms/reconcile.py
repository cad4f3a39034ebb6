"""Bringing the stored alarms into line with the conditions that an evaluation has found."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import replace
from datetime import datetime

from riverwatch_dagster.alarms import events
from riverwatch_dagster.alarms.causes import Cause, Why
from riverwatch_dagster.alarms.course import NEWS_FOR
from riverwatch_dagster.alarms.evidence import Case
from riverwatch_dagster.alarms.model import Alarm, Condition, Ending, Noticed
from riverwatch_dagster.alarms.series import Series
from riverwatch_dagster.clock import HOUR
from riverwatch_dagster.history.events import Event
from riverwatch_dagster.hydrology.levels import Level

# A rise or a breach that is not urgent, and ended longer ago than this when its readings came, is not an alarm.
_LESSER_NEWS_FOR = 4 * HOUR
# News of a fall waits this long to share a message. A second fall in that time does not make it wait again.
FALLS_WAIT = 3 * HOUR


class Ledger:
    """Some stored alarms, and the events that changing them has produced."""

    def __init__(self, alarms: Iterable[Alarm] = (), last_id: int = 0) -> None:
        self.by_series: dict[int, list[Alarm]] = defaultdict(list)
        for alarm in alarms:
            self.by_series[alarm.series_id].append(alarm)
        self.events: list[Event] = []
        # The alarms that must be saved, by id.
        self.changed: dict[int, Alarm] = {}
        self._last_id = last_id

    def __iter__(self) -> Iterator[Alarm]:
        return (alarm for of_series in self.by_series.values() for alarm in of_series)

    def standing(self, series_id: int) -> dict[tuple[str, str], Condition]:
        """Return the open conditions of one series, by kind and name."""
        return {alarm.condition.key: alarm.condition for alarm in self.by_series.get(series_id, ()) if alarm.is_open}

    def forget_settled(self, ended_before: datetime) -> None:
        """Drop the alarms that are too old to be told or to be found again."""
        for series_id, alarms in list(self.by_series.items()):
            kept = [one for one in alarms if not (one.settled and one.noticed.end and one.noticed.end < ended_before)]
            self.by_series[series_id] = kept
            if not kept:
                del self.by_series[series_id]

    def reconcile(self, case: Case) -> None:
        stored = self.by_series.get(case.series.series_id, [])
        if not stored and not case.found:
            return
        unmatched = list(stored)
        # Where late readings have split an episode, the part that is still open keeps the alarm.
        for condition in sorted(case.found, key=_is_an_ended_episode):
            alarm = _match(condition, unmatched)
            if alarm:
                unmatched.remove(alarm)
                self._update(alarm, condition, case)
            elif _is_news(condition, case.now):
                self._open(condition, case)
            elif condition.kind == "flood" and case.is_catching_up:
                self._log_missed(condition, case)
        for alarm in unmatched:
            if gone := _gone(alarm, case):
                self._update(alarm, gone, case)

    def _open(self, condition: Condition, case: Case) -> None:
        self._last_id += 1
        noticed = Noticed(case.now, crest=case.now, end=case.now if condition.ending else None)
        alarm = Alarm(self._last_id, case.series.series_id, condition, noticed)
        self.by_series[alarm.series_id].append(alarm)
        self.changed[alarm.alarm_id] = alarm
        self.events += events.of_change(alarm, None, case)

    def _log_missed(self, condition: Condition, case: Case) -> None:
        """A flood that came and went while Riverwatch was off is too old to be news, but belongs in the event log."""
        self._last_id += 1
        alarm = Alarm(self._last_id, case.series.series_id, condition, Noticed(case.now, end=case.now))
        self.events += events.of_change(alarm, None, case)

    def _update(self, alarm: Alarm, condition: Condition, case: Case) -> None:
        before = alarm.condition
        if condition == before:
            return
        if not condition.episode:
            condition = replace(condition, since=before.since, confirmed_at=before.confirmed_at)
        cause = _false_claim(before, condition, case)
        if condition.ending and alarm.withdrawal:
            condition = replace(condition, ending=before.ending)
        elif condition.ending and cause and cause.why is Why.STAGES_CHANGED:
            condition = replace(condition, ending=Ending(case.now, cause=cause))
        if condition == before or _is_eased_without_a_reading(alarm, condition, case):
            return

        alarm.condition = condition
        self.changed[alarm.alarm_id] = alarm
        is_worse = _is_worse(before, condition, case.now)
        has_fallen = not condition.ending and condition.rank < before.rank
        if cause or is_worse or has_fallen:
            alarm.correction = cause
        alarm.worsenings += is_worse
        _cancel_acknowledgements(alarm, is_worse, case.series)
        _note_times(alarm, before, has_fallen, case.now)
        if is_worse or _has_stepped(before, condition, case.series) or not condition.ending:
            alarm.settled = False
        self.events += events.of_change(alarm, before, case)


# Matching


def _is_an_ended_episode(condition: Condition) -> bool:
    return bool(condition.episode and condition.ending and not condition.ending.cause)


def _match(condition: Condition, alarms: list[Alarm]) -> Alarm | None:
    """Find the alarm that a condition continues. An episode keeps its alarm for as long as the two overlap."""
    same_key = [alarm for alarm in alarms if alarm.condition.key == condition.key]
    is_withdrawal = condition.ending is not None and condition.ending.cause is not None
    if not condition.episode or is_withdrawal:
        return next((alarm for alarm in same_key if alarm.is_open), None)
    candidates = [alarm for alarm in same_key if condition.ending or not alarm.withdrawal]
    overlapping = [alarm for alarm in candidates if _continues(condition, alarm.condition)]
    return max(overlapping, key=lambda alarm: (alarm.is_open, alarm.alarm_id), default=None)


def _continues(condition: Condition, stored: Condition) -> bool:
    if condition.key != stored.key or not condition.episode:
        return False
    return any(map(condition.episode.stretches[0].continues, stored.extents))


def _is_news(condition: Condition, now: datetime) -> bool:
    """An episode that was long over when its readings came, as in a backfill, is history and not an alarm."""
    if not condition.ending or not condition.episode:
        return True
    if condition.kind == "flood":
        return now - condition.episode.peak.at <= NEWS_FOR
    return now - condition.ending.at <= (NEWS_FOR if condition.is_urgent else _LESSER_NEWS_FOR)


def _gone(alarm: Alarm, case: Case) -> Condition | None:
    """Return how an alarm stands that no condition matches, or None if it stays as it is."""
    condition = alarm.condition
    if not condition.episode:
        return condition.ended(case.now) if alarm.is_open else None
    # The course keeps a day of ended episodes, so an older one is missing without having been wrong.
    latest_at = case.series.observed_at or case.now
    should_be_there = not condition.ending or (not alarm.settled and latest_at - condition.ending.at < NEWS_FOR)
    if not case.is_reread or not should_be_there or alarm.withdrawal:
        return None
    if any(_continues(one, condition) for one in case.found):
        # Late readings have joined it to another episode.
        return replace(condition, episode=None, ending=Ending(case.now, is_quiet=True))
    cause = _why_wrong(condition, condition.peak or condition.episode.began, case)
    return replace(condition, episode=None, peak=None, ending=Ending(case.now, cause=cause))


# What has changed


def _is_eased_without_a_reading(alarm: Alarm, condition: Condition, case: Case) -> bool:
    """Only a believable reading lowers or ends a condition of the river. A withdrawal says that it is no recovery."""
    if not alarm.kind.needs_a_reading or case.is_reread or (condition.ending and condition.ending.cause):
        return False
    before = alarm.condition
    return bool(condition.ending) or condition.rank < before.rank or condition.degree < before.degree


def _is_worse(before: Condition, condition: Condition, now: datetime) -> bool:
    is_higher = not condition.ending and (condition.rank > before.rank or condition.degree > before.degree)
    return is_higher or bool(condition.episode and condition.episode.new_since(before.extents, now - NEWS_FOR))


def _has_stepped(before: Condition, condition: Condition, series: Series) -> bool:
    if not before.peak or not condition.peak:
        return False
    return series.is_step(before.peak.value, condition.peak.value, condition.since)


def _false_claim(before: Condition, condition: Condition, case: Case) -> Cause | None:
    """Return why a stored episode's rank or peak was never right, or None if the readings still bear it out."""
    if not before.episode or not condition.episode:
        return None
    if before.limits != condition.limits:
        is_lowered = bool(condition.ending and not before.ending) or condition.rank < before.rank
        return Cause.of(Why.STAGES_CHANGED) if is_lowered else None
    found = [one.episode for one in case.found if one.key == before.key and one.episode]
    stretches = [stretch for episode in found for stretch in episode.stretches]
    for claimed in reversed(before.episode.stretches):
        same = [one for one in stretches if one.continues(claimed.extent)]
        # Under a rule about low water, the highest reading is no claim.
        is_borne_out = any(one.peak.value >= claimed.peak.value for one in same) if before.peak else bool(same)
        if not is_borne_out:
            return _why_wrong(before, claimed.peak, case)
    return None


def _why_wrong(before: Condition, reading: Level, case: Case) -> Cause:
    series = case.series
    has_new_datum = before.limits.get("datum_since") != (series.datum_since and series.datum_since.timestamp())
    stages = {name: stage for name, stage in before.limits.items() if name != "datum_since"}
    if has_new_datum or (before.kind == "flood" and stages != series.thresholds):
        return Cause.of(Why.STAGES_CHANGED)
    return Cause.of(Why.SPIKE if reading.at in series.course.spikes else Why.REVISED, series.say(reading.value))


def _cancel_acknowledgements(alarm: Alarm, is_worse: bool, series: Series) -> None:
    condition = alarm.condition

    def is_outgrown(level: float | None) -> bool:
        if not condition.is_urgent or not condition.peak or level is None:
            return False
        return series.is_step(level, condition.peak.value, condition.since)

    alarm.acknowledgements = tuple(
        replace(one, is_cancelled=True) if is_worse or is_outgrown(one.level) else one for one in alarm.acknowledgements
    )


def _note_times(alarm: Alarm, before: Condition, has_fallen: bool, now: datetime) -> None:
    noticed = alarm.noticed
    if has_fallen and not (noticed.fall and now - FALLS_WAIT < noticed.fall <= now):
        noticed.fall = now
    if alarm.condition.crest != before.crest:
        noticed.crest = now
    if alarm.condition.ending and not before.ending:
        noticed.end = now
