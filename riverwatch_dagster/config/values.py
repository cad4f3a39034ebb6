"""The small value types of the configuration. The CLI reads its arguments with the same functions."""

import os
import re
from datetime import date
from difflib import get_close_matches
from typing import Annotated
from urllib.parse import unquote, urlsplit
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError, available_timezones

from pydantic import AfterValidator, BeforeValidator, SecretStr, StringConstraints

from riverwatch_dagster.errors import ConfigError
from riverwatch_dagster.parameters import DISCHARGE, PARAMETER_NAMES, STAGE

VARIABLE = re.compile(r"\$\{(\w+)\}")
_OTHER_AGENCY = re.compile(r"(?!USGS)(US[A-Z]{1,4}|[A-Z][A-Z0-9]{1,4}(?=.*\d{5}))[-:][\w.-]+")
# The address of a gauge's page, on USGS's present site or on its old one.
_USGS_PAGE = re.compile(r"usgs\.gov/(?:.*?/)??(?:monitoring-location/|.*?[?&](?:site_no|sites?)=)([^/?#&\s]+)", re.I)
_PAGE_AGENCY = re.compile(r"[?&#]agency_(?:code|cd)=([A-Z][A-Z0-9]{1,4})\b", re.I)
_PARAMETER_WORDS = {
    **dict.fromkeys(("discharge", "flow", "streamflow", "stream flow"), DISCHARGE),
    **dict.fromkeys(("stage", "gage height", "gauge height"), STAGE),
}
_ZONES_BY_NICKNAME = {
    nickname: zone
    for zone, nicknames in {
        "America/New_York": "et edt eastern",
        "America/Chicago": "ct cst cdt central",
        "America/Denver": "mt mdt mountain",
        "America/Los_Angeles": "pt pst pdt pacific",
        "America/Anchorage": "akt akst akdt alaska",
        "America/Puerto_Rico": "ast atlantic",
        "Pacific/Honolulu": "hawaii",
    }.items()
    for nickname in nicknames.split()
}


def suggestion(word: str, choices: list[str]) -> str:
    """Return `; did you mean ...?` if one of the choices is close to the word, and otherwise nothing."""
    close = get_close_matches(word, choices, n=1) or get_close_matches(word.lower(), choices, n=1)
    return f"; did you mean {close[0]}?" if close else ""


def without_urls(word: str) -> str:
    """Make a word safe to quote in an error. It may be a secret notification URL in the wrong place."""
    return "(a URL)" if "://" in word else word


def require_usgs(site: str) -> None:
    """Refuse a site of another agency. USGS serves those too, each under its own prefix."""
    if other := _OTHER_AGENCY.fullmatch(site.strip().upper()):
        raise ValueError(
            f"{site!r} is a site of another agency ({other[1]}), and Riverwatch watches only USGS's own. "
            "Without the prefix, the number may mean another place; `riverwatch find` lists USGS's gauges"
        )


def site_code(raw: object) -> str:
    """Read `01646500`, `USGS-01646500`, `USGS 01646500`, or the address of the gauge's page at USGS."""
    written = str(raw).strip()
    if page := _USGS_PAGE.search(written):
        agency = _PAGE_AGENCY.search(written)
        written = unquote(page[1])
        if agency and written.isdecimal():
            written = f"{agency[1]}-{written}"
    code = re.sub(r"^USGS[-:\s]*", "", written.upper())
    if re.fullmatch(r"[0-9]{8,15}", code):
        return code
    require_usgs(written)
    hint = f'; if it lost a leading zero, write "0{code}"' if re.fullmatch(r"[0-9]{7}", code) else ""
    raise ValueError(f"{without_urls(written)!r} is not a USGS site number, which has 8 to 15 digits{hint}")


def parameter_code(raw: object) -> str:
    """Read a five-digit code, or a name that only one parameter has."""
    word = " ".join(re.split(r"[\s_-]+", str(raw).strip().lower()))
    if re.fullmatch(r"[0-9]{5}", word):
        return word
    if word in _PARAMETER_WORDS:
        return _PARAMETER_WORDS[word]
    codes = [code for code, name in PARAMETER_NAMES.items() if name.lower() == word]
    if len(codes) == 1:
        return codes[0]
    if codes:
        raise ValueError(f"USGS has several codes for {word}; write the gauge's own, one of {', '.join(codes)}")
    hint = suggestion(word, [*_PARAMETER_WORDS, *PARAMETER_NAMES.values()])
    raise ValueError(f"{without_urls(word)!r} is not discharge, stage or a five-digit USGS code{hint}")


def timezone(name: str) -> str:
    try:
        ZoneInfo(name)
    except (ZoneInfoNotFoundError, ValueError, OSError):
        zones = {zone.lower(): zone for zone in sorted(available_timezones())}
        if zone := zones.get(name.strip().lower().replace(" ", "_")):
            return zone
        raise ValueError(f"{name!r} is not an IANA time zone{_zone_hint(name, list(zones.values()))}") from None
    return name


def _zone_hint(name: str, zones: list[str]) -> str:
    first_word = name.strip().lower().partition(" ")[0]
    if first_word in _ZONES_BY_NICKNAME:
        return f"; did you mean {_ZONES_BY_NICKNAME[first_word]}?"
    city = name.strip().lower().replace(" ", "_")
    for zone in zones:
        if zone.lower().endswith(f"/{city}"):
            return f"; did you mean {zone}?"
    # Abbreviations that are spelled alike, such as CET and WET, have nothing else in common.
    by_spelling = suggestion(name, zones) if "/" in name else ""
    return by_spelling or ", such as America/Chicago"


def month_day(raw: object) -> int:
    """Read `04-15` as 415, which sorts by date."""
    try:
        month, day = (int(part) for part in str(raw).split("-"))
        date(2024, month, day)  # A leap year, so that 02-29 is allowed.
    except ValueError:
        raise ValueError(f"{str(raw)!r} is not a month and day, such as 04-15") from None
    return month * 100 + day


def day(raw: object) -> date:
    try:
        return raw if isinstance(raw, date) else date.fromisoformat(str(raw))
    except ValueError:
        raise ValueError(f"{str(raw)!r} is not a day such as 2025-12-11") from None


def service_url(url: str) -> str:
    parts = urlsplit(url)
    if parts.scheme not in ("http", "https") or not parts.hostname or parts.port == 0:
        raise ValueError("must be a URL that starts with http:// or https://")
    if parts.query or parts.username:
        raise ValueError("must hold no query, user or password; the USGS key belongs in API_USGS_PAT")
    return url.rstrip("/")


def reveal(secret: SecretStr) -> str:
    """Return a secret's text with each `${NAME}` filled in. Only commands that send need the variables to be set."""

    def fill(match: re.Match[str]) -> str:
        value = os.environ.get(match[1])
        if not value:
            raise ConfigError(f"the environment variable {match[1]} is not set")
        return value

    return VARIABLE.sub(fill, secret.get_secret_value()).strip()


def listed(raw: object) -> object:
    """Let one item stand for a list of one."""
    return raw if isinstance(raw, list | tuple) else [raw]


AnyCase = BeforeValidator(lambda raw: raw.lower() if isinstance(raw, str) else raw)
SiteCode = Annotated[str, BeforeValidator(site_code)]
ParameterCode = Annotated[str, BeforeValidator(parameter_code)]
Timezone = Annotated[str, AfterValidator(timezone)]
Day = Annotated[date, BeforeValidator(day)]
MonthDay = Annotated[int, BeforeValidator(month_day)]
ServiceUrl = Annotated[str, AfterValidator(service_url)]
Name = Annotated[str, StringConstraints(strip_whitespace=True, min_length=1, max_length=200)]
