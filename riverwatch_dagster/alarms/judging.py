"""One pass of every kind's rule over the series that an evaluation looks at."""

import logging
from collections.abc import Iterable
from datetime import datetime

from riverwatch_dagster.alarms.evidence import LEAD_IN, Evidence
from riverwatch_dagster.alarms.kinds import KINDS
from riverwatch_dagster.alarms.kinds.level import LevelKind
from riverwatch_dagster.alarms.kinds.lost import SilentInHighWater
from riverwatch_dagster.alarms.kinds.rule import look_back
from riverwatch_dagster.alarms.kinds.unseen import UnseenInHighWater
from riverwatch_dagster.alarms.memory import Memory
from riverwatch_dagster.alarms.model import Alarms
from riverwatch_dagster.alarms.series import Series
from riverwatch_dagster.config.model import Config
from riverwatch_dagster.history.checks import SOURCE

_GLOBAL = [kind for kind in KINDS.values() if kind.is_global]
_OF_A_GAUGE = [kind for kind in KINDS.values() if not kind.is_global]

log = logging.getLogger(__name__)


def apply(alarms: Alarms, evidence: Evidence, series_ids: Iterable[int]) -> None:
    """The source comes first, since its state decides what a gauge's silence means."""
    for series_id in sorted(series_ids):
        series = alarms.series[series_id]
        if not series.is_watched:
            _stop_watching(alarms, series, evidence.now)
            continue
        for kind in _GLOBAL if series_id == SOURCE else _OF_A_GAUGE:
            try:
                kind.judge(alarms, series, evidence)
            except Exception as error:  # One rule's fault at one gauge must not cost any other alarm.
                log.exception("The %s rule failed on series %s", kind.kind, series_id)
                alarms.failures[series_id] = f"{kind.kind}: {type(error).__name__}"


def needs_readings_from(alarms: Alarms, series: Series, seen_to: datetime, changed_from: datetime) -> datetime:
    """The earliest reading that can bear on a series' alarms."""
    earliest = [seen_to, changed_from, series.observed_at or seen_to]
    for alarm in alarms.of(series.series_id):
        if isinstance(alarm.facts, LevelKind):
            start = alarm.facts.rereads_from(alarm, has_past_changed=changed_from <= seen_to)
            earliest.append(start or seen_to)
    return min(earliest) - max(LEAD_IN, series.stale_after) - look_back(series.rules)


def needs_surroundings(alarms: Alarms, series: Series, config: Config, now: datetime) -> bool:
    """Return whether a rule must know what came before the series' last reading, to judge if it was high."""
    if SilentInHighWater.needs_surroundings(alarms, series, now):
        return True
    return UnseenInHighWater.needs_surroundings(alarms, series, config.outages, now)


def _stop_watching(alarms: Alarms, series: Series, now: datetime) -> None:
    why = "Its season is over" if series.is_configured else "It was removed from the configuration"
    for alarm in alarms.of(series.series_id):
        alarms.withdraw(alarm, now, f"{why}, so it is no longer watched. The river itself may be as it was.")
    series.memory = Memory()
