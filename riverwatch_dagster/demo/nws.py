"""A simulated NWS: flood stages, observed values, forecasts and a limit on requests."""

import math
import threading
from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from typing import Any

from riverwatch_dagster.clock import DAY, MINUTE, iso
from riverwatch_dagster.demo.series import TimeSeries
from riverwatch_dagster.demo.server import Response
from riverwatch_dagster.parameters import DISCHARGE, LEVELS
from riverwatch_dagster.phrases import FLOOD_CATEGORIES

_NOT_DEFINED = -9999
_NO_VALUE = -999
_NO_TIME = "0001-01-01T00:00:00Z"

# When, feet and cfs.
Point = tuple[datetime, float | None, float | None]


@dataclass
class Forecast:
    issued_at: datetime
    points: list[Point]


@dataclass
class PastCrest:
    at: datetime
    stage: float
    flow: float | None = None
    old_datum: bool = False


@dataclass
class Entry:
    """One gauge as the NWS lists it. A site may have several, and its number finds the first."""

    identifier: str
    site: str = ""
    stages: dict[str, float] = field(default_factory=dict)
    flows: dict[str, float] = field(default_factory=dict)
    # What it measures: HG is stage, HP pool, HT tailwater and QR flow.
    pedts: str = "HGIRG"
    # It observes the site's newest reading plus `datum`, unless `observed` says otherwise.
    datum: float = 0
    observed: Point | None = None
    forecast: Forecast | None = None
    # What floods at each stage.
    impacts: dict[float, str] = field(default_factory=dict)
    crests: list[PastCrest] = field(default_factory=list)


@dataclass
class RateLimit:
    requests: int = 10
    within: timedelta = 5 * MINUTE
    says_retry_after: bool = False


class Nws:
    def __init__(
        self,
        flood_stages: Callable[[], dict[str, dict[str, float]]],
        series: Callable[[str], list[TimeSeries]],
        clock: Callable[[], datetime],
    ) -> None:
        """A site in `flood_stages` needs no entry: it is a plain stage gauge, with no observed value."""
        self._flood_stages = flood_stages
        self._series = series
        self._clock = clock
        self.entries: list[Entry] = []
        self.limit: RateLimit | None = None
        self._answered: list[datetime] = []
        self._turn = threading.Lock()

    def add(self, entry: Entry) -> Entry:
        self.entries.append(entry)
        return entry

    def respond(self, path: list[str]) -> Response:
        """`path` is what follows `/nwps/v1/gauges`."""
        if refusal := self._refusal():
            return refusal
        name = path[0] if path else ""
        entry = next((one for one in self.entries if name in (one.identifier, one.site)), None)
        if entry is None and name in self._flood_stages():
            entry = Entry(name, name, self._flood_stages()[name], observed=(self._clock(), None, None))
        if entry and not path[1:]:
            return Response.json(self._gauge(entry))
        if entry and path[1:] == ["stageflow", "forecast"]:
            return Response.json(_forecast(entry))
        return Response.json({"code": 5, "message": f"[{name}] could not find gauge ID", "details": []}, 404)

    def _refusal(self) -> Response | None:
        if not (limit := self.limit):
            return None
        with self._turn:
            now = self._clock()
            self._answered = [at for at in self._answered if at > now - limit.within]
            if len(self._answered) < limit.requests:
                self._answered.append(now)
                return None
            wait = (min(self._answered, default=now) + limit.within - now).total_seconds()
        headers = {"Retry-After": str(math.ceil(wait))} if limit.says_retry_after else {}
        return Response(429, b'{"message": "Too Many Requests"}', headers)

    def _gauge(self, entry: Entry) -> dict[str, Any]:
        primary_unit, secondary_unit = _units(entry)
        observed = _value(entry, entry.observed or self._newest(entry))
        categories = {
            name: {"stage": entry.stages.get(name, _NOT_DEFINED), "flow": entry.flows.get(name, _NOT_DEFINED)}
            for name in FLOOD_CATEGORIES
        }
        return {
            "lid": entry.identifier,
            "usgsId": entry.site,
            "pedts": {"observed": entry.pedts},
            "status": {"observed": observed | {"primaryUnit": primary_unit, "secondaryUnit": secondary_unit}},
            "flood": {
                "stageUnits": "ft",
                "flowUnits": "cfs",
                "categories": categories,
                "impacts": [{"stage": stage, "statement": text} for stage, text in entry.impacts.items()],
                "crests": _crests(entry),
            },
        }

    def _newest(self, entry: Entry) -> Point | None:
        now = self._clock()
        sent = {one.parameter: one.between(now - DAY, now, now) for one in reversed(self._series(entry.site))}
        values = {code: {s.at: float(s.value) for s in samples if s.value} for code, samples in sent.items()}
        heights = next((values[code] for code in LEVELS if values.get(code)), {})
        flows = values.get(DISCHARGE, {})
        if not (at := max(heights or flows, default=None)):
            return None
        return at, round(heights[at] + entry.datum, 2) if heights else None, flows.get(at)


def _crests(entry: Entry) -> dict[str, Any]:
    """As in the real reply, the highest crests and the latest crests are two lists that overlap."""
    highest = sorted(entry.crests, key=lambda crest: crest.stage, reverse=True)
    latest = sorted(entry.crests, key=lambda crest: crest.at, reverse=True)
    return {"historic": [_crest(crest) for crest in highest], "recent": [_crest(crest) for crest in latest]}


def _crest(crest: PastCrest) -> dict[str, Any]:
    return {
        "occurredTime": iso(crest.at),
        "stage": crest.stage,
        "flow": crest.flow or 0,
        "preliminary": "O",
        "olddatum": crest.old_datum,
    }


def _forecast(entry: Entry) -> dict[str, Any]:
    primary_unit, secondary_unit = _units(entry)
    return {
        "issuedTime": iso(entry.forecast.issued_at) if entry.forecast else _NO_TIME,
        "primaryUnits": primary_unit,
        "secondaryUnits": secondary_unit,
        "data": [_value(entry, point) for point in entry.forecast.points] if entry.forecast else [],
    }


def _units(entry: Entry) -> tuple[str, str]:
    return ("kcfs", "ft") if entry.pedts.startswith("Q") else ("ft", "kcfs")


def _value(entry: Entry, point: Point | None) -> dict[str, Any]:
    at, feet, cfs = point or (None, None, None)
    by_unit = {"ft": _NO_VALUE if feet is None else feet, "kcfs": _NO_VALUE if cfs is None else cfs / 1000}
    primary_unit, secondary_unit = _units(entry)
    return {
        "validTime": iso(at) if at else _NO_TIME,
        "primary": by_unit[primary_unit],
        "secondary": by_unit[secondary_unit],
    }
