"""`riverwatch status`: a report that fits 80 columns."""

import textwrap
from collections import Counter
from collections.abc import Iterator

import click

from riverwatch_dagster import phrases
from riverwatch_dagster.alarms.failing_addresses import FailingAddress
from riverwatch_dagster.cli import opening
from riverwatch_dagster.clock import utcnow
from riverwatch_dagster.ingest.store import printable
from riverwatch_dagster.parameters import DISCHARGE
from riverwatch_dagster.status import words
from riverwatch_dagster.status.report import Status, load_status
from riverwatch_dagster.watch.health import SeriesHealth

WIDTH = 80
_MOST_BLIND_SPOTS = 20
_WORST_FIRST = ("offline", "degraded", "unknown", "active")
_COLOURS = {"offline": "red", "degraded": "yellow", "unknown": "bright_black"}


@click.command()
@click.option("--json", "as_json", is_flag=True, help="Print the report as JSON.")
def status(as_json: bool) -> None:
    """Show open alarms and every gauge, worst first."""
    report = load_status(opening.database(), utcnow())
    click.echo(report.to_json() if as_json else "\n".join(_lines(report)))


def _lines(status: Status) -> Iterator[str]:
    yield from _warnings(status)
    yield _wrapped(_summary(status))
    yield from _open_alarms(status)
    yield from _blind_spots(status)
    yield from _groups(status)
    yield ""
    yield from _table(status)


def _warnings(status: Status) -> Iterator[str]:
    for warning in status.warnings:
        yield click.style(_wrapped(f"WARNING: {warning}"), fg="red", bold=True)
    for address in status.failing_addresses:
        yield click.style(_wrapped(f"WARNING: {_address_failure(address, status.timezone)}"), fg="red")
    if status.backlog:
        yield click.style(f"Backlog: {phrases.count(status.backlog, 'due message')} not yet tried.", fg="yellow")


def _address_failure(address: FailingAddress, timezone: str) -> str:
    if not address.waiting:
        return f"An address of {address.subscriber} cannot be used: {address.error}."
    waiting = phrases.count(address.waiting, "message")
    since = phrases.local(address.since, timezone)
    return f"{waiting} for {address.subscriber} undelivered since {since}: {address.error}."


def _summary(status: Status) -> str:
    source = f"Source {status.source.status}"
    if status.source.last_poll_attempted:
        source += f", polled {phrases.duration(status.as_of - status.source.last_poll_attempted)} ago"
    if not status.series:
        return f"{source}. 0 series. `riverwatch up` or `riverwatch poll` starts watching."
    counts = Counter(series.status for series in status.series)
    tally = ", ".join(f"{counts[name]:,} {name}" for name in _WORST_FIRST if counts[name])
    return f"{source}. {len(status.series):,} series: {tally}."


def _open_alarms(status: Status) -> Iterator[str]:
    if status.incidents:
        yield "\nOpen alarms"
    for incident in status.incidents:
        line = f"{incident.alarm_id:>4}  {printable(incident.headline)}"
        if incident.acknowledged:
            line += f" [{words.acknowledgement(incident.acknowledged_by)}]"
        yield _wrapped(line, indent=6)
        if incident.is_urgent or len(incident.alarm_ids) > 1:
            yield _wrapped(f"      {printable(incident.particulars)}", indent=6)
    for mute in status.silences:
        until = phrases.local(mute.ends_at, status.timezone)
        yield _wrapped(f"Silenced: {words.muted_subject(mute.site_code)} until {until} ({mute.reason})")


def _blind_spots(status: Status) -> Iterator[str]:
    if status.blind_spots:
        yield "\nBlind spots"
    for spot in status.blind_spots[:_MOST_BLIND_SPOTS]:
        yield _wrapped(f"  {spot.site_code} {spot.kind}: {printable(spot.detail)}", indent=4)
    left_out = len(status.blind_spots) - _MOST_BLIND_SPOTS
    if left_out > 0:
        yield f"  And {left_out:,} more, which --json lists."


def _groups(status: Status) -> Iterator[str]:
    if status.groups:
        yield "\nGroups"
    for group in status.groups:
        reason = f" ({group.reason})" if group.reason else ""
        yield _wrapped(f"  {group.name}: {group.status}{reason}", indent=4)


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
        colour = _colour(series)
        yield click.style(line, fg=colour) if colour else line


def _colour(series: SeriesHealth) -> str | None:
    if series.flood_category:
        return "magenta"
    if not series.in_season:
        return _COLOURS["unknown"]
    return _COLOURS.get(series.status)


def _state(series: SeriesHealth, category: str | None) -> str:
    """`category` is the one that its last believable reading reaches."""
    if not series.in_season:
        return "off season"
    if series.is_doubted:
        return "SENSOR fault"
    if series.freshness == "stale":
        health = "held" if series.is_held else series.status
        return f"STALE {category or health}"
    if category == "action":
        return "ACTION stage"
    if category:
        return f"{category.upper()} flood"
    return "past crest" if series.flood_category else series.status


def _wrapped(text: str, indent: int = 2) -> str:
    return textwrap.fill(text, WIDTH, subsequent_indent=" " * indent)
