"""Who judges what. Runs, sensors, cron's cycle and the tests all start an evaluation through these functions.

Each writes its messages to the outbox. `rounds.Round` calls them, and then sends the messages.
"""

from collections.abc import Sequence
from datetime import datetime

from riverwatch_dagster.config.model import Config
from riverwatch_dagster.db.database import Database
from riverwatch_dagster.db.statements import run
from riverwatch_dagster.evaluation.evaluate import Evaluation, evaluate


def judge_poll(
    db: Database,
    config: Config,
    now: datetime,
    *,
    leave_checks_of: datetime | None = None,
    failing_jobs: Sequence[str] | None = None,
) -> Evaluation:
    """Judge a poll's readings and checks, and whatever the sensors have left undone.

    Under the daemon, a poll passes its own time as `leave_checks_of`, which leaves its checks to `outage_sensor`.
    If the checks of an earlier poll are still waiting, that sensor is not running, and all checks are judged here.
    """
    with_checks = leave_checks_of is None or count_new_checks(db, except_at=leave_checks_of) > 0
    return evaluate(db, config, now, with_checks=with_checks, failing_jobs=failing_jobs)


def judge_readings(db: Database, config: Config, now: datetime) -> Evaluation:
    """Judge new readings, deadlines and timers such as reminders. For refresh runs and `staleness_sensor`."""
    return evaluate(db, config, now, with_checks=False)


def judge_checks(db: Database, config: Config, now: datetime) -> Evaluation | None:
    """Turn new checks into outage alarms. For `outage_sensor`. Returns None if there are no new checks."""
    if not count_new_checks(db):
        return None
    return evaluate(db, config, now, with_checks=True)


def judge_runs(db: Database, config: Config, now: datetime, failing_jobs: Sequence[str]) -> Evaluation:
    """Open, update or end the alarm about failing jobs. For `run_health_sensor`."""
    return evaluate(db, config, now, with_checks=False, failing_jobs=failing_jobs)


def count_new_checks(db: Database, *, except_at: datetime | None = None) -> int:
    """Count the polled checks that no evaluation has seen, leaving out those of the poll at `except_at`."""
    statement = "SELECT count(*) FROM unjudged_checks WHERE checked_at IS DISTINCT FROM :except_at"
    with db.transaction() as conn:
        return int(run(conn, statement, except_at=except_at).scalar_one())


def jobs_in_alarm(db: Database) -> list[str]:
    """The jobs that the open alarm about failing runs names, in order. Empty if that alarm is not open."""
    statement = "SELECT detail -> 'jobs' FROM alarms WHERE kind = 'run_failure' AND closed_at IS NULL"
    with db.transaction() as conn:
        return sorted(run(conn, statement).scalar() or [])
