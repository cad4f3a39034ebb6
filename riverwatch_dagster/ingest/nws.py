"""Flood stages from the National Weather Service."""

from typing import Self

import msgspec

from riverwatch_dagster.config.gauges import FLOOD_CATEGORIES
from riverwatch_dagster.errors import SourceError
from riverwatch_dagster.ingest.http import HURRIED, Http

_NOT_DEFINED = (-999, -9999)


class _Category(msgspec.Struct):
    stage: float | None = None


class _Flood(msgspec.Struct, rename="camel"):
    stage_units: str = "ft"
    categories: dict[str, _Category] = {}


class _Gauge(msgspec.Struct, rename="camel"):
    usgs_id: str | None
    flood: _Flood | None = None


class NwsClient:
    def __init__(self, url: str) -> None:
        self._url = url
        self._http = Http("the NWS", url, HURRIED)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._http.close()

    def flood_stages(self, site: str) -> dict[str, float]:
        """Feet by category. Empty for a gauge that the NWS does not know, as many are."""
        try:
            gauge, _ = self._http.fetch(f"{self._url}/gauges/{site}", msgspec.json.Decoder(_Gauge).decode)
        except SourceError as error:
            if error.status == 404:
                return {}
            raise
        # The path takes an NWS identifier too, so the answer could be about another gauge.
        if gauge.usgs_id != site or not gauge.flood or gauge.flood.stage_units != "ft":
            return {}
        stages = {name: gauge.flood.categories.get(name, _Category()).stage for name in FLOOD_CATEGORIES}
        return {name: stage for name, stage in stages.items() if stage is not None and stage not in _NOT_DEFINED}
