"""Notices as the outbox stores them, so that a message which has waited can be written afresh."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import Any, Self

from sqlalchemy import Connection

from riverwatch_dagster.alarms import incidents
from riverwatch_dagster.alarms.model import UNHEARD, Alarm, Alarms
from riverwatch_dagster.alarms.series import Series
from riverwatch_dagster.db.statements import as_json, run
from riverwatch_dagster.notify.notice import Notice, Reason, reason_once_over
from riverwatch_dagster.notify.pending import is_redundant

# Lower than the rank of any open alarm.
_SHOWN_AS_OVER = -1


@dataclass(frozen=True)
class Mention:
    """A stored `Notice`. Earlier releases stored only the first three fields."""

    alarm_id: int
    reason: str
    heard: int
    told_level: float | None = None
    told_at: datetime | None = None
    is_step: bool = False
    has_eased: bool = False
    updates: tuple[str, ...] = ()
    is_acknowledged: bool = False
    has_faded: bool = False

    @classmethod
    def of(cls, notice: Notice) -> Self:
        return cls(
            alarm_id=notice.alarm.alarm_id,
            reason=notice.reason.name,
            heard=notice.heard,
            told_level=notice.told_level,
            told_at=notice.told_at,
            is_step=notice.is_step,
            has_eased=notice.has_eased,
            updates=notice.updates,
            is_acknowledged=notice.is_acknowledged,
            has_faded=notice.has_faded,
        )


def restated(mentions: Mapping[int, Sequence[Mention]], alarms: Alarms, now: datetime) -> list[Notice]:
    """Turn what undelivered messages said about each alarm, oldest first, into notices that are true now."""
    # An alarm that has begun again is included even if it was not mentioned. Without it, the end of the earlier one
    # would read as an all-clear.
    keys = {alarm.key for alarm in alarms.all if alarm.alarm_id in mentions}
    concerned = (one for one in alarms.all if one.alarm_id in mentions or (one.key in keys and not one.closed_at))
    notices = []
    for incident in incidents.grouped(concerned, alarms).values():
        for alarm in incident:
            series = alarms.series[alarm.series_id]
            if _is_ended_by_its_cover(alarm, series, incident, now):
                continue
            notice = _restate(alarm, series, mentions.get(alarm.alarm_id, ()))
            if not is_redundant(alarm, notice.heard, incident, alarms):
                notices.append(notice)
    return notices


def note_restated(conn: Connection, subscriber: str, notices: Sequence[Notice], alarms: Alarms) -> None:
    """Record that a message written afresh may show lower ranks, so that a return to a higher one is told again."""
    ranks = {}
    for notice in notices:
        alarm = notice.alarm
        if alarm.closed_at:
            # The record may have this end waiting for its batch. The reader knows of it now, so a relapse is news.
            ranks[str(alarm.alarm_id)] = _SHOWN_AS_OVER
        else:
            ranks[str(alarm.alarm_id)] = alarm.facts.shown_rank(alarm, alarms.series[alarm.series_id])
    run(
        conn,
        "notify/lower_shown_ranks.sql",
        subscriber=subscriber,
        ranks=as_json(ranks),
        alarm_ids=list(map(int, ranks)),
    )


def _is_ended_by_its_cover(alarm: Alarm[Any], series: Series, incident: Sequence[Alarm[Any]], now: datetime) -> bool:
    """Return whether an alarm is all but over, and one that took it over has already ended.

    No later message tells the end of such an alarm, so this one must not announce it as open.
    """
    if alarm.closed_at or not alarm.facts.is_recovering(series, now):
        return False
    return any(alarm.kind in other.facts.covers and other.closed_at for other in incident)


def _restate(alarm: Alarm[Any], series: Series, mentions: Sequence[Mention]) -> Notice:
    if not mentions:
        return Notice(alarm, Reason.WORSE, UNHEARD)
    # The reader has had none of these messages, so what they last heard is what the oldest one says they had.
    oldest = mentions[0]
    mentioned_updates = {key for mention in mentions for key in mention.updates}
    updates = tuple(update.key for update in alarm.facts.updates(alarm, series) if update.key in mentioned_updates)
    reason = _reason_now(alarm, min(Reason[mention.reason] for mention in mentions))
    has_eased = reason is Reason.EASED or any(mention.has_eased for mention in mentions)
    return Notice(
        alarm,
        reason,
        heard=min(mention.heard for mention in mentions),
        told_level=oldest.told_level,
        told_at=oldest.told_at,
        is_step=_is_still_a_step(alarm, series, mentions),
        has_eased=has_eased and reason > Reason.REMINDER,
        updates=updates,
        acknowledged_by=alarm.acknowledged_by if reason is Reason.ACKNOWLEDGED else None,
        is_acknowledged=mentions[-1].is_acknowledged or alarm.is_acknowledged_for_everyone,
        has_faded=all(mention.has_faded for mention in mentions),
    )


def _reason_now(alarm: Alarm[Any], reason: Reason) -> Reason:
    if alarm.closed_at:
        return reason_once_over(alarm, is_worse=reason is Reason.WORSE)
    if reason is Reason.ACKNOWLEDGED and not alarm.acknowledged_by:
        return Reason.STANDING
    return reason


def _is_still_a_step(alarm: Alarm[Any], series: Series, mentions: Sequence[Mention]) -> bool:
    """Return whether steps were the only worse news, and the river is still above the last level that was delivered."""
    worse = [mention for mention in mentions if mention.reason == Reason.WORSE.name]
    if alarm.closed_at or not worse or not all(mention.is_step for mention in worse):
        return False
    level = alarm.facts.level(alarm, series)
    told_level = mentions[0].told_level
    return level is not None and told_level is not None and bool(level > told_level)
