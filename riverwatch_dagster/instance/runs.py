"""Questions about Dagster's runs: which are under way, which have died, which keep failing."""

from collections.abc import Sequence
from datetime import UTC, date, datetime, timedelta

import dagster as dg

from riverwatch_dagster.clock import DAY, HOUR, MINUTE
from riverwatch_dagster.db.database import Database
from riverwatch_dagster.instance.days import days_of

POLL_JOB = "poll"
# On a run whose failure is no alarm: a person saw it at the terminal, or the source's own alarm says it.
NO_ALARM = "riverwatch/no_alarm"
_Status = dg.DagsterRunStatus
_WAITING = [_Status.QUEUED, _Status.NOT_STARTED, _Status.STARTING]
# A job must stay well this long to count as mended, or one that fails on and off would alarm each time.
_MENDED_AFTER = 30 * MINUTE
# Longer than the day between two runs of a nightly job.
_FORGOTTEN_AFTER = 26 * HOUR


def run_lock(run_id: str) -> str:
    """Held by a run's process for as long as it lives, which is how a killed run is noticed."""
    return f"run {run_id}"


def under_way(instance: dg.DagsterInstance, job: str | None = None) -> Sequence[dg.DagsterRun]:
    return instance.get_runs(dg.RunsFilter(job_name=job, statuses=[*_WAITING, _Status.STARTED]))


def is_about_to_start(instance: dg.DagsterInstance, job: str, now: datetime) -> bool:
    """A run that has been starting for long is not counted: its process has probably died."""
    records = instance.get_run_records(dg.RunsFilter(job_name=job, statuses=_WAITING))
    return any(r.dagster_run.status == _Status.QUEUED or now - _changed_at(r) < MINUTE for r in records)


def days_under_way(instance: dg.DagsterInstance, job: str | None = None) -> set[date]:
    ranges = filter(None, (days_of(run.tags) for run in under_way(instance, job)))
    return {day for first, last in ranges for day in each_day(first, last)}


def each_day(first: date, last: date) -> list[date]:
    return [first + offset * DAY for offset in range((last - first).days + 1)]


def failed_ago(instance: dg.DagsterInstance, job: str, now: datetime) -> timedelta | None:
    """How long ago the job's latest run failed, if it did."""
    records = instance.get_run_records(dg.RunsFilter(job_name=job), limit=1)
    return now - _changed_at(records[0]) if records and records[0].dagster_run.is_failure else None


def without_a_process(instance: dg.DagsterInstance, db: Database) -> list[dg.DagsterRun]:
    started = instance.get_runs(dg.RunsFilter(statuses=[_Status.STARTED]))
    return [run for run in started if not db.is_locked(run_lock(run.run_id))]


def failing_jobs(instance: dg.DagsterInstance, now: datetime) -> set[str]:
    recent = dg.RunsFilter(statuses=[_Status.FAILURE], updated_after=now - _FORGOTTEN_AFTER)
    last_failure: dict[str, datetime] = {}
    for record in instance.get_run_records(recent, limit=200):
        if NO_ALARM not in record.dagster_run.tags:
            last_failure.setdefault(record.dagster_run.job_name, _changed_at(record))
    return {
        job
        for job, at in last_failure.items()
        if now - at < _MENDED_AFTER
        or not instance.get_run_ids(dg.RunsFilter(job_name=job, statuses=[_Status.SUCCESS], updated_after=at), limit=1)
    }


def _changed_at(record: dg.RunRecord) -> datetime:
    return record.update_timestamp.replace(tzinfo=UTC)
