"""Waiting for processes that have just been started."""

import socket
import time
from collections.abc import Callable
from contextlib import suppress
from datetime import datetime
from typing import TypeVar

import httpx

from riverwatch_dagster.clock import utcnow

T = TypeVar("T")


def free_port() -> int:
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return int(probe.getsockname()[1])


def until(condition: Callable[[], T | None], most_seconds: float = 400, every_seconds: float = 0.2) -> T:
    deadline = time.monotonic() + most_seconds
    while time.monotonic() < deadline:
        with suppress(httpx.TransportError):
            if result := condition():
                return result
        time.sleep(every_seconds)
    raise TimeoutError(f"nothing after {most_seconds:g} s")


def sleep_until(instant: datetime) -> None:
    time.sleep(max(0, (instant - utcnow()).total_seconds()))
