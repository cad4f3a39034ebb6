"""One evaluation against the database: gather what is new, compute the conditions, and store the alarms."""

import logging
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import Literal

import msgspec
from sqlalchemy import Connection

from riverwatch_dagster.alarms import engine, store
from riverwatch_dagster.alarms.course import NEWS_FOR
from riverwatch_dagster.alarms.model import Alarm
from riverwatch_dagster.alarms.reconcile import Ledger
from riverwatch_dagster.alarms.series import STANDS_FOR, Series
from riverwatch_dagster.config.model import Config
from riverwatch_dagster.db.database import Database
from riverwatch_dagster.db.statements import optional, run
from riverwatch_dagster.estimates import store as estimate_store
from riverwatch_dagster.evaluation import gather
from riverwatch_dagster.history import events
from riverwatch_dagster.ingest.nws import flood_stages, forecasts, observations
from riverwatch_dagster.notify.audience import worst_first
from riverwatch_dagster.notify.block import Block, Setting
from riverwatch_dagster.notify.difference import Notice
from riverwatch_dagster.watch import health, watching
from riverwatch_dagster.watch.health import Edges

log = logging.getLogger(__name__)

_MOST_LISTED = 20


@dataclass(frozen=True)
class AlarmChange:
    """What an evaluation did to one alarm, in a form that Dagster's UI and the terminal can show."""

    alarm_id: int
    kind: str
    change: Literal["opened", "changed", "ended"]
    # Both are empty for an alarm about the source or about Riverwatch itself.
    site_code: str
    parameter_code: str
    headline: str


@dataclass(frozen=True)
class Evaluation:
    edges: Edges
    changes: list[AlarmChange]
    open_alarms: int
    # The headlines of the most serious of those. It is filled only if there are changes.
    worst_open: list[str]


def evaluate(
    db: Database, config: Config, now: datetime, *, with_checks: bool = True, failing_jobs: Sequence[str] | None = None
) -> Evaluation:
    """Bring the alarms up to date. It holds the write lock, and does nothing on behalf of any subscriber."""
    try:
        estimate_store.update(db, now, new_only=not with_checks)
    except Exception:  # Estimates only add to warnings, so a fault in them must not block an alert.
        log.exception("Continuing without new estimates")
    with db.write() as conn:
        edges = health.settle(conn, now)
        optional(conn, "comparing datums", lambda: flood_stages.compare_datums(conn))
        watching.record_evaluation(conn, now)
        checks = gather.take_checks(conn) if with_checks else None
        changed_from, catching_up = gather.take_changed_readings(conn, now)
        with_news, has_forecasts = _series_with_other_news(conn, now)
        series = store.load_series(conn, now, [*changed_from, *(checks or ()), *with_news])
        has_forecasts &= store.add_forecasts(conn, series, now)
        # An episode is found again for a day after the series' last reading, which may itself be a week old.
        alarms = store.load_alarms(conn, of_series=list(changed_from), ended_after=now - STANDS_FOR - 2 * NEWS_FOR)
        last_id = run(conn, "SELECT coalesce(max(alarm_id), 0) FROM alarms").scalar_one()
        ledger = Ledger(alarms, last_id)

        evidence = gather.evidence(conn, config, now, series, ledger, changed_from, checks)
        evidence.own = gather.own_evidence(conn, config, now, failing_jobs)
        evidence.has_forecasts = has_forecasts
        evidence.catching_up = catching_up
        memories = {series_id: msgspec.json.encode(one.memory) for series_id, one in series.items()}
        failed = engine.evaluate(ledger, series.values(), evidence)

        gather.put_back(conn, {series_id: changed_from[series_id] for series_id in failed & changed_from.keys()})
        remembered = [one for one in series.values() if msgspec.json.encode(one.memory) != memories[one.series_id]]
        _save(conn, ledger, remembered, news_at=now if config.subscribers and ledger.events else None)
    return _summary(edges, ledger, series, last_id, Setting(series, now, config.timezone))


def _series_with_other_news(conn: Connection, now: datetime) -> tuple[list[int], bool]:
    """Return the series to evaluate although their readings are unchanged, and whether forecasts could be loaded."""
    flooding = optional(conn, "forecasts", lambda: forecasts.flooding(conn, now))
    observed = optional(conn, "the NWS's observations", lambda: observations.current(conn, now))
    in_trouble = run(conn, "evaluation/series_to_evaluate.sql", now=now).scalars()
    return [*in_trouble, *(flooding or ()), *(observed or ())], flooding is not None


def _save(conn: Connection, ledger: Ledger, remembered: list[Series], news_at: datetime | None) -> None:
    if ledger.changed:
        store.save_alarms(conn, ledger.changed.values())
        store.note_change(conn, news_at=news_at)
    if remembered:
        store.save_memories(conn, remembered)
    if ledger.events:
        events.log(conn, sorted(ledger.events, key=lambda event: event.occurred_at))


def _summary(edges: Edges, ledger: Ledger, series: Mapping[int, Series], last_id: int, setting: Setting) -> Evaluation:
    def headline(alarm: Alarm) -> str:
        return Block([Notice(alarm)], setting).headline

    def describe(alarm: Alarm) -> AlarmChange:
        its = series[alarm.series_id]
        change: Literal["opened", "changed"] = "opened" if alarm.alarm_id > last_id else "changed"
        codes = (its.site_code, its.parameter_code)
        return AlarmChange(
            alarm.alarm_id, alarm.kind.name, change if alarm.is_open else "ended", *codes, headline(alarm)
        )

    with_events = {event.detail["alarm_id"] for event in ledger.events}
    changed = [one for one in ledger.changed.values() if one.alarm_id in with_events or not one.kind.events]
    open_alarms = [alarm for alarm in ledger if alarm.is_open]
    worst_open = map(headline, worst_first(open_alarms)[:_MOST_LISTED]) if changed else ()
    return Evaluation(edges, [describe(alarm) for alarm in worst_first(changed)], len(open_alarms), list(worst_open))
