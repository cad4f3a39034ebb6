"""The command that stores readings from files."""

import sys
from datetime import tzinfo
from pathlib import Path

import click

from riverwatch_dagster import phrases
from riverwatch_dagster.cli import arguments, opening
from riverwatch_dagster.clock import bucket_start, utcnow
from riverwatch_dagster.db.database import Database
from riverwatch_dagster.history import outdated
from riverwatch_dagster.ingest.files import numbers, zones
from riverwatch_dagster.ingest.files.importer import Imported, import_file
from riverwatch_dagster.ingest.files.model import BadFile, Options

_ZONE = arguments.Parsed("zone", zones.zone)


@click.command(name="import")
@click.argument("files", metavar="FILE...", nargs=-1, required=True)
@click.option("--site", type=arguments.SITE, help="The gauge, if the file names none. If it does, take only this one.")
@click.option(
    "--parameter",
    type=arguments.PARAMETER,
    help="The parameter, used like --site: discharge, stage or a five-digit code.",
)
@click.option("--column", metavar="NAME", help="The column of values, if Riverwatch cannot tell which it is.")
@click.option("--time-column", metavar="NAME", help="The column of times, if Riverwatch cannot tell which it is.")
@click.option("--header", metavar="NAMES", help="The columns of a file that has no header, such as time,stage.")
@click.option(
    "--sensor", "sensors", metavar="ID", multiple=True, help="The sensor to use, if there are several. May be repeated."
)
@click.option("--timezone", type=_ZONE, help="The zone of times that name none: America/Chicago, CST, UTC or -06:00.")
@click.option("--day-first/--month-first", default=None, help="How to read a date such as 01/02/2025.")
@click.option("--decimal", type=click.Choice(list(numbers.MARKS)), help="The decimal mark, for a value such as 1,234.")
@click.option("--instants", is_flag=True, help="Dates with no time of day are readings at midnight, not daily values.")
def import_(
    files: tuple[str, ...],
    site: str | None,
    parameter: str | None,
    column: str | None,
    time_column: str | None,
    header: str | None,
    sensors: tuple[str, ...],
    timezone: tzinfo | None,
    day_first: bool | None,
    decimal: str | None,
    instants: bool,
) -> None:
    """Store readings from files, and recompute their days.

    This reads RDB, USGS's JSON and CSV, Riverwatch's exports, loggers' files and plain tables, which may be zipped or
    gzipped. `-` is standard input. A bad file stores nothing; the others are still imported, and the command
    exits 1.
    """
    options = Options(
        site=site,
        parameter=parameter,
        column=column,
        time_column=time_column,
        header=tuple(name.strip() for name in header.split(",")) if header else (),
        sensors=sensors,
        timezone=timezone,
        day_first=day_first,
        decimal_mark=numbers.MARKS.get(decimal or ""),
        instants=instants,
    )
    db = opening.as_configured_before()
    refused = 0
    for file in files:
        name = "standard input" if file == "-" else click.format_filename(file)
        try:
            imported = import_file(db, name, sys.stdin.buffer if file == "-" else Path(file), options, utcnow)
        except BadFile as error:
            refused += 1
            click.echo(f"{error} Nothing from it was stored.", err=True)
        else:
            _report(name, imported)
    if refused < len(files):
        _recompute(db)
    if refused:
        raise SystemExit(1)


def _report(name: str, imported: Imported) -> None:
    stored = imported.stored
    skipped = +imported.findings.skipped  # The plus leaves out the reasons with a count of zero.
    click.echo(
        f"{name}: {phrases.count(stored.new, 'new reading')} stored, {stored.revised:,} revised, "
        f"{stored.unchanged:,} unchanged, {skipped.total():,} skipped, in {imported.series:,} series."
    )
    for reason, rows in skipped.items():
        click.echo(f"  Skipped {rows:,} {reason}.")
    for remark in imported.findings.remarks:
        click.echo(f"  {remark}")


def _recompute(db: Database) -> None:
    with db.transaction() as conn:
        if not outdated.days(conn, outdated.COMPUTED, bucket_start(utcnow())):
            return
    from riverwatch_dagster.cli.progress import Bars
    from riverwatch_dagster.defs import jobs
    from riverwatch_dagster.launch.launcher import Launcher

    with Bars() as bars:
        ranges = Launcher(bars).catch_up(db, jobs.IMPORTED)
    click.echo(f"Recomputed {phrases.count(sum((last - first).days + 1 for first, last in ranges), 'day')}.")
