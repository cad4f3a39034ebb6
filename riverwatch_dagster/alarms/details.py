"""The sentences below an incident's headline.

Each kind of alarm says what changed. This module adds what is the same for all kinds: the reading and its trend, what
the level means, and what comes next.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from enum import Enum

from riverwatch_dagster import phrases
from riverwatch_dagster.alarms.categories import MINOR, rank_of, reached
from riverwatch_dagster.alarms.kinds.forecast import forecast_sentence
from riverwatch_dagster.alarms.model import Severity, View
from riverwatch_dagster.clock import HOUR, MINUTE

_TREND_LASTS = 3 * HOUR


class Detail(Enum):
    """What a line is about. The values are stored in the outbox."""

    READING = "reading"
    REMARK = "remark"
    HISTORY = "history"
    IMPACT = "impact"
    NOTE = "note"
    OUTLOOK = "outlook"
    LINK = "link"


@dataclass(frozen=True)
class Line:
    detail: Detail
    text: str


def lines(views: Sequence[View], *, with_level: bool, note: str | None = None) -> list[Line]:
    """Describe one incident. The first view is the alarm that gives the headline.

    `with_level` is false when the headline already gives the level.
    """
    lead = views[0]
    rivers = [view for view in views if _is_high_river(view)]
    found = [Line(Detail.READING, _joined(last_reading(lead, with_level=with_level), _movement(views)))]
    found += [Line(Detail.REMARK, remark) for remark in _remarks(views)]
    if rivers:
        found += _meaning(rivers[0])
    if note:
        found.append(Line(Detail.NOTE, f"Note: {' '.join(note.split())}"))
    found.append(Line(Detail.OUTLOOK, _next_category(rivers[0]) if rivers else ""))
    found += [Line(Detail.OUTLOOK, forecast_sentence(view)) for view in views if _wants_forecast(view)]
    return _without_repeats(found)


def last_reading(view: View, *, with_level: bool = True) -> str:
    series = view.series
    if not series.site_code:
        return ""
    name = phrases.parameter(series.parameter_code)
    if series.observed_at is None:
        return f"No {name} reading."
    when = view.local(series.observed_at)
    age = view.now - series.observed_at
    if age >= MINUTE:
        when += f", {phrases.duration(age)} ago"
    if with_level:
        return f"Last {name} {view.value} at {when}."
    return f"Last {name} reading: {when}."


def change_since_told(view: View) -> float | None:
    """How far the level has moved since the reader's last message, if both levels are known."""
    level: float | None = view.alarm.facts.level(view.alarm, view.series)
    if level is None or view.told_level is None:
        return None
    return round(level - view.told_level, 6)


def _movement(views: Sequence[View]) -> str:
    """The trend and the change since the last message, for the series that the headline is about."""
    same_series = [view for view in views if view.series is views[0].series and not view.alarm.withdrawn]
    trend = next(filter(None, map(_trend, same_series)), "")
    change = next(filter(None, map(_change, same_series)), "")
    return _joined(trend, change)


def _trend(view: View) -> str:
    series = view.series
    # Only the kinds that follow a level keep its rate, and only while they are open.
    rate: float | None = getattr(view.alarm.facts, "rise_per_hour", None)
    if not rate or view.alarm.closed_at or series.is_stale(view.now):
        return ""
    # A staff gauge is never stale, but its last reading says nothing of the trend a day later.
    if series.observed_at and view.now - series.observed_at > _TREND_LASTS:
        return ""
    if phrases.is_steady(rate, series.parameter_code, series.value):
        return "Steady."
    direction = "Rising" if rate > 0 else "Falling"
    return f"{direction} {series.say(_rounded(abs(rate)))} an hour."


def _change(view: View) -> str:
    change = change_since_told(view)
    series = view.series
    if change is None or phrases.is_steady(change, series.parameter_code, series.value):
        return ""
    direction = "Up" if change > 0 else "Down"
    return f"{direction} {series.say(abs(change))} since the last message."


def _rounded(rate: float) -> float:
    return round(rate) if rate >= 100 else round(rate, 2)


def _remarks(views: Sequence[View]) -> Iterator[str]:
    """What each of the incident's alarms says about itself."""
    lead = views[0]
    if lead.alarm.withdrawn:
        yield lead.alarm.facts.withdrawn_remarks(lead)
    elif lead.alarm.closed_at:
        yield lead.alarm.facts.end_remarks(lead)
    else:
        yield lead.alarm.facts.remarks(lead)

    for view in views[1:]:
        alarm = view.alarm
        if alarm.withdrawn:
            aside = alarm.facts.withdrawn_remarks(view)
        elif alarm.closed_at and alarm.facts.has_relapsed(view.series, view.now):
            continue
        else:
            aside = alarm.facts.aside(view)
        is_another_level = view.series is not lead.series and alarm.facts.severity < Severity.OUTAGE
        yield _joined(last_reading(view), aside) if is_another_level else aside


def _is_high_river(view: View) -> bool:
    """Whether the alarm is open and is about the height of the river."""
    is_about_height = view.alarm.facts.severity <= Severity.FAILING_SENSOR
    return is_about_height and not view.alarm.closed_at and view.series.value is not None


def _meaning(view: View) -> Iterator[Line]:
    """What the NWS says about this level: when the river was last as high, and what is under water."""
    series = view.series
    if series.value is None:
        return
    meaning = series.landmarks.meaning(series.value, began=view.alarm.since)
    highest = view.alarm.facts.highest_level(view.alarm, series)
    if record := meaning.record_passed:
        when = record.month(view.timezone)
        yield Line(Detail.HISTORY, f"This is above the record of {series.say(record.value)} in {when} (NWS).")
    elif year := meaning.highest_listed_since:
        yield Line(Detail.HISTORY, f"This is the highest that the NWS lists since {year}.")
    elif meaning.last_as_high and highest is not None and series.value >= highest:
        when = meaning.last_as_high.month(view.timezone)
        yield Line(Detail.HISTORY, f"This is the highest since {when} (NWS).")
    if impact := meaning.impact:
        # The credit comes first, so that it survives when the statement is shortened.
        yield Line(Detail.IMPACT, f"NWS impact at {series.say(impact.level)}: {impact.statement}")


def _next_category(view: View) -> str:
    series = view.series
    rank = reached(series.value, series.thresholds)
    is_falling = (getattr(view.alarm.facts, "rise_per_hour", None) or 0) < 0
    if not rank and view.alarm.facts.severity is Severity.FLOOD:
        return ""  # The flood is ending.
    higher = [(stage, -rank_of(name), name) for name, stage in series.thresholds.items() if rank_of(name) > rank]
    if higher and not is_falling:
        stage, _, name = min(higher)
        return f"Next: {phrases.flood(name)} at {series.say(stage)}."
    if rank:
        name = phrases.FLOOD_CATEGORIES[rank - 1]
        return f"The threshold for {phrases.flood(name)} is {series.say(series.thresholds[name])}."
    return ""


def _wants_forecast(view: View) -> bool:
    """High water always gives the forecast. The end of a flood gives it if a flood is still forecast."""
    forecast = view.series.forecast
    if forecast is None:
        return False
    if view.alarm.facts.severity is Severity.FORECAST:
        return not view.alarm.closed_at
    if view.alarm.facts.severity > Severity.UNUSUAL_RISE:
        return False
    return not view.alarm.closed_at or rank_of(forecast.category) >= MINOR


def _without_repeats(found: list[Line]) -> list[Line]:
    """Drop empty lines, and lines that another of the gauge's alarms has already given."""
    kept: list[Line] = []
    for line in found:
        text = line.text.strip()
        if text and not any(text in earlier.text for earlier in kept):
            kept.append(Line(line.detail, text))
    return kept


def _joined(*sentences: str) -> str:
    return " ".join(filter(None, sentences))
