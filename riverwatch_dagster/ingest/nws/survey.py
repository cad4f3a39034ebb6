"""Asking the NWS which of some gauges have flood stages, before any of them is watched."""

import time
from contextlib import suppress
from dataclasses import dataclass, field

from sqlalchemy.exc import DBAPIError

from riverwatch_dagster.clock import utcnow
from riverwatch_dagster.config.gauges import Gauge
from riverwatch_dagster.db.database import connect
from riverwatch_dagster.errors import RiverwatchError, SourceError
from riverwatch_dagster.ingest.nws import early_answers, pause
from riverwatch_dagster.ingest.nws.client import NwsClient, SlowDown
from riverwatch_dagster.ingest.nws.replies import NwsGauge

_MOST_SECONDS = 30
_MOST_FAILURES_IN_A_ROW = 2


@dataclass
class _Survey:
    answers: dict[str, NwsGauge] = field(default_factory=dict)
    # Why some answers are missing.
    trouble: str | None = None
    refusal: SlowDown | None = None


def ask_about(url: str, sites: list[str]) -> tuple[dict[str, bool], str | None]:
    """Return whether each site has flood stages, for as many as the NWS answers soon, and why others are missing."""
    survey = _ask(url, sites)
    # Without a database the answers are only lost, and the refresh queue asks again.
    with suppress(RiverwatchError, DBAPIError, OSError):
        _keep(url, survey)
    has_stages = {site: bool(answer.stages or answer.flows) for site, answer in survey.answers.items()}
    return has_stages, survey.trouble


def _ask(url: str, sites: list[str]) -> _Survey:
    survey = _Survey()
    failures = 0
    deadline = time.monotonic() + _MOST_SECONDS
    with NwsClient(url) as nws:
        for site in sites:
            if time.monotonic() > deadline:
                survey.trouble = "asking about all of them would take too long"
                break
            try:
                survey.answers[site] = nws.gauge(site)
                failures = 0
            except SlowDown as refusal:
                survey.trouble = "the NWS asked us to slow down"
                survey.refusal = refusal
                break
            except SourceError as error:
                survey.trouble = str(error)
                failures += 1
                if failures == _MOST_FAILURES_IN_A_ROW:
                    break
    return survey


def _keep(url: str, survey: _Survey) -> None:
    if not survey.answers:
        return
    db = connect()
    now = utcnow()
    for site, answer in survey.answers.items():
        early_answers.keep(db, url, Gauge(site=site), answer, now)
    if survey.refusal:
        pause.begin(db, now, survey.refusal.retry_after, was_answering=True)
