"""The schedules. All start switched on, unless the configuration says `enabled: false`."""

import re
import zlib
from collections.abc import Callable
from datetime import UTC, timedelta

import dagster as dg

from riverwatch_dagster.clock import DAY, HOUR, MINUTE, Window, utcnow
from riverwatch_dagster.config.alerts import Digest
from riverwatch_dagster.config.model import Config
from riverwatch_dagster.defs import jobs
from riverwatch_dagster.defs.resources import Riverwatch
from riverwatch_dagster.history import events
from riverwatch_dagster.ingest.backfill import request_again
from riverwatch_dagster.instance import runs
from riverwatch_dagster.watch import health, poll

REREAD = 7 * DAY

Tick = dg.RunRequest | dg.SkipReason


def build_schedules(config: Config) -> list[dg.ScheduleDefinition]:
    switches = config.schedules
    return [
        _schedule(poll_schedule, jobs.POLL.name, _every(config.usgs.poll_every), switches.poll.enabled),
        _schedule(reread_schedule, jobs.REREAD.name, "17 1 * * *", switches.reread.enabled),
        _schedule(prune_schedule, jobs.prune_job.name, "0 2 * * *", switches.prune.enabled),
        *(_digest_schedule(digest, config) for digest in config.digests if digest.cron),
    ]


def poll_schedule(context: dg.ScheduleEvaluationContext, riverwatch: Riverwatch) -> Tick:
    """Polls every gauge, and brings today's partition up to date."""
    now = utcnow()
    if riverwatch.db.is_locked(poll.LOCK) or runs.is_about_to_start(context.instance, jobs.POLL.name, now):
        return dg.SkipReason("The last poll has not finished.")
    return jobs.next_poll(context.instance, now).request(now.date(), now.date())


def reread_schedule(context: dg.ScheduleEvaluationContext, riverwatch: Riverwatch) -> Tick:
    """Reads the last 7 days again each night, for revised values and filled gaps."""
    now = utcnow()
    _log_fire(context, riverwatch, "reread")
    if health.source_is_down(riverwatch.db):
        request_again(riverwatch.db, Window.of_days((now - REREAD).date(), (now - DAY).date()))
        return dg.SkipReason("The source is down. The days will be read when it is back.")
    return jobs.REREAD.request(max((now - REREAD).date(), riverwatch.config.history_from), now.date())


def prune_schedule(context: dg.ScheduleEvaluationContext, riverwatch: Riverwatch) -> Tick:
    """Removes what is past its retention."""
    _log_fire(context, riverwatch, "prune")
    return dg.RunRequest()


def _digest_schedule(digest: Digest, config: Config) -> dg.ScheduleDefinition:
    def digest_schedule(context: dg.ScheduleEvaluationContext) -> Tick:
        due_at = context.scheduled_execution_time.astimezone(UTC).isoformat()
        return dg.RunRequest(run_config={"ops": {"write_digest": {"config": {"name": digest.name, "due_at": due_at}}}})

    # Dagster allows only these characters. A checksum keeps names that differ in others apart.
    name = re.sub(r"\W", "_", digest.name, flags=re.ASCII)
    digest_schedule.__name__ = f"digest_{name}" + (
        "" if name == digest.name else f"_{zlib.crc32(digest.name.encode()):x}"
    )
    digest_schedule.__doc__ = f"Sends the digest {digest.name} to {', '.join(digest.to)}."
    zone = digest.timezone or config.timezone
    return _schedule(digest_schedule, jobs.digest_job.name, digest.cron or "", digest.enabled, zone)


def _schedule(
    tick: Callable[..., Tick], job: str, cron: str, enabled: bool, zone: str = "UTC"
) -> dg.ScheduleDefinition:
    return dg.schedule(
        cron,
        job_name=job,
        execution_timezone=zone,
        description=tick.__doc__,
        default_status=dg.DefaultScheduleStatus.RUNNING if enabled else dg.DefaultScheduleStatus.STOPPED,
    )(tick)


def _every(interval: timedelta) -> str:
    return f"*/{interval // MINUTE} * * * *" if interval < HOUR else f"0 */{interval // HOUR} * * *"


def _log_fire(context: dg.ScheduleEvaluationContext, riverwatch: Riverwatch, name: str) -> None:
    fire = events.Event(context.scheduled_execution_time, "schedule_fired", detail={"name": name}, origin="scheduled")
    with riverwatch.db.write() as conn:
        events.log(conn, [fire])
