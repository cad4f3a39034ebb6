"""Where things go on a chart. Positions are percentages from the top left, so a chart fits any width."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from typing import NamedTuple
from zoneinfo import ZoneInfo

from riverwatch_dagster.clock import DAY, HOUR, Window
from riverwatch_dagster.parameters import LEVELS
from riverwatch_dagster.web.traces import Point

# A chart spans at least this much, so that a ripple does not look like a flood.
_LEAST_FEET = 1.0
_LEAST_SHARE = 0.2
_MOST_TIMES_ON_A_PHONE = 5


class Tick(NamedTuple):
    position: float
    label: str
    # A narrow screen leaves this label out.
    is_minor: bool = False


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
    low = min(values)
    high = max(values)
    spread = high - low
    margin = max((_least_height(low, high, parameter_code) - spread) / 2, 0.1 * spread)
    bottom = low - margin
    if low >= 0:
        bottom = max(bottom, 0)
    return Frame(window, bottom, high + margin)


def _least_height(low: float, high: float, parameter_code: str) -> float:
    if parameter_code in LEVELS:
        return _LEAST_FEET
    largest = max(abs(low), abs(high))
    return _LEAST_SHARE * largest if largest else 1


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
    """At most about six ticks, at multiples of 1, 2 or 5 times a power of ten."""
    least_step = (frame.high - frame.low) / 6
    magnitude = 10.0 ** math.floor(math.log10(least_step))
    step = next(multiple * magnitude for multiple in (1, 2, 5, 10) if multiple * magnitude >= least_step)
    first = math.ceil(frame.low / step)
    last = math.floor(frame.high / step)
    return [Tick(frame.y(n * step), _level_label(n * step, step)) for n in range(first, last + 1)]


def _level_label(value: float, step: float) -> str:
    if step >= 1000 and value:
        return f"{value / 1000:,g}k"
    decimals = max(0, -math.floor(math.log10(step)))
    return f"{value:,.{decimals}f}"


def time_ticks(frame: Frame, timezone: str) -> list[Tick]:
    """Round local times: every third or sixth hour, midnights, Mondays, or the first of each month."""
    start, end = frame.window
    days = (end - start) / DAY
    ticks: list[Tick] = []
    first_midnight = None
    at = start.astimezone(ZoneInfo(timezone)).replace(hour=0, minute=0, second=0, microsecond=0)
    while at < end:
        label = _time_label(at, days)
        if label and at >= start:
            if first_midnight is None and not at.hour:
                first_midnight = len(ticks)
            ticks.append(Tick(frame.x(at.astimezone(UTC)), label))
        at += _time_step(days)
    if len(ticks) <= _MOST_TIMES_ON_A_PHONE:
        return ticks
    # Every other label goes. Counting from a midnight keeps those that name a day.
    return [tick._replace(is_minor=(n - (first_midnight or 0)) % 2 == 1) for n, tick in enumerate(ticks)]


def _time_step(days: float) -> timedelta:
    if days <= 1.25:
        return 3 * HOUR
    if days <= 2:
        return 6 * HOUR
    return DAY


def _time_label(at: datetime, days: float) -> str | None:
    """None if a chart of so many days has no tick at this time."""
    if days <= 2 and at.hour:
        return f"{at:%H:%M}"
    if days <= 14:
        return f"{at:%a} {at.day}"
    if days <= 60:
        is_monday = at.weekday() == 0
        return f"{at.day} {at:%b}" if is_monday else None
    if at.day != 1:
        return None
    return f"{at:%Y}" if at.month == 1 else f"{at:%b}"
