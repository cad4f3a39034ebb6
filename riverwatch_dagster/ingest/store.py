"""Storing readings. Polls, backfills, refreshes and imports all come through here.

Every function that stores must be called inside `Database.write`. The steps are the files of `sql/ingest/store`.
"""

import io
import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date, datetime
from decimal import Decimal
from functools import lru_cache

import msgspec
from sqlalchemy import Connection

from riverwatch_dagster.db.statements import as_json, run
from riverwatch_dagster.history.outdated import Span
from riverwatch_dagster.ingest import withdrawals
from riverwatch_dagster.ingest.changes import CLOCK_SKEW as CLOCK_SKEW
from riverwatch_dagster.ingest.changes import ChangedDay, changed_days, note_changes
from riverwatch_dagster.ingest.withdrawals import WITHDRAWN_WITHIN

# What USGS writes in place of a value.
NO_VALUE = Decimal(-999999)
# With this many rows to a series, it pays to look for the series that have nothing stored to compare with.
_MANY_ROWS = 48
_COPY = "COPY {} (series_id, is_fetched, observed_at, value, qualifiers, approval) FROM STDIN (NULL '')"


class Reading(msgspec.Struct, gc=False):
    """A series' value at an instant. Raises ValueError if the time or the value is implausible."""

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


@dataclass(frozen=True, slots=True)
class Encoded:
    """One series' incoming rows, as the lines that `_COPY` reads."""

    series_id: int
    since: datetime
    until: datetime
    count: int
    lines: str


@dataclass(frozen=True)
class Stored:
    """How many readings were stored, by what became of them."""

    new: int = 0
    revised: int = 0
    unchanged: int = 0
    withdrawn: int = 0
    # Readings that USGS no longer sends, and whose withdrawal has just been held back.
    held: int = 0
    # The UTC days on which a row was added, revised or withdrawn.
    days: frozenset[date] = field(default=frozenset(), compare=False, repr=False)

    def __add__(self, other: "Stored") -> "Stored":
        return Stored(
            new=self.new + other.new,
            revised=self.revised + other.revised,
            unchanged=self.unchanged + other.unchanged,
            withdrawn=self.withdrawn + other.withdrawn,
            held=self.held + other.held,
            days=self.days | other.days,
        )


def store(conn: Connection, readings: Readings, now: datetime) -> Stored:
    """Store readings that did not come from USGS's API. USGS can never withdraw them."""
    return store_encoded(conn, _encode_all(readings, is_fetched=False), now)


def store_fetched(conn: Connection, readings: Readings, now: datetime, complete_since: datetime | None) -> Stored:
    """Store a reply from USGS. If it holds every row since `complete_since`, it also shows which rows have gone."""
    return store_encoded(conn, _encode_all(readings, is_fetched=True), now, complete_since)


def store_encoded(
    conn: Connection, incoming: Sequence[Encoded], now: datetime, complete_since: datetime | None = None
) -> Stored:
    """Store rows, keep the readings that they replace, and note what has become out of date."""
    if complete_since:
        complete_since = max(complete_since, now - WITHDRAWN_WITHIN)
    vacant_ids = _vacant_series(conn, incoming, complete_since)
    vacant = [rows for rows in incoming if rows.series_id in vacant_ids]
    occupied = [rows for rows in incoming if rows.series_id not in vacant_ids]
    appended, appended_days = _append(conn, vacant)
    merged, merged_days = _merge(conn, occupied, now, complete_since)
    days = appended_days + merged_days
    note_changes(conn, days, now)
    return replace(appended + merged, days=frozenset(changed.day for changed in days))


def _vacant_series(conn: Connection, incoming: Sequence[Encoded], complete_since: datetime | None) -> set[int]:
    """The series that have nothing stored to compare with, as in a first backfill or import."""
    if sum(rows.count for rows in incoming) <= _MANY_ROWS * len(incoming):
        return set()
    return set(run(conn, "ingest/store/vacant_series.sql", extents=_extents(incoming, complete_since)).scalars())


def _append(conn: Connection, incoming: Sequence[Encoded]) -> tuple[Stored, list[ChangedDay]]:
    """Copy rows that are all new straight into the table, which is several times faster than merging them."""
    if not incoming:
        return Stored(), []
    _copy(conn, "usgs_readings", incoming)
    days = changed_days(conn, "ingest/store/vacant_days.sql", extents=_extents(incoming))
    return Stored(new=sum(rows.count for rows in incoming)), days


def _merge(
    conn: Connection, incoming: Sequence[Encoded], now: datetime, complete_since: datetime | None
) -> tuple[Stored, list[ChangedDay]]:
    """Compare rows with the stored readings, and apply each kind of difference."""
    if not incoming:
        return Stored(), []
    extents = _extents(incoming, complete_since)
    run(conn, "CREATE TEMP TABLE incoming (LIKE usgs_readings) ON COMMIT DROP")
    _copy(conn, "incoming", incoming)
    run(conn, "ingest/store/compare.sql", extents=extents, complete_since=complete_since, recent=now - WITHDRAWN_WITHIN)
    counts = run(conn, "SELECT kind, count(*) AS readings FROM differences GROUP BY kind")
    found = Counter({row.kind: row.readings for row in counts})

    if found["imported"]:
        run(conn, "ingest/store/mark_imported.sql")
    if found["revised"]:
        run(conn, "ingest/store/retire_revised.sql", now=now)
    days = changed_days(conn, "ingest/store/insert.sql")
    withdrawals.forget_returned(conn, extents, now)
    review = withdrawals.review_left_out(conn, now) if found["left_out"] else withdrawals.Review()
    run(conn, "DROP TABLE incoming, differences")  # The same transaction may store again.

    unchanged = sum(rows.count for rows in incoming) - found["new"] - found["revised"]
    return Stored(found["new"], found["revised"], unchanged, review.withdrawn, review.held), [*days, *review.days]


def _extents(incoming: Sequence[Encoded], complete_since: datetime | None = None) -> str:
    """The time that each series' rows cover, as JSON. A complete reply also covers the time before its first row."""
    return as_json(Span(rows.series_id, min(rows.since, complete_since or rows.since), rows.until) for rows in incoming)


def _copy(conn: Connection, table: str, incoming: Sequence[Encoded]) -> None:
    lines = "".join(rows.lines for rows in incoming)
    with conn.connection.cursor() as cursor:  # type: ignore[attr-defined]
        cursor.copy_expert(_COPY.format(table), io.BytesIO(lines.encode()), size=1 << 20)


def _encode_all(readings: Readings, *, is_fetched: bool) -> list[Encoded]:
    return [_encode(series_id, rows, is_fetched) for series_id, rows in readings.items() if rows]


def _encode(series_id: int, rows: Sequence[Reading], is_fetched: bool) -> Encoded:
    instants = [row.observed_at for row in rows]
    start = f"{series_id}\t{'t' if is_fetched else 'f'}"
    lines = [
        f"{start}\t{instant}\t{'' if row.value is None else row.value!s}\t{_labels(row.qualifiers, row.approval)}\n"
        for row, instant in zip(rows, iso_texts(instants), strict=True)
    ]
    return Encoded(series_id, min(instants), max(instants), len(rows), "".join(lines))


def iso_texts(instants: Sequence[datetime]) -> list[str]:
    """The instants in ISO 8601. For many, this is several times faster than `isoformat`."""
    texts: list[str] = msgspec.to_builtins(instants)
    return texts


@lru_cache(maxsize=1024)
def _labels(qualifiers: tuple[str, ...] | None, approval: str | None) -> str:
    """The last two fields of a COPY line. Qualifiers are sorted, so that a change of order is not a revision."""
    quoted = [_array_element(word) for word in sorted(set(qualifiers or ()))]
    array = "{" + ",".join(quoted) + "}" if quoted else ""
    fields = f"{array}\t{printable(approval or '')}"
    return fields.replace("\\", "\\\\")


def _array_element(word: str) -> str:
    escaped = re.sub(r'(["\\])', r"\\\1", printable(word))
    return f'"{escaped}"'


def note_fetched(conn: Connection, spans: Iterable[Span]) -> None:
    """Record that we have asked about this time, so that checks can be derived for it. Call after `store`."""
    alike = defaultdict(list)
    for span in spans:
        alike[span.since, span.until].append(span.series_id)
    groups = ({"since": since, "until": until, "series_ids": ids} for (since, until), ids in alike.items())
    run(conn, "ingest/note_fetched.sql", spans=as_json(groups))


def printable(text: str) -> str:
    """Put outside text on one line, without the control characters that PostgreSQL or a terminal would act on."""
    return " ".join(re.sub(r"[\x00-\x1f\x7f-\x9f\ud800-\udfff]", " ", text).split())
