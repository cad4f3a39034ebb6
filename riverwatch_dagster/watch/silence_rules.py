"""Alarms about what we do not hear: a gauge, a gauge in flood, some gauges' requests, the source, our own runs."""

from collections.abc import Mapping, Sequence
from datetime import datetime
from typing import Any

from riverwatch_dagster.clock import iso
from riverwatch_dagster.config.model import Outages
from riverwatch_dagster.history.checks import SOURCE
from riverwatch_dagster.history.streak import Check
from riverwatch_dagster.watch.board import Alarm, Board, Kind, Subject

_MOST_GAUGES_NAMED = 50


def see_check(board: Board, subject: Subject, check: Check, rule: Outages) -> None:
    """Only polled checks come here, so no recompute can open or close an alarm."""
    streak = subject.memory.streak
    kind = Kind.SOURCE if subject.series_id == SOURCE else Kind.OUTAGE
    alarm = board.find(subject.series_id, kind)
    if alarm and kind is Kind.OUTAGE and check.at < alarm.since and not _has_reported_since(alarm, subject):
        return
    if not streak.flips_on(check, rule):
        return
    if alarm:
        board.close(alarm, check.at)
    elif streak.is_out and streak.first_down:
        detail = {"since": iso(streak.first_down.at), "error": check.error}
        board.open(subject.series_id, kind, check.at, detail if kind is Kind.SOURCE else detail | _silence(subject))


def see_watchdog(board: Board, subject: Subject, now: datetime, *, announce_stale: bool) -> None:
    """A gauge in flood is missed at its deadline, without waiting for two polls to agree."""
    flood = board.find(subject.series_id, Kind.FLOOD)
    is_silent = subject.in_sight and subject.is_stale(now)
    for kind, applies in ((Kind.SILENT_IN_FLOOD, flood is not None), (Kind.STALE, announce_stale)):
        if alarm := board.find(subject.series_id, kind):
            if not subject.is_stale(now) and _has_reported_since(alarm, subject):
                board.close(alarm, now)
        elif applies and is_silent and subject.deadline:
            category = {"category": flood.detail["category"]} if flood else {}
            detail = {"since": iso(subject.deadline), **category, **_silence(subject)}
            board.open(subject.series_id, kind, subject.deadline, detail, rank=flood.rank if flood else 0)


def see_unseen(board: Board, unseen: Sequence[Mapping[str, Any]], source_status: str, now: datetime) -> None:
    """Gauges whose requests keep failing. While the source itself fails, its alarm speaks for them."""
    detail = {"gauges": [dict(gauge) for gauge in unseen[:_MOST_GAUGES_NAMED]], "count": len(unseen)}
    if source_status == "down":
        if source := board.find(SOURCE, Kind.SOURCE):
            source.detail["in_flood"] = [dict(g) for g in unseen[:_MOST_GAUGES_NAMED] if g["flood_category"]]
        return
    alarm = board.find(SOURCE, Kind.UNSEEN)
    rank = int(any(gauge["flood_category"] for gauge in unseen))
    if not unseen:
        if alarm:
            board.close(alarm, now)
    elif not alarm:
        board.open(SOURCE, Kind.UNSEEN, now, detail, rank=rank)
    elif rank > alarm.rank:
        board.change(alarm, rank, now, detail)
    else:
        alarm.detail |= detail


def see_failing_jobs(board: Board, jobs: Sequence[str], now: datetime) -> None:
    """One alarm for as long as any job of ours keeps failing."""
    alarm = board.find(SOURCE, Kind.RUN_FAILURE)
    if alarm and not jobs:
        board.close(alarm, now)
    elif alarm:
        alarm.detail["jobs"] = sorted(jobs)
    elif jobs:
        board.open(SOURCE, Kind.RUN_FAILURE, now, {"jobs": sorted(jobs)})


def _silence(subject: Subject) -> dict[str, Any]:
    return subject.last_reading | {"stale_after_seconds": subject.stale_after.total_seconds()}


def _has_reported_since(alarm: Alarm, subject: Subject) -> bool:
    """A clock that steps back makes an old reading look fresh, and that is no recovery."""
    return bool(alarm.detail["observed_at"] != subject.last_reading["observed_at"])
