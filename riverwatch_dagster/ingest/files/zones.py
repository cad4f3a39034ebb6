"""Time zones, and local times in the hours that daylight saving skips or repeats."""

import re
from dataclasses import dataclass, field
from datetime import UTC, datetime, timedelta, timezone, tzinfo
from functools import lru_cache
from zoneinfo import ZoneInfo, available_timezones

from riverwatch_dagster.clock import HOUR
from riverwatch_dagster.config import values
from riverwatch_dagster.ingest.files.model import shown

# As USGS uses them: AST is Puerto Rico's, GST Guam's, and SST Samoa's.
_HOURS = {"Z": 0, "UTC": 0, "GMT": 0, "AST": -4, "ADT": -3, "EST": -5, "EDT": -4, "CST": -6, "CDT": -5, "MST": -7}
_HOURS |= {"MDT": -6, "PST": -8, "PDT": -7, "AKST": -9, "AKDT": -8, "HST": -10, "HDT": -9, "SST": -11}
_HOURS |= {"GST": 10, "CHST": 10}
_OFFSET = re.compile(r"(?:(?:UTC|GMT|ZP)? ?([-+])|ZP)([01]?\d)(?::?([0-5]\d))?")
# As loggers name a clock that follows daylight saving.
_PAIRS = {"EST/EDT": "America/New_York", "CST/CDT": "America/Chicago", "MST/MDT": "America/Denver"}
_PAIRS |= {"PST/PDT": "America/Los_Angeles", "AKST/AKDT": "America/Anchorage"}


def fixed_zone(name: str) -> timezone | None:
    """For `PST`, `UTC` or `-08:00`."""
    if (hours := _HOURS.get(name.upper())) is not None:
        return timezone(hours * HOUR)
    if match := _OFFSET.fullmatch(name.upper()):
        offset = timedelta(hours=int(match[2]), minutes=int(match[3] or 0))
        return timezone(-offset if match[1] == "-" else offset)
    return None


@lru_cache(maxsize=256)
def zone(name: str) -> tzinfo:
    try:
        return fixed_zone(name) or ZoneInfo(_PAIRS.get(name.upper()) or values.timezone(name))
    except ValueError:
        raise ValueError(f"{shown(name)} is not a time zone such as America/Chicago, CST, UTC or -06:00") from None


def is_zone(name: str) -> bool:
    return bool(fixed_zone(name)) or name.upper() in _PAIRS or ("/" in name and name in available_timezones())


def _fixed_name(local: datetime) -> str:
    """What `--timezone` calls the offset of a time. Abroad, an abbreviation may be unknown or mean another zone."""
    name = local.tzname() or ""
    known = fixed_zone(name)
    if known and known.utcoffset(None) == local.utcoffset():
        return name
    offset = f"{local:%z}"
    return f"{offset[:3]}:{offset[3:5]}"


@dataclass
class WallClock:
    """One channel's local times. In the hour that comes twice, the order of the rows tells which is meant."""

    previous: datetime | None = None
    runs_backwards: bool = False
    has_turned: bool = False
    seen: set[datetime] = field(default_factory=set)

    def instant(self, local: datetime, where: tzinfo) -> datetime:
        previous = self.previous
        self.previous = local
        # These two differ only in an hour that is skipped or repeated.
        early = local.replace(tzinfo=where)
        late = local.replace(tzinfo=where, fold=1)
        if early.utcoffset() == late.utcoffset():
            self.seen.clear()
            return early.astimezone(UTC)
        early = early.astimezone(UTC)
        late = late.astimezone(UTC)
        if early > late:
            raise ValueError(
                f"{local} does not exist in {where}, whose clocks went forward then; "
                f"if the file keeps standard time all year, give --timezone {_fixed_name(local.replace(tzinfo=where))}"
            )
        if not self.seen:
            # This is the first row of the repeated hour. Some files have their newest row first.
            self.runs_backwards = previous is not None and previous > local
            self.has_turned = False
        elif previous and previous != local and (local < previous) != self.runs_backwards:
            self.has_turned = True  # The clock has stepped against the order of the rows, so the hour has begun again.
        is_second = self.has_turned or local in self.seen
        self.seen.add(local)
        return late if is_second != self.runs_backwards else early
