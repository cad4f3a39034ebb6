"""`riverwatch init`."""

import json
from collections.abc import Iterator, Mapping
from dataclasses import asdict, replace

import click

from riverwatch_dagster import paths, phrases
from riverwatch_dagster.cli import find
from riverwatch_dagster.config.gauges import DEFAULT_GAUGES, Gauge, Parameter
from riverwatch_dagster.config.starter import Entry, Unfinished
from riverwatch_dagster.errors import RiverwatchError
from riverwatch_dagster.ingest.search import finder
from riverwatch_dagster.ingest.search.finder import Found, Point, Results, Search

NEAREST = 10
MOST_WRITTEN = 1000
_NO_STAGES = "The NWS has no flood stages for it. Add flood_stages, or `flood_stages: {}` if having none is fine."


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
    """Write a commented riverwatch.yaml: for these USGS sites, for what `find` finds, or for the default gauges.

    With --near, it takes the 10 nearest. A file that lists no gauges yet is completed.
    """
    path = paths.config_file() or paths.DEFAULT_CONFIG
    if not (file := Unfinished.read(path)):
        raise RiverwatchError(f"{path} exists already. Edit it, or move it away first.")
    wanted, services = find.parse_search(arguments, state, near, basin), file.services()
    urls = {name: url for name, url in (("usgs", usgs_url), ("nws", nws_url)) if url}
    entries = {site: Entry(Gauge(site=site)) for site in wanted.sites}
    timezone, details, lines = "UTC", {}, []
    if (wanted := replace(wanted, sites=())) != Search():
        results = _chosen(usgs_url or services.usgs.url, wanted)
        found = {gauge.site_code: gauge for gauge in results.gauges}
        has_stages, trouble = finder.have_flood_stages(nws_url or services.nws.url, list(found))
        entries |= {site: _entry(gauge, has_stages.get(site)) for site, gauge in found.items()}
        timezone = results.timezone or timezone
        details = {site: asdict(gauge) | {"has_flood_stages": has_stages.get(site)} for site, gauge in found.items()}
        lines = [*find.table(results.gauges), "", *_about_stages(results.gauges, has_stages, trouble)]
    elif not entries:
        entries, timezone = {gauge.site: Entry(gauge) for gauge in DEFAULT_GAUGES}, "America/Chicago"
    file.finish(list(entries.values()), timezone, urls)
    if as_json:
        click.echo(json.dumps([details.get(site, {"site_code": site}) for site in entries], indent=2))
    lines.append(f"Wrote {path}. Add a subscriber to it, check it with `riverwatch doctor`, then run `riverwatch up`.")
    click.echo("\n".join(lines), err=as_json)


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
