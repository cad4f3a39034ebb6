"""What Dagster's records say of its daemon, and of who starts the polls."""

from dataclasses import dataclass
from datetime import UTC, datetime

import dagster as dg

from riverwatch_dagster.clock import MINUTE
from riverwatch_dagster.db.database import Database
from riverwatch_dagster.db.statements import run
from riverwatch_dagster.instance import runs
from riverwatch_dagster.instance.home import open_instance
from riverwatch_dagster.instance.ownership import is_another_locations

_NEEDED = {"SCHEDULER": "schedules", "SENSOR": "sensors", "QUEUED_RUN_COORDINATOR": "the run queue"}
# Each part beats about once a minute, or more often.
_LONGEST_PAUSE = 3 * MINUTE


@dataclass(frozen=True)
class Daemon:
    # None if no daemon has ever run on this database.
    last_heartbeat: datetime | None
    is_running: bool
    # What a running daemon is no longer seeing to.
    stalled: list[str]
    # The last poll came from `riverwatch poll`, or the UI, and not from the schedule.
    is_polled_without: bool


def inspect(db: Database, now: datetime) -> Daemon:
    with open_instance() as instance:
        heartbeats = instance.get_daemon_heartbeats()
        named_poll = instance.get_runs(dg.RunsFilter(job_name=runs.POLL_JOB), limit=50)
        poll = next((one for one in named_poll if not is_another_locations(instance, one)), None)
    with db.transaction() as conn:
        database_started = run(conn, "SELECT pg_postmaster_start_time()").scalar_one()
    beats = {part: datetime.fromtimestamp(heartbeats[part].timestamp, UTC) for part in _NEEDED if part in heartbeats}
    # `up` stops the embedded database with the daemon, so the first bound tells at once that it is gone.
    # A heartbeat in the future is from before the clock was put back, and its daemon is waiting for that time.
    earliest = max(now - _LONGEST_PAUSE, database_started) if database_started <= now else now - _LONGEST_PAUSE
    alive = {part for part, at in beats.items() if earliest < at < now + MINUTE}
    return Daemon(
        last_heartbeat=max(beats.values(), default=None),
        is_running=bool(alive),
        stalled=[duty for part, duty in _NEEDED.items() if alive and part not in alive],
        is_polled_without=not (poll and "dagster/schedule_name" in poll.tags),
    )
