"""`riverwatch page`: the status page alone."""

from functools import cache

import click

from riverwatch_dagster.clock import utcnow
from riverwatch_dagster.db.database import connect
from riverwatch_dagster.supervise.listener import Listener


@click.command()
@click.option("--host", default="127.0.0.1", show_default=True, help="Where to listen. The page has no login.")
@click.option("--port", type=click.IntRange(1, 65535), default=3001, show_default=True, help="The port.")
def page(host: str, port: int) -> None:
    """Serve the status page alone, as beside `riverwatch poll` in cron. `up` runs it for you."""
    import uvicorn

    from riverwatch_dagster.web.app import build

    listener = Listener("The status page", "--port", host, port)
    listener.require_free()
    click.echo(f"The status page is at {listener.url}. Ctrl-C stops it.")
    uvicorn.run(build(cache(connect), utcnow), host=host, port=port, log_level="warning", server_header=False)
