"""Remembers for a day that USGS needs CQL2 for lists, so that each poll need not spend two requests to find out."""

from datetime import datetime

from riverwatch_dagster.clock import DAY
from riverwatch_dagster.db.database import Database
from riverwatch_dagster.db.statements import run


def recall(db: Database, now: datetime) -> set[str]:
    """The collections that were recently found to need CQL2."""
    statement = "SELECT collection FROM cql2_collections WHERE learned_at BETWEEN :since AND :now"
    with db.transaction() as conn:
        return set(run(conn, statement, since=now - DAY, now=now).scalars())


def remember(db: Database, collections: set[str], now: datetime) -> None:
    with db.transaction() as conn:
        run(conn, "ingest/usgs/remember_cql2.sql", collections=sorted(collections), now=now)
