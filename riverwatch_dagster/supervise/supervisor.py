"""What `up` does: start the processes, keep them and the database alive, follow the configuration, stop them all."""

import fcntl
import json
import os
import signal
import tempfile
import threading
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from datetime import timedelta
from pathlib import Path

import click
from sqlalchemy.exc import DBAPIError

from riverwatch_dagster import paths, phrases
from riverwatch_dagster.clock import utcnow
from riverwatch_dagster.config.load import ConfigFile
from riverwatch_dagster.db import embedded
from riverwatch_dagster.db.database import Database, connect, external_url
from riverwatch_dagster.db.statements import run
from riverwatch_dagster.doctor.readiness import require_ready_to_send
from riverwatch_dagster.errors import ConfigError, RiverwatchError
from riverwatch_dagster.ingest import catalog
from riverwatch_dagster.ingest.backfill import request_first_history
from riverwatch_dagster.supervise import children
from riverwatch_dagster.supervise.children import Child
from riverwatch_dagster.supervise.listener import Listener

_LOCATION = "riverwatch"


@contextmanager
def sole_user_of(home: Path) -> Iterator[None]:
    home.mkdir(parents=True, exist_ok=True)
    with (home / "up.lock").open("a+") as lock:
        try:
            fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            lock.seek(0)
            raise RiverwatchError(f"Riverwatch is already running on {home}, as process {lock.read()}.") from None
        lock.truncate(0)
        print(os.getpid(), end="", file=lock, flush=True)
        yield


class Supervisor:
    def __init__(self, ui: Listener, page: Listener, history: timedelta, report: Callable[[Database], None]) -> None:
        self._ui, self._page, self._history, self._report = ui, page, history, report
        self._stopping = threading.Event()
        self._file = self._refused = ConfigFile.find()
        self._complaint = ""

    def run(self) -> None:
        """Until Ctrl-C or SIGTERM. The caller is the sole user of the home."""
        require_ready_to_send(self._file)
        if self._ui.port == self._page.port:
            raise RiverwatchError("--port and --status-port must differ.")
        for listener in (self._ui, self._page):
            listener.require_free()
        for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
            signal.signal(number, lambda *_: self._stopping.set())
        with ExitStack() as stack:
            db = connect()
            stack.callback(_stop_database, db)
            # The code server's socket needs a short path, and a folder that only we can enter.
            scratch = Path(stack.enter_context(tempfile.TemporaryDirectory(prefix="riverwatch-", dir="/tmp")))
            self._adopt(db, self._file)
            self._children = self._build_children(scratch)
            stack.callback(children.stop, self._children)
            self._start_children(scratch)
            while not self._stopping.wait(2):
                self._tend(db)
            click.echo("Stopping.", err=True)

    def _adopt(self, db: Database, file: ConfigFile) -> None:
        """The children read a copy, so a half-made edit of the original can never stop the polling."""
        draft = _running_copy().with_suffix(".new")
        draft.touch(mode=0o600)
        draft.write_bytes(file.content)
        draft.replace(_running_copy())
        catalog.keep_in_step(db, file)
        self._file = file
        if newcomers := request_first_history(db, utcnow(), self._history):
            click.echo(
                f"Will fetch {self._history.days} days of history for {phrases.count(newcomers, 'gauge')}.", err=True
            )

    def _build_children(self, scratch: Path) -> list[Child]:
        from riverwatch_dagster.instance.home import dagster_home, open_instance

        open_instance().dispose()  # Creates Dagster's tables, and fails here if its settings are bad.
        environment = {**os.environ, "RIVERWATCH_HOME": str(paths.home()), "DAGSTER_HOME": str(dagster_home())}
        environment[paths.CONFIG_COPY] = str(_running_copy()) if self._file.path else ""
        code, workspace = str(scratch / "code"), scratch / "workspace.yaml"
        workspace.write_text(json.dumps({"load_from": [{"grpc_server": {"socket": code, "location_name": _LOCATION}}]}))
        ui, page = (["--host", one.host, "--port", str(one.port)] for one in (self._ui, self._page))
        module = ["-m", "riverwatch_dagster.definitions", "--location-name", _LOCATION]
        commands = {
            "code": ["dagster", "api", "grpc", *module, "--socket", code],
            "daemon": ["dagster-daemon", "run", "-w", str(workspace), "--log-level", "warning"],
            "ui": ["dagster-webserver", "-w", str(workspace), *ui],
            "status-page": ["riverwatch", "page", *page],
        }
        (logs := paths.home() / "logs").mkdir(exist_ok=True)
        return [Child(name, command, environment, logs) for name, command in commands.items()]

    def _start_children(self, scratch: Path) -> None:
        """The code server first: a daemon that finds none waits a minute before it looks at schedules again."""
        code, *others = self._children
        code.start()
        if not self._wait_for((scratch / "code").exists, [code]):
            return
        for child in others:
            child.start()
        if not self._wait_for(lambda: self._ui.answers() and self._page.answers(), self._children):
            return
        click.echo(f"Riverwatch is watching {phrases.count(len(self._file.parse().gauges), 'gauge')}. Ctrl-C stops it.")
        click.echo(f"  Status page  {self._page.url}\n  Dagster      {self._ui.url}")

    def _wait_for(self, is_ready: Callable[[], bool], started: list[Child]) -> bool:
        """False if asked to stop meanwhile."""
        while not is_ready():
            if self._stopping.wait(0.2):
                return False
            if dead := next((child for child in started if not child.is_running), None):
                raise RiverwatchError(f"The {dead.name} process did not start; see {dead.log}.")
        return True

    def _tend(self, db: Database) -> None:
        for child in self._children:
            if child.needs_restart:
                click.echo(f"The {child.name} process stopped, and is being started again; see {child.log}.", err=True)
                child.start()
        try:
            self._follow_configuration(db)
            self._report(db)
            self._complaint = ""
        except (DBAPIError, RiverwatchError) as error:
            complaint = str(getattr(error, "orig", error)).strip().splitlines()[0]
            if complaint != self._complaint:
                click.echo(f"Trouble, and still trying: {complaint}", err=True)
            self._complaint = complaint

    def _follow_configuration(self, db: Database) -> None:
        file = ConfigFile.find()
        if file in (self._file, self._refused) or file.path != self._file.path:
            return
        if self._stopping.wait(1) or file != ConfigFile.find():
            return  # It is still being written.
        try:
            require_ready_to_send(file)
        except ConfigError as error:
            self._refused = file
            click.echo(f"{error}\nCarrying on with the last good configuration.", err=True)
            return
        schedules_before = _schedule_settings(self._file)
        self._adopt(db, file)
        if _schedule_settings(file) != schedules_before:
            children.stop(self._children[:1])
            self._children[0].start()
        click.echo(f"Applied the changes to {file.path}.", err=True)


def _running_copy() -> Path:
    return paths.home() / "running.yaml"


def _schedule_settings(file: ConfigFile) -> object:
    """What the code server reads only when it loads."""
    config = file.parse()
    return config.usgs.poll_every, config.schedules, config.digests, config.timezone


def _stop_database(db: Database) -> None:
    """Unless a backfill or an import in another terminal is still using it."""
    if external_url():
        return
    with suppress(DBAPIError), db.transaction() as conn:
        if run(conn, "SELECT count(*) FROM held_locks").scalar():
            click.echo("The database is still in use, and is left running. `riverwatch db stop` stops it.", err=True)
            return
    embedded.stop(paths.home())
