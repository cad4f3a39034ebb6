"""Real requests to the NWS: one to see that it answers as expected, and a few for gauges never asked about."""

from collections.abc import Callable
from datetime import datetime
from typing import TypeVar
from urllib.parse import urlsplit

from riverwatch_dagster import phrases
from riverwatch_dagster.config.gauges import Gauge
from riverwatch_dagster.config.model import Config
from riverwatch_dagster.db.database import Database
from riverwatch_dagster.db.statements import run
from riverwatch_dagster.doctor import shapes
from riverwatch_dagster.doctor.finding import Finding, as_sentence
from riverwatch_dagster.errors import SourceError
from riverwatch_dagster.ingest.nws import pause as nws_pause
from riverwatch_dagster.ingest.nws.client import NwsClient, NwsGauge, SlowDown

# Enough for the default gauges, and within the NWS's limit.
_MOST_ASKED = 8

T = TypeVar("T")


class _CheckingClient(NwsClient):
    def get(self, path: str, parse: Callable[[bytes], T]) -> T | None:
        return super().get(path, shapes.checking(parse, shapes.NWS_GAUGE, f"The NWS's reply for {path}"))


def gauges_to_ask(db: Database, config: Config) -> list[Gauge]:
    """Those whose flood stages are not known yet. If there are none, one gauge, and if possible one that it lists."""
    answered = """SELECT site_code, nws_id, identifier IS NOT NULL AS is_listed
                  FROM nws_gauges JOIN gauges USING (site_code) WHERE unanswered_since IS NULL"""
    with db.transaction() as conn:
        is_listed = {(row.site_code, row.nws_id): row.is_listed for row in run(conn, answered)}
    gauges = [gauge for gauge in config.gauges if gauge.asks_nws]
    unknown = [one for one in gauges if not one.has_own_stages and (one.site, one.nws_id) not in is_listed]
    return unknown[:_MOST_ASKED] or sorted(gauges, key=lambda one: not is_listed.get((one.site, one.nws_id)))[:1]


def check(db: Database, config: Config, gauges: list[Gauge], now: datetime) -> tuple[Finding, dict[str, NwsGauge]]:
    """The finding, and the answers by site."""
    answers: dict[str, NwsGauge] = {}
    if not gauges:
        return Finding("ok", "nws", "Not needed."), answers
    with db.transaction() as conn:
        if pause := nws_pause.remaining(conn, now):
            paused = f"Not checked: the NWS has asked us to slow down, for {phrases.duration(pause)} more."
            return Finding("note", "nws", paused), answers
    try:
        with _CheckingClient(config.nws.url) as nws:
            for gauge in gauges:
                answers[gauge.site] = nws.gauge(gauge.site, gauge.nws_id)
    except SlowDown as refusal:
        nws_pause.begin(db, now, refusal.retry_after, was_answering=bool(answers))
        if not answers:
            return Finding("note", "nws", f"{as_sentence(refusal)} Try again in a few minutes."), answers
    except SourceError as error:
        return Finding("FAIL", "nws", as_sentence(error)), answers
    return _answered(db, config, answers), answers


def _answered(db: Database, config: Config, answers: dict[str, NwsGauge]) -> Finding:
    host = urlsplit(config.nws.url).hostname
    failing = """SELECT error FROM refresh_state JOIN gauges USING (site_code)
                 WHERE kind = 'forecasts' AND error IS NOT NULL AND asks_nws LIMIT 1"""
    with db.transaction() as conn:
        forecast_error = run(conn, failing).scalar()
    if forecast_error:
        return Finding("note", "nws", f"{host} answers, but a forecast could not be fetched: {forecast_error}.")
    if not any(answer.identifier for answer in answers.values()):
        return Finding("note", "nws", f"{host} does not list {', '.join(answers)}, so its replies are unchecked.")
    return Finding("ok", "nws", f"{host} answers, in the shape expected.")
