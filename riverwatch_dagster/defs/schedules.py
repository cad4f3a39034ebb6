"""The schedules. Each starts switched on, unless the configuration says `enabled: false`.

A schedule cannot tell a real tick from a preview, so these only read. Their runs do all the writing.
"""

import re
import zlib
from collections import defaultdict
from datetime import UTC, timedelta

import dagster as dg

from riverwatch_dagster.clock import DAY, HOUR, MINUTE, utcnow
from riverwatch_dagster.config.alerts import Digest
from riverwatch_dagster.config.model import Config
from riverwatch_dagster.defs import jobs
from riverwatch_dagster.defs.resources import Riverwatch
from riverwatch_dagster.instance import runs
from riverwatch_dagster.instance.ownership import HEALTH_CHECKS
from riverwatch_dagster.refresh import high_water
from riverwatch_dagster.watch import poll

REREAD = 7 * DAY

Tick = dg.RunRequest | dg.SkipReason


def build_schedules(config: Config) -> list[dg.ScheduleDefinition]:
    """The schedules are defined in a function because the configuration sets their times and default status."""

    @dg.schedule(
        cron_lines(config.usgs.poll_every),
        job_name=jobs.POLL.name,
        execution_timezone="UTC",
        default_status=_status(config.schedules.poll.enabled),
        description="Polls every gauge, sends any alerts, and brings today's partitions up to date.",
    )
    def poll_schedule(context: dg.ScheduleEvaluationContext, riverwatch: Riverwatch) -> Tick:
        now = utcnow()
        if riverwatch.db.is_locked(poll.LOCK) or runs.is_about_to_start(context.instance, jobs.POLL.name, now):
            return dg.SkipReason("The previous poll has not finished.")
        if context.scheduled_execution_time.minute == 0:
            return jobs.POLL.request(now.date(), now.date(), _scheduled(context))
        # The rollup checks run only on the hour, since each step adds about 10 KB to Dagster's tables.
        return jobs.POLL.request(
            now.date(),
            now.date(),
            _scheduled(context),
            asset_selection=[riverwatch.asset_keys.asset(name) for name in jobs.POLL.assets],
            asset_check_keys=[riverwatch.asset_keys.check(name) for name in HEALTH_CHECKS],
        )

    @dg.schedule(
        "17 1 * * *",
        job_name=jobs.REREAD.name,
        execution_timezone="UTC",
        default_status=_status(config.schedules.reread.enabled),
        description="Fetches the last 7 days again each night, for revised values and filled gaps.",
    )
    def reread_schedule(context: dg.ScheduleEvaluationContext, riverwatch: Riverwatch) -> Tick:
        today = utcnow().date()
        first = max(today - REREAD, riverwatch.config.history_from)
        return jobs.REREAD.request(first, today, _scheduled(context))

    @dg.schedule(
        "0 2 * * *",
        job_name=jobs.prune_job.name,
        execution_timezone="UTC",
        default_status=_status(config.schedules.prune.enabled),
        description="Removes what is past its retention.",
    )
    def prune_schedule(context: dg.ScheduleEvaluationContext) -> Tick:
        return dg.RunRequest(tags=_scheduled(context))

    schedules = [poll_schedule, reread_schedule, prune_schedule]
    if config.usgs.high_water_interval:
        schedules.append(high_water_schedule)
    return schedules + [_digest_schedule(digest, config) for digest in config.digests if digest.cron]


@dg.schedule(
    "* * * * *",
    job_name=jobs.high_water_job.name,
    execution_timezone="UTC",
    default_status=dg.DefaultScheduleStatus.RUNNING,
    description="Refreshes the gauges in high water between polls, as often as usgs.high_water_every says.",
)
def high_water_schedule(context: dg.ScheduleEvaluationContext, riverwatch: Riverwatch) -> Tick:
    if not high_water.due(riverwatch.db, riverwatch.config, utcnow()):
        return dg.SkipReason("No gauge in high water is due for a refresh.")
    if runs.is_about_to_start(context.instance, jobs.high_water_job.name, utcnow()):
        return dg.SkipReason("The previous refresh has not started yet.")
    return dg.RunRequest()


def _digest_schedule(digest: Digest, config: Config) -> dg.ScheduleDefinition:
    @dg.schedule(
        digest.cron or "",
        name=_digest_schedule_name(digest.name),
        job_name=jobs.digest_job.name,
        execution_timezone=digest.timezone or config.timezone,
        default_status=_status(digest.enabled),
        description=f"Sends the digest {digest.name} to {', '.join(digest.to)}.",
    )
    def schedule(context: dg.ScheduleEvaluationContext) -> Tick:
        due_at = context.scheduled_execution_time.astimezone(UTC).isoformat()
        return dg.RunRequest(run_config={"ops": {"write_digest": {"config": {"name": digest.name, "due_at": due_at}}}})

    return schedule


def cron_lines(interval: timedelta) -> str | list[str]:
    """Fire at each multiple of the interval after midnight.

    Cron's `*/45` starts again each hour, so an interval that does not divide the hour needs several lines.
    """
    if interval < HOUR and not HOUR % interval:
        return f"*/{interval // MINUTE} * * * *"
    if not interval % HOUR and interval < DAY:
        return f"0 */{interval // HOUR} * * *"
    hours_by_minute = defaultdict(list)
    for minute_of_day in range(0, DAY // MINUTE, interval // MINUTE):
        hour, minute = divmod(minute_of_day, 60)
        hours_by_minute[minute].append(str(hour))
    return [f"{minute} {','.join(hours)} * * *" for minute, hours in sorted(hours_by_minute.items())]


def _digest_schedule_name(digest_name: str) -> str:
    """Dagster allows only letters, digits and underscores. A checksum separates names that differ in other ways."""
    allowed = re.sub(r"\W", "_", digest_name, flags=re.ASCII)
    if allowed == digest_name:
        return f"digest_{allowed}"
    return f"digest_{allowed}_{zlib.crc32(digest_name.encode()):x}"


def _status(enabled: bool) -> dg.DefaultScheduleStatus:
    return dg.DefaultScheduleStatus.RUNNING if enabled else dg.DefaultScheduleStatus.STOPPED


def _scheduled(context: dg.ScheduleEvaluationContext) -> dict[str, str]:
    return {runs.SCHEDULED_FOR: context.scheduled_execution_time.isoformat()}
