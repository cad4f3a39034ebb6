"""Storing readings. Polls, backfills, refreshes and imports all come through here."""

import io
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import astuple, dataclass
from datetime import datetime
from decimal import Decimal
from functools import lru_cache

import msgspec
from sqlalchemy import Connection

from riverwatch_dagster.clock import DAY, MINUTE
from riverwatch_dagster.db.statements import as_json, run
from riverwatch_dagster.history.outdated import Span

# How far a gauge's clock may run ahead of ours. A later reading is kept, but makes nothing fresh.
CLOCK_SKEW = 5 * MINUTE
NO_VALUE = Decimal(-999999)
# An older reading stays, whatever later replies leave out.
WITHDRAWN_WITHIN = 7 * DAY


class Reading(msgspec.Struct, gc=False):
    """A series' value at an instant. Raises ValueError for one that cannot be."""

    observed_at: datetime
    value: Decimal | None
    qualifiers: tuple[str, ...] | None = None
    approval: str | None = None

    def __post_init__(self) -> None:
        if self.observed_at.tzinfo is None or not 1800 <= self.observed_at.year <= 2200:
            raise ValueError(f"{self.observed_at} is not a plausible time with a zone")
        if self.value is not None:
            if not self.value.is_finite() or not -30 < self.value.adjusted() < 15:
                raise ValueError(f"{self.value} is not a plausible number")
            if self.value == NO_VALUE:
                self.value = None


# Each series' readings, with one row for an instant.
Readings = Mapping[int, Sequence[Reading]]


@dataclass(frozen=True)
class Stored:
    new: int = 0
    revised: int = 0
    unchanged: int = 0
    withdrawn: int = 0

    def __add__(self, other: "Stored") -> "Stored":
        return Stored(*(ours + theirs for ours, theirs in zip(astuple(self), astuple(other), strict=True)))


def store(conn: Connection, readings: Readings, now: datetime) -> Stored:
    """Upsert imported readings, which USGS can never withdraw. Call inside `Database.write`."""
    return _upsert(conn, readings, now, is_fetched=False, complete_since=None)


def store_fetched(conn: Connection, readings: Readings, now: datetime, complete_since: datetime | None) -> Stored:
    """The same for a reply of USGS. One that holds every row since an instant also shows which rows have gone."""
    return _upsert(conn, readings, now, is_fetched=True, complete_since=complete_since)


def _upsert(
    conn: Connection, readings: Readings, now: datetime, *, is_fetched: bool, complete_since: datetime | None
) -> Stored:
    readings = {series_id: rows for series_id, rows in readings.items() if rows}
    if not readings:
        return Stored()
    run(conn, "ingest/incoming_table.sql")
    lines = (
        f"{_instant(row.observed_at)}\t{series_id}\t{'' if row.value is None else row.value!s}\t"
        f"{_labels(row.qualifiers, row.approval)}\n"
        for series_id, rows in readings.items()
        for row in rows
    )
    with conn.connection.cursor() as cursor:  # type: ignore[attr-defined]
        cursor.copy_expert("COPY incoming FROM STDIN (NULL '')", io.BytesIO("".join(lines).encode()), size=1 << 20)
    times = ((series_id, [row.observed_at for row in rows]) for series_id, rows in readings.items())
    extents = as_json(Span(series_id, min(instants), max(instants)) for series_id, instants in times)
    new, revised, withdrawn, series_ids = run(
        conn,
        "ingest/store_readings.sql",
        extents=extents,
        is_fetched=is_fetched,
        complete_since=complete_since and max(complete_since, now - WITHDRAWN_WITHIN),
        recent=now - WITHDRAWN_WITHIN,
        now=now,
    ).one()
    run(conn, "DROP TABLE incoming")
    run(conn, "ingest/find_newest.sql", series_ids=series_ids, now=now, latest=now + CLOCK_SKEW)
    return Stored(new, revised, sum(map(len, readings.values())) - new - revised, withdrawn)


def note_fetched(conn: Connection, spans: Iterable[Span]) -> None:
    """Record that we have asked about this time, so that checks can be derived for it. Call after `store`."""
    run(conn, "ingest/note_fetched.sql", spans=as_json(spans))


def printable(text: str) -> str:
    """Another party's text on one line, without the control characters that PostgreSQL or a terminal would act on."""
    return " ".join(re.sub(r"[\x00-\x1f\x7f-\x9f\ud800-\udfff]", " ", text).split())


def _instant(instant: datetime) -> str:
    return msgspec.json.encode(instant)[1:-1].decode()  # Several times faster than isoformat.


@lru_cache(maxsize=1024)
def _labels(qualifiers: tuple[str, ...] | None, approval: str | None) -> str:
    """The last two fields of a COPY line. Qualifiers are sorted, so that their order is no revision."""
    quoted = ['"' + re.sub(r'(["\\])', r"\\\1", printable(word)) + '"' for word in sorted(set(qualifiers or ()))]
    array = "{" + ",".join(quoted) + "}" if quoted else ""
    return f"{array}\t{printable(approval or '')}".replace("\\", "\\\\")
