"""The sensors that start runs when the database shows work to do.

The work stays noted in the database until a run has done it, so they need neither run keys nor cursors.
"""

from collections.abc import Callable, Mapping
from datetime import timedelta

import dagster as dg

from riverwatch_dagster.clock import MINUTE, bucket_start, utcnow
from riverwatch_dagster.defs import jobs, partitions, ticks
from riverwatch_dagster.defs.jobs import DaysJob
from riverwatch_dagster.defs.resources import Riverwatch
from riverwatch_dagster.errors import RiverwatchError
from riverwatch_dagster.evaluation.parts import Parts, record_failures
from riverwatch_dagster.history import outdated
from riverwatch_dagster.history.outdated import COMPUTED, READINGS
from riverwatch_dagster.instance import runs
from riverwatch_dagster.instance.previews import is_preview
from riverwatch_dagster.instance.runs import Days
from riverwatch_dagster.refresh import queue as refresh_queue
from riverwatch_dagster.watch import health

# Limits on the runs under way, including queued ones. `dagster.yaml` says how many fills execute at once.
_MOST_RECOMPUTES = 2
_MOST_FILLS = 16
# A long range becomes many runs, so that workers can share it and a failure costs little.
_FILL_DAYS = 31
_RETRY_SOON = MINUTE
_RETRY_FETCH = 5 * MINUTE
_RETRY_PRUNE = 20 * MINUTE

Tick = list[dg.RunRequest] | dg.SkipReason
Plan = Callable[[dg.SensorEvaluationContext, Riverwatch], Tick]


def build_sensors(all_jobs: Mapping[str, jobs.Job]) -> list[dg.SensorDefinition]:
    def sensor(
        name: str, plan: Plan, starts: list[str], every_seconds: int, description: str, *, is_on: bool = True
    ) -> dg.SensorDefinition:
        @dg.sensor(
            name=name,
            jobs=[all_jobs[job] for job in starts],
            minimum_interval_seconds=every_seconds,
            default_status=dg.DefaultSensorStatus.RUNNING if is_on else dg.DefaultSensorStatus.STOPPED,
            description=description,
        )
        def tick(context: dg.SensorEvaluationContext, riverwatch: Riverwatch) -> Tick:
            return _tick(context, riverwatch, plan)

        return tick

    return [
        sensor(
            "refresh_sensor",
            _plan_refresh,
            [jobs.refresh_job.name],
            ticks.EVERY_HALF_MINUTE,
            "Queues the refreshes that are due (silent gauges, names, flood stages, forecasts and "
            "the NWS's observations), and starts a run to fetch them.",
        ),
        sensor(
            "history_sensor",
            _plan_fetches,
            [jobs.POLL.name, jobs.FILL.name],
            ticks.EVERY_MINUTE,
            "Starts the very first poll without waiting for the schedule, then fetches any days that are lacking.",
        ),
        sensor(
            "recompute_sensor",
            _plan_recomputes,
            [jobs.RECOMPUTE.name],
            ticks.EVERY_MINUTE,
            "Materializes the days that new readings or checks have made out of date.",
        ),
        sensor(
            "prune_retry_sensor", _plan_prune, [jobs.prune_job.name], 600, "Tries a failed prune again within the hour."
        ),
        sensor(
            "work_sensor",
            _plan_everything,
            [jobs.POLL.name, jobs.FILL.name, jobs.RECOMPUTE.name, jobs.refresh_job.name, jobs.prune_job.name],
            ticks.EVERY_HALF_MINUTE,
            "Deprecated: leave it off. It is an alias for refresh_sensor, history_sensor, recompute_sensor "
            "and prune_retry_sensor together.",
            is_on=False,
        ),
    ]


def _tick(context: dg.SensorEvaluationContext, riverwatch: Riverwatch, plan: Plan) -> Tick:
    """Count the failures of real ticks, so that a sensor which keeps failing raises an alarm."""
    if is_preview(context):
        return plan(context, riverwatch)
    parts = Parts()
    with parts.part(context.sensor_name):
        result = plan(context, riverwatch)
    record_failures(riverwatch.db, parts, utcnow())
    if parts.failures:
        raise RiverwatchError(parts.failures[context.sensor_name])
    return result


def _plan_refresh(context: dg.SensorEvaluationContext, riverwatch: Riverwatch) -> Tick:
    job = jobs.refresh_job.name
    if riverwatch.config.schedules.poll.enabled and not refresh_queue.has_polled(riverwatch.db):
        return dg.SkipReason("Waiting for the first poll, which fetches names and flood stages itself.")
    if not is_preview(context):
        refresh_queue.sweep(riverwatch.db, riverwatch.config, utcnow())
    if not refresh_queue.pending(riverwatch.db, riverwatch.config, utcnow()):
        if is_preview(context):
            return dg.SkipReason("Nothing is queued. A real tick would first queue the refreshes that are due.")
        return dg.SkipReason("Nothing is queued that can be fetched now.")
    if runs.under_way(context.instance, job):
        return dg.SkipReason("A run is already fetching what is queued.")
    if _failed_within(context, job, _RETRY_SOON):
        return dg.SkipReason("The last refresh failed. Waiting a minute before the next.")
    return [dg.RunRequest(job_name=job)]


def _plan_fetches(context: dg.SensorEvaluationContext, riverwatch: Riverwatch) -> Tick:
    now = utcnow()
    with riverwatch.db.transaction() as conn:
        source = health.source(conn, now)
        lacking = outdated.days(conn, [READINGS], bucket_start(now))
    if source.last_poll_attempted is None and riverwatch.config.schedules.poll.enabled:
        if runs.under_way(context.instance, jobs.POLL.name) or _failed_within(context, jobs.POLL.name, _RETRY_FETCH):
            return dg.SkipReason("Waiting for the first poll.")
        return [jobs.POLL.request(now.date(), now.date())]

    ranges = partitions.to_fetch(lacking, riverwatch.config)
    if not ranges:
        return dg.SkipReason("No history is lacking.")
    if source.status == "down":
        return dg.SkipReason("History is lacking, but the source is down.")
    if _failed_within(context, jobs.FILL.name, _RETRY_FETCH):
        return dg.SkipReason("The last fill failed. Waiting five minutes before the next.")
    free = partitions.without(ranges, runs.days_under_way(context.instance, jobs.FILL.name))
    return _newest_first(context, jobs.FILL, partitions.in_pieces(free, _FILL_DAYS), _MOST_FILLS)


def _plan_recomputes(context: dg.SensorEvaluationContext, riverwatch: Riverwatch) -> Tick:
    # The next poll will compute the quarter-hours that have only just closed.
    before = bucket_start(utcnow() - riverwatch.config.usgs.poll_every)
    with riverwatch.db.transaction() as conn:
        changed = outdated.days(conn, COMPUTED, before)
    if not changed:
        return dg.SkipReason("Every day is up to date.")
    if _failed_within(context, jobs.RECOMPUTE.name, _RETRY_SOON):
        return dg.SkipReason("The last recompute failed. Waiting a minute before the next.")
    ranges = partitions.to_compute(changed, riverwatch.config)
    free = partitions.without(ranges, runs.days_under_way(context.instance))
    return _newest_first(context, jobs.RECOMPUTE, free, _MOST_RECOMPUTES)


def _plan_prune(context: dg.SensorEvaluationContext, _: Riverwatch) -> Tick:
    failed_ago = runs.failed_ago(context.instance, jobs.prune_job.name, utcnow())
    if failed_ago is None or failed_ago < _RETRY_PRUNE:
        return dg.SkipReason("No prune is due for another try.")
    return [dg.RunRequest(job_name=jobs.prune_job.name)]


def _plan_everything(context: dg.SensorEvaluationContext, riverwatch: Riverwatch) -> Tick:
    requests = []
    for plan in (_plan_refresh, _plan_fetches, _plan_recomputes, _plan_prune):
        planned = plan(context, riverwatch)
        if isinstance(planned, list):
            requests += planned
    return requests or dg.SkipReason("Nothing to start.")


def _newest_first(context: dg.SensorEvaluationContext, job: DaysJob, ranges: list[Days], most: int) -> Tick:
    room = max(0, most - len(runs.under_way(context.instance, job.name)))
    requests = [job.request(first, last) for first, last in sorted(ranges, reverse=True)[:room]]
    return requests or dg.SkipReason("Waiting for the runs that are under way.")


def _failed_within(context: dg.SensorEvaluationContext, job: str, pause: timedelta) -> bool:
    failed_ago = runs.failed_ago(context.instance, job, utcnow())
    return failed_ago is not None and failed_ago < pause
