"""The sensors that start a run when the database shows work to do."""

from datetime import date, datetime, timedelta
from itertools import groupby

import dagster as dg

from riverwatch_dagster.clock import DAY, MINUTE, bucket_start, iso, utcnow
from riverwatch_dagster.defs import jobs
from riverwatch_dagster.defs.jobs import DaysJob
from riverwatch_dagster.defs.resources import Riverwatch
from riverwatch_dagster.defs.sensing import sensor
from riverwatch_dagster.history import outdated
from riverwatch_dagster.history.outdated import COMPUTED, READINGS
from riverwatch_dagster.instance import runs
from riverwatch_dagster.notify.deliver import is_due
from riverwatch_dagster.watch import alarms, health, refresh

# Runs under way, queued ones included. `dagster.yaml` says how many fills execute at once.
_MOST_RECOMPUTES, _MOST_FILLS = 2, 16
_FILL_DAYS = 31
_RETRY_RECOMPUTE, _RETRY_FETCH, _RETRY_PRUNE = MINUTE, 5 * MINUTE, 20 * MINUTE

Tick = dg.RunRequest | list[dg.RunRequest] | dg.SkipReason


@sensor(job=jobs.RECOMPUTE.definition, every_seconds=20)
def recompute_sensor(context: dg.SensorEvaluationContext, riverwatch: Riverwatch) -> Tick:
    """Materializes the days that new readings or checks have made out of date."""
    now = utcnow()
    with riverwatch.db.transaction() as conn:
        # The buckets that have only just closed are the next poll's to do.
        ranges = outdated.days(conn, COMPUTED, bucket_start(now - riverwatch.config.usgs.poll_every))
    if not ranges:
        return dg.SkipReason("Every day is up to date.")
    if _failed_lately(context, jobs.RECOMPUTE, now, _RETRY_RECOMPUTE):
        return dg.SkipReason("The last recompute failed; waiting before the next.")
    free = _apart_from(ranges, runs.days_under_way(context.instance))
    return _newest_first(context, jobs.RECOMPUTE, free, _MOST_RECOMPUTES)


@sensor(jobs=[jobs.POLL.definition, jobs.FILL.definition], every_seconds=10)
def history_sensor(context: dg.SensorEvaluationContext, riverwatch: Riverwatch) -> Tick:
    """Makes the very first poll without waiting for the schedule, then fetches the days that are noted as lacking."""
    now = utcnow()
    with riverwatch.db.transaction() as conn:
        source, ranges = health.source(conn, now), outdated.days(conn, [READINGS], bucket_start(now))
    if source.last_poll_attempted is None and riverwatch.config.schedules.poll.enabled:
        if runs.under_way(context.instance, jobs.POLL.name) or _failed_lately(context, jobs.POLL, now, _RETRY_FETCH):
            return dg.SkipReason("Waiting for the first poll.")
        return jobs.POLL.request(now.date(), now.date())
    if not ranges:
        return dg.SkipReason("No history is lacking.")
    if source.status == "down" or _failed_lately(context, jobs.FILL, now, _RETRY_FETCH):
        return dg.SkipReason("Waiting for the source, or after a failed run.")
    taken = runs.days_under_way(context.instance, jobs.FILL.name)
    pieces = [piece for days in _apart_from(ranges, taken) for piece in _cut(*days)]
    return _newest_first(context, jobs.FILL, pieces, _MOST_FILLS)


@sensor(job=jobs.refresh_job, every_seconds=15)
def refresh_sensor(context: dg.SensorEvaluationContext, riverwatch: Riverwatch) -> Tick:
    """Starts one run to drain the refresh queue."""
    if not refresh.pending(riverwatch.db, riverwatch.config, utcnow()):
        return dg.SkipReason("Nothing is queued, or the quota is spent.")
    if runs.under_way(context.instance, jobs.refresh_job.name):
        return dg.SkipReason("A run is draining the queue.")
    return dg.RunRequest()


@sensor(job=jobs.deliver_job, every_seconds=10)
def delivery_sensor(context: dg.SensorEvaluationContext, riverwatch: Riverwatch) -> Tick:
    """Starts a run when messages are due, or when a good poll has been judged and the heartbeat is owed."""
    now = utcnow()
    with riverwatch.db.transaction() as conn:
        source, is_judged = health.source(conn, now), not alarms.unjudged_checks(conn)
    cycle = iso(source.last_poll_attempted or now)
    is_good = source.is_polling and source.status != "down" and is_judged
    heartbeat = bool(riverwatch.config.heartbeat_url and is_good and cycle != context.cursor)
    if not heartbeat and not is_due(riverwatch.db, riverwatch.config, now):
        return dg.SkipReason("No message is due.")
    if runs.is_about_to_start(context.instance, jobs.deliver_job.name, now):
        return dg.SkipReason("A run is about to start.")
    if heartbeat:
        context.update_cursor(cycle)
    return dg.RunRequest(run_config=jobs.delivery_config(heartbeat=heartbeat))


@sensor(job=jobs.prune_job, every_seconds=600)
def prune_retry_sensor(context: dg.SensorEvaluationContext) -> Tick:
    """Tries a failed prune again within the hour."""
    ago = runs.failed_ago(context.instance, jobs.prune_job.name, utcnow())
    return dg.RunRequest() if ago and ago >= _RETRY_PRUNE else dg.SkipReason("No prune is waiting for another try.")


def _newest_first(
    context: dg.SensorEvaluationContext, job: DaysJob, ranges: list[tuple[date, date]], most: int
) -> Tick:
    room = max(0, most - len(runs.under_way(context.instance, job.name)))
    requests = [job.request(*days) for days in sorted(ranges, reverse=True)[:room]]
    return requests or dg.SkipReason("Runs under way have those days in hand.")


def _cut(first: date, last: date) -> list[tuple[date, date]]:
    """A long range becomes many runs, which workers can share, and of which a failure costs one."""
    return [(day, min(day + (_FILL_DAYS - 1) * DAY, last)) for day in runs.each_day(first, last)[::_FILL_DAYS]]


def _failed_lately(context: dg.SensorEvaluationContext, job: DaysJob, now: datetime, pause: timedelta) -> bool:
    ago = runs.failed_ago(context.instance, job.name, now)
    return ago is not None and abs(ago) < pause


def _apart_from(ranges: list[tuple[date, date]], taken: set[date]) -> list[tuple[date, date]]:
    days = [day for first, last in ranges for day in runs.each_day(first, last) if day not in taken]
    stretches = (list(stretch) for _, stretch in groupby(enumerate(days), lambda pair: pair[1] - pair[0] * DAY))
    return [(stretch[0][1], stretch[-1][1]) for stretch in stretches]
