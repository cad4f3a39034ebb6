"""`riverwatch correct`: a person's corrections to checks, outages and readings."""

from datetime import datetime

import click

from riverwatch_dagster import phrases
from riverwatch_dagster.cli import arguments, opening
from riverwatch_dagster.clock import Window, iso, utcnow
from riverwatch_dagster.db.database import Database
from riverwatch_dagster.db.statements import run
from riverwatch_dagster.errors import RiverwatchError
from riverwatch_dagster.history import corrections
from riverwatch_dagster.ingest import withdrawals

_site = click.argument("site", type=arguments.SITE)
_parameter = click.argument("parameter", type=arguments.PARAMETER)
_reason = click.option("--reason", required=True, help="The reason for the correction, which is kept in the event log.")


@click.group()
def correct() -> None:
    """Correct a check or an outage, or accept a withdrawal. Corrections survive recomputes."""


@correct.command()
@_site
@_parameter
@click.option("--at", type=arguments.INSTANT, required=True, help="The check's time, as exported.")
@click.option("--status", type=click.Choice(["up", "down"]), required=True, help="What the check should say.")
@_reason
def check(site: str, parameter: str, at: datetime, status: str, reason: str) -> None:
    """Change one check's verdict, and recompute what depends on it."""
    db = opening.database()
    series_id = _series_id(db, site, parameter)
    exact = corrections.correct_check(db, series_id, at, status, reason, utcnow())
    from riverwatch_dagster.cli.progress import Remarks
    from riverwatch_dagster.launch.launcher import Launcher

    Launcher(Remarks()).catch_up(db, site=site, within=corrections.days_changed_by_check(db, series_id, exact))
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
    db = opening.database()
    since, until = corrections.correct_outage(db, _series_id(db, site, parameter), at, start, end, reason, utcnow())
    ending = f" to {iso(until)}" if until else ", and is still open"
    click.echo(f"The outage now runs from {iso(since)}{ending}.")


@correct.command()
@_site
@_parameter
@click.option("--reason", help="The reason for accepting it, which is kept in the event log.")
def withdrawal(site: str, parameter: str, reason: str | None) -> None:
    """Accept that USGS has withdrawn more than a day of a series.

    Riverwatch keeps such readings and shows a blind spot, because the service may be at fault. This command moves
    them to the table reading_revisions, and recomputes their days.
    """
    db = opening.database()
    now = utcnow()
    withdrawn = withdrawals.accept(db, _series_id(db, site, parameter), reason, now)
    from riverwatch_dagster.cli.progress import Remarks
    from riverwatch_dagster.defs import jobs
    from riverwatch_dagster.launch.launcher import Launcher

    may_be_withdrawn = Window.of_days((now - withdrawals.WITHDRAWN_WITHIN).date(), now.date())
    Launcher(Remarks()).catch_up(db, jobs.IMPORTED, site=site, within=may_be_withdrawn)
    click.echo(f"Withdrew {phrases.count(withdrawn, 'reading')}.")


def _series_id(db: Database, site: str, parameter: str) -> int:
    statement = "SELECT series_id FROM series WHERE (site_code, parameter_code) = (:site, :parameter)"
    with db.transaction() as conn:
        series_id = run(conn, statement, site=site, parameter=parameter).scalar()
    if series_id is None:
        raise RiverwatchError(f"Nothing is stored for the {phrases.parameter(parameter)} of gauge {site}.")
    return int(series_id)
