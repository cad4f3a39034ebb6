"""The source is down, stalled, or fails for some gauges. Each is one condition, however many gauges it hides."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import asdict, replace
from datetime import datetime
from typing import Any

from riverwatch_dagster.alarms.evidence import Case, LastHeard
from riverwatch_dagster.alarms.model import Condition
from riverwatch_dagster.alarms.series import STANDS_FOR, Series
from riverwatch_dagster.clock import DAY, HOUR
from riverwatch_dagster.history.checks import SOURCE

# Trouble that returns within this time is flapping, and its alarm stays open until it has been well this long.
_WELL_FOR = HOUR
# It takes this many gauges to tell a stalled source from gauges that have failed.
_FEWEST_GAUGES = 5
# A stall begins when the first share of the gauges is overdue, and is over below the second.
_STALLED_SHARE = 0.8
FLOWING_SHARE = 0.5
_MOST_KEPT = 50


def down(case: Case) -> Iterator[Condition]:
    streak = case.series.memory.streak
    trouble = case.before("source")
    for check in case.evidence.checks.get(SOURCE, ()):
        streak.flips_on(check, case.evidence.config.outages)
        if trouble and check.is_up:
            trouble = _recovering(case, trouble, check.at, is_sure=not streak.is_out)
        elif trouble:
            trouble = _failing(trouble, error=check.error)
        elif streak.is_out and streak.first_down and not check.is_up:
            trouble = _begun(case, "source", streak.first_down.at, check.at, error=check.error)
        if trouble and trouble.ending:
            yield trouble
            trouble = None
    if trouble:
        yield trouble


def stalled(case: Case) -> Iterator[Condition]:
    now = case.now
    before = case.before("source_stalled")
    heard = case.evidence.last_heard()
    live = _live(heard)
    if live and not any(gauge.is_answered for gauge in live):
        yield from case.unchanged("source_stalled")  # Nothing can be said of a source that has not been heard.
        return
    late = [gauge for gauge in live if now > gauge.observed_at + gauge.overdue_after]
    share = len(late) / len(live) if live else 0
    if before and share >= _STALLED_SHARE:
        yield _failing(before, overdue=len(late), count=len(live))
    elif before:
        yield _recovering(case, before, now, is_sure=share < FLOWING_SHARE)
    elif len(heard) >= _FEWEST_GAUGES and len(live) >= _FEWEST_GAUGES * _STALLED_SHARE:
        answered = [gauge for gauge in late if gauge.is_answered]
        has_missed_a_deadline = any(now > gauge.observed_at + gauge.stale_after for gauge in answered)
        if has_missed_a_deadline and len(answered) / len(live) >= _STALLED_SHARE:
            newest = max(gauge.observed_at for gauge in answered)
            if now - newest <= STANDS_FOR:
                yield _begun(case, "source_stalled", newest, now, overdue=len(answered), count=len(live))


def _live(gauges: Sequence[LastHeard]) -> list[LastHeard]:
    """Gauges that died on their own say nothing of the source."""
    newest = max((gauge.observed_at for gauge in gauges), default=None)
    return [gauge for gauge in gauges if newest and not gauge.is_out and newest - gauge.observed_at <= DAY]


def failing_for_some(case: Case) -> Iterator[Condition]:
    """Only some requests keep failing. While the source itself fails, its own condition speaks for them."""
    unseen = case.evidence.unseen
    before = case.before("unseen")
    if unseen is None or case.evidence.source_is_down:
        yield from case.unchanged("unseen")
        return
    facts = {"gauges": [asdict(gauge) for gauge in unseen[:_MOST_KEPT]], "count": len(unseen)}
    if before and unseen:
        # While it flaps, only a greater number than ever is worse news.
        most = max(before.degree, len(unseen)) if before.facts["is_flapping"] else len(unseen)
        yield replace(_failing(before, **facts), degree=most)
    elif before:
        yield _recovering(case, before, case.now, is_sure=True)
    elif unseen:
        yield replace(_begun(case, "unseen", case.now, case.now, **facts), degree=len(unseen))


def _begun(case: Case, kind: str, since: datetime, at: datetime, **facts: Any) -> Condition:
    recovered_at = case.series.memory.recovered_at.get(kind)
    facts["is_flapping"] = recovered_at is not None and at - recovered_at <= _WELL_FOR
    return Condition(kind=kind, since=since, confirmed_at=at, reminds=True, facts=facts)


def _failing(trouble: Condition, **facts: Any) -> Condition:
    return replace(trouble, is_recovering=False, changes_at=None).with_facts(**facts)


def _recovering(case: Case, trouble: Condition, at: datetime, *, is_sure: bool) -> Condition:
    well_at = min(trouble.changes_at or at + _WELL_FOR, at + _WELL_FOR)
    if at >= well_at or (is_sure and not trouble.facts["is_flapping"]):
        case.series.memory.recovered_at[trouble.kind] = at
        return trouble.ended(at)
    return replace(trouble, is_recovering=True, changes_at=well_at)


def is_down(source: Sequence[Condition]) -> bool:
    return any(one.kind == "source" and not one.facts["is_flapping"] for one in source)


def is_stalled(source: Sequence[Condition]) -> bool:
    """Return whether the source is stalled at this moment, in which case a gauge's silence is the source's fault."""
    return any(one.kind == "source_stalled" and not one.is_recovering for one in source)


def is_flapping(source: Sequence[Condition]) -> bool:
    return any(one.facts.get("is_flapping") for one in source)


def could_be_stalled(source: Iterable[Condition], series: Iterable[Series], now: datetime) -> bool:
    """Whether it is worth counting the gauges: there is a stall, or a silence that has no alarm of its own yet."""
    return any(one.kind == "source_stalled" for one in source) or any(
        one.is_answered and one.may_go_silent and one.newest and now > one.newest.at + one.stale_after
        for one in series
        if not one.memory.streak.is_out
    )
