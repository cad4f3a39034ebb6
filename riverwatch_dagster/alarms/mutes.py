"""Mutes, which `riverwatch silence` creates. A mute holds messages back for a while, and changes no alarm."""

from dataclasses import dataclass
from datetime import datetime

from sqlalchemy import Connection

from riverwatch_dagster.db.statements import run


@dataclass(frozen=True)
class Mute:
    # The gauge. An empty code stands for the source and Riverwatch itself, and None for everything.
    site_code: str | None
    ends_at: datetime
    reason: str


def recent(conn: Connection) -> list[Mute]:
    """The mutes that are in force, and those that have ended lately, whose held news need not wait any longer."""
    return [Mute(**row) for row in run(conn, "SELECT site_code, ends_at, reason FROM silences").mappings()]


def in_force(conn: Connection, now: datetime) -> list[Mute]:
    rows = run(conn, "SELECT site_code, ends_at, reason FROM silences WHERE ends_at > :now ORDER BY ends_at", now=now)
    return [Mute(**row) for row in rows.mappings()]
