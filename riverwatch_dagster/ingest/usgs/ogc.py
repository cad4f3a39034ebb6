"""The shapes of the Water Data OGC API's replies."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import UTC, datetime
from typing import Any, Generic, TypeVar

import msgspec

from riverwatch_dagster.ingest.store import Reading, printable

INSTANTANEOUS = "00011"
_HIGH_LIMIT = "Operational limit - high-Public"

T = TypeVar("T")


class Observation(Reading, gc=False):
    """A row of `continuous` or `latest-continuous`."""

    observed_at: datetime = msgspec.field(name="time")
    qualifiers: tuple[str, ...] | None = msgspec.field(name="qualifier", default=None)
    approval: str | None = msgspec.field(name="approval_status", default=None)
    monitoring_location_id: str = ""
    parameter_code: str = ""
    time_series_id: str = ""


class _Period(msgspec.Struct, rename="pascal"):
    reference_value: float | None = None
    suppress_data: bool = False
    start_time: str = "0001-01-01T00:00Z"
    end_time: str = "9999-12-31T00:00Z"


class _Threshold(msgspec.Struct, rename="pascal"):
    reference_code: str | None = None
    periods: list[_Period] = []


class Sensor(msgspec.Struct):
    """A row of `time-series-metadata`."""

    parameter_code: str
    monitoring_location_id: str = ""
    id: str = ""
    computation_identifier: str | None = None
    statistic_id: str | None = None
    primary: str | None = None
    end: datetime | None = None
    sublocation_identifier: str | None = None
    web_description: str | None = None
    parent_time_series_id: str | None = None
    # Decoded only on use, so that thresholds in an unknown shape do not make the whole sensor unreadable.
    thresholds: msgspec.Raw = msgspec.Raw(b"[]")

    def __post_init__(self) -> None:
        if self.end and not self.end.tzinfo:
            self.end = self.end.replace(tzinfo=UTC)  # Local time, in older replies. A few hours do not matter here.

    @property
    def is_instantaneous(self) -> bool:
        if self.computation_identifier:
            return self.computation_identifier == "Instantaneous"
        return self.statistic_id == INSTANTANEOUS

    @property
    def place(self) -> str:
        """Where at the site it is, such as Tailwater."""
        return printable(self.sublocation_identifier or "")

    @property
    def label(self) -> str | None:
        words = dict.fromkeys([self.place, printable(self.web_description or "")])
        return ", ".join(filter(None, words))[:200] or None

    def suppressed_above(self, now: datetime) -> float | None:
        """The value above which USGS publishes nothing from it."""
        try:
            return min(
                period.reference_value
                for threshold in msgspec.json.decode(self.thresholds, type=list[_Threshold])
                for period in threshold.periods
                if threshold.reference_code == _HIGH_LIMIT
                and period.suppress_data
                and period.reference_value is not None
                and datetime.fromisoformat(period.start_time) <= now < datetime.fromisoformat(period.end_time)
            )
        except (msgspec.DecodeError, ValueError, TypeError):  # There is none, or none that can be read.
            return None


class SiteSensor(Sensor):
    """A row of `combined-metadata`."""

    monitoring_location_name: str | None = None
    state_name: str | None = None
    hydrologic_unit_code: str | None = None
    time_zone_abbreviation: str | None = None


SITE_SENSOR_PROPERTIES = (
    "monitoring_location_id,monitoring_location_name,state_name,hydrologic_unit_code,time_zone_abbreviation,"
    "parameter_code,statistic_id,computation_identifier,end"
)


class Location(msgspec.Struct):
    """A row of `monitoring-locations`."""

    id: str = ""
    monitoring_location_name: str | None = None
    # It names standard time, even where clocks change in summer.
    time_zone_abbreviation: str | None = None


class Feature(msgspec.Struct, Generic[T], gc=False):
    properties: T


class DescribedFeature(msgspec.Struct, Generic[T]):
    """A feature with its id and geometry. Readings leave those out, and decode faster for it."""

    properties: T
    id: str | None = None
    geometry: dict[str, Any] | None = None

    @property
    def position(self) -> tuple[float, float] | tuple[None, None]:
        """Longitude and latitude."""
        match (self.geometry or {}).get("coordinates"):
            case [int() | float() as longitude, int() | float() as latitude, *_]:
                return longitude, latitude
        return None, None


class _Link(msgspec.Struct):
    href: str
    rel: str = ""


class _Collection(msgspec.Struct, Generic[T]):
    features: list[T]
    links: list[_Link] = []


@dataclass(frozen=True)
class Page(Generic[T]):
    features: list[T]
    next_url: str | None
    malformed: int = 0


def page_parser(feature: type[T]) -> Callable[[bytes], Page[T]]:
    """Build a parser that counts and skips malformed rows, so that other gauges keep their readings."""
    whole = msgspec.json.Decoder(_Collection[feature])  # type: ignore[valid-type]
    one = msgspec.json.Decoder(feature)

    def parse(body: bytes) -> Page[T]:
        try:
            page = whole.decode(body)
            return Page(page.features, _next_url(page.links))
        except msgspec.ValidationError:
            raw = msgspec.json.decode(body, type=_Collection[msgspec.Raw])
        features = []
        complaint = ""
        for row in raw.features:
            try:
                features.append(one.decode(row))
            except msgspec.ValidationError as error:
                complaint = str(error)
        if not features:
            raise ValueError(f"no row could be read: {complaint}")
        return Page(features, _next_url(raw.links), len(raw.features) - len(features))

    return parse


def _next_url(links: list[_Link]) -> str | None:
    return next((link.href for link in links if link.rel == "next"), None)


parse_observations = page_parser(Feature[Observation])
parse_sensors = page_parser(DescribedFeature[Sensor])
parse_site_sensors = page_parser(DescribedFeature[SiteSensor])
parse_locations = page_parser(DescribedFeature[Location])
