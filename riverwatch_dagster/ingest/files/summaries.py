"""Telling a gauge's readings from what looks like them: daily statistics, annual peaks and field visits."""

import re
from collections.abc import Iterable, Iterator
from datetime import date, datetime, time, timedelta

from riverwatch_dagster.ingest.files.model import Cells, NotInstants, shown, slug

STATISTICS = r"mean|avg|average|median|max(?:imum)?|min(?:imum)?|peak"
STATISTIC = re.compile(rf"(?:^|_)(?:{STATISTICS}|daily|monthly|annual)(?=_|$)")
FIELD_VISITS = "these are measurements from field visits, not a gauge's readings"

_INSTANTANEOUS = ("", "0", "11")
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
    clocks: set[time] = set()
    days: set[int] = set()
    are_bare = are_summaries = are_midnights = True
    for cells, written in rows:
        clock = written.time() if isinstance(written, datetime) else time()
        clocks.add(clock)
        is_local_midnight = clock in _LOCAL_MIDNIGHTS and _is_in_utc(cells, written)
        are_bare &= not isinstance(written, datetime)
        are_summaries &= cells.channel.is_summary
        are_midnights &= clock == time() or is_local_midnight
        # Daylight saving moves local midnight by an hour, but never within one day.
        is_clock_change = is_local_midnight and len(clocks) == 2 and written.toordinal() not in days
        if not (are_midnights or are_summaries) or (len(clocks) > 1 and not is_clock_change):
            return
        days.add(written.toordinal())
    if days and are_bare:
        sign = "every time is a bare date"
    elif are_summaries and len(days) > 1:
        sign = "there is one mean or extreme for each day"
    elif any({day + 1, day + 2} <= days for day in days):
        midnight = "midnight" if clocks == {time()} else "local midnight written in UTC"
        sign = f"every time is {midnight}, day after day"
    else:
        return
    raise NotInstants(f"{sign}, so these look like daily statistics; if they are readings, give --instants")


def _is_in_utc(cells: Cells, written: date) -> bool:
    """Whether the file itself says that a time is in UTC."""
    if isinstance(written, datetime) and written.tzinfo:
        return written.utcoffset() == timedelta()
    return cells.zone.upper() in ("UTC", "GMT", "Z")
