"""The pause after the NWS has answered 429. It is in the database, so every process observes it."""

import time
from datetime import datetime, timedelta

from sqlalchemy import Connection

from riverwatch_dagster.clock import MINUTE, utcnow
from riverwatch_dagster.db.database import Database
from riverwatch_dagster.db.statements import run
from riverwatch_dagster.ingest.nws import ration
from riverwatch_dagster.ingest.nws.ration import WINDOW

# Missing flood stages are asked for at least this often, whatever the NWS says.
_LONGEST = 15 * MINUTE
_WORTH_WAITING = timedelta(seconds=30)


def begin(db: Database, now: datetime, retry_after: float | None, *, was_answering: bool) -> None:
    """Start a pause. `was_answering` says whether the NWS answered this process just before it refused."""
    if retry_after:
        wait = min(timedelta(seconds=retry_after), _LONGEST)
    elif was_answering:
        wait = WINDOW
    else:
        # The window was used up earlier, so its end may be near.
        wait = MINUTE
    with db.write() as conn:
        run(conn, "UPDATE settings SET nws_paused_until = :until", until=now + wait)


def remaining(conn: Connection, now: datetime) -> timedelta:
    """How long the pause still lasts, or zero if there is none."""
    until: datetime | None = run(conn, "SELECT nws_paused_until FROM settings").scalar()
    if until is None or until <= now:
        return timedelta()
    clock_was_put_back = until - now > _LONGEST + WINDOW
    return timedelta() if clock_was_put_back else until - now


def sit_out_the_end(db: Database) -> None:
    """Sleep through the last seconds of a pause or of a spent ration.

    Cron usually runs every 5 minutes, which is also the NWS's window, and would otherwise lose every second turn.
    """
    with db.transaction() as conn:
        now = utcnow()
        wait = max(remaining(conn, now), ration.whole_again_in(conn, now))
    if wait <= _WORTH_WAITING:
        time.sleep(wait.total_seconds())
