"""A simulated Water Data OGC API, with the real one's limits and traps, beside a simulated NWS."""

from base64 import urlsafe_b64decode, urlsafe_b64encode
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from datetime import UTC, datetime, timedelta
from itertools import islice
from urllib.parse import urlencode

import pandas as pd

from riverwatch_dagster.clock import DAY, utcnow
from riverwatch_dagster.demo import filters, metadata
from riverwatch_dagster.demo.filters import Filters
from riverwatch_dagster.demo.metadata import Place, Row, location_id
from riverwatch_dagster.demo.nws import Nws
from riverwatch_dagster.demo.series import EARLIEST, LATEST, Sample, TimeSeries
from riverwatch_dagster.demo.server import Request, Response, Server
from riverwatch_dagster.parameters import DISCHARGE, LEVELS

_DEFAULT_LIMIT = 10
_LARGEST_LIMIT = 50_000
_LONGEST_URL = 8200
_LONGEST_SPAN = 1100 * DAY
_UNITS = {DISCHARGE: "ft^3/s"} | dict.fromkeys(LEVELS, "ft")
_CANCELLED = "Long running query has been cancelled."


class Simulator(Server):
    def __init__(
        self,
        series: Iterable[TimeSeries] = (),
        names: dict[str, str] | None = None,
        flood_stages: dict[str, dict[str, float]] | None = None,
        clock: Callable[[], datetime] = utcnow,
        places: dict[str, Place] | None = None,
    ) -> None:
        self.series: dict[str, list[TimeSeries]] = defaultdict(list)
        self.names = names or {}
        self.flood_stages = flood_stages or {}
        self.clock = clock
        self.places = places or {}
        self.nws = Nws(lambda: self.flood_stages, lambda site: self.series.get(site, []), lambda: self.clock())
        # A query for more sites, or for readings over more time, runs too long and is cancelled.
        self.most_sites: int | None = None
        self.longest_span: timedelta | None = None
        # A comma-separated list for any other field is taken as one value, which matches nothing.
        self.list_fields = {"monitoring_location_id", "parameter_code", "time_series_id", "statistic_id"}
        for one in series:
            self.add(one)

    @property
    def usgs_url(self) -> str:
        return f"{self.origin}/ogcapi/v1"

    @property
    def nws_url(self) -> str:
        return f"{self.origin}/nwps/v1"

    def add(self, series: TimeSeries) -> TimeSeries:
        self.series[series.site].append(series)
        self.names.setdefault(series.site, f"Simulated gauge {series.site}")
        return series

    def date(self) -> datetime:
        return self.clock()

    def respond(self, request: Request) -> Response:
        if len(request.target) > _LONGEST_URL:
            return Response(414, b"<html><body>414 Request-URI Too Large</body></html>")
        collections = {
            "continuous": self._continuous,
            "latest-continuous": self._latest,
            "time-series-metadata": self._metadata,
            "monitoring-locations": self._locations,
            "combined-metadata": self._combined,
        }
        match request.path.strip("/").split("/"):
            case ["nwps", "v1", "gauges", *rest]:
                return self.nws.respond(rest)
            case [*_, "collections", name, "items"] if name in collections:
                try:
                    return self._page(request, collections[name](filters.read(request, self.list_fields)))
                except ValueError as error:
                    return Response.json(
                        {"code": "InvalidQuery", "type": "InvalidQuery", "description": str(error)}, 400
                    )
        return Response.json({"code": "NotFound", "description": "Not found"}, 404)

    def _page(self, request: Request, rows: Iterator[Row]) -> Response:
        query = request.query
        limit = int(query.get("limit", _DEFAULT_LIMIT))
        if limit > _LARGEST_LIMIT:
            raise ValueError(f"Limit of {_LARGEST_LIMIT} exceeded")
        start = int(urlsafe_b64decode(query["cursor"]) if "cursor" in query else query.get("offset", 0))
        if start and "sortby" in query:
            raise ValueError("Only the first page of data can be returned when specifying 'sortby'")
        page = list(islice(rows, start, start + limit))
        wanted = query["properties"].split(",") if "properties" in query else None
        if page and (unknown := set(wanted or ()) - page[0].keys()):
            raise ValueError(f"Unknown properties: {', '.join(sorted(unknown))}")
        skips_geometry = query.get("skipGeometry", "").lower() == "true"
        features = [
            {
                "type": "Feature",
                "properties": {name: row[name] for name in wanted} if wanted else row,
                "id": row["id"],
                "geometry": None if skips_geometry else self._point(row),
            }
            for row in page
        ]
        links = []
        if len(page) == limit:
            # Like the real service, an exactly full last page gets a false link back to the second.
            is_last = next(rows, None) is None
            position = {"offset": limit} if is_last else {"cursor": urlsafe_b64encode(b"%d" % (start + limit))}
            rest = {name: value for name, value in query.items() if name not in ("cursor", "offset")}
            links.append({"rel": "next", "href": f"{self.origin}{request.path}?{urlencode(position | rest)}"})
        return Response.json(
            {"type": "FeatureCollection", "features": features, "numberReturned": len(page), "links": links}
        )

    def _place(self, site: str) -> Place:
        return self.places.get(site, Place())

    def _point(self, row: Row) -> Row:
        place = self._place((row.get("monitoring_location_id") or row["id"]).removeprefix("USGS-"))
        return {"type": "Point", "coordinates": [place.longitude, place.latitude]}

    def _matching(self, query: Filters) -> Iterator[TimeSeries]:
        sites = _sites(query, "monitoring_location_id")
        if self.most_sites is not None and len(sites) > self.most_sites:
            raise ValueError(_CANCELLED)
        for site in sites or self.series:
            for series in self.series.get(site, ()):
                if query.allows("parameter_code", series.parameter) and query.allows("time_series_id", series.sensor):
                    yield series

    def _continuous(self, query: Filters) -> Iterator[Row]:
        now = self.clock()
        first, last = _interval(query.arguments.get("time") or query.arguments.get("datetime") or "P365D", now)
        if min(last, now) - first > _LONGEST_SPAN:
            raise ValueError(
                "The requested time envelope is too large, the query must be limited to 1100 day(s) or less"
            )
        if self.longest_span is not None and min(last, now) - first > self.longest_span:
            raise ValueError(_CANCELLED)
        return (_row(series, sample) for series in self._matching(query) for sample in series.between(first, last, now))

    def _latest(self, query: Filters) -> Iterator[Row]:
        for series in self._matching(query):
            yield from (_row(series, sample) for sample in series.sent(self.clock())[-1:])

    def _metadata(self, query: Filters) -> Iterator[Row]:
        return (metadata.sensor(series, self.clock()) for series in self._matching(query))

    def _location(self, site: str) -> Row:
        return metadata.location(site, self.names[site], self._place(site))

    def _locations(self, query: Filters) -> Iterator[Row]:
        sites = _sites(query, "id") or _sites(query, "monitoring_location_id") or self.names
        rows = ((self._location(site), self._place(site)) for site in sites if site in self.names)
        return metadata.search(rows, query)

    def _combined(self, query: Filters) -> Iterator[Row]:
        rows = (
            (self._location(series.site) | metadata.sensor(series, self.clock()), self._place(series.site))
            for series in self._matching(query)
        )
        return metadata.search(rows, query)


def _row(series: TimeSeries, sample: Sample) -> Row:
    return {
        "id": f"{series.sensor}-{sample.at.timestamp():.0f}",
        "time_series_id": series.sensor,
        "monitoring_location_id": location_id(series.site),
        "parameter_code": series.parameter,
        "statistic_id": "00011",
        "time": sample.at,
        "value": sample.value,
        "unit_of_measure": _UNITS.get(series.parameter),
        "approval_status": "Provisional",
        "qualifier": sample.qualifiers,
        "last_modified": sample.at,
    }


def _sites(query: Filters, field: str) -> list[str]:
    return [location.removeprefix("USGS-") for location in query.choices.get(field, [])]


def _interval(text: str, now: datetime) -> tuple[datetime, datetime]:
    if text.startswith("P"):
        return now - pd.Timedelta(text).to_pytimedelta(), LATEST
    first, _, last = text.partition("/")
    return _instant(first, EARLIEST), _instant(last or first, LATEST)


def _instant(text: str, unbounded: datetime) -> datetime:
    instant = unbounded if text == ".." else datetime.fromisoformat(text)
    return instant if instant.tzinfo else instant.replace(tzinfo=UTC)
