"""Whether Riverwatch is watching, under the daemon or from cron."""

from datetime import datetime

from riverwatch_dagster import phrases
from riverwatch_dagster.db.database import Database
from riverwatch_dagster.doctor.finding import Finding
from riverwatch_dagster.errors import ConfigError
from riverwatch_dagster.ingest.store import CLOCK_SKEW
from riverwatch_dagster.instance import daemon
from riverwatch_dagster.instance.daemon import Daemon
from riverwatch_dagster.watch import watching
from riverwatch_dagster.watch.watching import Duty, Watching

_HOW_TO_START = "Run `riverwatch up`, or `riverwatch poll` from cron."


def check(db: Database, now: datetime) -> Finding:
    try:
        dagster = daemon.inspect(db, now)
    except ConfigError as error:
        return _failure(str(error))
    with db.transaction() as conn:
        state = watching.check(conn, now)
    if state.polled_at and state.polled_at > now + CLOCK_SKEW:
        ahead = phrases.duration(state.polled_at - now)
        return _failure(
            f"The last poll is dated {ahead} from now, so a clock is wrong or was put back. Check the clock. "
            "The next poll fixes this; if none comes, restart `riverwatch up` or check cron."
        )
    if dagster.is_running:
        return _with_daemon(dagster, state)
    return _without_daemon(dagster, state)


def _with_daemon(dagster: Daemon, state: Watching) -> Finding:
    if dagster.stalled:
        return _failure(f"The daemon runs, but not {' or '.join(dagster.stalled)}. {_last_poll(state)}")
    if not state.has_started:
        return Finding("note", "polling", f"The daemon runs. {_last_poll(state)}")
    if Duty.POLLS in state.stopped:
        return _failure(f"The daemon runs, but polls do not. {state.reason} See Dagster's UI.")
    if not state.is_watching:
        return _failure(f"The daemon runs, but Riverwatch is not watching. {state.reason} See Dagster's UI.")
    return Finding("ok", "polling", f"The daemon runs. {_last_poll(state)}")


def _without_daemon(dagster: Daemon, state: Watching) -> Finding:
    uses_cron = state.has_started and dagster.is_polled_without
    if uses_cron and state.is_watching:
        return Finding("ok", "polling", f"By `riverwatch poll`, with no daemon. {_last_poll(state)}")
    if dagster.last_heartbeat and not uses_cron:
        pause = phrases.duration(state.now - dagster.last_heartbeat)
        return _failure(f"The daemon has stopped: its last heartbeat was {pause} ago. {_HOW_TO_START}")
    if not state.has_started:
        return Finding("note", "polling", f"{_last_poll(state)} {_HOW_TO_START}")
    if Duty.POLLS in state.stopped or state.is_watching:
        return _failure(f"{_last_poll(state)} {_HOW_TO_START}")
    return _failure(f"Riverwatch is not watching. {state.reason}")


def _last_poll(state: Watching) -> str:
    if state.polled_at is None:
        return "There has been no poll yet."
    return f"The last poll was {phrases.duration(state.now - state.polled_at)} ago."


def _failure(detail: str) -> Finding:
    return Finding("FAIL", "polling", detail)
