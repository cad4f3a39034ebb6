"""The events that a change to an alarm adds to the log."""

from collections.abc import Iterator
from datetime import datetime, timedelta
from typing import Any

from riverwatch_dagster.alarms import kinds
from riverwatch_dagster.alarms.categories import category
from riverwatch_dagster.alarms.course import NEWS_FOR
from riverwatch_dagster.alarms.evidence import Case
from riverwatch_dagster.alarms.model import Alarm, Condition, Ending
from riverwatch_dagster.clock import iso
from riverwatch_dagster.history.events import Event
from riverwatch_dagster.hydrology.episodes import Episode
from riverwatch_dagster.hydrology.levels import Level

_Logged = tuple[datetime, str, dict[str, Any]]


def about(alarm: Alarm, at: datetime, kind: str, detail: dict[str, Any], origin: str = "observed") -> Event:
    identity: dict[str, Any] = {"alarm_id": alarm.alarm_id}
    if alarm.condition.name:
        identity["name"] = alarm.condition.name
    if alarm.condition.to:
        identity["private"] = True
    return Event(at, kind, alarm.series_id, identity | detail, origin)


def of_change(alarm: Alarm, before: Condition | None, case: Case) -> list[Event]:
    """`before` is None for a new alarm."""
    return [about(alarm, *logged) for logged in _of_change(alarm, before, case)]


def reading(level: Level) -> dict[str, Any]:
    return {"value": level.value, "observed_at": iso(level.at)}


def _of_change(alarm: Alarm, before: Condition | None, case: Case) -> Iterator[_Logged]:
    condition = alarm.condition
    ending = condition.ending
    if ending and ending.cause:
        if not (before and before.ending and before.ending.cause):
            is_retracted = condition.kind == "flood" and ending.cause.is_false_reading
            detail = {"alarm": condition.kind, "because": ending.cause.sentence}
            yield ending.at, kinds.RETRACTED if is_retracted else kinds.WITHDRAWN, detail
    elif condition.kind == "flood" and condition.episode:
        oldest = condition.since if case.is_catching_up else case.now - NEWS_FOR
        yield from _of_categories(condition, condition.episode, before, oldest)
        yield from _of_correction_and_crest(alarm, before, case)
    elif alarm.kind.events:
        yield from _of_other_kind(alarm, before, case, *alarm.kind.events)


def _of_other_kind(alarm: Alarm, before: Condition | None, case: Case, opened: str, ended: str) -> Iterator[_Logged]:
    condition = alarm.condition
    facts = {key: value for key, value in condition.facts.items() if value is not None and value is not False}
    facts["since"] = iso(condition.since)
    if not before or (before.ending and not condition.ending):
        yield condition.confirmed_at or condition.since, opened, facts
    elif not alarm.kind.is_lost and (condition.rank != before.rank or condition.degree > before.degree):
        is_by_a_reading = condition.episode and len(condition.episode.stretches) > len(before.extents)
        yield condition.extents[-1].first if is_by_a_reading else case.now, opened, facts

    estimate = case.series.estimate
    estimated_rank = facts.get("estimated_rank", 0)
    if estimate and estimated_rank > (before.facts.get("estimated_rank", 0) if before else 0):
        yield case.now, kinds.ESTIMATED, {"category": category(estimated_rank), "estimate": estimate.stage}

    if condition.ending and not (before and before.ending):
        detail = {key: condition.facts[key] for key in ("ending", "is_believed") if key in condition.facts}
        last = reading(condition.episode.ended) if condition.episode and condition.episode.ended else {}
        yield condition.ending.at, ended, _duration(condition, condition.ending) | detail | last


def _of_categories(flood: Condition, episode: Episode, before: Condition | None, oldest: datetime) -> Iterator[_Logged]:
    """Each change of category is dated by the reading that made it. What was over before `oldest` is left out."""
    new = episode.new_since(before.extents if before else [], oldest)
    stored = before.episode.stretches if before and before.episode else ()
    were_open = [stretch.extent for stretch in stored if not stretch.ended]
    going_on = [stretch for stretch in episode.stretches if any(map(stretch.continues, were_open))]
    changes = {stretch.began for stretch in new} | {stretch.ended for stretch in (*new, *going_on) if stretch.ended}
    for level in sorted(changes):
        rank = episode.rank_at(level.at)
        previous = episode.rank_at(level.at - timedelta.resolution)
        detail = {"category": category(rank), "previous": category(previous), **reading(level)}
        if flood.facts.get("unconfirmed") and level == episode.stretches[-1].began:
            detail["unconfirmed"] = True
        if flood.ending and not rank:
            yield level.at, "flood_ended", _duration(flood, flood.ending) | detail
        else:
            yield level.at, "flood", detail


def _of_correction_and_crest(alarm: Alarm, before: Condition | None, case: Case) -> Iterator[_Logged]:
    flood = alarm.condition
    latest = case.series.latest
    if before and latest and alarm.correction and alarm.is_open and flood.rank < before.rank:
        detail = {"category": category(flood.rank), "previous": category(before.rank), **reading(latest)}
        yield case.now, kinds.RETRACTED if alarm.correction.is_false_reading else "flood", detail
    if flood.crest and flood.crest != (before.crest if before else None):
        yield flood.crest.at, kinds.CRESTED, reading(flood.crest)


def _duration(condition: Condition, ending: Ending) -> dict[str, Any]:
    return {"duration_seconds": int((ending.at - condition.since).total_seconds())}
