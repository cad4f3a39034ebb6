"""Evaluating and delivering within seconds of any news, in a thread: sooner than Dagster's ticks and runs could.

News is a reading, a check or a deadline. Timers, such as reminders, wait for the evaluation in the sensor's tick.
"""

import logging
import threading
import time
from datetime import datetime, timedelta

from riverwatch_dagster.clock import utcnow
from riverwatch_dagster.config.load import ConfigFile
from riverwatch_dagster.config.model import Config
from riverwatch_dagster.db.database import Database, connect
from riverwatch_dagster.db.statements import run
from riverwatch_dagster.evaluation.evaluate import evaluate, unjudged_checks
from riverwatch_dagster.evaluation.parts import Parts
from riverwatch_dagster.ingest import catalog
from riverwatch_dagster.notify import heartbeat
from riverwatch_dagster.notify.deliver import deliver, is_due
from riverwatch_dagster.watch import health

PAUSE_SECONDS = 2

log = logging.getLogger(__name__)


class AlertLoop:
    """Keeps nothing that matters, and evaluations and deliveries take locks, so any number may run or be killed."""

    def __init__(self) -> None:
        self._guard = threading.Lock()
        self._thread: threading.Thread | None = None
        self._until = 0.0
        self._pinged_for: datetime | None = None
        self._looked_at = utcnow()
        self._readings_version: int | None = None

    def keep_running(self, lease: timedelta) -> None:
        """Run for this long from now, and then stop unless asked again."""
        with self._guard:
            self._until = time.monotonic() + lease.total_seconds()
            if self._thread is None:
                self._thread = threading.Thread(target=self._run, name="alert loop", daemon=True)
                self._thread.start()

    def send_what_is_due(self, db: Database, config: Config) -> threading.Thread | None:
        """Call after an evaluation. Each delivery has a thread of its own, so an address that hangs delays nothing."""
        owes_heartbeat = self._claim_heartbeat(db, config)
        if not owes_heartbeat and not is_due(db, config, utcnow()):
            return None
        sending = threading.Thread(target=_send, args=[db, config, owes_heartbeat], name="delivery", daemon=True)
        sending.start()
        return sending

    def _run(self) -> None:
        complaints: dict[str, str] = {}
        while self._has_lease():
            time.sleep(PAUSE_SECONDS)
            parts = Parts()
            with parts.part("alert loop"):
                self._round(parts)
            if parts.failures != complaints:
                _log(parts)
            complaints = parts.failures

    def _has_lease(self) -> bool:
        with self._guard:
            if time.monotonic() > self._until:
                self._thread = None
            return self._thread is not None

    def _round(self, parts: Parts) -> None:
        db, now = connect(), utcnow()
        with db.transaction() as conn:
            found = run(conn, "evaluation/any_news.sql", since=self._looked_at, now=now).one()
        has_readings = found.readings_version not in (None, self._readings_version)
        has_news = found.has_checks or found.has_deadline or has_readings
        if has_news or found.has_messages:
            file = ConfigFile.find()
            config = file.parse()
            with parts.part("evaluation"):
                if has_news:
                    catalog.follow(db, file)
                    evaluate(db, config, utcnow(), with_checks=found.has_checks)
            self.send_what_is_due(db, config)
        if not parts.failures:
            self._looked_at, self._readings_version = now, found.readings_version

    def _claim_heartbeat(self, db: Database, config: Config) -> bool:
        """One is owed for each good poll, once the rules have seen its checks."""
        if not config.heartbeat_url:
            return False
        with db.transaction() as conn:
            source = health.source(conn, utcnow())
        if not source.is_polling or source.status == "down" or has_new_checks(db):
            return False
        with self._guard:
            is_new, self._pinged_for = source.last_poll_attempted != self._pinged_for, source.last_poll_attempted
        return is_new


def has_new_checks(db: Database) -> bool:
    with db.transaction() as conn:
        return bool(unjudged_checks(conn))


def send(db: Database, config: Config) -> list[str]:
    """Deliver, and return a sentence for each address that did not take its message. It will be tried again."""
    return [f"A message is waiting for {error}." for error in deliver(db, config, utcnow()).errors]


def _send(db: Database, config: Config, with_heartbeat: bool) -> None:
    parts = Parts()
    with parts.part("delivery"):
        for problem in send(db, config):
            log.warning(problem)
        if with_heartbeat and (trouble := heartbeat.ping(db, config)):
            log.warning(trouble)
    _log(parts)


def _log(parts: Parts) -> None:
    for sentence in parts.failures.values():
        log.error(sentence)
