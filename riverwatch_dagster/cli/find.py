"""`riverwatch find`, and the options that `init` shares with it."""

import json
from collections.abc import Callable, Iterator
from dataclasses import asdict

import click

from riverwatch_dagster import paths, phrases
from riverwatch_dagster.cli.arguments import Parsed
from riverwatch_dagster.clock import utcnow
from riverwatch_dagster.config import last_good, values
from riverwatch_dagster.config.starter import Unfinished
from riverwatch_dagster.errors import RiverwatchError, SourceError, TooLarge
from riverwatch_dagster.ingest.http import HURRIED
from riverwatch_dagster.ingest.search import finder, regions
from riverwatch_dagster.ingest.search.finder import Found, Point, Results, Search
from riverwatch_dagster.ingest.usgs.client import UsgsClient

MOST_LISTED = 200
NARROW_IT = "Narrow the search with more words, --state, --near or --basin"

Command = Callable[..., None]


def url_option(service: str) -> Callable[[Command], Command]:
    return click.option(
        f"--{service}-url",
        type=Parsed("url", values.service_url),
        envvar=f"RIVERWATCH_{service.upper()}_URL",
        show_envvar=True,
        help=f"Use this URL instead of the configuration's {service}.url.",
    )


def search_options(command: Command) -> Command:
    for option in (
        url_option("usgs"),
        click.option("--json", "as_json", is_flag=True, help="Print the gauges as JSON."),
        click.option("--basin", type=Parsed("huc", finder.basin), help="Search a hydrologic unit, such as 17110007."),
        click.option(
            "--near", type=Parsed("lat,lon", finder.point), help="Search near a point, such as 48.42,-122.33."
        ),
        click.option("--state", type=Parsed("st", regions.state), help="Search a state, such as WA or Washington."),
    ):
        command = option(command)
    return command


@click.command()
@click.argument("words", nargs=-1)
@search_options
def find(
    words: tuple[str, ...],
    state: str | None,
    near: Point | None,
    basin: str | None,
    as_json: bool,
    usgs_url: str | None,
) -> None:
    """List USGS's live gauges by name, state, position or basin."""
    wanted = parse_search(words, state, near, basin)
    if wanted == Search():
        raise click.UsageError("Give a river's name, as in `riverwatch find skagit`, or --state, --near or --basin.")
    results = look_up(usgs_url or _configured_url(), wanted)
    gauges = results.gauges
    if as_json:
        click.echo(json.dumps([asdict(gauge) for gauge in gauges], indent=2))
    elif gauges:
        click.echo("\n".join(table(gauges[:MOST_LISTED])))
    if not gauges:
        click.echo(why_none(wanted, results), err=as_json)
    elif len(gauges) > MOST_LISTED and not as_json:
        click.echo(f"These are the first {MOST_LISTED} of {len(gauges):,} gauges. {NARROW_IT}; --json lists all.")


def parse_search(arguments: tuple[str, ...], state: str | None, near: Point | None, basin: str | None) -> Search:
    try:
        sites, words = finder.sites_and_words(arguments)
    except ValueError as error:
        raise click.UsageError(f"{error}.") from None
    return Search(words, sites, state, near, basin)


def look_up(url: str, wanted: Search) -> Results:
    try:
        with UsgsClient(url, HURRIED) as usgs:
            return finder.find(usgs, wanted, utcnow())
    except SourceError as error:
        hint = NARROW_IT if isinstance(error, TooLarge) else "Try again later; `riverwatch init SITE` needs no network"
        raise RiverwatchError(f"The search failed: {str(error).rstrip('.')}. {hint}.") from None


def table(gauges: list[Found]) -> Iterator[str]:
    rows = [("SITE", "NAME", "PARAMETERS", "" if gauges[0].distance_miles is None else "DISTANCE")]
    for gauge in gauges:
        parameters = ", ".join(dict.fromkeys(map(phrases.parameter, gauge.parameters)))
        distance = "" if gauge.distance_miles is None else f"{gauge.distance_miles:5.1f} mi"
        rows.append((gauge.site_code, phrases.place_name(gauge.site_name), parameters, distance))
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return ("  ".join(map(str.ljust, row, widths)).rstrip() for row in rows)


def why_none(wanted: Search, results: Results) -> str:
    """Explain why a search found nothing, and suggest what to try."""
    conditions = [
        f"with {wanted.words!r} in its name" if wanted.words else "",
        f"numbered {' or '.join(wanted.sites)}" if wanted.sites else "",
        f"in {wanted.state}" if wanted.state else "",
        f"in basin {wanted.basin}" if wanted.basin else "",
        f"within {finder.RADII_MILES[-1]} miles of {','.join(map(str, wanted.near))}" if wanted.near else "",
    ]
    sentences = [f"No live USGS gauge was found {' '.join(filter(None, conditions))}."]
    if results.not_reporting:
        silent = phrases.count(results.not_reporting, "gauge that matches has", "gauges that match have")
        sentences.append(f"{silent} sent nothing for over {finder.LIVE_WITHIN.days} days.")
    if results.of_other_agencies:
        others = phrases.count(results.of_other_agencies, "site that matches belongs", "sites that match belong")
        sentences.append(f"{others} to another agency, and Riverwatch watches only USGS's own.")
    if wanted.near and wanted.near.longitude > 0:
        sentences.append("Longitudes west of Greenwich are negative, as in 48.42,-122.33.")
    elif wanted.words:
        sentences.append("Check the spelling, try fewer words such as the river's name alone, or try --near LAT,LON.")
    else:
        sentences.append("Try a wider search, or the river's name.")
    return " ".join(sentences)


def _configured_url() -> str:
    """`usgs.url`, which may come from a file that lists no gauges yet. The configuration is never applied."""
    path = paths.config_file()
    unfinished = Unfinished.read(path) if path and path.exists() else None
    config = unfinished.services() if unfinished else last_good.to_look_at().parse()
    return config.usgs.url
