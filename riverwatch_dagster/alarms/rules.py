"""A user's own rule: above, below or rising. Its breaches end with the same margin and hour as a flood."""

from bisect import bisect_left
from collections.abc import Sequence
from datetime import timedelta
from itertools import groupby

from riverwatch_dagster import phrases
from riverwatch_dagster.alarms.series import Series
from riverwatch_dagster.config.alerts import Rule
from riverwatch_dagster.hydrology.episodes import CLEAR_FOR, Episode
from riverwatch_dagster.hydrology.levels import Level
from riverwatch_dagster.hydrology.margins import CLEAR


def describe(rule: Rule) -> str:
    """Return the rule's condition in words."""
    if rule.rising:
        rise = phrases.quantity(rule.rising.by, rule.parameter)
        return f"rising {rise} within {phrases.duration(rule.rising.within)}"
    if rule.above is not None:
        return f"above {phrases.quantity(rule.above, rule.parameter)}"
    return f"below {phrases.quantity(rule.below, rule.parameter)}"


def limits(rule: Rule) -> dict[str, float]:
    """Return the rule's condition as numbers, by which an edit is noticed."""
    if rule.rising:
        return {"rising": float(rule.rising.by), "within": rule.rising.within.total_seconds()}
    if rule.above is not None:
        return {"above": float(rule.above)}
    assert rule.below is not None
    return {"below": float(rule.below)}


def sustain(rule: Rule) -> timedelta:
    return rule.sustain or timedelta()


def is_past(rule: Rule, value: float) -> bool:
    """Return whether one value breaches an `above` or a `below` rule."""
    if rule.above is not None:
        return value > float(rule.above)
    return rule.below is not None and value < float(rule.below)


def look_back(rules: Sequence[Rule]) -> timedelta:
    """Return how far before a reading these rules look to judge it."""
    return max((rule.rising.within for rule in rules if rule.rising), default=timedelta())


class Breaches:
    """One rule over some readings. `rank_at` and `has_left` are what `episodes` takes."""

    def __init__(self, rule: Rule, levels: Sequence[Level], series: Series) -> None:
        self._rule = rule
        self._levels = levels
        self._series = series
        verdicts = [self._verdict(index) for index in range(len(levels))]
        self._is_breach = [is_breach for is_breach, _ in verdicts]
        self._is_clear = [is_clear for _, is_clear in verdicts]
        # The indexes of the readings in breaches that lasted the rule's `for`.
        self._lasting: set[int] = set()
        # The first reading of a breach that goes on at the last reading, and has not lasted that long yet.
        self.pending: Level | None = None
        self._find_lasting()

    def rank_at(self, index: int, standing: int) -> int:
        return int(self._is_breach[index] and (standing > 0 or index in self._lasting))

    def has_left(self, index: int, _: int, __: Episode) -> bool:
        if not self._series.cadence.has_been_clear(self._levels, index, self._is_clear.__getitem__):
            return False
        return not (self._rule.rising and self._is_still_rising(index))

    def _find_lasting(self) -> None:
        # A reading that a `rising` rule has nothing to compare with neither begins nor breaks a breach.
        known = [index for index, is_breach in enumerate(self._is_breach) if is_breach or self._is_comparable(index)]
        for is_breach, run in groupby(known, self._is_breach.__getitem__):
            indexes = list(run)
            if not is_breach:
                continue
            if self._length(indexes[0], indexes[-1]) >= sustain(self._rule):
                self._lasting.update(indexes)
            elif indexes[-1] == known[-1]:
                self.pending = self._levels[indexes[0]]

    def _length(self, first: int, last: int) -> timedelta:
        """A breach goes on through a silence, since nothing shows that it ended."""
        end = self._levels[last].at
        following = self._levels[min(last + 1, len(self._levels) - 1)].at
        if self._series.expects_readings and following - end > self._series.stale_after:
            end = following
        return end - self._levels[first].at

    def _is_comparable(self, index: int) -> bool:
        rising = self._rule.rising
        return not rising or (index > 0 and self._levels[index].at - self._levels[index - 1].at <= rising.within)

    def _verdict(self, index: int) -> tuple[bool, bool]:
        """Return whether a reading breaches the rule, and whether it is clear of it. In the margin it is neither."""
        rule = self._rule
        value = self._levels[index].value
        is_level = self._series.is_level
        if rule.above is not None:
            return is_past(rule, value), value <= CLEAR.below(float(rule.above), is_level=is_level)
        if rule.below is not None:
            return is_past(rule, value), value >= CLEAR.above(float(rule.below), is_level=is_level)
        assert rule.rising
        if not self._is_comparable(index):
            return False, False
        rise = self._rise_within(index, rule.rising.within)
        by = float(rule.rising.by)
        # A rule about a rise that is smaller than the margin must still be able to end.
        return rise >= by, rise <= max(CLEAR.below(by, is_level=is_level), by / 2)

    def _rise_within(self, index: int, length: timedelta) -> float:
        level = self._levels[index]
        first = bisect_left(self._levels, level.at - length, key=lambda one: one.at)
        return round(level.value - min(one.value for one in self._levels[min(first, index - 1) : index]), 6)

    def _is_still_rising(self, index: int) -> bool:
        rise = self._rise_within(index, CLEAR_FOR)
        return rise > 0 and not phrases.is_steady(rise, self._series.parameter_code, self._levels[index].value)
