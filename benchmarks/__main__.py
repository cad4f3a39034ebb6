"""`make bench`, or `make bench ARGS="backfill national"` for some."""

import os
import time

import click

from benchmarks import alerting, backfill, backtest, estimates, national, resting, retention, sweep
from benchmarks.workshop import Unavailable, Workshop

BENCHMARKS = {
    "backfill": backfill.measure,
    "backtest": backtest.measure,
    "sweep": sweep.measure,
    "national": national.measure,
    "estimates": estimates.measure,
    "retention": retention.measure,
    "alerting": alerting.measure,
    "resting": resting.measure,
}
ONLY_BY_NAME = {"tenfold": backfill.measure_tenfold}


@click.command()
@click.argument("names", type=click.Choice([*BENCHMARKS, *ONLY_BY_NAME]), nargs=-1)
def main(names: tuple[str, ...]) -> None:
    for name in os.environ.copy():
        if name.startswith(("RIVERWATCH_", "API_USGS", "DAGSTER_HOME")):
            del os.environ[name]
    os.environ["NO_PROXY"] = os.environ["no_proxy"] = "127.0.0.1"
    for name in names or BENCHMARKS:
        click.secho(f"\n{name}", bold=True)
        start = time.monotonic()
        try:
            with Workshop() as workshop:
                for figure in (BENCHMARKS | ONLY_BY_NAME)[name](workshop):
                    click.echo(f"  {figure}")
        except Unavailable as reason:
            click.echo(f"  skipped: {reason}")
        click.echo(f"  ({time.monotonic() - start:.0f} s)")


main()
