"""How gauges, values, durations, times and events are written for people.

Users' digest templates call this module as `say`, so its public functions keep their names and arguments.
"""

import re
from collections.abc import Mapping
from datetime import datetime, timedelta
from decimal import Decimal
from typing import Any
from zoneinfo import ZoneInfo

from riverwatch_dagster.parameters import FLOWS, LEVELS, PARAMETER_NAMES, UNITS

FLOOD_CATEGORIES = ("action", "minor", "moderate", "major")

# A smaller change than this is noise: in feet for a level, and as a share of the value for anything else.
STEADY_FEET = 0.05
STEADY_SHARE = 0.01

# A state's two letters at the end of a name. CR, RD, BR and ST are a creek, road, branch and street.
_STATE = re.compile(r"[, ]\s*(?!CR|RD|BR|ST)[A-Z]{2}\.?$")
_SPELLED_OUT = {"R": "River", "RV": "River", "CR": "Creek", "CK": "Creek", "NR": "near"}
_SPELLED_OUT |= {"AB": "above", "ABV": "above", "BL": "below", "BLW": "below"}
_SMALL_WORDS = {"ABOVE", "AND", "AT", "BELOW", "IN", "NEAR", "OF", "ON", "THE", "TO"}
_INITIALS = {"NF", "SF", "MF", "EF", "WF", "NE", "NW", "SE", "SW", "US", "SR", "FM", "RR", "USGS"}


def parameter(code: str) -> str:
    """The parameter's name, or its code if the name is not known."""
    return PARAMETER_NAMES.get(code, code)


def gauge(name: str | None, site_code: str) -> str:
    return f"{place_name(name)} ({site_code})" if name else f"Gauge {site_code}"


def place_name(name: str) -> str:
    """`SAUK R NR SAUK, WA` as `Sauk River near Sauk, WA`. A name that is not all in capitals stays as it is."""
    name = " ".join(name.split())
    if not name.isupper():
        return name
    state = _STATE.search(name)
    suffix = state[0] if state else ""
    written = re.sub(r"[\w']+", _as_written, name.removesuffix(suffix))
    return written[:1].upper() + written[1:] + suffix


def without_state(name: str) -> str:
    return _STATE.sub("", name).rstrip(", ")


def _as_written(match: re.Match[str]) -> str:
    """One upper-case word of a USGS site name, as a person would write it."""
    word = match[0]
    if word in _SPELLED_OUT and match.start():
        return _SPELLED_OUT[word]
    if word in _SMALL_WORDS or re.fullmatch(r"\d+(ST|ND|RD|TH)", word):
        return word.lower()
    if word in _INITIALS or not word.replace("'", "").isalpha():
        return word
    return re.sub(r"^(Mc|O')(\w)", lambda name: name[1] + name[2].upper(), word.capitalize())


def flood(category: str) -> str:
    return "action stage" if category == "action" else f"{category} flood"


def quantity(value: Decimal | float | None, parameter_code: str) -> str:
    """`37.73 ft`, `133,000 cfs`, or a bare number where the unit is not known."""
    if value is None:
        return "no value"
    number = f"{value:,.2f}" if parameter_code in LEVELS else f"{value:,.4f}".rstrip("0").rstrip(".")
    return f"{number} {UNITS.get(parameter_code, '')}".rstrip()


def duration(length: timedelta) -> str:
    """The two largest units: `45 s`, `20 min`, `2 h 15 min`, `3 d 4 h`."""
    seconds = max(0, int(length.total_seconds()))
    if seconds < 60:
        return f"{seconds} s"
    hours, minutes = divmod(seconds // 60, 60)
    days, hours = divmod(hours, 24)
    parts = [(days, "d"), (hours, "h")] if days else [(hours, "h"), (minutes, "min")]
    return " ".join(f"{amount} {unit}" for amount, unit in parts if amount)


def local(instant: datetime, timezone: str) -> str:
    """`Thu 11 Dec 08:30 PST`."""
    there = instant.astimezone(ZoneInfo(timezone))
    return f"{there:%a} {there.day} {there:%b %H:%M %Z}"


def count(number: int, noun: str, plural: str | None = None) -> str:
    return f"{number:,} {noun if number == 1 else plural or noun + 's'}"


def is_steady(change: float, parameter_code: str, value: float | None = None) -> bool:
    """Whether a change is too small to call a rise or a fall. `value` is the latest reading, if it is known."""
    if parameter_code in LEVELS:
        return round(abs(change), 2) < STEADY_FEET
    return not change or abs(change) < abs(value or 0) * STEADY_SHARE


def rises(parameter_code: str) -> bool:
    """Whether the parameter "rises" and "falls", as a level or a flow does. Any other "increases" and "decreases".

    The depth to water in a well decreases as the water rises, so "falling" would say the opposite of what is meant.
    """
    return parameter_code in LEVELS or parameter_code in FLOWS


def trend(change: float | None, parameter_code: str, value: float | None = None) -> str:
    """`up 0.40 ft`, `down 120 cfs`, `increased by 0.5 °C`, `steady`."""
    if change is None:
        return "no trend"
    if is_steady(change, parameter_code, value):
        return "steady"
    higher, lower = ("up", "down") if rises(parameter_code) else ("increased by", "decreased by")
    direction = higher if change > 0 else lower
    return f"{direction} {quantity(abs(change), parameter_code)}"


def is_fall(detail: Mapping[str, Any]) -> bool:
    """Whether an event records that a flood dropped to a lower category."""
    category = detail.get("category")
    previous = detail.get("previous")
    if not category or not previous:
        return False
    return FLOOD_CATEGORIES.index(category) < FLOOD_CATEGORIES.index(previous)


def event(kind: str, detail: Mapping[str, Any]) -> str:
    """`flood: major`, `escalated to backup: low-field`, `outage closed after 3 h`."""
    words = kind.replace("_", " ")
    if "by" in detail:
        words += f" by {detail['by']}"
    elif isinstance(detail.get("to"), str):  # A digest's recipients are a list, and are not named.
        words += f" to {detail['to']}"

    subject = detail.get("category") or detail.get("name") or detail.get("digest")
    if is_fall(detail):
        words += f": down to {subject}"
    elif subject:
        words += f": {subject}"

    if "duration_seconds" in detail:
        words += f" after {duration(timedelta(seconds=detail['duration_seconds']))}"
    return words
