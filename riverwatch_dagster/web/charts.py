"""Where things go on a chart. Positions are percentages from the top left, so a chart fits any width."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import UTC, datetime
from typing import NamedTuple
from zoneinfo import ZoneInfo

from riverwatch_dagster.clock import DAY, HOUR, Window
from riverwatch_dagster.parameters import LEVELS
from riverwatch_dagster.web.traces import Point

# A chart spans at least this much, so that a ripple does not look like a flood.
_LEAST_FEET, _LEAST_SHARE = 1.0, 0.2


class Tick(NamedTuple):
    position: float
    label: str


@dataclass(frozen=True)
class Frame:
    window: Window
    low: float
    high: float

    def x(self, at: datetime) -> float:
        return _percent((at - self.window.start) / (self.window.end - self.window.start))

    def y(self, value: float) -> float:
        return _percent((self.high - value) / (self.high - self.low))


@dataclass(frozen=True)
class Curve:
    frame: Frame
    line: str
    area: str
    # Readings with a gap on both sides, which a line would not show.
    dots: str
    last: Point


def sparkline(trace: list[Point], parameter_code: str, window: Window) -> Curve | None:
    return curve(trace, frame_for([point.value for point in trace], parameter_code, window)) if trace else None


def _percent(share: float) -> float:
    return round(100 * min(max(share, 0), 1), 2)


def frame_for(values: list[float], parameter_code: str, window: Window) -> Frame:
    low, high = min(values), max(values)
    least = _LEAST_FEET if parameter_code in LEVELS else _LEAST_SHARE * max(abs(low), abs(high)) or 1
    margin = max((least - (high - low)) / 2, 0.1 * (high - low))
    return Frame(window, max(low - margin, 0) if low >= 0 else low - margin, high + margin)


def path(points: Iterable[tuple[float, float]]) -> str:
    return "M" + " ".join(f"{x:g},{y:g}" for x, y in points)


def curve(trace: list[Point], frame: Frame) -> Curve:
    stretches: dict[int, list[tuple[float, float]]] = {}
    for point in trace:
        stretches.setdefault(point.stretch, []).append((frame.x(point.at), frame.y(point.value)))
    line = area = dots = ""
    for stretch in stretches.values():
        drawn = path(stretch)
        if len(stretch) == 1:
            dots += f"{drawn}h0"
        else:
            line += drawn
            area += f"{drawn}V100H{stretch[0][0]:g}Z"
    return Curve(frame, line, area, dots, trace[-1])


def level_ticks(frame: Frame) -> list[Tick]:
    rough = (frame.high - frame.low) / 6
    power = math.floor(math.log10(rough))
    step = next(size for multiple in (1, 2, 5, 10) if (size := multiple * 10.0**power) >= rough)
    decimals = max(0, -math.floor(math.log10(step)))
    values = [n * step for n in range(math.ceil(frame.low / step), math.floor(frame.high / step) + 1)]
    return [Tick(frame.y(v), f"{v / 1000:,g}k" if step >= 1000 and v else f"{v:,.{decimals}f}") for v in values]


def time_ticks(frame: Frame, timezone: str) -> list[Tick]:
    return [Tick(frame.x(at), label) for at, label in _times(frame.window, ZoneInfo(timezone))]


def _times(window: Window, zone: ZoneInfo) -> Iterator[tuple[datetime, str]]:
    """Round local times: every third or sixth hour, midnights, Mondays, or the first of each month."""
    days = (window.end - window.start) / DAY
    at = window.start.astimezone(zone).replace(hour=0, minute=0, second=0, microsecond=0)
    while at < window.end:
        if at >= window.start:
            if days <= 2:
                yield at.astimezone(UTC), f"{at:%H:%M}" if at.hour else f"{at:%a} {at.day}"
            elif days <= 14:
                yield at.astimezone(UTC), f"{at:%a} {at.day}"
            elif days <= 60 and at.weekday() == 0:
                yield at.astimezone(UTC), f"{at.day} {at:%b}"
            elif days > 60 and at.day == 1:
                yield at.astimezone(UTC), f"{at:%Y}" if at.month == 1 else f"{at:%b}"
        at += 3 * HOUR if days <= 1.25 else 6 * HOUR if days <= 2 else DAY
