"""The refresh queue: a sweep queues what is due, and a drain fetches it, most wanted first."""

import logging
from collections.abc import Callable, Collection, Iterable
from datetime import datetime, timedelta

from sqlalchemy.exc import DBAPIError

from riverwatch_dagster.clock import MINUTE
from riverwatch_dagster.config.model import Config
from riverwatch_dagster.db.database import Database, lock_key
from riverwatch_dagster.db.statements import run
from riverwatch_dagster.ingest.nws import pause as nws_pause
from riverwatch_dagster.ingest.usgs import quota
from riverwatch_dagster.refresh.kinds import KINDS, Kind, Service
from riverwatch_dagster.refresh.worker import MANUAL_PRIORITY, Worker, take_turn
from riverwatch_dagster.refresh.worker import Drained as Drained

CRITICAL_PRIORITY = 500
SERVICES: tuple[Service, ...] = ("usgs", "nws")
LEASE = 10 * MINUTE
MOST_LEASES = 200
_SWEEP_SECONDS = 40

log = logging.getLogger(__name__)


def sweep(db: Database, config: Config, now: datetime, kinds: Iterable[Kind] = KINDS.values()) -> int:
    """Queue what is missing or past its time to live. Returns how many jobs that was."""
    kinds = list(kinds)
    queued = 0
    with db.transaction() as conn:
        if not run(conn, "SELECT pg_try_advisory_xact_lock(:key)", key=lock_key("sweep")).scalar():
            return 0
        # Each kind has two statements, and an equal share of the time.
        run(conn, "SET LOCAL statement_timeout = :ms", ms=_SWEEP_SECONDS * 500 // len(kinds))
        if not quota.spare(conn, config.usgs, now):
            kinds = [kind for kind in kinds if kind.service != "usgs"]
        for kind in kinds:
            timing = {"now": now, "time_to_live": kind.time_to_live}
            try:
                with conn.begin_nested():
                    queued += run(
                        conn,
                        "refresh/queue_refreshes.sql",
                        sites=run(conn, kind.wanted_by, **timing).scalars().all(),
                        kind=kind.name,
                        scheduled=kind.strategy == "scheduled",
                        wave=kind.wave,
                        longest_delay=kind.longest_delay,
                        critical=CRITICAL_PRIORITY,
                        **timing,
                    ).rowcount
            except DBAPIError as error:
                log.warning("Could not queue %s: %s", kind.name, error.orig)
    return queued


def request(db: Database, kinds: Iterable[str], sites: list[str] | None, now: datetime) -> None:
    """Put these at the head of the queue, due or not. With no `sites`, every gauge."""
    with db.transaction() as conn:
        take_turn(conn)
        for kind in kinds:
            job = {"kind": kind, "wave": KINDS[kind].wave, "priority": MANUAL_PRIORITY}
            run(conn, "refresh/request_refreshes.sql", sites=sites, now=now, **job)


def take_lease(db: Database, site: str, viewer: str, now: datetime) -> None:
    """Subscribe a viewer to a watched gauge for a while. `viewer` is stored, so pass a hash and not an address."""
    with db.transaction() as conn:
        run(
            conn, "DELETE FROM leases WHERE expires_at <= :now OR expires_at > :latest", now=now, latest=now + 2 * LEASE
        )
        run(
            conn,
            """INSERT INTO leases
               SELECT :site, :viewer, :expires_at
               WHERE EXISTS (SELECT FROM series WHERE site_code = :site AND watched AND source = 'usgs')
                 AND (SELECT count(*) FROM leases WHERE (site_code, viewer) <> (:site, :viewer)) < :most
               ON CONFLICT (site_code, viewer) DO UPDATE SET expires_at = excluded.expires_at""",
            site=site,
            viewer=viewer,
            expires_at=now + LEASE,
            most=MOST_LEASES,
        )


def pending(db: Database, config: Config, now: datetime, services: Collection[Service] = SERVICES) -> int:
    """How many jobs a drain could take now."""
    waiting = """SELECT count(*) FROM refresh_jobs
                 WHERE kind = ANY (:kinds) AND (worker IS NULL OR worker NOT IN (SELECT key FROM held_locks))"""
    with db.transaction() as conn:
        is_open = {"usgs": quota.spare(conn, config.usgs, now) > 0, "nws": not nws_pause.remaining(conn, now)}
        kinds = [kind.name for kind in KINDS.values() if kind.service in services and is_open[kind.service]]
        return int(run(conn, waiting, kinds=kinds).scalar_one())


def drain(
    db: Database,
    config: Config,
    now: datetime,
    budget: timedelta = 2 * MINUTE,
    services: Collection[Service] = SERVICES,
    clock: Callable[[], datetime] | None = None,
) -> Drained:
    """Fetch queued jobs until there are none, or the budget is spent, or each service has had enough.

    A pause that the NWS asks for is counted from `clock`, or without one, from `now`.
    """
    worker = Worker(db, config, now, budget, set(services), clock or (lambda: now))
    with db.lock(worker.name):
        worker.work()
        # Only now is it known which of those gauges the NWS could have a forecast for.
        if worker.drained.refreshed["flood_stages"] and sweep(db, config, now, [KINDS["forecasts"]]):
            worker.work()
    return worker.drained
