"""`riverwatch backtest`."""

import sys
from collections.abc import Iterator
from datetime import date

import click

from riverwatch_dagster import phrases
from riverwatch_dagster.cli import arguments, opening
from riverwatch_dagster.clock import Window, iso, utcnow
from riverwatch_dagster.config.alerts import Subscriber
from riverwatch_dagster.config.load import ConfigFile
from riverwatch_dagster.config.model import Config
from riverwatch_dagster.db.database import connect
from riverwatch_dagster.evaluation.backtest import Backtest, replay
from riverwatch_dagster.history.export import write_json

_ANYONE = Subscriber.model_validate({"name": "(a subscriber to everything)", "notify": "none"})
_UNLISTED = ("stale", "fresh", "reminder")


@click.command()
@arguments.days_options(required=True)
@arguments.sites_option
@click.option("--json", "as_json", is_flag=True, help="An array of events. The summary goes to standard error.")
def backtest(first: date, last: date, sites: tuple[str, ...], as_json: bool) -> None:
    """Replay stored readings through the alarm rules. Nothing is stored or sent."""
    arguments.require_order(first, last)
    config = ConfigFile.find().parse()
    opening.require_configured(config, sites)
    if not config.subscribers:
        settings = {name: getattr(config, name) for name in Config.model_fields}
        config = Config.model_validate(settings | {"subscribers": (_ANYONE,)})
    result = replay(connect(), config, Window.of_days(first, last).until(utcnow()), list(sites))
    if as_json:
        write_json(_rows(result), sys.stdout)
    else:
        for line in _lines(result):
            click.echo(line)
    click.echo(_summary(result, config), err=as_json)


def _rows(result: Backtest) -> Iterator[tuple[object, ...]]:
    yield "site_code", "parameter_code", "occurred_at", "kind", "origin", "detail"
    for event in result.events:
        subject = result.subjects.get(event.series_id)
        codes = (subject.site_code, subject.parameter_code) if subject else ("", "")
        yield *codes, event.occurred_at, event.kind, event.origin, event.detail


def _lines(result: Backtest) -> Iterator[str]:
    for event in result.events:
        if event.kind in _UNLISTED:
            continue
        what = phrases.event(event.kind, event.detail)
        if subject := result.subjects.get(event.series_id):
            value = event.detail.get("value")
            at = "" if value is None else f" at {phrases.quantity(value, subject.parameter_code)}"
            name = phrases.gauge(subject.site_name, subject.site_code)
            what = f"{what}{at}  {name} {phrases.parameter(subject.parameter_code)}"
        yield f"{iso(event.occurred_at)}  {what}"


def _summary(result: Backtest, config: Config) -> str:
    if not result.readings:
        return "No readings are stored for those days. `riverwatch backfill` fetches them."
    lines = [f"\n{phrases.count(result.readings, 'reading')} replayed. With nobody acknowledging:"]
    for subscriber in config.subscribers:
        digests = f" and {phrases.count(n, 'digest')}" if (n := result.digests[subscriber.name]) else ""
        lines.append(f"  {subscriber.name}: {phrases.count(result.alerts[subscriber.name], 'message')}{digests}")
    return "\n".join(lines)
