"""The words for a gauge that cannot be seen, or whose sensor is not to be believed."""

from riverwatch_dagster import phrases
from riverwatch_dagster.alarms.categories import category, reached, would_reassure
from riverwatch_dagster.alarms.series import Series
from riverwatch_dagster.alarms.sight import DROPOUTS, SILENT
from riverwatch_dagster.clock import HOUR
from riverwatch_dagster.hydrology import drops
from riverwatch_dagster.hydrology.levels import Level
from riverwatch_dagster.notify.wording.river import observation
from riverwatch_dagster.notify.wording.view import View, Words, sentences

_EXPLANATIONS = {
    "ICE": "USGS says that the gauge is affected by ice.",
    "SEASONAL": "USGS says that the gauge is shut down for the season.",
    "DISCONTINUED": "USGS says that the gauge is discontinued.",
}
# Within this of the stage at which USGS stops publishing, a silent gauge may have been overtopped.
_NEAR_LIMIT_FEET = 1.0


class _Silence(Words):
    def end_remarks(self, view: View) -> str:
        return f"The outage lasted {view.lasted}, from {view.since}."

    def withdrawn_remarks(self, view: View) -> str:
        """A message may be held until the gauge is back, and why its alarm was withdrawn is then out of date."""
        series = view.series
        is_back = (
            series.is_watched and series.has_reported_since(view.condition.since) and not series.is_stale(view.now)
        )
        return "It is reporting again." if is_back else super().withdrawn_remarks(view)


class LostSilent(_Silence):
    def headline(self, view: View) -> str:
        subject = _urgent(view)
        state = phrases.flood(view.category) if view.category else "high water"
        estimated = category(view.facts.get("estimated_rank", 0))
        if view.series.estimate and estimated and view.condition.basis == "estimate":
            return f"{subject} is silent, may be in {phrases.flood(estimated)} (estimate)"
        live_level = view.series.live_level(view.now)
        if view.facts.get("stage_steps") and live_level:
            stage = phrases.quantity(live_level.value, live_level.parameter_code)
            return f"{subject}: flow silent in {state}, stage now {stage}"
        return f"{subject} is silent in {state}" + ("" if view.is_brief else f", last at {view.value}")

    def remarks(self, view: View) -> str:
        return sentences(view.facts.get("reason"), _whatever_is_known(view))

    def end_headline(self, view: View) -> str:
        state = f"in {phrases.flood(view.category)} " if view.category else ""
        return f"{view.gauge} is reporting again, {state}at {view.value}"

    def aside(self, view: View) -> str:
        if not view.alarm.is_open:
            return "It is reporting again."
        return f"It is silent, last {_last_state(view)}. {_whatever_is_known(view)}"

    def withdrawn_headline(self, view: View) -> str:
        return f"Urgent alarm withdrawn: {view.gauge}"


class LostUnseen(Words):
    def headline(self, view: View) -> str:
        if view.condition.is_recovering:
            return self.end_headline(view)
        return f"{_urgent(view)} cannot be seen, last {_last_state(view)}"

    def remarks(self, view: View) -> str:
        if view.condition.is_recovering:
            return ""
        fault = "The USGS source is not delivering its readings."
        return sentences(fault, view.facts.get("reason"), _whatever_is_known(view))

    def end_headline(self, view: View) -> str:
        return f"{view.gauge} can be seen again, last {_last_state(view)}"

    def end_remarks(self, view: View) -> str:
        return ""

    def aside(self, view: View) -> str:
        if not view.alarm.is_open or view.condition.is_recovering:
            return "It can be seen again."
        return f"It cannot be seen, last {_last_state(view)}. {_whatever_is_known(view)}"

    def withdrawn_headline(self, view: View) -> str:
        return f"Urgent alarm withdrawn: {view.gauge}"


def _urgent(view: View) -> str:
    return view.gauge if view.notice.has_faded else f"URGENT: {view.gauge}"


def _last_state(view: View) -> str:
    """Describe the last reading, to follow the word "last"."""
    if not view.category:
        return f"at {view.value}"
    return f"in {phrases.flood(view.category)}" + ("" if view.is_brief else f" at {view.value}")


def _whatever_is_known(view: View) -> str:
    series = view.series
    observed = series.nws_observation
    is_unknown = not observed and not series.live_level(view.now)
    return sentences(
        _overtopped(series),
        _others(view),
        observation(Level(observed.at, observed.value), view) if observed else None,
        _estimate(series),
        "The river's level is unknown, and may be higher." if is_unknown else None,
        "This is not an all-clear.",
    )


def _overtopped(series: Series) -> str:
    limit = series.suppressed_above
    if not series.is_level or not limit or series.value is None or limit - series.value > _NEAR_LIMIT_FEET:
        return ""
    return f"USGS stops publishing above {series.say(limit)}, so it may have been overtopped."


def _others(view: View) -> str:
    return " ".join(
        f"Its {phrases.parameter(other.parameter_code)} still reports: "
        f"{phrases.quantity(other.value, other.parameter_code)} at {view.local(other.observed_at)}."
        for other in view.series.live_others(view.now)
    )


def _estimate(series: Series) -> str:
    """Give the estimate as a range. It never says that the river is below any stage."""
    estimate = series.estimate
    if not estimate or would_reassure(estimate.high, series.value, series.thresholds):
        return ""
    donor = phrases.place_name(series.donor_name) if series.donor_name else f"gauge {estimate.donors[0]}"
    judging = f"Judging by {phrases.without_state(donor)}"
    if len(estimate.donors) > 1:
        judging += f" and {phrases.count(len(estimate.donors) - 1, 'other')}"
    if estimate.is_narrow:
        return f"{judging}, it is probably {estimate.low:,.1f} to {estimate.high:,.1f} ft now (estimate)."
    if reached(estimate.stage, series.thresholds) > reached(series.value, series.thresholds):
        return f"{judging}, it may have risen to about {estimate.stage:,.1f} ft (a rough estimate)."
    return ""


class Outage(_Silence):
    def headline(self, view: View) -> str:
        if view.condition.is_recovering:
            return self.end_headline(view)
        if view.series.live_others(view.now):
            return f"{phrases.parameter(view.series.parameter_code).capitalize()} silent: {view.gauge}"
        return f"Gauge silent: {view.gauge}"

    def remarks(self, view: View) -> str:
        series = view.series
        if not series.sends_empty_values:
            return _others(view)
        marks = f" ({', '.join(series.qualifiers)})" if series.qualifiers else ""
        return sentences(f"It is sending empty values{marks}.", _explanation(series), _others(view))

    def end_headline(self, view: View) -> str:
        for other, series in view.others:
            if other.alarm.kind.name in SILENT and series is not view.series and series.is_stale(view.now):
                back = phrases.parameter(view.series.parameter_code)
                silent = phrases.parameter(series.parameter_code)
                return f"{silent.capitalize()} still silent, {back} back: {view.gauge}"
        return f"Gauge reporting again: {view.gauge}"

    def aside(self, view: View) -> str:
        state = "is silent" if view.series.is_stale(view.now) else "is reporting again"
        return sentences(f"Its {phrases.parameter(view.series.parameter_code)} {state}.", _explanation(view.series))


def _explanation(series: Series) -> str:
    qualifiers = series.qualifiers if series.sends_empty_values else []
    return next(filter(None, (_EXPLANATIONS.get(qualifier.upper()) for qualifier in qualifiers)), "")


class Stale(Outage):
    def headline(self, view: View) -> str:
        return f"Gauge stale: {view.gauge}"


class Unreliable(Words):
    def headline(self, view: View) -> str:
        return f"Gauge unreliable: {view.gauge}"

    def remarks(self, view: View) -> str:
        return (
            f"Its {phrases.parameter(view.series.parameter_code)} dropped out {DROPOUTS} times within a day, from "
            f"{view.since}. Further short gaps at low water are not reported until it has been steady for a day."
        )

    def end_headline(self, view: View) -> str:
        return f"Gauge steady again: {view.gauge}"

    def end_remarks(self, view: View) -> str:
        return "It has reported without a gap for a day."


class SensorDrop(Words):
    def headline(self, view: View) -> str:
        return f"Sensor may have failed: {view.gauge}, last at {view.value}"

    def remarks(self, view: View) -> str:
        series = view.series
        shown = series.course.drop.last.value if series.course.drop else view.facts["value"]
        return (
            f"Its sensor dropped from {series.say(view.facts['before'])} at {view.since}, and shows "
            f"{series.say(shown)}. That is too low to believe, so it counts as no reading. This is not an all-clear."
        )

    def end_headline(self, view: View) -> str:
        if view.facts.get("is_believed"):
            return f"Gauge now reads lower than before: {view.where}"
        return f"Sensor working again: {view.where}"

    def end_remarks(self, view: View) -> str:
        fall = f"from {view.series.say(view.facts['before'])} to {view.series.say(view.facts['value'])} at {view.since}"
        if not view.facts.get("is_believed"):
            return f"Its sensor dropped {fall}, and has recovered."
        hours = phrases.count(drops.BELIEVED_AFTER // HOUR, "hour")
        return (
            f"The gauge now reads lower than before. It dropped {fall}, and after {hours} its readings are believed. "
            "The sensor may have moved, so its flood stages may no longer apply."
        )


class SensorStuck(Words):
    def headline(self, view: View) -> str:
        return f"Sensor may be stuck: {view.where}"

    def remarks(self, view: View) -> str:
        return (
            f"Its sensor has shown the same value since {view.since}, although the river was moving before. "
            "The river may be higher than it shows."
        )

    def end_headline(self, view: View) -> str:
        return f"Sensor moving again: {view.where}"

    def end_remarks(self, view: View) -> str:
        return f"Its sensor showed {view.series.say(view.facts['value'])} for {view.lasted}, and is moving again."
