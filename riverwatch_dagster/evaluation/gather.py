"""Gathering from the database what one evaluation shows the alarm rules."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime

from sqlalchemy import Connection

from riverwatch_dagster.alarms import judging, store
from riverwatch_dagster.alarms.evidence import CREST_NEWS_FOR, Evidence, LastHeard, Surroundings, UnseenGauge
from riverwatch_dagster.alarms.kinds.lost import SilentInHighWater
from riverwatch_dagster.alarms.kinds.source import FLOWING_SHARE, could_be_stalled
from riverwatch_dagster.alarms.model import Alarms
from riverwatch_dagster.alarms.own_evidence import OwnEvidence
from riverwatch_dagster.alarms.readings import Readings
from riverwatch_dagster.config.gauges import DELIVERY
from riverwatch_dagster.config.model import Config
from riverwatch_dagster.db.statements import Row, run
from riverwatch_dagster.evaluation import readings, surroundings
from riverwatch_dagster.history.outdated import Span
from riverwatch_dagster.history.streak import Check
from riverwatch_dagster.hydrology import spikes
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
    changed = run(conn, "evaluation/take_readings.sql", **limits).all()
    return Unjudged(with_checks, checks, changed)


def evidence(
    conn: Connection, alarms: Alarms, unjudged: Unjudged, own: OwnEvidence, config: Config, now: datetime
) -> Evidence:
    return Evidence(
        now,
        config.outages,
        judging.announces_stale(config),
        checks=unjudged.checks,
        readings=_readings(conn, alarms, unjudged.changed),
        surroundings=_surroundings(conn, alarms, now),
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
    starts = {
        row.series_id: judging.needs_readings_from(alarms, alarms.series[row.series_id], row.seen_to, row.changed_from)
        for row in changed
    }
    spans = {
        key: Span(key, start - spikes.LOOK_BACK, alarms.series[key].observed_at or start)
        for key, start in starts.items()
    }
    stored = readings.load(conn, spans.values())
    found = {}
    for row in changed:
        span = spans[row.series_id]
        levels = stored[row.series_id].between(span.since, span.until or span.since)
        found[row.series_id] = Readings.screened(
            levels, starts[row.series_id], row.seen_to, row.changed_from, is_level=alarms.series[row.series_id].is_level
        )
    return found


def _surroundings(conn: Connection, alarms: Alarms, now: datetime) -> dict[int, Surroundings]:
    silent = [one for one in alarms.series.values() if SilentInHighWater.needs_surroundings(alarms, one, now)]
    if not silent:
        return {}
    return store.optional(conn, "high water", lambda: surroundings.load(conn, silent[:_MOST_NEWLY_SILENT])) or {}


def _last_heard(conn: Connection, alarms: Alarms, now: datetime) -> list[LastHeard]:
    if not could_be_stalled(alarms, alarms.series.values(), now):
        return []
    rows = run(conn, "evaluation/last_heard.sql", now=now, delivery=DELIVERY, share=FLOWING_SHARE)
    return [LastHeard(**row) for row in rows.mappings()]


def _unseen(conn: Connection) -> list[UnseenGauge]:
    return [UnseenGauge(**row) for row in run(conn, "evaluation/unseen_gauges.sql").mappings()]
