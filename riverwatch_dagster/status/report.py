"""How things stand, in one report: for `riverwatch status`, the status page and digests."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import Any

import msgspec
from sqlalchemy import Connection

from riverwatch_dagster import phrases
from riverwatch_dagster.alarms import categories, incidents, mutes, store
from riverwatch_dagster.alarms.failing_addresses import FailingAddress, failing_addresses
from riverwatch_dagster.alarms.kinds.source import SourceStalled, is_stalled
from riverwatch_dagster.alarms.model import Alarm, Alarms, View
from riverwatch_dagster.alarms.mutes import Silence
from riverwatch_dagster.db.database import Database
from riverwatch_dagster.db.statements import run
from riverwatch_dagster.estimates import store as estimate_store
from riverwatch_dagster.history.checks import SOURCE
from riverwatch_dagster.ingest.nws import forecasts
from riverwatch_dagster.watch import blind_spots, groups, health
from riverwatch_dagster.watch.blind_spots import BlindSpot
from riverwatch_dagster.watch.groups import GroupHealth
from riverwatch_dagster.watch.health import Band, SeriesHealth, Snapshot, SourceHealth


@dataclass(frozen=True)
class OpenAlarm:
    alarm_id: int
    kind: str
    site_code: str
    parameter_code: str
    headline: str
    particulars: str
    since: datetime
    acknowledged: bool
    # The flood category that the series' last reading reaches. A flood alarm keeps its own for an hour longer.
    category: str | None


@dataclass(frozen=True)
class Incident(OpenAlarm):
    """All the open alarms of one gauge, under the number, kind and headline of the worst."""

    alarm_ids: list[int]
    acknowledged_by: str | None
    is_urgent: bool


@dataclass(frozen=True)
class Status:
    as_of: datetime
    timezone: str
    # Reasons not to trust the rest, gravest first.
    warnings: list[str]
    source: SourceHealth
    incidents: list[Incident]
    alarms: list[OpenAlarm]
    blind_spots: list[BlindSpot]
    groups: list[GroupHealth]
    silences: list[Silence]
    failing_addresses: list[FailingAddress]
    series: list[SeriesHealth]

    def to_json(self) -> bytes:
        return msgspec.json.encode(self)


def load_status(db: Database, now: datetime) -> Status:
    with db.transaction() as conn:
        run(conn, "SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY")
        timezone = run(conn, "SELECT timezone FROM settings").scalar_one()
        source, snapshot, alarms = health.source(conn, now), health.snapshot(conn, now), store.load(conn, now)
        _add_outlooks(conn, snapshot, now)
        open_alarms = sorted(alarms.open_alarms, key=lambda alarm: incidents.gravity(alarm, alarms))
        by_incident = incidents.grouped(open_alarms, alarms)
        views = {
            alarm.alarm_id: _view(alarm, incident, alarms, timezone, now)
            for incident in by_incident.values()
            for alarm in incident
        }
        return Status(
            as_of=now,
            timezone=timezone,
            warnings=warnings(source, timezone, now) + _stall_warning(alarms, timezone),
            source=source,
            incidents=[_incident([views[alarm.alarm_id] for alarm in one]) for one in by_incident.values()],
            alarms=[OpenAlarm(**_described([views[alarm.alarm_id]])) for alarm in open_alarms],
            blind_spots=blind_spots.find(conn, now),
            groups=groups.roll_up(conn, snapshot),
            silences=mutes.in_force(conn, now),
            failing_addresses=list(failing_addresses(conn).values()),
            series=list(snapshot),
        )


def warnings(source: SourceHealth, timezone: str, now: datetime) -> list[str]:
    found = []
    if source.last_poll_attempted is None:
        found.append("Riverwatch has not polled yet, so nothing is being watched.")
    elif not source.is_polling and source.last_poll_attempted > now:
        found.append("Riverwatch has not polled since the clock was put back, so nothing is being watched.")
    elif not source.is_polling:
        pause = phrases.duration(now - source.last_poll_attempted)
        found.append(f"Riverwatch has not polled for {pause}, so nothing is being watched.")
    if source.status == "down" and source.status_since:
        found.append(
            f"The USGS source has been down since {phrases.local(source.status_since, timezone)}: {source.error}."
        )
    return found


def _stall_warning(alarms: Alarms, timezone: str) -> list[str]:
    if is_stalled(alarms) and (alarm := alarms.find(SOURCE, SourceStalled)):
        return [f"The USGS source answers, but has had nothing new since {phrases.local(alarm.since, timezone)}."]
    return []


def _add_outlooks(conn: Connection, snapshot: Snapshot, now: datetime) -> None:
    estimated = store.optional(conn, "estimates", lambda: estimate_store.current(conn, now)) or {}
    forecast = store.optional(conn, "forecasts", lambda: forecasts.current(conn, now)) or {}
    for series in snapshot:
        series.forecast = forecast.get(series.series_id)
        if (one := estimated.get(series.series_id)) and one.is_narrow:
            series.estimate = Band(one.at, one.stage, one.low, one.high, one.donors)


def _view(alarm: Alarm[Any], incident: list[Alarm[Any]], alarms: Alarms, timezone: str, now: datetime) -> View:
    series = alarms.series[alarm.series_id]
    others = [(other, alarms.series[other.series_id]) for other in incident if other is not alarm]
    return View(alarm, series, now, timezone, phrases.gauge(series.site_name, series.site_code), others=others)


def _described(views: Sequence[View]) -> dict[str, Any]:
    lead = views[0]
    return {
        "alarm_id": lead.alarm.alarm_id,
        "kind": lead.alarm.kind,
        "site_code": lead.series.site_code,
        "parameter_code": lead.series.parameter_code,
        "headline": incidents.headline(lead),
        "particulars": incidents.particulars(views),
        "category": categories.category(categories.reached(lead.series.value, lead.series.thresholds)),
        "since": lead.alarm.since,
        "acknowledged": all(view.alarm.acknowledged_at for view in views),
    }


def _incident(views: Sequence[View]) -> Incident:
    covered = incidents.covered_kinds(view.alarm for view in views)
    shown = [view for view in views if view.alarm.kind not in covered]
    lead = shown[0].alarm
    return Incident(
        **_described(shown),
        alarm_ids=[view.alarm.alarm_id for view in views],
        acknowledged_by=lead.acknowledged_by,
        is_urgent=lead.facts.is_urgent(lead),
    )
