"""The client of USGS's Water Data API. It asks for many sites in one request, and follows pages to their end."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field, replace
from datetime import datetime, timedelta
from functools import partial
from itertools import chain
from typing import Any, Generic, Self, TypeVar
from urllib.parse import parse_qs, quote, urlencode, urljoin, urlsplit

from riverwatch_dagster.clock import HOUR, iso
from riverwatch_dagster.config import model
from riverwatch_dagster.errors import ConfigError, SourceError, TooLarge
from riverwatch_dagster.ingest.files import zones
from riverwatch_dagster.ingest.http import Http, Meter, RetryPolicy
from riverwatch_dagster.ingest.store import Reading, printable
from riverwatch_dagster.ingest.usgs import ogc
from riverwatch_dagster.ingest.usgs.lists import PARAMETER_FIELD, SITE_FIELD, Query, Selection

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
# A site number and a parameter code.
SeriesKey = tuple[str, str]
# Each page, with the seconds that it took.
TimedPages = Iterator[tuple[ogc.Page[T], float]]


@dataclass(frozen=True)
class _Answer(Generic[T]):
    has_rows: bool
    pages: TimedPages[T]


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
    # How far its standard time is ahead of UTC.
    utc_offset_hours: float | None = None


def url_cost(site: str) -> int:
    """The bytes that a site adds to a URL, once a next link has encoded its comma."""
    return len(f"{PREFIX}{site}%2C")


def site_lists(sites: Iterable[str]) -> Iterator[list[str]]:
    """Divide sites into as few lists as the length of a URL allows."""
    batch: list[str] = []
    room = SITE_LIST_BYTES
    for site in sites:
        if url_cost(site) > room:
            yield batch
            batch = []
            room = SITE_LIST_BYTES
        batch.append(site)
        room -= url_cost(site)
    if batch:
        yield batch


def api_key() -> str | None:
    """The USGS key, if one is set. Raises ConfigError for one that cannot be sent in a header."""
    key = model.api_key()
    if key and not (key.isascii() and key.isprintable()):
        raise ConfigError("API_USGS_PAT holds characters that no key has; copy the key again.")
    return key


class UsgsClient:
    def __init__(self, url: str, retry_policy: RetryPolicy, meter: Meter | None = None) -> None:
        self._url = url
        self._retry_policy = retry_policy
        key = api_key()
        advice = {403: "check API_USGS_PAT"} if key else {429: "set API_USGS_PAT to a USGS key for a larger quota"}
        self._http = Http("USGS", url, retry_policy, key, meter, advice)
        # The collections that are asked with CQL2, because they did not split a comma-separated list.
        self.cql2_collections: set[str] = set()
        # The (collection, field) pairs for which a comma-separated list has brought rows.
        self._working_lists: set[tuple[str, str]] = set()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._http.close()

    def seconds_for(self, sites: int, *, is_slow: bool = False) -> float:
        """How long to wait for a reply. A small request gets less time, since a delay then means that USGS is down."""
        seconds = self._retry_policy.seconds
        if is_slow or sites > _FEW_SITES:
            return max(seconds, _CANCELS_WITHIN_SECONDS)
        return seconds

    def readings(
        self,
        sites: list[str],
        parameters: list[str],
        since: datetime,
        until: datetime | None,
        seconds: float | None = None,
    ) -> Reply:
        """Fetch readings from `since` up to but not including `until`. The sites must fit in one URL."""
        last = iso(until - timedelta(seconds=1)) if until else ".."  # The service includes both ends.
        arguments = {"time": f"{iso(since.replace(microsecond=0))}/{last}", "properties": _ROW}
        selection = Selection(arguments, choices(sites, parameters))
        reply = Reply()
        rows: dict[tuple[str, str, str], dict[datetime, Reading]] = defaultdict(dict)
        for page, taken in self._select("continuous", selection, ogc.parse_observations, seconds):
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

    def site_sensors(self, selection: Selection) -> list[ogc.DescribedFeature[ogc.SiteSensor]]:
        """Search the sensors of all sites."""
        selection = replace(selection, arguments=selection.arguments | {"skipGeometry": "false"})
        pages = self._select("combined-metadata", selection, ogc.parse_site_sensors, self.seconds_for(1, is_slow=True))
        return [feature for page, _ in pages for feature in page.features]

    def _sensors(self, sites: list[str], parameters: list[str] | None) -> list[ogc.Sensor]:
        selection = Selection({}, choices(sites, parameters or []))
        pages = self._select("time-series-metadata", selection, ogc.parse_sensors, self.seconds_for(len(sites)))
        features = [feature for page, _ in pages for feature in page.features if feature.properties.is_instantaneous]
        # Older replies give the id only on the feature, and may not name the site.
        for feature in features:
            feature.properties.id = feature.properties.id or feature.id or ""
            if len(sites) == 1 and not feature.properties.monitoring_location_id:
                feature.properties.monitoring_location_id = PREFIX + sites[0]
        return [feature.properties for feature in features]

    def _sites(self, sites: list[str]) -> list[Site]:
        # This collection takes a list only as CQL2.
        query = Selection({"skipGeometry": "false"}, {"id": [PREFIX + site for site in sites]}).with_cql2()
        seconds = self.seconds_for(len(sites))
        pages = self.pages("monitoring-locations", query.arguments, ogc.parse_locations, query.cql, seconds)
        return [_site(feature) for page, _ in pages for feature in page.features]

    def _select(
        self, collection: str, selection: Selection, parse: Callable[[bytes], ogc.Page[T]], seconds: float | None
    ) -> TimedPages[T]:
        """The pages of a selection, whose lists are sent in a form that USGS understands."""
        ask = partial(self._ask, collection, parse, seconds)
        if collection in self.cql2_collections:
            return ask(selection.with_cql2()).pages
        with_commas = ask(selection.with_commas())
        lists = {(collection, name) for name in selection.lists}
        if with_commas.has_rows:
            self._working_lists |= lists
        if lists <= self._working_lists:
            return with_commas.pages

        # Either there are no rows, or USGS did not split a list.
        one_site_has_rows = SITE_FIELD in selection.lists and ask(selection.one_site()).has_rows
        try:
            with_cql2 = ask(selection.with_cql2())
        except SourceError as error:
            if one_site_has_rows or not _is_refusal(error):
                raise
            return with_commas.pages
        # CQL2 is tried even if that one site had nothing, because it may be a silent gauge.
        if with_cql2.has_rows:
            self.cql2_collections.add(collection)
            return with_cql2.pages
        if one_site_has_rows:
            raise SourceError("USGS has rows for one site alone, but sends none when asked for several sites")
        return with_commas.pages

    def _ask(
        self, collection: str, parse: Callable[[bytes], ogc.Page[T]], seconds: float | None, query: Query
    ) -> "_Answer[T]":
        """Fetch the first page now, and leave the others until they are read."""
        pages = self.pages(collection, query.arguments, parse, query.cql, seconds)
        first_page, taken = next(pages)
        return _Answer(has_rows=bool(first_page.features), pages=chain([(first_page, taken)], pages))

    def pages(
        self,
        collection: str,
        query: dict[str, str],
        parse: Callable[[bytes], ogc.Page[T]],
        cql: Any = None,
        seconds: float | None = None,
    ) -> TimedPages[T]:
        """Send one query and follow its next links. There is always a first page, though it may be empty."""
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
    middle = len(sites) // 2
    return _in_halves(ask, sites[:middle]) + _in_halves(ask, sites[middle:])


def _is_false_link(url: str, next_url: str) -> bool:
    """An exactly full last page of a cursor chain carries an `offset=` link, which leads back to an earlier page."""
    return "cursor" in parse_qs(urlsplit(url).query) and "offset" in parse_qs(urlsplit(next_url).query)


def _is_refusal(error: SourceError) -> bool:
    """Whether USGS refused the form of a request, as opposed to being down, busy or slow."""
    return error.status in (400, 404, 405, 415, 501) and not isinstance(error, TooLarge)


def choices(sites: Iterable[str], parameters: Iterable[str]) -> dict[str, list[str]]:
    """The `choices` of a selection for these sites and parameters. An empty list selects all."""
    return {SITE_FIELD: [PREFIX + site for site in sites], PARAMETER_FIELD: list(parameters)}


def _site(feature: ogc.DescribedFeature[ogc.Location]) -> Site:
    code = (feature.properties.id or feature.id or "").removeprefix(PREFIX)
    name = printable(feature.properties.monitoring_location_name or "") or None
    zone = zones.fixed_zone(feature.properties.time_zone_abbreviation or "")
    longitude, latitude = feature.position
    return Site(code, name, longitude, latitude, zone.utcoffset(None) / HOUR if zone else None)
