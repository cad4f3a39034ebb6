"""Connections on which no call waits forever.

A fixed time limit would either cut off long statements or be slow to notice a dead connection. Instead, while a call
is taking long, a monitor thread asks the server over a new connection what the call's session is doing. If the server
does not answer, or has nothing in progress for that session, the monitor closes the socket, which fails the call.
The same question shows which connection a blocked statement is waiting for.
"""

import os
import socket
import threading
import time
from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from typing import Any

import psycopg2
from psycopg2 import errors, extensions

from riverwatch_dagster.db import probe
from riverwatch_dagster.db.statements import source

# The server cancels a statement at this age. The client gives up a minute later, in case that session is frozen.
LONGEST_STATEMENT_SECONDS = 15 * 60
_CHECK_SECONDS = 2
# A call is given up when it has shown no sign of life for this long, in at least this many checks.
# Counting the checks keeps a machine that has just woken from giving up at once.
_SILENT_SECONDS = 15
_SILENT_CHECKS = 3


class BoundedConnection(extensions.connection):
    """For psycopg2's `connection_factory`."""

    def __init__(self, dsn: str, *arguments: Any) -> None:
        super().__init__(dsn, *arguments)
        self.cursor_factory = _BoundedCursor
        # psycopg2 hides the password in its own copy.
        self.full_dsn = dsn
        self.longest_statement_seconds = LONGEST_STATEMENT_SECONDS
        # Behind a pooler, the process id from the handshake is not the session's.
        self.session_pid = self.get_backend_pid()
        self.autocommit = True
        with self.cursor() as cursor:
            cursor.execute("SELECT pg_backend_pid()")
            [(self.session_pid,)] = cursor.fetchall()
        self.autocommit = False

    def commit(self) -> None:
        with _bounded(self):
            super().commit()

    def rollback(self) -> None:
        with _bounded(self):
            super().rollback()


class _BoundedCursor(extensions.cursor):
    def execute(self, *arguments: Any, **options: Any) -> None:
        with _bounded(self.connection):
            super().execute(*arguments, **options)

    def executemany(self, *arguments: Any, **options: Any) -> None:
        with _bounded(self.connection):
            super().executemany(*arguments, **options)

    def copy_expert(self, *arguments: Any, **options: Any) -> None:
        with _bounded(self.connection):
            super().copy_expert(*arguments, **options)

    def fetchmany(self, *arguments: Any, **options: Any) -> list[tuple[Any, ...]]:
        """On a streaming cursor, this asks the server for more rows."""
        with _bounded(self.connection):
            return super().fetchmany(*arguments, **options)


@dataclass(eq=False)
class _Call:
    """One wait for the server, and what the monitor has learned about it."""

    connection: BoundedConnection
    started: float = field(default_factory=time.monotonic)
    last_sign_of_life: float = field(default_factory=time.monotonic)
    silent_checks: int = 0
    blocker: str | None = None
    was_given_up: bool = False

    def is_hopeless(self) -> bool:
        now = time.monotonic()
        is_silent = self.silent_checks >= _SILENT_CHECKS and now - self.last_sign_of_life >= _SILENT_SECONDS
        return is_silent or now - self.started > self.connection.longest_statement_seconds + 60

    def give_up(self) -> None:
        """Shutting the socket down wakes the thread that is waiting on it."""
        self.was_given_up = True
        with suppress(OSError, psycopg2.Error), socket.socket(fileno=os.dup(self.connection.fileno())) as line:
            line.shutdown(socket.SHUT_RDWR)


@contextmanager
def _bounded(connection: Any) -> Iterator[None]:
    call = _Call(connection)
    _monitor.add(call)
    try:
        yield
    except psycopg2.Error as error:
        if call.was_given_up:
            waited = round(time.monotonic() - call.started)
            raise psycopg2.OperationalError(f"the server did not answer for {waited} seconds") from None
        if isinstance(error, errors.LockNotAvailable) and call.blocker:
            raise errors.LockNotAvailable(f"gave up waiting for a lock held by {call.blocker}") from None
        raise
    finally:
        _monitor.remove(call)


class _Monitor:
    """Its thread starts with the first call, and ends as soon as it finds none in progress."""

    def __init__(self) -> None:
        self.reset()

    def reset(self) -> None:
        self._guard = threading.Lock()
        self._calls: set[_Call] = set()
        self._thread: threading.Thread | None = None
        self._wake = threading.Event()

    def add(self, call: _Call) -> None:
        with self._guard:
            self._calls.add(call)
            if self._thread is None:
                self._wake = threading.Event()
                self._thread = threading.Thread(target=self._run, args=[self._wake], name="db monitor", daemon=True)
                self._thread.start()

    def remove(self, call: _Call) -> None:
        with self._guard:
            self._calls.discard(call)

    def stop_if_idle(self) -> None:
        with self._guard:
            thread = self._thread
            if self._calls or thread is None:
                return
            self._thread = None
            self._wake.set()
        thread.join()

    def _run(self, wake: threading.Event) -> None:
        while not wake.wait(_CHECK_SECONDS):
            with self._guard:
                if wake.is_set():
                    return
                if not self._calls:
                    self._thread = None
                    return
                slow = [call for call in self._calls if time.monotonic() - call.started >= _CHECK_SECONDS]
            by_server = defaultdict(list)
            for call in slow:
                by_server[call.connection.full_dsn].append(call)
            for dsn, calls in by_server.items():
                _look_for_life(dsn, calls)
            # Under the guard, so that a connection that has moved on to another call is left alone.
            with self._guard:
                for call in slow:
                    if call in self._calls and call.is_hopeless():
                        call.give_up()


def _look_for_life(dsn: str, calls: list[_Call]) -> None:
    pids = [call.connection.session_pid for call in calls]
    try:
        sessions = probe.ask(dsn, source("watch/session_states.sql"), {"pids": pids})
    except probe.NoAnswer:
        sessions = []
    except psycopg2.Error:
        return  # A refusal, such as "too many connections", says nothing about the sessions that are open.
    blockers = {pid: blocker for pid, is_working, blocker in sessions if is_working}
    for call in calls:
        if call.connection.session_pid in blockers:
            call.last_sign_of_life = time.monotonic()
            call.silent_checks = 0
            call.blocker = blockers[call.connection.session_pid] or call.blocker
        else:
            call.silent_checks += 1


def stop_monitor() -> None:
    """End the monitor's thread now, unless another thread is waiting for the server. Call at the end of a tick."""
    _monitor.stop_if_idle()


_monitor = _Monitor()
# A forked process has none of its parent's threads.
os.register_at_fork(after_in_child=_monitor.reset)
