"""The commands that run Dagster jobs: poll, backfill, refresh and prune.

They import Dagster only when they need it, because that takes a few seconds.
"""

from collections.abc import Sequence
from datetime import date
from typing import TYPE_CHECKING

import click

from riverwatch_dagster import phrases
from riverwatch_dagster.cli import arguments, opening
from riverwatch_dagster.cli.progress import Bars, Remarks
from riverwatch_dagster.clock import Window, bucket_start, utcnow
from riverwatch_dagster.config import last_good
from riverwatch_dagster.db.database import connect
from riverwatch_dagster.delivery import send
from riverwatch_dagster.errors import RiverwatchError
from riverwatch_dagster.ingest import catalog
from riverwatch_dagster.ingest.backfill import request_again
from riverwatch_dagster.refresh import queue
from riverwatch_dagster.refresh.fetchers import KINDS

if TYPE_CHECKING:
    from riverwatch_dagster.defs.fetching import Fetched


@click.command()
def poll() -> None:
    """Poll once, send any alerts and update the tables.

    This is for cron, and needs no daemon. If USGS or any part of the cycle fails, the rest is still done, and the exit
    status is 1.
    """
    from riverwatch_dagster.defs.resources import config_in_force
    from riverwatch_dagster.launch.self_check import tell_whether_watching

    current = config_in_force()
    try:
        _poll(current)
    finally:
        for error in tell_whether_watching(current.config):
            click.echo(f"A message about Riverwatch itself did not reach {error}.", err=True)


def _poll(current: last_good.InForce) -> None:
    from riverwatch_dagster.launch.cycle import Cycle

    db = connect()
    catalog.keep_in_step(db, current.file, current.error)
    cycle = Cycle(db, current.config, Remarks())
    if current.error:
        cycle.failures["configuration"] = f"{current.error}\nThe last good configuration was used instead."
    if unusable := send.address_problems(current.config):
        cycle.failures["addresses"] = "\n".join(unusable)
    cycle.run()
    if cycle.fetched:
        click.echo(f"Polled {phrases.count(len(current.config.gauges), 'gauge')}: {_describe(cycle.fetched)}.")
    for headline in cycle.news:
        click.echo(headline)
    if cycle.backlog:
        cycle.failures["backlog"] = cycle.backlog
    if cycle.failures:
        raise RiverwatchError("\n".join(cycle.failures.values()))


@click.command()
@arguments.days_options(required=True)
@arguments.sites_option
@click.option("--no-fetch", is_flag=True, help="Only recompute, from the readings that are already stored.")
@click.option("--queue", "for_daemon", is_flag=True, help="Return at once, and leave the work to the daemon's runs.")
def backfill(first: date, last: date, sites: tuple[str, ...], no_fetch: bool, for_daemon: bool) -> None:
    """Fetch and compute a range of days. After a failure, the same command resumes where it stopped."""
    arguments.require_partitions(first, last, last_good.to_look_at().parse().history_from)
    if no_fetch and for_daemon:
        raise click.UsageError("--queue always fetches, so it cannot be used with --no-fetch.")
    db, config = opening.configured()
    # A gauge that is no longer configured can still be recomputed from its stored readings.
    must_be_configured = catalog.unknown_sites(db, sites) if no_fetch else sites
    catalog.require_configured(config, must_be_configured, fetched=True)
    days = phrases.count((last - first).days + 1, "day")
    if for_daemon:
        request_again(db, Window.of_days(first, last).until(bucket_start(utcnow())), list(sites) or None)
        click.echo(f"Queued {days}. `riverwatch up` will fetch them, in one run for each month.")
        return

    from riverwatch_dagster.defs import jobs
    from riverwatch_dagster.defs.fetching import Fetched
    from riverwatch_dagster.launch.launcher import Launcher

    with Bars() as bars:
        launcher = Launcher(bars)
        try:
            launcher.days(jobs.REBUILD if no_fetch else jobs.BACKFILL, first, last, sites)
        except RiverwatchError as error:
            raise RiverwatchError(f"The backfill failed: {error}\nRun the same command again to resume.") from None
        # A gap or an outage may reach past the last day.
        launcher.catch_up(db)
    if no_fetch:
        click.echo(f"Recomputed {days}.")
    else:
        [fetched] = launcher.results.take(Fetched)
        click.echo(f"Backfilled {days}: {_describe(fetched)}.")


@click.command()
@click.argument("named", metavar="[SITE]...", type=arguments.SITE, nargs=-1)
@arguments.sites_option
@click.option("--kind", "kinds", type=click.Choice(list(KINDS)), multiple=True, help="Only this kind. May be repeated.")
def refresh(named: tuple[str, ...], sites: tuple[str, ...], kinds: tuple[str, ...]) -> None:
    """Fetch readings, names, flood stages and forecasts now.

    Any resulting alerts are sent. Without a SITE, every gauge is refreshed.
    """
    db, config = opening.configured()
    catalog.require_configured(config, named + sites, fetched=True)
    queue.request(db, kinds or KINDS, list(named + sites) or None, utcnow())

    from riverwatch_dagster.defs import jobs
    from riverwatch_dagster.evaluation.rounds import Round
    from riverwatch_dagster.launch.launcher import Launcher

    launcher = Launcher(Remarks())
    launcher.op(jobs.refresh_job)
    launcher.catch_up(db)
    drains = launcher.results.take(queue.Drained)
    for drained in drains:
        for kind, gauges in drained.refreshed.items():
            if gauges:
                click.echo(f"Refreshed {kind.replace('_', ' ')} for {phrases.count(gauges, 'gauge')}.")
        for problem in drained.problems():
            click.echo(problem, err=True)
    backlog = [round_.backlog for round_ in launcher.results.take(Round) if round_.backlog]
    for sentence in backlog:
        click.echo(sentence, err=True)
    if backlog or any(_has_failed(drained, kinds) for drained in drains):
        raise SystemExit(1)


@click.command()
@click.option("--dry-run", is_flag=True, help="Count what is past its retention, and remove nothing.")
def prune(dry_run: bool) -> None:
    """Remove what is past its retention. `up` does this every night."""
    counts = _count_prunable() if dry_run else _prune()
    click.echo("Would remove:" if dry_run else "Removed:")
    for name, rows in counts.items():
        click.echo(f"{rows:>12,}  {name}")


def _count_prunable() -> dict[str, int]:
    db, config = opening.looking()

    from riverwatch_dagster.instance import pruning
    from riverwatch_dagster.instance.home import open_instance

    with open_instance() as instance:
        return pruning.prune(instance, db, config.retention, utcnow(), dry_run=True)


def _prune() -> dict[str, int]:
    opening.configured()

    from riverwatch_dagster.defs import jobs
    from riverwatch_dagster.launch.launcher import Launcher

    launcher = Launcher(Remarks())
    launcher.op(jobs.prune_job)
    [counts] = launcher.results.take(dict)
    return counts


def _has_failed(drained: queue.Drained, named_kinds: Sequence[str]) -> bool:
    """A failure of the NWS counts only if one of its kinds was asked for by name."""
    needed = {"usgs", *(KINDS[kind].service for kind in named_kinds)}
    if any(KINDS[kind].service in needed for kind, _ in drained.failed):
        return True
    return drained.quota_spent or (drained.nws_paused and "nws" in needed)


def _describe(fetched: "Fetched") -> str:
    stored = fetched.stored
    parts = [phrases.count(stored.new, "new reading"), f"{stored.revised:,} revised"]
    if stored.withdrawn:
        parts.append(f"{stored.withdrawn:,} withdrawn")
    if stored.held:
        parts.append(f"{stored.held:,} held back (see `riverwatch status`)")
    if fetched.malformed:
        parts.append(f"{fetched.malformed:,} malformed and skipped")
    return ", ".join(parts)
