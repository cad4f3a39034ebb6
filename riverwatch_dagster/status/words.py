"""What the status page and digests both say of a series. Whatever is not a reading is labelled."""

from riverwatch_dagster import phrases
from riverwatch_dagster.config.alerts import Rule
from riverwatch_dagster.history.suspects import Suspect
from riverwatch_dagster.ingest.nws.forecasts import Forecast
from riverwatch_dagster.ingest.nws.observations import Observation
from riverwatch_dagster.notify.wording.river import describe_outlook
from riverwatch_dagster.parameters import PARAMETER_NAMES
from riverwatch_dagster.watch.health import Band

_BLIND_SPOTS = {
    "no_flood_stages": "no flood stages",
    "stages_not_fetched": "flood stages not known yet",
    "datum_mismatch": "flood stages on another datum",
    "stages_rejected": "some flood stages rejected",
    "several_sensors": "several sensors",
}


def blind_spot(kind: str) -> str:
    return _BLIND_SPOTS.get(kind, kind.replace("_", " "))


def rule(one: Rule) -> str:
    """`above 31.00 ft`, `up 2.00 ft within 1 h`, `below 40 cfs for 6 h`."""
    if one.rising:
        words = f"up {phrases.quantity(one.rising.by, one.parameter)} within {phrases.duration(one.rising.within)}"
    elif one.above is not None:
        words = f"above {phrases.quantity(one.above, one.parameter)}"
    else:
        words = f"below {phrases.quantity(one.below, one.parameter)}"
    return f"{words} for {phrases.duration(one.sustain)}" if one.sustain else words


def name(site_name: str | None, site_code: str) -> str:
    return phrases.place_name(site_name) if site_name else f"Gauge {site_code}"


def parameter_heading(code: str) -> str:
    if code not in PARAMETER_NAMES:
        return f"Parameter {code}"
    name = phrases.parameter(code)
    return sentence(name) if name.islower() else name  # "pH" stays as it is.


def estimate(band: Band) -> str:
    return f"probably {band.low:,.1f} to {band.high:,.1f} ft now (estimate)"


def forecast(crest: Forecast, parameter_code: str, timezone: str) -> str:
    height = _with_category(crest.crest, parameter_code, crest.category)
    when = phrases.local(crest.crest_at, timezone)
    if crest.only_falls:
        return f"NWS forecast: no further rise, and {height} on {when}"
    return f"NWS forecast: crest of {height}, {when}"


outlook = describe_outlook


def nws_observation(observed: Observation, parameter_code: str, timezone: str) -> str:
    height = _with_category(observed.value, parameter_code, observed.category)
    return f"The NWS observed {height}, {phrases.local(observed.at, timezone)}"


def _with_category(value: float, parameter_code: str, category: str | None) -> str:
    height = phrases.quantity(value, parameter_code)
    return f"{height} ({category})" if category else height


def acknowledgement(by: str | None) -> str:
    return f"acknowledged by {by}" if by else "acknowledged"


def muted_subject(site_code: str | None) -> str:
    """What a silence applies to."""
    if site_code is None:
        return "everything"
    return site_code or "the source"


def stuck(run: Suspect, timezone: str) -> str:
    held = f"{phrases.duration(run.end_ts - run.start_ts)} from {phrases.local(run.start_ts, timezone)}"
    return f"The sensor may be stuck: it held one value for {held}, when the river should have moved."


def sentence(words: str) -> str:
    """Capitalize the first letter, and leave the rest unchanged."""
    return words[:1].upper() + words[1:]
