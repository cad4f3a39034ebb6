"""`riverwatch worker`."""

import os
import sys

import click

from riverwatch_dagster.cli import opening
from riverwatch_dagster.errors import RiverwatchError


@click.command()
@click.option(
    "--concurrency", type=click.IntRange(1), default=4, show_default=True, help="How many runs to execute at once."
)
def worker(concurrency: int) -> None:
    """Execute the daemon's long runs on this machine, through Celery."""
    from riverwatch_dagster.instance.home import BROKER_URL, dagster_environment

    broker = os.environ.get(BROKER_URL)
    if not broker:
        raise RiverwatchError(f"A worker needs {BROKER_URL}, such as redis://host:6379/0.")
    settings = dagster_environment() | {"CELERY_BROKER_URL": broker, "CELERY_RESULT_BACKEND": broker}
    opening.as_configured_before()
    options = [f"--concurrency={concurrency}", "--prefetch-multiplier=1", f"--hostname={os.getpid()}@%h"]
    # Replace this process, because Celery forks, and its children must not share our database connections.
    command = [sys.executable, "-m", "celery", "--app=dagster_celery.app", "worker", *options]
    os.execve(sys.executable, command, os.environ | settings)
