"""What one series did in a period: its crest, its floods and its silences."""

from bisect import bisect_right
from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import datetime, timedelta

import numpy as np

from riverwatch_dagster.alarms import categories
from riverwatch_dagster.clock import HOUR, Window
from riverwatch_dagster.hydrology.episodes import Cadence, Episode
from riverwatch_dagster.hydrology.hydrograph import SECONDS_AN_HOUR, Hydrograph
from riverwatch_dagster.hydrology.levels import Level, instant
from riverwatch_dagster.phrases import FLOOD_CATEGORIES


@dataclass(frozen=True)
class Gauging:
    """How a series' readings are to be judged."""

    flood_stages: Mapping[str, float]
    cadence: Cadence
    is_level: bool
    # False for a push gauge with no heartbeat, whose silence is normal.
    expects_readings: bool = True
    # The first reading on the gauge's present datum, if that has changed. The flood stages apply from then on.
    datum_since: datetime | None = None


@dataclass(frozen=True)
class Flood:
    """A time at or above the gauge's lowest flood stage. It may have begun before the period."""

    began_at: datetime
    # The first reading below that stage again. None if the flood had not ended by the end of the period.
    ended_at: datetime | None
    # When the river first reached each category.
    reached_at: dict[str, datetime]


@dataclass(frozen=True)
class Silence:
    """The part of a gap between readings that lies in the period."""

    start: datetime
    end: datetime
    # None if there is no recent reading before the gap.
    last_value: float | None

    @property
    def hours(self) -> float:
        return (self.end - self.start) / HOUR


@dataclass(frozen=True)
class Course:
    silences: list[Silence]
    floods: list[Flood]
    hours_at_or_above: dict[str, float]
    # The period's first, highest and last readings. All are None if it has no reading.
    first: Level | None = None
    crest: Level | None = None
    last: Level | None = None
    category: str | None = None
    # How far the river rose to its crest, from its lowest before that in the period.
    rise: float = 0
    # A silence began or ended while the river was in the upper half of the period's range.
    may_have_been_higher: bool = False
    # Set if some of the period's readings are on an earlier datum.
    datum_changed_at: datetime | None = None

    @property
    def flood(self) -> Flood | None:
        """The flood of the crest."""
        if self.crest is None or self.category is None:
            return None
        return [flood for flood in self.floods if flood.began_at <= self.crest.at][-1]

    @property
    def hours_silent(self) -> float:
        return round(sum(silence.hours for silence in self.silences), 2)


def follow(graph: Hydrograph, gauging: Gauging, period: Window, known: Window) -> Course:
    """`graph` has the believable readings of `known`, which reaches beyond the period to show how its ends stood."""
    silences = _silences(graph, gauging, period, known) if gauging.expects_readings else []
    # A reading at the very end belongs to the next period, unless this one ends now.
    until = period.end if period.end == known.end else period.end - timedelta(milliseconds=1)
    judged = graph.between(gauging.datum_since.timestamp(), np.inf) if gauging.datum_since else graph
    floods = [flood for flood in _floods(judged, gauging, until) if not flood.ended_at or flood.ended_at > period.start]
    course = Course(silences, floods, _hours_at_or_above(judged, gauging, period, known))
    if gauging.datum_since and gauging.datum_since > period.start:
        course = replace(course, datum_changed_at=gauging.datum_since)

    # Heights on two datums cannot be compared, so the earlier one is used only if the period has no other.
    is_judged = gauging.datum_since is None or gauging.datum_since <= until
    within = (judged if is_judged else graph).between(period.start.timestamp(), until.timestamp())
    if not len(within.epochs):
        return course

    highest = int(within.stages.argmax())
    crest = _level(within, highest)
    edges = [edge.timestamp() for silence in silences for edge in (silence.start, silence.end)]
    halfway = (within.stages.min() + crest.value) / 2
    return replace(
        course,
        first=_level(within, 0),
        crest=crest,
        last=_level(within, -1),
        category=categories.category(categories.reached(crest.value, gauging.flood_stages)) if is_judged else None,
        rise=round(float(crest.value - within.stages[: highest + 1].min()), 4),
        may_have_been_higher=bool((within.stages[np.isin(within.epochs, edges)] >= halfway).any()),
    )


def _level(graph: Hydrograph, index: int) -> Level:
    return Level(instant(graph.epochs[index]), float(graph.stages[index]))


def _floods(graph: Hydrograph, gauging: Gauging, until: datetime) -> list[Flood]:
    high = np.flatnonzero(graph.stages >= min(gauging.flood_stages.values(), default=np.inf))
    if not len(high):
        return []
    # No flood can begin before the first high reading. The one before it shows how often the gauge is read.
    first = max(high[0] - 1, 0)
    levels = list(map(Level, map(instant, graph.epochs[first:].tolist()), graph.stages[first:].tolist()))
    found = categories.floods(levels, gauging.flood_stages, gauging.cadence, is_level=gauging.is_level)
    return [_flood(episode, levels, gauging, until) for episode in found if episode.began.at <= until]


def _flood(episode: Episode, levels: list[Level], gauging: Gauging, until: datetime) -> Flood:
    ended_at = None
    if episode.ended:
        # An episode ends once the river has stayed clear for a while, and a reader wants the time at which it fell.
        last_high = episode.stretches[0].last
        fell_at = levels[bisect_right(levels, last_high.at, key=lambda level: level.at)].at
        ended_at = fell_at if fell_at <= until else None
    reached_at: dict[str, datetime] = {}
    for stretch in episode.stretches:
        category = FLOOD_CATEGORIES[stretch.rank - 1]
        if category in gauging.flood_stages and stretch.began.at <= until:
            reached_at.setdefault(category, stretch.began.at)
    return Flood(episode.began.at, ended_at, reached_at)


def _hours_at_or_above(graph: Hydrograph, gauging: Gauging, period: Window, known: Window) -> dict[str, float]:
    """Each reading stands until the next one, unless a silence follows it."""
    edges = np.append(graph.epochs, known.end.timestamp())
    is_seen = np.diff(edges) <= gauging.cadence.stale_after.total_seconds()
    hours = np.diff(edges.clip(period.start.timestamp(), period.end.timestamp())) / SECONDS_AN_HOUR
    return {
        category: round(float(hours[is_seen & (graph.stages >= gauging.flood_stages[category])].sum()), 2)
        for category in FLOOD_CATEGORIES
        if category in gauging.flood_stages
    }


def _silences(graph: Hydrograph, gauging: Gauging, period: Window, known: Window) -> list[Silence]:
    """A gap that is long enough to make the gauge stale counts whole, from the reading before it."""
    edges = np.concatenate([[known.start.timestamp()], graph.epochs, [known.end.timestamp()]])
    silences = []
    for gap in np.flatnonzero(np.diff(edges) > gauging.cadence.stale_after.total_seconds()):
        start = max(instant(edges[gap]), period.start)
        end = min(instant(edges[gap + 1]), period.end)
        if start < end:
            silences.append(Silence(start, end, float(graph.stages[gap - 1]) if gap else None))
    return silences
