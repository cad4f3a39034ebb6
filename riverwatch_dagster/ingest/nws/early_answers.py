"""The NWS's answers to `init` and `doctor`, kept until their gauges are watched.

Neither command applies the configuration, so neither may change a gauge's flood stages. Without these answers, the
first poll would find the NWS's limit spent, and the gauges would have no flood stages until the pause was over.
"""

import hashlib
from collections.abc import Iterable
from datetime import datetime

import msgspec
from sqlalchemy import Connection

from riverwatch_dagster.clock import DAY
from riverwatch_dagster.config.gauges import Gauge
from riverwatch_dagster.db.database import Database
from riverwatch_dagster.db.statements import run
from riverwatch_dagster.ingest.nws import flood_stages
from riverwatch_dagster.ingest.nws.replies import NwsGauge

# The first poll looks back this far, so it has a reading to compare with the answer's observation.
_KEPT_FOR = DAY

_decode = msgspec.json.Decoder(NwsGauge).decode


def keep(db: Database, url: str, gauge: Gauge, answer: NwsGauge, now: datetime) -> None:
    with db.transaction() as conn:
        run(
            conn,
            "ingest/nws/keep_early_answer.sql",
            site=gauge.site,
            nws_id=gauge.nws_id,
            url_hash=_hash(url),
            now=now,
            answer=msgspec.json.encode(answer).decode(),
        )


def kept(conn: Connection, url: str, gauges: Iterable[Gauge], now: datetime) -> dict[str, NwsGauge]:
    """The answers that are kept for these gauges, by site."""
    wanted = {(gauge.site, gauge.nws_id) for gauge in gauges}
    rows = run(
        conn,
        """SELECT site_code, nws_id, answer::text FROM nws_early_answers
           WHERE url_hash = :url_hash AND answered_at > :earliest""",
        url_hash=_hash(url),
        earliest=now - _KEPT_FOR,
    )
    return {row.site_code: _decode(row.answer) for row in rows if (row.site_code, row.nws_id) in wanted}


def adopt(db: Database, url: str, now: datetime) -> None:
    """Use the kept answers about watched gauges as if the queue had fetched them."""
    waiting = "SELECT EXISTS (SELECT FROM nws_early_answers JOIN gauges USING (site_code) WHERE asks_nws)"
    with db.transaction() as conn:
        if not run(conn, waiting).scalar():
            return  # This is usual, and needs no write lock.
    with db.write() as conn:
        _adopt(conn, url, now)


def _adopt(conn: Connection, url: str, now: datetime) -> None:
    rows = run(conn, "ingest/nws/take_early_answers.sql", url_hash=_hash(url), earliest=now - _KEPT_FOR).all()
    for row in rows:
        flood_stages.store(conn, row.site_code, _decode(row.answer), min(row.answered_at, now))


def _hash(url: str) -> str:
    """A trial configuration may name another server, whose answers must not be used. A URL may hold a password."""
    return hashlib.sha256(url.rstrip("/").encode()).hexdigest()
