"""Questions about our runs: which days they cover, which are under way, which have died, and which keep failing.

Private API: Dagster has no public way to tag a run that exists, to mark it failed or cancelled, or to read its events.
"""

from collections.abc import Iterable, Mapping
from datetime import UTC, date, datetime, timedelta

import dagster as dg

from riverwatch_dagster.clock import DAY, HOUR, MINUTE
from riverwatch_dagster.db.database import Database
from riverwatch_dagster.instance.ownership import JOBS, latest_run, our_runs

POLL_JOB = "poll"

# The first and last day of a range, both included.
Days = tuple[date, date]
# The tags that name a run's days.
_ONE_DAY = "dagster/partition"
_FIRST_DAY = "dagster/asset_partition_range_start"
_LAST_DAY = "dagster/asset_partition_range_end"

# The tag of a run whose failure raises no alarm. Its value says why.
NO_ALARM = "riverwatch/no_alarm"
STOPPED = "Riverwatch was stopped"
# The tag of a run that people are waiting for, which must not queue behind long ones.
BRIEF = "riverwatch/brief"
# The tag of a run that one of our schedules requested. Its value is the time of the tick.
SCHEDULED_FOR = "riverwatch/scheduled_for"

_Status = dg.DagsterRunStatus
_WAITING = [_Status.QUEUED, _Status.NOT_STARTED, _Status.STARTING]
# A job must go this long without failing to count as fixed. Otherwise one that fails on and off would alarm each time.
_FIXED_AFTER = 30 * MINUTE
# Longer than the day between two runs of a nightly job.
_FORGOTTEN_AFTER = 26 * HOUR
# How long another executor may take to start a step's process.
_LONGEST_PAUSE_BETWEEN_STEPS = 10 * MINUTE


def tags_for(first: date, last: date) -> dict[str, str]:
    if first == last:
        return {_ONE_DAY: first.isoformat()}
    return {_FIRST_DAY: first.isoformat(), _LAST_DAY: last.isoformat()}


def days_of(tags: Mapping[str, str]) -> Days | None:
    first = tags.get(_FIRST_DAY, tags.get(_ONE_DAY))
    last = tags.get(_LAST_DAY, tags.get(_ONE_DAY))
    if not first or not last:
        return None
    return date.fromisoformat(first), date.fromisoformat(last)


def each_day(first: date, last: date) -> list[date]:
    return [first + offset * DAY for offset in range((last - first).days + 1)]


def run_lock(run_id: str) -> str:
    """The name of the lock that a run's process holds for as long as it lives, which is how a killed run is noticed."""
    return f"run {run_id}"


def under_way(instance: dg.DagsterInstance, job: str | None = None) -> list[dg.DagsterRun]:
    return _runs(instance, dg.RunsFilter(job_name=job, statuses=[*_WAITING, _Status.STARTED]))


def is_about_to_start(instance: dg.DagsterInstance, job: str, now: datetime) -> bool:
    """A run that has been starting for over a minute does not count, since its process has probably died."""
    records = our_runs(instance, dg.RunsFilter(job_name=job, statuses=_WAITING))
    return any(record.dagster_run.status == _Status.QUEUED or _age(record, now) < MINUTE for record in records)


def days_under_way(instance: dg.DagsterInstance, job: str | None = None) -> set[date]:
    ranges = filter(None, (days_of(run.tags) for run in under_way(instance, job)))
    return {day for first, last in ranges for day in each_day(first, last)}


def failed_ago(instance: dg.DagsterInstance, job: str, now: datetime) -> timedelta | None:
    """How long ago the job's latest run failed. None if it did not fail, or is over a day old."""
    record = latest_run(instance, dg.RunsFilter(job_name=job, updated_after=now - _FORGOTTEN_AFTER))
    if record and record.dagster_run.is_failure:
        return _age(record, now)
    return None


def without_a_process(instance: dg.DagsterInstance, db: Database, now: datetime) -> list[dg.DagsterRun]:
    """The started runs whose lock nobody holds."""
    started = _runs(instance, dg.RunsFilter(statuses=[_Status.STARTED]))
    unlocked = [run for run in started if not db.is_locked(run_lock(run.run_id))]
    return [run for run in unlocked if not _may_be_between_steps(instance, run, now)]


def fail_as_dead(instance: dg.DagsterInstance, dead: Iterable[dg.DagsterRun]) -> None:
    for run in dead:
        instance.report_run_failed(run, "The run's process has died. Its unfinished work will be done by a later run.")


def failing_jobs(instance: dg.DagsterInstance, now: datetime) -> set[str]:
    """Name the jobs that have failed lately, or have not succeeded since they failed."""
    last_failures: dict[str, dg.RunRecord] = {}
    for record in our_runs(instance, dg.RunsFilter(statuses=[_Status.FAILURE], updated_after=now - _FORGOTTEN_AFTER)):
        if not _is_excused(record.dagster_run):
            last_failures.setdefault(record.dagster_run.job_name, record)
    return {
        _plain_name(failure.dagster_run)
        for failure in last_failures.values()
        if _age(failure, now) < _FIXED_AFTER or not _has_succeeded_since(instance, failure)
    }


def excuse(instance: dg.DagsterInstance, run_id: str, reason: str) -> None:
    """Make sure that this run raises no alarm if it fails."""
    instance.add_run_tags(run_id, {NO_ALARM: reason})


def close_after_stop(instance: dg.DagsterInstance, db: Database, since: datetime) -> None:
    """Cancel the runs whose process ended with the code server, and excuse those that failed as it stopped."""
    for run in _runs(instance, dg.RunsFilter(statuses=[_Status.FAILURE], updated_after=since)):
        excuse(instance, run.run_id, STOPPED)
    for run in _runs(instance, dg.RunsFilter(statuses=[_Status.STARTING, _Status.STARTED, _Status.CANCELING])):
        is_with_broker = run.status == _Status.STARTING and "dagster-celery/task_id" in run.tags
        if not is_with_broker and not db.is_locked(run_lock(run.run_id)):
            instance.report_run_canceled(run, f"{STOPPED}. The run's unfinished work will be done by a later run.")


def _runs(instance: dg.DagsterInstance, among: dg.RunsFilter) -> list[dg.DagsterRun]:
    return [record.dagster_run for record in our_runs(instance, among)]


def _may_be_between_steps(instance: dg.DagsterInstance, run: dg.DagsterRun, now: datetime) -> bool:
    """Our jobs run in one process. A run from the UI's asset pages starts one for each step, and has none between."""
    if run.job_name in JOBS:
        return False
    latest = instance.get_records_for_run(run.run_id, limit=1, ascending=False).records
    longest_pause = _LONGEST_PAUSE_BETWEEN_STEPS.total_seconds()
    return any(abs(now.timestamp() - event.timestamp) < longest_pause for event in latest)


def _plain_name(run: dg.DagsterRun) -> str:
    """Dagster gives the name `__ASSET_JOB` to runs that materialize assets without a job."""
    if not run.job_name.startswith("__"):
        return run.job_name
    days = days_of(run.tags)
    if "dagster/backfill" in run.tags or (days and days[0] != days[1]):
        return "manual backfill"
    return "manual materialization"


def _is_excused(run: dg.DagsterRun) -> bool:
    """Dagster gives the reason UNEXPECTED_TERMINATION for SIGTERM or Ctrl-C, and not for a crash."""
    return NO_ALARM in run.tags or run.tags.get("dagster/failure_reason") == "UNEXPECTED_TERMINATION"


def _has_succeeded_since(instance: dg.DagsterInstance, failure: dg.RunRecord) -> bool:
    """This compares the order of the runs, which stays true if the clock is put back."""
    success = latest_run(instance, dg.RunsFilter(job_name=failure.dagster_run.job_name, statuses=[_Status.SUCCESS]))
    return success is not None and success.storage_id > failure.storage_id


def _age(record: dg.RunRecord, now: datetime) -> timedelta:
    """A time in the future is from before the clock was put back, so it counts as old."""
    return abs(now - record.update_timestamp.replace(tzinfo=UTC))
