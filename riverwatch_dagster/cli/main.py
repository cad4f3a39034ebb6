"""The command group, and turning failures into sentences."""

import atexit
import gc
import os
import sys

import click
from sqlalchemy.exc import DBAPIError

from riverwatch_dagster.cli import (
    alerts,
    backtest,
    correct,
    database,
    doctor,
    find,
    hindcast,
    importing,
    init,
    page,
    pipeline,
    serve,
    status,
    tables,
    worker,
)
from riverwatch_dagster.errors import RiverwatchError


@click.group(context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100})
@click.version_option(package_name="riverwatch-dagster", prog_name="riverwatch")
def cli() -> None:
    """Watch USGS river gauges, and hear when one floods or goes silent."""


for _command in (
    serve.up,
    serve.demo,
    worker.worker,
    page.page,
    find.find,
    init.init,
    doctor.doctor,
    status.status,
    pipeline.poll,
    pipeline.backfill,
    importing.import_,
    pipeline.refresh,
    pipeline.prune,
    tables.export,
    tables.verify,
    database.db,
    correct.correct,
    alerts.ack,
    alerts.silence,
    alerts.digest,
    backtest.backtest,
    hindcast.hindcast,
):
    cli.add_command(_command)


def main() -> None:
    gc.freeze()  # What is imported lives to the end. Searching it for garbage would take a fifth of a large `status`.
    gc.set_threshold(200_000, 20, 20)  # The same goes for what is imported later, such as Dagster.
    atexit.register(gc.freeze)  # And for the search that Python makes as it exits.
    try:
        cli(prog_name="riverwatch")
    except RiverwatchError as error:
        sys.exit(str(error))
    except DBAPIError as error:
        sys.exit(f"The database failed: {str(error.orig).strip().splitlines()[0]}")
    except OSError as error:
        if not error.filename:
            raise
        sys.exit(f"{os.fsdecode(error.filename)}: {error.strerror}.")
