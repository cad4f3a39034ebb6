"""What the simulated USGS says about its sites and sensors, and the ways of searching it."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import datetime
from typing import Any

from riverwatch_dagster.demo.filters import Filters
from riverwatch_dagster.demo.series import TimeSeries

Row = dict[str, Any]

_EXACT = ("agency_code", "state_name", "statistic_id", "computation_identifier")


@dataclass(frozen=True)
class Place:
    latitude: float = 0
    longitude: float = 0
    # In full, as in Washington.
    state: str | None = None
    # A hydrologic unit code.
    basin: str | None = None
    # Standard time, as in PST.
    time_zone: str | None = None


def location_id(site: str) -> str:
    """A site of another agency is held under its whole name, such as USACE-07374000."""
    return site if "-" in site else f"USGS-{site}"


def location(site: str, name: str, place: Place) -> Row:
    agency, _, number = location_id(site).partition("-")
    return {
        "id": location_id(site),
        "agency_code": agency,
        "monitoring_location_number": number,
        "monitoring_location_name": name,
        "state_name": place.state,
        "hydrologic_unit_code": place.basin,
        "time_zone_abbreviation": place.time_zone,
    }


def sensor(series: TimeSeries, now: datetime) -> Row:
    sent = series.sent(now)
    return {
        "id": series.sensor,
        "monitoring_location_id": location_id(series.site),
        "parameter_code": series.parameter,
        "statistic_id": "00011",
        "computation_identifier": "Instantaneous",
        "primary": "Primary" if series.is_primary else None,
        "sublocation_identifier": series.label,
        "web_description": None,
        "parent_time_series_id": series.parent,
        "thresholds": [] if series.suppressed_above is None else [_operational_limit(series.suppressed_above)],
        "begin": sent[0].at if sent else None,
        "end": sent[-1].at if sent else None,
    }


def _operational_limit(stage: float) -> Row:
    always = {"StartTime": "0001-01-01T00:00:00.0000000+00:00", "EndTime": "9999-12-31T23:59:59.9999999+00:00"}
    return {
        "Type": "ThresholdAbove",
        "ReferenceCode": "Operational limit - high-Public",
        "Periods": [always | {"SuppressData": True, "ReferenceValue": stage}],
    }


def search(rows: Iterable[tuple[Row, Place]], query: Filters) -> Iterator[Row]:
    """The rows that pass the query's filters of place and name."""
    west, south, east, north = map(float, query.arguments.get("bbox", "-180,-90,180,90").split(","))
    basins = tuple(query.choices.get("hydrologic_unit_code", [""]))
    for row, place in rows:
        if (
            west <= place.longitude <= east
            and south <= place.latitude <= north
            and (place.basin or "").startswith(basins)
            and all(query.allows(name, row.get(name)) for name in _EXACT)
            and all(pattern.fullmatch(row.get(name) or "") for name, pattern in query.patterns)
        ):
            yield row
