"""The processes that `up` keeps alive."""

import logging
import os
import signal
import subprocess
import sys
import threading
import time
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from logging.handlers import RotatingFileHandler
from pathlib import Path
from typing import IO

from riverwatch_dagster.errors import RiverwatchError

_LOG_BYTES = 5 << 20
_STOP_SECONDS = 8
_RESTART_SECONDS = 5


class Child:
    """An installed command in a process group of its own, with a log of bounded size."""

    def __init__(self, name: str, command: list[str], environment: Mapping[str, str], logs: Path) -> None:
        self.name, self.log = name, logs / f"{name}.log"
        self._command, self._environment = command, environment
        self._handler = RotatingFileHandler(self.log, maxBytes=_LOG_BYTES, backupCount=1, encoding="utf-8")
        self._process: subprocess.Popen[bytes] | None = None
        self._started = 0.0
        self._copying: threading.Thread | None = None
        self._last_line = ""

    def start(self) -> None:
        self.kill()
        self._started, self._last_line = time.monotonic(), ""
        self._process = subprocess.Popen(
            [sys.executable, "-u", "-m", "riverwatch_dagster.supervise.with_parent", *self._command],
            env=self._environment,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            start_new_session=True,
        )
        self._copying = threading.Thread(target=self._copy_to_log, args=[self._process.stdout], daemon=True)
        self._copying.start()

    def restart(self, remark: Callable[[str], None]) -> None:
        remark(f"The {self.name} process stopped, and is being started again; see {self.log}.")
        self.start()

    @property
    def is_running(self) -> bool:
        return self._process is not None and self._process.poll() is None

    @property
    def needs_restart(self) -> bool:
        return not self.is_running and time.monotonic() - self._started > _RESTART_SECONDS

    def last_words(self) -> str:
        """The last line that it printed, once it has stopped."""
        if self._copying:
            self._copying.join(1)
        return self._last_line or "nothing"

    def signal(self, number: int) -> None:
        if self._process:
            with suppress(ProcessLookupError, PermissionError):
                os.killpg(self._process.pid, number)

    def kill(self) -> None:
        """The whole group, so that runs end with the server that started them."""
        self.signal(signal.SIGKILL)
        if self._process and self._process.stdin:
            self._process.stdin.close()
            self._process.wait()
        self._process = None

    def _copy_to_log(self, output: IO[bytes]) -> None:
        with output:
            for line in output:
                text = line.decode(errors="replace").rstrip()
                self._handler.handle(logging.makeLogRecord({"msg": text}))
                self._last_line = text or self._last_line


def start(
    children: Sequence[Child], is_ready: Callable[[], bool], stopping: threading.Event, remark: Callable[[str], None]
) -> bool:
    """Start those that are not running, and wait. False if asked to stop meanwhile.

    One that dies gets a second try, since a passing fault must not leave the river unwatched.
    """
    for child in children:
        if not child.is_running:
            child.start()
    retried = set()
    while not is_ready():
        if stopping.wait(0.2):
            return False
        for child in children:
            if not child.needs_restart:
                continue
            if child in retried:
                raise RiverwatchError(
                    f"The {child.name} process did not start; see {child.log}. It said: {child.last_words()}"
                )
            retried.add(child)
            child.restart(remark)
    return True


def stop(children: Iterable[Child]) -> None:
    """Ask, wait a little, then insist."""
    children = list(children)
    for child in children:
        child.signal(signal.SIGTERM)
    deadline = time.monotonic() + _STOP_SECONDS
    while any(child.is_running for child in children) and time.monotonic() < deadline:
        time.sleep(0.1)
    for child in children:
        child.kill()
