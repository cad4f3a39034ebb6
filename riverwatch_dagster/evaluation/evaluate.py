"""One evaluation: the rules see what is new, and the changes commit together with the messages about them."""

import logging
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime

from sqlalchemy import Connection

from riverwatch_dagster import phrases
from riverwatch_dagster.alarms import incidents, judging, store
from riverwatch_dagster.alarms.model import Alarms, View
from riverwatch_dagster.config.model import Config
from riverwatch_dagster.db.database import Database
from riverwatch_dagster.db.statements import run
from riverwatch_dagster.estimates import store as estimate_store
from riverwatch_dagster.evaluation import gather, own_troubles
from riverwatch_dagster.ingest.nws import flood_stages
from riverwatch_dagster.notify import outbox, subscriber_state
from riverwatch_dagster.notify.policy import tell
from riverwatch_dagster.watch import health
from riverwatch_dagster.watch.health import Edges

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
        estimate_store.update(db, now, new_only=not with_checks)
    except Exception:  # An estimate only ever adds to a warning, so a fault in it must hold none back.
        log.exception("Going on without new estimates")
    with db.write() as conn:
        edges = health.settle(conn, now)
        store.optional(conn, "comparing datums", lambda: flood_stages.compare_datums(conn))
        unjudged = gather.take_unjudged(conn, now, with_checks=with_checks)
        with (
            subscriber_state.changing(conn, now) as told,
            store.changing(conn, now, unjudged.series_ids, with_stale=judging.announces_stale(config)) as alarms,
        ):
            own = own_troubles.gather(conn, config, now, failing_jobs)
            evidence = gather.evidence(conn, alarms, unjudged, own, config, now)
            judging.apply(alarms, evidence, alarms.series)
            gather.put_back_failed(conn, unjudged, alarms)
            news = _news(alarms, config, now)
            outbox.enqueue_resolutions(conn, alarms, config, now)
            due = tell(alarms, told, config, now).due
            for subscriber, notices in due.items():
                outbox.enqueue_alert(conn, subscriber, notices, alarms, config, now)
    return Evaluation(edges, news, len(alarms.open_alarms), len(due))


def unjudged_checks(conn: Connection) -> int:
    return int(run(conn, "SELECT count(*) FROM unjudged_checks").scalar_one())


def _news(alarms: Alarms, config: Config, now: datetime) -> list[str]:
    changed = {event.detail["alarm_id"] for event in alarms.events}
    headlines = []
    for alarm in sorted((one for one in alarms.all if one.alarm_id in changed), key=lambda one: one.facts.severity):
        series = alarms.series[alarm.series_id]
        view = View(alarm, series, now, config.timezone, phrases.gauge(series.site_name, series.site_code))
        headlines.append(incidents.headline(view))
    return list(dict.fromkeys(headlines))
