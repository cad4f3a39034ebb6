"""What `up` does: it starts the processes, runs its chores beside them, and stops them when asked.

Each chore has a thread, so that one which is waiting for the database delays neither the others nor Ctrl-C.
"""

import signal
import tempfile
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from datetime import datetime, timedelta
from pathlib import Path

from sqlalchemy.exc import DBAPIError

from riverwatch_dagster import ownership, paths, phrases
from riverwatch_dagster.clock import MINUTE, utcnow
from riverwatch_dagster.config import last_good
from riverwatch_dagster.db import embedded, probe
from riverwatch_dagster.db.database import connect, explain, external_url
from riverwatch_dagster.db.statements import run
from riverwatch_dagster.errors import DatabaseUnavailable, RiverwatchError
from riverwatch_dagster.evaluation.parts import Parts
from riverwatch_dagster.ingest.usgs.client import api_key
from riverwatch_dagster.instance import runs
from riverwatch_dagster.instance.future import forget_the_future
from riverwatch_dagster.instance.home import open_instance
from riverwatch_dagster.supervise import hangs, watchdog
from riverwatch_dagster.supervise.child import Child, Listener
from riverwatch_dagster.supervise.commentary import Commentary
from riverwatch_dagster.supervise.configuration import Configuration
from riverwatch_dagster.supervise.processes import Processes
from riverwatch_dagster.supervise.terminal import remark, say
from riverwatch_dagster.watch import servers, watching

_CHORE_SECONDS = 4
_RETRY_START_SECONDS = 10
# How long a stop waits for the database.
_TIDY_SECONDS = 8


class Supervisor:
    def __init__(self, ui: Listener, page: Listener, history: timedelta, commentary: Commentary | None = None) -> None:
        self._ui = ui
        self._page = page
        self._commentary = commentary
        self._has_run_before = last_good.exists()
        self._configuration = Configuration(history)
        self._stopping = threading.Event()
        self._has_started = threading.Event()
        self._failure: Exception | None = None
        self._latest_time = utcnow()
        self._watchdog = watchdog.Watchdog(self._restart_dagster, utcnow())
        # What the database was last told about the servers. None until it has been told.
        self._recorded_problems: dict[str, str] | None = None
        self._threads: list[threading.Thread] = []

    def run(self) -> None:
        """Run until Ctrl-C or SIGTERM. It raises only if it cannot start."""
        self._check_settings()
        for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
            signal.signal(number, lambda *_: self._stopping.set())
        with tempfile.TemporaryDirectory(prefix="riverwatch-", dir="/tmp") as scratch:
            self._processes = Processes(self._ui, self._page, Path(scratch), self._stopping)
            # The watchdog comes first, because it also tells subscribers if the start never finishes.
            self._repeat("watchdog", watchdog.CHECK_SECONDS, self._check_watching)
            self._repeat("check for hangs", hangs.CHECK_SECONDS, hangs.Hangs(self._processes).check)
            self._threads.append(_in_background(self._start))
            self._stopping.wait()
            self._stop()
        if self._failure:
            raise self._failure

    def _check_settings(self) -> None:
        if not self._has_run_before:
            api_key()  # Later, a bad key is a failing source, which subscribers are told about.
        if self._ui.port == self._page.port:
            raise RiverwatchError("--port and --status-port must differ.")

    def _start(self) -> None:
        try:
            self._wait_for_database()
            self._processes.start()
        except Exception as error:
            # A start that was cut short by a stop has not failed, and nobody should be told that it has.
            if not self._stopping.is_set():
                self._failure = error
            self._stopping.set()
        if self._stopping.is_set():
            return
        self._has_started.set()
        ownership.give_back(paths.home())  # A power cut would leave no chance to do so at the end.
        gauges = phrases.count(len(self._configuration.config.gauges), "gauge")
        say(f"Riverwatch is watching {gauges}. Ctrl-C stops it.")
        down = self._processes.server_problems()
        for label, listener in (("Status page", self._page), ("Dagster", self._ui)):
            say(f"  {label:<11}  {'not running' if listener.what in down else listener.url}")
        self._repeat("restart of a process", _CHORE_SECONDS, self._processes.restart_the_dead)
        self._repeat("check of the servers", _CHORE_SECONDS, self._record_servers)
        self._repeat("check of the clock", _CHORE_SECONDS, self._follow_clock)
        self._repeat("check of the configuration", _CHORE_SECONDS, self._follow_configuration)
        if commentary := self._commentary:
            self._repeat("commentary", _CHORE_SECONDS, lambda: commentary.print_news(connect()))

    def _wait_for_database(self) -> None:
        """A first start fails at once. After a reboot, the database's own machine may simply be slower."""
        has_complained = False
        while not self._stopping.is_set():
            try:
                self._prepare_database()
                return
            except (DatabaseUnavailable, DBAPIError) as error:
                if not self._has_run_before:
                    raise
                if not has_complained:
                    cause = explain(error) if isinstance(error, DBAPIError) else error
                    remark(f"Waiting for the database. {cause}")
                    has_complained = True
            self._stopping.wait(_RETRY_START_SECONDS)

    def _prepare_database(self) -> None:
        db = connect()
        self._configuration.adopt(db)
        with db.write() as conn:
            watching.record_start(conn)
        with open_instance() as instance:  # This creates or migrates Dagster's tables.
            runs.close_after_stop(instance, db, utcnow())
            forget_the_future(instance, utcnow())

    def _repeat(self, name: str, seconds: float, chore: Callable[[], None]) -> None:
        """Do a chore until `up` stops. A failure is printed once, and the chore is tried again."""

        def loop() -> None:
            was_failing = False
            while not self._stopping.wait(seconds):
                parts = Parts()
                with parts.part(name):
                    chore()
                if parts.failures and not was_failing and not self._stopping.is_set():
                    remark(f"{parts.failures[name]} (It will be tried again.)")
                was_failing = bool(parts.failures)

        self._threads.append(_in_background(loop))

    def _check_watching(self) -> None:
        self._watchdog.check(self._configuration.config, utcnow(), is_starting=not self._has_started.is_set())

    def _record_servers(self) -> None:
        problems = self._processes.server_problems()
        is_still_well = not problems and self._recorded_problems == {}
        if is_still_well or self._stopping.is_set():
            return
        with connect().transaction() as conn:
            servers.record(conn, problems)
        self._recorded_problems = problems

    def _follow_clock(self) -> None:
        now = utcnow()
        if now < self._latest_time - MINUTE:
            remark("The clock has been put back. Starting the daemon again, so that it does not wait.")
            with open_instance() as instance, self._processes.stopped(self._processes.daemon):
                forget_the_future(instance, utcnow())
            self._latest_time = now
        self._latest_time = max(self._latest_time, now)

    def _follow_configuration(self) -> None:
        if self._configuration.follow(connect()):
            self._restart(self._processes.code)

    def _restart_dagster(self) -> None:
        if self._has_started.is_set():
            self._restart(self._processes.code, self._processes.daemon)

    def _restart(self, *children: Child) -> None:
        since = utcnow()
        with self._processes.stopped(*children):
            _close_runs(since)

    def _stop(self) -> None:
        if not self._failure:
            remark("Stopping.")
        since = utcnow()
        self._processes.stop()
        if self._has_started.is_set():
            _close_runs(since)
        if self._recorded_problems:
            _in_background(_forget_server_problems).join(_TIDY_SECONDS)
        if not external_url():
            # A chore that is still at work would start the embedded database again.
            deadline = time.monotonic() + _TIDY_SECONDS
            for thread in self._threads:
                thread.join(max(0, deadline - time.monotonic()))
            try:
                _stop_embedded_database()
            except RiverwatchError as error:
                remark(str(error))


def _in_background(work: Callable[[], None]) -> threading.Thread:
    thread = threading.Thread(target=work, daemon=True)
    thread.start()
    return thread


def _close_runs(since: datetime) -> None:
    """Runs end with the code server, which must page nobody. If the database is away, the next start does this."""

    def close() -> None:
        with Parts().part("closing of runs"), open_instance() as instance:
            runs.close_after_stop(instance, connect(), since)

    _in_background(close).join(_TIDY_SECONDS)


def _forget_server_problems() -> None:
    with Parts().part("check of the servers"), connect().transaction() as conn:
        servers.record(conn, {})


def _stop_embedded_database() -> None:
    """Stop it, unless a backfill or an import in another terminal is still using it."""
    home = paths.home()
    if not embedded.processes(home):
        return
    if probe.is_silent(embedded.address(home)):
        embedded.kill(home)
        return
    with suppress(DBAPIError, DatabaseUnavailable), connect().transaction() as conn:
        if run(conn, "SELECT count(*) FROM held_locks").scalar():
            remark("The database is still in use, and is left running. `riverwatch db stop` stops it.")
            return
    embedded.stop(home)
