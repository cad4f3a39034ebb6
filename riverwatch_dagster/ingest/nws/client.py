"""The National Weather Service's replies, as feet and cfs: a gauge's flood stages, and its forecast."""

from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import UTC, datetime
from typing import Self, TypeVar

import msgspec

from riverwatch_dagster.errors import SourceError
from riverwatch_dagster.ingest.http import Http, RetryPolicy
from riverwatch_dagster.ingest.nws.stage_checks import Measures
from riverwatch_dagster.ingest.store import printable
from riverwatch_dagster.phrases import FLOOD_CATEGORIES

_NO_VALUE = (-999, -9999)
_CFS = {"cfs": 1, "kcfs": 1000}
# A number in a flow gauge's `stage` field is a height only if it is within this of the height observed there.
_FEET_FROM_OBSERVED = 100
# One attempt, since asking again after a 429 only prolongs it.
_ONCE = RetryPolicy(attempts=1, seconds=8, in_all=False)

T = TypeVar("T")


class SlowDown(SourceError):
    """A 429."""


@dataclass(frozen=True)
class NwsGauge:
    """With no `identifier`, the NWS does not know the gauge, as is common."""

    identifier: str | None = None
    measures: Measures = "stage"
    stages: dict[str, float] = field(default_factory=dict)
    flows: dict[str, float] = field(default_factory=dict)
    observed_at: datetime | None = None
    observed_stage: float | None = None


@dataclass(frozen=True)
class ForecastPoint:
    at: datetime
    stage: float | None
    flow: float | None


@dataclass(frozen=True)
class NwsForecast:
    issued_at: datetime
    points: list[ForecastPoint]


class _Category(msgspec.Struct):
    stage: float | None = None
    flow: float | None = None


class _Flood(msgspec.Struct, rename="camel"):
    categories: dict[str, _Category | None] | None
    stage_units: str | None = None
    flow_units: str | None = None


class _Value(msgspec.Struct, rename="camel"):
    valid_time: str | None = None
    primary: float | None = None
    secondary: float | None = None


class _Observed(_Value):
    primary_unit: str | None = None
    secondary_unit: str | None = None


class _Status(msgspec.Struct):
    observed: _Observed | None = None


class _Pedts(msgspec.Struct):
    observed: str | None = None


class _Gauge(msgspec.Struct, rename="camel"):
    usgs_id: str | None
    flood: _Flood | None = None
    lid: str | None = None
    pedts: _Pedts | None = None
    status: _Status | None = None


class _Forecast(msgspec.Struct, rename="camel"):
    issued_time: str | None
    data: list[_Value] | None
    primary_units: str | None = None
    secondary_units: str | None = None


class NwsClient:
    def __init__(self, url: str) -> None:
        self._url = url
        self._http = Http("the NWS", url, _ONCE)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._http.close()

    def gauge(self, site: str, nws_id: str | None = None) -> NwsGauge:
        reply = self.get(nws_id or site, msgspec.json.Decoder(_Gauge).decode)
        # The path takes either kind of identifier, so the answer to a site number could be about another gauge.
        if reply is None or (nws_id is None and (reply.usgs_id or "").strip().lstrip("0") != site.lstrip("0")):
            return NwsGauge()
        observed = (reply.status and reply.status.observed) or _Observed()
        now = _point(observed, observed.primary_unit, observed.secondary_unit)
        code = (reply.pedts and reply.pedts.observed) or ""
        measures: Measures = "flow" if code.startswith("Q") else "pool" if code.startswith("HP") else "stage"
        stages, flows = _categories(reply.flood or _Flood({}), measures, now.stage if now else None)
        identifier = reply.lid if reply.lid and reply.lid.isalnum() else nws_id or site
        if now is None or now.stage is None:
            return NwsGauge(identifier, measures, stages, flows)
        return NwsGauge(identifier, measures, stages, flows, now.at, now.stage)

    def forecast(self, identifier: str) -> NwsForecast | None:
        reply = self.get(f"{identifier}/stageflow/forecast", msgspec.json.Decoder(_Forecast).decode)
        if reply is None or not (issued_at := _instant(reply.issued_time)):
            return None
        points = (_point(value, reply.primary_units, reply.secondary_units) for value in reply.data or [])
        with_values = [point for point in points if point and (point.stage, point.flow) != (None, None)]
        return NwsForecast(issued_at, with_values) if with_values else None

    def get(self, path: str, parse: Callable[[bytes], T]) -> T | None:
        """None for a 404. An error of the server's own gets one more try."""
        try:
            return self._get_once(path, parse)
        except SourceError as error:
            if (error.status or 0) < 500:
                raise
        return self._get_once(path, parse)

    def _get_once(self, path: str, parse: Callable[[bytes], T]) -> T | None:
        try:
            return self._http.fetch(f"{self._url}/gauges/{path}", parse)[0]
        except SourceError as error:
            if error.status == 404:
                return None
            if error.status == 429:
                raise SlowDown(str(error), error.status, error.retry_after) from None
            raise


def _categories(
    flood: _Flood, measures: Measures, observed_stage: float | None
) -> tuple[dict[str, float], dict[str, float]]:
    """Feet by category, and cfs by category. A flow gauge may have a flow in its `stage` field."""
    stages, flows = {}, {}
    stage_unit, flow_unit = (flood.stage_units or "ft").lower(), (flood.flow_units or "cfs").lower()
    for name in FLOOD_CATEGORIES:
        category = (flood.categories or {}).get(name) or _Category()
        stage, flow = _defined(category.stage), _cfs(category.flow, flow_unit)
        if stage is not None and stage_unit in _CFS:
            stage, flow = None, flow or _cfs(stage, stage_unit)
        if stage is not None and measures == "flow" and (stage == flow or not _is_height(stage, observed_stage)):
            stage, flow = None, flow or stage
        if stage is not None and stage_unit != "ft":
            raise SourceError(f"the NWS gave flood stages in {printable(stage_unit)[:20]!r}, not in feet")
        if stage is not None:
            stages[name] = stage
        if flow is not None:
            flows[name] = flow
    return stages, flows


def _is_height(number: float, observed_stage: float | None) -> bool:
    return abs(number - (observed_stage or 0)) <= _FEET_FROM_OBSERVED


def _point(value: _Value, primary_unit: str | None, secondary_unit: str | None) -> ForecastPoint | None:
    """Which of the two numbers is the height differs from gauge to gauge."""
    if not (at := _instant(value.valid_time)):
        return None
    by_unit = {(secondary_unit or "").lower(): value.secondary, (primary_unit or "").lower(): value.primary}
    flow = next((_cfs(by_unit[unit], unit) for unit in _CFS if unit in by_unit), None)
    return ForecastPoint(at, _defined(by_unit.get("ft")), flow)


def _defined(number: float | None) -> float | None:
    return None if number in _NO_VALUE else number


def _cfs(number: float | None, unit: str) -> float | None:
    number = _defined(number)
    return round(number * _CFS[unit], 3) if number is not None and unit in _CFS else None


def _instant(text: str | None) -> datetime | None:
    """The NWS writes "no time" as the year 0001."""
    if not text or text.startswith("0001"):
        return None
    try:
        instant = datetime.fromisoformat(text)
    except ValueError:
        raise SourceError(f"the NWS sent {printable(text)[:40]!r} for a time") from None
    return instant if instant.tzinfo else instant.replace(tzinfo=UTC)
