"""`riverwatch init`, which writes a first configuration."""

import json
from collections.abc import Iterator, Mapping
from dataclasses import asdict, dataclass, field, replace
from typing import Any

import click

from riverwatch_dagster import paths, phrases
from riverwatch_dagster.cli import find
from riverwatch_dagster.config.gauges import DEFAULT_GAUGES, Gauge, Parameter
from riverwatch_dagster.config.starter import Entry, Unfinished
from riverwatch_dagster.errors import RiverwatchError
from riverwatch_dagster.ingest.nws import early_answers
from riverwatch_dagster.ingest.search.finder import Found, Point, Results, Search

NEAREST = 10
MOST_WRITTEN = 1000
_NO_STAGES = "The NWS has no flood stages for it. Add flood_stages, or `flood_stages: {}` if having none is fine."


@dataclass
class _Start:
    """What `init` will write and print."""

    entries: list[Entry]
    timezone: str = "UTC"
    # What `--json` prints for each site that a search found.
    details: dict[str, dict[str, Any]] = field(default_factory=dict)
    report: list[str] = field(default_factory=list)

    def add(self, results: Results, nws_url: str) -> None:
        """Add the gauges that a search found, and what the NWS says about their flood stages."""
        has_stages, trouble = early_answers.survey(nws_url, [gauge.site_code for gauge in results.gauges])
        by_site = {entry.gauge.site: entry for entry in self.entries}
        for gauge in results.gauges:
            site = gauge.site_code
            by_site[site] = _entry(gauge, has_stages.get(site))
            self.details[site] = asdict(gauge) | {"has_flood_stages": has_stages.get(site)}
        self.entries = list(by_site.values())
        self.timezone = results.timezone or self.timezone
        self.report = [*find.table(results.gauges), "", *_about_stages(results.gauges, has_stages, trouble)]


@click.command()
@click.argument("arguments", metavar="[SITE... | WORDS]", nargs=-1)
@find.search_options
@find.url_option("nws")
def init(
    arguments: tuple[str, ...],
    state: str | None,
    near: Point | None,
    basin: str | None,
    as_json: bool,
    usgs_url: str | None,
    nws_url: str | None,
) -> None:
    """Write a commented riverwatch.yaml.

    It lists the given USGS site numbers, the results of a search, or the default gauges.

    The search is the same as that of `find`. With --near, the 10 nearest gauges are used. An existing file is
    completed if it lists no gauges, and is otherwise left alone.
    """
    path = paths.config_file() or paths.DEFAULT_CONFIG
    file = Unfinished.read(path)
    if not file:
        raise RiverwatchError(f"{path} exists already. Edit it, or move it away first.")
    search = find.parse_search(arguments, state, near, basin)
    services = file.services()
    start = _Start([Entry(Gauge(site=site)) for site in search.sites])
    # Site numbers are written as they are, and take no part in a search.
    search = replace(search, sites=())
    if search != Search():
        start.add(_chosen(usgs_url or services.usgs.url, search), nws_url or services.nws.url)
    elif not start.entries:
        start = _Start([Entry(gauge) for gauge in DEFAULT_GAUGES], timezone="America/Chicago")

    urls = {name: url for name, url in (("usgs", usgs_url), ("nws", nws_url)) if url}
    file.finish(start.entries, start.timezone, urls)
    if as_json:
        sites = [entry.gauge.site for entry in start.entries]
        click.echo(json.dumps([start.details.get(site, {"site_code": site}) for site in sites], indent=2))
    next_steps = f"Wrote {path}. Add a subscriber to it, check it with `riverwatch doctor`, then run `riverwatch up`."
    click.echo("\n".join([*start.report, next_steps]), err=as_json)


def _chosen(url: str, wanted: Search) -> Results:
    results = find.look_up(url, wanted)
    if not results.gauges:
        raise RiverwatchError(f"{find.why_none(wanted, results)} Nothing was written.")
    if wanted.near:
        return replace(results, gauges=results.gauges[:NEAREST])
    if len(results.gauges) > MOST_WRITTEN:
        too_many = f"{len(results.gauges):,} gauges match, and `init` takes {MOST_WRITTEN:,} at most"
        raise RiverwatchError(f"{too_many}. {find.NARROW_IT}. Nothing was written.")
    return results


def _entry(found: Found, has_stages: bool | None) -> Entry:
    gauge = Gauge(site=found.site_code, parameters=tuple(Parameter(parameter=code) for code in found.worth_watching))
    return Entry(gauge, phrases.place_name(found.site_name), _NO_STAGES if has_stages is False else "")


def _about_stages(gauges: list[Found], has_stages: Mapping[str, bool], trouble: str | None) -> Iterator[str]:
    if without := [gauge for gauge in gauges if has_stages.get(gauge.site_code) is False]:
        yield "These have no flood stages at the NWS, so they raise no flood alert until you add flood_stages:"
        yield from (f"  {phrases.gauge(gauge.site_name, gauge.site_code)}" for gauge in without)
    if trouble:
        unknown = phrases.count(len(gauges) - len(has_stages), "gauge")
        yield f"The flood stages of {unknown} are not known yet ({trouble}). `riverwatch status` will name any without."
    elif not without:
        yield "The NWS has flood stages for every one."
