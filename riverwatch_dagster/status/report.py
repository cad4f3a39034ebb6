"""How things stand, in one report for `riverwatch status`, the status page and digests."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import datetime

import msgspec
from sqlalchemy import Connection

from riverwatch_dagster import phrases
from riverwatch_dagster.alarms import mutes, store
from riverwatch_dagster.alarms.failing_addresses import FailingAddress, failing_addresses
from riverwatch_dagster.alarms.kinds.source import SourceStalled, is_stalled
from riverwatch_dagster.alarms.model import Alarms
from riverwatch_dagster.alarms.mutes import Mute
from riverwatch_dagster.alarms.optional import optional
from riverwatch_dagster.db.database import Database
from riverwatch_dagster.db.statements import run
from riverwatch_dagster.estimates import store as estimate_store
from riverwatch_dagster.history.checks import SOURCE
from riverwatch_dagster.ingest.nws import forecasts, observations
from riverwatch_dagster.status import open_alarms
from riverwatch_dagster.status.open_alarms import Incident, OpenAlarm
from riverwatch_dagster.watch import blind_spots, clock_check, groups, health, watching
from riverwatch_dagster.watch.blind_spots import BlindSpot
from riverwatch_dagster.watch.groups import GroupHealth
from riverwatch_dagster.watch.health import Band, SeriesHealth, Snapshot, SourceHealth
from riverwatch_dagster.watch.watching import Duty, Watching


@dataclass(frozen=True)
class Situation:
    """The part of the report that is quick to load however many gauges are watched."""

    as_of: datetime
    timezone: str
    is_watching: bool
    # The duties that are overdue. Empty while Riverwatch is watching.
    stopped: list[Duty]
    # Reasons not to trust the rest, most serious first.
    warnings: list[str]
    source: SourceHealth
    incidents: list[Incident]
    alarms: list[OpenAlarm]
    failing_addresses: list[FailingAddress]


@dataclass(frozen=True)
class Status(Situation):
    blind_spots: list[BlindSpot]
    groups: list[GroupHealth]
    silences: list[Mute]
    series: list[SeriesHealth]

    def to_json(self) -> bytes:
        return msgspec.json.encode(self)


def load_situation(db: Database, now: datetime) -> Situation:
    with _consistent_read(db) as conn:
        return _situation(conn, store.load(conn, now), now)


def load_status(db: Database, now: datetime) -> Status:
    with _consistent_read(db) as conn:
        alarms = store.load(conn, now)
        snapshot = health.snapshot(conn, now)
        _add_outlooks(conn, snapshot, alarms, now)
        return Status(
            **vars(_situation(conn, alarms, now)),
            blind_spots=blind_spots.find(conn, now),
            groups=groups.roll_up(conn, snapshot),
            silences=mutes.in_force(conn, now),
            series=list(snapshot),
        )


def not_watching_warning(state: Watching) -> str:
    return f"Riverwatch is not watching the rivers. {state.reason}"


@contextmanager
def _consistent_read(db: Database) -> Iterator[Connection]:
    with db.transaction() as conn:
        run(conn, "SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY")
        yield conn


def _situation(conn: Connection, alarms: Alarms, now: datetime) -> Situation:
    timezone = run(conn, "SELECT timezone FROM settings").scalar_one()
    state = watching.check(conn, now)
    source = health.source(conn, now)
    incidents, single_alarms = open_alarms.describe(alarms, timezone, now)
    return Situation(
        as_of=now,
        timezone=timezone,
        is_watching=state.is_watching,
        stopped=state.stopped,
        warnings=_warnings(conn, state, source, alarms, timezone),
        source=source,
        incidents=incidents,
        alarms=single_alarms,
        failing_addresses=list(failing_addresses(conn).values()),
    )


def _warnings(conn: Connection, state: Watching, source: SourceHealth, alarms: Alarms, timezone: str) -> list[str]:
    warnings = []
    if clock_error := clock_check.error(conn):
        warnings.append(clock_check.warning(clock_error))
    if not state.is_watching:
        warnings.append(not_watching_warning(state))
    if source.status == "down" and source.status_since:
        since = phrases.local(source.status_since, timezone)
        warnings.append(f"The USGS source has been down since {since}: {source.error}.")
    stall = alarms.find(SOURCE, SourceStalled)
    if stall and is_stalled(alarms):
        since = phrases.local(stall.since, timezone)
        warnings.append(f"The USGS source answers, but has had nothing new since {since}.")
    return warnings


def _add_outlooks(conn: Connection, snapshot: Snapshot, alarms: Alarms, now: datetime) -> None:
    """Add what is known of each series besides its readings. The report is still made if any of this fails."""
    estimates = optional(conn, "estimates", lambda: estimate_store.current(conn, now)) or {}
    crests = optional(conn, "forecasts", lambda: forecasts.current(conn, now)) or {}
    observed = optional(conn, "the NWS's observations", lambda: observations.current(conn, now)) or {}
    doubted = {series.series_id for series in alarms.series.values() if series.doubted}
    for series in snapshot:
        series.forecast = crests.get(series.series_id)
        series.nws_observation = observed.get(series.series_id)
        series.is_doubted = series.series_id in doubted
        estimate = estimates.get(series.series_id)
        if estimate and estimate.is_narrow:
            series.estimate = Band(estimate.at, estimate.stage, estimate.low, estimate.high, estimate.donors)
