"""The ping by which something outside notices that Riverwatch has died, or can tell nobody."""

from contextlib import suppress

import httpx

from riverwatch_dagster.config.model import Config
from riverwatch_dagster.config.values import reveal
from riverwatch_dagster.db.database import Database
from riverwatch_dagster.db.statements import run
from riverwatch_dagster.errors import ConfigError


def ping(db: Database, config: Config) -> str | None:
    """Call after a good cycle's delivery. Returns what went wrong, if anything did."""
    if not config.heartbeat_url:
        return None
    with db.transaction() as conn:
        if unreached := run(conn, "notify/unreached.sql").scalars().all():
            return f"heartbeat_url was not pinged, since an alert cannot reach {', '.join(unreached)}."
    with suppress(httpx.HTTPError, httpx.InvalidURL, ConfigError):
        if httpx.get(reveal(config.heartbeat_url), timeout=10, follow_redirects=True).is_success:
            return None
    return "heartbeat_url did not answer."
