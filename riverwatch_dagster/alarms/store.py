"""Alarms and their series in the database."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import datetime
from functools import lru_cache
from typing import Any

import msgspec
from sqlalchemy import Connection

from riverwatch_dagster.alarms.causes import Cause
from riverwatch_dagster.alarms.kinds import KINDS
from riverwatch_dagster.alarms.model import Acknowledgement, Alarm, Condition, Noticed
from riverwatch_dagster.alarms.series import Memory, OtherReading, Series
from riverwatch_dagster.config.alerts import Rule
from riverwatch_dagster.db.statements import Row, as_json, optional, run
from riverwatch_dagster.estimates import store as estimate_store
from riverwatch_dagster.hydrology.levels import Level
from riverwatch_dagster.ingest.nws import forecasts, landmarks, observations


@dataclass
class _State:
    """The column `state`. The table's other columns repeat parts of it, for SQL."""

    condition: Condition
    noticed: Noticed
    acknowledgements: tuple[Acknowledgement, ...] = ()
    correction: Cause | None = None


_decode_state = msgspec.json.Decoder(_State).decode
_decode_memory = msgspec.json.Decoder(Memory).decode
decode_thresholds = msgspec.json.Decoder(dict[str, float]).decode


def load(conn: Connection, now: datetime, also_series: Iterable[int] = ()) -> tuple[list[Alarm], dict[int, Series]]:
    """Return the alarms that are open or still to be told, and all that messages need of their series."""
    alarms = load_alarms(conn)
    series = load_series(conn, now, [*also_series, *(alarm.series_id for alarm in alarms)])
    add_forecasts(conn, series, now)
    return alarms, series


def load_alarms(conn: Connection, *, of_series: Sequence[int] = (), ended_after: datetime | None = None) -> list[Alarm]:
    """Return the alarms that are open or still to be told, and those of some series that ended after an instant."""
    rows = run(conn, "alarms/alarms.sql", kinds=list(KINDS), series_ids=list(of_series), ended_after=ended_after)
    return [
        Alarm(
            row.alarm_id,
            row.series_id,
            worsenings=row.worsenings,
            settled=row.settled,
            **vars(_decode_state(row.state)),
        )
        for row in rows
    ]


def save_alarms(conn: Connection, alarms: Iterable[Alarm]) -> None:
    """Call this inside `Database.write`."""
    run(conn, "alarms/save_alarms.sql", alarms=as_json(map(_row, alarms)))


def _row(alarm: Alarm) -> dict[str, Any]:
    condition = alarm.condition
    acknowledgement = alarm.acknowledgement
    return {
        "alarm_id": alarm.alarm_id,
        "series_id": alarm.series_id,
        "kind": condition.kind,
        "name": condition.name,
        "rank": condition.rank,
        "worsenings": alarm.worsenings,
        "opened_at": condition.confirmed_at or condition.since,
        "closed_at": condition.ending.at if condition.ending else None,
        "withdrawn": alarm.withdrawal is not None,
        "acknowledged_at": acknowledgement.at if acknowledgement else None,
        "acknowledged_by": acknowledgement.by if acknowledgement else None,
        "settled": alarm.settled,
        "is_high_water": condition.is_high_water and not condition.to,
        "detail": condition.facts,
        "state": _State(condition, alarm.noticed, alarm.acknowledgements, alarm.correction),
    }


def note_change(conn: Connection, *, news_at: datetime | None = None) -> None:
    """Tell deliveries that are under way to look again. `news_at` is given if a message may now be due."""
    run(conn, "UPDATE delivery_state SET revision = revision + 1, due_since = coalesce(due_since, :at)", at=news_at)


def load_series(conn: Connection, now: datetime, series_ids: Iterable[int]) -> dict[int, Series]:
    """Load the source and some series, with all but their forecasts."""
    rows = run(conn, "alarms/series.sql", series_ids=list({0, *series_ids}), now=now)
    series = {row.series_id: _series(row) for row in rows}
    of_water = {series_id: one for series_id, one in series.items() if one.measures_water}
    if of_water:
        optional(conn, "impacts and crests", lambda: _add_landmarks(conn, of_water))
        optional(conn, "the NWS's observations", lambda: _add_observations(conn, of_water, now))
    out_of_sight = {
        series_id: one
        for series_id, one in series.items()
        if one.is_stale(now) or (one.site_code and (one.failed_requests or one.is_overdue(now)))
    }
    if out_of_sight:
        _add_other_readings(conn, out_of_sight)
        optional(conn, "estimates", lambda: _add_estimates(conn, out_of_sight, now))
    return series


def add_forecasts(conn: Connection, series: dict[int, Series], now: datetime) -> bool:
    """Return whether the forecasts could be loaded."""
    of_water = [series_id for series_id, one in series.items() if one.measures_water]
    found = optional(conn, "forecasts", lambda: forecasts.current(conn, now, of_water)) if of_water else {}
    for series_id, forecast in (found or {}).items():
        series[series_id].forecast = forecast
    return found is not None


def _add_landmarks(conn: Connection, series: dict[int, Series]) -> None:
    for series_id, found in landmarks.load(conn, series, only_in_use=True).items():
        series[series_id].landmarks = found


def _add_observations(conn: Connection, series: dict[int, Series], now: datetime) -> None:
    for series_id, observation in observations.current(conn, now, series).items():
        series[series_id].nws_observation = observation


def _add_other_readings(conn: Connection, series: dict[int, Series]) -> None:
    for row in run(conn, "alarms/other_readings.sql", series_ids=list(series)):
        series[row.series_id].others.append(
            OtherReading(row.parameter_code, row.value, row.observed_at, row.value_then)
        )


def _add_estimates(conn: Connection, series: dict[int, Series], now: datetime) -> None:
    estimates = estimate_store.current(conn, now, list(series))
    if not estimates:
        return
    best_donors = [estimate.donors[0] for estimate in estimates.values()]
    rows = run(conn, "SELECT site_code, site_name FROM gauges WHERE site_code = ANY (:sites)", sites=best_donors)
    names = {row.site_code: row.site_name for row in rows}
    for series_id, estimate in estimates.items():
        series[series_id].estimate = estimate
        series[series_id].donor_name = names.get(estimate.donors[0])


def _series(row: Row) -> Series:
    fields = row._asdict()
    value = fields.pop("value")
    observed_at = fields.pop("observed_at")
    fields["newest"] = Level(observed_at, value) if observed_at else None
    fields["thresholds"] = decode_thresholds(row.thresholds)
    fields["rules"] = _rules(row.rules)
    fields["memory"] = _decode_memory(row.memory) if row.memory else Memory()
    return Series(**fields)


@lru_cache(maxsize=1024)
def _rules(stored: str) -> list[Rule]:
    return [Rule.model_validate(rule) for rule in msgspec.json.decode(stored)]


def save_memories(conn: Connection, series: Iterable[Series]) -> None:
    rows = ({"series_id": one.series_id, "in_progress": one.memory.in_progress, "memory": one.memory} for one in series)
    run(conn, "alarms/save_memory.sql", memories=as_json(rows))
