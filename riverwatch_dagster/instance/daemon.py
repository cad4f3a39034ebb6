"""What Dagster's records say about its daemon, and about who starts the polls.

Private API: the daemon's heartbeats are otherwise available only through the web server, which may not be running.
"""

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
# Each part of the daemon records that it is alive at least about once a minute.
_LONGEST_PAUSE = 3 * MINUTE


@dataclass(frozen=True)
class Daemon:
    # None if no daemon has ever run on this database.
    last_heartbeat: datetime | None
    is_running: bool
    # The duties that a running daemon has stopped doing.
    stalled: list[str]
    # The last poll came from `riverwatch poll`, or the UI, and not from the schedule.
    is_polled_without: bool


def inspect(db: Database, now: datetime) -> Daemon:
    with open_instance() as instance:
        heartbeats = instance.get_daemon_heartbeats()
        records = instance.get_run_records(dg.RunsFilter(job_name=runs.POLL_JOB), limit=50)
        named_poll = [record.dagster_run for record in records]
        poll = next((one for one in named_poll if not is_another_locations(instance, one)), None)
    with db.transaction() as conn:
        database_started = run(conn, "SELECT pg_postmaster_start_time()").scalar_one()
    beats = {part: datetime.fromtimestamp(heartbeats[part].timestamp, UTC) for part in _NEEDED if part in heartbeats}
    earliest = now - _LONGEST_PAUSE
    # `up` stops the embedded database with the daemon, so a record from before the database started is a dead one's.
    if database_started <= now:
        earliest = max(earliest, database_started)
    # A record in the future is from before the clock was put back, and its daemon is waiting for that time.
    alive = {part for part, at in beats.items() if earliest < at < now + MINUTE}
    return Daemon(
        last_heartbeat=max(beats.values(), default=None),
        is_running=bool(alive),
        stalled=[duty for part, duty in _NEEDED.items() if alive and part not in alive],
        is_polled_without=not (poll and "dagster/schedule_name" in poll.tags),
    )
