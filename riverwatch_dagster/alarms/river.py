"""The conditions about how high a river is: floods, unusual rises, users' rules, and what the NWS observes."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from riverwatch_dagster.alarms import rules
from riverwatch_dagster.alarms.categories import ACTION, MINOR, MODERATE, REMINDERS, category, reached
from riverwatch_dagster.alarms.causes import Why
from riverwatch_dagster.alarms.events import reading
from riverwatch_dagster.alarms.evidence import Case
from riverwatch_dagster.alarms.model import Condition, Ending
from riverwatch_dagster.alarms.series import Series
from riverwatch_dagster.clock import HOUR
from riverwatch_dagster.config.alerts import Rule
from riverwatch_dagster.hydrology import rises
from riverwatch_dagster.hydrology.episodes import Episode, Stretch
from riverwatch_dagster.hydrology.levels import Level
from riverwatch_dagster.hydrology.margins import CREST


def floods(case: Case) -> Iterator[Condition]:
    series = case.series
    before = case.before("flood")
    for episode in _to_report(case, series.course.floods, before):
        rank = episode.rank or episode.highest_rank
        reading_rank = reached(series.value, series.thresholds)
        yield replace(
            _of_episode("flood", episode, series),
            rank=rank,
            reading_rank=reading_rank,
            is_urgent=rank >= MINOR,
            is_high_water=True,
            # The last reading sets the wait, so that reminders slow down as soon as the river falls.
            reminds=reading_rank > ACTION,
            first_reminder=REMINDERS.get(reading_rank),
            limits=_with_datum(series.thresholds, series),
            crest=_crest(episode, series, before.crest if before else None),
        ).with_facts(category=category(episode.rank))


def _crest(episode: Episode, series: Series, earlier: Level | None) -> Level | None:
    """Return the crest since the flood's last rise in category, if it is `moderate` or more."""
    course = series.course
    surge = episode.stretches[-1]
    if earlier and not (surge.began.at <= earlier.at and earlier.value <= surge.peak.value):
        earlier = None
    if not course.latest or course.undecided_from or surge.rank < MODERATE:
        return earlier
    # A waver just above a crest is not another one.
    is_new = earlier is None or CREST.is_risen(earlier.value, surge.peak.value, is_level=series.is_level)
    has_fallen = CREST.is_fallen(surge.peak.value, course.latest.value, is_level=series.is_level)
    is_falling = course.has_fallen_for_an_hour and course.latest.at - surge.peak.at >= HOUR
    return surge.peak if is_new and has_fallen and is_falling else earlier


def unusual_rises(case: Case) -> Iterator[Condition]:
    series = case.series
    course = series.course
    before = case.before("unusual_rise")
    gauge = case.evidence.config.by_site.get(series.site_code)
    if gauge and not gauge.unusual_rise:
        yield from (one.withdrawn(case.now, Why.TURNED_OFF) for one in case.unchanged("unusual_rise"))
        return
    for episode in _to_report(case, course.rises, before):
        habit = series.memory.habits[rises.day_of(episode.began.at)]
        latest_step_up = episode.stretches[-1].began
        rise = replace(
            _of_episode("unusual_rise", episode, series),
            rank=episode.highest_rank,
            is_urgent=episode.highest_rank == rises.URGENT,
            is_high_water=True,
            # The alarm can stay open for a week after its peak, so it reminds only while the river is that far up.
            reminds=course.far_rank == rises.URGENT,
            first_reminder=REMINDERS[MINOR],
            limits=_with_datum({}, series),
        ).with_facts(
            test="far" if habit.far_rank(latest_step_up.value) else "fast",
            usual=round(habit.median, 2),
            **reading(latest_step_up),
        )
        yield _with_rise_ending(rise, episode, series)


def _with_rise_ending(rise: Condition, episode: Episode, series: Series) -> Condition:
    ended = episode.ended
    if not ended:
        return rise
    if any(flood.rank_at(ended.at) >= episode.highest_rank for flood in series.course.floods):
        return rise.ended(ended.at, is_quiet=True, ending="became_flood")
    return rise.with_facts(ending="expired" if ended.at - episode.peak.at >= rises.EXPIRES_AFTER else "fell")


def breaches(case: Case) -> Iterator[Condition]:
    series = case.series
    by_name = {rule.name: rule for rule in series.rules}
    for before in case.unchanged("rule"):
        if before.name not in by_name:
            yield before.withdrawn(case.now, Why.RULE_REMOVED)
        elif before.limits != _with_datum(rules.limits(by_name[before.name]), series):
            yield before.withdrawn(case.now, Why.RULE_CHANGED)
    for rule in series.rules:
        before_now = case.before("rule", rule.name)
        for episode in _to_report(case, series.course.breaches.get(rule.name, ()), before_now):
            yield _breach(rule, episode, series)
        yield from _breach_cut_short(case, rule)


def _breach(rule: Rule, episode: Episode, series: Series) -> Condition:
    condition = _of_episode("rule", episode, series)
    is_breached = episode.stretches[0].last == series.latest
    rank = MINOR if rule.urgent else ACTION
    return replace(
        condition,
        name=rule.name,
        confirmed_at=episode.began.at + rules.sustain(rule),
        rank=rank,
        reading_rank=rank if is_breached else 0,
        is_urgent=rule.urgent,
        is_high_water=series.measures_water and rule.above is not None and is_breached and not series.is_trickle,
        reminds=is_breached,
        first_reminder=REMINDERS[MINOR] if rule.urgent else None,
        to=rule.to,
        limits=_with_datum(rules.limits(rule), series),
        peak=condition.peak if series.measures_water and rule.below is None else None,
    ).with_facts(condition=rules.describe(rule), **reading(episode.began))


def _breach_cut_short(case: Case, rule: Rule) -> Iterator[Condition]:
    """A gauge that goes silent before the rule's `for` is up raises the breach as unconfirmed."""
    series = case.series
    first = series.course.pending.get(rule.name)
    if not (first and series.latest and series.deadline):
        return
    due = max(series.deadline, first.at + rules.sustain(rule))
    if case.before("rule", rule.name) or (series.is_answered and case.now > due and series.reading_stands(case.now)):
        episode = Episode((Stretch(1, first, series.latest, series.latest),))
        yield replace(_breach(rule, episode, series), confirmed_at=due).with_facts(unconfirmed=True)


def nws_rise(case: Case) -> Iterator[Condition]:
    """A rise that the NWS has observed while USGS cannot show the river."""
    series = case.series
    before = case.before("nws_rise")
    observation = series.nws_observation
    observed = [before.peak if before else None, Level(observation.at, observation.value) if observation else None]
    unseen_by_usgs = [level for level in observed if level and _is_worse_than_usgs(level, case)]
    if not unseen_by_usgs:
        if (
            before
            and not case.is_open("flood")
            and before.peak
            and not series.has_reported_since(before.peak.at - HOUR)
        ):
            yield before.withdrawn(case.now, Why.STAGES_CHANGED)
        return
    peak = max(unseen_by_usgs, key=lambda level: level.value)
    rank = reached(peak.value, series.thresholds)
    # Without flood stages, it opens only in high water that has risen by another step.
    is_urgent = rank >= MINOR or not series.thresholds
    yield Condition(
        kind="nws_rise",
        since=min(peak.at, case.now),
        rank=rank,
        is_urgent=is_urgent,
        is_high_water=True,
        basis="nws",
        reminds=is_urgent,
        first_reminder=REMINDERS[max(rank, MINOR)],
        peak=peak,
        facts={"category": category(rank), **reading(peak)},
    )


def _is_worse_than_usgs(observed: Level, case: Case) -> bool:
    """Return whether an observation is newer than our readings, and a category or a step above what they showed."""
    series = case.series
    if series.observed_at and series.observed_at >= observed.at:
        return False
    flood = case.is_open("flood")
    if reached(observed.value, series.thresholds) > (flood.rank if flood else 0):
        return True
    river = flood or case.is_open("unusual_rise")
    if river and river.peak:
        return series.is_step(river.peak.value, observed.value, river.since)
    is_high = any(one.is_high_water and not one.to for one in case.standing.values())
    return is_high and series.value is not None and series.is_step(series.value, observed.value, observed.at)


def _to_report(case: Case, episodes: Iterable[Episode], before: Condition | None) -> Iterator[Episode]:
    """Yield the episodes that can be alarms. One that has ended can change only when the readings do."""
    if before or case.series.reading_stands(case.now):
        yield from (episode for episode in episodes if case.is_reread or not episode.ended)


def _of_episode(kind: str, episode: Episode, series: Series) -> Condition:
    undecided_from = series.course.undecided_from
    newest_claim = max(episode.peak.at, episode.stretches[-1].began.at)
    is_unconfirmed = undecided_from is not None and newest_claim >= undecided_from
    return Condition(
        kind=kind,
        since=episode.began.at,
        ending=Ending(episode.ended.at) if episode.ended else None,
        episode=episode,
        peak=episode.peak,
        facts={"unconfirmed": True} if is_unconfirmed else {},
    )


def _with_datum(limits: dict[str, float], series: Series) -> dict[str, float]:
    """A threshold means something else on another datum."""
    return limits | {"datum_since": series.datum_since.timestamp()} if series.datum_since else limits
