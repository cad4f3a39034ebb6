"""The NWS's latest observation of a gauge that USGS cannot show. It is never stored as a reading."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime

from sqlalchemy import Connection

from riverwatch_dagster.clock import DAY, MINUTE
from riverwatch_dagster.db.statements import run
from riverwatch_dagster.ingest.nws.replies import NwsGauge
from riverwatch_dagster.ingest.nws.stage_checks import (
    BEYOND_ANY_RISE_FEET,
    SAME_DATUM_FEET,
    category_reached,
    is_possible,
)

SHOWN_FOR = DAY
# An observation dated further ahead than this would stay "newer than ours" for too long.
_CLOCK_TOLERANCE = 15 * MINUTE


@dataclass(frozen=True)
class Observation:
    """`value` is in the unit of its series, and `category` is by that series' flood stages."""

    at: datetime
    value: float
    category: str | None


def store(conn: Connection, site: str, gauge: NwsGauge, now: datetime) -> None:
    """Keep an answer's observation. An answer that has none, or an older one, erases nothing."""
    if gauge.observed_at is None or gauge.observed_at > now + _CLOCK_TOLERANCE:
        return
    run(
        conn,
        "ingest/nws/store_observation.sql",
        site=site,
        observed_at=gauge.observed_at,
        stage=gauge.observed_stage,
        flow=gauge.observed_flow,
        latest=now + _CLOCK_TOLERANCE,
    )


def current(conn: Connection, now: datetime, series_ids: Iterable[int] | None = None) -> dict[int, Observation]:
    """The recent observations that are newer than our own newest reading, by series id."""
    rows = run(
        conn,
        "ingest/nws/observations.sql",
        series_ids=None if series_ids is None else list(series_ids),
        earliest=now - SHOWN_FOR,
        latest=now + _CLOCK_TOLERANCE,
        same_datum=SAME_DATUM_FEET,
        beyond_any_rise=BEYOND_ANY_RISE_FEET,
    )
    return {
        row.series_id: Observation(row.observed_at, row.value, category_reached(row.value, row.thresholds))
        for row in rows
        if is_possible(row.value, "flow" if row.is_flow else "stage")
    }
