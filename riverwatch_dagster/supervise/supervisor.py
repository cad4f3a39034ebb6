"""What `up` does: start the processes, keep them and the database alive, follow the configuration, stop them all."""

import json
import os
import signal
import tempfile
import threading
from contextlib import ExitStack, suppress
from datetime import timedelta
from pathlib import Path

from sqlalchemy.exc import DBAPIError

from riverwatch_dagster import paths, phrases
from riverwatch_dagster.clock import MINUTE, utcnow
from riverwatch_dagster.config.load import ConfigFile
from riverwatch_dagster.db import embedded
from riverwatch_dagster.db.database import Database, connect, external_url
from riverwatch_dagster.db.statements import run
from riverwatch_dagster.digests.write import check_templates
from riverwatch_dagster.doctor.readiness import require_ready_to_send
from riverwatch_dagster.errors import ConfigError, RiverwatchError
from riverwatch_dagster.evaluation.parts import Parts
from riverwatch_dagster.ingest import catalog
from riverwatch_dagster.ingest.backfill import request_first_history
from riverwatch_dagster.instance import runs
from riverwatch_dagster.instance.future import forget_the_future
from riverwatch_dagster.instance.home import dagster_home, open_instance
from riverwatch_dagster.instance.ownership import LOCATION
from riverwatch_dagster.supervise import children
from riverwatch_dagster.supervise.children import Child
from riverwatch_dagster.supervise.commentary import Commentary, Terminal
from riverwatch_dagster.supervise.listener import Listener

_TEND_SECONDS = 4


class Supervisor:
    def __init__(
        self, ui: Listener, page: Listener, history: timedelta, terminal: Terminal, commentary: Commentary | None = None
    ) -> None:
        self._ui, self._page, self._history, self._commentary = ui, page, history, commentary
        self._say, self._remark = terminal.say, terminal.remark
        self._stopping = threading.Event()
        self._file = self._refused = ConfigFile.find()
        self._complaints: set[str] = set()
        self._latest_time = utcnow()

    def run(self) -> None:
        """Until Ctrl-C or SIGTERM. Call inside `sole_user_of` the home."""
        require_ready_to_send(self._file)
        if self._ui.port == self._page.port:
            raise RiverwatchError("--port and --status-port must differ.")
        for listener in (self._ui, self._page):
            listener.require_free()
        for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
            signal.signal(number, lambda *_: self._stopping.set())
        with ExitStack() as stack:
            db = connect()
            stack.callback(self._stop_database, db)
            # The code server's socket needs a short path, and a folder that only we can enter.
            scratch = Path(stack.enter_context(tempfile.TemporaryDirectory(prefix="riverwatch-", dir="/tmp")))
            self._adopt(db, self._file)
            self._children = self._build_children(scratch)
            self._instance = stack.enter_context(open_instance())  # Creates or migrates Dagster's tables.
            runs.close_after_stop(self._instance, db, utcnow())
            forget_the_future(self._instance, utcnow())
            stack.callback(self._stop, db, *self._children)
            self._start_children(scratch)
            while not self._stopping.wait(_TEND_SECONDS):
                self._tend(db)
            self._remark("Stopping.")

    def _adopt(self, db: Database, file: ConfigFile) -> None:
        """The children read a copy, so a half-made edit of the original can never stop the polling."""
        draft = _running_copy().with_suffix(".new")
        draft.touch(mode=0o600)
        draft.write_bytes(file.content)
        draft.replace(_running_copy())
        catalog.keep_in_step(db, file)
        self._file = file
        try:
            check_templates(file.parse())
        except ConfigError as error:
            self._remark(f"Digests will have the standard layout, because {error}")
        now = utcnow()
        history = min(self._history, now.date() - file.parse().history_from)
        if newcomers := request_first_history(db, now, history):
            days = phrases.count(max(history.days, 1), "day")
            self._remark(f"Will fetch {days} of history for {phrases.count(newcomers, 'gauge')}.")

    def _build_children(self, scratch: Path) -> dict[str, Child]:
        environment = {**os.environ, "RIVERWATCH_HOME": str(paths.home()), "DAGSTER_HOME": str(dagster_home())}
        environment[paths.CONFIG_COPY] = str(_running_copy())
        environment.setdefault("OPENBLAS_NUM_THREADS", "1")  # Our matrices are small, and idle threads spin.
        code, workspace = str(scratch / "code"), scratch / "workspace.yaml"
        workspace.write_text(json.dumps({"load_from": [{"grpc_server": {"socket": code, "location_name": LOCATION}}]}))
        ui, page = (["--host", one.host, "--port", str(one.port)] for one in (self._ui, self._page))
        module = ["-m", "riverwatch_dagster.definitions", "--location-name", LOCATION]
        commands = {
            "code": ["dagster", "api", "grpc", *module, "--socket", code],
            "daemon": ["dagster-daemon", "run", "-w", str(workspace), "--log-level", "warning"],
            "ui": ["dagster-webserver", "-w", str(workspace), *ui],
            "status-page": ["riverwatch", "page", *page],
        }
        (logs := paths.home() / "logs").mkdir(exist_ok=True)
        return {name: Child(name, command, environment, logs) for name, command in commands.items()}

    def _start_children(self, scratch: Path) -> None:
        """The code server first: a daemon that finds none waits a minute before it looks at schedules again."""
        if not children.start([self._children["code"]], (scratch / "code").exists, self._stopping, self._remark):
            return
        if not children.start(list(self._children.values()), self._both_answer, self._stopping, self._remark):
            return
        self._say(f"Riverwatch is watching {phrases.count(len(self._file.parse().gauges), 'gauge')}. Ctrl-C stops it.")
        self._say(f"  Status page  {self._page.url}\n  Dagster      {self._ui.url}")

    def _both_answer(self) -> bool:
        return self._ui.answers() and self._page.answers()

    def _tend(self, db: Database) -> None:
        for child in self._children.values():
            if child.needs_restart:
                child.restart(self._remark)
        parts = Parts()
        with parts.part("check of the clock"):
            self._follow_clock()
        with parts.part("check of the configuration"):
            self._follow_configuration(db)
            # Should a command have applied another file, the daemon's own comes back.
            if self._file.path and ConfigFile.find() in (self._file, self._refused):
                catalog.keep_in_step(db, self._file)
        with parts.part("commentary"):
            if self._commentary:
                for remark in self._commentary.remarks(db):
                    self._remark(remark)
                for line in self._commentary.news(db):
                    self._say(line)
        complaints = list(parts.failures.values())
        if complaints and complaints[0] not in self._complaints:
            self._remark(f"Trouble, and still trying. {complaints[0]}")
        self._complaints = set(complaints)

    def _follow_clock(self) -> None:
        now = utcnow()
        if now < self._latest_time - MINUTE:
            self._remark("The clock has been put back. Starting the daemon again, so that it does not wait.")
            children.stop([self._children["daemon"]])
            forget_the_future(self._instance, utcnow())
            self._children["daemon"].start()
            self._latest_time = now
        self._latest_time = max(self._latest_time, now)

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
            self._remark(f"{error}\nCarrying on with the last good configuration.")
            return
        loaded = _definition_settings(self._file)
        self._adopt(db, file)
        if _definition_settings(file) != loaded:
            self._stop(db, "code")
            self._children["code"].start()
        self._remark(f"Applied the changes to {file.path}.")

    def _stop(self, db: Database, *names: str) -> None:
        """Runs end with the code server. That is no failure, and pages nobody."""
        since = utcnow()
        children.stop(self._children[name] for name in names)
        with Parts().part("closing of runs"):  # Without a database, the next start does it.
            runs.close_after_stop(self._instance, db, since)

    def _stop_database(self, db: Database) -> None:
        """Unless a backfill or an import in another terminal is still using it."""
        if external_url():
            return
        with suppress(DBAPIError), db.transaction() as conn:
            if run(conn, "SELECT count(*) FROM held_locks").scalar():
                self._remark("The database is still in use, and is left running. `riverwatch db stop` stops it.")
                return
        embedded.stop(paths.home())


def _running_copy() -> Path:
    return paths.home() / "running.yaml"


def _definition_settings(file: ConfigFile) -> object:
    """What the code server reads only when it loads."""
    config = file.parse()
    return config.usgs.poll_every, config.schedules, config.digests, config.timezone, config.history_from
