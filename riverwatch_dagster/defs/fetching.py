"""The two ways in which the step `usgs_readings` gets its rows: a poll, or a fetch of past days."""

from dataclasses import dataclass
from datetime import date

import dagster as dg

from riverwatch_dagster.clock import Window, midnight, utcnow
from riverwatch_dagster.db.database import Database
from riverwatch_dagster.defs import partitions, reporting
from riverwatch_dagster.defs.reporting import Metadata
from riverwatch_dagster.defs.resources import Riverwatch
from riverwatch_dagster.errors import RiverwatchError, SourceError
from riverwatch_dagster.evaluation.parts import failing
from riverwatch_dagster.evaluation.rounds import Round, count_new_checks
from riverwatch_dagster.history import figures
from riverwatch_dagster.history.outdated import READINGS
from riverwatch_dagster.ingest import catalog
from riverwatch_dagster.ingest.backfill import Backfill, Progress, request_again
from riverwatch_dagster.ingest.store import Stored
from riverwatch_dagster.instance import runs
from riverwatch_dagster.refresh import queue as refresh_queue
from riverwatch_dagster.watch import health
from riverwatch_dagster.watch.poll import poll


@dataclass(frozen=True)
class Fetched:
    stored: Stored
    malformed: int
    requests: int
    failed_requests: int = 0
    # The first error, if any request failed.
    error: str | None = None
    # Every request failed, so nothing was fetched.
    source_failed: bool = False

    def metadata(self) -> Metadata:
        metadata: dict[str, int | str] = {
            "new": self.stored.new,
            "revised": self.stored.revised,
            "unchanged": self.stored.unchanged,
            "withdrawn": self.stored.withdrawn,
            "held_back": self.stored.held,
            "malformed": self.malformed,
            "requests": self.requests,
            "failed_requests": self.failed_requests,
        }
        if self.error:
            metadata["error"] = self.error
        return metadata


def poll_and_alert(context: dg.AssetExecutionContext, riverwatch: Riverwatch, sites: list[str] | None) -> Fetched:
    """Poll USGS, judge the readings and send the messages.

    Requests that fail do not fail the step: they are down checks of the source, which the later steps roll up.
    """
    if sites:
        raise RiverwatchError("A poll asks about every gauge. Leave out `sites`, or use the job `backfill`.")
    round_ = Round(riverwatch.db, riverwatch.config)
    with round_.part("first start"):
        refresh_queue.before_first_poll(riverwatch.db, riverwatch.config)
    polled_at = utcnow()
    result = poll(riverwatch.db, riverwatch.config, polled_at)

    # Only the daemon runs schedules, so only a scheduled poll can count on `outage_sensor`.
    is_scheduled = runs.SCHEDULED_FOR in context.run.tags
    failing_jobs = None
    with round_.part("check of runs"):
        failing_jobs = failing_work(context.instance, riverwatch.db)
    # If the checks of an earlier poll are still waiting, that sensor is not running.
    with_checks = not is_scheduled or count_new_checks(riverwatch.db, except_at=polled_at) > 0
    round_.evaluate(with_checks=with_checks, failing_jobs=failing_jobs)
    round_.write_due_digests()
    round_.send()
    if is_scheduled and not result.source_failed:
        round_.ping_heartbeat()
    reporting.record_round(context, riverwatch, round_)

    if result.error:
        context.log.warning(f"{result.failed_requests} of {result.requests} requests failed: {result.error}")
    return Fetched(
        result.stored, result.malformed, result.requests, result.failed_requests, result.error, result.source_failed
    )


def failing_work(instance: dg.DagsterInstance, db: Database) -> list[str]:
    """Name the jobs, and the parts of ticks, that keep failing."""
    now = utcnow()
    return sorted([*runs.failing_jobs(instance, now), *failing(db, now)])


def fetch_days(
    context: dg.AssetExecutionContext,
    riverwatch: Riverwatch,
    window: Window,
    sites: list[str] | None,
    *,
    only_missing: bool = False,
) -> Fetched:
    """Fetch the days of the step's partitions."""

    def say_waiting(sentence: str) -> None:
        context.log.warning(sentence)
        riverwatch.reporter.say(sentence)

    def show_progress(progress: Progress) -> None:
        riverwatch.reporter.advance(READINGS, progress.done, progress.requests)

    catalog.require_configured(riverwatch.config, sites or (), fetched=True)
    backfill = Backfill(riverwatch.db, riverwatch.config, utcnow(), say_waiting, show_progress)
    try:
        if runs.SCHEDULED_FOR in context.run.tags:
            _begin_nightly_reread(context, riverwatch, window)
        done = backfill.missing(window, sites) if only_missing else backfill.window(window, sites)
    except SourceError:
        if health.source_is_down(riverwatch.db):
            runs.excuse(context.instance, context.run.run_id, "the source is down, which has its own alarm")
        raise
    return Fetched(done.stored, done.malformed, done.requests)


def materializations(
    context: dg.AssetExecutionContext,
    riverwatch: Riverwatch,
    window: Window,
    sites: list[str] | None,
    fetched: Fetched | None,
) -> list[dg.AssetMaterialization]:
    """One for each day of the window that has been fetched or imported, and for any other on which readings changed."""
    days = figures.fetched_days(riverwatch.db, window)
    if not fetched:
        return reporting.of_days(context, riverwatch, READINGS, days, sites)
    riverwatch.reporter.result(fetched)
    if fetched.source_failed:
        return []

    more: dict[date, Metadata] = {}
    asked_for = partitions.days_in(window)
    # The totals cover the whole run, so they go on a partition only if it has just the one.
    if len(asked_for) == 1:
        more[asked_for[0]] = fetched.metadata()
    else:
        context.log.info(f"Fetched {len(asked_for)} days: {fetched.metadata()}")
    today = utcnow().date()
    if today in asked_for:
        with riverwatch.db.transaction() as conn:
            watched, stale = health.tally(conn)
        more[today] = {**more.get(today, {}), "watched_series": watched, "stale_series": stale}
    days |= partitions.holding(fetched.stored.days, riverwatch.config)
    return reporting.of_days(context, riverwatch, READINGS, days, sites, more)


def _begin_nightly_reread(context: dg.AssetExecutionContext, riverwatch: Riverwatch, window: Window) -> None:
    """If the source is down, leave the past days to `history_sensor`, which fetches them when it is back."""
    reporting.record_schedule_fire(context, riverwatch, "reread")
    if health.source_is_down(riverwatch.db):
        request_again(riverwatch.db, window.until(midnight(utcnow().date())))
        raise SourceError("The source is down. These days will be read again when it is back.")
