"""How things stand, in one report for `riverwatch status`, the status page and digests."""

from collections.abc import Collection, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import datetime

import msgspec
from sqlalchemy import Connection

from riverwatch_dagster import phrases
from riverwatch_dagster.alarms import ahead, mutes, store
from riverwatch_dagster.alarms.failing_addresses import FailingAddress, failing_addresses
from riverwatch_dagster.alarms.model import Alarm
from riverwatch_dagster.alarms.mutes import Mute
from riverwatch_dagster.alarms.series import Series
from riverwatch_dagster.db.database import Database
from riverwatch_dagster.db.statements import optional, run
from riverwatch_dagster.estimates import store as estimate_store
from riverwatch_dagster.ingest.nws import forecasts, observations
from riverwatch_dagster.notify.block import Setting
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
    # How many due messages a delivery is still working through, or had no time to try.
    backlog: int


@dataclass(frozen=True)
class Status(Situation):
    blind_spots: list[BlindSpot]
    groups: list[GroupHealth]
    silences: list[Mute]
    series: list[SeriesHealth]

    def to_json(self) -> bytes:
        return msgspec.json.encode(self)


def load_situation(db: Database, now: datetime, *, public: bool = False, own_rules: Collection[str] = ()) -> Situation:
    with _consistent_read(db) as conn:
        alarms, series = store.load(conn, now)
        return _situation(conn, _visible(alarms, public, own_rules), series, now, public)


def load_status(db: Database, now: datetime, *, public: bool = False, own_rules: Collection[str] = ()) -> Status:
    """A `public` report has no advice on configuration, and no private rule but its readers' `own_rules`."""
    with _consistent_read(db) as conn:
        alarms, series = store.load(conn, now, run(conn, "status/with_outlook.sql").scalars())
        snapshot = health.snapshot(conn, now)
        _add_beyond_readings(conn, snapshot, now)
        for one in snapshot:
            if known := series.get(one.series_id):
                one.is_doubted = known.course.is_doubted
                rules = [rule for rule in known.rules if not public or not rule.to or rule.name in own_rules]
                one.outlook = next(iter(ahead.outlooks(known, rules, now)), None)
        return Status(
            **vars(_situation(conn, _visible(alarms, public, own_rules), series, now, public)),
            blind_spots=blind_spots.find(conn, now),
            groups=groups.roll_up(conn, snapshot),
            silences=mutes.in_force(conn, now),
            series=list(snapshot),
        )


def _visible(alarms: list[Alarm], public: bool, own_rules: Collection[str]) -> list[Alarm]:
    return [alarm for alarm in alarms if not public or not alarm.condition.to or alarm.condition.name in own_rules]


def not_watching_warning(state: Watching) -> str:
    return f"Riverwatch is not watching the rivers. {state.reason}"


@contextmanager
def _consistent_read(db: Database) -> Iterator[Connection]:
    with db.transaction() as conn:
        run(conn, "SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY")
        yield conn


def _situation(
    conn: Connection, alarms: list[Alarm], series: dict[int, Series], now: datetime, public: bool
) -> Situation:
    timezone = run(conn, "SELECT timezone FROM settings").scalar_one()
    state = watching.check(conn, now)
    source = health.source(conn, now)
    incidents, single_alarms = open_alarms.describe(alarms, Setting(series, now, timezone), with_advice=not public)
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
        backlog=run(conn, "SELECT backlog FROM delivery_state").scalar_one(),
    )


def _warnings(conn: Connection, state: Watching, source: SourceHealth, alarms: list[Alarm], timezone: str) -> list[str]:
    warnings = []
    if clock_error := clock_check.error(conn):
        warnings.append(clock_check.warning(clock_error))
    if not state.is_watching:
        warnings.append(not_watching_warning(state))
    if source.status == "down" and source.status_since:
        since = phrases.local(source.status_since, timezone)
        warnings.append(f"The USGS source has been down since {since}: {source.error}.")
    stall = next((one.condition for one in alarms if one.is_open and one.kind.name == "source_stalled"), None)
    if stall and not stall.is_recovering:
        since = phrases.local(stall.since, timezone)
        warnings.append(f"The USGS source answers, but has had nothing new since {since}.")
    return warnings


def _add_beyond_readings(conn: Connection, snapshot: Snapshot, now: datetime) -> None:
    """Add what is known of each series besides its readings. The report is still made if any of this fails."""
    estimates = optional(conn, "estimates", lambda: estimate_store.current(conn, now)) or {}
    crests = optional(conn, "forecasts", lambda: forecasts.current(conn, now)) or {}
    observed = optional(conn, "the NWS's observations", lambda: observations.current(conn, now)) or {}
    for series in snapshot:
        series.forecast = crests.get(series.series_id)
        series.nws_observation = observed.get(series.series_id)
        estimate = estimates.get(series.series_id)
        if estimate and estimate.is_narrow:
            series.estimate = Band(estimate.at, estimate.stage, estimate.low, estimate.high, estimate.donors)
