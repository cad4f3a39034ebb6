"""Whether polls are happening, under the daemon or from cron."""

from datetime import datetime

from riverwatch_dagster import phrases
from riverwatch_dagster.db.database import Database
from riverwatch_dagster.doctor.finding import Finding
from riverwatch_dagster.errors import ConfigError
from riverwatch_dagster.ingest.store import CLOCK_SKEW
from riverwatch_dagster.instance import daemon
from riverwatch_dagster.watch import health


def check(db: Database, now: datetime) -> Finding:
    try:
        state = daemon.inspect(db, now)
    except ConfigError as error:
        return Finding("FAIL", "polling", str(error))
    with db.transaction() as conn:
        source = health.source(conn, now)
    polled = source.last_poll_attempted
    if polled and polled > now + CLOCK_SKEW:
        ahead = (
            f"The last poll is dated {phrases.duration(polled - now)} from now, so a clock is wrong or was put back."
        )
        mend = "Check the clock. The next poll mends this; if none comes, restart `riverwatch up` or check cron."
        return Finding("FAIL", "polling", f"{ahead} {mend}")
    last = f"The last poll was {phrases.duration(now - polled)} ago." if polled else "There has been no poll yet."
    if state.stalled:
        return Finding("FAIL", "polling", f"The daemon runs, but not {' or '.join(state.stalled)}. {last}")
    if state.is_running and polled and not source.is_polling:
        return Finding("FAIL", "polling", f"The daemon runs, but polls do not. {last} See Dagster's UI.")
    if state.is_running:
        return Finding("ok" if polled else "note", "polling", f"The daemon runs. {last}")
    if source.is_polling and state.is_polled_without:
        return Finding("ok", "polling", f"By `riverwatch poll`, with no daemon. {last}")
    start = "Run `riverwatch up`, or `riverwatch poll` from cron."
    if state.last_heartbeat and not (polled and state.is_polled_without):
        pause = phrases.duration(now - state.last_heartbeat)
        return Finding("FAIL", "polling", f"The daemon has stopped: its last heartbeat was {pause} ago. {start}")
    return Finding("FAIL" if polled else "note", "polling", f"{last} {start}")
