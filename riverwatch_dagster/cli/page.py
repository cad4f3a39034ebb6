"""`riverwatch page`: the status page alone."""

from functools import cache

import click

from riverwatch_dagster.clock import utcnow
from riverwatch_dagster.db.database import connect
from riverwatch_dagster.supervise.child import Listener


@click.command()
@click.option("--host", default="127.0.0.1", show_default=True, help="The address to listen on. The page has no login.")
@click.option("--port", type=click.IntRange(1, 65535), default=3001, show_default=True, help="The port to listen on.")
def page(host: str, port: int) -> None:
    """Serve only the status page.

    Use this when `riverwatch poll` runs from cron. `riverwatch up` serves the page itself.
    """
    from riverwatch_dagster.web import server
    from riverwatch_dagster.web.app import build

    listener = Listener("The status page", "--port", host, port)
    listener.require_free()
    click.echo(f"The status page is at {listener.url}. Ctrl-C stops it.")
    server.serve(build(cache(connect), utcnow), host, port)
