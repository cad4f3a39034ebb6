"""The time limits of the runs in progress, kept in files so that the watchdog needs neither Dagster nor the database.

Each file is named for the process that executes a run, and holds the limit in seconds.
"""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

import psutil

from riverwatch_dagster import paths


@contextmanager
def limited_to(seconds: int) -> Iterator[None]:
    """Let the watchdog kill this process if the block lasts longer. A full disk must not stop the run."""
    file = _file_of(psutil.Process())
    with suppress(OSError):
        file.parent.mkdir(exist_ok=True)
        file.write_text(str(seconds))
    try:
        yield
    finally:
        with suppress(OSError):
            file.unlink()


def limits_among(processes: list[psutil.Process]) -> dict[psutil.Process, int]:
    """The limit of each of these processes that has one."""
    limits = {}
    for process in processes:
        with suppress(OSError, ValueError):
            limits[process] = int(_file_of(process).read_text())
    return limits


def forget_the_dead() -> None:
    """Delete the files of runs that were killed, before the system gives their numbers to other processes."""
    for file in _folder().glob("*"):
        if not (file.name.isdigit() and psutil.pid_exists(int(file.name))):
            file.unlink(missing_ok=True)


def _file_of(process: psutil.Process) -> Path:
    return _folder() / str(process.pid)


def _folder() -> Path:
    return paths.home() / "run-limits"
