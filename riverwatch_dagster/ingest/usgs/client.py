"""The USGS client: many sites to a request, and every row once."""

import os
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from functools import partial
from typing import Any, Self, TypeVar
from urllib.parse import parse_qs, quote, urlencode, urljoin, urlsplit

from riverwatch_dagster.clock import iso
from riverwatch_dagster.errors import ConfigError, SourceError, TooLarge
from riverwatch_dagster.ingest.http import Http, Meter, RetryPolicy
from riverwatch_dagster.ingest.store import Reading, printable
from riverwatch_dagster.ingest.usgs import ogc

PAGE_ROWS = 50_000
LONGEST_SPAN = timedelta(days=1000)
# URLs must stay under 8,000 bytes. This leaves room for the other arguments, and a next link's cursor.
SITE_LIST_BYTES = 7000
# USGS cancels a query after about 60 s. Giving up sooner would drop replies that were on their way.
_CANCELS_WITHIN_SECONDS = 66
_FEW_SITES = 4
_MOST_PAGES = 500
PREFIX = "USGS-"
_ROW = "monitoring_location_id,parameter_code,time_series_id,time,value,qualifier,approval_status"

T = TypeVar("T")
SeriesKey = tuple[str, str]


@dataclass
class Reply:
    """Readings by (site, parameter), then by sensor, then by instant."""

    readings: dict[SeriesKey, dict[str, dict[datetime, Reading]]] = field(default_factory=dict)
    rtt_ms: float = 0
    malformed: int = 0

    def add(self, other: "Reply") -> None:
        self.rtt_ms += other.rtt_ms
        self.malformed += other.malformed
        for key, sensors in other.readings.items():
            ours = self.readings.setdefault(key, {})
            for sensor, rows in sensors.items():
                ours[sensor] = ours[sensor] | rows if sensor in ours else rows


@dataclass(frozen=True)
class Site:
    site_code: str
    name: str | None
    longitude: float | None = None
    latitude: float | None = None


def url_cost(site: str) -> int:
    """The bytes that a site adds to a URL, once a next link has encoded its comma."""
    return len(f"{PREFIX}{site}%2C")


def site_lists(sites: Iterable[str]) -> Iterator[list[str]]:
    """Sites in as few lists as URLs allow."""
    batch: list[str] = []
    room = SITE_LIST_BYTES
    for site in sites:
        if url_cost(site) > room:
            yield batch
            batch, room = [], SITE_LIST_BYTES
        batch.append(site)
        room -= url_cost(site)
    if batch:
        yield batch


def api_key() -> str | None:
    key = os.environ.get("API_USGS_PAT", "").strip()
    if not (key.isascii() and key.isprintable()):
        raise ConfigError("API_USGS_PAT holds characters that no key has; copy the key again.")
    return key or None


class UsgsClient:
    def __init__(self, url: str, retry_policy: RetryPolicy, meter: Meter | None = None) -> None:
        self._url, self._retry_policy = url, retry_policy
        self._http = Http("USGS", url, retry_policy, api_key(), meter)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._http.close()

    def seconds_for(self, sites: int, *, is_slow: bool = False) -> float:
        """How long to wait for a reply. A small request that takes long means a source that is down."""
        seconds = self._retry_policy.seconds
        return max(seconds, _CANCELS_WITHIN_SECONDS) if is_slow or sites > _FEW_SITES else seconds

    def readings(
        self,
        sites: list[str],
        parameters: list[str],
        since: datetime,
        until: datetime | None,
        seconds: float | None = None,
    ) -> Reply:
        """From `since` up to but not including `until`. The sites must fit one URL."""
        last = iso(until - timedelta(seconds=1)) if until else ".."  # The service includes both ends.
        query = {**_filters(sites, parameters), "time": f"{iso(since.replace(microsecond=0))}/{last}"}
        reply = Reply()
        rows: dict[tuple[str, str, str], dict[datetime, Reading]] = defaultdict(dict)
        for page, taken in self.pages(
            "continuous", {**query, "properties": _ROW}, ogc.parse_observations, None, seconds
        ):
            reply.rtt_ms += taken * 1000
            reply.malformed += page.malformed
            for feature in page.features:
                row = feature.properties
                if until is None or since <= row.observed_at < until:
                    rows[row.monitoring_location_id, row.parameter_code, row.time_series_id][row.observed_at] = row
        for (location, parameter, sensor), readings in rows.items():
            if location and parameter:
                reply.readings.setdefault((location.removeprefix(PREFIX), parameter), {})[sensor] = readings
            else:
                reply.malformed += len(readings)
        if reply.malformed and not reply.readings:
            raise SourceError("USGS sent rows that name no site or parameter")
        return reply

    def sensors(self, sites: Iterable[str], parameters: list[str] | None = None) -> dict[SeriesKey, list[ogc.Sensor]]:
        """The sensors that give instantaneous values, by (site, parameter)."""
        found = defaultdict(list)
        for batch in site_lists(sites):
            for sensor in _in_halves(partial(self._sensors, parameters=parameters), batch):
                found[sensor.monitoring_location_id.removeprefix(PREFIX), sensor.parameter_code].append(sensor)
        return dict(found)

    def sites(self, sites: Iterable[str]) -> list[Site]:
        """Names and positions. A site that does not exist is left out."""
        return [site for batch in site_lists(sites) for site in _in_halves(self._sites, batch)]

    def site_sensors(self, query: dict[str, str]) -> list[ogc.DescribedFeature[ogc.SiteSensor]]:
        """A search of every site's sensors."""
        query, seconds = query | {"skipGeometry": "false"}, self.seconds_for(1, is_slow=True)
        pages = self.pages("combined-metadata", query, ogc.parse_site_sensors, None, seconds)
        return [feature for page, _ in pages for feature in page.features]

    def _sensors(self, sites: list[str], parameters: list[str] | None) -> list[ogc.Sensor]:
        query, seconds = _filters(sites, parameters), self.seconds_for(len(sites))
        pages = self.pages("time-series-metadata", query, ogc.parse_sensors, None, seconds)
        features = [feature for page, _ in pages for feature in page.features if feature.properties.is_instantaneous]
        for feature in features:
            feature.properties.id = feature.properties.id or feature.id or ""
            if len(sites) == 1 and not feature.properties.monitoring_location_id:
                feature.properties.monitoring_location_id = PREFIX + sites[0]
        return [feature.properties for feature in features]

    def _sites(self, sites: list[str]) -> list[Site]:
        ids = [PREFIX + site for site in sites]
        # This collection takes a list only as CQL2.
        cql = {"op": "and", "args": [{"op": "in", "args": [{"property": "id"}, ids]}]} if len(ids) > 1 else None
        query = {"skipGeometry": "false"} | ({} if cql else {"id": ids[0]})
        pages = self.pages("monitoring-locations", query, ogc.parse_locations, cql, self.seconds_for(len(sites)))
        return [_site(feature) for page, _ in pages for feature in page.features]

    def pages(
        self,
        collection: str,
        query: dict[str, str],
        parse: Callable[[bytes], ogc.Page[T]],
        cql: Any = None,
        seconds: float | None = None,
    ) -> Iterator[tuple[ogc.Page[T], float]]:
        """Each page, with the seconds it took."""
        arguments = {"f": "json", "limit": PAGE_ROWS, "skipGeometry": "true", **query}
        url = f"{self._url}/collections/{collection}/items?{urlencode(arguments, safe=',:/', quote_via=quote)}"
        seen = {url}
        while True:
            page, taken = self._http.fetch(url, parse, cql, seconds)
            yield page, taken
            if not page.next_url or not page.features or _is_false_link(url, page.next_url):
                return
            url = urljoin(url, page.next_url)
            if url in seen or len(seen) >= _MOST_PAGES:
                raise SourceError("USGS's next links never reach a last page")
            seen.add(url)


def _in_halves(ask: Callable[[list[str]], list[T]], sites: list[str]) -> list[T]:
    """Splits a query that USGS cancels. One that timed out is not split, since the source may be down."""
    try:
        return ask(sites)
    except TooLarge as error:
        if len(sites) == 1 or not error.status:
            raise
    return _in_halves(ask, sites[: len(sites) // 2]) + _in_halves(ask, sites[len(sites) // 2 :])


def _is_false_link(url: str, next_url: str) -> bool:
    """An exactly full last page of a cursor chain carries an `offset=` link, which leads back to an earlier page."""
    here, there = (parse_qs(urlsplit(link).query) for link in (url, next_url))
    return "cursor" in here and "offset" in there


def _filters(sites: list[str], parameters: list[str] | None) -> dict[str, str]:
    locations = {"monitoring_location_id": ",".join(PREFIX + site for site in sites)}
    return locations | ({"parameter_code": ",".join(parameters)} if parameters else {})


def _site(feature: ogc.DescribedFeature[ogc.Location]) -> Site:
    code = (feature.properties.id or feature.id or "").removeprefix(PREFIX)
    name = printable(feature.properties.monitoring_location_name or "") or None
    return Site(code, name, *feature.position)
