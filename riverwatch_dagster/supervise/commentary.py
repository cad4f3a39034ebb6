"""What `up` says as it runs: when USGS fails or returns, each blind spot once, and each edge of an alarm."""

import time
from collections.abc import Iterator

from riverwatch_dagster import phrases
from riverwatch_dagster.alarms.kinds import ALARM_EVENTS
from riverwatch_dagster.clock import iso, utcnow
from riverwatch_dagster.db.database import Database
from riverwatch_dagster.history import events
from riverwatch_dagster.supervise.terminal import remark, say
from riverwatch_dagster.watch import blind_spots, health

_MOST_AT_ONCE = 500
_BLIND_SPOT_SECONDS = 15


class Commentary:
    def __init__(self) -> None:
        self._started = utcnow()
        self._source_is_down = False
        self._cursor: int | None = None
        self._said: set[tuple[str, str]] = set()
        self._looked_at = time.monotonic() - _BLIND_SPOT_SECONDS

    def print_news(self, db: Database) -> None:
        for line in self.remarks(db):
            remark(line)
        for line in self.news(db):
            say(line)

    def remarks(self, db: Database) -> Iterator[str]:
        with db.transaction() as conn:
            source = health.source(conn, utcnow())
        is_down = source.status == "down" and (source.last_poll_attempted or self._started) > self._started
        if is_down and not self._source_is_down:
            yield f"USGS cannot be reached ({source.error}). Still trying; `make demo` needs no network."
        elif self._source_is_down and not is_down:
            yield "USGS answers again."
        self._source_is_down = is_down

    def news(self, db: Database) -> Iterator[str]:
        yield from self._new_blind_spots(db)
        kinds = [kind for kind in ALARM_EVENTS if not kind.startswith("source_")]
        with db.transaction() as conn:
            after = events.last_id(conn) if self._cursor is None else self._cursor
            found, self._cursor = events.after(conn, after, kinds, _MOST_AT_ONCE)
        for event in found:
            when = iso(event.occurred_at.replace(microsecond=0))
            yield f"{when}  {event.subject}: {phrases.event(event.kind, event.detail)}"

    def _new_blind_spots(self, db: Database) -> list[str]:
        if time.monotonic() - self._looked_at < _BLIND_SPOT_SECONDS:
            return []
        self._looked_at = time.monotonic()
        with db.transaction() as conn:
            new = [
                spot for spot in blind_spots.settled(conn, utcnow()) if (spot.site_code, spot.kind) not in self._said
            ]
        self._said |= {(spot.site_code, spot.kind) for spot in new}
        return list(blind_spots.lines(new))
