"""Whether a gauge that is not in flood was in high water at its last reading, and why."""

from datetime import datetime

from riverwatch_dagster.alarms.evidence import Surroundings
from riverwatch_dagster.alarms.kinds.rise import UnusualRise
from riverwatch_dagster.alarms.kinds.rule import is_above_own_rule
from riverwatch_dagster.alarms.model import Alarms
from riverwatch_dagster.alarms.series import Series
from riverwatch_dagster.hydrology.high_water import HOURS_TO_FLOOD

# A stage that rises this much while its gauge's flow is lost is worse news.
STAGE_STEP_FEET = 2


def may_be_high(series: Series, now: datetime) -> bool:
    """Return whether the series' last reading can say how high its river is, and is recent enough to."""
    says_height = series.is_lead or is_above_own_rule(series)
    return says_height and series.is_watched and series.reading_stands(now)


def reason(alarms: Alarms, series: Series, surroundings: Surroundings | None) -> str | None:
    """Return a sentence that says why the last reading counts as high water, or None if it does not."""
    if series.value is None:
        return None
    if alarms.find(series.series_id, UnusualRise):
        return "It was in an unusual rise."
    if is_above_own_rule(series):
        return "It was above the limit of one of its rules."
    if surroundings is None or not series.is_lead:
        return None
    if series.thresholds:
        return _rising_toward_flood(series, series.value, surroundings.rise_per_hour)
    if surroundings.high_water:
        usual = series.say(round(surroundings.high_water.median, 2))
        return f"That is in the top 3% of its readings for the weeks before, when it was usually {usual}."
    return None


def stage_steps(series: Series) -> int:
    """For a lost flow by which floods are judged: how many steps the gauge's stage has risen since its last value."""
    if series.is_level or not series.thresholds:
        return 0
    highest_rise = 0.0
    for other in series.others:
        if other.is_level and other.value_then is not None:
            highest_rise = max(highest_rise, other.value - other.value_then)
    return int(round(highest_rise, 6) // STAGE_STEP_FEET)


def _rising_toward_flood(series: Series, value: float, rise_per_hour: float) -> str | None:
    lowest = min(series.thresholds.values())
    if rise_per_hour <= 0 or value + rise_per_hour * HOURS_TO_FLOOD < lowest:
        return None
    pace = series.say(round(rise_per_hour, 2 if series.is_level else 0))
    return (
        f"It was rising {pace} an hour, enough to reach its lowest flood stage of {series.say(lowest)} "
        f"within {HOURS_TO_FLOOD} hours."
    )
