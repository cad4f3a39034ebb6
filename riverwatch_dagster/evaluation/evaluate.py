"""One evaluation: the rules see what is new, and the changes commit together with the messages about them."""

import logging
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime

from riverwatch_dagster.alarms import judging, store
from riverwatch_dagster.alarms.kinds.silent import announces_stale
from riverwatch_dagster.alarms.optional import optional
from riverwatch_dagster.config.model import Config
from riverwatch_dagster.db.database import Database
from riverwatch_dagster.estimates import store as estimate_store
from riverwatch_dagster.evaluation import gather, own_troubles
from riverwatch_dagster.evaluation.changes import AlarmChange, ChangeTracker
from riverwatch_dagster.ingest.nws import flood_stages
from riverwatch_dagster.notify import outbox, subscriber_state
from riverwatch_dagster.notify.policy import tell
from riverwatch_dagster.watch import health
from riverwatch_dagster.watch.health import Edges

log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Evaluation:
    edges: Edges
    changes: list[AlarmChange]
    open_alarms: int
    # The headlines of the most serious of those. It is filled only if there are changes.
    worst_open: list[str]
    # How many messages were written to the outbox.
    messages: int


def evaluate(
    db: Database, config: Config, now: datetime, *, with_checks: bool = True, failing_jobs: Sequence[str] | None = None
) -> Evaluation:
    """Judge what is new, fire the timers, and write the messages to the outbox. `duties.py` says who calls this.

    Evaluations hold the write lock, so each timer fires once however many processes evaluate.
    """
    try:
        estimate_store.update(db, now, new_only=not with_checks)
    except Exception:  # Estimates only add to warnings, so a fault in them must not block an alert.
        log.exception("Continuing without new estimates")
    with db.write() as conn:
        edges = health.settle(conn, now)
        optional(conn, "comparing datums", lambda: flood_stages.compare_datums(conn))
        unjudged = gather.take_unjudged(conn, now, with_checks=with_checks)
        with (
            subscriber_state.changing(conn, now) as told,
            store.changing(conn, now, unjudged.series_ids, with_stale=announces_stale(config)) as alarms,
        ):
            own = own_troubles.gather(conn, config, now, failing_jobs)
            evidence = gather.evidence(conn, alarms, unjudged, own, config, now)
            tracker = ChangeTracker(alarms)
            judging.apply(alarms, evidence, alarms.series)
            gather.put_back_failed(conn, unjudged, alarms)
            changes = tracker.changes(config.timezone, now)
            worst_open = tracker.worst_open(config.timezone, now) if changes else []
            outbox.enqueue_resolutions(conn, alarms, config, now)
            decision = tell(alarms, told, config, now)
            for (subscriber, address_key), notices in decision.introductions.items():
                outbox.enqueue_alert(conn, subscriber, notices, alarms, config, now, only=address_key)
            for subscriber, notices in decision.due.items():
                outbox.enqueue_alert(conn, subscriber, notices, alarms, config, now)
    messages = len(decision.due) + len(decision.introductions)
    return Evaluation(edges, changes, len(alarms.open_alarms), worst_open, messages)
