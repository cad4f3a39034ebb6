"""`riverwatch report`."""

from datetime import UTC, date, datetime, time
from zoneinfo import ZoneInfo

import click

from riverwatch_dagster.cli import arguments, opening
from riverwatch_dagster.clock import DAY, Window, utcnow
from riverwatch_dagster.config.model import Config
from riverwatch_dagster.config.values import suggestion
from riverwatch_dagster.errors import RiverwatchError

# USGS has no readings from before this, and much earlier days cannot be computed with.
_EARLIEST = date(1850, 1, 1)


@click.command()
@click.option("--from", "first", type=arguments.DAY, required=True, help="The first day, in the configured zone.")
@click.option("--to", "last", type=arguments.DAY, required=True, help="The last day, included.")
@click.option("--group", "groups", metavar="NAME", multiple=True, help="Include only this group. May be repeated.")
@click.option("--timeline", is_flag=True, help="Add the alarms, messages and acknowledgements. It names subscribers.")
@click.option("--format", "form", type=click.Choice(["text", "html", "json"]), default="text", show_default=True)
def report(first: date, last: date, groups: tuple[str, ...], timeline: bool, form: str) -> None:
    """Describe a period's floods, for people outside the team."""
    arguments.require_order(first, last)
    if first < _EARLIEST:
        raise click.UsageError(f"--from {first} is too far in the past.")
    # These need numpy, which is slow to import.
    from riverwatch_dagster.reports import gather, write
    from riverwatch_dagster.reports import timeline as timelines

    db, config = opening.looking()
    _require_groups(config, groups)
    now = utcnow()
    zone = ZoneInfo(config.timezone)
    period = Window(*(datetime.combine(day, time(), zone).astimezone(UTC) for day in (first, last + DAY)))
    if period.start > now:
        raise click.UsageError(f"--from {first} is in the future; today is {now.astimezone(zone).date()} in {zone}.")

    found = gather.gather(db, config, groups or None, period, config.timezone, now)
    entries = timelines.load(db, config, found) if timeline else None
    writers = {"text": write.text, "html": write.html, "json": write.json}
    click.echo(writers[form](found, entries))
    if not any(gauge.course.crest for gauge in found.gauges):
        click.echo("No readings are stored for those days. `riverwatch backfill` fetches them.", err=True)


def _require_groups(config: Config, names: tuple[str, ...]) -> None:
    known = [group.name for group in config.groups]
    for name in names:
        if name not in known:
            fix = suggestion(name, known) or f"; the configuration has {', '.join(known) or 'none'}."
            raise RiverwatchError(f"There is no group named {name}{fix}")
