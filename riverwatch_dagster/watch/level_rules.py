"""Alarms about what the river does: flood categories, and users' own rules. Only readings close them."""

from bisect import bisect_left
from collections.abc import Sequence
from datetime import datetime, timedelta
from decimal import Decimal
from typing import NamedTuple

from riverwatch_dagster import phrases
from riverwatch_dagster.clock import HOUR, iso
from riverwatch_dagster.config.alerts import Rule
from riverwatch_dagster.config.gauges import FLOOD_CATEGORIES
from riverwatch_dagster.watch.board import Board, Kind, Subject

FALL_MARGIN = Decimal("0.2")
FALL_AFTER = HOUR


class Level(NamedTuple):
    at: datetime
    value: Decimal


def look_back(rules: Sequence[Rule]) -> timedelta:
    """How far before the unseen readings `see_levels` must be shown."""
    return max((rule.rising.within for rule in rules if rule.rising), default=timedelta())


def see_levels(board: Board, subject: Subject, rules: Sequence[Rule], levels: Sequence[Level]) -> None:
    """Show the rules, in order, each usable reading later than the last they saw."""
    memory = subject.memory
    for index, level in enumerate(levels):
        if memory.readings_seen_to and level.at <= memory.readings_seen_to:
            continue
        if memory.readings_seen_to and level.at - memory.readings_seen_to > subject.stale_after:
            memory.below_since.clear()  # A silence is no part of an hour of low readings.
        memory.readings_seen_to = level.at
        if subject.flood_stages:
            _see_flood(board, subject, level)
        for rule in rules:
            _see_rule(board, subject, rule, level, _breaches(rule, levels, index))


def fire_unconfirmed(board: Board, subject: Subject, rules: Sequence[Rule], now: datetime) -> None:
    """The sustain timer: a gauge that went silent during a breach cannot be waited for."""
    for rule in rules:
        since = subject.memory.breached_since.get(rule.name)
        if since and subject.deadline and now > (due := max(subject.deadline, since + (rule.sustain or timedelta()))):
            _raise(board, subject, rule, due, subject.last_reading | {"unconfirmed": True})


def describe(rule: Rule) -> str:
    if rule.rising:
        rise = phrases.quantity(rule.rising.by, rule.parameter)
        return f"rising {rise} within {phrases.duration(rule.rising.within)}"
    side, limit = ("above", rule.above) if rule.above is not None else ("below", rule.below)
    return f"{side} {phrases.quantity(limit, rule.parameter)}"


def _see_flood(board: Board, subject: Subject, level: Level) -> None:
    alarm, below_since = board.find(subject.series_id, Kind.FLOOD), subject.memory.below_since
    was, rank = alarm.rank if alarm else 0, 0
    for category, stage in subject.flood_stages.items():
        height = FLOOD_CATEGORIES.index(category) + 1
        if height <= was and level.value <= stage - FALL_MARGIN:
            holds = level.at - below_since.setdefault(category, level.at) < FALL_AFTER
        else:
            below_since.pop(category, None)
            holds = height <= was or level.value >= stage
        rank = max(rank, height * holds)

    if rank != was:
        detail = {"category": _category(rank), "previous": _category(was), **_reading(level)}
        if alarm is None:
            alarm = board.open(subject.series_id, Kind.FLOOD, level.at, detail, rank=rank)
        elif rank:
            board.change(alarm, rank, level.at, detail)
        else:
            board.close(alarm, level.at, detail)
    if alarm and rank:
        alarm.evidence_at = level.at
        alarm.detail["crest"] = max(alarm.detail.get("crest", float(level.value)), float(level.value))


def _category(rank: int) -> str | None:
    return FLOOD_CATEGORIES[rank - 1] if rank else None


def _breaches(rule: Rule, levels: Sequence[Level], index: int) -> bool | None:
    """None if the readings cannot say, as for a rise with nothing before it."""
    level = levels[index]
    if rule.above is not None:
        return level.value > rule.above
    if rule.below is not None:
        return level.value < rule.below
    assert rule.rising
    earlier = levels[bisect_left(levels, level.at - rule.rising.within, key=lambda one: one.at) : index]
    return level.value - min(one.value for one in earlier) >= rule.rising.by if earlier else None


def _see_rule(board: Board, subject: Subject, rule: Rule, level: Level, breaches: bool | None) -> None:
    alarm, pending = board.find(subject.series_id, Kind.RULE, rule.name), subject.memory.breached_since
    if breaches is None:
        return
    if not breaches:
        pending.pop(rule.name, None)
        if alarm:
            board.close(alarm, level.at, _reading(level))
    elif alarm:
        alarm.evidence_at = level.at
        alarm.detail.pop("unconfirmed", None)
    elif level.at - pending.setdefault(rule.name, level.at) >= (rule.sustain or timedelta()):
        _raise(board, subject, rule, level.at, _reading(level))


def _raise(board: Board, subject: Subject, rule: Rule, at: datetime, detail: dict[str, object]) -> None:
    since = subject.memory.breached_since.pop(rule.name)
    board.open(
        subject.series_id, Kind.RULE, at, {"condition": describe(rule), "since": iso(since), **detail}, rule.name
    )


def _reading(level: Level) -> dict[str, object]:
    return {"value": float(level.value), "observed_at": iso(level.at)}
