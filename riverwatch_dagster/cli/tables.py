"""The commands that read the tables: export and verify. Neither applies the configuration."""

import io
import sys
from contextlib import closing
from datetime import date, datetime

import click

from riverwatch_dagster import phrases
from riverwatch_dagster.cli import arguments, opening
from riverwatch_dagster.clock import FIRST_DAY, Window, bucket_start, utcnow
from riverwatch_dagster.db.database import Database
from riverwatch_dagster.history import export as tables
from riverwatch_dagster.history import outdated
from riverwatch_dagster.history import verify as comparisons
from riverwatch_dagster.ingest import catalog


@click.command()
@click.argument("table", type=click.Choice(list(tables.NAMES)))
@arguments.sites_option
@arguments.days_options(required=False)
@click.option("--format", "layout", type=click.Choice(["csv", "json"]), default="csv", show_default=True)
def export(table: str, sites: tuple[str, ...], first: date | None, last: date | None, layout: str) -> None:
    """Write a table to standard output. Instants are in ISO 8601 UTC."""
    arguments.require_order(first, last)
    db = opening.database()
    for site in catalog.unknown_sites(db, sites):
        click.echo(f"Gauge {site} has never been configured or imported.", err=True)
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8")
    write = tables.write_json if layout == "json" else tables.write_csv
    with closing(tables.rows(db, table, list(sites), first, last)) as rows:
        write(rows, sys.stdout)


@click.command()
@arguments.days_options(required=False)
def verify(first: date | None, last: date | None) -> None:
    """Compare the rollups with raw checks. Exits 1 if any is off by more than 0.1 points."""
    arguments.require_order(first, last)
    db = opening.database()
    now = utcnow()
    window = Window.of_days(first or FIRST_DAY, last or now.date())
    verdicts = {
        "quarter-hours against raw checks": comparisons.buckets_against_checks(db, window, now),
        "days against their quarter-hours": comparisons.days_against_buckets(db, window, now),
    }
    for what, verdict in verdicts.items():
        outcome = f"{verdict.mismatches:,} wrong" if verdict.mismatches else "all agree"
        click.echo(f"{verdict.compared:,} {what}: {outcome}")
        for example in verdict.examples:
            click.echo(f"  {example}")
    if waiting := _days_waiting(db, now):
        click.echo(f"Left out: series that wait for a recompute, on {phrases.count(waiting, 'day')}.")
    if any(verdict.mismatches for verdict in verdicts.values()):
        raise SystemExit("To rebuild the rollups, run `riverwatch backfill --no-fetch` over those days.")


def _days_waiting(db: Database, now: datetime) -> int:
    with db.transaction() as conn:
        ranges = outdated.days(conn, outdated.COMPUTED, bucket_start(now))
    return sum((last - first).days + 1 for first, last in ranges)
