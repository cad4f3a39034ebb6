"""The heartbeat: a ping by which an outside service notices that Riverwatch has died, or cannot reach anyone."""

import time
from datetime import datetime

import httpx
from sqlalchemy import Connection

from riverwatch_dagster import network
from riverwatch_dagster.clock import utcnow
from riverwatch_dagster.config.model import Config
from riverwatch_dagster.config.values import reveal
from riverwatch_dagster.db.database import Database
from riverwatch_dagster.db.statements import run
from riverwatch_dagster.errors import ConfigError
from riverwatch_dagster.watch import health, watching

_REPLY_SECONDS = 10


def ping(db: Database, config: Config, now: datetime | None = None) -> str | None:
    """Ping `heartbeat_url` if all is well. Call after a poll's delivery. Returns what went wrong, if anything."""
    if not config.heartbeat_url:
        return None
    with db.transaction() as conn:
        objection = _reason_to_withhold(conn, now or utcnow())
    if objection:
        return f"heartbeat_url was not pinged. {objection}"
    try:
        with (
            network.deadline(time.monotonic() + _REPLY_SECONDS),
            network.client(timeout=_REPLY_SECONDS, follow_redirects=True) as http,
            http.stream("GET", reveal(config.heartbeat_url)) as reply,
        ):
            return None if reply.is_success else f"heartbeat_url answered with HTTP {reply.status_code}."
    except ConfigError as error:
        return f"heartbeat_url cannot be used: {error}."
    except (httpx.HTTPError, httpx.InvalidURL) as error:
        # Only the type, because the text may quote the URL, which is a secret.
        return f"heartbeat_url did not answer ({type(error).__name__})."


def _reason_to_withhold(conn: Connection, now: datetime) -> str | None:
    state = watching.check(conn, now)
    if not state.is_watching:
        return state.reason
    if health.source(conn, now).status == "down":
        return "USGS is not answering."
    unreached = run(conn, "delivery/unreached.sql").scalars().all()
    if unreached:
        return f"An alert cannot reach {', '.join(unreached)}."
    return None
