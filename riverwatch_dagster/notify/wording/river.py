"""The words for a high river, and for one that is expected to be."""

from datetime import datetime

from riverwatch_dagster import phrases
from riverwatch_dagster.alarms.categories import ACTION, MINOR, category, rank_of, reached
from riverwatch_dagster.alarms.series import Series
from riverwatch_dagster.clock import HOUR, MINUTE
from riverwatch_dagster.hydrology import rises
from riverwatch_dagster.hydrology.levels import Level
from riverwatch_dagster.hydrology.margins import CLEAR, CREST
from riverwatch_dagster.notify.wording.view import View, Words, sentences
from riverwatch_dagster.watch.health import Outlook

_UNCONFIRMED = "This is a sudden jump, which the next readings will confirm or take back."
_STILL_HIGH_FEET = 2


class Flood(Words):
    def headline(self, view: View) -> str:
        if peak := _told_peak(view):
            return self._peak_headline(view, peak)
        if not view.category:
            is_rising = view.series.course.rate > 0
            return f"Just below flood stages: {view.where}" if is_rising else f"Past its crest: {view.where}"
        state = phrases.flood(view.category)
        if view.notice.has_eased:
            return f"{'Corrected' if view.notice.is_corrected else 'Down'} to {state}: {view.where}"
        if view.notice.is_rising_again:
            return f"{state.capitalize()}, rising again: {view.where}"
        return f"{state.capitalize()}{_qualifier(view)}: {view.where}"

    def remarks(self, view: View) -> str:
        return sentences(
            _correction(view),
            _UNCONFIRMED if view.facts.get("unconfirmed") else None,
            self._peak_sentence(view),
            f"It is still in {phrases.flood(view.category)}." if view.category and _told_peak(view) else None,
            None if view.category else "The alarm ends after an hour of readings clear of its flood stages.",
        )

    def end_headline(self, view: View) -> str:
        if peak := _told_peak(view):
            return self._peak_headline(view, peak)
        return f"Out of {'action stage' if view.condition.rank == ACTION else 'flood'}: {view.where}"

    def end_remarks(self, view: View) -> str:
        return f"{self._peak_sentence(view)} The alarm lasted {view.lasted}."

    def aside(self, view: View) -> str:
        if not view.alarm.is_open:
            return sentences(None if view.category else "It is out of flood.", self._peak_sentence(view))
        # An alarm about a lost gauge gives the category in its own headline.
        is_said = any(other.alarm.kind.is_lost and series is view.series for other, series in view.others)
        state = f"It is in {phrases.flood(view.category)}." if view.category and not is_said else None
        return sentences(_correction(view), state, self._peak_sentence(view))

    def withdrawn_headline(self, view: View) -> str:
        if peak := _told_peak(view):
            return self._peak_headline(view, peak)
        return _taken_back(view) or f"Flood alarm withdrawn: {view.gauge}"

    def withdrawn_remarks(self, view: View) -> str:
        return sentences(super().withdrawn_remarks(view), self._peak_sentence(view) if _told_peak(view) else None)

    def _peak_headline(self, view: View, peak: Level) -> str:
        series = view.series
        state = phrases.flood(category(reached(peak.value, series.thresholds)) or "").capitalize()
        present = "" if view.is_brief else f", now {view.value}"
        what = "earlier" if series.course.rate > 0 else "crest"
        return f"{state} {what}: {view.gauge} {series.say(peak.value)}{present}"

    def _peak_sentence(self, view: View) -> str:
        highest = view.condition.peak
        peak = _told_peak(view) or (None if view.alarm.is_open else highest)
        if not peak:
            return _highest_so_far(view)
        verb = "reached" if view.series.course.rate > 0 else "crested at"
        sentence = f"It {verb} {with_category(peak.value, view.series)} at {view.local(peak.at)}."
        return sentences(sentence, _highest_so_far(view) if highest and highest.value > peak.value else None)


def _told_peak(view: View) -> Level | None:
    """Return the peak that this message announces: one that the reader missed, or a crest."""
    notice = view.notice
    if notice.missed:
        return notice.missed.peak
    if notice.has_crested:
        return view.condition.crest
    peak = view.condition.peak
    value = view.series.value
    # A step that late readings show may be well behind the river already.
    is_behind = peak and value is not None and CREST.is_fallen(peak.value, value, is_level=view.series.is_level)
    return peak if notice.is_step and is_behind else None


class UnusualRise(Words):
    def headline(self, view: View) -> str:
        course = view.series.course
        if view.condition.rank == rises.URGENT:
            state = "Unusual rise"
        elif course.is_fast and course.rate > 0:
            state = "Rising fast"
        else:
            state = "High water"
        if course.rate < 0:
            return f"{state}, now falling: {view.where}"
        return f"{state}{_qualifier(view)}: {view.where}"

    def remarks(self, view: View) -> str:
        doubt = _UNCONFIRMED if view.facts.get("unconfirmed") else None
        return sentences(_correction(view), doubt, self._height(view), _highest_so_far(view))

    def end_headline(self, view: View) -> str:
        peak = view.condition.peak
        value = view.series.value or 0
        if peak and not CREST.is_fallen(peak.value, value, is_level=True):
            return f"Still high, no longer rising: {view.where}"
        if round(value - view.facts["usual"], 2) >= _STILL_HIGH_FEET:
            return f"Falling, still {self._feet_above_usual(view)} ft above usual: {view.where}"
        return f"Unusual rise{', now' if view.notice.is_new else ''} over: {view.where}"

    def end_remarks(self, view: View) -> str:
        has_expired = view.facts.get("ending") == "expired"
        expiry = "The alarm ends a week after the highest reading." if has_expired else None
        return sentences(_reached(view), self._height(view), expiry)

    def withdrawn_headline(self, view: View) -> str:
        return _taken_back(view) or f"Unusual rise alarm withdrawn: {view.gauge}"

    def _feet_above_usual(self, view: View) -> int:
        usual: float = view.facts["usual"]
        return round((view.series.value or 0) - usual)

    def _height(self, view: View) -> str | None:
        feet = self._feet_above_usual(view)
        verb = "was last" if view.series.is_stale(view.now) else "is"
        return (
            f"It {verb} {feet} ft above its usual level of {view.series.say(view.facts['usual'])}."
            if feet >= 1
            else None
        )


class Breach(Words):
    def headline(self, view: View) -> str:
        if self._is_breached(view):
            return f"{view.condition.name}{_qualifier(view)}: {view.gauge} {view.facts['condition']}"
        return f"{view.condition.name}: {view.gauge} was {view.facts['condition']}, now {view.value}"

    def remarks(self, view: View) -> str:
        state = self._state(view)
        return sentences(_correction(view), state[0].upper() + state[1:], _highest_so_far(view))

    def end_headline(self, view: View) -> str:
        if view.notice.is_new:
            return f"{view.condition.name}, now over: {view.gauge} was {view.facts['condition']}"
        return f"{view.condition.name} cleared: {view.where}"

    def end_remarks(self, view: View) -> str:
        episode = view.condition.episode
        until = f" to {view.local(episode.stretches[0].last.at)}" if episode else ""
        return sentences(f"It was {view.facts['condition']} from {view.since}{until}.", _reached(view))

    def aside(self, view: View) -> str:
        if not view.alarm.is_open:
            return f"{view.condition.name} cleared. {self.end_remarks(view)}"
        return sentences(f"{view.condition.name}: {self._state(view)}", _correction(view))

    def withdrawn_headline(self, view: View) -> str:
        return f"{view.condition.name} withdrawn: {view.gauge}"

    def _is_breached(self, view: View) -> bool:
        return view.condition.shown_rank > 0

    def _state(self, view: View) -> str:
        if not self._is_breached(view):
            return f"it was {view.facts['condition']} from {view.since}. The alarm ends after an hour clear of that."
        doubt = " Later readings have yet to confirm it." if view.facts.get("unconfirmed") else ""
        return f"{view.facts['condition']} since {view.since}.{doubt}"


class ExpectedBreach(Words):
    def headline(self, view: View) -> str:
        return f"{view.condition.name} expected: {view.gauge} may reach {view.series.say(view.facts['level'])}"

    def remarks(self, view: View) -> str:
        if view.condition.changes_at:
            return f"It was expected to reach {self._level(view)}, which the latest figures no longer show."
        at = datetime.fromisoformat(view.facts["expected_at"])
        return outlook_sentence(self._level(view), Outlook("", 0, at, view.facts["basis"]), view.now, view.timezone)

    def end_headline(self, view: View) -> str:
        return f"{view.condition.name} no longer expected: {view.where}"

    def end_remarks(self, view: View) -> str:
        return f"For 6 hours, neither its pace nor a forecast has shown it reaching {self._level(view)}."

    def withdrawn_headline(self, view: View) -> str:
        return f"{view.condition.name} withdrawn: {view.gauge}"

    def _level(self, view: View) -> str:
        return f"{view.condition.name} ({view.series.say(view.facts['level'])})"


def describe_outlook(outlook: Outlook, parameter_code: str, now: datetime, timezone: str) -> str:
    name = phrases.flood(outlook.name) if outlook.name in phrases.FLOOD_CATEGORIES else outlook.name
    return outlook_sentence(f"{name} ({phrases.quantity(outlook.value, parameter_code)})", outlook, now, timezone)


def outlook_sentence(level: str, outlook: Outlook, now: datetime, timezone: str) -> str:
    wait = outlook.at - now
    if wait < 15 * MINUTE:
        when = "about now"
    elif outlook.basis == "nws":
        when = f"about {phrases.local(outlook.at, timezone)}"
    elif wait < 50 * MINUTE:
        when = f"in about {round(wait / (10 * MINUTE)) * 10} minutes"
    else:
        when = f"in about {phrases.count(round(wait / HOUR), 'hour')}"
    if outlook.basis == "nws":
        return f"The NWS forecasts it to reach {level} {when}."
    return f"At this rate it reaches {level} {when}."


class NwsRise(Words):
    def headline(self, view: View) -> str:
        name = category(view.condition.rank)
        latest = view.series.nws_observation
        verb = "at" if latest and latest.value >= view.facts["value"] else "reached"
        state = phrases.flood(name).capitalize() if name else "Higher water"
        return f"{state} (NWS): {view.gauge} {verb} {view.series.say(view.facts['value'])}"

    def remarks(self, view: View) -> str:
        return sentences(observation(view.condition.peak, view), "USGS has no reading for that time yet.")

    def end_headline(self, view: View) -> str:
        return f"USGS reports again: {view.where}"

    def end_remarks(self, view: View) -> str:
        replaced = "Readings from USGS now take the place of its observations."
        return sentences(observation(view.condition.peak, view), replaced)


def observation(observed: Level | None, view: View) -> str:
    if not observed:
        return ""
    name = category(reached(observed.value, view.series.thresholds))
    height = view.series.say(observed.value) + (f" ({phrases.flood(name)})" if name else "")
    return f"The NWS observed {height} at {view.local(observed.at)}."


class ForecastFlood(Words):
    """The forecast itself has its own place among a block's lines."""

    def headline(self, view: View) -> str:
        state = phrases.flood(view.facts["category"])
        what = f"Forecast lowered to {state}" if view.notice.has_eased else f"Forecast of {state}"
        return f"{what}: {view.gauge}, {view.series.say(view.facts['crest'])}"

    def end_headline(self, view: View) -> str:
        forecast = view.series.forecast
        if forecast and forecast.category and rank_of(forecast.category) >= MINOR:
            return f"Forecast lowered to {phrases.flood(forecast.category)}: {view.gauge}"
        return f"Flood no longer forecast: {view.gauge}"

    def end_remarks(self, view: View) -> str:
        return forecast_sentence(view)

    def aside(self, view: View) -> str:
        return "" if view.alarm.is_open else sentences("The forecast has been lowered.", forecast_sentence(view))

    def withdrawn_headline(self, view: View) -> str:
        return f"Flood forecast withdrawn: {view.gauge}"


def forecast_sentence(view: View) -> str:
    forecast = view.series.forecast
    if not forecast:
        return ""
    level = with_category(forecast.crest, view.series)
    if forecast.only_falls:
        return f"The NWS forecasts {level} at {view.local(forecast.crest_at)}, and a fall after that."
    return f"The NWS forecasts a crest of {level} at {view.local(forecast.crest_at)}."


def with_category(value: float, series: Series) -> str:
    name = category(reached(value, series.thresholds))
    return f"{series.say(value)} ({name})" if name else series.say(value)


def _qualifier(view: View) -> str:
    """Return what follows the alarm's name in a headline, such as ", up 2.10 ft" or " (unconfirmed)"."""
    notice = view.notice
    series = view.series
    words = ""
    if notice.is_corrected:
        words = " (corrected)"
    elif notice.is_step and not view.is_brief and notice.told_level is not None and series.value is not None:
        has_risen = CLEAR.is_risen(notice.told_level, series.value, is_level=series.is_level)
        words = f", up {series.say(round(series.value - notice.told_level, 2))}" if has_risen else ""
    return f"{words} (unconfirmed)" if view.facts.get("unconfirmed") else words


def _correction(view: View) -> str | None:
    return view.alarm.correction.sentence if view.notice.is_corrected and view.alarm.correction else None


def _taken_back(view: View) -> str | None:
    cause = view.alarm.withdrawal
    return f"False alarm, taken back: {view.gauge}" if cause and cause.is_false_reading else None


def _highest_so_far(view: View) -> str:
    """Give the highest reading if the river is now below it. It may rise again, so this is not called a crest."""
    peak = view.condition.peak
    series = view.series
    if not peak or series.value is None or not CLEAR.is_fallen(peak.value, series.value, is_level=series.is_level):
        return ""
    return f"Highest so far: {with_category(peak.value, series)}, {view.local(peak.at)}."


def _reached(view: View) -> str | None:
    peak = view.condition.peak
    return f"It reached {view.series.say(peak.value)} at {view.local(peak.at)}." if peak else None
