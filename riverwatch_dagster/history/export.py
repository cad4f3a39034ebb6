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

_ROWS_PER_FETCH = 5000
_JSON = msgspec.json.Encoder(decimal_format="number")
_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r", "\n")

_SERIES = "site_code parameter_code"
_ROLLUP = "checks up_pct avg_rtt_ms down_events readings min_value mean_value max_value"
_OF_SITES = "(CAST(:sites AS text[]) IS NULL OR site_code = ANY (:sites))"
_OF_SERIES = f"{_OF_SITES} AND (CAST(:parameter AS text) IS NULL OR parameter_code = :parameter)"


class Table(NamedTuple):
    # What the rows are selected from.
    source: str
    names: str
    # The column that places a row in time, if one does.
    time: str | None = None
    # For rows that last a while: their end, which is null while they go on. Such a row is in every range it touches.
    end: str | None = None
    # Without an order, the table is a large one that is read series by series.
    order: str | None = None
    # The condition for a row to be of the wanted sites and parameter.
    is_wanted: str = _OF_SERIES

    @property
    def columns(self) -> list[str]:
        return self.names.split()


TABLES = {
    "readings": Table(
        """(SELECT site_code, parameter_code, observed_at, value, coalesce(qualifiers, '{}') AS qualifiers, approval,
                   unit, is_suspect FROM readings) readings""",
        f"{_SERIES} observed_at value qualifiers approval unit is_suspect",
        time="observed_at",
    ),
    "check_results": Table(
        "check_results JOIN series USING (series_id)",
        f"{_SERIES} checked_at status rtt_ms error origin",
        time="checked_at",
    ),
    "rollup_15m": Table("rollup_15m JOIN series USING (series_id)", f"{_SERIES} bucket_ts {_ROLLUP}", time="bucket_ts"),
    "rollup_daily": Table(
        "rollup_daily JOIN series USING (series_id)",
        f"{_SERIES} bucket_date {_ROLLUP} buckets is_complete",
        time="bucket_date",
    ),
    "daily_values": Table(
        "daily_values JOIN series USING (series_id)",
        f"{_SERIES} local_date readings coverage_pct min_value mean_value max_value",
        time="local_date",
    ),
    "outages": Table(
        "outages JOIN series USING (series_id)",
        f"{_SERIES} start_ts end_ts duration_seconds start_error end_error last_reading_at ended_unobserved",
        time="start_ts",
        end="end_ts",
    ),
    "suspect_readings": Table(
        "suspect_readings JOIN series USING (series_id)",
        f"{_SERIES} start_ts end_ts kind",
        time="start_ts",
        end="end_ts",
    ),
    "events": Table(
        "events JOIN series USING (series_id)",
        f"{_SERIES} occurred_at kind origin detail",
        time="occurred_at",
        order="occurred_at, event_id",
    ),
    "gauges": Table(
        "gauges",
        "site_code site_name latitude longitude tier flood_stages",
        order="site_code",
        is_wanted=_OF_SITES,
    ),
    "alarms": Table(
        "alarms JOIN series USING (series_id)",
        f"{_SERIES} opened_at closed_at alarm_id kind name rank withdrawn acknowledged_at acknowledged_by",
        time="opened_at",
        end="closed_at",
        order="opened_at, alarm_id",
    ),
    # The body and the address are left out, because they may hold a token or a secret.
    "messages": Table(
        "outbox",
        "sent_at subscriber channel title sites",
        time="sent_at",
        order="sent_at, position",
        is_wanted="(CAST(:sites AS text[]) IS NULL OR sites && CAST(:sites AS text[]))",
    ),
}
# Each name that a user may give, and the export that it stands for. An asset's name works as its table's.
NAMES = {name: name for name in TABLES} | {"usgs_readings": "readings"}


class Writable(Protocol):
    def write(self, text: str, /) -> object: ...


def rows(
    db: Database,
    table: str,
    sites: list[str] | None = None,
    first: date | None = None,
    last: date | None = None,
    parameter: str | None = None,
) -> Generator[tuple[Any, ...], None, None]:
    """Yield the column names, then each row.

    The database produces rows only as they are read. Closing the generator ends the query and frees its connection.
    """
    query = text(_query(TABLES[NAMES[table]])).execution_options(yield_per=_ROWS_PER_FETCH)
    parameters = {
        "sites": sites or None,
        "parameter": parameter,
        "start": midnight(first) if first else None,
        "end": midnight(last) + DAY if last and last < date.max else None,
    }
    with db.transaction() as conn, conn.execute(query, parameters) as result:
        yield tuple(result.keys())
        yield from map(tuple, result)


def _query(table: Table) -> str:
    select = f"SELECT {', '.join(table.columns)} FROM {table.source}"
    if not table.time:
        return f"{select} WHERE {table.is_wanted} ORDER BY {table.order}"
    lasts_until = f"coalesce({table.end}, 'infinity')" if table.end else table.time
    is_in_range = f"""{table.time} IS NOT NULL AND (CAST(:start AS timestamptz) IS NULL OR {lasts_until} >= :start)
                      AND (CAST(:end AS timestamptz) IS NULL OR {table.time} < :end)"""
    if table.order:
        return f"{select} WHERE {table.is_wanted} AND {is_in_range} ORDER BY {table.order}"
    # One series at a time. A plain join would sort the whole table first, even for a reader who has gone away.
    return f"""SELECT own.*
               FROM (SELECT * FROM series WHERE {table.is_wanted} ORDER BY site_code, parameter_code) s
               CROSS JOIN LATERAL (
                   {select}
                   WHERE site_code = s.site_code AND parameter_code = s.parameter_code AND {is_in_range} OFFSET 0
               ) own
               ORDER BY s.site_code, s.parameter_code, {table.time}"""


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
