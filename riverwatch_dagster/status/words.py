"""What the status page and digests both say of a series. An estimate or a forecast always says that it is one."""

from riverwatch_dagster import phrases
from riverwatch_dagster.history.suspects import Suspect
from riverwatch_dagster.ingest.nws.forecasts import Forecast
from riverwatch_dagster.watch.health import Band

BLIND_SPOTS = {
    "no_flood_stages": "no flood stages",
    "stages_not_fetched": "flood stages not known yet",
    "datum_mismatch": "flood stages on another datum",
    "stages_rejected": "some flood stages rejected",
    "several_sensors": "several sensors",
}


def name(site_name: str | None, site_code: str) -> str:
    return phrases.place_name(site_name) if site_name else f"Gauge {site_code}"


def estimate(band: Band) -> str:
    return f"probably {band.low:,.1f} to {band.high:,.1f} ft now (estimate)"


def forecast(crest: Forecast, parameter_code: str, timezone: str) -> str:
    height = phrases.quantity(crest.crest, parameter_code) + (f" ({crest.category})" if crest.category else "")
    return f"NWS forecast: crest of {height}, {phrases.local(crest.crest_at, timezone)}"


def stuck(run: Suspect, timezone: str) -> str:
    held = f"{phrases.duration(run.end_ts - run.start_ts)} from {phrases.local(run.start_ts, timezone)}"
    return f"The sensor may be stuck: it held one value for {held}, when the river should have moved."


def sentence(words: str) -> str:
    """With a capital, and the rest as it is."""
    return words[:1].upper() + words[1:]
