"""`riverwatch hindcast`."""

import sys
from collections.abc import Iterator
from dataclasses import astuple, fields
from datetime import date
from functools import partial
from typing import TYPE_CHECKING

import click

from riverwatch_dagster import phrases
from riverwatch_dagster.cli import arguments, opening
from riverwatch_dagster.clock import Window
from riverwatch_dagster.errors import RiverwatchError
from riverwatch_dagster.history.export import write_json
from riverwatch_dagster.ingest import catalog

if TYPE_CHECKING:
    from riverwatch_dagster.estimates.hindcast import Score

_HEADINGS = ("Trials", "Answered", "Error ft", "Holding ft", "Skill", "Band held", "Band ft")
_KEY = """
Each trial pretends that a gauge fell silent, and estimates its stage 3, 6, 12 or 24 hours later. Error is the mean
error of the estimates, and Holding is the mean error of assuming that the last reading still holds. A skill of 1 is
perfect, and 0 is no better than holding."""


@click.command()
@arguments.days_options(required=True)
@arguments.sites_option
@click.option("--json", "as_json", is_flag=True, help="Print every trial as a JSON array.")
def hindcast(first: date, last: date, sites: tuple[str, ...], as_json: bool) -> None:
    """Show how well silent gauges would have been estimated.

    This uses stored readings, and stores and sends nothing.
    """
    # These load numpy and rich, which other commands need not wait for.
    from riverwatch_dagster.cli.progress import Bars
    from riverwatch_dagster.estimates import hindcast as pretending

    arguments.require_order(first, last)
    db = opening.database()
    unknown = list(catalog.unknown_sites(db, sites))
    if unknown:
        raise RiverwatchError(f"Gauge {unknown[0]} has never been configured or imported.")
    with Bars() as bars:
        result = pretending.hindcast(db, Window.of_days(first, last), sites, partial(bars.advance, "hindcast"))
    scores = result.by_gauge()
    overall = pretending.Score.of(result.trials)
    if as_json:
        names = tuple(field.name for field in fields(pretending.Trial))
        write_json(iter([names, *map(astuple, result.trials)]), sys.stdout)
    elif scores:
        click.echo(f"{'  '.join(_HEADINGS)}  Gauge")
        for site, score in scores.items():
            click.echo(_line(score, phrases.gauge(result.site_names[site], site)))
        click.echo(_line(overall, "All"))
        click.echo(_KEY)
    for remark in _remarks(overall, [site for site in sites if site not in scores], result.unwatched):
        click.echo(remark, err=True)


def _line(score: "Score", name: str) -> str:
    figures = [
        (score.trials, ","),
        (score.answered / score.trials, ".0%"),
        (score.error, ".2f"),
        (score.error_of_holding, ".2f"),
        (score.skill, ".2f"),
        (score.band_held, ".0%"),
        (score.band_width, ".2f"),
    ]
    cells = ("-" if figure is None else format(figure, style) for figure, style in figures)
    return "  ".join([*(cell.rjust(len(heading)) for cell, heading in zip(cells, _HEADINGS, strict=True)), name])


def _remarks(overall: "Score", untried: list[str], unwatched: int) -> Iterator[str]:
    if untried or not overall.trials:
        of = f" of {', '.join(untried)}" if untried else ""
        yield f"No stages{of} are stored for those days. `riverwatch backfill` fetches them, with the 30 days before."
    if overall.trials and not overall.answered:
        yield "An estimate needs another gauge that moves with this one, and over 8 days of earlier readings of both."
    if unwatched:
        yield f"Not used as donors, because they are not configured: {phrases.count(unwatched, 'other stored gauge')}."
