"""Exported tables as pandas DataFrames."""

import warnings
from collections.abc import Iterable
from contextlib import suppress
from datetime import UTC, date, datetime
from itertools import islice
from typing import TYPE_CHECKING

from riverwatch_dagster.config import values
from riverwatch_dagster.db.database import Database, existing
from riverwatch_dagster.db.statements import run
from riverwatch_dagster.history import export

if TYPE_CHECKING:
    import pandas as pd

_DAYS = ("bucket_date", "local_date")
_COLUMNS_BY_DTYPE = {
    "datetime64[us, UTC]": "observed_at checked_at bucket_ts start_ts end_ts last_reading_at occurred_at opened_at "
    "closed_at acknowledged_at sent_at bucket_date local_date",
    "float64": "value rtt_ms up_pct avg_rtt_ms coverage_pct min_value mean_value max_value latitude longitude",
    "Int64": "checks down_events readings buckets duration_seconds alarm_id rank",
    "boolean": "is_complete is_suspect ended_unobserved withdrawn",
    # These stay lists and dicts.
    "object": "qualifiers detail flood_stages sites",
}
# Every other column is text. They are listed here so that a frame has its types with no rows, and with no database.
_DTYPES = {column: dtype for dtype, columns in _COLUMNS_BY_DTYPE.items() for column in columns.split()}
_ROWS_AT_ONCE = 50_000


def load_table(
    name: str,
    site: str | Iterable[str] | None = None,
    start: str | date | None = None,
    end: str | date | None = None,
    parameter: str | None = None,
) -> "pd.DataFrame":
    """A table of `riverwatch export`, from the database that the environment names, with instants in UTC.

    `site` is one gauge or several. `start` and `end` are both included. Each is a UTC day or an instant,
    which is UTC unless it has a zone. `parameter` is `discharge`, `stage` or a five-digit code.
    Raises ValueError for an argument that cannot be meant. Where there is no database, it warns and returns no rows.
    """
    if name not in export.NAMES:
        hint = values.suggestion(str(name), list(export.TABLES)) or f"; use {', '.join(export.TABLES)}"
        raise ValueError(f"{name!r} is not an exported table{hint}")
    table = export.TABLES[export.NAMES[name]]
    sites = _site_codes(site)
    first = _bound("start", start)
    last = _bound("end", end)
    if first and last and _is_after(first, last):
        raise ValueError(f"start ({first}) is after end ({last})")
    if parameter is not None:
        parameter = values.parameter_code(parameter)
        if "parameter_code" not in table.columns:
            raise ValueError(f"{name} has no parameters; leave out parameter")

    db = existing()
    if not db:
        return _typed(table, [])
    _warn_of_unknown(db, sites)
    frame = read(db, name, sites, first and _day(first), last and _day(last), parameter)
    return _between(frame, table, first, last).reset_index(drop=True)


def read(
    db: Database,
    name: str,
    sites: list[str] | None = None,
    first: date | None = None,
    last: date | None = None,
    parameter: str | None = None,
) -> "pd.DataFrame":
    """Whole days of an export."""
    import pandas as pd  # Not at the top, since every command imports this module.

    table = export.TABLES[export.NAMES[name]]
    rows = islice(export.rows(db, name, sites, first, last, parameter), 1, None)
    parts = []
    while batch := list(islice(rows, _ROWS_AT_ONCE)):
        parts.append(_typed(table, batch))
    return pd.concat(parts, ignore_index=True) if parts else _typed(table, [])


def _typed(table: export.Table, rows: list[tuple[object, ...]]) -> "pd.DataFrame":
    import pandas as pd

    frame = pd.DataFrame(rows, columns=table.columns, dtype=object)
    return frame.astype({column: _DTYPES.get(column, "string") for column in table.columns})


def _site_codes(site: str | Iterable[str] | None) -> list[str]:
    """An empty result means every gauge."""
    if site is None:
        return []
    if isinstance(site, str) or not isinstance(site, Iterable):
        return [values.site_code(site)]
    sites = [values.site_code(one) for one in site]
    if not sites:
        raise ValueError("site is an empty list; leave it out to get every gauge")
    return sites


def _is_after(first: date, last: date) -> bool:
    """A day and an instant can be compared only as days."""
    if type(first) is type(last):
        return first > last
    return _day(first) > _day(last)


def _bound(argument: str, given: object) -> date | None:
    """A day, or a datetime in UTC."""
    if isinstance(given, str):
        with suppress(ValueError):
            return date.fromisoformat(given)
        with suppress(ValueError):
            given = datetime.fromisoformat(given)
    if isinstance(given, datetime):
        return datetime.fromtimestamp(given.replace(tzinfo=given.tzinfo or UTC).timestamp(), UTC)
    if given is None or isinstance(given, date):
        return given
    raise ValueError(f"{argument} must be a day such as 2025-12-11 or a time such as 2025-12-11T15:00Z, not {given!r}")


def _day(bound: date) -> date:
    return bound.date() if isinstance(bound, datetime) else bound


def _between(frame: "pd.DataFrame", table: export.Table, first: date | None, last: date | None) -> "pd.DataFrame":
    """The export gives whole days. A row that lasts, such as an outage or a day, counts if any of it is inside."""
    if not table.time or table.time in _DAYS:
        return frame
    if isinstance(first, datetime):
        frame = frame[~(frame[table.end or table.time] < first)]
    return frame[frame[table.time] <= last] if isinstance(last, datetime) else frame


def _warn_of_unknown(db: Database, sites: list[str]) -> None:
    with db.transaction() as conn:
        known = set(run(conn, "SELECT site_code FROM gauges WHERE site_code = ANY (:sites)", sites=sites).scalars())
    for site in sorted(set(sites) - known):
        warnings.warn(f"Gauge {site} has never been configured or imported.", stacklevel=3)
