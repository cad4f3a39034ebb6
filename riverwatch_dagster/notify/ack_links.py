"""The link in a message that acknowledges the alarms which it named, as they were when it was written."""

import hashlib
import secrets
import string
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from typing import NamedTuple

from sqlalchemy import Connection

from riverwatch_dagster.alarms import store
from riverwatch_dagster.alarms.model import Alarm
from riverwatch_dagster.clock import DAY
from riverwatch_dagster.db.database import Database
from riverwatch_dagster.db.statements import as_json, run
from riverwatch_dagster.notify.actions import mark_acknowledged
from riverwatch_dagster.notify.audience import worst_first

LAPSES_AFTER = 7 * DAY
# Only letters and digits, which no chat service takes for Markdown.
_ALPHABET = string.ascii_letters + string.digits
_TOKEN_LENGTH = 22


class Issued(NamedTuple):
    token: str
    subscriber: str
    covers: Sequence[Alarm]


@dataclass(frozen=True)
class AckLink:
    subscriber: str
    # The message's alarms that are still open, and no worse than they were.
    covered: list[int]
    # The alarms at the same gauges that have opened or got worse since.
    worsened: list[int]
    # Using the link would acknowledge something that is not yet acknowledged for its subscriber.
    is_waiting: bool


def new_token() -> str:
    number = secrets.randbits(8 * _TOKEN_LENGTH)
    return "".join(_ALPHABET[number // len(_ALPHABET) ** place % len(_ALPHABET)] for place in range(_TOKEN_LENGTH))


def save(conn: Connection, links: Sequence[Issued], now: datetime) -> None:
    """Store what some tokens cover. Only their hashes are kept."""
    rows = [
        {
            "token_hash": _hashed(link.token),
            "subscriber": link.subscriber,
            "times_worsened": {str(alarm.alarm_id): alarm.worsenings for alarm in link.covers},
            "levels": {str(one.alarm_id): one.condition.peak.value for one in link.covers if one.condition.peak},
            "issued_at": now,
            "expires_at": now + LAPSES_AFTER,
        }
        for link in links
    ]
    if rows:
        statement = """DELETE FROM ack_tokens WHERE token_hash IN (
                           SELECT token_hash FROM ack_tokens WHERE expires_at <= :now FOR UPDATE SKIP LOCKED);
                       INSERT INTO ack_tokens SELECT * FROM json_populate_recordset(NULL::ack_tokens, :rows)"""
        run(conn, statement, rows=as_json(rows), now=now)


def look_up(db: Database, token: str, now: datetime) -> AckLink | None:
    """Return what a link covers, without changing anything. Return None if the token is wrong or has expired."""
    with db.transaction() as conn:
        found = _look_up(conn, token, now)
    return found[0] if found else None


def use(db: Database, token: str, now: datetime) -> AckLink | None:
    """Acknowledge what the link covers for its subscriber and their escalation chain. Using it again does nothing."""
    # A wrong token must not take the write lock, since anyone can send one.
    if not look_up(db, token, now):
        return None
    with db.write() as conn:
        link, levels = _look_up(conn, token, now) or (None, {})
        if not link or not link.is_waiting:
            return link
        mark_acknowledged(conn, levels, link.subscriber, now)
        return replace(link, is_waiting=False)


def _look_up(conn: Connection, token: str, now: datetime) -> tuple[AckLink, dict[Alarm, float | None]] | None:
    """Also returns the alarms that using the link acknowledges, each with the level that its message gave."""
    statement = "SELECT * FROM ack_tokens WHERE token_hash = :token_hash AND expires_at > :now"
    row = run(conn, statement, token_hash=_hashed(token), now=now).first()
    if not row:
        return None
    named = {int(alarm_id): worsenings for alarm_id, worsenings in row.times_worsened.items()}
    at_those_gauges = run(conn, "notify/series_at_same_gauges.sql", alarm_ids=list(named)).scalars().all()
    series = store.load_series(conn, now, at_those_gauges)
    open_alarms = worst_first(one for one in store.load_alarms(conn) if one.is_open and one.series_id in series)

    def is_no_worse(alarm: Alarm) -> bool:
        level, peak = row.levels.get(str(alarm.alarm_id)), alarm.condition.peak
        has_stepped = level and peak and series[alarm.series_id].is_step(level, peak.value, alarm.condition.since)
        return named.get(alarm.alarm_id) == alarm.worsenings and not (has_stepped and alarm.condition.is_urgent)

    # The first alarm of each subject speaks for it. The outage that follows an urgent silence is not worse news.
    speakers = {alarm.subject: alarm for alarm in reversed(open_alarms)}
    covered = [alarm for alarm in open_alarms if is_no_worse(alarm)]
    subjects = {alarm.subject for alarm in covered if speakers[alarm.subject] is alarm}
    spoken_for = [alarm for alarm in open_alarms if alarm.subject in subjects]
    subscriber = frozenset([row.subscriber])
    is_later = {alarm for alarm in open_alarms if series[alarm.series_id].site_code and alarm.alarm_id > max(named)}
    worsened = [
        alarm.alarm_id
        for alarm in speakers.values()
        if alarm not in covered and (alarm.alarm_id in named or alarm in is_later)
        if not alarm.is_acknowledged_for(subscriber)
    ]
    is_waiting = any(not alarm.is_acknowledged_for(subscriber) for alarm in covered)
    link = AckLink(row.subscriber, sorted(alarm.alarm_id for alarm in covered), sorted(worsened), is_waiting)
    return link, {alarm: row.levels.get(str(alarm.alarm_id)) for alarm in (*covered, *spoken_for)}


def _hashed(token: str) -> str:
    return hashlib.sha256(token.encode(errors="replace")).hexdigest()
