"""Storing a gauge's impacts and past crests, and loading them for the series that they apply to."""

from collections.abc import Iterable

import msgspec
from sqlalchemy import Connection

from riverwatch_dagster.db.statements import Row, as_json, run
from riverwatch_dagster.hydrology.landmarks import HistoricCrest, Impact, Landmarks
from riverwatch_dagster.ingest.nws.replies import NwsGauge, NwsImpact, NwsValue
from riverwatch_dagster.ingest.nws.stage_checks import SAME_DATUM_FEET

# A height further than this from every flood stage is mistyped, or on a datum that the NWS has not marked as old.
_FEET_FROM_STAGES = 100

_decode_impacts = msgspec.json.Decoder(list[NwsImpact]).decode
_decode_crests = msgspec.json.Decoder(list[NwsValue]).decode


def store(conn: Connection, site: str, gauge: NwsGauge) -> None:
    """Keep an answer's impacts and crests. An answer that has none erases none."""
    lists = {"impacts": gauge.impacts, "crests": gauge.crests, "old_datum_crests": gauge.old_datum_crests}
    if any(lists.values()):
        run(conn, "ingest/nws/store_landmarks.sql", site=site, lists=as_json(lists))


def load(conn: Connection, series_ids: Iterable[int], *, only_in_use: bool = False) -> dict[int, Landmarks]:
    """By series id. A series that has none, or that is on another datum than the NWS, is left out.

    `only_in_use` also leaves out calm rivers, about which no message will be written. That is most of them.
    """
    rows = run(
        conn,
        "ingest/nws/landmarks.sql",
        series_ids=list(series_ids),
        same_datum=SAME_DATUM_FEET,
        only_in_use=only_in_use,
    )
    found = {row.series_id: _landmarks(row) for row in rows}
    return {series_id: landmarks for series_id, landmarks in found.items() if landmarks}


def _landmarks(row: Row) -> Landmarks:
    crests = _decode_crests(row.crests)
    on_old_datum = _decode_crests(row.old_datum_crests)
    if row.is_flow:  # A flow has no datum.
        return Landmarks(_impacts(row), _crests(crests + on_old_datum, row), row.flood_level)
    highest_on_old_datum = max((crest.stage for crest in on_old_datum if crest.stage is not None), default=None)
    return Landmarks(_impacts(row), _crests(crests, row), row.flood_level, highest_on_old_datum)


def _impacts(row: Row) -> tuple[Impact, ...]:
    """Statements for the same level are joined into one."""
    statements: dict[float, list[str]] = {}
    for impact in _decode_impacts(row.impacts):
        level = _level(impact, row)
        if level is not None:
            statements.setdefault(level, []).append(impact.statement)
    return tuple(Impact(level, " ".join(dict.fromkeys(statements[level]))) for level in sorted(statements))


def _crests(listed: list[NwsValue], row: Row) -> tuple[HistoricCrest, ...]:
    crests = set()
    for crest in listed:
        level = _level(crest, row)
        if level is not None:
            crests.add(HistoricCrest(crest.at, level))
    return tuple(sorted(crests, key=lambda crest: (crest.value, crest.at), reverse=True))


def _level(landmark: NwsImpact | NwsValue, row: Row) -> float | None:
    """The landmark's level in the unit of the series."""
    if row.is_flow:
        return landmark.flow
    if landmark.stage is None:
        return None
    distance = min((abs(landmark.stage - stage) for stage in row.thresholds.values()), default=0)
    return landmark.stage if distance <= _FEET_FROM_STAGES else None
