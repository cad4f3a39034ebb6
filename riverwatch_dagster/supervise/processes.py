"""The four processes of `up`: Dagster's code server, daemon and web server, and the status page."""

import json
import os
import signal
import threading
import time
from collections.abc import Callable, Collection, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from riverwatch_dagster import paths
from riverwatch_dagster.errors import RiverwatchError
from riverwatch_dagster.instance import code_server
from riverwatch_dagster.instance.home import dagster_environment
from riverwatch_dagster.instance.ownership import LOCATION
from riverwatch_dagster.supervise.child import Child, Listener
from riverwatch_dagster.supervise.terminal import remark

_STOP_SECONDS = 8
_ANSWER_SECONDS = 3
_LONGEST_START_SECONDS = 180
_DEATHS_OF_A_BROKEN_SERVER = 2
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
        # Watching goes on without these two.
        self._servers = {self.ui: ui, self.page: page}
        # Why each of them that is waiting for its port cannot have it.
        self._without_port: dict[Child, str] = {}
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
        """Start them all, and wait until they answer or `up` is asked to stop. A server that cannot is left out."""
        with self._guard:
            # A daemon that finds no code server waits a minute before it looks at schedules again.
            start_and_wait([self.code], self.answers, self._stopping)
            children = [child for child in self.all if self._has_port(child)]
            start_and_wait(children, self.answers, self._stopping, optional=self._servers)

    def restart_the_dead(self) -> None:
        with self._guard:
            for child in self.all:
                if not child.needs_restart or self._stopping.is_set():
                    continue
                was_waiting = child in self._without_port
                child.kill()  # What is left of it may hold its port.
                if not self._has_port(child):
                    continue
                if was_waiting:
                    remark(f"The port is free, so the {child.name} process is starting at {self._servers[child].url}.")
                    child.start()
                else:
                    _start_again(child)

    def server_problems(self) -> dict[str, str]:
        """A sentence for each server that is down, by the server's name."""
        problems = {}
        for child, listener in self._servers.items():
            if problem := self._without_port.get(child):
                problems[listener.what] = problem
            elif child.early_deaths >= _DEATHS_OF_A_BROKEN_SERVER and not self.answers(child):
                problems[listener.what] = f"{listener.what} keeps stopping; see {child.log}."
        return problems

    def _has_port(self, child: Child) -> bool:
        """Whether a process that is not running could listen on its port, if it has one. A refusal is remembered."""
        problem = self._servers[child].why_unavailable() if child in self._servers else None
        if problem is None:
            self._without_port.pop(child, None)
            return True
        if child not in self._without_port:
            remark(f"{problem} Watching goes on, and the port will be tried again.")
        self._without_port[child] = problem
        return False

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


def start_and_wait(
    children: Sequence[Child],
    answers: Callable[[Child], bool],
    stopping: threading.Event,
    optional: Collection[Child] = (),
) -> None:
    """Start those that are not running. One that dies gets a second try, since the fault may be a passing one.

    If it dies again the start fails, unless it is `optional`.
    """
    for child in children:
        if not child.is_running and not stopping.is_set():
            child.start()
    deadline = time.monotonic() + _LONGEST_START_SECONDS
    waiting = list(children)
    # One that is still silent at the deadline is left to the check for hangs.
    while waiting and time.monotonic() < deadline and not stopping.wait(0.2):
        for child in children:
            if not child.needs_restart:
                continue
            if not child.early_deaths:
                _start_again(child)
            elif child not in optional:
                raise RiverwatchError(
                    f"The {child.name} process did not start; see {child.log}. It said: {child.last_log_line()}"
                )
            elif child in waiting:
                waiting.remove(child)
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
