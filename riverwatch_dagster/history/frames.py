"""Exported tables as pandas DataFrames."""

import warnings
from collections.abc import Iterable
from contextlib import suppress
from datetime import UTC, date, datetime
from itertools import islice
from typing import TYPE_CHECKING

from riverwatch_dagster.config import values
from riverwatch_dagster.db.database import Database, connect
from riverwatch_dagster.db.statements import run
from riverwatch_dagster.history import export

if TYPE_CHECKING:
    import pandas as pd

_INSTANT = "datetime64[us, UTC]"
# By PostgreSQL's name for the type. Arrays and JSON stay lists and dicts.
_DTYPES = {
    "timestamp with time zone": _INSTANT,
    "date": _INSTANT,
    "text": "string",
    "boolean": "boolean",
    **dict.fromkeys(("numeric", "double precision"), "float64"),
    **dict.fromkeys(("integer", "bigint"), "Int64"),
}
_ROWS_AT_ONCE = 50_000


def load_table(
    name: str, site: str | Iterable[str] | None = None, start: str | date | None = None, end: str | date | None = None
) -> "pd.DataFrame":
    """A table of `riverwatch export`, from the database that the environment names, with instants in UTC.

    `site` is one gauge or several. `start` and `end` are both included. Each is a UTC day or an instant,
    which is UTC unless it has a zone. Raises ValueError for an argument that cannot be meant.
    """
    import pandas as pd  # Only here, since every command imports this module.

    if name not in export.TABLES:
        hint = values.suggestion(str(name), list(export.TABLES)) or f"; use {', '.join(export.TABLES)}"
        raise ValueError(f"{name!r} is not an exported table{hint}")
    sites = _site_codes(site)
    first = _bound("start", start)
    last = _bound("end", end)
    if first and last and _is_after(first, last):
        raise ValueError(f"start ({first}) is after end ({last})")

    db = connect()
    _warn_of_unknown(db, sites)
    dtypes = _dtypes(db, name)
    rows = export.rows(db, name, sites, first and _day(first), last and _day(last))
    columns = list(next(rows))
    parts = [pd.DataFrame(columns=columns).astype(dtypes)]
    while batch := list(islice(rows, _ROWS_AT_ONCE)):
        parts.append(pd.DataFrame(batch, columns=columns, dtype=object).astype(dtypes))
    return _between(pd.concat(parts[1:] or parts), name, first, last).reset_index(drop=True)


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


def _between(frame: "pd.DataFrame", name: str, first: date | None, last: date | None) -> "pd.DataFrame":
    """The export gives whole days. A row that lasts, such as an outage or a day, counts if any of it is inside."""
    table = export.TABLES[name]
    if isinstance(first, datetime) and table.time != "bucket_date":
        frame = frame[~(frame["end_ts" if table.last_time else table.time] < first)]
    return frame[frame[table.time] <= last] if isinstance(last, datetime) else frame


def _dtypes(db: Database, name: str) -> dict[str, str]:
    """From the database, so that they hold for a table with no rows too."""
    table = export.TABLES[name]
    with db.transaction() as conn:
        columns = f"site_code, parameter_code, {table.time}, {table.columns}"
        described = run(
            conn, f"SELECT {columns} FROM {table.name} JOIN series USING (series_id) LIMIT 0"
        ).cursor.description
        types = {column[0]: column[1] for column in described}
        names = run(
            conn, "SELECT oid, format_type(oid, NULL) FROM pg_type WHERE oid = ANY (:ids)", ids=[*types.values()]
        )
        dtypes = {oid: _DTYPES.get(type_name, "object") for oid, type_name in names}
    return {column: dtypes[oid] for column, oid in types.items()}


def _warn_of_unknown(db: Database, sites: list[str]) -> None:
    with db.transaction() as conn:
        known = set(run(conn, "SELECT site_code FROM gauges WHERE site_code = ANY (:sites)", sites=sites).scalars())
    for site in sorted(set(sites) - known):
        warnings.warn(f"Gauge {site} has never been configured or imported.", stacklevel=3)
