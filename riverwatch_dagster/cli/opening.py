"""How a command gets its database and configuration."""

from collections.abc import Iterable

from riverwatch_dagster.config.load import ConfigFile
from riverwatch_dagster.config.model import Config
from riverwatch_dagster.config.values import suggestion
from riverwatch_dagster.db.database import Database, connect
from riverwatch_dagster.db.statements import run
from riverwatch_dagster.errors import RiverwatchError
from riverwatch_dagster.ingest import catalog


def configured() -> tuple[Database, Config]:
    """The database, in step with the configuration."""
    file = ConfigFile.find()
    config = file.parse()
    db = connect()
    catalog.keep_in_step(db, file)
    return db, config


def as_configured_before() -> Database:
    """For workers, and commands that only look. A missing or older configuration changes no gauge."""
    file, db = ConfigFile.find(), connect()
    catalog.follow(db, file)
    return db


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
