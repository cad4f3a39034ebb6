"""An incident's headline and the lines below it.

Each kind of alarm says what changed. This module adds what is the same for all kinds: the reading and its trend, what
the level means, and what comes next.
"""

import logging
from collections.abc import Iterator, Sequence
from enum import Enum, auto
from typing import NamedTuple

from riverwatch_dagster import phrases
from riverwatch_dagster.alarms import ahead
from riverwatch_dagster.alarms.categories import MINOR, rank_of, reached
from riverwatch_dagster.clock import HOUR, MINUTE
from riverwatch_dagster.notify.difference import level_of
from riverwatch_dagster.notify.wording import river, sight, system
from riverwatch_dagster.notify.wording.view import View, Words, sentences

log = logging.getLogger(__name__)

_TREND_LASTS = 3 * HOUR

WORDS: dict[str, Words] = {
    "flood": river.Flood(),
    "unusual_rise": river.UnusualRise(),
    "rule": river.Breach(),
    "rule_expected": river.ExpectedBreach(),
    "nws_rise": river.NwsRise(),
    "forecast": river.ForecastFlood(),
    "silent_in_flood": sight.LostSilent(),
    "silent_in_high_water": sight.LostSilent(),
    "unseen_in_flood": sight.LostUnseen(),
    "unseen_in_high_water": sight.LostUnseen(),
    "outage": sight.Outage(),
    "stale": sight.Stale(),
    "unreliable": sight.Unreliable(),
    "sensor_drop": sight.SensorDrop(),
    "sensor_stuck": sight.SensorStuck(),
    "source": system.SourceDown(),
    "source_stalled": system.SourceStalled(),
    "unseen": system.GaugesUnseen(),
    "not_watching": system.NotWatching(),
    "wrong_clock": system.WrongClock(),
    "not_judged": system.NotJudged(),
    "bad_configuration": system.BadConfiguration(),
    "disk_low": system.DiskLow(),
    "run_failure": system.RunsFailing(),
    "server_down": system.ServerDown(),
    "address_failing": system.AddressFailing(),
    "stages_not_fetched": system.StagesNotFetched(),
}


class Detail(Enum):
    """What a line is about, most important first. Where room is short, the last is the first to be left out."""

    READING = auto()
    REMARK = auto()
    LINK = auto()
    OUTLOOK = auto()
    ADVICE = auto()
    NOTE = auto()
    HISTORY = auto()
    IMPACT = auto()


class Line(NamedTuple):
    detail: Detail
    text: str


def headline(view: View) -> str:
    """Describe an alarm in one line. A fault in one alarm's wording must not cost the whole message or page."""
    alarm = view.alarm
    try:
        words = WORDS[alarm.kind.name]
        if alarm.withdrawal:
            return words.withdrawn_headline(view)
        return words.headline(view) if alarm.is_open else words.end_headline(view)
    except Exception:
        log.exception("Could not write the headline of alarm %s", alarm.alarm_id)
        return f"{alarm.kind.name.replace('_', ' ')}{'' if alarm.is_open else ' is over'}: {view.gauge}"


def lines(views: Sequence[View], *, with_level: bool, note: str | None = None) -> list[Line]:
    """Describe one incident. The first view gives the headline, and `with_level` is false if that has the level."""
    try:
        return _without_repeats(_lines(views, with_level, note))
    except Exception:
        log.exception("Could not write the details of alarm %s", views[0].alarm.alarm_id)
        return [Line(Detail.READING, _last_reading(views[0]))]


def _lines(views: Sequence[View], with_level: bool, note: str | None) -> Iterator[Line]:
    head = views[0]
    yield Line(
        Detail.READING, sentences(_last_reading(head, with_level=with_level), _movement(views), _test_mark(head))
    )
    yield from (Line(Detail.REMARK, remark) for remark in _remarks(views))
    yield from (Line(Detail.ADVICE, WORDS[view.alarm.kind.name].advice(view)) for view in views if view.alarm.is_open)
    high = next((view for view in views if _is_about_height(view)), None)
    if high and high.series.value is not None:
        yield from _meaning(high, high.series.value)
    if note:
        yield Line(Detail.NOTE, f"Note: {' '.join(note.split())}")
    if high:
        yield Line(Detail.OUTLOOK, _next_category(high))
    for view in views:
        if _wants_forecast(view):
            yield Line(Detail.OUTLOOK, river.forecast_sentence(view))
        if view.alarm.kind.name == "forecast" and view.alarm.is_open:
            yield from _meaning_of_forecast(view)


def _last_reading(view: View, *, with_level: bool = True) -> str:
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
    return f"Last {name} {view.value} at {when}." if with_level else f"Last {name} reading: {when}."


def _test_mark(view: View) -> str:
    is_test = any(qualifier.upper() == "TEST" for qualifier in view.series.qualifiers)
    return "USGS marks this reading as a TEST, so it may not be the river's." if is_test else ""


def _movement(views: Sequence[View]) -> str:
    """The trend and the change since the last message, for the series that the headline is about."""
    same_series = [view for view in views if view.series is views[0].series and not view.alarm.withdrawal]
    trend = next(filter(None, map(_trend, same_series)), "")
    change = next(filter(None, map(_change, same_series)), "")
    return sentences(trend, change)


def _trend(view: View) -> str:
    series = view.series
    follows_level = view.condition.episode is not None or view.alarm.kind.name == "rule_expected"
    rate = series.course.rate
    if not rate or not follows_level or not view.alarm.is_open or series.is_stale(view.now):
        return ""
    # A staff gauge is never stale, but its last reading says nothing of the trend a day later.
    if series.observed_at and view.now - series.observed_at > _TREND_LASTS:
        return ""
    up, down = ("Rising", "Falling") if phrases.rises(series.parameter_code) else ("Increasing", "Decreasing")
    return f"{up if rate > 0 else down} {series.say_rate()} an hour."


def _change(view: View) -> str:
    series = view.series
    level = level_of(view.alarm, series)
    if level is None or view.notice.told_level is None:
        return ""
    change = round(level - view.notice.told_level, 6)
    if phrases.is_steady(change, series.parameter_code, level):
        return ""
    words = phrases.trend(change, series.parameter_code, level)
    return f"{words[0].upper()}{words[1:]} since the last message."


def _remarks(views: Sequence[View]) -> Iterator[str]:
    """What each of the incident's alarms says about itself."""
    for view in views:
        words = WORDS[view.alarm.kind.name]
        if view.alarm.withdrawal:
            remark = words.withdrawn_remarks(view)
        elif view is not views[0]:
            remark = words.aside(view)
        else:
            remark = words.remarks(view) if view.alarm.is_open else words.end_remarks(view)
        is_another_reading = view.series is not views[0].series and not view.alarm.kind.is_routine
        yield sentences(_last_reading(view), remark, _test_mark(view)) if is_another_reading else remark


def _is_about_height(view: View) -> bool:
    """Return whether the alarm is open, and says that the river is high or is about to be."""
    condition = view.condition
    follows_a_rise = condition.episode is not None and condition.peak is not None
    is_about_height = condition.is_high_water or follows_a_rise or condition.kind in ("rule_expected", "sensor_stuck")
    return is_about_height and view.alarm.is_open and view.series.measures_water


def _meaning(view: View, level: float, subject: str = "This is") -> Iterator[Line]:
    """What the NWS says about a level: when the river was last as high, and what is under water."""
    series = view.series
    meaning = series.landmarks.meaning(level, began=view.condition.since)
    peak = view.condition.peak
    if record := meaning.record_passed:
        when = record.month(view.timezone)
        yield Line(Detail.HISTORY, f"{subject} above the record of {series.say(record.value)} in {when} (NWS).")
    elif year := meaning.highest_listed_since:
        yield Line(Detail.HISTORY, f"{subject} the highest that the NWS lists since {year}.")
    elif meaning.last_as_high and peak and level >= peak.value:
        yield Line(Detail.HISTORY, f"{subject} the highest since {meaning.last_as_high.month(view.timezone)} (NWS).")
    if impact := meaning.impact:
        # The credit comes first, so that it survives when the statement is shortened.
        yield Line(Detail.IMPACT, f"NWS impact at {series.say(impact.level)}: {impact.statement}")


def _meaning_of_forecast(view: View) -> Iterator[Line]:
    return _meaning(view, view.facts["crest"], "That would be")


def _next_category(view: View) -> str:
    series = view.series
    if outlook := next(iter(ahead.outlooks(series, (), view.now)), None):
        return river.describe_outlook(outlook, series.parameter_code, view.now, view.timezone)
    rank = reached(series.value, series.thresholds)
    if not rank and view.alarm.kind.name == "flood":
        return ""  # The flood is ending.
    higher = [(stage, -rank_of(name), name) for name, stage in series.thresholds.items() if rank_of(name) > rank]
    if higher and series.course.rate >= 0:
        stage, _, name = min(higher)
        return f"Next: {phrases.flood(name)} at {series.say(stage)}."
    if view.category:
        return f"The threshold for {phrases.flood(view.category)} is {series.say(series.thresholds[view.category])}."
    return ""


def _wants_forecast(view: View) -> bool:
    """High water always gives the forecast. The end of a flood gives it if a flood is still forecast."""
    forecast = view.series.forecast
    if forecast is None:
        return False
    if view.alarm.is_open:
        return view.alarm.kind.name == "forecast" or _is_about_height(view)
    return view.condition.is_high_water and rank_of(forecast.category) >= MINOR


def _without_repeats(found: Iterator[Line]) -> list[Line]:
    """Drop empty lines, and lines that another of the gauge's alarms has already given."""
    kept: list[Line] = []
    for line in found:
        text = line.text.strip()
        if text and not any(text in earlier.text for earlier in kept):
            kept.append(Line(line.detail, text))
    return kept
