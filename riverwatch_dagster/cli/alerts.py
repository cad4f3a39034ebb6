"""The commands about messages: ack, silence and digest."""

from datetime import datetime, timedelta

import click

from riverwatch_dagster import phrases
from riverwatch_dagster.alarms.mutes import Mute
from riverwatch_dagster.cli import arguments, opening
from riverwatch_dagster.clock import utcnow
from riverwatch_dagster.config import values
from riverwatch_dagster.delivery.deliver import deliver
from riverwatch_dagster.digests import timetable
from riverwatch_dagster.digests import write as digests
from riverwatch_dagster.errors import RiverwatchError
from riverwatch_dagster.ingest import catalog
from riverwatch_dagster.notify import actions
from riverwatch_dagster.status.open_alarms import Incident
from riverwatch_dagster.status.report import load_status


@click.command()
@click.argument("targets", metavar="[ALARM|SITE]...", nargs=-1)
@click.option("--all", "everything", is_flag=True, help="Acknowledge every open alarm.")
def ack(targets: tuple[str, ...], everything: bool) -> None:
    """Stop everyone's reminders and escalation for a gauge.

    Give site numbers, or the alarm numbers that `riverwatch status` shows. Either one acknowledges every open alarm
    at that gauge, until things get worse there.
    """
    if bool(targets) == everything:
        raise click.UsageError("Name alarms or sites, or give --all.")
    db = opening.database()
    now = utcnow()
    incidents = load_status(db, now).incidents
    chosen = list(incidents) if everything else []
    for target in targets:
        chosen += [one for one in _incidents_named(target, incidents) if one not in chosen]
    actions.acknowledge(db, [alarm_id for incident in chosen for alarm_id in incident.alarm_ids], now)
    click.echo("\n".join(f"Acknowledged {one.alarm_id}: {one.headline}" for one in chosen) or "No alarm is open.")


def _incidents_named(target: str, incidents: list[Incident]) -> list[Incident]:
    try:
        values.require_usgs(target)
    except ValueError as error:
        raise RiverwatchError(f"{error}.") from None
    number = target.upper().removeprefix("USGS-")
    matches = [one for one in incidents if number in (one.site_code, *map(str, one.alarm_ids))]
    if not matches:
        raise RiverwatchError(f"No open alarm has the number or site {target}; `riverwatch status` lists them.")
    return matches


@click.command()
@click.argument("target", metavar="SITE|source|all")
@click.option("--for", "length", type=arguments.DURATION, help="How long the silence lasts, such as 4h.")
@click.option("--until", type=arguments.INSTANT, help="When the silence ends, such as 2026-05-01T12:00Z.")
@click.option("--reason", help="The reason, which is logged and shown by `riverwatch status`.")
@click.option("--lift", is_flag=True, help="End the silence now.")
def silence(target: str, length: timedelta | None, until: datetime | None, reason: str | None, lift: bool) -> None:
    """Hold messages back for a while. Alarms are still recorded, and what has changed is sent at the end."""
    if [length is not None, until is not None, lift].count(True) != 1:
        raise click.UsageError("Give one of --for, --until and --lift.")
    if not (reason or lift):
        raise click.UsageError("Give a --reason, so that others know why it is quiet.")
    site = _muted_site(target)
    db = opening.configured_once()
    now = utcnow()
    if site and catalog.unknown_sites(db, [site]):
        raise RiverwatchError(f"Gauge {site} is not in the configuration.")
    if until and until <= now:
        raise click.UsageError("--until is in the past.")
    ends_at = until or now + (length or timedelta())
    actions.mute(db, Mute(site, ends_at, reason or "lifted"), now)
    click.echo("Lifted." if lift else f"Silenced {target} for {phrases.duration(ends_at - now)}.")


def _muted_site(target: str) -> str | None:
    """Return the `Mute.site_code` for the command's argument."""
    if target == "all":
        return None
    if target == "source":
        return ""
    site: str = arguments.SITE(target)
    return site


@click.command()
@click.argument("name")
@click.option("--preview", is_flag=True, help="Print the digest instead of sending it.")
@click.option("--html", is_flag=True, help="With --preview, print the HTML version that is sent by email.")
def digest(name: str, preview: bool, html: bool) -> None:
    """Send a digest now, outside its schedule."""
    if html and not preview:
        raise click.UsageError("--html goes with --preview.")
    db, config = opening.looking() if preview else opening.configured()
    known = {digest.name: digest for digest in config.digests}
    if name not in known:
        fix = values.suggestion(name, list(known)) or f"; the configuration has {', '.join(known) or 'none'}."
        raise RiverwatchError(f"There is no digest named {name}{fix}")
    now = utcnow()
    if preview:
        message = digests.compose(db, config, known[name], timetable.period_start(db, known[name], now), now)
        if html:
            click.echo(message.html or message.body)
        else:
            click.echo(f"{message.title}\n\n{message.body}")
        return
    timetable.send_now(db, config, known[name], now)
    if errors := deliver(db, config, now).errors:
        raise RiverwatchError("\n".join(f"Not yet delivered to {error}. It will be tried again." for error in errors))
    click.echo(f"Sent {name} to {', '.join(known[name].to)}.")
