"""One of the processes that `up` keeps alive, and the address that it listens on."""

import logging
import os
import signal
import socket
import subprocess
import sys
import threading
import time
from collections.abc import Mapping
from contextlib import closing, suppress
from dataclasses import dataclass
from http.client import HTTPConnection, HTTPException
from logging.handlers import RotatingFileHandler
from pathlib import Path
from typing import IO

import psutil

from riverwatch_dagster.errors import RiverwatchError

_LOG_BYTES = 5 << 20
_KILL_SECONDS = 5
# A process that keeps dying is started again after a pause that doubles between these two lengths.
_SHORTEST_PAUSE_SECONDS = 5
_LONGEST_PAUSE_SECONDS = 60


@dataclass(frozen=True)
class Listener:
    what: str
    option: str
    host: str
    port: int

    @property
    def url(self) -> str:
        host = f"[{self.host}]" if self._is_ipv6 else self.host
        return f"http://{host}:{self.port}"

    @property
    def _is_ipv6(self) -> bool:
        return ":" in self.host

    @property
    def arguments(self) -> list[str]:
        return ["--host", self.host, "--port", str(self.port)]

    def why_unavailable(self) -> str | None:
        """A sentence if no server could listen here just now, and otherwise None."""
        family = socket.AF_INET6 if self._is_ipv6 else socket.AF_INET
        try:
            socket.create_server((self.host, self.port), family=family).close()
        except OSError as error:
            cause = os.strerror(error.errno).lower() if error.errno and error.errno > 0 else "no such host"
            return f"{self.what} cannot listen on {self.host} port {self.port}: {cause}. Try another {self.option}."
        return None

    def require_free(self) -> None:
        if problem := self.why_unavailable():
            raise RiverwatchError(problem)

    def answers(self, path: str, seconds: float) -> bool:
        """Any reply counts. A connection alone does not, since the system accepts those for a frozen server too."""
        with suppress(OSError, HTTPException), closing(HTTPConnection(self.host, self.port, timeout=seconds)) as http:
            http.request("GET", path)
            http.getresponse()
            return True
        return False


class Child:
    """An installed command in a process group of its own, with a log of bounded size."""

    def __init__(self, name: str, command: list[str], environment: Mapping[str, str], logs: Path) -> None:
        self.name = name
        self.log = logs / f"{name}.log"
        # How many times in a row it has died soon after starting.
        self.early_deaths = 0
        self._command = command
        self._environment = environment
        self._handler = _Log(self.log, maxBytes=_LOG_BYTES, backupCount=1, encoding="utf-8", delay=True)
        self._process: subprocess.Popen[bytes] | None = None
        self._started = 0.0
        self._copying: threading.Thread | None = None
        self._last_line = ""

    def start(self) -> None:
        self.kill()
        self._started = time.monotonic()
        self._last_line = ""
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

    def start_again(self) -> None:
        """Start it after it has died."""
        has_died_early = time.monotonic() - self._started < 2 * _LONGEST_PAUSE_SECONDS
        self.early_deaths = self.early_deaths + 1 if has_died_early else 0
        self.start()

    @property
    def is_running(self) -> bool:
        process = self._process  # Another thread may be stopping it.
        return process is not None and process.poll() is None

    @property
    def needs_restart(self) -> bool:
        pause = min(_SHORTEST_PAUSE_SECONDS * 2**self.early_deaths, _LONGEST_PAUSE_SECONDS)
        return not self.is_running and time.monotonic() - self._started > pause

    def family(self) -> list[psutil.Process]:
        """The process and all its descendants. Empty if it is not running."""
        if process := self._process:
            with suppress(psutil.Error):
                head = psutil.Process(process.pid)
                return [head, *head.children(recursive=True)]
        return []

    def last_log_line(self) -> str:
        """Call this once it has stopped."""
        if self._copying:
            self._copying.join(1)
        return self._last_line or "nothing"

    def signal(self, number: int) -> None:
        """Signal the whole group, so that runs end with the server that started them."""
        if self._process:
            with suppress(ProcessLookupError, PermissionError):
                os.killpg(self._process.pid, number)

    def kill(self) -> None:
        self.signal(signal.SIGKILL)
        if self._process and self._process.stdin:
            self._process.stdin.close()
            # A process that is waiting for a failed disk cannot be killed.
            with suppress(subprocess.TimeoutExpired):
                self._process.wait(_KILL_SECONDS)
        self._process = None

    def _copy_to_log(self, output: IO[bytes]) -> None:
        with output:
            for line in output:
                text = line.decode(errors="replace").rstrip()
                self._handler.handle(logging.makeLogRecord({"msg": text}))
                self._last_line = text or self._last_line


class _Log(RotatingFileHandler):
    def handleError(self, record: logging.LogRecord) -> None:
        """Drop a line that cannot be written. By default, a full disk would print a traceback for each."""
