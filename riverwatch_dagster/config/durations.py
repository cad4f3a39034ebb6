"""The durations of the configuration, and the range that makes sense for each kind."""

import re
from datetime import timedelta
from functools import partial
from typing import Annotated

from pydantic import AfterValidator, BeforeValidator, PlainSerializer

from riverwatch_dagster.clock import DAY, HOUR, MINUTE

SECOND = timedelta(seconds=1)
YEAR = 365 * DAY
_LONGEST = 100 * YEAR

_SPELLINGS = {
    SECOND: "s sec secs second seconds",
    MINUTE: "m min mins minute minutes",
    HOUR: "h hr hrs hour hours",
    DAY: "d day days",
    7 * DAY: "w wk wks week weeks",
    YEAR / 12: "mo mos month months",
    YEAR: "y yr yrs year years",
}
_UNITS = {spelling: length for length, spellings in _SPELLINGS.items() for spelling in spellings.split()}
_PART = re.compile(r"(\d+(?:\.\d+)?)\s*([a-z]+)\s*")


def duration(raw: object) -> timedelta:
    if isinstance(raw, timedelta):
        return raw
    written = str(raw).strip()
    parts = _PART.findall(written.lower())
    leftover = _PART.sub("", written.lower())
    if not parts or leftover or any(unit not in _UNITS for _, unit in parts):
        raise ValueError(f"{written!r} is not a duration; write a number and a unit, such as 30m, 2h or 1h30m")
    seconds = sum(float(amount) * _UNITS[unit].total_seconds() for amount, unit in parts)
    if not 0 < seconds <= _LONGEST.total_seconds():
        raise ValueError(f"{written!r} must be more than zero and at most 100 years")
    return timedelta(seconds=seconds)


def require_between(shortest: str, longest: str, length: timedelta) -> timedelta:
    if not duration(shortest) <= length <= duration(longest):
        raise ValueError(f"must be from {shortest} to {longest}")
    return length


def retention(raw: object) -> timedelta | None:
    """How long rows are kept. None means forever."""
    if raw is None or str(raw).strip().lower() == "forever":
        return None
    try:
        length = duration(raw)
    except ValueError:
        raise ValueError(f"{str(raw)!r} is not a duration such as 90d, 18mo or 2y, or `forever`") from None
    if length < DAY:
        raise ValueError(
            f"{str(raw)!r} is less than a day, so almost everything would be deleted. "
            "m and M mean minutes; write months as mo, such as 18mo"
        )
    return length


def _refuse_possible_months(raw: object) -> object:
    """`30M` is plainly minutes, but someone who writes `1M` may well mean a month."""
    if match := re.fullmatch(r"\s*([1-9])\s*M\s*", str(raw)):
        raise ValueError(f"{raw!r} is ambiguous; write {match[1]}m for minutes, or {match[1]}mo for months")
    return raw


Duration = Annotated[timedelta, BeforeValidator(duration), PlainSerializer(lambda t: f"{t.total_seconds():f}s")]
# These have no upper limit, because a very long one is a deliberate way to say "never".
Interval = Annotated[Duration, AfterValidator(partial(require_between, "10s", "100y"))]
LongInterval = Annotated[Interval, BeforeValidator(_refuse_possible_months)]
ReportingInterval = Annotated[Duration, AfterValidator(partial(require_between, "10s", "1y"))]
EscalationDelay = Annotated[Duration, AfterValidator(partial(require_between, "1s", "1y"))]
RetentionPeriod = Annotated[timedelta | None, BeforeValidator(retention)]
