"""Taking jobs from the refresh queue, fetching them, and recording how each went."""

import time
from collections import Counter, defaultdict
from collections.abc import Collection
from dataclasses import dataclass, field
from datetime import timedelta
from uuid import uuid4

from sqlalchemy import Connection

from riverwatch_dagster.clock import BUCKET
from riverwatch_dagster.db.database import Database, lock_key
from riverwatch_dagster.db.statements import as_json, run
from riverwatch_dagster.errors import SourceError
from riverwatch_dagster.ingest.nws import ration
from riverwatch_dagster.ingest.nws.client import SlowDown
from riverwatch_dagster.ingest.nws.ration import RationSpent
from riverwatch_dagster.ingest.store import Stored
from riverwatch_dagster.ingest.usgs.quota import QuotaSpent
from riverwatch_dagster.parameters import LEVELS
from riverwatch_dagster.refresh.fetchers import KINDS, Fetcher, JobKind, Service

MANUAL_PRIORITY = 1000
FIRST_DELAY = BUCKET
# A kind is given up for this drain after this many failures in a row. It is enough to halve a batch down to one gauge.
_MOST_FAILURES = 12
# How many failures an error of the service itself counts as. The NWS is asked about one gauge at a time, so it takes
# three errors to show that the trouble is not with one gauge.
_SERVICE_ERROR_WEIGHT = {"usgs": _MOST_FAILURES, "nws": _MOST_FAILURES // 3}
# One gauge in a request can cause these statuses.
_STATUSES_OF_ONE_GAUGE = (400, 404, 414, 500)


@dataclass
class Drained:
    """What one drain of the queue did."""

    # How many jobs of each kind succeeded.
    refreshed: Counter[str] = field(default_factory=Counter)
    # The error of each (kind, site) that failed.
    failed: dict[tuple[str, str], str] = field(default_factory=dict)
    stored: Stored = field(default_factory=Stored)
    quota_spent: bool = False
    # The NWS has answered 429.
    nws_paused: bool = False
    # We stopped before the NWS would have answered 429.
    nws_ration_spent: bool = False

    def problems(self) -> list[str]:
        """One sentence for each distinct failure."""
        sites_by_failure = defaultdict(list)
        for (kind, site), error in self.failed.items():
            sites_by_failure[kind, error].append(site)
        sentences = []
        for (kind, error), sites in sites_by_failure.items():
            others = f" and {len(sites) - 1:,} more" if len(sites) > 1 else ""
            sentences.append(f"Could not refresh {kind.replace('_', ' ')} for {sites[0]}{others}: {error}.")
        if self.quota_spent:
            sentences.append("This hour's USGS quota is spent; the rest stays queued.")
        if self.nws_paused:
            sentences.append("The NWS has asked us to slow down; the rest stays queued.")
        if self.nws_ration_spent:
            sentences.append("The NWS's limit on requests has been reached; the rest stays queued.")
        return sentences


@dataclass(frozen=True)
class _Result:
    site_code: str
    error: str | None
    # The gauge now has what the job was for. One that is still silent after a successful fetch does not.
    is_settled: bool = False


class Worker:
    """Holds a lock called `name` while it works. Jobs that it claims and leaves undone return with that lock."""

    def __init__(self, fetcher: Fetcher, budget: timedelta, services: Collection[Service]) -> None:
        self.name = f"refresh {uuid4()}"
        self.drained = Drained()
        self._fetcher = fetcher
        self._db = fetcher.db
        # The services that may still be asked.
        self._services = set(services)
        self._deadline = time.monotonic() + budget.total_seconds()
        # By kind: the failures since the last success, and the cause of the latest.
        self._failures: Counter[str] = Counter()
        self._last_cause: dict[str, str] = {}
        self._nws_has_answered = False

    def work(self) -> None:
        """Fetch jobs until none is left, the time is spent, or neither service may be asked."""
        if "nws" in self._services:
            self._prepare_nws_jobs()
        while self._has_time():
            claimed = claim(self._db, self.name, self._services)
            if claimed is None:
                break
            kind, sites = claimed
            self._finish(kind, self._fetch(kind, sites))
        self.drained.stored = self._fetcher.stored

    def _has_time(self) -> bool:
        return time.monotonic() < self._deadline

    def _prepare_nws_jobs(self) -> None:
        """Drop the jobs that are no longer wanted and put the rest in order, unless the NWS has asked for a pause."""
        now = self._fetcher.now
        with self._db.transaction() as conn:
            take_turn(conn)
            run(conn, "refresh/drop_unwanted_nws_jobs.sql", now=now)
            if not run(conn, "SELECT EXISTS (SELECT FROM refresh_jobs WHERE wave > 0)").scalar():
                return
            run(conn, "refresh/note_first_tries.sql", now=now)
            if ration.paused_for(conn, now):
                self.drained.nws_paused = True
                self._services.discard("nws")
            else:
                run(conn, "refresh/order_nws_jobs.sql", now=now, levels=list(LEVELS), manual=MANUAL_PRIORITY)

    def _fetch(self, kind: JobKind, sites: list[str]) -> list[_Result]:
        """Sites that there was no time or quota for get no result."""
        batches = [sites] if kind.service == "usgs" else [[site] for site in sites]
        results: list[_Result] = []
        try:
            for batch in batches:
                if self._has_time():
                    results += self._attempt(kind, batch)
        except QuotaSpent:
            self.drained.quota_spent = True
            self._services.discard("usgs")
        except RationSpent:
            self.drained.nws_ration_spent = True
            self._services.discard("nws")
        except SlowDown as refusal:
            ration.pause(self._db, self._fetcher.clock(), refusal.retry_after, was_answering=self._nws_has_answered)
            self.drained.nws_paused = True
            self._services.discard("nws")
        return results

    def _attempt(self, kind: JobKind, sites: list[str]) -> list[_Result]:
        """A batch that fails is halved until the bad gauge stands alone, unless the service itself is failing."""
        if self._failures[kind.name] >= _MOST_FAILURES:
            return [_Result(site, self._last_cause[kind.name]) for site in sites]
        try:
            still_wanting = kind.fetch(self._fetcher, sites)
        except (QuotaSpent, RationSpent, SlowDown):
            raise
        except Exception as error:  # A fault at one gauge, even one of our own, must not stop the others.
            cause = self._note_failure(kind, error)
            if len(sites) == 1:
                return [_Result(sites[0], cause)]
            middle = len(sites) // 2
            return self._attempt(kind, sites[:middle]) + self._attempt(kind, sites[middle:])
        self._failures[kind.name] = 0
        if kind.service == "nws":
            self._nws_has_answered = True
        return [_Result(site, None, is_settled=site not in still_wanting) for site in sites]

    def _note_failure(self, kind: JobKind, error: Exception) -> str:
        """Count a failure, and return its cause in one line."""
        is_service_error = isinstance(error, SourceError) and error.status not in _STATUSES_OF_ONE_GAUGE
        self._failures[kind.name] += _SERVICE_ERROR_WEIGHT[kind.service] if is_service_error else 1
        cause = str(error).partition("\n")[0] or type(error).__name__
        self._last_cause[kind.name] = cause
        return cause

    def _finish(self, kind: JobKind, results: list[_Result]) -> None:
        with self._db.transaction() as conn:
            take_turn(conn)
            run(
                conn,
                "refresh/finish_refreshes.sql",
                kind=kind.name,
                results=as_json(results),
                now=self._fetcher.now,
                first_delay=FIRST_DELAY,
                longest_delay=kind.longest_delay,
            )
        for result in results:
            if result.error:
                self.drained.failed[kind.name, result.site_code] = result.error
            else:
                self.drained.refreshed[kind.name] += 1


def claim(db: Database, worker: str, services: Collection[Service]) -> tuple[JobKind, list[str]] | None:
    """Claim the most urgent batch of jobs. Its sites come in order of urgency."""
    batch_sizes = {kind.name: kind.batch_size for kind in KINDS.values() if kind.service in services}
    with db.transaction() as conn:
        take_turn(conn)
        jobs = run(
            conn,
            "refresh/claim_refreshes.sql",
            worker=lock_key(worker),
            batch_sizes=as_json(batch_sizes),
            manual=MANUAL_PRIORITY,
        ).all()
    if not jobs:
        return None
    in_order = sorted(jobs, key=lambda job: job.place)
    return KINDS[jobs[0].kind], [job.site_code for job in in_order]


def take_turn(conn: Connection) -> None:
    """Wait until no other transaction is changing the queue's jobs."""
    run(conn, "SELECT pg_advisory_xact_lock(:key)", key=lock_key("claim"))
