"""The refresh queue. A sweep queues the jobs that are due, and a drain fetches them, the most urgent first."""

import logging
from collections.abc import Callable, Collection, Iterable
from datetime import datetime, timedelta

from sqlalchemy import Connection
from sqlalchemy.exc import DBAPIError

from riverwatch_dagster.clock import MINUTE, utcnow
from riverwatch_dagster.config.model import Config
from riverwatch_dagster.db.database import Database, lock_key
from riverwatch_dagster.db.statements import run
from riverwatch_dagster.ingest.nws import early_answers, ration
from riverwatch_dagster.ingest.usgs import quota
from riverwatch_dagster.parameters import LEVELS
from riverwatch_dagster.refresh.fetchers import KINDS, Fetcher, JobKind, Service
from riverwatch_dagster.refresh.worker import MANUAL_PRIORITY, Worker, take_turn
from riverwatch_dagster.refresh.worker import Drained as Drained
from riverwatch_dagster.watch import watching

CRITICAL_PRIORITY = 500
SERVICES: tuple[Service, ...] = ("usgs", "nws")
LEASE = 10 * MINUTE
MOST_LEASES = 200
# A sweep must fit in a sensor tick, which Dagster ends after 60 seconds.
_SWEEP_MILLISECONDS = 40_000
# Writers may have to wait for the search for jumps, and give up after 10 seconds.
_JUMPS_MILLISECONDS = 5_000
_STATEMENTS_PER_KIND = 2
# A drain that outlasts its budget by this much is frozen, and loses its jobs to the next one.
_LAST_JOB_ALLOWANCE = 8 * MINUTE
# With a last request to the NWS that takes all its time, this makes a minute.
_FIRST_START_BUDGET = timedelta(seconds=45)
_FIRST_START_KINDS = ("site_details", "flood_stages", "forecasts")

log = logging.getLogger(__name__)


def sweep(db: Database, config: Config, now: datetime, kinds: Iterable[JobKind] = KINDS.values()) -> int:
    """Queue the jobs that are due, and return how many there were. Does nothing while another sweep runs."""
    early_answers.adopt(db, config.nws.url, now)
    _look_for_jumps(db)
    kinds = list(kinds)
    with db.transaction() as conn:
        if not run(conn, "SELECT pg_try_advisory_xact_lock(:key)", key=lock_key("sweep")).scalar():
            return 0
        run(conn, "SET LOCAL statement_timeout = :ms", ms=_SWEEP_MILLISECONDS // (_STATEMENTS_PER_KIND * len(kinds)))
        if not quota.spare(conn, config.usgs, now):
            kinds = [kind for kind in kinds if kind.service != "usgs"]
        queued = 0
        for kind in kinds:
            try:
                with conn.begin_nested():
                    queued += _queue_due_jobs(conn, kind, now)
            except DBAPIError as error:
                log.warning("Could not queue %s: %s", kind.name, error.orig)
    return queued


def _look_for_jumps(db: Database) -> None:
    from riverwatch_dagster.ingest.nws import datum_changes  # It loads numpy, which most commands do not need.

    try:
        with db.transaction() as conn:
            run(conn, "SET LOCAL statement_timeout = :ms", ms=_JUMPS_MILLISECONDS)
            datum_changes.look_for_jumps(conn)
    except DBAPIError as error:
        log.warning("Could not look for jumps in the readings: %s", error.orig)


def _queue_due_jobs(conn: Connection, kind: JobKind, now: datetime) -> int:
    wanted = run(conn, kind.wanted_by, now=now, time_to_live=kind.time_to_live, levels=list(LEVELS))
    queued = run(
        conn,
        "refresh/queue_refreshes.sql",
        sites=wanted.scalars().all(),
        kind=kind.name,
        wave=kind.wave,
        time_to_live=kind.time_to_live,
        longest_delay=kind.longest_delay,
        critical=CRITICAL_PRIORITY,
        now=now,
    )
    return queued.rowcount


def request(db: Database, kinds: Iterable[str], sites: list[str] | None, now: datetime) -> None:
    """Put jobs at the head of the queue, whether or not they are due. With no `sites`, this applies to every gauge."""
    with db.transaction() as conn:
        take_turn(conn)
        for kind in kinds:
            job = {"kind": kind, "wave": KINDS[kind].wave, "priority": MANUAL_PRIORITY}
            run(conn, "refresh/request_refreshes.sql", sites=sites, now=now, **job)


def take_lease(db: Database, site: str, viewer: str, now: datetime) -> None:
    """Count a viewer of the page as a gauge's subscriber for a while. `viewer` is stored, so pass a hash."""
    with db.transaction() as conn:
        # A lease that ends too far ahead was taken before the clock was put back.
        expired = "DELETE FROM leases WHERE expires_at <= :now OR expires_at > :latest"
        run(conn, expired, now=now, latest=now + 2 * LEASE)
        run(conn, "refresh/take_lease.sql", site=site, viewer=viewer, expires_at=now + LEASE, most=MOST_LEASES)


def pending(db: Database, config: Config, now: datetime, services: Collection[Service] = SERVICES) -> int:
    """How many jobs a drain could take now. This writes nothing."""
    waiting = """SELECT count(*) FROM refresh_jobs
                 WHERE kind = ANY (:kinds) AND (worker IS NULL OR worker NOT IN (SELECT key FROM held_locks))"""
    with db.transaction() as conn:
        available = [service for service in services if _may_ask(conn, config, service, now)]
        kinds = [kind.name for kind in KINDS.values() if kind.service in available]
        return int(run(conn, waiting, kinds=kinds).scalar_one())


def _may_ask(conn: Connection, config: Config, service: Service, now: datetime) -> bool:
    if service == "usgs":
        return quota.spare(conn, config.usgs, now) > 0
    return not ration.paused_for(conn, now) and not ration.is_spent(conn, now)


def drain(
    db: Database,
    config: Config,
    now: datetime,
    budget: timedelta = 2 * MINUTE,
    services: Collection[Service] = SERVICES,
    clock: Callable[[], datetime] | None = None,
) -> Drained:
    """Fetch queued jobs until none is left, the budget is spent, or neither service may be asked.

    The NWS's limit and pauses are timed by `clock`. Without one, time stands still at `now`.
    """
    worker = Worker(Fetcher(db, config, now, clock or (lambda: now)), budget, services)
    with db.lock(worker.name, hold_at_most=budget + _LAST_JOB_ALLOWANCE):
        worker.work()
        # Forecasts and observations are wanted only for gauges that the NWS is known to list.
        has_new_gauges = worker.drained.refreshed["flood_stages"] > 0
        if has_new_gauges and sweep(db, config, now, [KINDS["observations"], KINDS["forecasts"]]):
            worker.work()
    return worker.drained


def before_first_poll(db: Database, config: Config, budget: timedelta = _FIRST_START_BUDGET) -> None:
    """On a new home, fetch names, flood stages and forecasts, so that the first message is whole and is the only one.

    This comes before the poll, because a sensor may judge readings as soon as they are stored. Whatever fails, or
    does not fit in the time, stays in the queue.
    """
    if has_polled(db):
        return
    # The first poll and a scheduled one may start together, and neither may go ahead of the other's answers.
    with db.lock("first start", hold_at_most=MINUTE):
        sweep(db, config, utcnow(), [KINDS[name] for name in _FIRST_START_KINDS])
        drain(db, config, utcnow(), budget, clock=utcnow)


def has_polled(db: Database) -> bool:
    with db.transaction() as conn:
        return watching.check(conn, utcnow()).has_started
