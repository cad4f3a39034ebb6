"""The shapes of the Water Data OGC API's replies."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import UTC, datetime
from typing import Any, Generic, TypeVar

import msgspec

from riverwatch_dagster.ingest.store import Reading

T = TypeVar("T")


class Observation(Reading, gc=False):
    """A row of `continuous` or `latest-continuous`."""

    observed_at: datetime = msgspec.field(name="time")
    qualifiers: tuple[str, ...] | None = msgspec.field(name="qualifier", default=None)
    approval: str | None = msgspec.field(name="approval_status", default=None)
    monitoring_location_id: str = ""
    parameter_code: str = ""
    time_series_id: str = ""


class Sensor(msgspec.Struct):
    """A row of `time-series-metadata`."""

    monitoring_location_id: str
    parameter_code: str
    id: str = ""
    computation_identifier: str | None = None
    primary: str | None = None
    end: datetime | None = None

    def __post_init__(self) -> None:
        if self.end and not self.end.tzinfo:
            self.end = self.end.replace(tzinfo=UTC)  # Local time, in older replies. A few hours do not matter here.


class Location(msgspec.Struct):
    """A row of `monitoring-locations`."""

    id: str = ""
    monitoring_location_name: str | None = None


class Feature(msgspec.Struct, Generic[T], gc=False):
    properties: T


class DescribedFeature(msgspec.Struct, Generic[T]):
    """With the parts that readings can do without, and are faster without."""

    properties: T
    id: str | None = None
    geometry: dict[str, Any] | None = None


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
    """A malformed row is counted and left out, so that it costs no other gauge its readings."""
    whole = msgspec.json.Decoder(_Collection[feature])  # type: ignore[valid-type]
    one = msgspec.json.Decoder(feature)

    def parse(body: bytes) -> Page[T]:
        try:
            page = whole.decode(body)
            return Page(page.features, _next_url(page.links))
        except msgspec.ValidationError:
            raw = msgspec.json.decode(body, type=_Collection[msgspec.Raw])
        features, complaint = [], ""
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
parse_locations = page_parser(DescribedFeature[Location])
