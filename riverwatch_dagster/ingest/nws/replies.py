"""Parsing the NWS's replies about a gauge and its forecast into feet and cfs."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import UTC, datetime
from typing import TypeVar

import msgspec

from riverwatch_dagster.errors import SourceError
from riverwatch_dagster.ingest.nws.stage_checks import Measures, is_possible
from riverwatch_dagster.ingest.store import printable
from riverwatch_dagster.phrases import FLOOD_CATEGORIES

_NO_VALUE = (-999, -9999)
_CFS_PER_UNIT = {"cfs": 1, "kcfs": 1000}
# A number in a flow gauge's `stage` field is a height only if it is this close to the height observed there.
_FEET_FROM_OBSERVED = 100
_LONGEST_STATEMENT = 1000
# Real gauges have a few dozen impacts and a few hundred crests.
_MOST_LIST_ITEMS = 1000
_EARLIEST_CREST = datetime(1600, 1, 1, tzinfo=UTC)
_LATEST_CREST = datetime(2200, 1, 1, tzinfo=UTC)

T = TypeVar("T")


@dataclass(frozen=True)
class NwsValue:
    """An observation, a past crest or one point of a forecast, in feet and cfs."""

    at: datetime
    stage: float | None
    flow: float | None


@dataclass(frozen=True)
class NwsImpact:
    """What floods at a stage or, at a flow gauge, at a flow."""

    stage: float | None
    flow: float | None
    statement: str


@dataclass(frozen=True)
class NwsGauge:
    """The NWS's answer about a gauge. It has no `identifier` if the NWS does not know the gauge, which is common."""

    identifier: str | None = None
    measures: Measures = "stage"
    stages: dict[str, float] = field(default_factory=dict)
    flows: dict[str, float] = field(default_factory=dict)
    observed_at: datetime | None = None
    observed_stage: float | None = None
    observed_flow: float | None = None
    impacts: list[NwsImpact] = field(default_factory=list)
    crests: list[NwsValue] = field(default_factory=list)
    old_datum_crests: list[NwsValue] = field(default_factory=list)


@dataclass(frozen=True)
class NwsForecast:
    issued_at: datetime
    points: list[NwsValue]


class _Category(msgspec.Struct):
    stage: float | None = None
    flow: float | None = None


class _Impact(msgspec.Struct):
    stage: float
    statement: str


class _Crest(msgspec.Struct, rename="camel"):
    occurred_time: str
    stage: float | None = None
    flow: float | None = None
    olddatum: bool | None = None


class _Flood(msgspec.Struct, rename="camel"):
    categories: dict[str, _Category | None] | None
    stage_units: str | None = None
    flow_units: str | None = None
    # These stay undecoded at first, so that a malformed one cannot cost the flood stages.
    impacts: msgspec.Raw = msgspec.Raw()
    crests: msgspec.Raw = msgspec.Raw()

    @property
    def stage_unit(self) -> str:
        return (self.stage_units or "ft").lower()

    @property
    def flow_unit(self) -> str:
        return (self.flow_units or "cfs").lower()


class _CrestLists(msgspec.Struct):
    historic: msgspec.Raw = msgspec.Raw()
    recent: msgspec.Raw = msgspec.Raw()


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


class _Error(msgspec.Struct):
    message: str = ""


def parse_gauge(body: bytes, site: str, nws_id: str | None) -> NwsGauge:
    """Parse the reply to a request for `nws_id`, or for `site` if there is none."""
    reply = msgspec.json.decode(body, type=_Gauge)
    # The path takes either kind of identifier, so the answer to a site number could be about another gauge.
    is_this_site = (reply.usgs_id or "").strip().lstrip("0") == site.lstrip("0")
    if nws_id is None and not is_this_site:
        return NwsGauge()

    identifier = nws_id or site
    if reply.lid and reply.lid.isalnum():
        identifier = reply.lid
    observed = _observation(reply)
    observed_stage = observed.stage if observed else None
    measures = _measures(reply)
    flood = reply.flood or _Flood({})
    stages, flows = _categories(flood, measures, observed_stage)
    crests = list(dict.fromkeys(_crests(flood, measures, observed_stage)))
    return NwsGauge(
        identifier=identifier,
        measures=measures,
        stages=stages,
        flows=flows,
        observed_at=observed.at if observed else None,
        observed_stage=observed_stage,
        observed_flow=observed.flow if observed else None,
        impacts=list(_impacts(flood, measures, observed_stage)),
        crests=[crest for crest, is_on_old_datum in crests if not is_on_old_datum],
        old_datum_crests=[crest for crest, is_on_old_datum in crests if is_on_old_datum],
    )


def parse_forecast(body: bytes) -> NwsForecast | None:
    """Return None if the reply holds no forecast."""
    reply = msgspec.json.decode(body, type=_Forecast)
    issued_at = _instant(reply.issued_time)
    if issued_at is None:
        return None
    values = (_value(one, reply.primary_units, reply.secondary_units) for one in reply.data or [])
    points = [value for value in values if value]
    return NwsForecast(issued_at, points) if points else None


def could_not_find(body: bytes) -> bool:
    """Whether a 404 is the NWS's own word that it has no such thing. Its 404 for a wrong path has the same `code`."""
    error = _decode_or_none(body, _Error)
    return error is not None and "could not find" in error.message.lower()


def _measures(reply: _Gauge) -> Measures:
    code = reply.pedts.observed if reply.pedts else None
    if code and code.startswith("Q"):
        return "flow"
    if code and code.startswith("HP"):
        return "pool"
    return "stage"


def _observation(reply: _Gauge) -> NwsValue | None:
    observed = reply.status.observed if reply.status else None
    if observed is None:
        return None
    return _value(observed, observed.primary_unit, observed.secondary_unit)


def _categories(
    flood: _Flood, measures: Measures, observed_stage: float | None
) -> tuple[dict[str, float], dict[str, float]]:
    """Return the feet of each category, and the cfs of each category."""
    stages = {}
    flows = {}
    for name in FLOOD_CATEGORIES:
        category = (flood.categories or {}).get(name) or _Category()
        stage, flow = _feet_and_cfs(category, flood, measures, observed_stage)
        if stage is not None and flood.stage_unit != "ft":
            raise SourceError(f"the NWS gave flood stages in {printable(flood.stage_unit)[:20]!r}, not in feet")
        if stage is not None:
            stages[name] = stage
        if flow is not None:
            flows[name] = flow
    return stages, flows


def _feet_and_cfs(
    given: _Category, flood: _Flood, measures: Measures, observed_stage: float | None
) -> tuple[float | None, float | None]:
    """Read a `stage` and `flow` pair. A flow gauge may have a flow in its `stage` field."""
    stage = _defined(given.stage)
    flow = _cfs(given.flow, flood.flow_unit)
    if stage is None:
        return None, flow
    if flood.stage_unit in _CFS_PER_UNIT:
        return None, flow or _cfs(stage, flood.stage_unit)
    is_height = stage != flow and abs(stage - (observed_stage or 0)) <= _FEET_FROM_OBSERVED
    if measures == "flow" and not is_height:
        return None, flow or stage
    return stage, flow


def _landmark_levels(
    given: _Category, flood: _Flood, measures: Measures, observed_stage: float | None
) -> tuple[float | None, float | None]:
    """Like `_feet_and_cfs`, but a number that cannot be right is left out."""
    stage, flow = _feet_and_cfs(given, flood, measures, observed_stage)
    if stage is not None and (flood.stage_unit != "ft" or not is_possible(stage, "stage")):
        stage = None
    if flow is not None and not is_possible(flow, "flow"):
        flow = None
    return stage, flow


def _impacts(flood: _Flood, measures: Measures, observed_stage: float | None) -> Iterator[NwsImpact]:
    for impact in _well_formed(flood.impacts, _Impact):
        stage, flow = _landmark_levels(_Category(impact.stage), flood, measures, observed_stage)
        statement = printable(impact.statement)
        if len(statement) > _LONGEST_STATEMENT:
            statement = statement[: _LONGEST_STATEMENT - 3] + "..."
        if statement and (stage or flow):
            yield NwsImpact(stage, flow, statement)


def _crests(flood: _Flood, measures: Measures, observed_stage: float | None) -> Iterator[tuple[NwsValue, bool]]:
    """Yield each crest of both lists, which overlap, and whether it is on an old datum."""
    lists = _decode_or_none(flood.crests, _CrestLists) or _CrestLists()
    for crest in [*_well_formed(lists.historic, _Crest), *_well_formed(lists.recent, _Crest)]:
        at = None
        with suppress(SourceError):
            at = _instant(crest.occurred_time)
        if at is None or not _EARLIEST_CREST < at < _LATEST_CREST:
            continue
        stage, flow = _landmark_levels(_Category(crest.stage, crest.flow), flood, measures, observed_stage)
        if stage or flow:
            yield NwsValue(at, stage, flow), bool(crest.olddatum)


def _well_formed(items: msgspec.Raw, shape: type[T]) -> list[T]:
    """The items of a JSON list that have the given shape. Anything but a list has none."""
    undecoded = _decode_or_none(items, list[msgspec.Raw]) or []
    decoded = (_decode_or_none(item, shape) for item in undecoded[:_MOST_LIST_ITEMS])
    return [item for item in decoded if item is not None]


def _decode_or_none(json: bytes | msgspec.Raw, shape: type[T]) -> T | None:
    try:
        return msgspec.json.decode(json, type=shape)
    except (msgspec.DecodeError, ValueError, RecursionError):
        return None


def _value(given: _Value, primary_unit: str | None, secondary_unit: str | None) -> NwsValue | None:
    """Return None if there is no time or no number. Only the units say which number is the height."""
    at = _instant(given.valid_time)
    by_unit = {(secondary_unit or "").lower(): given.secondary, (primary_unit or "").lower(): given.primary}
    stage = _defined(by_unit.get("ft"))
    flow = next((_cfs(by_unit[unit], unit) for unit in _CFS_PER_UNIT if unit in by_unit), None)
    if at is None or (stage is None and flow is None):
        return None
    return NwsValue(at, stage, flow)


def _defined(number: float | None) -> float | None:
    return None if number in _NO_VALUE else number


def _cfs(number: float | None, unit: str) -> float | None:
    number = _defined(number)
    if number is None or unit not in _CFS_PER_UNIT:
        return None
    return round(number * _CFS_PER_UNIT[unit], 3)


def _instant(text: str | None) -> datetime | None:
    """The NWS writes "no time" as the year 0001."""
    if not text or text.startswith("0001"):
        return None
    try:
        instant = datetime.fromisoformat(text)
    except ValueError:
        raise SourceError(f"the NWS sent {printable(text)[:40]!r} for a time") from None
    return instant if instant.tzinfo else instant.replace(tzinfo=UTC)
