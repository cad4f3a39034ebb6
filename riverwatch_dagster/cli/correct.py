"""`riverwatch correct`."""

from datetime import datetime

import click

from riverwatch_dagster import phrases
from riverwatch_dagster.cli import arguments, opening
from riverwatch_dagster.clock import iso, utcnow
from riverwatch_dagster.db.database import Database
from riverwatch_dagster.db.statements import run
from riverwatch_dagster.errors import RiverwatchError
from riverwatch_dagster.history import corrections

_site = click.argument("site", type=arguments.SITE)
_parameter = click.argument("parameter", type=arguments.PARAMETER)
_reason = click.option("--reason", required=True, help="Why. It is kept in the event log.")


@click.group()
def correct() -> None:
    """Correct a check or an outage. Corrections survive recomputes."""


@correct.command()
@_site
@_parameter
@click.option("--at", type=arguments.INSTANT, required=True, help="The check's time, as exported.")
@click.option("--status", type=click.Choice(["up", "down"]), required=True)
@_reason
def check(site: str, parameter: str, at: datetime, status: str, reason: str) -> None:
    """Change one check's verdict, and recompute what depends on it."""
    db = opening.as_configured_before()
    exact = corrections.correct_check(db, _series_id(db, site, parameter), at, status, reason, utcnow())
    from riverwatch_dagster.cli.progress import Remarks
    from riverwatch_dagster.launch.launcher import Launcher

    Launcher(Remarks()).catch_up(db)
    click.echo(f"The check at {iso(exact)} is now {status}.")


@correct.command()
@_site
@_parameter
@click.option("--at", type=arguments.INSTANT, required=True, help="Any time during the outage.")
@click.option("--start", type=arguments.INSTANT, help="When it really began.")
@click.option("--end", type=arguments.INSTANT, help="When it really ended.")
@_reason
def outage(site: str, parameter: str, at: datetime, start: datetime | None, end: datetime | None, reason: str) -> None:
    """Move an outage's start or end. Uptime comes from checks, and does not change."""
    if not (start or end):
        raise click.UsageError("Give --start, --end or both.")
    db = opening.as_configured_before()
    since, until = corrections.correct_outage(db, _series_id(db, site, parameter), at, start, end, reason, utcnow())
    click.echo(f"The outage now runs from {iso(since)}{f' to {iso(until)}' if until else ', and is still open'}.")


def _series_id(db: Database, site: str, parameter: str) -> int:
    with db.transaction() as conn:
        statement = "SELECT series_id FROM series WHERE (site_code, parameter_code) = (:site, :parameter)"
        if (series_id := run(conn, statement, site=site, parameter=parameter).scalar()) is None:
            raise RiverwatchError(f"Nothing is stored for the {phrases.parameter(parameter)} of gauge {site}.")
    return int(series_id)
