"""Takes jobs from the refresh queue, fetches them, and records how each went."""

import time
from collections import Counter, defaultdict
from collections.abc import Callable, Collection
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from uuid import uuid4

from sqlalchemy import Connection

from riverwatch_dagster.clock import BUCKET
from riverwatch_dagster.config.model import Config
from riverwatch_dagster.db.database import Database, lock_key
from riverwatch_dagster.db.statements import as_json, run
from riverwatch_dagster.errors import SourceError
from riverwatch_dagster.ingest.nws import pause as nws_pause
from riverwatch_dagster.ingest.nws.client import SlowDown
from riverwatch_dagster.ingest.usgs.quota import QuotaSpent
from riverwatch_dagster.refresh.kinds import KINDS, Kind, Service

MANUAL_PRIORITY = 1000
FIRST_DELAY = BUCKET
# Enough to halve the largest batch down to one gauge.
_MOST_FAILURES_IN_A_ROW = 12
# The NWS is asked about one gauge at a time, so it takes three to show that the trouble is not with the gauge.
_SERVICE_FAILURE_COUNTS = {"usgs": _MOST_FAILURES_IN_A_ROW, "nws": _MOST_FAILURES_IN_A_ROW // 3}


@dataclass
class Drained:
    refreshed: Counter[str] = field(default_factory=Counter)
    # The error for each (kind, site) that failed.
    failed: dict[tuple[str, str], str] = field(default_factory=dict)
    quota_spent: bool = False
    nws_paused: bool = False

    def problems(self) -> list[str]:
        """A sentence for each distinct failure."""
        sites = defaultdict(list)
        for (kind, site), error in self.failed.items():
            sites[kind.replace("_", " "), error].append(site)
        sentences = [
            f"Could not refresh {kind} for {codes[0]}{f' and {len(codes) - 1:,} more' if codes[1:] else ''}: {error}."
            for (kind, error), codes in sites.items()
        ]
        if self.quota_spent:
            sentences.append("This hour's USGS quota is spent; the rest stays queued.")
        if self.nws_paused:
            sentences.append("The NWS has asked us to slow down; the rest stays queued.")
        return sentences


@dataclass(frozen=True)
class _Result:
    site_code: str
    error: str | None
    is_settled: bool = False


class Worker:
    def __init__(
        self,
        db: Database,
        config: Config,
        now: datetime,
        budget: timedelta,
        services: set[Service],
        clock: Callable[[], datetime],
    ) -> None:
        self._db, self._config, self._now, self._services, self._clock = db, config, now, services, clock
        self._deadline = time.monotonic() + budget.total_seconds()
        self._failures: dict[str, list[str]] = defaultdict(list)
        self._nws_has_answered = False
        self.name, self.drained = f"refresh {uuid4()}", Drained()

    def work(self) -> None:
        """Jobs that are claimed and left undone return to the queue with the worker's lock."""
        if "nws" in self._services:
            self._order_nws_jobs()
        while self._has_time() and (jobs := claim(self._db, self.name, self._services)):
            kind, sites = jobs
            results: list[_Result] = []
            try:
                for batch in [sites] if kind.service == "usgs" else [[site] for site in sites]:
                    if self._has_time():
                        results += self._attempt(kind, batch)
            except QuotaSpent:
                self.drained.quota_spent = True
                self._services.discard("usgs")
            except SlowDown as refusal:
                nws_pause.begin(self._db, self._clock(), refusal.retry_after, was_answering=self._nws_has_answered)
                self.drained.nws_paused = True
                self._services.discard("nws")
            self._finish(kind, results)

    def _has_time(self) -> bool:
        return time.monotonic() < self._deadline

    def _order_nws_jobs(self) -> None:
        with self._db.transaction() as conn:
            take_turn(conn)
            run(conn, "refresh/drop_unwanted_nws_jobs.sql")
            if not run(conn, "SELECT EXISTS (SELECT FROM refresh_jobs WHERE wave > 0)").scalar():
                return
            run(conn, "refresh/note_first_tries.sql", now=self._now)
            if nws_pause.remaining(conn, self._now):
                self.drained.nws_paused = True
                self._services.discard("nws")
            else:
                run(conn, "refresh/order_nws_jobs.sql", now=self._now)

    def _attempt(self, kind: Kind, sites: list[str]) -> list[_Result]:
        """A batch that fails is halved until the bad gauge stands alone, unless the service itself is the trouble."""
        failures = self._failures[kind.name]
        if len(failures) >= _MOST_FAILURES_IN_A_ROW:
            return [_Result(site, failures[-1]) for site in sites]
        try:
            wanting = kind.fetch(self._db, self._config, sites, self._now)
        except (QuotaSpent, SlowDown):
            raise
        except Exception as error:
            cause = str(error).partition("\n")[0] or type(error).__name__
            is_service = isinstance(error, SourceError) and error.status not in (400, 404, 414, 500)
            failures += [cause] * (_SERVICE_FAILURE_COUNTS[kind.service] if is_service else 1)
            if len(sites) == 1:
                return [_Result(sites[0], cause)]
            halves = sites[: len(sites) // 2], sites[len(sites) // 2 :]
            return [result for half in halves for result in self._attempt(kind, half)]
        failures.clear()
        self._nws_has_answered |= kind.service == "nws"
        return [_Result(site, None, is_settled=site not in wanting) for site in sites]

    def _finish(self, kind: Kind, results: list[_Result]) -> None:
        delays = {"first_delay": FIRST_DELAY, "longest_delay": kind.longest_delay}
        with self._db.transaction() as conn:
            take_turn(conn)
            run(conn, "refresh/finish_refreshes.sql", kind=kind.name, results=as_json(results), now=self._now, **delays)
        self.drained.refreshed.update(kind.name for result in results if not result.error)
        self.drained.failed |= {(kind.name, result.site_code): result.error for result in results if result.error}


def claim(db: Database, worker: str, services: Collection[Service]) -> tuple[Kind, list[str]] | None:
    """The sites come most wanted first."""
    sizes = as_json({kind.name: kind.batch_size for kind in KINDS.values() if kind.service in services})
    with db.transaction() as conn:
        take_turn(conn)
        claim = {"worker": lock_key(worker), "batch_sizes": sizes, "manual": MANUAL_PRIORITY}
        jobs = sorted(run(conn, "refresh/claim_refreshes.sql", **claim), key=lambda job: job.place)
    return (KINDS[jobs[0].kind], [job.site_code for job in jobs]) if jobs else None


def take_turn(conn: Connection) -> None:
    run(conn, "SELECT pg_advisory_xact_lock(:key)", key=lock_key("claim"))
