"""Connections, transactions and locks."""

import hashlib
import os
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from datetime import timedelta
from functools import cache
from typing import Any, cast

from sqlalchemy import URL, Connection, Engine, create_engine, event, make_url
from sqlalchemy.exc import ArgumentError, DBAPIError, OperationalError

from riverwatch_dagster import paths
from riverwatch_dagster.clock import HOUR
from riverwatch_dagster.db import embedded, migrate
from riverwatch_dagster.db.bounded import LONGEST_STATEMENT_SECONDS, BoundedConnection
from riverwatch_dagster.db.statements import run
from riverwatch_dagster.errors import DatabaseUnavailable, RiverwatchError

_SESSION = f"""
    SET search_path = riverwatch; SET timezone = 'UTC'; SET datestyle = 'ISO'; SET intervalstyle = 'postgres';
    SET jit = off; SET work_mem = '96MB'; SET temp_buffers = '64MB'; SET client_min_messages = warning;
    SET tcp_keepalives_idle = 30; SET tcp_keepalives_interval = 10; SET tcp_keepalives_count = 3;
    SET lock_timeout = '30s'; SET statement_timeout = '{LONGEST_STATEMENT_SECONDS}s'
"""
# The query of a client that has been killed then stops. A server on Windows refuses this setting.
_NOTICE_LOST_CLIENT = """
    DO $$ BEGIN SET client_connection_check_interval = '2s'; EXCEPTION WHEN invalid_parameter_value THEN END $$
"""
# The server ends a writer that has frozen, and those in the queue for the write lock wait a little longer than that.
# Once a writer has the lock it waits only briefly for anything else, because every other writer is waiting for it.
_TAKE_WRITE_LOCK = """
    SET LOCAL idle_in_transaction_session_timeout = '2min';
    SET LOCAL lock_timeout = '150s';
    SELECT pg_advisory_xact_lock(:key);
    SET LOCAL lock_timeout = '10s'
"""
_LONGEST_MIGRATION = 12 * HOUR
_CONNECTION_OPTIONS = {
    "connection_factory": BoundedConnection,
    "connect_timeout": 10,
    "fallback_application_name": "riverwatch",
    "keepalives_idle": 30,
    "keepalives_interval": 10,
    "keepalives_count": 3,
}


def external_url() -> str | None:
    return os.environ.get("RIVERWATCH_DATABASE_URL") or None


def database_url() -> str:
    """The URL as psql takes it. Starts the embedded server if that is the one in use."""
    return external_url() or embedded.url(paths.home())


def connect(url: str | None = None) -> "Database":
    """The database at a URL, or else the one that the environment names, migrated."""
    return _opened(database_url() if url is None else url)


def existing() -> "Database | None":
    """For a reader: the database that the environment names, or None and a warning where `connect` would create one."""
    home = paths.home()
    if external_url() or (home / "postgres").is_dir():
        return connect()
    warnings.warn(
        f"There is no Riverwatch database in {home}. Set RIVERWATCH_HOME to the folder that holds it, "
        "or RIVERWATCH_DATABASE_URL to its URL.",
        stacklevel=3,
    )
    return None


@cache
def _opened(url: str) -> "Database":
    return Database(url)


def driver_url(url: str) -> URL:
    """The URL with psycopg2 named as its driver. Both `postgres://` and `postgresql://` are accepted."""
    with suppress(ArgumentError, ValueError):
        parsed = make_url(url)
        if parsed.get_backend_name() in ("postgres", "postgresql"):
            return parsed.set(drivername="postgresql+psycopg2")
    raise RiverwatchError(
        "RIVERWATCH_DATABASE_URL, or database_url, must look like postgresql://user:password@host:5432/database."
    )


def libpq_url(url: URL) -> str:
    """The URL as PostgreSQL's own programs take it, password included."""
    # SQLAlchemy writes a space in the query as a plus sign, which libpq would keep.
    return url.set(drivername="postgresql").render_as_string(hide_password=False).replace("+", "%20")


def new_engine(url: URL, **options: Any) -> Engine:
    """An engine with bounded waits. It replaces lost connections, and restarts the embedded server if that has died."""
    engine = create_engine(url, pool_pre_ping=True, max_overflow=30, connect_args=_CONNECTION_OPTIONS, **options)
    home = paths.home()
    if not external_url() and url.query.get("host") == str(embedded.socket_folder(home)):

        @event.listens_for(engine, "do_connect")
        def revive(*_: object) -> None:
            embedded.url(home)

    return engine


def unreachable(error: OperationalError) -> DatabaseUnavailable:
    return DatabaseUnavailable(f"Cannot reach the database: {str(error.orig).splitlines()[0]}")


def explain(error: DBAPIError) -> str:
    """The failure as one sentence. SQLAlchemy's own text would add the statement."""
    cause = str(error.orig).strip().partition("\n")[0].rstrip(".")
    return f"The database failed: {cause}."


def lock_key(name: str) -> int:
    return int.from_bytes(hashlib.sha256(f"riverwatch:{name}".encode()).digest()[:8]) >> 1


class Database:
    def __init__(self, url: str) -> None:
        """Connect, and bring the schema up to date."""
        self.url = driver_url(url)
        self.engine = new_engine(self.url, hide_parameters=True)
        event.listen(self.engine, "connect", _prepare_session)
        try:
            with self.transaction() as conn:
                current = migrate.is_current(conn)
        except OperationalError as error:
            raise unreachable(error) from None
        if not current:
            self._migrate()

    def _migrate(self) -> None:
        with self.write() as conn:
            _allow_statements_of(conn, _LONGEST_MIGRATION)
            run(conn, "SET LOCAL lock_timeout = '2min'")
            migrate.upgrade(conn)
        self.engine.dispose()  # Later connections have the usual limits.

    @contextmanager
    def scratch(self) -> Iterator[Connection]:
        """A connection in autocommit mode for long work on temporary tables, which are dropped with it at the end."""
        with self.engine.connect().execution_options(isolation_level="AUTOCOMMIT") as conn:
            try:
                _allow_statements_of(conn, HOUR)
                yield conn
            finally:
                conn.invalidate()

    @contextmanager
    def transaction(self) -> Iterator[Connection]:
        """For reading, and for rows that guard themselves: the quota, the refresh queue, the outbox."""
        with self.engine.begin() as conn:
            yield conn

    @contextmanager
    def write(self) -> Iterator[Connection]:
        """A transaction that changes readings, history, health or alarms.

        Writers take turns in order of arrival, so no two can interleave or deadlock. Keep each one to a few seconds,
        and make no network request inside it. A writer that is blocked for 10 seconds fails, and names the blocker.
        """
        with self.engine.begin() as conn:
            run(conn, _TAKE_WRITE_LOCK, key=lock_key("write"))
            yield conn

    @contextmanager
    def lock(
        self, name: str, *, wait: bool = True, shared: bool = False, hold_at_most: timedelta | None = None
    ) -> Iterator[bool]:
        """Hold a named lock, which ends with its holder. Without `wait`, yields whether the lock was taken.

        With `hold_at_most`, the server releases the lock after that time, so a holder that freezes cannot keep it.
        """
        function = "pg_advisory_lock" if wait else "pg_try_advisory_lock"
        if shared:
            function += "_shared"
        lease_ms = hold_at_most // timedelta(milliseconds=1) if hold_at_most else 0
        conn = self.engine.connect().execution_options(isolation_level="AUTOCOMMIT")
        try:
            # Only the statement timeout bounds this wait, because the holder may be doing long work.
            run(conn, f"SET lock_timeout = 0; SET idle_session_timeout = {lease_ms}")
            yield run(conn, f"SELECT {function}(:key)", key=lock_key(name)).scalar() is not False
        finally:
            if not conn.invalidated:
                with suppress(DBAPIError):  # A lost connection has released the lock already.
                    run(conn, f"SELECT pg_advisory_unlock_all(); RESET idle_session_timeout; {_SESSION}")
            conn.close()

    def is_locked(self, name: str) -> bool:
        with self.transaction() as conn:
            return bool(run(conn, "SELECT :key IN (SELECT key FROM held_locks)", key=lock_key(name)).scalar())


def _allow_statements_of(conn: Connection, longest: timedelta) -> None:
    """Raise both the server's and the client's limit, for the rest of this connection's life."""
    seconds = round(longest.total_seconds())
    cast(BoundedConnection, conn.connection.dbapi_connection).longest_statement_seconds = seconds
    run(conn, f"SET statement_timeout = '{seconds}s'")


def _prepare_session(connection: Any, _: Any) -> None:
    with connection.cursor() as cursor:
        cursor.execute(f"{_SESSION}; {_NOTICE_LOST_CLIENT}")
    connection.commit()
