"""The record of what is out of date.

A statement that changes readings or checks notes the buckets it affects, in the same transaction
(`sql/history/_note_outdated.sql`). Recomputing clears them. There are no watermarks.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date, datetime

from sqlalchemy import Connection

from riverwatch_dagster.clock import Window
from riverwatch_dagster.db.statements import as_json, run

READINGS = "usgs_readings"
DAILY_VALUES = "daily_values"
COMPUTED = ("check_results", "rollup_15m", "rollup_daily", "outages", "suspect_readings", DAILY_VALUES)


@dataclass(frozen=True, slots=True)
class Span:
    series_id: int
    since: datetime
    until: datetime | None


@dataclass(frozen=True)
class Chunk:
    """As much of one asset's work as one transaction does."""

    asset: str
    series_ids: list[int]
    window: Window

    @property
    def parameters(self) -> dict[str, object]:
        return {"asset": self.asset, "series_ids": self.series_ids, **self.window._asdict()}


def note(conn: Connection, assets: Sequence[str], spans: Iterable[Span]) -> None:
    run(conn, "history/note_spans.sql", assets=list(assets), spans=as_json(spans))


def note_window(conn: Connection, asset: str, window: Window, sites: list[str] | None = None) -> None:
    run(conn, "history/note_window.sql", asset=asset, sites=sites, **window._asdict())


def note_new_zone(conn: Connection, sites: list[str], now: datetime) -> None:
    run(conn, "history/note_new_zone.sql", sites=sites, now=now)


def clear(conn: Connection, chunk: Chunk) -> None:
    run(conn, "history/clear_outdated.sql", **chunk.parameters)


def days(
    conn: Connection, assets: Sequence[str], before: datetime, *, since: datetime | None = None, site: str | None = None
) -> list[tuple[date, date]]:
    """The first and last of each run of days with work before an instant, oldest first."""
    rows = run(conn, "history/outdated_days.sql", assets=list(assets), since=since, before=before, site=site)
    return [(first, last) for first, last in rows]
