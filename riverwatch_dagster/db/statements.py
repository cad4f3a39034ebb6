"""Running SQL: a statement from `sql/` by its name, or a short one given in place."""

import logging
import re
from collections.abc import Callable, Iterable, Mapping
from functools import cache
from typing import Any, TypeVar

import msgspec
import sqlalchemy
from sqlalchemy import Connection, CursorResult, TextClause, text
from sqlalchemy.exc import DBAPIError

from riverwatch_dagster.paths import packaged

Row = sqlalchemy.Row[Any]
T = TypeVar("T")

log = logging.getLogger(__name__)

_INCLUDE = re.compile(r"^\s*-- include: (\S+)$", re.MULTILINE)


def run(conn: Connection, statement: str, /, **parameters: Any) -> CursorResult[Any]:
    """Run `history/derive_checks.sql`, or SQL text, with `:name` parameters."""
    return conn.execute(_compiled(statement), parameters)


def as_json(rows: Iterable[Any] | Mapping[str, Any]) -> str:
    """Many rows as one parameter, for `json_to_recordset`. Each is a dict, a dataclass or a struct."""
    return msgspec.json.encode(rows if isinstance(rows, Mapping) else list(rows)).decode()


@cache
def _compiled(statement: str) -> TextClause:
    return text(source(statement) if statement.endswith(".sql") else statement)


@cache
def source(name: str) -> str:
    """The text of a file in `sql/`, with its includes and without its comments."""
    whole = _INCLUDE.sub(lambda match: source(match[1]), (packaged("sql") / name).read_text())
    # SQLAlchemy would take a `:word` in a comment for a parameter.
    return re.sub(r"--.*", "", whole)


def optional(conn: Connection, what: str, read: Callable[[], T]) -> T | None:
    """Read something that the caller can do without, so that a fault in it stops nothing else. None if it failed."""
    try:
        with conn.begin_nested():
            return read()
    except Exception as error:
        if isinstance(error, DBAPIError) and error.connection_invalidated:
            raise
        log.exception("Going on without %s", what)
        return None
