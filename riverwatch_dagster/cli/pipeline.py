"""The commands that run jobs through Dagster: poll, backfill, refresh and prune."""

from datetime import date

import click

from riverwatch_dagster import phrases
from riverwatch_dagster.cli import arguments, opening
from riverwatch_dagster.clock import Window, bucket_start, utcnow
from riverwatch_dagster.config.load import ConfigFile
from riverwatch_dagster.doctor.readiness import require_ready_to_send
from riverwatch_dagster.errors import RiverwatchError
from riverwatch_dagster.ingest.backfill import request_again
from riverwatch_dagster.refresh import queue
from riverwatch_dagster.refresh.kinds import KINDS


@click.command()
def poll() -> None:
    """Poll, materialize, evaluate and deliver once, without the daemon. For cron.

    Exits 1 if the source failed, after recording that and telling people.
    """
    db, config = opening.configured()
    from riverwatch_dagster.cli.progress import Remarks
    from riverwatch_dagster.launch.cycle import Cycle

    cycle = Cycle(db, config, Remarks())
    with cycle.part("check of the addresses"):  # One subscriber's bad address must not cost the others their alerts.
        require_ready_to_send(ConfigFile.find())
    cycle.run()
    if fetched := cycle.fetched:
        click.echo(f"Polled {phrases.count(len(config.gauges), 'gauge')}: {_stored(fetched)}.")
    for headline in cycle.news:
        click.echo(headline)
    if cycle.failures:
        raise RiverwatchError("\n".join(cycle.failures.values()))


@click.command()
@arguments.days_options(required=True)
@arguments.sites_option
@click.option("--no-fetch", is_flag=True, help="Only recompute, from the readings already stored.")
@click.option("--queue", "for_daemon", is_flag=True, help="Return at once, and leave the work to the daemon's runs.")
def backfill(first: date, last: date, sites: tuple[str, ...], no_fetch: bool, for_daemon: bool) -> None:
    """Fetch and compute a range of days. After a failure, the same command carries on."""
    arguments.require_partitions(first, last, ConfigFile.find().parse().history_from)
    if no_fetch and for_daemon:
        raise click.UsageError("--queue always fetches; leave out --no-fetch.")
    db, config = opening.configured()
    opening.require_configured(config, opening.unknown_sites(db, sites) if no_fetch else sites, fetched=True)
    days = phrases.count((last - first).days + 1, "day")
    if for_daemon:
        request_again(db, Window.of_days(first, last).until(bucket_start(utcnow())), list(sites) or None)
        click.echo(f"Queued {days}. `riverwatch up` fetches them, a month to a run.")
        return
    from riverwatch_dagster.cli.progress import Bars
    from riverwatch_dagster.defs import jobs
    from riverwatch_dagster.launch.launcher import Launcher

    with Bars() as bars:
        launcher = Launcher(bars)
        try:
            fetched = launcher.days(jobs.REBUILD if no_fetch else jobs.BACKFILL, first, last, sites)
        except RiverwatchError as error:
            raise RiverwatchError(f"The backfill failed: {error}\nRun the same command again to carry on.") from None
        # A gap or an outage may reach past the last day.
        launcher.catch_up(db)
    click.echo(f"Recomputed {days}." if no_fetch else f"Backfilled {days}: {_stored(fetched)}.")


@click.command()
@click.argument("named", metavar="[SITE]...", type=arguments.SITE, nargs=-1)
@arguments.sites_option
@click.option("--kind", "kinds", type=click.Choice(list(KINDS)), multiple=True, help="Only this kind. May be repeated.")
def refresh(named: tuple[str, ...], sites: tuple[str, ...], kinds: tuple[str, ...]) -> None:
    """Fetch gauges' readings, names, flood stages and forecasts now. With no SITE, every gauge."""
    db, config = opening.configured()
    opening.require_configured(config, named + sites, fetched=True)
    queue.request(db, kinds or KINDS, list(named + sites) or None, utcnow())
    from riverwatch_dagster.cli.progress import Remarks
    from riverwatch_dagster.defs import jobs
    from riverwatch_dagster.launch.launcher import Launcher

    launcher = Launcher(Remarks())
    drained: queue.Drained = launcher.op(jobs.refresh_job)
    launcher.catch_up(db)
    for kind, gauges in (+drained.refreshed).items():
        click.echo(f"Refreshed {kind.replace('_', ' ')} for {phrases.count(gauges, 'gauge')}.")
    for problem in drained.problems():
        click.echo(problem, err=True)
    # What the NWS has is a bonus, unless it was asked for by name.
    needed = {"usgs", *(KINDS[kind].service for kind in kinds)}
    has_failed = any(KINDS[kind].service in needed for kind, _ in drained.failed)
    if has_failed or drained.quota_spent or (drained.nws_paused and "nws" in needed):
        raise SystemExit(1)


@click.command()
@click.option("--dry-run", is_flag=True, help="Count what is past its retention, and remove nothing.")
def prune(dry_run: bool) -> None:
    """Remove what is past its retention. `up` does this every night."""
    db, config = opening.configured()
    from riverwatch_dagster.cli.progress import Remarks
    from riverwatch_dagster.defs import jobs
    from riverwatch_dagster.instance import pruning
    from riverwatch_dagster.launch.launcher import Launcher

    launcher = Launcher(Remarks())
    if dry_run:
        counts = pruning.prune(launcher.instance, db, config.retention, utcnow(), dry_run=True)
    else:
        counts = launcher.op(jobs.prune_job)
    click.echo("Would remove:" if dry_run else "Removed:")
    for name, rows in counts.items():
        click.echo(f"{rows:>12,}  {name}")


def _stored(fetched: dict[str, int]) -> str:
    malformed = f", {fetched['malformed']:,} malformed and skipped" if fetched["malformed"] else ""
    withdrawn = f", {fetched['withdrawn']:,} withdrawn" if fetched["withdrawn"] else ""
    return f"{phrases.count(fetched['new'], 'new reading')}, {fetched['revised']:,} revised{withdrawn}{malformed}"
