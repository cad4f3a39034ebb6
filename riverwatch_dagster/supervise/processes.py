"""The four processes of `up`: Dagster's code server, daemon and web server, and the status page."""

import json
import os
import signal
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from riverwatch_dagster import paths
from riverwatch_dagster.errors import RiverwatchError
from riverwatch_dagster.instance import code_server
from riverwatch_dagster.instance.home import dagster_environment
from riverwatch_dagster.instance.ownership import LOCATION
from riverwatch_dagster.supervise.child import Child
from riverwatch_dagster.supervise.listener import Listener
from riverwatch_dagster.supervise.terminal import remark

_STOP_SECONDS = 8
_ANSWER_SECONDS = 3
_LONGEST_START_SECONDS = 180
# By default, the code server's inner process ends itself if the machine sleeps for 30 seconds, and is not replaced.
_NEVER_SECONDS = 365 * 24 * 3600


class Processes:
    """Any thread may stop and start them. `scratch` is a private folder with a path short enough for a socket."""

    def __init__(self, ui: Listener, page: Listener, scratch: Path, stopping: threading.Event) -> None:
        self._stopping = stopping
        self._guard = threading.Lock()
        socket = scratch / "code"
        workspace = scratch / "workspace.yaml"
        location = {"socket": str(socket), "location_name": LOCATION}
        workspace.write_text(json.dumps({"load_from": [{"grpc_server": location}]}))

        # Unlike `dagster api grpc`, this server can reload the code when the UI asks.
        serve_code = ["dagster", "code-server", "start", "--socket", str(socket), "--location-name", LOCATION]
        serve_code += ["-m", "riverwatch_dagster.definitions", "--heartbeat-ttl", str(_NEVER_SECONDS)]
        self.code = _child("code", serve_code)
        self.daemon = _child("daemon", ["dagster-daemon", "run", "-w", str(workspace), "--log-level", "warning"])
        self.ui = _child("ui", ["dagster-webserver", "-w", str(workspace), *ui.arguments])
        self.page = _child("status-page", ["riverwatch", "page", *page.arguments])
        self.all = (self.code, self.daemon, self.ui, self.page)
        # The daemon has no port. If it hangs, that shows as Riverwatch not watching.
        self._probes: dict[Child, Callable[[], bool]] = {
            self.code: lambda: code_server.answers(socket, _ANSWER_SECONDS),
            self.ui: lambda: ui.answers("/server_info", _ANSWER_SECONDS),
            self.page: lambda: page.answers("/static/icon.svg", _ANSWER_SECONDS),
        }

    def answers(self, child: Child) -> bool:
        probe = self._probes.get(child)
        return probe is None or probe()

    def start(self) -> None:
        """Start them all, and wait until they answer or `up` is asked to stop."""
        with self._guard:
            # A daemon that finds no code server waits a minute before it looks at schedules again.
            start_and_wait([self.code], self.answers, self._stopping)
            start_and_wait(self.all, self.answers, self._stopping)

    def restart_the_dead(self) -> None:
        with self._guard:
            for child in self.all:
                if child.needs_restart and not self._stopping.is_set():
                    _start_again(child)

    @contextmanager
    def stopped(self, *children: Child) -> Iterator[None]:
        """Stop these for the length of the block. Keep it short, since no other process is restarted meanwhile."""
        with self._guard:
            _stop(children)
            try:
                yield
            finally:
                if not self._stopping.is_set():
                    for child in children:
                        child.start()

    def restart(self, *children: Child) -> None:
        with self.stopped(*children):
            pass

    def stop(self) -> None:
        """Stop them for good. This takes no lock, so that no other thread can delay it."""
        self._stopping.set()
        _stop(self.all)


def start_and_wait(children: Sequence[Child], answers: Callable[[Child], bool], stopping: threading.Event) -> None:
    """Start those that are not running. One that dies gets a second try, since the fault may be a passing one."""
    for child in children:
        if not child.is_running and not stopping.is_set():
            child.start()
    deadline = time.monotonic() + _LONGEST_START_SECONDS
    waiting = list(children)
    # One that is still silent at the deadline is left to the check for hangs.
    while waiting and time.monotonic() < deadline and not stopping.wait(0.2):
        for child in children:
            if child.needs_restart and child.early_deaths:
                raise RiverwatchError(
                    f"The {child.name} process did not start; see {child.log}. It said: {child.last_log_line()}"
                )
            if child.needs_restart:
                _start_again(child)
        waiting = [child for child in waiting if not answers(child)]


def _start_again(child: Child) -> None:
    if not child.early_deaths:  # One remark is enough for a process that keeps dying.
        remark(f"The {child.name} process stopped, and is being started again; see {child.log}.")
    child.start_again()


def _stop(children: Sequence[Child]) -> None:
    """Ask them to stop, and kill those that have not done so in a few seconds."""
    for child in children:
        child.signal(signal.SIGTERM)
    deadline = time.monotonic() + _STOP_SECONDS
    while any(child.is_running for child in children) and time.monotonic() < deadline:
        time.sleep(0.1)
    for child in children:
        child.kill()


def _child(name: str, command: list[str]) -> Child:
    environment = {
        "OPENBLAS_NUM_THREADS": "1",  # Our matrices are small, and idle threads spin.
        **os.environ,
        **dagster_environment(),
        "RIVERWATCH_HOME": str(paths.home()),
        paths.CONFIG_COPY: str(paths.running_config()),
    }
    logs = paths.home() / "logs"
    logs.mkdir(exist_ok=True)
    return Child(name, command, environment, logs)
