"""Telling a gauge's readings from what looks like them: daily statistics, annual peaks and field visits."""

import re
from collections.abc import Iterable, Iterator
from datetime import date, datetime, time, timedelta

from riverwatch_dagster.ingest.files.model import Cells, NotInstants, shown, slug

STATISTICS = r"mean|avg|average|median|max(?:imum)?|min(?:imum)?|peak"
STATISTIC = re.compile(rf"(?:^|_)(?:{STATISTICS}|daily|monthly|annual)(?=_|$)")
FIELD_VISITS = "these are measurements from field visits, not a gauge's readings"

_INSTANTANEOUS = ("", "0", "11")
_MIDNIGHT = time()
# The hours in UTC at which a day begins in the United States and its territories.
_LOCAL_MIDNIGHTS = {time(hour) for hour in (*range(4, 12), 14)}
# Columns that only such tables have, in the old service and the new.
_TELLTALES = {
    FIELD_VISITS: r"field_visit\w*|field_measurements?_\w+|measurement_(?:nu|number|dt|rated)|measured_rating_diff"
    r"|observing_procedure\w*|measuring_agency|party_nm|discharge_va|lev_(?:dt|va)|sample_dt|activity_start_date",
    "these are annual peaks, not a gauge's readings": r"peak_(?:dt|va)",
    "these are statistics of days, months or years, not readings at an instant": r"mean_va",
}


def require_instantaneous(statistic: str) -> None:
    """For USGS's code or word for a statistic."""
    is_code = statistic.isdecimal()
    if (is_code and statistic.lstrip("0") not in _INSTANTANEOUS) or STATISTIC.search(slug(statistic)):
        what = f"code {shown(statistic)}" if is_code else shown(statistic)
        raise NotInstants(f"these are daily statistics ({what}), not readings at an instant")


def require_no_telltale(names: Iterable[str]) -> None:
    for name in names:
        for problem, telltales in _TELLTALES.items():
            if re.fullmatch(telltales, slug(name)):
                raise NotInstants(f"{problem} (there is a column {shown(name)})")


def require_times_of_day(rows: Iterator[tuple[Cells, date]]) -> None:
    """Refuse rows that stand for whole days. This reads only as many as it needs, which is usually one or two."""
    seen = _TimesSeen()
    for cells, written in rows:
        seen.add(cells, written)
        if seen.are_readings:
            return
    if sign := seen.sign_of_daily_statistics():
        raise NotInstants(f"{sign}, so these look like daily statistics; if they are readings, give --instants")


class _TimesSeen:
    """What the times of a file's rows have in common so far."""

    def __init__(self) -> None:
        # Once this is true, no later row can make the file one of daily statistics.
        self.are_readings = False
        self._clocks: set[time] = set()
        self._days: set[int] = set()
        self._are_bare_dates = True
        self._are_summaries = True
        self._are_midnights = True

    def add(self, cells: Cells, written: date) -> None:
        clock = _MIDNIGHT
        if isinstance(written, datetime):
            clock = written.time()
            self._are_bare_dates = False
        is_local_midnight = clock in _LOCAL_MIDNIGHTS and _is_in_utc(cells, written)
        is_new_day = written.toordinal() not in self._days
        self._clocks.add(clock)
        self._days.add(written.toordinal())
        self._are_summaries &= cells.channel.is_summary
        self._are_midnights &= clock == _MIDNIGHT or is_local_midnight

        # Daylight saving moves local midnight by an hour, but never within one day.
        is_clock_change = is_local_midnight and is_new_day and len(self._clocks) == 2
        has_one_time_of_day = len(self._clocks) == 1 or is_clock_change
        may_be_daily = self._are_midnights or self._are_summaries
        self.are_readings = not (may_be_daily and has_one_time_of_day)

    def sign_of_daily_statistics(self) -> str | None:
        if self._days and self._are_bare_dates:
            return "every time is a bare date"
        if self._are_summaries and len(self._days) > 1:
            return "there is one mean or extreme for each day"
        has_three_days_in_a_row = any({day + 1, day + 2} <= self._days for day in self._days)
        if not has_three_days_in_a_row:
            return None
        if self._clocks == {_MIDNIGHT}:
            return "every time is midnight, day after day"
        return "every time is local midnight written in UTC, day after day"


def _is_in_utc(cells: Cells, written: date) -> bool:
    """Whether the file itself says that a time is in UTC."""
    if isinstance(written, datetime) and written.tzinfo:
        return written.utcoffset() == timedelta()
    return cells.zone.upper() in ("UTC", "GMT", "Z")
