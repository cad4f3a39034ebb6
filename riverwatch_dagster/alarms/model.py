"""A condition is what is wrong with a series now. An alarm is a condition that has been stored under a number."""

from dataclasses import dataclass, field, replace
from datetime import datetime, timedelta
from typing import Any, Literal, NamedTuple

from riverwatch_dagster.alarms.categories import MINOR
from riverwatch_dagster.alarms.causes import Cause, Why
from riverwatch_dagster.alarms.kinds import KINDS, ORDER, Kind
from riverwatch_dagster.hydrology.episodes import Episode, Extent
from riverwatch_dagster.hydrology.levels import Level


@dataclass(frozen=True)
class Ending:
    at: datetime
    # It needs no message, as when a forecast comes true and the flood is told instead.
    is_quiet: bool = False
    # With a cause the alarm is withdrawn: it no longer applies, which is not a recovery.
    cause: Cause | None = None


class Seriousness(NamedTuple):
    """The one order of messages, titles, pagers, `status`, the page and digests. A greater one is more serious."""

    # The river's category if it is `minor` or more, and otherwise 0.
    flood: int
    is_urgent: bool
    category: int
    kind: int


@dataclass(frozen=True, kw_only=True)
class Condition:
    """Plain data, which each evaluation computes afresh."""

    kind: str
    # Tells apart the conditions of one kind and series, such as a user's rules.
    name: str = ""
    # When the trouble began, and when it was confirmed if that was later.
    since: datetime
    confirmed_at: datetime | None = None
    ending: Ending | None = None

    # How bad it is. For a flood, the rank is its category, from 1 (action) to 4 (major).
    rank: int = 0
    # The rank of the last reading alone, which is lower while a fall is being confirmed. None means `rank`.
    reading_rank: int | None = None
    # Counts any other way in which it gets worse, such as the number of gauges that cannot be seen.
    degree: int = 0
    is_urgent: bool = False
    is_high_water: bool = False
    basis: Literal["reading", "nws", "estimate"] = "reading"
    # Its latest evidence is good, and it is waiting for more before it ends.
    is_recovering: bool = False

    # Its opening is not worth a message, and is told only along with other news of its gauge.
    is_aside: bool = False
    reminds: bool = False
    # The wait before the first reminder. None means the subscriber's `remind_every`.
    first_reminder: timedelta | None = None
    # If it rests on a private rule, the only subscribers who may hear of it.
    to: tuple[str, ...] = ()

    # The readings that it rests on, and the thresholds that they were judged by.
    episode: Episode | None = None
    limits: dict[str, float] = field(default_factory=dict)
    # Its highest level, if a higher one is worse news, and the last high point that was followed by a clear fall.
    peak: Level | None = None
    crest: Level | None = None

    # When it may next change, other than by a reading, a check or its series' deadline.
    changes_at: datetime | None = None
    # What else the wording and the events need, as JSON values.
    facts: dict[str, Any] = field(default_factory=dict)

    @property
    def key(self) -> tuple[str, str]:
        """No two open conditions of a series have the same key."""
        return self.kind, self.name

    @property
    def shown_rank(self) -> int:
        """The rank that a message gives, so that a title never contradicts the level beside it."""
        return self.rank if self.reading_rank is None else min(self.rank, self.reading_rank)

    @property
    def extents(self) -> list[Extent]:
        return [stretch.extent for stretch in self.episode.stretches] if self.episode else []

    def seriousness(self, missed_rank: int = 0) -> Seriousness:
        """`missed_rank` is that of a peak which the reader has not heard of."""
        is_open = self.ending is None
        rank = max(self.shown_rank if is_open else 0, missed_rank)
        category = rank if KINDS[self.kind].has_category else 0
        is_urgent = category >= MINOR or (self.is_urgent and (is_open or missed_rank > 0))
        return Seriousness(category if category >= MINOR else 0, is_urgent, category, -ORDER[self.kind])

    def with_facts(self, **facts: Any) -> "Condition":
        return replace(self, facts=self.facts | facts)

    def ended(self, at: datetime, *, is_quiet: bool = False, **facts: Any) -> "Condition":
        return replace(self, ending=Ending(at, is_quiet), is_recovering=False, facts=self.facts | facts)

    def withdrawn(self, at: datetime, why: Why, reading: str = "") -> "Condition":
        return replace(self, ending=Ending(at, cause=Cause.of(why, reading)))


@dataclass(frozen=True)
class Acknowledgement:
    # A subscriber's link counts for their escalation chain. None is `riverwatch ack`, which counts for everyone.
    by: str | None
    at: datetime
    # The alarm's peak as they knew it. A step above this cancels the acknowledgement, as does any other worse news.
    level: float | None = None
    is_cancelled: bool = False


@dataclass
class Noticed:
    """When an evaluation found each change, which is later than the reading that showed it. Batches wait from these."""

    opening: datetime
    fall: datetime | None = None
    crest: datetime | None = None
    end: datetime | None = None


@dataclass(eq=False)
class Alarm:
    alarm_id: int
    series_id: int
    condition: Condition
    noticed: Noticed
    # How often it has got worse. An acknowledgement link is good only while this stays the same.
    worsenings: int = 0
    acknowledgements: tuple[Acknowledgement, ...] = ()
    # Why it was last lowered, if the river did not do it.
    correction: Cause | None = None
    # It has ended, and nobody is still owed a message about it.
    settled: bool = False

    @property
    def kind(self) -> Kind:
        return KINDS[self.condition.kind]

    @property
    def is_open(self) -> bool:
        return self.condition.ending is None

    @property
    def withdrawal(self) -> Cause | None:
        return self.condition.ending.cause if self.condition.ending else None

    @property
    def subject(self) -> str:
        """The question that it answers. What each recipient was last told is recorded by subject."""
        return f"{self.series_id} {self.kind.subject or self.kind.name} {self.condition.name}".strip()

    @property
    def acknowledgement(self) -> Acknowledgement | None:
        """The latest one that still stands."""
        return next((one for one in reversed(self.acknowledgements) if not one.is_cancelled), None)

    def is_acknowledged_for(self, names: frozenset[str]) -> bool:
        """Return whether one of these subscribers, or `riverwatch ack`, has acknowledged it as it is now."""
        return any(not one.is_cancelled and (one.by is None or one.by in names) for one in self.acknowledgements)

    def acknowledge(self, by: str | None, now: datetime, level: float | None = None) -> None:
        peak = self.condition.peak
        if level is None and peak:
            level = peak.value
        others = [one for one in self.acknowledgements if one.by != by]
        self.acknowledgements = (*others, Acknowledgement(by, now, level))
