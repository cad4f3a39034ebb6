"""`riverwatch status`: a report that fits 80 columns."""

import textwrap
from collections import Counter
from collections.abc import Iterator

import click

from riverwatch_dagster import phrases
from riverwatch_dagster.cli import opening
from riverwatch_dagster.clock import utcnow
from riverwatch_dagster.ingest.store import printable
from riverwatch_dagster.parameters import DISCHARGE
from riverwatch_dagster.status.report import Status, load_status
from riverwatch_dagster.watch.health import SeriesHealth

WIDTH = 80
_MOST_BLIND_SPOTS = 20
_COLOURS = {"offline": "red", "degraded": "yellow", "unknown": "bright_black"}


@click.command()
@click.option("--json", "as_json", is_flag=True, help="For programs.")
def status(as_json: bool) -> None:
    """Show open alarms and every gauge, worst first."""
    now = load_status(opening.as_configured_before(), utcnow())
    click.echo(now.to_json() if as_json else "\n".join(_lines(now)))


def _lines(status: Status) -> Iterator[str]:
    for warning in status.warnings:
        yield click.style(_wrapped(f"WARNING: {warning}"), fg="red", bold=True)
    for address in status.failing_addresses:
        waiting = phrases.count(address.waiting, "message")
        since = phrases.local(address.since, status.timezone)
        yield click.style(
            _wrapped(f"WARNING: {waiting} for {address.subscriber} undelivered since {since}: {address.error}."),
            fg="red",
        )
    yield _wrapped(_summary(status))
    if status.incidents:
        yield "\nOpen alarms"
    for incident in status.incidents:
        by = f" by {incident.acknowledged_by}" if incident.acknowledged_by else ""
        answered = f" [acknowledged{by}]" if incident.acknowledged else ""
        yield _wrapped(f"{incident.alarm_id:>4}  {printable(incident.headline)}{answered}", indent=6)
        if incident.is_urgent or len(incident.alarm_ids) > 1:
            yield _wrapped(f"      {printable(incident.particulars)}", indent=6)
    for silence in status.silences:
        of = "everything" if silence.site_code is None else silence.site_code or "the source"
        yield _wrapped(f"Silenced: {of} until {phrases.local(silence.ends_at, status.timezone)} ({silence.reason})")
    if status.blind_spots:
        yield "\nBlind spots"
    for spot in status.blind_spots[:_MOST_BLIND_SPOTS]:
        yield _wrapped(f"  {spot.site_code} {spot.kind}: {printable(spot.detail)}", indent=4)
    if more := status.blind_spots[_MOST_BLIND_SPOTS:]:
        yield f"  And {len(more):,} more, which --json lists."
    if status.groups:
        yield "\nGroups"
    for group in status.groups:
        yield _wrapped(f"  {group.name}: {group.status}" + (f" ({group.reason})" if group.reason else ""), indent=4)
    yield ""
    yield from _table(status)


def _summary(status: Status) -> str:
    counts = Counter(series.status for series in status.series)
    tally = ", ".join(
        f"{counts[name]:,} {name}" for name in ("offline", "degraded", "unknown", "active") if counts[name]
    )
    last = status.source.last_poll_attempted
    polled = f", polled {phrases.duration(status.as_of - last)} ago" if last else ""
    return f"Source {status.source.status}{polled}. {len(status.series):,} series{': ' if tally else ''}{tally}."


def _table(status: Status) -> Iterator[str]:
    site_width = max((len(series.site_code) for series in status.series), default=8)
    name_width = 31 - site_width

    def row(site: str, name: str, parameter: str, value: str, age: str, state: str) -> str:
        name = name if len(name) <= name_width else name[: name_width - 1] + "…"
        return f"{site:<{site_width}} {name:<{name_width}} {parameter:<5} {value:>13} {age:>11}  {state}"

    reached = {(alarm.site_code, alarm.parameter_code): alarm.category for alarm in status.alarms}
    yield click.style(row("SITE", "NAME", "WHAT", "VALUE", "AGE", "STATE"), bold=True)
    for series in status.series:
        line = row(
            series.site_code,
            printable(phrases.place_name(series.site_name or "")),
            "flow" if series.parameter_code == DISCHARGE else phrases.parameter(series.parameter_code)[:5],
            "-" if series.value is None else phrases.quantity(series.value, series.parameter_code),
            phrases.duration(status.as_of - series.observed_at) if series.observed_at else "-",
            _state(series, reached.get((series.site_code, series.parameter_code))),
        )
        colour = "magenta" if series.flood_category else _COLOURS.get(series.status if series.in_season else "unknown")
        yield click.style(line, fg=colour) if colour else line


def _state(series: SeriesHealth, category: str | None) -> str:
    if not series.in_season:
        return "off season"
    if series.freshness == "stale":
        return f"STALE {category or ('held' if series.is_held else series.status)}"
    if category:
        return "ACTION stage" if category == "action" else f"{category.upper()} flood"
    return "past crest" if series.flood_category else series.status


def _wrapped(text: str, indent: int = 2) -> str:
    return textwrap.fill(text, WIDTH, subsequent_indent=" " * indent)
