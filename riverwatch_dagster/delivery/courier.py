"""Running errands on a bounded number of threads, within each service's limit on connections."""

import time
from collections import Counter, defaultdict, deque
from collections.abc import Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from contextlib import contextmanager, suppress

from sqlalchemy import Connection
from sqlalchemy.exc import DBAPIError

from riverwatch_dagster.db.database import Database, lock_key
from riverwatch_dagster.db.statements import run
from riverwatch_dagster.delivery.errands import Errand

# Enough that 50 addresses can hang for their 30 s while the others are served.
THREADS = 64
# The server frees the locks of a process that freezes for this long.
_HELD_AT_MOST = "3min"
# While errands are waiting, those that end within this time are recorded together, which saves most of the statements.
_GATHER_SECONDS = 0.03


class Courier:
    """Only the calling thread uses it, and the database."""

    def __init__(self, locks: Connection, pool: ThreadPoolExecutor) -> None:
        self._locks = locks
        self._pool = pool
        self._queue: deque[Errand] = deque()
        # By service: the errands that wait for one of its connections, and how many of those are in use.
        self._parked: dict[str, deque[Errand]] = defaultdict(deque)
        self._connections: Counter[str] = Counter()
        self._running: dict[Future[None], Errand] = {}

    @property
    def waiting(self) -> int:
        return len(self._queue) + sum(map(len, self._parked.values()))

    @property
    def is_running(self) -> bool:
        return bool(self._running)

    def replace_queue(self, errands: Iterable[Errand]) -> None:
        running = {errand.lock for errand in self._running.values()}
        self._queue = deque(errand for errand in errands if errand.lock not in running)
        self._parked.clear()

    def add(self, errand: Errand) -> None:
        self._queue.append(errand)

    def take(self, at_most: int) -> list[Errand]:
        """Lock and return the next errands that there is room for. One that another process has locked is dropped."""
        taken: list[Errand] = []
        room = min(at_most, THREADS - len(self._running))
        while self._queue and len(taken) < room:
            errand = self._queue.popleft()
            service, most = errand.connection_limit or ("", THREADS)
            if self._connections[service] < most:
                self._connections[service] += 1
                taken.append(errand)
            else:
                self._parked[service].append(errand)
        are_ours = self._call("pg_try_advisory_lock", taken)
        self._free_connections(errand for errand, is_ours in zip(taken, are_ours, strict=True) if not is_ours)
        return [errand for errand, is_ours in zip(taken, are_ours, strict=True) if is_ours]

    def start(self, errands: Iterable[Errand]) -> None:
        for errand in errands:
            self._running[self._pool.submit(errand.send)] = errand

    def finished(self, seconds: float) -> list[Errand]:
        """Wait until some errands have ended, or for some seconds. They stay locked until they are released."""
        if self._running and not wait(self._running, seconds, FIRST_COMPLETED).done:
            with suppress(DBAPIError):
                self._execute("SELECT 1")  # This shows the server that the process is not frozen.
        elif self.waiting:
            time.sleep(_GATHER_SECONDS)
        return [self._running.pop(future) for future in list(self._running) if future.done()]

    def release(self, errands: list[Errand]) -> None:
        self._free_connections(errands)
        with suppress(DBAPIError):  # A lost connection has released the locks already.
            self._call("pg_advisory_unlock", errands)

    def _free_connections(self, errands: Iterable[Errand]) -> None:
        for errand in errands:
            service, _ = errand.connection_limit or ("", THREADS)
            self._connections[service] -= 1
            if self._parked[service]:
                self._queue.appendleft(self._parked[service].popleft())

    def _call(self, function: str, errands: list[Errand]) -> list[bool]:
        statement = f"SELECT {function}(key) FROM unnest(CAST(:keys AS bigint[])) AS key"
        return self._execute(statement, keys=[lock_key(errand.lock) for errand in errands]) if errands else []

    def _execute(self, statement: str, **parameters: object) -> list[bool]:
        # After a lost connection, this lets SQLAlchemy open a new one.
        if self._locks.invalidated:
            self._locks.rollback()
        return list(run(self._locks, statement, **parameters).scalars())


@contextmanager
def courier(db: Database) -> Iterator[Courier]:
    """All the locks are on one connection, so that hanging addresses cannot use up the connections."""
    with db.engine.connect().execution_options(isolation_level="AUTOCOMMIT") as conn:
        run(conn, f"SET idle_session_timeout = '{_HELD_AT_MOST}'")
        try:
            with ThreadPoolExecutor(THREADS, "delivery") as pool:
                yield Courier(conn, pool)
        finally:
            if not conn.invalidated:
                with suppress(DBAPIError):
                    run(conn, "SELECT pg_advisory_unlock_all(); RESET idle_session_timeout")
