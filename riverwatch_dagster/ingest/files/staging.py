"""A whole file in a temporary table, checked before any of it is stored, and without holding up a poll."""

import io
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from functools import lru_cache
from itertools import islice

import msgspec
from sqlalchemy import Connection

from riverwatch_dagster.db.database import Database
from riverwatch_dagster.db.statements import as_json, run
from riverwatch_dagster.ingest.files.model import BadFile, Channel
from riverwatch_dagster.ingest.files.read import Row
from riverwatch_dagster.ingest.files.unpack import Member

MOST_CHANNELS = 200_000
_ROWS_PER_COPY = 20_000
_NULL = "\\N"


@contextmanager
def connection(db: Database) -> Iterator[Connection]:
    """One that never returns to the pool, so that its temporary tables end with it."""
    with db.engine.connect().execution_options(isolation_level="AUTOCOMMIT") as conn:
        try:
            yield conn
        finally:
            conn.invalidate()


def stage(conn: Connection, members: list[Member], rows: Iterable[Row]) -> tuple[list[Channel], int]:
    """Fills `import_rows`. Returns the channels by number, and how many rows only repeated another."""
    run(conn, "ingest/files/tables.sql")
    numbers: dict[Channel, int] = {}
    lines = (_line(numbers.setdefault(row.channel, len(numbers)), row) for row in rows)
    written = 0
    while batch := list(islice(lines, _ROWS_PER_COPY)):
        if len(numbers) > MOST_CHANNELS:
            raise BadFile(members[0].name, f"it has more than {MOST_CHANNELS:,} series and sensors, the limit")
        with conn.connection.cursor() as cursor:  # type: ignore[attr-defined]
            cursor.copy_expert("COPY import_lines FROM STDIN", io.BytesIO("".join(batch).encode()), size=1 << 20)
        written += len(batch)
    kept = run(conn, "ingest/files/distinct_rows.sql").rowcount
    if kept < written and (clash := run(conn, "ingest/files/clash.sql").first()):
        raise BadFile(
            members[clash.member].name,
            f"the value {clash.value} differs from {clash.earlier_value} on line {clash.earlier_line}, "
            "for the same site, parameter and instant; keep one, or tell them apart in a column named sensor",
            clash.line,
        )
    channels = ({"channel": n, "site_code": c.site, "parameter_code": c.parameter} for c, n in numbers.items())
    run(conn, "ingest/files/channels.sql", channels=as_json(channels))
    run(conn, "DROP TABLE import_lines; ANALYZE import_rows, import_channels")
    return list(numbers), written - kept


def _line(channel: int, row: Row) -> str:
    reading = row.reading
    instant = msgspec.to_builtins(reading.observed_at)  # Several times faster than `isoformat`.
    value = _NULL if reading.value is None else reading.value
    labels = _labels(reading.qualifiers, reading.approval)
    return f"{instant}\t{row.line}\t{channel}\t{row.member}\t{value!s}\t{labels}\n"


@lru_cache(maxsize=1024)
def _labels(qualifiers: tuple[str, ...] | None, approval: str | None) -> str:
    fields = (None if qualifiers is None else ",".join(qualifiers), approval)
    return "\t".join(_NULL if field is None else field.replace("\\", "\\\\") for field in fields)
