"""Real requests to the NWS: that it answers in the expected shape, and what it says of gauges not yet asked about."""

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
from riverwatch_dagster.doctor.shapes import Maybe, Shape
from riverwatch_dagster.errors import SourceError
from riverwatch_dagster.ingest.nws import early_answers, ration
from riverwatch_dagster.ingest.nws.client import NwsClient, SlowDown
from riverwatch_dagster.ingest.nws.replies import NwsGauge

# Enough for the default gauges. With one forecast, it is still within the NWS's limit.
_MOST_ASKED = 8

_NUMBER = Maybe((int, float))
FORECAST_SHAPE: Shape = {
    "issuedTime": Maybe(str),
    "primaryUnits": Maybe(str),
    "secondaryUnits": Maybe(str),
    "data": Maybe([{"validTime": str, "primary": _NUMBER, "secondary": _NUMBER}]),
}

T = TypeVar("T")


class _CheckingClient(NwsClient):
    def get(self, path: str, parse: Callable[[bytes], T]) -> T:
        shape = FORECAST_SHAPE if path.endswith("/forecast") else shapes.NWS_GAUGE
        return super().get(path, shapes.checking(parse, shape, f"The NWS's reply for {path}"))


def gauges_to_ask(db: Database, config: Config) -> list[Gauge]:
    """The first few gauges whose flood stages are not known yet. If there are none, one that the NWS lists."""
    answered = """SELECT site_code, nws_id, identifier IS NOT NULL AS is_listed
                  FROM nws_gauges JOIN gauges USING (site_code) WHERE unanswered_since IS NULL"""
    with db.transaction() as conn:
        is_listed = {(row.site_code, row.nws_id): row.is_listed for row in run(conn, answered)}
    gauges = [gauge for gauge in config.gauges if gauge.asks_nws]
    unknown = [one for one in gauges if not one.has_own_stages and (one.site, one.nws_id) not in is_listed]
    listed = [one for one in gauges if is_listed.get((one.site, one.nws_id))]
    return unknown[:_MOST_ASKED] or listed[:1] or gauges[:1]


def check(db: Database, config: Config, gauges: list[Gauge], now: datetime) -> tuple[Finding, dict[str, NwsGauge]]:
    """Return the finding, and the answers by site. They include those kept from `init` or an earlier `doctor`."""
    if not gauges:
        return Finding("ok", "nws", "Not needed."), {}
    with db.transaction() as conn:
        answers = early_answers.kept(conn, config.nws.url, config.gauges, now)
        pause = ration.paused_for(conn, now)
    if pause:
        paused = f"Not checked: the NWS has asked us to slow down, for {phrases.duration(pause)} more."
        return Finding("note", "nws", paused), answers

    to_ask = _not_kept(gauges, answers)
    new_answers: dict[str, NwsGauge] = {}
    try:
        with _CheckingClient(config.nws.url) as nws:
            for gauge in to_ask:
                new_answers[gauge.site] = nws.gauge(gauge.site, gauge.nws_id)
                early_answers.keep(db, config.nws.url, gauge, new_answers[gauge.site], now)
            identifiers = [answer.identifier for answer in (answers | new_answers).values() if answer.identifier]
            if identifiers:
                nws.forecast(identifiers[0])
        finding = _answered(db, config, new_answers)
    except SlowDown as refusal:
        ration.pause(db, now, refusal.retry_after, was_answering=bool(new_answers))
        finding = _refused(refusal, answered=len(new_answers), wanted=len(to_ask))
    except SourceError as error:
        finding = Finding("FAIL", "nws", as_sentence(error))
    return finding, answers | new_answers


def _not_kept(gauges: list[Gauge], kept: dict[str, NwsGauge]) -> list[Gauge]:
    """The gauges that have no kept answer. If all have one, a single gauge is still needed to test the NWS."""
    without_answer = [gauge for gauge in gauges if gauge.site not in kept]
    listed = [gauge for gauge in gauges if gauge.site in kept and kept[gauge.site].identifier]
    return without_answer or listed[:1] or gauges[:1]


def _refused(refusal: SlowDown, answered: int, wanted: int) -> Finding:
    sentences = [as_sentence(refusal)]
    if answered:
        sentences.append(f"It had answered for {answered} of {phrases.count(wanted, 'gauge')}, and those are kept.")
    sentences.append("Try again in a few minutes to finish the check.")
    return Finding("note", "nws", " ".join(sentences))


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
