"""Work that is done in several parts, so that one which fails does not stop the others."""

from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime

from sqlalchemy.exc import DBAPIError

from riverwatch_dagster.clock import MINUTE
from riverwatch_dagster.config.values import without_urls
from riverwatch_dagster.db.database import Database
from riverwatch_dagster.db.statements import run
from riverwatch_dagster.errors import RiverwatchError

_FAILURES_TO_ALARM = 3
# A sensor that was switched off while it was failing must not keep the alarm open.
_FORGOTTEN_AFTER = 30 * MINUTE


class Parts:
    def __init__(self) -> None:
        self.attempted: set[str] = set()
        # A sentence for each part that failed, by the part's name.
        self.failures: dict[str, str] = {}

    @contextmanager
    def part(self, name: str) -> Iterator[None]:
        """Catch and record any error. The name must fit the sentence "The NAME failed"."""
        self.attempted.add(name)
        try:
            yield
        except RiverwatchError as error:
            self.failures[name] = str(error)
        except Exception as error:
            self.failures[name] = f"The {name} failed: {_cause(error)}"


def _cause(error: Exception) -> str:
    """Describe an error in one line. Another library's text may quote a URL, which may be a secret."""
    cause = error.orig if isinstance(error, DBAPIError) else error
    first_line = str(cause).strip().partition("\n")[0]
    return " ".join([f"{type(cause).__name__}:", *map(without_urls, first_line.split())])


def record_failures(db: Database, done: Parts, now: datetime) -> None:
    """Count another failure for each part that failed, and clear the count of each that succeeded."""
    succeeded = done.attempted - done.failures.keys()
    with db.transaction() as conn:
        run(conn, "evaluation/record_parts.sql", succeeded=list(succeeded), failed=list(done.failures), now=now)


def failing(db: Database, now: datetime) -> list[str]:
    """The parts that keep failing. They are named in the same alarm as failing jobs."""
    statement = "SELECT name FROM failing_parts WHERE failures >= :failures AND failed_at BETWEEN :since AND :until"
    # The upper bound leaves out failures from before the clock was put back.
    recently = {"since": now - _FORGOTTEN_AFTER, "until": now + _FORGOTTEN_AFTER}
    with db.transaction() as conn:
        return list(run(conn, statement, failures=_FAILURES_TO_ALARM, **recently).scalars())
