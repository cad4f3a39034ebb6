"""Connections, transactions and locks."""

import hashlib
import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import cache
from typing import Any

from sqlalchemy import URL, Connection, Engine, create_engine, event, make_url
from sqlalchemy.exc import ArgumentError, DBAPIError, OperationalError

from riverwatch_dagster import paths
from riverwatch_dagster.db import embedded, migrate
from riverwatch_dagster.db.statements import run
from riverwatch_dagster.errors import RiverwatchError

_SESSION = """
    SET search_path = riverwatch; SET timezone = 'UTC'; SET datestyle = 'ISO'; SET intervalstyle = 'postgres';
    SET jit = off; SET work_mem = '96MB'; SET temp_buffers = '64MB'; SET client_min_messages = warning;
    SET tcp_keepalives_idle = 30; SET tcp_keepalives_interval = 10; SET tcp_keepalives_count = 3
"""


def external_url() -> str | None:
    return os.environ.get("RIVERWATCH_DATABASE_URL") or None


def database_url() -> str:
    """The URL as psql takes it. Starts the embedded server if that is the one in use."""
    return external_url() or embedded.url(paths.home())


def connect() -> "Database":
    """The database that the environment names, migrated."""
    return _opened(database_url())


@cache
def _opened(url: str) -> "Database":
    return Database(url)


def driver_url(url: str) -> URL:
    """Names psycopg2, since SQLAlchemy would choose psycopg 3, on which dagster-postgres fails."""
    with suppress(ArgumentError, ValueError):
        parsed = make_url(url)
        if parsed.get_backend_name() in ("postgres", "postgresql"):
            return parsed.set(drivername="postgresql+psycopg2")
    raise RiverwatchError("RIVERWATCH_DATABASE_URL must look like postgresql://user:password@host:5432/database.")


def new_engine(url: URL, **options: Any) -> Engine:
    """Replaces lost connections and, if it is the embedded server that has died, starts that again."""
    engine = create_engine(url, pool_pre_ping=True, max_overflow=30, connect_args={"connect_timeout": 10}, **options)
    home = paths.home()
    if not external_url() and url.query.get("host") == str(embedded.socket_folder(home)):

        @event.listens_for(engine, "do_connect")
        def revive(*_: object) -> None:
            embedded.url(home)

    return engine


def unreachable(error: OperationalError) -> RiverwatchError:
    return RiverwatchError(f"Cannot reach the database: {str(error.orig).splitlines()[0]}")


def lock_key(name: str) -> int:
    return int.from_bytes(hashlib.sha256(f"riverwatch:{name}".encode()).digest()[:8]) >> 1


class Database:
    def __init__(self, url: str) -> None:
        self.url = driver_url(url)
        self.engine = new_engine(self.url, hide_parameters=True)
        event.listen(self.engine, "connect", _prepare_session)
        try:
            with self.transaction() as conn:
                current = migrate.is_current(conn)
        except OperationalError as error:
            raise unreachable(error) from None
        if not current:
            with self.write() as conn:
                migrate.upgrade(conn)

    @contextmanager
    def transaction(self) -> Iterator[Connection]:
        """For reading, and for rows that guard themselves: the quota, the refresh queue, the outbox."""
        with self.engine.begin() as conn:
            yield conn

    @contextmanager
    def write(self) -> Iterator[Connection]:
        """A transaction that changes readings, history, health or alarms.

        These take turns, first come first served, so no two can interleave or deadlock.
        Keep each one to a few seconds, and off the network.
        """
        with self.engine.begin() as conn:
            run(conn, "SET LOCAL idle_in_transaction_session_timeout = '2min'")
            run(conn, "SELECT pg_advisory_xact_lock(:key)", key=lock_key("write"))
            yield conn

    @contextmanager
    def lock(self, name: str, *, wait: bool = True) -> Iterator[bool]:
        """Hold a named lock, which ends with its holder. Without `wait`, yields whether it was free."""
        conn = self.engine.connect().execution_options(isolation_level="AUTOCOMMIT")
        function = "pg_advisory_lock" if wait else "pg_try_advisory_lock"
        try:
            yield run(conn, f"SELECT {function}(:key)", key=lock_key(name)).scalar() is not False
        finally:
            with suppress(DBAPIError):  # A lost connection has released it already.
                run(conn, "SELECT pg_advisory_unlock_all()")
            conn.close()

    def is_locked(self, name: str) -> bool:
        with self.transaction() as conn:
            return bool(run(conn, "SELECT :key IN (SELECT key FROM held_locks)", key=lock_key(name)).scalar())


def _prepare_session(connection: Any, _: Any) -> None:
    with connection, connection.cursor() as cursor:
        cursor.execute(_SESSION)
