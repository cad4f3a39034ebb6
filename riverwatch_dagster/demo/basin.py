"""An invented basin with a flood under way. Every name and number here is simulated."""

import math
from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Any

from riverwatch_dagster.clock import BUCKET, DAY, HOUR, MINUTE, Window, bucket_start, midnight
from riverwatch_dagster.config.model import Config
from riverwatch_dagster.db.database import Database
from riverwatch_dagster.demo.metadata import Place
from riverwatch_dagster.demo.nws import Entry, Forecast, PastCrest
from riverwatch_dagster.demo.series import Sample, TimeSeries
from riverwatch_dagster.demo.simulator import Simulator
from riverwatch_dagster.ingest.backfill import Backfill, request_again
from riverwatch_dagster.parameters import DISCHARGE, STAGE
from riverwatch_dagster.phrases import FLOOD_CATEGORIES
from riverwatch_dagster.refresh import queue as refresh_queue

HISTORY = 30 * DAY
_FUTURE = 30 * DAY
# Each storm's hour, counted from the flood's, and its size. Estimates learn from the earlier ones.
_STORMS = ((-640, 0.3), (-520, 0.42), (-410, 0.22), (-300, 0.38), (-205, 0.18), (-120, 0.33), (0, 1))
_SPIKE_FT = 9
_IMPACTS = {
    "action": "Simulated: water reaches the towpath and the lowest fields.",
    "minor": "Simulated: Ferry Lane and the riverside parking lot flood.",
    "moderate": "Simulated: water enters the houses on Mill Street.",
    "major": "Simulated: the levee is overtopped, and the town bridge closes.",
}
# Past crests: how many days ago each was, and the category whose stage it passed by a foot.
_CRESTS = ((1300, "minor"), (2750, "moderate"), (6900, "major"))


@dataclass(frozen=True)
class _Gauge:
    """Hours count from the start of the demo."""

    site: str
    name: str
    group: str
    position: tuple[float, float]
    base_ft: float
    rise_ft: float
    crest_hour: float
    # From action to major.
    stages: tuple[float, ...] = ()
    silent_hours: tuple[float, float] = (0, 0)
    empty_hours: tuple[float, float] = (0, 0)
    spike_hour: float | None = None
    is_forecast: bool = False
    # The height of a cloudburst's rise, which crests half an hour into the demo.
    cloudburst_ft: float = 0

    @property
    def flood_stages(self) -> dict[str, float]:
        return dict(zip(FLOOD_CATEGORIES, self.stages, strict=False))

    def stage(self, hour: float) -> float:
        """Each storm rises fast and falls slowly, and no two gauges get quite the same of it."""
        own = int(self.site) // 10
        waves = sum(size * (1 + 0.04 * math.sin(own * at)) * _wave(hour - self.crest_hour - at) for at, size in _STORMS)
        daily_cycle = 0.04 * math.sin(hour * math.tau / 24 + own)
        cloudburst = self.cloudburst_ft * _wave(10 * (hour - 0.5))
        return self.base_ft + self.rise_ft * waves + daily_cycle + cloudburst


_RIVER = "Quill River"
_CREEKS = "Tributaries"
_GAUGES = (
    _Gauge("99000010", "Quill River above Tarn Hollow", _RIVER, (40.61, -89.02), 3.1, 6.0, -14, (10, 12, 14, 16)),
    _Gauge("99000020", "Quill River at Marrowby", _RIVER, (40.52, -89.14), 5.4, 9.5, 1, (11, 13, 16, 19)),
    # Like most gauges that have died in real floods, it has no flood stages.
    _Gauge("99000030", "Quill River at Osier", _RIVER, (40.44, -89.25), 8.2, 11.0, 2, silent_hours=(-6, 30)),
    _Gauge(
        "99000040",
        "Quill River at Port Ansel",
        _RIVER,
        (40.35, -89.39),
        11.0,
        13.5,
        14,
        (17, 19, 21, 24),
        is_forecast=True,
    ),
    _Gauge("99000050", "Quill River near Saltmere", _RIVER, (40.23, -89.52), 6.5, 7.0, 26, (12, 14, 17, 20)),
    _Gauge(
        "99000060",
        "Bracken Creek near Fennick",
        _CREEKS,
        (40.57, -89.27),
        1.8,
        2.0,
        -55,
        (7, 9, 12, 15),
        empty_hours=(-9, 48),
    ),
    _Gauge(
        "99000070",
        "Little Wend at Harrowgate Mill",
        _CREEKS,
        (40.38, -89.12),
        2.4,
        2.5,
        -16,
        (7, 9, 12, 15),
        silent_hours=(-100, -82),
        spike_hour=-5,
    ),
    _Gauge("99000080", "Cinder Run at Halt Road", _CREEKS, (40.31, -89.21), 1.2, 0.8, -30, cloudburst_ft=16),
)
# The river is still below this level when the demo starts, so the rule is announced ahead of the water.
_RULE = {"name": "boat ramp", "site": "99000040", "above": 16}


def simulator(start: datetime) -> Simulator:
    service = Simulator(
        [_series(gauge, parameter, start) for gauge in _GAUGES for parameter in (DISCHARGE, STAGE)],
        {gauge.site: f"{gauge.name} (simulated)" for gauge in _GAUGES},
        places={gauge.site: Place(*gauge.position, "Illinois", "071300030304", "CST") for gauge in _GAUGES},
    )
    for number, gauge in enumerate(_GAUGES, 1):
        if gauge.stages:
            service.nws.add(_nws_entry(f"SIMU{number}", gauge, start))
    return service


def configuration(service: Simulator, notify: str, public_url: str, start: datetime) -> dict[str, Any]:
    """Names and stages are given, so that the first messages need not wait for the refresh queue."""
    gauges = [
        {"site": gauge.site, "name": service.names[gauge.site]}
        | ({"flood_stages": gauge.flood_stages} if gauge.stages else {})
        for gauge in _GAUGES
    ]
    return {
        "timezone": "America/Chicago",
        "history_from": (start - HISTORY).date(),
        "public_url": public_url,
        "usgs": {"url": service.usgs_url, "poll_every": "1m"},
        "nws": {"url": service.nws_url},
        "gauges": gauges,
        "groups": [
            {"name": f"{name} (simulated)", "gauges": [gauge.site for gauge in _GAUGES if gauge.group == name]}
            for name in (_RIVER, _CREEKS)
        ],
        "alarms": [_RULE],
        "subscribers": [{"name": "this-terminal", "notify": [notify]}],
        "digests": [{"name": "morning", "cron": "0 7 * * *", "to": ["this-terminal"]}],
    }


def store_history(db: Database, config: Config, now: datetime) -> None:
    """Before the first poll, which needs it to know high water and to estimate. A run then fills the partitions."""
    window = Window(midnight(config.history_from), bucket_start(now))
    Backfill(db, config, now, lambda _: None, lambda _: None).window(window)
    request_again(db, window)
    # The first flood message can then say what the level means.
    refresh_queue.request(db, ["flood_stages"], None, now)
    refresh_queue.drain(db, config, now, services=["nws"])


def _wave(hours: float) -> float:
    return math.exp(-((hours / (12 if hours < 0 else 26)) ** 2))


def _series(gauge: _Gauge, parameter: str, start: datetime) -> TimeSeries:
    samples = []
    spike_at = None if gauge.spike_hour is None else bucket_start(start + gauge.spike_hour * HOUR)
    for at, _ in Window(midnight((start - HISTORY).date()), bucket_start(start) + _FUTURE).split(BUCKET):
        hour = (at - start) / HOUR
        stage = gauge.stage(hour) + (_SPIKE_FT if at == spike_at else 0)
        if gauge.empty_hours[0] < hour < gauge.empty_hours[1]:
            samples.append(Sample(at, None, ("EQUIP",)))
        elif not gauge.silent_hours[0] < hour < gauge.silent_hours[1]:
            samples.append(Sample(at, f"{stage:.2f}" if parameter == STAGE else f"{round(38 * stage**2.1, -1):.0f}"))
    delay: timedelta = (5 + int(gauge.site) % 70 // 5) * MINUTE
    # An hourly transmission could keep the cloudburst out of the demo's first hour.
    transmits_every = BUCKET if gauge.cloudburst_ft else HOUR
    return TimeSeries(gauge.site, parameter, samples, transmits_every=transmits_every, delay=delay)


def _nws_entry(identifier: str, gauge: _Gauge, start: datetime) -> Entry:
    stages = gauge.flood_stages
    return Entry(
        identifier,
        gauge.site,
        stages,
        forecast=_forecast(gauge, start) if gauge.is_forecast else None,
        impacts={stages[category]: statement for category, statement in _IMPACTS.items()},
        crests=[PastCrest(start - days * DAY, stages[category] + 1) for days, category in _CRESTS],
    )


def _forecast(gauge: _Gauge, start: datetime) -> Forecast:
    issued_at = start.replace(minute=0, second=0, microsecond=0) - HOUR
    times = (issued_at + hours * HOUR for hours in range(0, 73, 3))
    return Forecast(issued_at, [(at, round(gauge.stage((at - start) / HOUR), 1), None) for at in times])
