"""One evaluation: the rules see what is new, and the changes commit together with the messages about them."""

import logging
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime

from sqlalchemy import Connection

from riverwatch_dagster import phrases
from riverwatch_dagster.alarms import incidents, rules, store
from riverwatch_dagster.alarms.evidence import CREST_NEWS_FOR, Evidence, LastHeard, Readings, Surroundings, UnseenGauge
from riverwatch_dagster.alarms.kinds.lost import SilentInHighWater
from riverwatch_dagster.alarms.kinds.source import FLOWING_SHARE, could_be_stalled
from riverwatch_dagster.alarms.model import Alarms, View
from riverwatch_dagster.config.gauges import DELIVERY
from riverwatch_dagster.config.model import Config
from riverwatch_dagster.db.database import Database
from riverwatch_dagster.db.statements import Row, run
from riverwatch_dagster.evaluation import readings
from riverwatch_dagster.history.outdated import Span
from riverwatch_dagster.history.streak import Check
from riverwatch_dagster.hydrology import spikes
from riverwatch_dagster.ingest import flood_stages
from riverwatch_dagster.notify import outbox, record
from riverwatch_dagster.notify.telling import tell
from riverwatch_dagster.watch import blind_spots, estimates, health
from riverwatch_dagster.watch.health import Edges
from riverwatch_dagster.watch.poll import LONGEST_LOOK

# Each takes a month of readings. Any more wait for the next evaluation.
_MOST_NEWLY_SILENT = 200

log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Evaluation:
    edges: Edges
    # The headline of each alarm that opened, changed or closed.
    news: list[str]
    open_alarms: int
    messages: int


def evaluate(
    db: Database, config: Config, now: datetime, *, with_checks: bool = True, failing_jobs: Sequence[str] | None = None
) -> Evaluation:
    """Timers fire here too. Evaluations take turns, so each fires once however many daemons there are."""
    try:
        estimates.update(db, now, new_only=not with_checks)
    except Exception:  # An estimate only ever adds to a warning, so a fault in it must hold none back.
        log.exception("Going on without new estimates")
    with db.write() as conn:
        edges = health.settle(conn, now)
        store.optional(conn, "comparing datums", lambda: flood_stages.compare_datums(conn))
        checks = _take_checks(conn) if with_checks else {}
        limits = {"now": now, "news_from": now - CREST_NEWS_FOR, "earliest": now - LONGEST_LOOK}
        changed = run(conn, "evaluation/take_readings.sql", **limits).all()
        series_ids = [*checks, *(row.series_id for row in changed)]
        with (
            record.changing(conn, now) as told,
            store.changing(conn, now, series_ids, with_stale=rules.announces_stale(config)) as alarms,
        ):
            evidence = Evidence(
                now,
                config.outages,
                rules.announces_stale(config),
                checks=checks,
                readings=_readings(conn, alarms, changed),
                surroundings=_surroundings(conn, alarms, now),
                last_heard=_last_heard(conn, alarms, now),
                source_is_down=with_checks and health.source(conn, now).status == "down",
                unseen=_unseen(conn) if with_checks else None,
                failing_jobs=failing_jobs,
                failing_addresses=store.failing_addresses(conn),
                unfetched_stages=store.optional(conn, "blind spots", lambda: blind_spots.long_unfetched(conn, now)),
            )
            rules.apply(alarms, evidence, alarms.series)
            _try_again(conn, [row for row in changed if row.series_id in alarms.failures])
            news = _news(alarms, config, now)
            outbox.enqueue_resolutions(conn, alarms, config, now)
            due = tell(alarms, told, config, now).due
            for subscriber, notices in due.items():
                outbox.enqueue_alert(conn, subscriber, notices, alarms, config, now)
    return Evaluation(edges, news, len(alarms.open_alarms), len(due))


def unjudged_checks(conn: Connection) -> int:
    return int(run(conn, "SELECT count(*) FROM unjudged_checks").scalar_one())


def _take_checks(conn: Connection) -> dict[int, list[Check]]:
    checks = defaultdict(list)
    for row in run(conn, "evaluation/take_checks.sql"):
        checks[row.series_id].append(Check(row.checked_at, row.is_up, row.error))
    return checks


def _readings(conn: Connection, alarms: Alarms, changed: Sequence[Row]) -> dict[int, Readings]:
    starts = {
        row.series_id: rules.needs_readings_from(alarms, alarms.series[row.series_id], row.seen_to, row.changed_from)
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
    return store.optional(conn, "high water", lambda: readings.surroundings(conn, silent[:_MOST_NEWLY_SILENT])) or {}


def _last_heard(conn: Connection, alarms: Alarms, now: datetime) -> list[LastHeard]:
    if not could_be_stalled(alarms, alarms.series.values(), now):
        return []
    rows = run(conn, "evaluation/last_heard.sql", now=now, delivery=DELIVERY, share=FLOWING_SHARE)
    return [LastHeard(**row) for row in rows.mappings()]


def _unseen(conn: Connection) -> list[UnseenGauge]:
    return [UnseenGauge(**row) for row in run(conn, "evaluation/unseen_gauges.sql").mappings()]


def _try_again(conn: Connection, failed: Sequence[Row]) -> None:
    """The readings that a rule failed on count as changed once more."""
    for row in failed:
        since = min(row.seen_to, row.changed_from)
        run(conn, "INSERT INTO unjudged_readings VALUES (:series_id, :since)", series_id=row.series_id, since=since)


def _news(alarms: Alarms, config: Config, now: datetime) -> list[str]:
    changed = {event.detail["alarm_id"] for event in alarms.events}
    headlines = []
    for alarm in sorted((one for one in alarms.all if one.alarm_id in changed), key=lambda one: one.facts.severity):
        series = alarms.series[alarm.series_id]
        view = View(alarm, series, now, config.timezone, phrases.gauge(series.site_name, series.site_code))
        headlines.append(incidents.headline(view))
    return list(dict.fromkeys(headlines))
