"""Every check of `riverwatch doctor`, in order. None applies the configuration or stores a reading."""

from collections.abc import Iterator
from datetime import datetime, timedelta

from sqlalchemy.exc import DBAPIError

from riverwatch_dagster import network, paths, phrases
from riverwatch_dagster.config import last_good
from riverwatch_dagster.config.load import ConfigFile
from riverwatch_dagster.config.model import Config
from riverwatch_dagster.db.database import Database, connect, explain, external_url
from riverwatch_dagster.db.statements import run
from riverwatch_dagster.digests.write import check_templates
from riverwatch_dagster.doctor import addresses, blind_spots, durations, nws, polling, usgs
from riverwatch_dagster.doctor.finding import Finding, listed, skipped
from riverwatch_dagster.errors import ConfigError, RiverwatchError
from riverwatch_dagster.instance import cron
from riverwatch_dagster.watch import clock_check

_WATCH_SUBJECTS = ("source", "gauges", "nws", "blind spots")


def examine(send_test: bool, now: datetime, to: tuple[str, ...] = ()) -> Iterator[Finding]:
    """Yield each finding as soon as it is known. A fault skips only the checks that cannot run without its fix."""
    file, finding = _configuration()
    yield finding
    config = file.parse() if file else None
    if config and (doubts := durations.doubts(config)):
        yield Finding("note", "durations", listed(doubts))
    if problems := network.problems():
        yield Finding("FAIL", "network", listed(problems))

    db, finding = _database()
    yield finding
    if file and db:
        yield from _watch(db, file, now)
    else:
        missing = "database" if file else "configuration"
        yield from (skipped(subject, missing) for subject in _WATCH_SUBJECTS)
    yield _addresses(db, config, send_test, now, to)
    if config and (cautions := addresses.pager_cautions(config)):
        yield Finding("note", "pagers", listed(cautions))
    yield _polling(db, now)


def _configuration() -> tuple[ConfigFile | None, Finding]:
    """Return the file, if it parses, and the finding."""
    try:
        current = last_good.in_force()
    except ConfigError as error:
        return None, Finding("FAIL", "configuration", str(error))
    if current.error:
        meanwhile = "Until this is fixed, `up` and `poll` use the last good configuration."
        return None, Finding("FAIL", "configuration", f"{current.error}\n{meanwhile}")
    file = current.file
    try:
        cron.check(current.config)
        check_templates(current.config)
    except ConfigError as error:
        return file, Finding("FAIL", "configuration", str(error))
    gauges = phrases.count(len(current.config.gauges), "gauge")
    if file.path is None:
        defaults = f"There is no file, so the default {gauges} are watched. `riverwatch init` writes one."
        return file, Finding("note", "configuration", defaults)
    return file, Finding("ok", "configuration", f"{file.path}, with {gauges}.")


def _database() -> tuple[Database | None, Finding]:
    """Return the database, if it can be used, and the finding."""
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


def _watch(db: Database, file: ConfigFile, now: datetime) -> Iterator[Finding]:
    """One finding for each of `_WATCH_SUBJECTS`, even if the database blocks or fails part of the way through."""
    waiting = list(_WATCH_SUBJECTS)
    try:
        for finding in _ask_services(db, file, now):
            waiting = [subject for subject in waiting if subject != finding.subject]
            yield finding
    except DBAPIError as error:
        yield Finding("FAIL", waiting[0], explain(error))
        yield from (skipped(subject, "database") for subject in waiting[1:])


def _ask_services(db: Database, file: ConfigFile, now: datetime) -> Iterator[Finding]:
    config = file.parse()
    gauges = nws.gauges_to_ask(db, config)
    findings, from_usgs = usgs.check(db, config, gauges, now)
    yield from findings
    yield from _clock(db, from_usgs.clock_difference)
    finding, from_nws = nws.check(db, config, gauges, now)
    yield finding
    yield blind_spots.check(db, file, from_usgs, from_nws, now)


def _clock(db: Database, difference: timedelta | None) -> Iterator[Finding]:
    """A finding only if the clock is wrong. If USGS has not just given its time, what the polls found still holds."""
    if difference is None:
        with db.transaction() as conn:
            difference = clock_check.error(conn)
    if difference and clock_check.is_wrong(difference):
        yield Finding("FAIL", "clock", f"{clock_check.warning(difference)} Set it, and turn on time synchronization.")


def _addresses(
    db: Database | None, config: Config | None, send_test: bool, now: datetime, to: tuple[str, ...]
) -> Finding:
    if config is None:
        return skipped("addresses", "configuration")
    try:
        return addresses.check(db, config, send_test, now, to)
    except DBAPIError as error:
        return Finding("FAIL", "addresses", explain(error))


def _polling(db: Database | None, now: datetime) -> Finding:
    if db is None:
        return skipped("polling", "database")
    try:
        return polling.check(db, now)
    except DBAPIError as error:
        return Finding("FAIL", "polling", explain(error))
