"""The parts of ticks and polls that keep failing. They are named in the same alarm as failing jobs."""

from datetime import datetime

from riverwatch_dagster.clock import MINUTE
from riverwatch_dagster.db.database import Database
from riverwatch_dagster.db.statements import run
from riverwatch_dagster.evaluation.parts import Parts

_FAILURES_TO_ALARM = 3
# A sensor that was switched off while it was failing must not keep the alarm open.
_FORGOTTEN_AFTER = 30 * MINUTE


def record(db: Database, parts: Parts, now: datetime) -> None:
    """Count another failure for each part that failed, and clear the count of each that succeeded."""
    succeeded = parts.attempted - parts.failures.keys()
    with db.transaction() as conn:
        run(conn, "evaluation/record_parts.sql", succeeded=list(succeeded), failed=list(parts.failures), now=now)


def names(db: Database, now: datetime) -> list[str]:
    statement = "SELECT name FROM failing_parts WHERE failures >= :failures AND failed_at BETWEEN :since AND :until"
    # The upper bound leaves out failures from before the clock was put back.
    recently = {"since": now - _FORGOTTEN_AFTER, "until": now + _FORGOTTEN_AFTER}
    with db.transaction() as conn:
        return list(run(conn, statement, failures=_FAILURES_TO_ALARM, **recently).scalars())
