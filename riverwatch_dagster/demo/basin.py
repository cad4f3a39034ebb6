"""An invented basin with a flood under way. Every name and number here is simulated."""

import math
from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Any

from riverwatch_dagster.clock import BUCKET, DAY, HOUR, MINUTE, Window, bucket_start, midnight
from riverwatch_dagster.demo.series import Sample, TimeSeries
from riverwatch_dagster.demo.simulator import Simulator
from riverwatch_dagster.phrases import DISCHARGE, STAGE

HISTORY = 14 * DAY
_FUTURE = 30 * DAY


@dataclass(frozen=True)
class _Gauge:
    """Hours count from the start of the demo."""

    site: str
    name: str
    group: str
    base_ft: float
    rise_ft: float
    crest_hour: float
    silent_hours: tuple[float, float] = (0, 0)
    empty_hours: tuple[float, float] = (0, 0)

    @property
    def flood_stages(self) -> dict[str, float]:
        return {
            name: self.base_ft + feet for name, feet in (("action", 5), ("minor", 7), ("moderate", 10), ("major", 13))
        }

    def stage(self, hour: float) -> float:
        """A small storm last week and the flood itself, each rising fast and falling slowly, over a daily ripple."""
        since_crest = hour - self.crest_hour
        waves = _wave(since_crest) + 0.3 * _wave(since_crest + 190)
        return self.base_ft + self.rise_ft * waves + 0.06 * math.sin(hour * math.tau / 24)


_RIVER, _CREEKS = "Quill River", "Tributaries"
_GAUGES = (
    _Gauge("99000010", "Quill River above Tarn Hollow", _RIVER, 3.1, 9.0, -26),
    _Gauge("99000020", "Quill River at Marrowby", _RIVER, 5.4, 12.0, -14),
    _Gauge("99000030", "Quill River at Osier Bridge", _RIVER, 8.2, 14.5, -3, silent_hours=(-3, 6)),
    _Gauge("99000040", "Quill River at Port Ansel", _RIVER, 11.0, 13.5, 7),
    _Gauge("99000050", "Quill River near Saltmere", _RIVER, 6.5, 11.0, 20),
    _Gauge("99000060", "Bracken Creek near Fennick", _CREEKS, 1.8, 3.2, -30, empty_hours=(-9, 48)),
    _Gauge("99000070", "Little Wend at Harrowgate Mill", _CREEKS, 2.4, 2.5, -20, silent_hours=(-130, -112)),
)


def simulator(start: datetime) -> Simulator:
    names = {gauge.site: f"{gauge.name} (simulated)" for gauge in _GAUGES}
    series = [_series(gauge, parameter, start) for gauge in _GAUGES for parameter in (DISCHARGE, STAGE)]
    return Simulator(series, names, {gauge.site: gauge.flood_stages for gauge in _GAUGES})


def configuration(service: Simulator, notify: str) -> dict[str, Any]:
    """Names and stages are given, so that the first messages need not wait for the refresh queue."""
    gauges = [{"site": g.site, "name": service.names[g.site], "flood_stages": g.flood_stages} for g in _GAUGES]
    return {
        "timezone": "America/Chicago",
        "usgs": {"url": service.usgs_url, "poll_every": "1m"},
        "nws": {"url": service.nws_url},
        "gauges": gauges,
        "groups": [
            {"name": f"{name} (simulated)", "gauges": [gauge.site for gauge in _GAUGES if gauge.group == name]}
            for name in (_RIVER, _CREEKS)
        ],
        "subscribers": [{"name": "this-terminal", "notify": [notify]}],
        "digests": [{"name": "morning", "cron": "0 7 * * *", "to": ["this-terminal"]}],
    }


def _wave(hours: float) -> float:
    return math.exp(-((hours / (12 if hours < 0 else 26)) ** 2))


def _series(gauge: _Gauge, parameter: str, start: datetime) -> TimeSeries:
    samples = []
    for at, _ in Window(midnight((start - HISTORY).date()), bucket_start(start) + _FUTURE).split(BUCKET):
        hour = (at - start) / HOUR
        stage = gauge.stage(hour)
        if gauge.empty_hours[0] < hour < gauge.empty_hours[1]:
            samples.append(Sample(at, None, ("EQUIP",)))
        elif not gauge.silent_hours[0] < hour < gauge.silent_hours[1]:
            samples.append(Sample(at, f"{stage:.2f}" if parameter == STAGE else f"{round(38 * stage**2.1, -1):.0f}"))
    delay: timedelta = (5 + int(gauge.site) % 70 // 5) * MINUTE
    return TimeSeries(gauge.site, parameter, samples, transmits_every=HOUR, delay=delay)
