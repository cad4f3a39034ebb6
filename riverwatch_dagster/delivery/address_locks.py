"""Locks that keep two processes from serving one address at the same time."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from sqlalchemy import Connection
from sqlalchemy.exc import DBAPIError

from riverwatch_dagster.db.database import Database, lock_key
from riverwatch_dagster.db.statements import run

# The server frees the locks of a process that freezes for this long.
_HELD_AT_MOST = "3min"


class AddressLocks:
    """Many threads' locks on one connection, so that hanging addresses cannot use up the connections."""

    def __init__(self, conn: Connection) -> None:
        self._conn = conn
        self._guard = threading.Lock()

    @contextmanager
    def hold(self, name: str) -> Iterator[bool]:
        """Take a lock if it is free, and yield whether it was."""
        is_ours = self._call("pg_try_advisory_lock", name)
        try:
            yield is_ours
        finally:
            if is_ours:
                with suppress(DBAPIError):  # A lost connection has released the lock already.
                    self._call("pg_advisory_unlock", name)

    def _call(self, function: str, name: str) -> bool:
        with self._guard:
            # After a lost connection, this lets SQLAlchemy open a new one.
            if self._conn.invalidated:
                self._conn.rollback()
            return bool(run(self._conn, f"SELECT {function}(:key)", key=lock_key(name)).scalar())


@contextmanager
def address_locks(db: Database) -> Iterator[AddressLocks]:
    with db.engine.connect().execution_options(isolation_level="AUTOCOMMIT") as conn:
        run(conn, f"SET idle_session_timeout = '{_HELD_AT_MOST}'")
        try:
            yield AddressLocks(conn)
        finally:
            if not conn.invalidated:
                with suppress(DBAPIError):
                    run(conn, "SELECT pg_advisory_unlock_all(); RESET idle_session_timeout")
