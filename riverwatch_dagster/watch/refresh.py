"""The refresh queue: a sweep queues what is due, and a drain fetches it, most wanted first."""

import logging
import time
from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from uuid import uuid4

from sqlalchemy.exc import DBAPIError

from riverwatch_dagster.clock import BUCKET, HOUR, MINUTE
from riverwatch_dagster.config.model import Config
from riverwatch_dagster.db.database import Database, lock_key
from riverwatch_dagster.db.statements import as_json, run
from riverwatch_dagster.errors import SourceError
from riverwatch_dagster.ingest import quota
from riverwatch_dagster.ingest.quota import QuotaSpent
from riverwatch_dagster.watch.refresh_kinds import KINDS, Kind

CRITICAL_PRIORITY, MANUAL_PRIORITY = 500, 1000
FIRST_DELAY, LONGEST_DELAY = BUCKET, 8 * HOUR
LEASE = 10 * MINUTE
MOST_LEASES = 200
_SWEEP_SECONDS = 40
# Enough to halve the largest batch down to one gauge.
_MOST_FAILURES_IN_A_ROW = 12

log = logging.getLogger(__name__)


@dataclass
class Drained:
    refreshed: Counter[str] = field(default_factory=Counter)
    # The error for each (kind, site) that failed.
    failed: dict[tuple[str, str], str] = field(default_factory=dict)
    quota_spent: bool = False

    def problems(self) -> list[str]:
        """A sentence for each distinct failure."""
        sites = defaultdict(list)
        for (kind, site), error in self.failed.items():
            sites[kind.replace("_", " "), error].append(site)
        return [
            f"Could not refresh {kind} for {codes[0]}{f' and {len(codes) - 1:,} more' if codes[1:] else ''}: {error}."
            for (kind, error), codes in sites.items()
        ] + ["This hour's USGS quota is spent; the rest stays queued."] * self.quota_spent


def sweep(db: Database, config: Config, now: datetime, kinds: Iterable[Kind] = KINDS.values()) -> int:
    """Queue what is missing or past its time to live. Returns how many jobs that was."""
    kinds = list(kinds)
    queued = 0
    with db.transaction() as conn:
        if not run(conn, "SELECT pg_try_advisory_xact_lock(:key)", key=lock_key("sweep")).scalar():
            return 0
        if not quota.spare(conn, config.usgs, now):
            return 0
        # Each kind has two statements, and an equal share of the time.
        run(conn, "SET LOCAL statement_timeout = :ms", ms=_SWEEP_SECONDS * 500 // len(kinds))
        for kind in kinds:
            timing = {"now": now, "time_to_live": kind.time_to_live}
            try:
                with conn.begin_nested():
                    queued += run(
                        conn,
                        "watch/queue_refreshes.sql",
                        sites=run(conn, kind.wanted_by, **timing).scalars().all(),
                        kind=kind.name,
                        scheduled=kind.strategy == "scheduled",
                        critical=CRITICAL_PRIORITY,
                        **timing,
                    ).rowcount
            except DBAPIError as error:
                log.warning("Could not queue %s: %s", kind.name, error.orig)
    return queued


def request(db: Database, kinds: Iterable[str], sites: list[str] | None, now: datetime) -> None:
    """Put these at the head of the queue, due or not. With no `sites`, every gauge."""
    with db.transaction() as conn:
        run(conn, "watch/request_refreshes.sql", sites=sites, kinds=list(kinds), priority=MANUAL_PRIORITY, now=now)


def take_lease(db: Database, site: str, viewer: str, now: datetime) -> None:
    """Subscribe a viewer to a watched gauge for a while. `viewer` is stored, so pass a hash and not an address."""
    with db.transaction() as conn:
        run(conn, "DELETE FROM leases WHERE expires_at <= :now", now=now)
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


def pending(db: Database, config: Config, now: datetime) -> int:
    """How many jobs a drain could take now."""
    with db.transaction() as conn:
        waiting = "SELECT count(*) FROM refresh_jobs WHERE worker IS NULL OR worker NOT IN (SELECT key FROM held_locks)"
        return int(run(conn, waiting).scalar_one()) if quota.spare(conn, config.usgs, now) else 0


def drain(db: Database, config: Config, now: datetime, budget: timedelta = 2 * MINUTE) -> Drained:
    """Fetch queued jobs until there are none, or the budget or the quota is spent."""
    drained, worker = Drained(), f"refresh {uuid4()}"
    deadline = time.monotonic() + budget.total_seconds()
    failures: dict[str, list[str]] = defaultdict(list)
    with db.lock(worker):
        while time.monotonic() < deadline and (jobs := _claim(db, worker)):
            name, sites = jobs
            try:
                results = _attempt(db, config, KINDS[name], sites, now, failures[name])
            except QuotaSpent:
                drained.quota_spent = True
                break  # The jobs return to the queue with the lock.
            _finish(db, name, results, now)
            drained.refreshed[name] += sum(not result.error for result in results)
            drained.failed |= {(name, result.site_code): result.error for result in results if result.error}
    return drained


@dataclass(frozen=True)
class _Result:
    site_code: str
    error: str | None
    is_settled: bool = False


def _claim(db: Database, worker: str) -> tuple[str, list[str]] | None:
    with db.transaction() as conn:
        run(conn, "SELECT pg_advisory_xact_lock(:key)", key=lock_key("claim"))
        sizes = as_json({kind.name: kind.batch_size for kind in KINDS.values()})
        jobs = run(conn, "watch/claim_refreshes.sql", worker=lock_key(worker), batch_sizes=sizes).all()
    return (jobs[0].kind, sorted(job.site_code for job in jobs)) if jobs else None


def _attempt(
    db: Database, config: Config, kind: Kind, sites: list[str], now: datetime, failures: list[str]
) -> list[_Result]:
    """A batch that fails is halved until the bad gauge stands alone, unless the service itself is the trouble."""
    if len(failures) >= _MOST_FAILURES_IN_A_ROW:
        return [_Result(site, failures[-1]) for site in sites]
    try:
        wanting = kind.fetch(db, config, sites, now)
    except QuotaSpent:
        raise
    except Exception as error:
        cause = str(error).partition("\n")[0] or type(error).__name__
        is_service = isinstance(error, SourceError) and error.status not in (400, 404, 414, 500)
        failures += [cause] * (_MOST_FAILURES_IN_A_ROW if is_service else 1)
        if len(sites) == 1:
            return [_Result(sites[0], cause)]
        halves = sites[: len(sites) // 2], sites[len(sites) // 2 :]
        return [result for half in halves for result in _attempt(db, config, kind, half, now, failures)]
    failures.clear()
    return [_Result(site, None, is_settled=site not in wanting) for site in sites]


def _finish(db: Database, kind: str, results: list[_Result], now: datetime) -> None:
    delays = {"first_delay": FIRST_DELAY, "longest_delay": LONGEST_DELAY}
    with db.transaction() as conn:
        run(conn, "watch/finish_refreshes.sql", kind=kind, results=as_json(results), now=now, **delays)
