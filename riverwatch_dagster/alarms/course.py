"""From a series' readings to its course: its episodes, its rate, and whether its sensor is to be believed.

Spikes and the readings of a failed sensor are left out here, so no condition ever sees one.

Newer readings carry on from the stored episodes. After any other change, the episodes that it touches are found again
from their beginning. Both give the same result, so late, revised and withdrawn readings need no code of their own.
"""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Sequence
from dataclasses import replace
from datetime import datetime, timedelta
from functools import cached_property
from itertools import pairwise, takewhile
from typing import TYPE_CHECKING

from riverwatch_dagster import phrases
from riverwatch_dagster.alarms import ahead, categories, rules
from riverwatch_dagster.alarms.categories import MINOR, rank_of, reached
from riverwatch_dagster.alarms.evidence import Evidence
from riverwatch_dagster.alarms.model import Condition
from riverwatch_dagster.alarms.series import Course, Series
from riverwatch_dagster.clock import DAY, HOUR
from riverwatch_dagster.hydrology import drops, high_water, rises, spikes
from riverwatch_dagster.hydrology.episodes import Episode, episodes
from riverwatch_dagster.hydrology.levels import Level
from riverwatch_dagster.hydrology.rises import Habit

if TYPE_CHECKING:
    from riverwatch_dagster.hydrology.month import Month

# An episode is news for this long after it ends, however late its readings come.
NEWS_FOR = DAY
# Before the readings in question: enough to tell whether the river has been clear of a threshold.
_LEAD_IN = 2 * HOUR
_SHORTEST_STUCK = 2 * HOUR


def follow(series: Series, changed_from: datetime, standing: Iterable[Condition], evidence: Evidence) -> Course:
    """Return the course of a series whose readings have changed from an instant on."""
    if not series.newest:
        return Course()
    # A habit rests on the days before yesterday.
    changed_day = rises.day_of(changed_from)
    series.memory.habits = {day: habit for day, habit in series.memory.habits.items() if day - 1 <= changed_day}

    start = _first_to_judge(series, changed_from, standing, evidence.now)
    if series.series_id in evidence.catching_up:
        start = min(start, changed_from)
    walk = _Walk(series, start, evidence)
    course = walk.course()
    if walk.began_within_an_episode(course):
        course = _Walk(series, walk.start - rises.MONTH, evidence).course()

    days_in_use = {rises.day_of(level.at) for level in (series.newest, *(rise.began for rise in course.rises))}
    series.memory.habits = {day: habit for day, habit in series.memory.habits.items() if day in days_in_use}
    return course


def needs_from(series: Series, changed_from: datetime, standing: Iterable[Condition], now: datetime) -> datetime:
    """Return the earliest reading that `follow` usually needs, so that many series can be loaded at once."""
    return _first_to_load(series, _first_to_judge(series, changed_from, standing, now))


def _first_to_judge(series: Series, changed_from: datetime, standing: Iterable[Condition], now: datetime) -> datetime:
    course = series.course
    newest_at = series.newest.at if series.newest else now
    judged_to = course.latest.at if course.latest else None
    doubts = [course.undecided_from, *(first.at for first in course.pending.values())]
    start = min(changed_from, newest_at, *filter(None, doubts))
    is_only_newer = judged_to is not None and start > judged_to
    if judged_to and is_only_newer and course.is_eventful:
        return judged_to + timedelta.resolution

    # What is older than a day matters only to an episode that is known, as a backfill of past floods is no news.
    oldest_news = min(now, newest_at) - NEWS_FOR
    start = max(min(start, judged_to + timedelta.resolution), oldest_news) if judged_to else oldest_news
    beginnings = [condition.since for condition in standing if condition.episode]
    start = min([start, *beginnings, *filter(None, doubts)])
    for episode in sorted(course.episodes, key=lambda episode: episode.began.at, reverse=True):
        if not episode.ended or episode.ended.at >= start:
            start = min(start, episode.began.at)
    return start


def _first_to_load(series: Series, start: datetime) -> datetime:
    # At a gauge that is seldom read, the hour that ends an episode may reach back to the readings before `start`.
    course = series.course
    under_way = (episode for of_one in (course.floods, *course.breaches.values()) for episode in of_one)
    is_seldom_read = not series.expects_readings or series.stale_after > 3 * HOUR
    reached = [
        stretch.last.at
        for episode in under_way
        for stretch in episode.stretches
        if is_seldom_read and not stretch.ended
    ]
    lead_in = max(_LEAD_IN, series.stale_after) + rules.look_back(series.rules)
    return min([start, *reached]) - lead_in - spikes.LOOK_BACK


class _Walk:
    """One walk through a series' believable readings, from `start` to the newest."""

    def __init__(self, series: Series, start: datetime, evidence: Evidence) -> None:
        self.start = start
        self._series = series
        self._evidence = evidence
        gauge = evidence.config.by_site.get(series.site_code)
        self._wants_rises = series.is_level and (gauge is None or gauge.unusual_rise)
        self._loaded_from = self._series.on_this_datum(_first_to_load(series, start))

        levels = evidence.load_readings(series, self._loaded_from).levels()
        screened = spikes.screen(levels if series.is_level else [])
        self._spikes = tuple(levels[index].at for index in sorted(screened.spikes))
        self._undecided_from = levels[min(screened.undecided)].at if screened.undecided else None
        levels = [level for index, level in enumerate(levels) if index not in screened.spikes]
        self._drops = self._month.drops if self._may_have_dropped(levels) else []
        self._levels = [level for level in levels if not any(drop.discredits(level) for drop in self._drops)]
        self._first = bisect_left(self._levels, start, key=lambda level: level.at)

    def course(self) -> Course:
        series = self._series
        drop = self._drops[-1] if self._drops else None
        if not self._levels:
            return Course(latest=drop.before if drop else None, drop=drop)
        latest = self._levels[-1]
        rate = high_water.rise_per_hour(self._levels, series.is_level)
        floods = self._floods()
        course = Course(
            latest=latest,
            rate=0 if phrases.is_steady(rate, series.parameter_code, latest.value) else rate,
            pace=0 if self._undecided_from else ahead.pace(self._levels, series, self._habit),
            has_fallen_for_an_hour=self._has_fallen_for_an_hour(),
            undecided_from=self._undecided_from,
            spikes=self._spikes,
            floods=floods,
            drop=drop,
            stuck_from=self._stuck_from(floods),
        )
        return self._with_breaches(self._with_rises(course))

    def began_within_an_episode(self, course: Course) -> bool:
        """Return whether a flood or a breach was already under way at the first reading that was judged."""
        if not 0 < self._first < len(self._levels):
            return False
        before, first = self._levels[self._first - 1 : self._first + 1]
        series = self._series
        if any(flood.began == first for flood in course.floods) and reached(before.value, series.thresholds):
            return True
        breached = (rule for rule in series.rules for one in course.breaches.get(rule.name, ()) if one.began == first)
        return any(rules.is_past(rule, before.value) for rule in breached)

    def _floods(self) -> tuple[Episode, ...]:
        series = self._series
        if not series.thresholds:
            return ()
        earlier, under_way = self._kept(series.course.floods)
        found = categories.floods(
            self._levels,
            series.thresholds,
            series.cadence,
            is_level=series.is_level,
            first=self._first,
            under_way=under_way,
        )
        return *earlier, *found

    def _with_rises(self, course: Course) -> Course:
        if not self._wants_rises:
            return course
        has_flood_stage = any(rank_of(name) >= MINOR for name in self._series.thresholds)
        tests = rises.Tests(self._levels, self._habit, lambda: self._month, course.floods, not has_flood_stage)
        earlier, under_way = self._kept(self._series.course.rises)
        found = (
            *earlier,
            *episodes(self._levels, tests.rank_at, tests.has_left, first=self._first, under_way=under_way),
        )
        if not found:
            return course
        for rise in found:
            self._habit(rise.began.at)  # Its condition gives the usual level.
        last = len(self._levels) - 1
        return replace(course, rises=found, far_rank=tests.far_rank(last), is_fast=tests.is_fast(last))

    def _with_breaches(self, course: Course) -> Course:
        breaches = {}
        pending = {}
        for rule in self._series.rules:
            test = rules.Breaches(rule, self._levels, self._series)
            earlier, under_way = self._kept(self._series.course.breaches.get(rule.name, ()))
            found = episodes(self._levels, test.rank_at, test.has_left, first=self._first, under_way=under_way)
            if earlier or found:
                breaches[rule.name] = (*earlier, *found)
            if test.pending and (not found or found[-1].ended):
                pending[rule.name] = test.pending
        return replace(course, breaches=breaches, pending=pending)

    def _kept(self, stored: Sequence[Episode]) -> tuple[list[Episode], Episode | None]:
        """Return the stored episodes that still stand: those that have ended, and the one that is under way."""
        datum_since = self._series.datum_since
        kept = [one for one in stored if one.began.at < self.start and not (datum_since and one.began.at < datum_since)]
        oldest = self._levels[-1].at - NEWS_FOR
        ended = [episode for episode in kept if episode.ended and episode.ended.at >= oldest]
        return ended, next((episode for episode in kept if not episode.ended), None)

    def _has_fallen_for_an_hour(self) -> bool:
        levels = self._levels
        hour_ago = bisect_right(levels, levels[-1].at - HOUR, key=lambda level: level.at) - 1
        if hour_ago < 0:
            return False
        last_hour = [level.value for level in levels[hour_ago:]]
        return max(last_hour[1:]) < last_hour[0] and last_hour[-1] <= last_hour[-2]

    def _stuck_from(self, floods: Sequence[Episode]) -> Level | None:
        """A stuck sensor matters only in a flood, or if the river was rising fast enough to reach one."""
        series = self._series
        latest = self._levels[-1]
        if not (series.is_level and series.thresholds):
            return None
        held = list(takewhile(lambda level: level.value == latest.value, reversed(self._levels)))
        if latest.at - held[-1].at < _SHORTEST_STUCK:
            return None
        before = self._month.before_sticking()
        if not before:
            return None
        is_in_flood = any(not flood.ended for flood in floods)
        reach = latest.value + high_water.rise_per_hour(before, is_level=True) * high_water.HOURS_TO_FLOOD
        return before[-1] if is_in_flood or reach >= min(series.thresholds.values()) else None

    def _may_have_dropped(self, levels: Sequence[Level]) -> bool:
        """A jump upward counts too, because it may be the return from a drop that began before these readings."""
        if not self._series.is_level:
            return False
        steps = (new.value - old.value for old, new in pairwise(levels))
        has_large_step = any(step <= -drops.LEAST_DROP or step >= spikes.LEAST_JUMP for step in steps)
        return has_large_step or self._series.course.is_doubted

    def _habit(self, at: datetime) -> Habit:
        habits = self._series.memory.habits
        day = rises.day_of(at)
        if day not in habits:
            habits[day] = self._month.habit(day)
        return habits[day]

    @cached_property
    def _month(self) -> "Month":
        from riverwatch_dagster.hydrology.month import Month  # It loads numpy, which most commands do not need.

        oldest = min([self._loaded_from, *(rise.began.at for rise in self._series.course.rises)])
        graph = self._evidence.load_readings(self._series, self._series.on_this_datum(oldest - rises.MONTH - DAY))
        return Month(graph, min(self._series.thresholds.values(), default=math.inf))
