"""Keeping our URLs out of the libraries' logs, without silencing them for anyone else."""

import logging
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache

# These log URLs and proxies' passwords, and an address's URL is a secret.
_TELLING_LOGGERS = (
    *("apprise", "httpx", "httpcore.connection", "httpcore.http11", "httpcore.proxy", "httpcore.socks"),
    *("urllib3.connection", "urllib3.connectionpool", "urllib3.poolmanager", "urllib3.response", "urllib3.util.retry"),
)


@contextmanager
def unlogged() -> Iterator[None]:
    """Drop what Apprise and the HTTP libraries log in this thread. Other threads' records are not touched."""
    _unlogged_threads.add()
    try:
        yield
    finally:
        _unlogged_threads.remove()


@cache
def _loggers() -> list[logging.Logger]:
    return [logging.getLogger(name) for name in _TELLING_LOGGERS]


class _UnloggedThreads(logging.Filter):
    """A filter that is on the libraries' loggers only while some thread is inside `unlogged`."""

    def __init__(self) -> None:
        super().__init__()
        # How many blocks each thread is inside.
        self._depths: dict[int, int] = {}
        self._lock = threading.Lock()

    def filter(self, record: logging.LogRecord) -> bool:
        return threading.get_ident() not in self._depths

    def add(self) -> None:
        thread = threading.get_ident()
        with self._lock:
            if not self._depths:
                for logger in _loggers():
                    logger.addFilter(self)
            self._depths[thread] = self._depths.get(thread, 0) + 1

    def remove(self) -> None:
        thread = threading.get_ident()
        with self._lock:
            self._depths[thread] -= 1
            if not self._depths[thread]:
                del self._depths[thread]
            if not self._depths:
                for logger in _loggers():
                    logger.removeFilter(self)


_unlogged_threads = _UnloggedThreads()
