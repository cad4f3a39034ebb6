"""Silences, which hold messages back for a while and leave the alarms as they are."""

from dataclasses import dataclass
from datetime import datetime

from sqlalchemy import Connection

from riverwatch_dagster.db.statements import run


@dataclass(frozen=True)
class Silence:
    """Of one gauge; of the source and Riverwatch itself if the code is empty; of everything if it is None."""

    site_code: str | None
    ends_at: datetime
    reason: str


def in_force(conn: Connection, now: datetime) -> list[Silence]:
    rows = run(conn, "SELECT site_code, ends_at, reason FROM silences WHERE ends_at > :now ORDER BY ends_at", now=now)
    return [Silence(**row) for row in rows.mappings()]
