"""`riverwatch init`."""

import json

import click

from riverwatch_dagster import paths
from riverwatch_dagster.cli import arguments
from riverwatch_dagster.config.gauges import DEFAULT_GAUGES, Gauge
from riverwatch_dagster.errors import RiverwatchError


@click.command()
@click.argument("sites", metavar="[SITE]...", type=arguments.SITE, nargs=-1)
def init(sites: tuple[str, ...]) -> None:
    """Write a commented riverwatch.yaml for these USGS sites, or for the default gauges."""
    file = paths.config_file() or paths.DEFAULT_CONFIG
    if file.exists():
        raise RiverwatchError(f"{file} exists already. Edit it, or move it away first.")
    gauges = [Gauge(site=site) for site in dict.fromkeys(sites)] or DEFAULT_GAUGES
    text = (paths.PACKAGE / "config" / "starter.yaml").read_text()
    text = text.replace("GAUGES\n", "".join(map(_entry, gauges))).replace("FIRST_SITE", gauges[0].site)
    file.write_text(text if sites else text.replace("timezone: UTC ", "timezone: America/Chicago "))
    click.echo(f"Wrote {file}. Add a subscriber to it, check it with `riverwatch doctor`, then run `riverwatch up`.")


def _entry(gauge: Gauge) -> str:
    name = f"    name: {json.dumps(gauge.name)}\n" if gauge.name else ""
    return f'  - site: "{gauge.site}"\n{name}' + ("    tier: critical\n" if gauge.tier == "critical" else "")
