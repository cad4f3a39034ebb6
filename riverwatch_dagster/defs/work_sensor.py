"""The sensor that starts runs when the database shows work to do."""

from datetime import date, datetime, timedelta
from itertools import groupby

import dagster as dg

from riverwatch_dagster.clock import DAY, MINUTE, bucket_start, utcnow
from riverwatch_dagster.defs import jobs, partitions
from riverwatch_dagster.defs.jobs import DaysJob
from riverwatch_dagster.defs.partitions import Days
from riverwatch_dagster.defs.resources import Riverwatch
from riverwatch_dagster.errors import RiverwatchError
from riverwatch_dagster.evaluation.parts import Parts
from riverwatch_dagster.history import outdated
from riverwatch_dagster.history.outdated import COMPUTED, READINGS
from riverwatch_dagster.instance import runs
from riverwatch_dagster.refresh import queue as refresh_queue
from riverwatch_dagster.watch import health

# Runs under way, queued ones included. `dagster.yaml` says how many fills execute at once.
_MOST_RECOMPUTES, _MOST_FILLS = 2, 16
_FILL_DAYS = 31
_RETRY_SOON, _RETRY_FETCH, _RETRY_PRUNE = MINUTE, 5 * MINUTE, 20 * MINUTE


@dg.sensor(
    jobs=[jobs.POLL.definition, jobs.FILL.definition, jobs.RECOMPUTE.definition, jobs.refresh_job, jobs.prune_job],
    minimum_interval_seconds=30,
    default_status=dg.DefaultSensorStatus.RUNNING,
    description="Makes the very first poll, drains the refresh queue, fetches the days that are lacking, "
    "recomputes those that are out of date, and tries a failed prune again.",
)
def work_sensor(context: dg.SensorEvaluationContext, riverwatch: Riverwatch) -> list[dg.RunRequest] | dg.SkipReason:
    parts, now = Parts(), utcnow()
    requests: list[dg.RunRequest] = []
    for name, wanted in {"refresh": _refresh, "fill": _fetch, "recompute": _recompute, "prune": _prune}.items():
        with parts.part(f"start of a {name}"):
            requests += wanted(context.instance, riverwatch, now)
    if parts.failures and not requests:
        raise RiverwatchError(" ".join(parts.failures.values()))
    for sentence in parts.failures.values():
        context.log.error(sentence)
    return requests or dg.SkipReason("Nothing to start.")


def _refresh(instance: dg.DagsterInstance, riverwatch: Riverwatch, now: datetime) -> list[dg.RunRequest]:
    name = jobs.refresh_job.name
    if not refresh_queue.pending(riverwatch.db, riverwatch.config, now):
        return []
    if runs.under_way(instance, name) or _failed_lately(instance, name, now, _RETRY_SOON):
        return []
    return [dg.RunRequest(job_name=name)]


def _fetch(instance: dg.DagsterInstance, riverwatch: Riverwatch, now: datetime) -> list[dg.RunRequest]:
    """The very first poll, without waiting for the schedule. After it, the days that are noted as lacking."""
    config = riverwatch.config
    with riverwatch.db.transaction() as conn:
        source, lacking = health.source(conn, now), outdated.days(conn, [READINGS], bucket_start(now))
    if source.last_poll_attempted is None and config.schedules.poll.enabled:
        if runs.under_way(instance, jobs.POLL.name) or _failed_lately(instance, jobs.POLL.name, now, _RETRY_FETCH):
            return []
        return [jobs.POLL.request(now.date(), now.date())]
    ranges = partitions.to_fetch(lacking, config)
    if not ranges or source.status == "down" or _failed_lately(instance, jobs.FILL.name, now, _RETRY_FETCH):
        return []
    free = _apart_from(ranges, runs.days_under_way(instance, jobs.FILL.name))
    return _newest_first(instance, jobs.FILL, [piece for days in free for piece in _cut(*days)], _MOST_FILLS)


def _recompute(instance: dg.DagsterInstance, riverwatch: Riverwatch, now: datetime) -> list[dg.RunRequest]:
    config = riverwatch.config
    with riverwatch.db.transaction() as conn:
        # The buckets that have only just closed are the next poll's to do.
        changed = outdated.days(conn, COMPUTED, bucket_start(now - config.usgs.poll_every))
    if not changed or _failed_lately(instance, jobs.RECOMPUTE.name, now, _RETRY_SOON):
        return []
    free = _apart_from(partitions.to_compute(changed, config), runs.days_under_way(instance))
    return _newest_first(instance, jobs.RECOMPUTE, free, _MOST_RECOMPUTES)


def _prune(instance: dg.DagsterInstance, _: Riverwatch, now: datetime) -> list[dg.RunRequest]:
    ago = runs.failed_ago(instance, jobs.prune_job.name, now)
    return [dg.RunRequest(job_name=jobs.prune_job.name)] if ago and ago >= _RETRY_PRUNE else []


def _newest_first(instance: dg.DagsterInstance, job: DaysJob, ranges: list[Days], most: int) -> list[dg.RunRequest]:
    room = max(0, most - len(runs.under_way(instance, job.name)))
    return [job.request(*days) for days in sorted(ranges, reverse=True)[:room]]


def _cut(first: date, last: date) -> list[Days]:
    """A long range becomes many runs, which workers can share, and of which a failure costs one."""
    return [(day, min(day + (_FILL_DAYS - 1) * DAY, last)) for day in runs.each_day(first, last)[::_FILL_DAYS]]


def _failed_lately(instance: dg.DagsterInstance, job: str, now: datetime, pause: timedelta) -> bool:
    ago = runs.failed_ago(instance, job, now)
    return ago is not None and ago < pause


def _apart_from(ranges: list[Days], taken: set[date]) -> list[Days]:
    days = [day for first, last in ranges for day in runs.each_day(first, last) if day not in taken]
    stretches = (list(stretch) for _, stretch in groupby(enumerate(days), lambda pair: pair[1] - pair[0] * DAY))
    return [(stretch[0][1], stretch[-1][1]) for stretch in stretches]
