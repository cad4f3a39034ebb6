"""How a command gets its database and configuration."""

from collections.abc import Iterable

from riverwatch_dagster.config import last_good
from riverwatch_dagster.config.last_good import InForce
from riverwatch_dagster.config.model import Config
from riverwatch_dagster.config.values import suggestion
from riverwatch_dagster.db.database import Database, connect
from riverwatch_dagster.db.statements import run
from riverwatch_dagster.errors import ConfigError, RiverwatchError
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
    return last_good.in_force(check=_check_definitions)


def _check_definitions(config: Config) -> None:
    # Only a file that has changed is checked, so most commands are spared the seconds that Dagster takes to import.
    from riverwatch_dagster.defs.build import check

    check(config)


def require_configured(config: Config, sites: Iterable[str], *, fetched: bool = False) -> None:
    for site in sites:
        if site not in config.by_site:
            raise RiverwatchError(
                f"Gauge {site} is not in the configuration{suggestion(site, list(config.by_site)) or '.'}"
            )
        if fetched and config.by_site[site].source == "push":
            raise RiverwatchError(f"Gauge {site} has source: push, so it is fed by `riverwatch import`, not from USGS.")


def unknown_sites(db: Database, sites: Iterable[str]) -> list[str]:
    with db.transaction() as conn:
        statement = "SELECT unnest(CAST(:sites AS text[])) EXCEPT SELECT site_code FROM gauges"
        return list(run(conn, statement, sites=list(sites)).scalars())
