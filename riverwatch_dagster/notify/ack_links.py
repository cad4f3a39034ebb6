"""The link in a message that acknowledges the alarms which it named, as they were when it was written."""

import hashlib
import secrets
from collections.abc import Iterable
from dataclasses import dataclass, replace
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
    # The message's alarms that are still open, and no worse than they were.
    covered: list[int]
    # The alarms at the same gauges that have opened or got worse since.
    worsened: list[int]
    # Using the link would acknowledge something that is not yet acknowledged for its subscriber.
    is_waiting: bool


def issue(conn: Connection, subscriber: str, alarms: Iterable[Alarm[Any]], now: datetime) -> str:
    """Return a new token that covers these alarms. Only its hash is stored."""
    token = _new_token()
    run(
        conn,
        """DELETE FROM ack_tokens WHERE expires_at <= :now;
           INSERT INTO ack_tokens (token_hash, subscriber, times_worsened, issued_at, expires_at)
           VALUES (:token_hash, :subscriber, :times_worsened, :now, :expires_at)""",
        token_hash=_hashed(token),
        subscriber=subscriber,
        times_worsened=as_json({str(alarm.alarm_id): alarm.times_worsened for alarm in alarms}),
        expires_at=now + LAPSES_AFTER,
        now=now,
    )
    return token


def narrow(conn: Connection, token: str, alarm_ids: Iterable[int], now: datetime) -> str:
    """Return a new token that covers only these of a token's alarms, for a message that had no room for the rest."""
    narrowed = _new_token()
    run(
        conn,
        "notify/narrow_token.sql",
        token_hash=_hashed(token),
        narrowed_hash=_hashed(narrowed),
        alarm_ids=list(alarm_ids),
        expires_at=now + LAPSES_AFTER,
    )
    return narrowed


def look_up(db: Database, token: str, now: datetime) -> AckLink | None:
    """Return what a link covers, without changing anything. Return None if the token is wrong or has expired."""
    with db.transaction() as conn:
        return _look_up(conn, token, now)


def use(db: Database, token: str, now: datetime) -> AckLink | None:
    """Acknowledge what the link covers for its subscriber and their escalation chain. Using it again does nothing."""
    # A wrong token must not take the write lock, since anyone can send one.
    if not look_up(db, token, now):
        return None
    with db.write() as conn:
        link = _look_up(conn, token, now)
        if not link or not link.is_waiting:
            return link
        mark_acknowledged(conn, link.covered, link.subscriber, now)
        return replace(link, is_waiting=False)


def _look_up(conn: Connection, token: str, now: datetime) -> AckLink | None:
    row = run(conn, "notify/look_up_token.sql", token_hash=_hashed(token), now=now).mappings().first()
    if not row:
        return None
    return AckLink(**row)


def _new_token() -> str:
    return secrets.token_urlsafe(16)


def _hashed(token: str) -> str:
    return hashlib.sha256(token.encode(errors="replace")).hexdigest()
