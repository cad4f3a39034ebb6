"""The link in a message that acknowledges its alarms, as they were then."""

import hashlib
import secrets
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime
from typing import Any

from sqlalchemy import Connection

from riverwatch_dagster.alarms.model import Alarm
from riverwatch_dagster.clock import DAY
from riverwatch_dagster.db.database import Database
from riverwatch_dagster.db.statements import as_json, run
from riverwatch_dagster.notify.actions import mark_acknowledged

LAPSES_AFTER = 7 * DAY


@dataclass(frozen=True)
class AckLink:
    subscriber: str
    # Of the message's alarms, those still open and no worse than they were, and those that have got worse since.
    covered: list[int]
    worsened: list[int]
    # Using the link would acknowledge something that its subscriber has not yet acknowledged.
    is_waiting: bool = True


def issue(conn: Connection, subscriber: str, alarms: Iterable[Alarm[Any]], now: datetime) -> str:
    token = secrets.token_urlsafe(16)
    run(
        conn,
        """DELETE FROM ack_tokens WHERE expires_at <= :now;
           INSERT INTO ack_tokens VALUES (:token_hash, :subscriber, :worsenings, :expires_at)""",
        token_hash=_hashed(token),
        subscriber=subscriber,
        worsenings=as_json({str(alarm.alarm_id): alarm.worsenings for alarm in alarms}),
        expires_at=now + LAPSES_AFTER,
        now=now,
    )
    return token


def look_up(db: Database, token: str, now: datetime) -> AckLink | None:
    """Changes nothing. None for a token that is wrong, altered or lapsed."""
    with db.transaction() as conn:
        return _look_up(conn, token, now)


def use(db: Database, token: str, now: datetime) -> AckLink | None:
    """Acknowledge what the link covers, in its subscriber's name. A second use changes nothing."""
    if not look_up(db, token, now):
        return None  # A stranger's guess does not get to take the write lock.
    with db.write() as conn:
        if link := _look_up(conn, token, now):
            mark_acknowledged(conn, link.covered, link.subscriber, now)
        return link


def _look_up(conn: Connection, token: str, now: datetime) -> AckLink | None:
    row = run(conn, "notify/look_up_token.sql", token_hash=_hashed(token), now=now).first()
    return AckLink(subscriber=row.subscriber, covered=row.covered, worsened=row.worsened) if row else None


def _hashed(token: str) -> str:
    return hashlib.sha256(token.encode(errors="replace")).hexdigest()
