"""Storing readings. Polls, backfills, refreshes and imports all come through here."""

import io
import re
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import astuple, dataclass
from datetime import datetime
from decimal import Decimal
from functools import lru_cache
from operator import attrgetter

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
# With this many rows to a series, it pays to look for those that have nothing stored to compare with.
_LONG_RUN = 48

_observed_at = attrgetter("observed_at")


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
    count = sum(map(len, readings.values()))
    complete_since = complete_since and max(complete_since, now - WITHDRAWN_WITHIN)
    extents = as_json(
        {"series_id": series_id, "since": min(map(_observed_at, rows)), "until": max(map(_observed_at, rows))}
        for series_id, rows in readings.items()
    )
    vacant: set[int] = set()
    if count >= _LONG_RUN * len(readings):
        vacant.update(run(conn, "ingest/vacant_extents.sql", extents=extents, complete_since=complete_since).scalars())
    run(conn, "CREATE TEMP TABLE incoming (LIKE usgs_readings) ON COMMIT DROP")
    _copy(conn, "incoming", {key: rows for key, rows in readings.items() if key not in vacant}, is_fetched)
    _copy(conn, "usgs_readings", {key: rows for key, rows in readings.items() if key in vacant}, is_fetched)
    new, revised, withdrawn, series_ids = run(
        conn,
        "ingest/store_readings.sql",
        extents=extents,
        vacant=list(vacant),
        is_fetched=is_fetched,
        complete_since=complete_since,
        recent=now - WITHDRAWN_WITHIN,
        now=now,
    ).one()
    run(conn, "DROP TABLE incoming")
    run(conn, "ingest/find_newest.sql", series_ids=series_ids, now=now, latest=now + CLOCK_SKEW)
    new += sum(len(readings[series_id]) for series_id in vacant)
    return Stored(new, revised, count - new - revised, withdrawn)


def _copy(conn: Connection, table: str, readings: Readings, is_fetched: bool) -> None:
    if not readings:
        return
    # Several times faster than isoformat.
    encoded = msgspec.json.encode([row.observed_at for rows in readings.values() for row in rows])
    instants, origin = iter(encoded.decode()[2:-2].split('","')), "t" if is_fetched else "f"
    lines = [
        f"{series_id}\t{origin}\t{next(instants)}\t{'' if row.value is None else row.value!s}\t"
        f"{_labels(row.qualifiers, row.approval)}\n"
        for series_id, rows in readings.items()
        for row in rows
    ]
    statement = f"COPY {table} (series_id, is_fetched, observed_at, value, qualifiers, approval) FROM STDIN (NULL '')"
    with conn.connection.cursor() as cursor:  # type: ignore[attr-defined]
        cursor.copy_expert(statement, io.BytesIO("".join(lines).encode()), size=1 << 20)


def note_fetched(conn: Connection, spans: Iterable[Span]) -> None:
    """Record that we have asked about this time, so that checks can be derived for it. Call after `store`."""
    alike = defaultdict(list)
    for span in spans:
        alike[span.since, span.until].append(span.series_id)
    groups = ({"since": since, "until": until, "series_ids": ids} for (since, until), ids in alike.items())
    run(conn, "ingest/note_fetched.sql", spans=as_json(groups))


def printable(text: str) -> str:
    """Another party's text on one line, without the control characters that PostgreSQL or a terminal would act on."""
    return " ".join(re.sub(r"[\x00-\x1f\x7f-\x9f\ud800-\udfff]", " ", text).split())


@lru_cache(maxsize=1024)
def _labels(qualifiers: tuple[str, ...] | None, approval: str | None) -> str:
    """The last two fields of a COPY line. Qualifiers are sorted, so that their order is no revision."""
    quoted = ['"' + re.sub(r'(["\\])', r"\\\1", printable(word)) + '"' for word in sorted(set(qualifiers or ()))]
    array = "{" + ",".join(quoted) + "}" if quoted else ""
    return f"{array}\t{printable(approval or '')}".replace("\\", "\\\\")
