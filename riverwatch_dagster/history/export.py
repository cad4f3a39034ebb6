"""Tables as CSV or JSON, streamed."""

import csv
from collections.abc import Iterable, Iterator
from datetime import date, datetime
from decimal import Decimal
from typing import Any, NamedTuple, Protocol

import msgspec
from sqlalchemy import text

from riverwatch_dagster.clock import DAY, iso, midnight
from riverwatch_dagster.db.database import Database

_LEVELS = "checks, up_pct, avg_rtt_ms, down_events, readings, min_value, mean_value, max_value"
_JSON = msgspec.json.Encoder(decimal_format="number")
_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r", "\n")


class _Table(NamedTuple):
    name: str
    time: str
    columns: str
    # What --from is compared with. An outage counts if any of it lies in the range.
    last_time: str | None = None
    tiebreak: str = ""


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
    "events": _Table("events", "occurred_at", "kind, origin, detail", tiebreak="event_id"),
}


class Writable(Protocol):
    def write(self, text: str, /) -> object: ...


def rows(
    db: Database, table: str, sites: list[str] | None = None, first: date | None = None, last: date | None = None
) -> Iterator[tuple[Any, ...]]:
    """The column names, then each row. Events come in time order, the rest series by series."""
    spec = TABLES[table]
    order = f"{spec.time}, {spec.tiebreak}" if spec.tiebreak else f"site_code, parameter_code, {spec.time}"
    query = text(f"""
        SELECT site_code, parameter_code, {spec.time}, {spec.columns}
        FROM {spec.name} JOIN series USING (series_id)
        WHERE (CAST(:sites AS text[]) IS NULL OR site_code = ANY (:sites))
          AND (CAST(:start AS timestamptz) IS NULL OR {spec.last_time or spec.time} >= :start)
          AND (CAST(:end AS timestamptz) IS NULL OR {spec.time} < :end)
        ORDER BY {order}
    """).execution_options(yield_per=5000)
    bounds = {"start": first and midnight(first), "end": last and midnight(last) + DAY}
    with db.transaction() as conn:
        result = conn.execute(query, {"sites": sites or None, **bounds})
        yield tuple(result.keys())
        yield from result


def write_csv(table: Iterable[tuple[Any, ...]], out: Writable) -> None:
    csv.writer(out, lineterminator="\n").writerows(map(_cell, row) for row in table)


def write_json(table: Iterator[tuple[Any, ...]], out: Writable) -> None:
    names = next(table)
    out.write("[")
    for index, row in enumerate(table):
        out.write(f"{',' if index else ''}\n{_JSON.encode(dict(zip(names, row, strict=True))).decode()}")
    out.write("\n]\n")


def _cell(value: object) -> object:
    match value:
        case str():
            # A spreadsheet would run such text as a formula. Numbers never come this way, so -3.2 stays one.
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
