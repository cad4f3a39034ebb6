"""The 30-day strip: for each UTC day, how much was up, down and unobserved."""

from dataclasses import dataclass
from datetime import date, datetime

from sqlalchemy import Connection

from riverwatch_dagster.clock import BUCKET, DAY, midnight
from riverwatch_dagster.db.statements import run

DAYS = 30


@dataclass(frozen=True)
class Day:
    day: date
    # Quarter-hours: those that have passed, and those of them with checks.
    passed: int
    observed: int
    up_pct: float | None

    @property
    def coverage_pct(self) -> float:
        return 100 * self.observed / self.passed


@dataclass(frozen=True)
class Strip:
    days: list[Day]

    @property
    def up_pct(self) -> float | None:
        """Of the observed time only."""
        observed = sum(day.observed for day in self.days)
        return sum((day.up_pct or 0) * day.observed for day in self.days) / observed if observed else None

    @property
    def coverage_pct(self) -> float:
        return 100 * sum(day.observed for day in self.days) / sum(day.passed for day in self.days)


def load(conn: Connection, series_ids: list[int], now: datetime) -> dict[int, Strip]:
    days = [now.date() - back * DAY for back in reversed(range(DAYS))]
    rows = run(conn, "web/uptime_days.sql", series_ids=series_ids, first=days[0], last=days[-1])
    stored = {(series_id, day): (buckets, up_pct) for series_id, day, buckets, up_pct in rows}

    def one_day(series_id: int, day: date) -> Day:
        observed, up_pct = stored.get((series_id, day), (0, None))
        passed = min(now - midnight(day), DAY) // BUCKET
        # Just after midnight none has passed, and coverage is divided by this.
        return Day(day, max(passed, observed, 1), observed, up_pct)

    return {series_id: Strip([one_day(series_id, day) for day in days]) for series_id in series_ids}
