"""Looking ahead: when a river is expected to reach a level, by the NWS's forecast or by its own pace."""

from bisect import bisect_left
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from datetime import datetime, timedelta
from itertools import pairwise

from riverwatch_dagster.alarms import rules
from riverwatch_dagster.alarms.categories import MINOR, MODERATE, category, rank_of, reached
from riverwatch_dagster.alarms.causes import Why
from riverwatch_dagster.alarms.evidence import Case
from riverwatch_dagster.alarms.model import Condition
from riverwatch_dagster.alarms.series import Series
from riverwatch_dagster.clock import HOUR, iso
from riverwatch_dagster.config.alerts import Rule
from riverwatch_dagster.hydrology.levels import Level
from riverwatch_dagster.hydrology.margins import CLEAR, STEP
from riverwatch_dagster.hydrology.rises import Habit
from riverwatch_dagster.ingest.nws.forecasts import SHOWN_FOR, Forecast
from riverwatch_dagster.watch.health import Outlook

PACE_HOLDS_FOR = 3 * HOUR
# Readings that are further apart than this give no pace.
_LONGEST_STEP = 1.5 * HOUR
# A river with a daily range of this much, as on a tide or below a dam, rises every day and then stops.
_RESTLESS_FEET = 1
_TIMES_THE_RANGE = 2
# An expected level is given up when neither basis has held for this long.
_LAPSES_AFTER = 6 * HOUR
# A forecast crest this close in time to the river's own peak is the same crest.
_SAME_CREST_WITHIN = 12 * HOUR


def pace(levels: Sequence[Level], series: Series, habit: Callable[[datetime], Habit]) -> float:
    """Return the rise in an hour that can be carried forward, or 0 if it would reach none of the series' levels."""
    latest = levels[-1]
    ahead = [value for _, value in _levels_ahead(series, series.rules, latest.value)]
    if not series.is_level or not ahead:
        return 0
    rise = round(min(_rise_in(levels, HOUR), 2 * _rise_in(levels, HOUR / 2)), 6)
    if latest.value + rise * (PACE_HOLDS_FOR / HOUR) < min(ahead):
        return 0
    usual = habit(latest.at)
    is_restless = usual.median_range >= _RESTLESS_FEET
    is_beyond_its_range = latest.value - usual.median > _TIMES_THE_RANGE * usual.median_range
    return max(rise, 0) if is_beyond_its_range or not is_restless else 0


def _rise_in(levels: Sequence[Level], length: timedelta) -> float:
    latest = levels[-1]
    start = latest.at - length
    after = bisect_left(levels, start, key=lambda level: level.at)
    if levels[after].at == start:
        return latest.value - levels[after].value
    if after == 0 or levels[after].at - levels[after - 1].at > _LONGEST_STEP:
        return 0
    old, new = levels[after - 1 : after + 1]
    return latest.value - (old.value + (new.value - old.value) * ((start - old.at) / (new.at - old.at)))


def outlooks(series: Series, among: Iterable[Rule], now: datetime) -> list[Outlook]:
    """Return when the river is expected to reach the next flood category and each of some rules, soonest first."""
    if series.value is None or not (series.forecast or series.course.pace):
        return []
    expected = (_expect(name, value, series, now) for name, value in _levels_ahead(series, among, series.value))
    return sorted(filter(None, expected), key=lambda outlook: (outlook.at, outlook.value))


def _levels_ahead(series: Series, among: Iterable[Rule], value: float) -> Iterator[tuple[str, float]]:
    rank = reached(value, series.thresholds)
    higher = [stage for name, stage in series.thresholds.items() if rank_of(name) > rank]
    if higher:
        yield category(reached(min(higher), series.thresholds)) or "", min(higher)
    for rule in among:
        if rule.above is not None and rule.warn_ahead and value <= rule.above:
            yield rule.name, float(rule.above)


def _expect(name: str, value: float, series: Series, now: datetime) -> Outlook | None:
    latest = series.latest
    if not latest:
        return None
    found = []
    if series.forecast and (at := _forecast_to_reach(value, series.forecast, latest, now)):
        found.append(Outlook(name, value, at, "nws"))
    rise = series.course.pace
    is_fresh = not series.is_stale(now) and now - latest.at <= PACE_HOLDS_FOR
    if rise and is_fresh and (wait := round((value - latest.value) / rise, 6) * HOUR) <= PACE_HOLDS_FOR:
        found.append(Outlook(name, value, (latest.at + wait).replace(microsecond=0), "pace"))
    return min(found, key=lambda outlook: outlook.at, default=None)


def _forecast_to_reach(value: float, forecast: Forecast, latest: Level, now: datetime) -> datetime | None:
    if forecast.only_falls or forecast.crest < value:
        return None
    points = [Level(*point) for point in forecast.points]
    to_come = [point for point in points if point.at >= now]
    past = [point for point in points if point.at < now]
    # Where the forecast has already passed the level and the river has not, the line starts from the river.
    start = past[-1] if past and past[-1].value < value else latest
    for old, new in pairwise([start, *to_come]):
        if old.value < value <= new.value:
            share = (value - old.value) / (new.value - old.value)
            return (old.at + (new.at - old.at) * share).replace(microsecond=0)
    return None


def expected_breaches(case: Case) -> Iterator[Condition]:
    """An `above` rule that the river is expected to reach."""
    series = case.series
    if not case.evidence.has_forecasts and any(case.unchanged("rule_expected")):
        yield from case.unchanged("rule_expected")
        return
    by_name = {rule.name: rule for rule in series.rules if rule.above is not None and rule.warn_ahead}
    for before in case.unchanged("rule_expected"):
        if before.name not in by_name or before.limits != rules.limits(by_name[before.name]):
            yield before.withdrawn(case.now, Why.RULE_CHANGED if before.name in by_name else Why.RULE_REMOVED)
    for rule in by_name.values():
        before_now = case.before("rule_expected", rule.name)
        is_same_rule = before_now is not None and before_now.limits == rules.limits(rule)
        yield from _expected_breach(case, rule, before_now if is_same_rule else None)


def _expected_breach(case: Case, rule: Rule, before: Condition | None) -> Iterator[Condition]:
    series = case.series
    fired = [one for one in case.found if one.key == ("rule", rule.name) and not (one.ending and one.ending.cause)]
    if any(not one.ending or (before and one.ending.at > before.since) for one in fired):
        if before:
            yield before.ended(case.now, is_quiet=True, has_come_true=True)
        return
    if rule.name in series.course.pending or series.value is None:
        yield from filter(None, [before])
    elif outlook := _expect(rule.name, float(rule.above or 0), series, case.now):
        yield Condition(
            kind="rule_expected",
            name=rule.name,
            since=case.now,
            is_urgent=True,
            basis="nws" if outlook.basis == "nws" else "estimate",
            to=rule.to,
            limits=rules.limits(rule),
            facts={"level": outlook.value, "expected_at": iso(outlook.at), "basis": outlook.basis},
        )
    elif before:
        lapses_at = before.changes_at or case.now + _LAPSES_AFTER
        # A gauge that has gone silent has not shown that the water is staying away.
        has_lapsed = case.now >= lapses_at and not series.is_stale(case.now)
        yield before.ended(case.now) if has_lapsed else replace(before, changes_at=lapses_at)


def forecast_flood(case: Case) -> Iterator[Condition]:
    """The NWS forecasts a flood of `minor` or more that is worse than the river has shown."""
    series = case.series
    before = case.before("forecast")
    forecast = series.forecast
    if not case.evidence.has_forecasts:
        yield from case.unchanged("forecast")
        return
    flood = case.is_open("flood")
    has_come_true = before is not None and flood is not None and flood.rank >= before.rank
    rank = _rank_with_margin(forecast, series, before.rank if before else 0) if forecast else 0
    if forecast and rank >= MINOR and _is_worse_than_river(forecast, rank, series):
        yield Condition(
            kind="forecast",
            since=case.now,
            rank=rank,
            is_urgent=rank >= MODERATE,
            basis="nws",
            peak=Level(forecast.crest_at, forecast.crest),
            facts={
                "category": category(rank),
                "crest": forecast.crest,
                "crest_at": iso(forecast.crest_at),
                "issued_at": iso(forecast.issued_at),
            },
        )
    elif before and has_come_true and not _was_taken_back(before, series):
        yield before.ended(case.now, is_quiet=True, has_come_true=True)
    elif before and not forecast:
        issued_at = datetime.fromisoformat(before.facts["issued_at"])
        has_expired = case.now >= min(datetime.fromisoformat(before.facts["crest_at"]), issued_at + SHOWN_FOR)
        yield before.ended(case.now, is_quiet=True) if has_expired else before.withdrawn(case.now, Why.NO_FORECAST)


def _rank_with_margin(forecast: Forecast, series: Series, standing: int) -> int:
    """A category that was forecast stands until the crest is clear of its stage."""
    held = (
        rank_of(name)
        for name, stage in series.thresholds.items()
        if rank_of(name) <= standing and forecast.crest > CLEAR.below(stage, is_level=series.is_level)
    )
    return max([rank_of(forecast.category), *held])


def _is_worse_than_river(forecast: Forecast, rank: int, series: Series) -> bool:
    if not series.course.floods or series.value is None:
        return True
    flood = series.course.floods[-1]
    # A river that crests early, or falls faster than forecast, does not make the same forecast news again.
    is_same_crest = forecast.only_falls or abs(forecast.crest_at - flood.peak.at) <= _SAME_CREST_WITHIN
    river_rank, river_level = (flood.highest_rank, flood.peak.value) if is_same_crest else (flood.rank, series.value)
    return rank > river_rank or STEP.is_risen(river_level, forecast.crest, is_level=series.is_level)


def _was_taken_back(before: Condition, series: Series) -> bool:
    """The river is in the category that was forecast, but neither it nor the forecast is near that crest any more."""
    if not (before.peak and series.forecast and series.course.floods):
        return False
    highest = max(series.forecast.crest, series.course.floods[-1].peak.value)
    return STEP.is_risen(highest, before.peak.value, is_level=series.is_level)
