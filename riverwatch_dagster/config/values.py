"""The small value types of the configuration. The CLI reads its arguments with the same functions."""

import os
import re
from calendar import monthrange
from datetime import UTC, date, datetime, timedelta
from difflib import get_close_matches
from typing import Annotated
from urllib.parse import urlsplit
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError, available_timezones

from dateutil.rrule import rrulestr
from pydantic import AfterValidator, BeforeValidator, PlainSerializer, SecretStr, StringConstraints

from riverwatch_dagster.errors import ConfigError
from riverwatch_dagster.parameters import DISCHARGE, STAGE

_SECONDS = {"s": 1, "sec": 1, "m": 60, "min": 60, "h": 3600, "hr": 3600, "d": 86400, "w": 604800}
_SECONDS |= {"second": 1, "minute": 60, "hour": 3600, "day": 86400, "week": 604800}
_SECONDS |= {f"{unit}s": seconds for unit, seconds in _SECONDS.items() if len(unit) > 1}
_DURATION_PART = re.compile(r"(\d+(?:\.\d+)?)\s*([a-z]+)\s*")
_LONGEST = timedelta(days=36500)
_OTHER_AGENCY = re.compile(r"(?!USGS)(US[A-Z]{1,4}|[A-Z][A-Z0-9]{1,4}(?=.*\d{5}))[-:][\w.-]+")
_VARIABLE = re.compile(r"\$\{(\w+)\}")


def suggestion(word: str, choices: list[str]) -> str:
    """`; did you mean ...?` if one of the choices is close, else nothing."""
    close = get_close_matches(word, choices, n=1) or get_close_matches(word.lower(), choices, n=1)
    return f"; did you mean {close[0]}?" if close else ""


def without_urls(word: str) -> str:
    """For echoing a word that may be a notification URL in the wrong place."""
    return "(a URL)" if "://" in word else word


def require_usgs(site: str) -> None:
    """USGS serves other agencies' sites too, each under its own prefix."""
    if other := _OTHER_AGENCY.fullmatch(site.strip().upper()):
        raise ValueError(
            f"{site!r} is a site of another agency ({other[1]}), and Riverwatch watches only USGS's own. "
            "Without the prefix, the number may mean another place; `riverwatch find` lists USGS's gauges"
        )


def site_code(raw: object) -> str:
    code = str(raw).strip().upper().removeprefix("USGS-")
    if re.fullmatch(r"[0-9]{8,15}", code):
        return code
    require_usgs(str(raw))
    mend = f'; if it lost a leading zero, write "0{code}"' if re.fullmatch(r"[0-9]{7}", code) else ""
    raise ValueError(f"{str(raw)!r} is not a USGS site number, which has 8 to 15 digits{mend}")


def parameter_code(raw: object) -> str:
    word = str(raw).strip().lower()
    code = {"discharge": DISCHARGE, "stage": STAGE}.get(word, word)
    if re.fullmatch(r"[0-9]{5}", code):
        return code
    mend = suggestion(word, ["discharge", "stage"])
    raise ValueError(f"{word!r} is not discharge, stage or a five-digit USGS code{mend}")


def duration(raw: object) -> timedelta:
    if isinstance(raw, timedelta):
        return raw
    text = str(raw).strip().lower()
    parts = _DURATION_PART.findall(text)
    if not parts or _DURATION_PART.sub("", text) or any(unit not in _SECONDS for _, unit in parts):
        raise ValueError(f"{text!r} is not a duration; write a number and a unit, such as 30m, 2h or 1h30m")
    seconds = sum(float(amount) * _SECONDS[unit] for amount, unit in parts)
    if not 0 < seconds <= _LONGEST.total_seconds():
        raise ValueError(f"{text!r} must be more than zero and at most 100 years")
    return timedelta(seconds=seconds)


def timezone(name: str) -> str:
    try:
        ZoneInfo(name)
    except (ZoneInfoNotFoundError, ValueError, OSError):
        mend = suggestion(name, sorted(available_timezones())) or ", such as America/Chicago"
        raise ValueError(f"{name!r} is not an IANA time zone{mend}") from None
    return name


def month_day(raw: object) -> int:
    """`04-15` as 415, which sorts by date."""
    try:
        month, day = (int(part) for part in str(raw).split("-"))
        date(2024, month, day)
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


def cron(text: str) -> str:
    fields = text.lower().split()
    names = "jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec|mon|tue|wed|thu|fri|sat|sun"
    limits = [(0, 59), (0, 23), (1, 31), (1, 12), (0, 7)]
    item = rf"(\*|l|(\d+|{names})(-(\d+|{names}))?)([/#][1-9]\d*)?"
    if len(fields) != len(limits) or not all(
        re.fullmatch(rf"{item}(,{item})*", field)
        and all(low <= int(number) <= high for number in re.findall(r"(?<![/#\d])\d+", field))
        for field, (low, high) in zip(fields, limits, strict=True)
    ):
        raise ValueError(f'{text!r} is not a cron line of minute, hour, day, month and weekday, such as "0 7 * * *"')
    day, month = fields[2:4]
    if day.isdecimal() and month.isdecimal() and int(day) > monthrange(2024, int(month))[1]:
        raise ValueError(f"{text!r} never fires: that month has no such day")
    return text


def rrule(text: str) -> str:
    try:
        rrulestr(text, dtstart=datetime.now(UTC))
    except (ValueError, TypeError, KeyError) as error:
        raise ValueError(f"not an RRULE such as FREQ=DAILY;BYHOUR=7;BYMINUTE=0 ({error})") from None
    if re.search(r"SECONDLY|INTERVAL=(0+\b|-)", text.upper()):
        raise ValueError("an RRULE needs a positive INTERVAL, and may fire once a minute at most")
    return text


def reveal(secret: SecretStr) -> str:
    """A secret's text, with `${NAME}` filled in. Only commands that send need the variables set."""

    def fill(match: re.Match[str]) -> str:
        if not (value := os.environ.get(match[1])):
            raise ConfigError(f"the environment variable {match[1]} is not set")
        return value

    return _VARIABLE.sub(fill, secret.get_secret_value()).strip()


def listed(raw: object) -> object:
    """One item may stand for a list of one."""
    return raw if isinstance(raw, list | tuple) else [raw]


AnyCase = BeforeValidator(lambda raw: raw.lower() if isinstance(raw, str) else raw)
SiteCode = Annotated[str, BeforeValidator(site_code)]
ParameterCode = Annotated[str, BeforeValidator(parameter_code)]
Duration = Annotated[timedelta, BeforeValidator(duration), PlainSerializer(lambda t: f"{t.total_seconds():f}s")]
Timezone = Annotated[str, AfterValidator(timezone)]
Day = Annotated[date, BeforeValidator(day)]
MonthDay = Annotated[int, BeforeValidator(month_day)]
ServiceUrl = Annotated[str, AfterValidator(service_url)]
Cron = Annotated[str, AfterValidator(cron)]
RRule = Annotated[str, AfterValidator(rrule)]
Name = Annotated[str, StringConstraints(strip_whitespace=True, min_length=1, max_length=200)]
