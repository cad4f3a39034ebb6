"""Reading something that the alarms can do without."""

import logging
from collections.abc import Callable
from typing import TypeVar

from sqlalchemy import Connection
from sqlalchemy.exc import DBAPIError

T = TypeVar("T")

log = logging.getLogger(__name__)


def optional(conn: Connection, what: str, read: Callable[[], T]) -> T | None:
    """Read something that alarms can do without, so that a fault in it stops none of them. None if it failed."""
    try:
        with conn.begin_nested():
            return read()
    except Exception as error:
        if isinstance(error, DBAPIError) and error.connection_invalidated:
            raise
        log.exception("Going on without %s", what)
        return None
