"""Finding live gauges in USGS's metadata. The service narrows a search, and each row is checked again here."""

import math
import re
from collections import Counter, defaultdict
from collections.abc import Callable
from dataclasses import dataclass, replace
from datetime import datetime
from typing import NamedTuple

from riverwatch_dagster.clock import DAY
from riverwatch_dagster.config.values import require_usgs, site_code
from riverwatch_dagster.errors import SourceError, TooLarge
from riverwatch_dagster.ingest.search import regions, site_names
from riverwatch_dagster.ingest.store import printable
from riverwatch_dagster.ingest.usgs import ogc
from riverwatch_dagster.ingest.usgs.client import PREFIX, UsgsClient, choices
from riverwatch_dagster.ingest.usgs.lists import Selection
from riverwatch_dagster.parameters import DISCHARGE, LEVELS

# Long enough to find a gauge that a flood has just put out of action.
LIVE_WITHIN = 14 * DAY
# A search around a point widens until it finds something.
RADII_MILES = (25, 100)
_EARTH_RADIUS_MILES = 3958.8
_PARAMETERS = (DISCHARGE, *LEVELS)
_MOST_FRAGMENTS = 8
_SITE_ARGUMENT = re.compile(r"\d{7,}|USGS-\S*|USGS[: ]*\d+|\S*usgs\.gov/\S*", re.IGNORECASE)

_Feature = ogc.DescribedFeature[ogc.SiteSensor]


class Point(NamedTuple):
    latitude: float
    longitude: float

    def miles_to(self, other: "Point") -> float:
        south = math.radians(self.latitude)
        north = math.radians(other.latitude)
        across = math.radians(other.longitude - self.longitude)
        haversine = math.sin((north - south) / 2) ** 2 + math.cos(south) * math.cos(north) * math.sin(across / 2) ** 2
        return 2 * _EARTH_RADIUS_MILES * math.asin(min(1, math.sqrt(haversine)))

    def box(self, miles: float) -> str:
        """West, south, east and north of everything within that distance."""
        up = math.degrees(miles / _EARTH_RADIUS_MILES)
        across = up / math.cos(math.radians(min(89, abs(self.latitude) + up)))
        west = max(-180, self.longitude - across)
        east = min(180, self.longitude + across)
        south = max(-90, self.latitude - up)
        north = min(90, self.latitude + up)
        return f"{west:.4f},{south:.4f},{east:.4f},{north:.4f}"


@dataclass(frozen=True)
class Search:
    """The conditions of a search. A gauge must meet every one that is given."""

    words: str = ""
    sites: tuple[str, ...] = ()
    state: str | None = None
    near: Point | None = None
    basin: str | None = None


@dataclass(frozen=True)
class Found:
    site_code: str
    site_name: str
    parameters: list[str]
    latitude: float | None
    longitude: float | None
    state: str | None
    basin: str | None
    timezone: str | None
    distance_miles: float | None = None

    @property
    def worth_watching(self) -> list[str]:
        """The parameters for `init` to write: discharge and one level, where the gauge has them."""
        height = next((code for code in LEVELS if code in self.parameters), None)
        return [code for code in self.parameters if code in (DISCHARGE, height)]


@dataclass(frozen=True)
class Results:
    """Gauges in order of distance for a search with `near`, and otherwise by site number, which runs downstream."""

    gauges: list[Found]
    # How many more met the search, but cannot be watched.
    not_reporting: int
    of_other_agencies: int

    @property
    def timezone(self) -> str | None:
        """The time zone of most of the gauges."""
        zones = Counter(gauge.timezone for gauge in self.gauges if gauge.timezone)
        return max(zones, key=zones.__getitem__, default=None)


def point(text: str) -> Point:
    try:
        latitude, longitude = map(float, text.replace("\N{MINUS SIGN}", "-").split(","))
    except ValueError:
        raise ValueError(f"{text!r} is not a latitude and longitude in degrees, such as 48.42,-122.33") from None
    if not (abs(latitude) <= 90 and abs(longitude) <= 180):
        raise ValueError(f"{text!r} is not on Earth; give the latitude first, as in 48.42,-122.33")
    return Point(latitude, longitude)


def basin(text: str) -> str:
    code = text.strip()
    if not re.fullmatch(r"([0-9]{2}){1,6}", code):
        raise ValueError(
            f"{text!r} is not a hydrologic unit code, which has 2, 4, 6, 8, 10 or 12 digits, as in 17110007"
        )
    return code


def sites_and_words(arguments: tuple[str, ...]) -> tuple[tuple[str, ...], str]:
    """Separate site numbers from words. Raises ValueError for what can only be a wrong site number."""
    arguments = tuple(argument for argument in arguments if argument.upper() != "USGS")  # As in `USGS 12200500`.
    are_numbers = all(argument.isdecimal() for argument in arguments)
    sites = []
    words = []
    for argument in arguments:
        if are_numbers or _SITE_ARGUMENT.fullmatch(argument.strip()):
            sites.append(site_code(argument))
        else:
            require_usgs(argument)
            words.append(argument)
    return tuple(dict.fromkeys(sites)), " ".join(words).strip()


def find(usgs: UsgsClient, search: Search, now: datetime) -> Results:
    for miles in RADII_MILES:
        results = _within(usgs, search, miles, now)
        if results.gauges or not search.near:
            break
    return results


def _within(usgs: UsgsClient, search: Search, miles: float, now: datetime) -> Results:
    there = _gauges_there(usgs, search, miles, now)
    strict = _named(there, search, site_names.matches)
    if strict.gauges:
        return strict
    return _named(there, search, site_names.resembles)


def _gauges_there(usgs: UsgsClient, search: Search, miles: float, now: datetime) -> list[Found]:
    by_site = defaultdict(list)
    for feature in _ask(usgs, search, miles):
        if feature.properties.is_instantaneous and feature.properties.parameter_code in _PARAMETERS:
            by_site[feature.properties.monitoring_location_id].append(feature)
    gauges = [_gauge(features, search.near, now) for features in by_site.values()]
    return [gauge for gauge in gauges if _is_in_place(gauge, search, miles)]


def _named(gauges: list[Found], search: Search, fits: Callable[[str, str], bool]) -> Results:
    """The live USGS gauges whose names fit the search's words, nearest first."""
    named = [gauge for gauge in gauges if not search.words or fits(search.words, gauge.site_name)]
    ours = [gauge for gauge in named if gauge.site_code.isdecimal()]
    live = [gauge for gauge in ours if gauge.parameters]
    live.sort(key=lambda gauge: (gauge.distance_miles or 0, gauge.site_code))
    return Results(live, not_reporting=len(ours) - len(live), of_other_agencies=len(named) - len(ours))


def _ask(usgs: UsgsClient, search: Search, miles: float) -> list[_Feature]:
    filters = {
        "statistic_id": ogc.INSTANTANEOUS,
        "state_name": search.state,
        "bbox": search.near and search.near.box(miles),
        "hydrologic_unit_code": search.basin,
    }
    plain = {name: value for name, value in filters.items() if value}
    narrow = plain | {"properties": ogc.SITE_SENSOR_PROPERTIES}
    sites_and_parameters = choices(search.sites, _PARAMETERS)
    # A fragment holds only letters and digits, so nothing that was typed can act as CQL.
    if fragments := site_names.sure_fragments(search.words)[:_MOST_FRAGMENTS]:
        tests = (f"CASEI(monitoring_location_name) LIKE CASEI('%{fragment}%')" for fragment in fragments)
        narrow |= {"filter-lang": "cql2-text", "filter": " AND ".join(tests)}
    try:
        return usgs.site_sensors(Selection(narrow, sites_and_parameters))
    except SourceError as error:
        if error.status != 400 or isinstance(error, TooLarge):
            raise
    # USGS did not understand that query. This one has a larger reply, but uses fewer of the API's features.
    return usgs.site_sensors(Selection(plain, sites_and_parameters))


def _gauge(features: list[_Feature], near: Point | None, now: datetime) -> Found:
    site = features[0].properties
    longitude, latitude = features[0].position
    sensors = [feature.properties for feature in features]
    live = {sensor.parameter_code for sensor in sensors if sensor.end and now - sensor.end < LIVE_WITHIN}
    gauge = Found(
        site_code=site.monitoring_location_id.removeprefix(PREFIX),
        site_name=printable(site.monitoring_location_name or ""),
        parameters=sorted(live),
        latitude=latitude,
        longitude=longitude,
        state=site.state_name,
        basin=site.hydrologic_unit_code,
        timezone=regions.timezone(site.state_name, site.time_zone_abbreviation, longitude),
    )
    if near is None or latitude is None or longitude is None:
        return gauge
    return replace(gauge, distance_miles=round(near.miles_to(Point(latitude, longitude)), 2))


def _is_in_place(gauge: Found, search: Search, miles: float) -> bool:
    """Where a row does not say its state or basin, the service's own filter is believed."""
    return (
        (not search.sites or gauge.site_code in search.sites)
        and (not search.state or gauge.state in (None, search.state))
        and (not search.basin or gauge.basin is None or gauge.basin.startswith(search.basin))
        and (not search.near or (gauge.distance_miles is not None and gauge.distance_miles <= miles))
    )
