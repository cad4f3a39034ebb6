"""The commands that stay running: up and demo."""

import os
import shutil
import textwrap
from collections.abc import Callable

import click
import yaml

from riverwatch_dagster import paths
from riverwatch_dagster.cli import opening
from riverwatch_dagster.clock import utcnow
from riverwatch_dagster.db import embedded
from riverwatch_dagster.delivery import direct
from riverwatch_dagster.ingest.backfill import FIRST_HISTORY
from riverwatch_dagster.supervise.commentary import Commentary
from riverwatch_dagster.supervise.home_lock import sole_user_of
from riverwatch_dagster.supervise.listener import Listener

_PORT = click.IntRange(1, 65535)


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
    with sole_user_of(paths.home()):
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
    with sole_user_of(home), basin.simulator(start) as service, Receiver(_show_message) as receiver:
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


def _show_message(title: str, body: str) -> None:
    lines = [textwrap.fill(line, 100, initial_indent="  ", subsequent_indent="  ") for line in body.splitlines()]
    click.echo("\n".join(["", click.style(f"[simulated alert] {title}", bold=True), *lines]))
