"""`riverwatch doctor`: one line for each thing that has to work. It applies no configuration and stores no reading."""

from collections.abc import Iterator
from datetime import datetime
from typing import Literal, NamedTuple
from urllib.parse import urlsplit

import click
from sqlalchemy.exc import DBAPIError

from riverwatch_dagster import paths, phrases
from riverwatch_dagster.clock import DAY, iso, utcnow
from riverwatch_dagster.config.alerts import Address
from riverwatch_dagster.config.gauges import Gauge
from riverwatch_dagster.config.load import ConfigFile
from riverwatch_dagster.config.model import Config
from riverwatch_dagster.db.database import Database, connect, external_url
from riverwatch_dagster.db.statements import run
from riverwatch_dagster.errors import ConfigError, RiverwatchError, SourceError
from riverwatch_dagster.ingest.http import HURRIED
from riverwatch_dagster.ingest.ogc import Sensor
from riverwatch_dagster.ingest.quota import Ledger, QuotaSpent
from riverwatch_dagster.ingest.usgs import SeriesKey, UsgsClient, api_key
from riverwatch_dagster.notify import outbox, send
from riverwatch_dagster.notify.digest import check_templates
from riverwatch_dagster.notify.wording import Message, message_id
from riverwatch_dagster.watch import health

_MOST_NAMED = 10
_DISCONTINUED_AFTER = 30 * DAY
_COLOURS = {"ok": "green", "note": "yellow", "FAIL": "red"}


class Finding(NamedTuple):
    verdict: Literal["ok", "note", "FAIL"]
    subject: str
    sentence: str


@click.command()
@click.option("--send-test", is_flag=True, help="Also send a test message to every address.")
def doctor(send_test: bool) -> None:
    """Check the configuration, database, source, gauges, addresses and polling.

    Exits 1 if something is wrong.
    """
    is_well = True
    for verdict, subject, sentence in _examine(send_test, utcnow()):
        mark = click.style(f"{verdict:<4}", fg=_COLOURS[verdict], bold=True)
        click.echo(f"{mark}  {subject:<13}  " + sentence.replace("\n", "\n" + " " * 21))
        is_well &= verdict != "FAIL"
    if not is_well:
        raise SystemExit(1)


def _examine(send_test: bool, now: datetime) -> Iterator[Finding]:
    """One fault hides as few others as it can."""
    config, finding = _configuration()
    yield finding
    db, finding = _database()
    yield finding
    if config and db:
        yield from _usgs(db, config, now)
    else:
        for subject in ("source", "gauges"):
            yield _unchecked(subject, "database" if config else "configuration")
    yield _addresses(db, config, send_test, now) if config else _unchecked("addresses", "configuration")
    yield _polling(db, now) if db else _unchecked("polling", "database")


def _unchecked(subject: str, needs: str) -> Finding:
    return Finding("note", subject, f"Not checked, for want of the {needs}.")


def _configuration() -> tuple[Config | None, Finding]:
    config = None
    try:
        file = ConfigFile.find()
        config = file.parse()
        check_templates(config)
    except ConfigError as error:
        return config, Finding("FAIL", "configuration", str(error))
    gauges = phrases.count(len(config.gauges), "gauge")
    if file.path is None:
        return config, Finding("note", "configuration", f"None, so the default {gauges}. `riverwatch init` writes one.")
    return config, Finding("ok", "configuration", f"{file.path}, with {gauges}.")


def _database() -> tuple[Database | None, Finding]:
    try:
        db = connect()
        with db.transaction() as conn:
            version = run(conn, "SHOW server_version").scalar_one().split()[0]
            is_read_only = run(conn, "SHOW transaction_read_only").scalar_one() == "on"
    except (RiverwatchError, DBAPIError, OSError) as error:
        return None, Finding("FAIL", "database", str(getattr(error, "orig", error)).strip().partition("\n")[0])
    where = "at RIVERWATCH_DATABASE_URL" if external_url() else f"embedded in {paths.home()}"
    if is_read_only:
        return None, Finding("FAIL", "database", f"PostgreSQL {version}, {where}, is read-only.")
    return db, Finding("ok", "database", f"PostgreSQL {version}, {where}.")


def _usgs(db: Database, config: Config, now: datetime) -> list[Finding]:
    gauges = [gauge for gauge in config.gauges if gauge.source == "usgs"]
    if not gauges:
        return [Finding("ok", "source", "Not needed."), Finding("ok", "gauges", "None is fetched from USGS.")]
    try:
        with UsgsClient(config.usgs.url, HURRIED, Ledger(db, config.usgs, "other")) as usgs:
            known = {site.site_code for site in usgs.sites(gauge.site for gauge in gauges)}
            sensors = usgs.sensors(sorted(known), sorted({code for gauge in gauges for code in gauge.parameter_codes}))
    except QuotaSpent:
        spent = "Not checked: this hour's USGS quota is spent, or set aside for polls."
        return [Finding("note", "source", spent), _unchecked("gauges", "source")]
    except (SourceError, ConfigError) as error:
        return [Finding("FAIL", "source", f"{str(error).rstrip('.')}."), _unchecked("gauges", "source")]
    key = "and takes the key" if api_key() else "without a key. Set API_USGS_PAT for a larger quota"
    source = Finding("ok", "source", f"{urlsplit(config.usgs.url).hostname} answers, {key}.")
    if faults := [fault for gauge in gauges for fault in _faults(gauge, known, sensors, now)]:
        return [source, Finding("FAIL", "gauges", _listed(faults))]
    return [source, Finding("ok", "gauges", f"USGS has {phrases.count(len(gauges), 'gauge')}, with every parameter.")]


def _faults(gauge: Gauge, known: set[str], sensors: dict[SeriesKey, list[Sensor]], now: datetime) -> Iterator[str]:
    if gauge.site not in known:
        yield f"USGS has no site {gauge.site}. Check the number, and its leading zero."
        return
    for wanted in gauge.parameters:
        name, pinned = phrases.parameter(wanted.parameter), wanted.time_series_id
        offered = sensors.get((gauge.site, wanted.parameter), [])
        followed = [sensor for sensor in offered if pinned in (None, sensor.id)]
        end = max((sensor.end or now for sensor in followed), default=now)
        if not offered:
            yield f"Site {gauge.site} has no {name} readings. List only what it has under its `parameters`."
        elif not followed:
            yield f"Site {gauge.site} has no {name} sensor {pinned}, only {', '.join(one.id for one in offered)}."
        elif now - end > _DISCONTINUED_AFTER and not gauge.season:
            yield f"Site {gauge.site} has sent no {name} since {end.date()}. If it is seasonal, give it a `season`."


def _addresses(db: Database | None, config: Config, send_test: bool, now: datetime) -> Finding:
    try:
        send.check_addresses(config)
    except ConfigError as error:
        return Finding("FAIL", "addresses", str(error))
    if not (addresses := config.addresses):
        return Finding("FAIL" if send_test else "note", "addresses", "There are no subscribers, so nobody is told.")
    counted = phrases.count(len(addresses), "address", "addresses")
    if send_test:
        refusals = list(_send_test(addresses, config, now))
        if refusals:
            took = f"{len(addresses) - len(refusals)} of {counted} took the test message."
            return Finding("FAIL", "addresses", _listed([took, *refusals]))
        return Finding("ok", "addresses", f"Sent a test message to {counted}.")
    if db and (backlog := _backlog(db)):
        return Finding("FAIL", "addresses", _listed(backlog))
    return Finding("ok", "addresses", f"{counted}, well formed. --send-test tries delivery.")


def _send_test(addresses: list[Address], config: Config, now: datetime) -> Iterator[str]:
    """Past the outbox, so that a test which fails is not retried for days."""
    body = f"Sent by `riverwatch doctor` at {phrases.local(now, config.timezone)}. Alerts will reach you here."
    for address in addresses:
        try:
            send.send(address, Message(message_id("test", iso(now)), "Riverwatch test: this is not an alarm", body))
        except send.NotSent as error:
            yield f"{address.subscriber}: {error}."


def _backlog(db: Database) -> list[str]:
    with db.transaction() as conn:
        failing = outbox.failing(conn)
    return [f"{one.subscriber}: {phrases.count(one.waiting, 'message')} undelivered: {one.error}." for one in failing]


def _polling(db: Database, now: datetime) -> Finding:
    from riverwatch_dagster.instance import daemon

    try:
        state = daemon.inspect(db, now)
    except ConfigError as error:
        return Finding("FAIL", "polling", str(error))
    with db.transaction() as conn:
        source = health.source(conn, now)
    polled = source.last_poll_attempted
    last = f"The last poll was {phrases.duration(now - polled)} ago." if polled else "There has been no poll yet."
    if state.stalled:
        return Finding("FAIL", "polling", f"The daemon runs, but not {' or '.join(state.stalled)}. {last}")
    if state.is_running and polled and not source.is_polling:
        return Finding("FAIL", "polling", f"The daemon runs, but polls do not. {last} See Dagster's UI.")
    if state.is_running:
        return Finding("ok" if polled else "note", "polling", f"The daemon runs. {last}")
    if source.is_polling and state.is_polled_without:
        return Finding("ok", "polling", f"By `riverwatch poll`, with no daemon. {last}")
    start = "Run `riverwatch up`, or `riverwatch poll` from cron."
    if state.last_heartbeat and not (polled and state.is_polled_without):
        pause = phrases.duration(now - state.last_heartbeat)
        return Finding("FAIL", "polling", f"The daemon has stopped: its last heartbeat was {pause} ago. {start}")
    return Finding("FAIL" if polled else "note", "polling", f"{last} {start}")


def _listed(sentences: list[str]) -> str:
    more = len(sentences) - _MOST_NAMED
    return "\n".join(sentences[:_MOST_NAMED] + [f"And {more:,} more."] * (more > 0))
