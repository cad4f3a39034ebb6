"""`riverwatch db`."""

from pathlib import Path

import click

from riverwatch_dagster import paths
from riverwatch_dagster.db import backup, embedded
from riverwatch_dagster.db.database import connect, database_url, external_url


@click.group()
def db() -> None:
    """Show, stop, back up or restore the database."""


@db.command()
def url() -> None:
    """Print the database's URL, for psql, pandas or Grafana. Starts the embedded server if it is not running."""
    connect()
    click.echo(database_url())


@db.command()
def stop() -> None:
    """Stop the embedded server. Any later command starts it again."""
    if external_url():
        click.echo("RIVERWATCH_DATABASE_URL names an external database, which is left running.")
    elif embedded.stop(paths.home()):
        click.echo("Stopped the database.")
    else:
        click.echo("The database is not running.")


@db.command()
@click.argument("file", type=click.Path(dir_okay=False, path_type=Path))
def dump(file: Path) -> None:
    """Write everything, Dagster's runs included, to a file. Riverwatch may be running."""
    connect()
    backup.dump(database_url(), file)
    click.echo(f"Wrote {file}.")


@db.command()
@click.argument("file", type=click.Path(exists=True, dir_okay=False, path_type=Path))
def restore(file: Path) -> None:
    """Load a dump into an empty database.

    That is the embedded database of a new home, or the one that RIVERWATCH_DATABASE_URL names.
    """
    backup.restore(database_url(), file)
    connect()
    click.echo(f"Restored {file}.")
