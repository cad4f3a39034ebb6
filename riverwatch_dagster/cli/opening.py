"""How a command gets its database and configuration."""

from riverwatch_dagster.config import last_good
from riverwatch_dagster.config.last_good import InForce
from riverwatch_dagster.config.model import Config
from riverwatch_dagster.db.database import Database, connect
from riverwatch_dagster.errors import ConfigError
from riverwatch_dagster.ingest import catalog


def database() -> Database:
    """For a command that needs no configuration. It reads no file and applies nothing."""
    return connect()


def looking() -> tuple[Database, Config]:
    """For a command that only looks or previews. It reads the configuration and never applies it."""
    config = last_good.to_look_at().parse()
    return connect(), config


def configured() -> tuple[Database, Config]:
    """For a command that acts on the configuration. It applies the file, and refuses a bad one."""
    current = in_force()
    if current.error:
        raise ConfigError(current.error)
    db = connect()
    catalog.keep_in_step(db, current.file)
    return db, current.config


def as_configured_before() -> Database:
    """For a worker or an import. It applies the file, unless that is missing, bad or older than the one in force."""
    current = in_force()
    db = connect()
    if not current.error:
        catalog.follow(db, current.file)
    return db


def configured_once() -> Database:
    """For a command that needs the list of gauges. It applies the file only on a database that has never had one."""
    db = connect()
    return db if catalog.is_configured(db) else as_configured_before()


def in_force() -> InForce:
    """The file if it is accepted, and otherwise the last good one. It applies nothing."""
    return last_good.in_force(check=_check_schedules)


def _check_schedules(config: Config) -> None:
    # Only a file that has changed is checked, so most commands are spared the seconds that Dagster takes to import.
    from riverwatch_dagster.instance import cron

    cron.check(config)
