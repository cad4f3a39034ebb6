"""Gathering the evidence about Riverwatch itself."""

from collections.abc import Sequence
from datetime import datetime

from sqlalchemy import Connection

from riverwatch_dagster.alarms.failing_addresses import failing_addresses
from riverwatch_dagster.alarms.optional import optional
from riverwatch_dagster.alarms.own_evidence import GaugeAtRisk, OwnEvidence, Polling
from riverwatch_dagster.config.model import Config
from riverwatch_dagster.db.statements import run
from riverwatch_dagster.watch import blind_spots, disk, watching
from riverwatch_dagster.watch.watching import Duty

_HIGH_WATER_ALARMS = ["flood", "unusual_rise", "silent_in_high_water", "unseen_in_high_water"]


def gather(conn: Connection, config: Config, now: datetime, failing_jobs: Sequence[str] | None) -> OwnEvidence:
    """Every evaluation calls this in its transaction, so this also records that the evaluation happened."""
    watching.record_evaluation(conn, now)
    return OwnEvidence(
        failing_jobs=failing_jobs,
        failing_addresses=failing_addresses(conn),
        unfetched_stages=optional(conn, "blind spots", lambda: blind_spots.long_unfetched(conn, now)),
        polling=_polling(conn, config, now),
        config_error=run(conn, "SELECT coalesce(config_error, '') FROM self_watch").scalar_one(),
        disk=optional(conn, "disk space", lambda: disk.measure(conn, now)),
    )


def gauges_at_risk(conn: Connection) -> list[GaugeAtRisk]:
    """The gauges that were in high water when last seen, worst first."""
    return [GaugeAtRisk(*row) for row in run(conn, "watch/gauges_at_risk.sql", kinds=_HIGH_WATER_ALARMS)]


def _polling(conn: Connection, config: Config, now: datetime) -> Polling | None:
    """None if polls are overdue but it is too early to say that they have stopped."""
    state = watching.check(conn, now)
    if Duty.POLLS not in state.stopped:
        return Polling(has_stopped=False)
    has_just_started = watching.running_for(conn, now) <= watching.grace_after_start(config)
    if has_just_started or not watching.polls_are_expected(conn, config, state):
        return None
    return Polling(
        has_stopped=True,
        last_poll=state.polled_at,
        cause=watching.idle_lock_holder(conn),
        at_risk=gauges_at_risk(conn),
    )
