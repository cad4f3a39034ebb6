"""What a level means at a gauge: what it floods, and when the river was last as high."""

from dataclasses import dataclass
from datetime import UTC, datetime, time
from zoneinfo import ZoneInfo

from riverwatch_dagster.clock import DAY

# The NWS often gives a crest only a date, so a crest of the present flood can appear to precede the flood.
_SAME_FLOOD_WITHIN = DAY


@dataclass(frozen=True)
class Impact:
    """The NWS's description of what floods at a level. The statement is one line of plain text."""

    level: float
    statement: str


@dataclass(frozen=True)
class HistoricCrest:
    at: datetime
    value: float

    def month(self, timezone: str) -> str:
        """`June 1972`. The NWS writes a crest that has only a date as 00:00 UTC, and no time zone applies to that."""
        in_utc = self.at.astimezone(UTC)
        has_only_a_date = in_utc.time() == time()
        when = in_utc if has_only_a_date else self.at.astimezone(ZoneInfo(timezone))
        return f"{when:%B %Y}"


@dataclass(frozen=True)
class Meaning:
    """What can be said about one level. At most one of the last three fields is set."""

    # The highest impact that the level reaches.
    impact: Impact | None
    # The most recent crest at or above the level.
    last_as_high: HistoricCrest | None = None
    # The record crest, if the level is above it.
    record_passed: HistoricCrest | None = None
    # The level is above every crest since this year. It is no record, because one on an old datum may be higher.
    highest_listed_since: int | None = None


@dataclass(frozen=True)
class Landmarks:
    """The impacts and past crests of one series, in its unit. Empty if none are known."""

    # Lowest first.
    impacts: tuple[Impact, ...] = ()
    # Highest first.
    crests: tuple[HistoricCrest, ...] = ()
    # The level at which flooding begins, if the series has flood stages.
    flood_level: float | None = None
    # The highest of the crests that were measured from an old datum, which are not among `crests`.
    highest_on_old_datum: float | None = None

    def __bool__(self) -> bool:
        return bool(self.impacts or self.crests)

    def meaning(self, level: float, began: datetime | None = None) -> Meaning:
        """Describe a level. `began` is the start of the present high water, whose own crests do not count."""
        reached = [impact for impact in self.impacts if impact.level <= level]
        impact = reached[-1] if reached else None
        highest = self.highest(began)
        if highest is None or level <= highest.value:
            return Meaning(impact, last_as_high=self._last_as_high(level, began))
        if self.record(began):
            return Meaning(impact, record_passed=highest)
        return Meaning(impact, highest_listed_since=min(crest.at.year for crest in self.crests))

    def highest(self, began: datetime | None = None) -> HistoricCrest | None:
        """The highest crest on the present datum, before the present high water."""
        return next(iter(self._crests_before(began)), None)

    def record(self, began: datetime | None = None) -> HistoricCrest | None:
        """The highest crest before the present high water, or None if one on an old datum is higher."""
        highest = self.highest(began)
        if highest and self.highest_on_old_datum is not None and self.highest_on_old_datum > highest.value:
            return None
        return highest

    def _last_as_high(self, level: float, began: datetime | None) -> HistoricCrest | None:
        crests = self._crests_before(began)
        # The NWS lists floods. The river passes lower levels often, and nobody records when.
        is_flood = self.flood_level is not None and level >= self.flood_level
        is_among_crests = any(crest.value <= level for crest in crests)
        if not (is_flood or is_among_crests):
            return None
        as_high = [crest for crest in crests if crest.value >= level]
        return max(as_high, key=lambda crest: crest.at, default=None)

    def _crests_before(self, began: datetime | None) -> list[HistoricCrest]:
        if began is None:
            return list(self.crests)
        return [crest for crest in self.crests if crest.at < began - _SAME_FLOOD_WITHIN]
