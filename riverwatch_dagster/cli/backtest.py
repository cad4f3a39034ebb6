"""`riverwatch backtest`."""

import sys
import textwrap
from collections import Counter
from collections.abc import Iterator
from datetime import date
from typing import TYPE_CHECKING

import click

from riverwatch_dagster import phrases
from riverwatch_dagster.cli import arguments
from riverwatch_dagster.clock import Window, iso, utcnow
from riverwatch_dagster.config.alerts import Subscriber
from riverwatch_dagster.config.load import ConfigFile
from riverwatch_dagster.config.model import Config
from riverwatch_dagster.db.database import connect
from riverwatch_dagster.history.export import write_json
from riverwatch_dagster.ingest import catalog

if TYPE_CHECKING:
    from riverwatch_dagster.backtest.replay import Backtest

_ANYONE = Subscriber.model_validate({"name": "(a subscriber to everything)", "notify": "none"})
_MOST_NAMED = 10
_UNLISTED = ("stale", "fresh", "reminder")


@click.command()
@arguments.days_options(required=True)
@arguments.sites_option
@click.option("--json", "as_json", is_flag=True, help="Print a JSON array. The summary goes to standard error.")
@click.option("--messages", is_flag=True, help="Print the messages in place of the events.")
def backtest(first: date, last: date, sites: tuple[str, ...], as_json: bool, messages: bool) -> None:
    """Replay stored readings through the alarm rules. Nothing is stored or sent."""
    arguments.require_order(first, last)
    from rich.console import Console
    from rich.progress import Progress

    from riverwatch_dagster.backtest.replay import replay  # It needs numpy, which is slow to import.

    config = ConfigFile.find().parse()
    catalog.require_configured(config, sites)
    if not config.subscribers:
        settings = {name: getattr(config, name) for name in Config.model_fields}
        config = Config.model_validate(settings | {"subscribers": (_ANYONE,)})
    db = connect()
    window = Window.of_days(first, last).until(utcnow())
    with Progress(console=Console(stderr=True), transient=True, redirect_stdout=False) as bar:
        task = bar.add_task("backtest")
        result = replay(
            db, config, window, list(sites), lambda done, days: bar.update(task, completed=done, total=days)
        )
    if as_json:
        write_json(_message_rows(result) if messages else _rows(result), sys.stdout)
    else:
        for line in _messages(result, config) if messages else _lines(result):
            click.echo(line)
    click.echo(_summary(result, config), err=as_json)
    for warning in _warnings(result, config, sites):
        click.echo(warning, err=True)


def _warnings(result: "Backtest", config: Config, sites: tuple[str, ...]) -> Iterator[str]:
    """Name the gauges whose quiet proves little."""
    with_readings = {series.site_code for key, series in result.series.items() if result.readings[key]}
    with_stages = {series.site_code for series in result.series.values() if series.thresholds}
    wanted = sites or list(config.by_site)
    if with_readings and (missing := [site for site in wanted if site not in with_readings]):
        yield f"No readings are stored for those days at {_listed(missing)}. `riverwatch backfill` fetches them."
    if unstaged := [site for site in wanted if site in with_readings and site not in with_stages]:
        yield (
            f"No flood stages are known for {_listed(unstaged)}, so no flood could be found there. "
            "`riverwatch refresh` asks the NWS for them, or you can set `flood_stages`."
        )


def _listed(sites: list[str]) -> str:
    more = f" and {len(sites) - _MOST_NAMED:,} more" if len(sites) > _MOST_NAMED else ""
    return ", ".join(sites[:_MOST_NAMED]) + more


def _rows(result: "Backtest") -> Iterator[tuple[object, ...]]:
    yield "site_code", "parameter_code", "occurred_at", "kind", "origin", "detail"
    for event in result.events:
        series = result.series.get(event.series_id)
        codes = (series.site_code, series.parameter_code) if series else ("", "")
        yield *codes, event.occurred_at, event.kind, event.origin, event.detail


def _message_rows(result: "Backtest") -> Iterator[tuple[object, ...]]:
    yield "subscriber", "sent_at", "title", "body"
    for sent in result.messages:
        yield sent.subscriber, sent.sent_at, sent.message.title, sent.message.body


def _messages(result: "Backtest", config: Config) -> Iterator[str]:
    for sent in result.messages:
        yield f"To {sent.subscriber}, {phrases.local(sent.sent_at, config.timezone)}"
        yield click.style(sent.message.title, bold=True)
        yield textwrap.indent(sent.message.body, "    ") + "\n"


def _lines(result: "Backtest") -> Iterator[str]:
    for event in result.events:
        if event.kind in _UNLISTED:
            continue
        what = phrases.event(event.kind, event.detail)
        if series := result.series.get(event.series_id):
            value = event.detail.get("value")
            is_shown = value is not None and not phrases.is_fall(event.detail)
            at = f" at {phrases.quantity(value, series.parameter_code)}" if is_shown else ""
            name = phrases.gauge(series.site_name, series.site_code)
            what = f"{what}{at}  {name} {phrases.parameter(series.parameter_code)}"
        yield f"{iso(event.occurred_at)}  {what}"


def _summary(result: "Backtest", config: Config) -> str:
    if not result.readings.total():
        return "No readings are stored for those days. `riverwatch backfill` fetches them."
    lines = [f"\n{phrases.count(result.readings.total(), 'reading')} replayed. With nobody acknowledging:"]
    alerts = Counter(sent.subscriber for sent in result.messages)
    for subscriber in config.subscribers:
        digests = f" and {phrases.count(n, 'digest')}" if (n := result.digests[subscriber.name]) else ""
        lines.append(f"  {subscriber.name}: {phrases.count(alerts[subscriber.name], 'message')}{digests}")
    return "\n".join(lines)
