"""Asking the server one question over a new connection, within a fixed time.

A server that is frozen, or a relay that swallows traffic, defeats every timeout that libpq offers once it has
connected. An asynchronous connection leaves the waiting to us.
"""

import selectors
import time
from collections.abc import Mapping
from contextlib import closing
from typing import Any

import psycopg2
from psycopg2 import extensions

ANSWER_SECONDS = 5


class NoAnswer(Exception):
    """The server neither answered nor refused in time."""


def ask(dsn: str, statement: str, parameters: Mapping[str, Any] | None = None) -> list[tuple[Any, ...]]:
    """Return the statement's rows. Raises NoAnswer, or psycopg2.Error if the server refuses."""
    deadline = time.monotonic() + ANSWER_SECONDS
    with closing(psycopg2.connect(dsn, async_=True)) as connection:
        _wait(connection, deadline)
        cursor = connection.cursor()
        cursor.execute(statement, parameters)
        _wait(connection, deadline)
        return cursor.fetchall()


def is_silent(dsn: str) -> bool:
    """Whether the server fails to respond at all. A refusal counts as a response."""
    try:
        ask(dsn, "SELECT 1")
    except NoAnswer:
        return True
    except psycopg2.Error:
        pass
    return False


def _wait(connection: extensions.connection, deadline: float) -> None:
    while (state := connection.poll()) != extensions.POLL_OK:
        event = selectors.EVENT_READ if state == extensions.POLL_READ else selectors.EVENT_WRITE
        with selectors.DefaultSelector() as selector:
            selector.register(connection.fileno(), event)
            if not selector.select(deadline - time.monotonic()):
                raise NoAnswer
