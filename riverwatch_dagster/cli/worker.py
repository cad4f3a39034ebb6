"""`riverwatch worker`."""

import os
import sys

import click

from riverwatch_dagster.cli import opening
from riverwatch_dagster.config.load import ConfigFile
from riverwatch_dagster.doctor.readiness import require_ready_to_send
from riverwatch_dagster.errors import RiverwatchError


@click.command()
@click.option("--concurrency", type=click.IntRange(1), default=4, show_default=True, help="Runs at a time.")
def worker(concurrency: int) -> None:
    """Execute the daemon's long runs on this machine, through Celery."""
    from riverwatch_dagster.instance.home import BROKER_URL, dagster_home

    if not (broker := os.environ.get(BROKER_URL)):
        raise RiverwatchError(f"A worker needs {BROKER_URL}, such as redis://host:6379/0.")
    home = dagster_home()
    require_ready_to_send(ConfigFile.find())
    opening.as_configured_before()
    settings = {"DAGSTER_HOME": str(home), "CELERY_BROKER_URL": broker, "CELERY_RESULT_BACKEND": broker}
    options = [f"--concurrency={concurrency}", "--prefetch-multiplier=1", f"--hostname={os.getpid()}@%h"]
    # A new process, because Celery forks, and its children must not share our connections.
    command = [sys.executable, "-m", "celery", "--app=dagster_celery.app", "worker", *options]
    os.execve(sys.executable, command, os.environ | settings)
