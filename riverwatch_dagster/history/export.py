"""Streaming the public tables as CSV or JSON."""

import csv
from collections.abc import Generator, Iterable, Iterator
from datetime import date, datetime
from decimal import Decimal
from typing import Any, NamedTuple, Protocol

import msgspec
from sqlalchemy import text

from riverwatch_dagster.clock import DAY, iso, midnight
from riverwatch_dagster.db.database import Database

_LEVELS = "checks, up_pct, avg_rtt_ms, down_events, readings, min_value, mean_value, max_value"
_ROWS_PER_FETCH = 5000
_JSON = msgspec.json.Encoder(decimal_format="number")
_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r", "\n")


class _Table(NamedTuple):
    name: str
    time: str
    columns: str
    # For rows that last a while: their end. Such a row is exported if any part of it lies in the range.
    last_time: str | None = None


TABLES = {
    "readings": _Table("usgs_readings", "observed_at", "value, coalesce(qualifiers, '{}') AS qualifiers, approval"),
    "check_results": _Table("check_results", "checked_at", "status, rtt_ms, error, origin"),
    "rollup_15m": _Table("rollup_15m", "bucket_ts", _LEVELS),
    "rollup_daily": _Table("rollup_daily", "bucket_date", f"{_LEVELS}, buckets, is_complete"),
    "outages": _Table(
        "outages",
        "start_ts",
        "end_ts, duration_seconds, start_error, end_error, last_reading_at, ended_unobserved",
        last_time="coalesce(end_ts, 'infinity')",
    ),
    "suspect_readings": _Table("suspect_readings", "start_ts", "end_ts, kind", last_time="end_ts"),
    "events": _Table("events", "occurred_at", "kind, origin, detail"),
}


class Writable(Protocol):
    def write(self, text: str, /) -> object: ...


def rows(
    db: Database, table: str, sites: list[str] | None = None, first: date | None = None, last: date | None = None
) -> Generator[tuple[Any, ...], None, None]:
    """Yield the column names, then each row. Events come in time order, and other tables series by series.

    The database produces rows only as they are read. Closing the generator ends the query and frees its connection.
    """
    query = text(_query(table)).execution_options(yield_per=_ROWS_PER_FETCH)
    parameters = {
        "sites": sites or None,
        "start": midnight(first) if first else None,
        "end": midnight(last) + DAY if last else None,
    }
    with db.transaction() as conn, conn.execute(query, parameters) as result:
        yield tuple(result.keys())
        yield from map(tuple, result)


def _query(table: str) -> str:
    spec = TABLES[table]
    is_wanted_site = "(CAST(:sites AS text[]) IS NULL OR site_code = ANY (:sites))"
    is_in_range = f"""(CAST(:start AS timestamptz) IS NULL OR {spec.last_time or spec.time} >= :start)
                      AND (CAST(:end AS timestamptz) IS NULL OR {spec.time} < :end)"""
    if table == "events":
        return f"""SELECT site_code, parameter_code, {spec.time}, {spec.columns}
                   FROM events JOIN series USING (series_id)
                   WHERE {is_wanted_site} AND {is_in_range} ORDER BY {spec.time}, event_id"""
    # One series at a time. A plain join would sort the whole table first, even for a reader who has gone away.
    return f"""SELECT site_code, parameter_code, own.*
               FROM (SELECT * FROM series WHERE {is_wanted_site} ORDER BY site_code, parameter_code) s
               CROSS JOIN LATERAL (
                   SELECT {spec.time}, {spec.columns} FROM {spec.name}
                   WHERE series_id = s.series_id AND {is_in_range} OFFSET 0
               ) own
               ORDER BY site_code, parameter_code, {spec.time}"""


def write_csv(table: Iterable[tuple[Any, ...]], out: Writable) -> None:
    csv.writer(out, lineterminator="\n").writerows(map(_cell, row) for row in table)


def write_json(table: Iterator[tuple[Any, ...]], out: Writable) -> None:
    names = next(table)
    out.write("[")
    for index, row in enumerate(table):
        separator = ",\n" if index else "\n"
        record = dict(zip(names, row, strict=True))
        out.write(separator + _JSON.encode(record).decode())
    out.write("\n]\n")


def _cell(value: object) -> object:
    match value:
        case str():
            # A spreadsheet would run such text as a formula. Numbers are not strings here, so -3.2 stays a number.
            return f"'{value}" if value.startswith(_FORMULA_STARTS) else value
        case datetime():
            return iso(value)
        case Decimal():
            return f"{value:f}"
        case bool():
            return str(value).lower()
        case list():
            return _cell(",".join(value))
        case dict():
            return _JSON.encode(value).decode()
    return value
