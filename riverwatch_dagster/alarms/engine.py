"""One evaluation: compute each series' conditions, and bring its alarms into line with them."""

import logging
from collections.abc import Callable, Iterable, Iterator, Sequence
from datetime import datetime
from functools import partial
from typing import NamedTuple

from riverwatch_dagster.alarms import ahead, course, own, river, rules, sight, source
from riverwatch_dagster.alarms.causes import Why
from riverwatch_dagster.alarms.evidence import Case, Evidence
from riverwatch_dagster.alarms.model import Condition
from riverwatch_dagster.alarms.reconcile import Ledger
from riverwatch_dagster.alarms.series import Course, Memory, Series
from riverwatch_dagster.history.checks import SOURCE

log = logging.getLogger(__name__)


class Finder(NamedTuple):
    """A function that yields the conditions of some kinds. An open alarm that it does not yield has ended."""

    kinds: tuple[str, ...]
    find: Callable[[Case], Iterator[Condition]]


# Each may look at the conditions of those before it.
OF_A_GAUGE = [
    Finder(("flood",), river.floods),
    Finder(("unusual_rise",), river.unusual_rises),
    Finder(("rule",), river.breaches),
    Finder(("nws_rise",), river.nws_rise),
    Finder(("rule_expected",), ahead.expected_breaches),
    Finder(("forecast",), ahead.forecast_flood),
    Finder(("sensor_drop", "sensor_stuck"), sight.failing_sensor),
    Finder((*sight.LOST, "outage", "unreliable", "stale"), sight.conditions),
]
_OF_EPISODES = ("flood", "unusual_rise", "rule")
OF_THE_SOURCE = [
    Finder(("source",), source.down),
    Finder(("source_stalled",), source.stalled),
    Finder(("unseen",), source.failing_for_some),
    *(Finder((kind,), partial(own.condition, kind)) for kind in own.FINDERS),
]


def evaluate(ledger: Ledger, series: Iterable[Series], evidence: Evidence) -> set[int]:
    """Evaluate some series, and return the ids of those whose readings must be looked at again after a failure.

    The source comes first, since its state decides what a gauge's silence means.
    """
    failed = set()
    of_source = ledger.standing(SOURCE).values()
    for one in sorted(series, key=lambda one: one.series_id):
        case = Case(one, evidence, ledger.standing(one.series_id), tuple(of_source))
        if not one.is_watched:
            why = Why.SEASON_OVER if one.is_configured else Why.GAUGE_REMOVED
            case.found = [before.withdrawn(evidence.now, why) for before in case.standing.values()]
            one.memory = Memory()
        elif errors := _find_conditions(case):
            failed.add(one.series_id)
            facts = {"error": errors[0]}
            case.found.append(Condition(kind="not_judged", since=evidence.now, reminds=True, facts=facts))
        ledger.reconcile(case)
        if one.series_id == SOURCE:
            of_source = ledger.standing(SOURCE).values()
    return failed


def changes_at(series: Series, ledger: Ledger) -> Iterator[datetime]:
    """Yield the times at which a series' conditions may change, although no reading or check has come."""
    yield from filter(None, (one.changes_at for one in ledger.standing(series.series_id).values()))
    if series.deadline and series.newest:
        yield from (series.deadline, series.newest.at + series.stale_after)
    pending = series.course.pending
    yield from (pending[rule.name].at + rules.sustain(rule) for rule in series.rules if rule.name in pending)


def _find_conditions(case: Case) -> list[str]:
    """Fill `case.found`, and return what failed. A fault in one step costs no other, and ends no alarm."""
    errors = []
    finders: Sequence[Finder] = OF_A_GAUGE
    if case.series.series_id == SOURCE:
        finders = OF_THE_SOURCE
        if not case.evidence.has_forecasts:
            errors.append("forecast: they could not be loaded")
    else:
        try:
            _follow_readings(case)
        except Exception as error:
            errors.append(_logged("readings", case, error))
            finders = [finder for finder in finders if finder.kinds[0] not in _OF_EPISODES]
            case.found += case.unchanged(*_OF_EPISODES)
    for kinds, find in finders:
        try:
            case.found += list(find(case))
        except Exception as error:
            errors.append(_logged(kinds[0], case, error))
            case.found += case.unchanged(*kinds)
            case.is_reread = case.is_reread and kinds[0] not in _OF_EPISODES
    return errors


def _follow_readings(case: Case) -> None:
    series = case.series
    memory = series.memory
    changed_from = case.evidence.changed_from.get(series.series_id)
    if changed_from:
        memory.course = course.follow(series, changed_from, case.standing.values(), case.evidence)
        memory.low_water_at = None
        case.is_reread = True
    elif memory.course.latest != series.newest and not memory.course.is_eventful:
        # Its newer readings were too calm to be worth following.
        memory.course = Course(latest=series.newest, floods=memory.course.floods)


def _logged(step: str, case: Case, error: Exception) -> str:
    log.exception("Could not evaluate %s for series %s", step, case.series.series_id)
    return f"{step}: {type(error).__name__}"
