"""The pause after the NWS has told us to slow down. It is in the database, so every process keeps it."""

import time
from datetime import datetime, timedelta

from sqlalchemy import Connection

from riverwatch_dagster.clock import MINUTE, utcnow
from riverwatch_dagster.db.database import Database
from riverwatch_dagster.db.statements import run

# Its limit is said to be 10 requests in this time.
_WINDOW = 5 * MINUTE
# Missing flood stages are asked for this often, whatever the NWS says.
_LONGEST = 15 * MINUTE
_WORTH_WAITING = timedelta(seconds=30)


def begin(db: Database, now: datetime, retry_after: float | None, *, was_answering: bool) -> None:
    """With no word on how long: a whole window if we have just used it up, else its end may be near."""
    usual = _WINDOW if was_answering else MINUTE
    wait = min(timedelta(seconds=retry_after) if retry_after else usual, _LONGEST)
    with db.write() as conn:
        run(conn, "UPDATE settings SET nws_paused_until = :until", until=now + wait)


def remaining(conn: Connection, now: datetime) -> timedelta:
    """Zero if there is no pause. One that is too long to be ours is from before the clock was put back."""
    until = run(conn, "SELECT nws_paused_until FROM settings").scalar()
    left = until - now if until else timedelta()
    return left if timedelta() < left <= _LONGEST + _WINDOW else timedelta()


def sit_out_the_end(db: Database) -> None:
    """Cron comes every 5 minutes too, and would lose a whole turn to the last seconds of a pause."""
    with db.transaction() as conn:
        left = remaining(conn, utcnow())
    if left <= _WORTH_WAITING:
        time.sleep(left.total_seconds())
