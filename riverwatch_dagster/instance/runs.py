"""Questions about our runs: which are under way, which have died, which keep failing."""

from collections.abc import Iterable
from datetime import UTC, date, datetime, timedelta

import dagster as dg

from riverwatch_dagster.clock import DAY, HOUR, MINUTE
from riverwatch_dagster.db.database import Database
from riverwatch_dagster.instance.days import days_of
from riverwatch_dagster.instance.ownership import latest_run, our_runs

POLL_JOB = "poll"
# On a run whose failure is no alarm. The value says why.
NO_ALARM = "riverwatch/no_alarm"
# On a run that people are waiting for, which must not queue behind long ones.
BRIEF = "riverwatch/brief"
_Status = dg.DagsterRunStatus
_WAITING = [_Status.QUEUED, _Status.NOT_STARTED, _Status.STARTING]
# A job must stay well this long to count as mended, or one that fails on and off would alarm each time.
_MENDED_AFTER = 30 * MINUTE
# Longer than the day between two runs of a nightly job.
_FORGOTTEN_AFTER = 26 * HOUR


def run_lock(run_id: str) -> str:
    """Held by a run's process for as long as it lives, which is how a killed run is noticed."""
    return f"run {run_id}"


def under_way(instance: dg.DagsterInstance, job: str | None = None) -> list[dg.DagsterRun]:
    return _runs(instance, dg.RunsFilter(job_name=job, statuses=[*_WAITING, _Status.STARTED]))


def is_about_to_start(instance: dg.DagsterInstance, job: str, now: datetime) -> bool:
    """A run that has been starting for long is not counted: its process has probably died."""
    records = our_runs(instance, dg.RunsFilter(job_name=job, statuses=_WAITING))
    return any(record.dagster_run.status == _Status.QUEUED or _age(record, now) < MINUTE for record in records)


def days_under_way(instance: dg.DagsterInstance, job: str | None = None) -> set[date]:
    ranges = filter(None, (days_of(run.tags) for run in under_way(instance, job)))
    return {day for first, last in ranges for day in each_day(first, last)}


def each_day(first: date, last: date) -> list[date]:
    return [first + offset * DAY for offset in range((last - first).days + 1)]


def failed_ago(instance: dg.DagsterInstance, job: str, now: datetime) -> timedelta | None:
    """How long ago the job's latest run failed, if it did, and lately."""
    record = latest_run(instance, dg.RunsFilter(job_name=job, updated_after=now - _FORGOTTEN_AFTER))
    return _age(record, now) if record and record.dagster_run.is_failure else None


def without_a_process(instance: dg.DagsterInstance, db: Database) -> list[dg.DagsterRun]:
    started = _runs(instance, dg.RunsFilter(statuses=[_Status.STARTED]))
    return [run for run in started if not db.is_locked(run_lock(run.run_id))]


def failing_jobs(instance: dg.DagsterInstance, now: datetime) -> set[str]:
    last_failure: dict[str, dg.RunRecord] = {}
    for record in our_runs(instance, dg.RunsFilter(statuses=[_Status.FAILURE], updated_after=now - _FORGOTTEN_AFTER)):
        if not _is_excused(record.dagster_run):
            last_failure.setdefault(record.dagster_run.job_name, record)
    return {
        job
        for job, failure in last_failure.items()
        if _age(failure, now) < _MENDED_AFTER or not _has_succeeded_since(instance, failure)
    }


def excuse(instance: dg.DagsterInstance, stopped: Iterable[dg.DagsterRun]) -> None:
    for run in stopped:
        instance.add_run_tags(run.run_id, {NO_ALARM: "Riverwatch was stopped"})


def close_after_stop(instance: dg.DagsterInstance, db: Database, since: datetime) -> None:
    """Cancel the runs whose process has ended with the code server, and excuse those that failed as it went."""
    excuse(instance, _runs(instance, dg.RunsFilter(statuses=[_Status.FAILURE], updated_after=since)))
    for run in _runs(instance, dg.RunsFilter(statuses=[_Status.STARTING, _Status.STARTED, _Status.CANCELING])):
        is_with_broker = run.status == _Status.STARTING and "dagster-celery/task_id" in run.tags
        if not is_with_broker and not db.is_locked(run_lock(run.run_id)):
            instance.report_run_canceled(run, "Riverwatch was stopped. The run's work is noted, and will be redone.")


def _runs(instance: dg.DagsterInstance, among: dg.RunsFilter) -> list[dg.DagsterRun]:
    return [record.dagster_run for record in our_runs(instance, among)]


def _is_excused(run: dg.DagsterRun) -> bool:
    """Dagster gives that reason for SIGTERM or Ctrl-C, and not for a crash."""
    return NO_ALARM in run.tags or run.tags.get("dagster/failure_reason") == "UNEXPECTED_TERMINATION"


def _has_succeeded_since(instance: dg.DagsterInstance, failure: dg.RunRecord) -> bool:
    """By the order of the runs, which a clock that is put back does not upset."""
    success = latest_run(instance, dg.RunsFilter(job_name=failure.dagster_run.job_name, statuses=[_Status.SUCCESS]))
    return success is not None and success.storage_id > failure.storage_id


def _age(record: dg.RunRecord, now: datetime) -> timedelta:
    """A time in the future is from before the clock was put back, and is as good as old."""
    return abs(now - record.update_timestamp.replace(tzinfo=UTC))
