"""Gathering from the database what one evaluation shows the alarm rules."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from functools import partial

from sqlalchemy import Connection

from riverwatch_dagster.alarms import judging
from riverwatch_dagster.alarms.evidence import CREST_NEWS_FOR, Evidence, LastHeard, Surroundings, UnseenGauge
from riverwatch_dagster.alarms.kinds.source import FLOWING_SHARE, could_be_stalled
from riverwatch_dagster.alarms.model import Alarms
from riverwatch_dagster.alarms.optional import optional
from riverwatch_dagster.alarms.own_evidence import OwnEvidence
from riverwatch_dagster.alarms.readings import Readings, screen
from riverwatch_dagster.config.gauges import DELIVERY
from riverwatch_dagster.config.model import Config
from riverwatch_dagster.db.statements import Row, run
from riverwatch_dagster.evaluation import readings, surroundings
from riverwatch_dagster.history.outdated import Span
from riverwatch_dagster.history.streak import Check
from riverwatch_dagster.hydrology import high_water, rises, spikes
from riverwatch_dagster.parameters import LEVELS
from riverwatch_dagster.watch import health
from riverwatch_dagster.watch.poll import LONGEST_LOOK

# Each takes a month of readings. Any more wait for the next evaluation.
_MOST_NEWLY_SILENT = 200


@dataclass(frozen=True)
class Unjudged:
    """The checks and readings that no evaluation has seen yet."""

    with_checks: bool
    checks: dict[int, list[Check]]
    # One row for each series whose readings have changed.
    changed: Sequence[Row]

    @property
    def series_ids(self) -> list[int]:
        return [*self.checks, *(row.series_id for row in self.changed)]


def take_unjudged(conn: Connection, now: datetime, *, with_checks: bool) -> Unjudged:
    """Once the caller's transaction commits, these count as judged."""
    checks = _take_checks(conn) if with_checks else {}
    limits = {"now": now, "news_from": now - CREST_NEWS_FOR, "earliest": now - LONGEST_LOOK}
    rules = {
        "levels": list(LEVELS),
        "fast_feet": rises.FAST_FEET,
        "far_feet": rises.FAR_FEET,
        "month": rises.MONTH,
        "recent": rises.RECENT,
        "hours_to_flood": high_water.HOURS_TO_FLOOD,
    }
    changed = run(conn, "evaluation/take_readings.sql", **limits, **rules).all()
    return Unjudged(with_checks, checks, changed)


def evidence(
    conn: Connection, alarms: Alarms, unjudged: Unjudged, own: OwnEvidence, config: Config, now: datetime
) -> Evidence:
    return Evidence(
        now,
        config,
        checks=unjudged.checks,
        readings=_readings(conn, alarms, unjudged.changed),
        surroundings=_surroundings(conn, alarms, config, now),
        last_heard=_last_heard(conn, alarms, now),
        source_is_down=unjudged.with_checks and health.source(conn, now).status == "down",
        unseen=_unseen(conn) if unjudged.with_checks else None,
        own=own,
    )


def put_back_failed(conn: Connection, unjudged: Unjudged, alarms: Alarms) -> None:
    """The readings that a rule failed on count as unjudged again, so the next evaluation retries them."""
    for row in unjudged.changed:
        if row.series_id in alarms.failures:
            since = min(row.seen_to, row.changed_from)
            run(conn, "INSERT INTO unjudged_readings VALUES (:series_id, :since)", series_id=row.series_id, since=since)


def _take_checks(conn: Connection) -> dict[int, list[Check]]:
    checks = defaultdict(list)
    for row in run(conn, "evaluation/take_checks.sql"):
        checks[row.series_id].append(Check(row.checked_at, row.is_up, row.error))
    return checks


def _readings(conn: Connection, alarms: Alarms, changed: Sequence[Row]) -> dict[int, Readings]:
    spans = []
    for row in changed:
        series = alarms.series[row.series_id]
        start = judging.needs_readings_from(alarms, series, row.seen_to, row.changed_from)
        spans.append(Span(row.series_id, start - spikes.LOOK_BACK, series.newest_at or start))
    stored = readings.load(conn, spans)
    found = {}
    for row, span in zip(changed, spans, strict=True):
        found[row.series_id] = screen(
            alarms.series[row.series_id],
            stored[row.series_id].between(span.since, span.until or span.since),
            partial(readings.with_month_before, conn, span),
            start=span.since + spikes.LOOK_BACK,
            seen_to=row.seen_to,
            changed_from=row.changed_from,
        )
    return found


def _surroundings(conn: Connection, alarms: Alarms, config: Config, now: datetime) -> dict[int, Surroundings]:
    lost = [one for one in alarms.series.values() if judging.needs_surroundings(alarms, one, config, now)]
    if not lost:
        return {}
    # Those that are known to be high come first, in case there are too many for one evaluation.
    lost.sort(key=lambda series: not alarms.of(series.series_id))
    return optional(conn, "high water", lambda: surroundings.load(conn, lost[:_MOST_NEWLY_SILENT])) or {}


def _last_heard(conn: Connection, alarms: Alarms, now: datetime) -> list[LastHeard]:
    if not could_be_stalled(alarms, alarms.series.values(), now):
        return []
    rows = run(conn, "evaluation/last_heard.sql", now=now, delivery=DELIVERY, share=FLOWING_SHARE)
    return [LastHeard(**row) for row in rows.mappings()]


def _unseen(conn: Connection) -> list[UnseenGauge]:
    return [UnseenGauge(**row) for row in run(conn, "evaluation/unseen_gauges.sql").mappings()]
