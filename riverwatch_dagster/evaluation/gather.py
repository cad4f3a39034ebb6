"""Gathering from the database what one evaluation shows the conditions."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from datetime import datetime, timedelta
from functools import partial
from typing import TYPE_CHECKING

from sqlalchemy import Connection

from riverwatch_dagster.alarms import course, source
from riverwatch_dagster.alarms.evidence import (
    Evidence,
    GaugeAtRisk,
    LastHeard,
    LoadReadings,
    OwnEvidence,
    Polling,
    UnseenGauge,
)
from riverwatch_dagster.alarms.failing_addresses import failing_addresses
from riverwatch_dagster.alarms.reconcile import Ledger
from riverwatch_dagster.alarms.series import Series
from riverwatch_dagster.config.gauges import DELIVERY
from riverwatch_dagster.config.model import Config
from riverwatch_dagster.db.statements import optional, run
from riverwatch_dagster.history.checks import SOURCE
from riverwatch_dagster.history.outdated import Span
from riverwatch_dagster.history.streak import Check
from riverwatch_dagster.hydrology import high_water, rises
from riverwatch_dagster.parameters import LEVELS
from riverwatch_dagster.watch import blind_spots, clock_check, disk, health, servers, watching
from riverwatch_dagster.watch.watching import Duty

if TYPE_CHECKING:
    from riverwatch_dagster.hydrology.hydrograph import Hydrograph

# A sample of the month stands for its median when calm rivers are ruled out, so that test is this much looser.
_SAMPLING_FEET = 1


def take_changed_readings(conn: Connection, now: datetime) -> tuple[dict[int, datetime], set[int]]:
    """Return from when on each series' readings have changed, and the series that are catching up.

    Once the transaction commits, the readings count as evaluated.
    """
    rows = run(
        conn,
        "evaluation/take_readings.sql",
        now=now,
        news_from=now - course.NEWS_FOR,
        levels=list(LEVELS),
        fast_feet=rises.FAST_FEET,
        far_feet=rises.FAR_FEET - _SAMPLING_FEET,
        hours_to_flood=high_water.HOURS_TO_FLOOD,
    ).all()
    return {row.series_id: row.changed_from for row in rows}, {row.series_id for row in rows if row.is_catching_up}


def put_back(conn: Connection, changed_from: Mapping[int, datetime]) -> None:
    """The readings that an evaluation failed on count as changed again, so that the next one tries them."""
    for series_id, since in changed_from.items():
        run(conn, "INSERT INTO unjudged_readings VALUES (:series_id, :since)", series_id=series_id, since=since)


def take_checks(conn: Connection) -> dict[int, list[Check]]:
    checks = defaultdict(list)
    for row in run(conn, "evaluation/take_checks.sql"):
        checks[row.series_id].append(Check(row.checked_at, row.is_up, row.error))
    return checks


def evidence(
    conn: Connection,
    config: Config,
    now: datetime,
    series: Mapping[int, Series],
    ledger: Ledger,
    changed_from: Mapping[int, datetime],
    checks: Mapping[int, Sequence[Check]] | None,
) -> Evidence:
    """`checks` is None if this evaluation leaves them to another."""
    needs = {
        series[series_id]: course.needs_from(series[series_id], since, ledger.standing(series_id).values(), now)
        for series_id, since in changed_from.items()
    }
    found = Evidence(now, config, _loader(conn, needs), changed_from, checks or {})
    if source.could_be_stalled(ledger.standing(SOURCE).values(), series.values(), now):
        found.last_heard = partial(_last_heard, conn, now)
    if checks is not None:
        found.source_is_down = health.source(conn, now).status == "down"
        found.unseen = [UnseenGauge(**row) for row in run(conn, "evaluation/unseen_gauges.sql").mappings()]
    return found


def _loader(conn: Connection, needs: Mapping[Series, datetime]) -> LoadReadings:
    """Load what most series need in one statement. The few that need more get a statement of their own."""
    loaded = dict(zip(needs, _load(conn, needs), strict=True))

    def load(series: Series, start: datetime) -> "Hydrograph":
        if series in loaded and start >= needs[series]:
            return loaded[series].between(start.timestamp(), float("inf"))
        with conn.begin_nested():
            return _load(conn, {series: start})[0]

    return load


def _load(conn: Connection, starts: Mapping[Series, datetime]) -> list["Hydrograph"]:
    if not starts:
        return []
    from riverwatch_dagster.history import hydrographs  # It loads numpy, which most commands need not wait for.

    spans = [Span(one.series_id, start, one.newest.at if one.newest else start) for one, start in starts.items()]
    return hydrographs.load(conn, spans)


def _last_heard(conn: Connection, now: datetime) -> list[LastHeard]:
    with conn.begin_nested():
        rows = run(conn, "evaluation/last_heard.sql", now=now, delivery=DELIVERY, share=source.FLOWING_SHARE)
        return [LastHeard(**row) for row in rows.mappings()]


def own_evidence(conn: Connection, config: Config, now: datetime, failing_jobs: Sequence[str] | None) -> OwnEvidence:
    return OwnEvidence(
        failing_jobs=failing_jobs,
        failing_addresses=failing_addresses(conn),
        unfetched_stages=optional(conn, "blind spots", lambda: blind_spots.long_unfetched(conn, now)),
        polling=_polling(conn, config, now),
        config_error=run(conn, "SELECT coalesce(config_error, '') FROM self_watch").scalar_one(),
        disk=optional(conn, "disk space", lambda: disk.measure(conn, now)),
        clock_error=clock_check.error(conn) or timedelta(),
        server_problems=servers.problems(conn),
    )


def gauges_at_risk(conn: Connection) -> list[GaugeAtRisk]:
    """The gauges that were in high water when last seen, worst first."""
    return [GaugeAtRisk(*row) for row in run(conn, "watch/gauges_at_risk.sql")]


def _polling(conn: Connection, config: Config, now: datetime) -> Polling | None:
    """None if polls are overdue but it is too early to say that they have stopped."""
    state = watching.check(conn, now)
    if Duty.POLLS not in state.stopped:
        return Polling(has_stopped=False)
    has_just_started = watching.running_for(conn, now) <= watching.grace_after_start(config)
    if has_just_started or not watching.polls_are_expected(conn, config, state):
        return None
    return Polling(True, state.polled_at, watching.idle_lock_holder(conn), gauges_at_risk(conn))
