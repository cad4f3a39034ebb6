"""The wording of a report, which its text and its HTML share. It gives no advice, and names no subscriber."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime
from zoneinfo import ZoneInfo

from riverwatch_dagster import phrases
from riverwatch_dagster.alarms import categories
from riverwatch_dagster.parameters import DISCHARGE, LEVELS
from riverwatch_dagster.reports.course import Flood
from riverwatch_dagster.reports.gather import GaugeReport, Report
from riverwatch_dagster.status import words

_MOST_SILENCES_LISTED = 3
_NOTABLE_RISE_FEET = 2


@dataclass(frozen=True)
class Row:
    """One gauge in a table. A cell with nothing to say is empty."""

    name: str
    # Where minor flooding starts, or that the gauge has no stages.
    flood_stage: str
    now: str
    now_category: str
    change: str
    crest: str
    crest_at: str
    rise: str
    category: str
    began: str
    ended: str
    # Only the categories that it reached.
    hours: dict[str, str]
    hours_silent: str
    notes: list[str]


def headline(report: Report) -> str:
    """The worst of the period, and how many gauges were missing from it: `major flood at 2 gauges, minor at 1`."""
    gauges = report.gauges
    if not any(gauge.course.crest for gauge in gauges):
        return "no readings"
    floods = _tally([gauge.course.category for gauge in gauges])
    if not floods:
        is_judged = any(gauge.flood_stages and gauge.course.crest for gauge in gauges)
        floods = "no flood stage was reached" if is_judged else "no gauge with readings has flood stages"
    unseen = sum(gauge.course.crest is None or _is_silent_now(gauge, report) for gauge in gauges)
    return f"{floods}; {phrases.count(unseen, 'gauge')} silent" if unseen else floods


def summary(report: Report) -> Iterator[str]:
    """The sentences below the headline."""
    gauges = report.gauges
    if report.reaches_the_present:
        seen = [gauge for gauge in gauges if not gauge.is_silent_at_the_end]
        if floods := _tally([_last_category(gauge) for gauge in seen]):
            yield f"Now: {floods}."
        elif any(gauge.flood_stages for gauge in seen):
            yield "Now: no gauge that can be seen is at a flood stage."
        crests = [gauge.forecast.category for gauge in gauges if gauge.forecast and not gauge.forecast.only_falls]
        if forecast := _tally(crests):
            yield f"The NWS forecasts {forecast}."
    if silent := sum(bool(gauge.course.silences) for gauge in gauges):
        yield f"Of {phrases.count(len(gauges), 'gauge')}, {silent:,} could not be seen for some or all of the period."
    if unjudged := [gauge for gauge in gauges if not gauge.flood_stages]:
        yield f"There are no flood stages for {phrases.count(len(unjudged), 'gauge')}, so a flood there is not counted."
    levels = [gauge for gauge in unjudged if gauge.parameter_code in LEVELS and gauge.course.rise >= _NOTABLE_RISE_FEET]
    if steepest := max(levels, key=lambda gauge: gauge.course.rise, default=None):
        yield f"The largest rise at such a gauge was {_height(steepest, steepest.course.rise)}, at {steepest.name}."


def _tally(reached: list[str | None]) -> str:
    counts = Counter(reached)
    parts: list[str] = []
    for category in reversed(phrases.FLOOD_CATEGORIES):
        if count := counts[category]:
            number = f"{count:,}" if parts else phrases.count(count, "gauge")
            parts.append(f"{phrases.flood(category)} at {number}")
    return ", ".join(parts)


def row(gauge: GaugeReport, report: Report) -> Row:
    course = gauge.course
    now, now_category, change = _present(gauge) if report.reaches_the_present else ("", "", "")
    began, ended = _ends(course.flood, report) if course.flood else ("", "")
    return Row(
        name=gauge.name,
        flood_stage=_flood_stage(gauge),
        now=now,
        now_category=now_category,
        change=change,
        crest=_height(gauge, course.crest.value) if course.crest else "no readings",
        crest_at=when(course.crest.at, report) if course.crest else "",
        rise="" if phrases.is_steady(course.rise, gauge.parameter_code) else _height(gauge, course.rise),
        category=course.category or "",
        began=began,
        ended=ended,
        hours={category: _hours(hours) for category, hours in course.hours_at_or_above.items() if hours},
        hours_silent=_hours(course.hours_silent) if course.hours_silent else "",
        notes=list(_notes(gauge, report)),
    )


def _flood_stage(gauge: GaugeReport) -> str:
    if not gauge.flood_stages:
        return "no flood stages"
    category = "minor" if "minor" in gauge.flood_stages else min(gauge.flood_stages, key=categories.rank_of)
    name = "flood stage" if category == "minor" else f"{category} stage"
    return f"{name} {_height(gauge, gauge.flood_stages[category])}"


def _present(gauge: GaugeReport) -> tuple[str, str, str]:
    """The level, its category, and its change. An old reading is not given, since it would pass for the present."""
    first = gauge.course.first
    last = gauge.course.last
    if first is None or last is None or gauge.is_silent_at_the_end:
        return "silent", "", ""
    change = phrases.trend(last.value - first.value, gauge.parameter_code, last.value) if first != last else ""
    return _height(gauge, last.value), _last_category(gauge) or "", change


def _ends(flood: Flood, report: Report) -> tuple[str, str]:
    return when(flood.began_at, report), when(flood.ended_at, report) if flood.ended_at else "not ended"


def _notes(gauge: GaugeReport, report: Report) -> Iterator[str]:
    course = gauge.course
    if course.crest and gauge.parameter_code not in (*LEVELS, DISCHARGE):
        yield f"These figures are of {phrases.parameter(gauge.parameter_code)}, and not of the water's height."
    if course.datum_changed_at:
        changed = when(course.datum_changed_at, report)
        yield f"The gauge's datum changed on {changed}, so a flood before then is not counted."
    if course.may_have_been_higher:
        yield "The gauge was silent while the river was near its highest, so the crest may have been higher."
    elif course.crest == course.last and not phrases.is_steady(course.rise, gauge.parameter_code):
        yield "It was still rising at the end of the period."
    for flood in course.floods:
        if course.flood and flood != course.flood:
            began, ended = _ends(flood, report)
            highest = phrases.flood(max(flood.reached_at, key=categories.rank_of))
            until = f"to {ended}" if flood.ended_at else "onward"
            yield f"Also up to {highest} from {began} {until}."
    if gauge.forecast:
        yield f"{words.forecast(gauge.forecast, gauge.parameter_code, report.timezone)}."


def unseen(gauge: GaugeReport, report: Report) -> str:
    """When a gauge could not be seen. Of many silences, the longest are given."""
    silences = gauge.course.silences
    longest = sorted(silences, key=lambda silence: -silence.hours)[:_MOST_SILENCES_LISTED]
    parts = []
    for silence in sorted(longest, key=lambda silence: silence.start):
        if (silence.start, silence.end) == report.period:
            part = "the whole period"
        elif silence.end == report.period.end:
            part = f"from {when(silence.start, report)} onward"
        else:
            part = f"{when(silence.start, report)} to {when(silence.end, report)}"
        if silence.last_value is not None:
            changed_at = gauge.course.datum_changed_at
            stages = {} if changed_at and silence.start < changed_at else gauge.flood_stages
            category = categories.category(categories.reached(silence.last_value, stages))
            part += f", last at {_height(gauge, silence.last_value)}"
            part += f" ({phrases.flood(category)})" if category else ""
        parts.append(part)
    if shorter := len(silences) - len(longest):
        parts.append(f"and {phrases.count(shorter, 'shorter silence')}")
    return "; ".join(parts)


def period(report: Report) -> str:
    """`Mon 8 Dec 2025 00:00 PST to Mon 15 Dec 2025 00:00 PST`."""
    ends = (instant.astimezone(ZoneInfo(report.timezone)) for instant in report.period)
    return " to ".join(f"{end:%a} {end.day} {end:%b %Y %H:%M %Z}" for end in ends)


def when(instant: datetime, report: Report) -> str:
    """`11 Dec 08:30`. The report names its zone once, so only the hour that a change of clocks repeats has one."""
    there = instant.astimezone(ZoneInfo(report.timezone))
    year = f" {there.year}" if abs(report.period.end - instant).days >= 300 else ""
    is_ambiguous = there.replace(fold=0).utcoffset() != there.replace(fold=1).utcoffset()
    return f"{there.day} {there:%b}{year} {there:%H:%M}" + (f" {there:%Z}" if is_ambiguous else "")


def _is_silent_now(gauge: GaugeReport, report: Report) -> bool:
    return report.reaches_the_present and gauge.is_silent_at_the_end


def _last_category(gauge: GaugeReport) -> str | None:
    last = gauge.course.last
    return categories.category(categories.reached(last.value, gauge.flood_stages)) if last else None


def _height(gauge: GaugeReport, value: float) -> str:
    return phrases.quantity(value, gauge.parameter_code)


def _hours(hours: float) -> str:
    return f"{max(hours, 0.1):,.1f}"
