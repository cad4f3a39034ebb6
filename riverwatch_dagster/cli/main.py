"""The `riverwatch` command. It prints expected failures as a sentence, without a traceback."""

import atexit
import errno
import gc
import os
import sys
from collections import UserDict
from pkgutil import resolve_name
from typing import Any

import click

from riverwatch_dagster import ownership, paths
from riverwatch_dagster.errors import RiverwatchError

_COMMANDS = {
    "ack": "alerts:ack",
    "backfill": "pipeline:backfill",
    "backtest": "backtest:backtest",
    "correct": "correct:correct",
    "db": "database:db",
    "demo": "serve:demo",
    "digest": "alerts:digest",
    "doctor": "doctor:doctor",
    "export": "tables:export",
    "find": "find:find",
    "hindcast": "hindcast:hindcast",
    "import": "importing:import_",
    "init": "init:init",
    "page": "page:page",
    "poll": "pipeline:poll",
    "prune": "pipeline:prune",
    "refresh": "pipeline:refresh",
    "report": "report:report",
    "silence": "alerts:silence",
    "status": "status:status",
    "up": "serve:up",
    "verify": "tables:verify",
    "worker": "worker:worker",
}


class _ImportedOnUse(UserDict[str, Any]):
    """Imports each command on first use, so that none waits for the libraries of the others."""

    def __getitem__(self, name: str) -> Any:
        return resolve_name(f"riverwatch_dagster.cli.{self.data[name]}")


@click.group(
    commands=_ImportedOnUse(_COMMANDS),
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)
@click.version_option(package_name="riverwatch-dagster", prog_name="riverwatch")
def cli() -> None:
    """Watch USGS river gauges, and get an alert when one floods or goes silent."""


def main() -> None:
    # Imported modules are never garbage, yet collecting while they load and at exit takes a fifth of a command's time.
    gc.set_threshold(200_000, 20, 20)
    atexit.register(gc.freeze)
    from sqlalchemy.exc import DBAPIError

    from riverwatch_dagster.db.database import explain

    atexit.register(ownership.give_back, paths.home())
    try:
        ownership.require_no_takeover(paths.home())
        cli(prog_name="riverwatch")
    except RiverwatchError as error:
        sys.exit(str(error))
    except DBAPIError as error:
        sys.exit(explain(error))
    except OSError as error:
        if error.filename:
            sys.exit(f"{os.fsdecode(error.filename)}: {error.strerror}.")
        if error.errno == errno.ENOSPC:
            sys.exit("The disk is full.")
        raise
