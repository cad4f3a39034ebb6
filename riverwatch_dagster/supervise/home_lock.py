"""Only one `up` may run on a home."""

import fcntl
import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from riverwatch_dagster.errors import RiverwatchError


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
