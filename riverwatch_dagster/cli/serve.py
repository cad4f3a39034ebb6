"""The commands that stay running: up and demo."""

import fcntl
import os
import shutil
import textwrap
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

import click
import yaml
from sqlalchemy.exc import DBAPIError

from riverwatch_dagster import paths
from riverwatch_dagster.cli import opening
from riverwatch_dagster.clock import utcnow
from riverwatch_dagster.config import last_good
from riverwatch_dagster.db import embedded
from riverwatch_dagster.db.database import explain
from riverwatch_dagster.delivery import direct
from riverwatch_dagster.errors import ConfigError, RiverwatchError
from riverwatch_dagster.ingest.backfill import FIRST_HISTORY
from riverwatch_dagster.supervise.child import Listener
from riverwatch_dagster.supervise.commentary import Commentary
from riverwatch_dagster.supervise.terminal import remark

_PORT = click.IntRange(1, 65535)


class _AlreadyRunning(RiverwatchError):
    """Another `up` is watching, so this is no failure to tell anyone of."""


def _listening_options(command: Callable[..., None]) -> Callable[..., None]:
    for option in (
        click.option("--status-host", default="127.0.0.1", show_default=True, help="Where the status page listens."),
        click.option("--status-port", type=_PORT, default=3001, show_default=True, help="The status page's port."),
        click.option(
            "--host", default="127.0.0.1", show_default=True, help="Where Dagster's UI listens. It has no login."
        ),
        click.option("--port", type=_PORT, default=3000, show_default=True, help="The port of Dagster's UI."),
    ):
        command = option(command)
    return command


def _listeners(port: int, host: str, status_port: int, status_host: str) -> tuple[Listener, Listener]:
    return (
        Listener("Dagster's UI", "--port", host, port),
        Listener("The status page", "--status-port", status_host, status_port),
    )


@click.command()
@_listening_options
def up(port: int, host: str, status_port: int, status_host: str) -> None:
    """Run the database, Dagster and the status page."""
    with _telling_of_a_failure(), _sole_user_of(paths.home()):
        from riverwatch_dagster.supervise.supervisor import Supervisor

        Supervisor(*_listeners(port, host, status_port, status_host), FIRST_HISTORY, Commentary()).run()


@click.command()
@_listening_options
def demo(port: int, host: str, status_port: int, status_host: str) -> None:
    """The same as `up`, against a simulated flood. Needs no network, and starts afresh each time."""
    from riverwatch_dagster.demo import basin
    from riverwatch_dagster.demo.receiver import Receiver
    from riverwatch_dagster.supervise.supervisor import Supervisor

    home = paths.home() / "demo"
    for name in ("RIVERWATCH_DATABASE_URL", "RIVERWATCH_BROKER_URL", "API_USGS_PAT"):
        os.environ.pop(name, None)
    os.environ.update(RIVERWATCH_HOME=str(home), RIVERWATCH_CONFIG=str(home / "riverwatch.yaml"))
    os.environ.update(NO_PROXY="127.0.0.1", no_proxy="127.0.0.1")
    ui, page = _listeners(port, host, status_port, status_host)
    start = utcnow()
    with _sole_user_of(home), basin.simulator(start) as service, Receiver(_show_message) as receiver:
        for listener in (ui, page):
            listener.require_free()
        embedded.stop(home)
        shutil.rmtree(home / "postgres", ignore_errors=True)
        direct.forget()
        configuration = basin.configuration(service, receiver.address, page.url, start)
        (home / "riverwatch.yaml").write_text(yaml.safe_dump(configuration))
        click.echo("This is a simulated flood, on invented gauges. Alerts print here as they are delivered.")
        click.echo(f"For other commands: export RIVERWATCH_HOME='{home}' RIVERWATCH_CONFIG='{home}/riverwatch.yaml'")
        basin.store_history(*opening.configured(), start)
        Supervisor(ui, page, basin.HISTORY).run()


@contextmanager
def _sole_user_of(home: Path) -> Iterator[None]:
    """Only one `up` may run on a home."""
    home.mkdir(parents=True, exist_ok=True)
    with (home / "up.lock").open("a+") as lock:
        try:
            fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            lock.seek(0)
            raise _AlreadyRunning(f"Riverwatch is already running on {home}, as process {lock.read()}.") from None
        lock.truncate(0)
        print(os.getpid(), end="", file=lock, flush=True)
        yield


@contextmanager
def _telling_of_a_failure() -> Iterator[None]:
    """Tell subscribers if a home that has watched before cannot start. Nobody may be reading a service's output."""
    has_run_before = last_good.exists()
    try:
        yield
    except Exception as error:
        if has_run_before and not isinstance(error, _AlreadyRunning):
            with suppress(ConfigError):
                config = last_good.in_force().config
                why = f"It cannot start. {_as_sentence(error)}"
                for failure in direct.DirectNotices().tell_stopped(config, why, utcnow()):
                    remark(f"The message that Riverwatch cannot start did not reach {failure}.")
        raise


def _as_sentence(error: Exception) -> str:
    if isinstance(error, RiverwatchError):
        return str(error)
    if isinstance(error, DBAPIError):
        return explain(error)
    if isinstance(error, OSError) and error.filename:
        return f"{os.fsdecode(error.filename)}: {error.strerror}."
    # The text of an unexpected exception may hold a secret.
    return f"It failed with {type(error).__name__}; see the output of `riverwatch up`."


def _show_message(title: str, body: str) -> None:
    lines = [textwrap.fill(line, 100, initial_indent="  ", subsequent_indent="  ") for line in body.splitlines()]
    click.echo("\n".join(["", click.style(f"[simulated alert] {title}", bold=True), *lines]))
