"""`make bench`, or `make bench ARGS="backfill national"` for some."""

import os

import click

from benchmarks import alerting, backfill, footprint, national, retention
from benchmarks.workshop import Workshop

BENCHMARKS = {
    "backfill": backfill.measure,
    "national": national.measure,
    "retention": retention.measure,
    "alerting": alerting.measure,
    "footprint": footprint.measure,
}


@click.command()
@click.argument("names", type=click.Choice(list(BENCHMARKS)), nargs=-1)
def main(names: tuple[str, ...]) -> None:
    for name in os.environ.copy():
        if name.startswith(("RIVERWATCH_", "API_USGS", "DAGSTER_HOME")):
            del os.environ[name]
    os.environ["NO_PROXY"] = os.environ["no_proxy"] = "127.0.0.1"
    for name in names or BENCHMARKS:
        click.secho(f"\n{name}", bold=True)
        with Workshop() as workshop:
            for figure in BENCHMARKS[name](workshop):
                click.echo(f"  {figure}")


main()
