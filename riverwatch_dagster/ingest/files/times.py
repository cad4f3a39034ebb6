"""Instants, as services, people and spreadsheets write them."""

import re
from collections import defaultdict
from datetime import UTC, date, datetime, timedelta, timezone, tzinfo

from riverwatch_dagster.ingest.files.model import Cells, Channel, Findings, Options, Survey, shown
from riverwatch_dagster.ingest.files.zones import WallClock, zone

_MONTHS = "january february march april may june july august september october november december"
_MONTH_NUMBERS = {name[:length]: n for n, name in enumerate(_MONTHS.split(), 1) for length in (3, 4, None)}
_WRITTEN = re.compile(
    r"""(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,?\ +)?
    (?P<first>\d{1,4}|[a-z]{3,9})(?:st|nd|rd|th)?[-/.\ ]+
    (?P<second>\d{1,2}|[a-z]{3,9})(?:st|nd|rd|th)?[-/.,\ ]+
    (?P<third>\d{1,4})
    (?:(?:,?\ +(?:at\ )?|T)(?P<hour>\d{1,2})[:.](?P<minute>\d\d)(?::(?P<seconds>\d\d(?:[.,]\d+)?))?
       \ *(?:(?P<half>[ap])\.?m\b\.?)?\ *\(?(?P<zone>[-+a-z][^()]*)?\)?)?""",
    re.VERBOSE | re.IGNORECASE | re.ASCII,
)
_ISO = re.compile(r"\d{4}-\d\d-\d\d(?:[T ]\d\d:\d\d|$)|\d{8}T\d{4}", re.ASCII)
_COMPACT = re.compile(r"((?:19|20)\d{6}) ?(\d{4}|\d{6})?", re.ASCII)
_UNIX = re.compile(r"(\d{9,10})(?:\.0+|(\d{3}))?", re.ASCII)
_SERIAL = re.compile(r"[1-7]\d{4}(?:[.,](\d{1,20}))?", re.ASCII)
_SERIAL_ZERO = datetime.fromisoformat("1899-12-30")


class Times:
    """One file's way of writing times."""

    def __init__(self, options: Options, findings: Findings, survey: Survey) -> None:
        self._zone = options.timezone
        self._day_first = options.day_first
        self._findings = findings
        self._survey = survey
        self._clocks: dict[Channel, WallClock] = defaultdict(WallClock)
        self._may_be_overruled = self._zone is not None
        # The last cells whose zone had a fixed offset, and their instant.
        self._last_fixed: tuple[Cells, datetime] | None = None

    def read(self, cells: Cells) -> datetime:
        # The values in one row of a wide table share its time, which then need be read only once.
        if self._last_fixed:
            last, instant = self._last_fixed
            if cells.time == last.time and cells.zone == last.zone:
                return instant

        local, zone_name = self._written(cells.time.removeprefix("'"))
        if not 1800 <= local.year <= 2200:
            raise ValueError(f"{shown(cells.time)} is not a plausible time")
        where = self._zone_of(local, zone_name or cells.zone)
        if where is None:
            raise ValueError(
                f"{shown(cells.time)} has no time zone; give one, such as --timezone America/Chicago or --timezone UTC"
            )
        if not isinstance(where, timezone):
            return self._clocks[cells.channel].instant(local, where)
        instant = datetime.combine(local.date(), local.time(), where).astimezone(UTC)
        self._last_fixed = (cells, instant)
        return instant

    def _zone_of(self, local: datetime, zone_name: str) -> tzinfo | None:
        """The zone that the file gives for a time, or else that of --timezone."""
        own = local.tzinfo
        if own is None and zone_name:
            own = zone(zone_name)
        if own is None:
            return self._zone
        if self._may_be_overruled:
            self._compare_zones(local, own)
        return own

    def as_written(self, text: str) -> date:
        """A date if it has no time of day, else a datetime on the file's own clock."""
        text = text.removeprefix("'")
        local, _ = self._written(text)
        match = _WRITTEN.fullmatch(text)
        is_bare = not match["hour"] if match else re.fullmatch(r"\d{5}(?:[.,]0*)?|\d{8}", text)
        return local.date() if is_bare else local

    def _compare_zones(self, local: datetime, own: tzinfo) -> None:
        assert self._zone
        if own.utcoffset(local) not in (self._zone.utcoffset(local), self._zone.utcoffset(local.replace(fold=1))):
            self._may_be_overruled = False
            self._findings.remark(f"--timezone was overruled where the file gives its own zone ({own}).")

    def _written(self, text: str) -> tuple[datetime, str | None]:
        """The time on the file's own clock, and the name of any zone that follows it."""
        if _ISO.match(text):
            try:
                return datetime.fromisoformat(text), None
            except ValueError:
                pass  # It may end in a zone's name, or be 24:00.
        if match := _WRITTEN.fullmatch(text):
            return self._from_parts(match), match["zone"]
        if numbered := _from_number(text):
            return numbered, None
        if text and not text.strip("#"):
            raise ValueError("the time was saved as ####; widen its column in the spreadsheet, and save again")
        raise ValueError(f"{shown(text)} is not a time such as 2025-12-11T15:00Z" if text else "the row has no time")

    def _from_parts(self, match: re.Match[str]) -> datetime:
        year, month, day = self._year_month_day(match)
        month_number = _MONTH_NUMBERS.get(month.lower(), month)
        try:
            midnight = datetime.fromisoformat(f"{_full_year(year)}-{month_number:0>2}-{day:0>2}")
            return midnight + _time_of_day(match)
        except (ValueError, OverflowError):
            problem = f"{shown(match[0])} is not a real date and time"
            if self._day_first is not None and len(match["first"]) < 4:
                problem += f", read with the {'day' if self._day_first else 'month'} first"
            raise ValueError(problem) from None

    def _year_month_day(self, match: re.Match[str]) -> tuple[str, str, str]:
        first, second, third = match.group("first", "second", "third")
        if first.isdecimal() and len(first) == 4:
            return first, second, third
        if first.isdecimal() and (second.isalpha() or self._is_day_first(match)):
            return third, second, first
        return third, first, second

    def _is_day_first(self, match: re.Match[str]) -> bool:
        """Without an option, the first date in the file that can be read only one way decides."""
        if self._day_first is None and int(match["first"]) != int(match["second"]):
            matches = (_WRITTEN.fullmatch(cells.time) for cells in self._survey())
            orders = (_order_shown(other) for other in matches if other)
            self._day_first = next((order for order in orders if order is not None), _order_shown(match))
            if self._day_first is None:
                raise ValueError(
                    f"{shown(match[0])} may have the day or the month first; give --day-first or --month-first"
                )
        return bool(self._day_first)


def _time_of_day(match: re.Match[str]) -> timedelta:
    """Raises ValueError for a time that no clock shows. Loggers write the end of a day as 24:00."""
    hour = int(match["hour"] or 0)
    minute = int(match["minute"] or 0)
    seconds = float((match["seconds"] or "0").replace(",", "."))
    if match["half"] and hour <= 12:
        hour %= 12
        if match["half"] in "pP":
            hour += 12
    if minute > 59 or seconds >= 60 or (hour, minute, seconds) > (24, 0, 0):
        raise ValueError
    return timedelta(hours=hour, minutes=minute, seconds=seconds)


def _order_shown(match: re.Match[str]) -> bool | None:
    """Whether the day comes first, if this date can be read only one way."""
    first, second = match.group("first", "second")
    if len(first) > 2 or not second.isdecimal() or (int(first) > 12) == (int(second) > 12):
        return None
    return int(first) > 12


def _full_year(year: str) -> str:
    """Two-digit years run from 1969 to 2068, as in POSIX."""
    if len(year) != 2:
        return year
    return f"19{year}" if year >= "69" else f"20{year}"


def _from_number(text: str) -> datetime | None:
    """`202512111500`, Unix seconds or milliseconds, or a spreadsheet's count of days."""
    if match := _COMPACT.fullmatch(text):
        try:
            return datetime.fromisoformat(f"{match[1]}T{match[2] or '00'}")
        except ValueError:
            return None
    if match := _UNIX.fullmatch(text):
        return datetime.fromtimestamp(int(match[1]), UTC) + timedelta(milliseconds=int(match[2] or 0))
    if match := _SERIAL.fullmatch(text):
        seconds = float(text.replace(",", ".")) * 86400
        # With five decimals or fewer, the count cannot tell seconds apart.
        step = 60 if len(match[1] or "") <= 5 else 1
        return _SERIAL_ZERO + timedelta(seconds=round(seconds / step) * step)
    return None
