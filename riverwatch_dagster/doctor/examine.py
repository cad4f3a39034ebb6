"""Every check, in order. None applies the configuration or stores a reading."""

from collections.abc import Iterator
from datetime import datetime

from sqlalchemy.exc import DBAPIError

from riverwatch_dagster import paths, phrases
from riverwatch_dagster.config.load import ConfigFile
from riverwatch_dagster.db.database import Database, connect, external_url
from riverwatch_dagster.db.statements import run
from riverwatch_dagster.digests.write import check_templates
from riverwatch_dagster.doctor import addresses, blind_spots, nws, polling, usgs
from riverwatch_dagster.doctor.finding import Finding, unchecked
from riverwatch_dagster.errors import ConfigError, RiverwatchError


def examine(send_test: bool, now: datetime) -> Iterator[Finding]:
    """One fault hides as few others as it can."""
    file, finding = _configuration()
    yield finding
    config = file.parse() if file else None
    db, finding = _database()
    yield finding
    if file and config and db:
        gauges = nws.gauges_to_ask(db, config)
        findings, from_usgs = usgs.check(db, config, gauges, now)
        yield from findings
        finding, from_nws = nws.check(db, config, gauges, now)
        yield finding
        yield blind_spots.check(db, file, from_usgs, from_nws, now)
    else:
        for subject in ("source", "gauges", "nws", "blind spots"):
            yield unchecked(subject, "database" if config else "configuration")
    yield addresses.check(db, config, send_test, now) if config else unchecked("addresses", "configuration")
    yield polling.check(db, now) if db else unchecked("polling", "database")


def _configuration() -> tuple[ConfigFile | None, Finding]:
    """The file, if it parses."""
    try:
        file = ConfigFile.find()
        config = file.parse()
    except ConfigError as error:
        return None, Finding("FAIL", "configuration", str(error))
    try:
        check_templates(config)
    except ConfigError as error:
        return file, Finding("FAIL", "configuration", str(error))
    gauges = phrases.count(len(config.gauges), "gauge")
    if file.path is None:
        return file, Finding("note", "configuration", f"None, so the default {gauges}. `riverwatch init` writes one.")
    return file, Finding("ok", "configuration", f"{file.path}, with {gauges}.")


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
