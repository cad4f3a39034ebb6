"""The NWS's answers to `init` and `doctor`, kept until their gauges are watched.

Neither command applies the configuration, so neither may change a gauge's flood stages. Without these answers, the
first poll would find the NWS's limit spent, and the gauges would have no flood stages until the pause was over.
"""

import hashlib
import time
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import datetime

import msgspec
from sqlalchemy import Connection
from sqlalchemy.exc import DBAPIError

from riverwatch_dagster.clock import DAY, utcnow
from riverwatch_dagster.config.gauges import Gauge
from riverwatch_dagster.db.database import Database, connect
from riverwatch_dagster.db.statements import run
from riverwatch_dagster.errors import RiverwatchError, SourceError
from riverwatch_dagster.ingest.nws import flood_stages, ration
from riverwatch_dagster.ingest.nws.client import NwsClient, SlowDown
from riverwatch_dagster.ingest.nws.replies import NwsGauge

# The first poll looks back this far, so it has a reading to compare with the answer's observation.
_KEPT_FOR = DAY
_MOST_SECONDS = 30
_MOST_FAILURES_IN_A_ROW = 2

_decode = msgspec.json.Decoder(NwsGauge).decode


@dataclass
class _Survey:
    answers: dict[str, NwsGauge] = field(default_factory=dict)
    # Why some answers are missing.
    trouble: str | None = None
    refusal: SlowDown | None = None


def survey(url: str, sites: list[str]) -> tuple[dict[str, bool], str | None]:
    """Return whether each site has flood stages, for as many as the NWS answers soon, and why others are missing."""
    found = _ask(url, sites)
    # Without a database the answers are only lost, and the refresh queue asks again.
    with suppress(RiverwatchError, DBAPIError, OSError):
        _keep_all(url, found)
    has_stages = {site: bool(answer.stages or answer.flows) for site, answer in found.answers.items()}
    return has_stages, found.trouble


def _ask(url: str, sites: list[str]) -> _Survey:
    found = _Survey()
    failures = 0
    deadline = time.monotonic() + _MOST_SECONDS
    with NwsClient(url) as nws:
        for site in sites:
            if time.monotonic() > deadline:
                found.trouble = "asking about all of them would take too long"
                break
            try:
                found.answers[site] = nws.gauge(site)
                failures = 0
            except SlowDown as refusal:
                found.trouble = "the NWS asked us to slow down"
                found.refusal = refusal
                break
            except SourceError as error:
                found.trouble = str(error)
                failures += 1
                if failures == _MOST_FAILURES_IN_A_ROW:
                    break
    return found


def _keep_all(url: str, found: _Survey) -> None:
    if not found.answers:
        return
    db = connect()
    now = utcnow()
    for site, answer in found.answers.items():
        keep(db, url, Gauge(site=site), answer, now)
    if found.refusal:
        ration.pause(db, now, found.refusal.retry_after, was_answering=True)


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
