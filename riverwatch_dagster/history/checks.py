"""Checks that are facts: a poll's, and a person's correction. Derived ones are in `sql/history/_derived_checks.sql`."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal

from sqlalchemy import Connection

from riverwatch_dagster.db.statements import as_json, run

SOURCE = 0  # The series that stands for the USGS service.


@dataclass(frozen=True, slots=True)
class CheckResult:
    series_id: int
    checked_at: datetime
    status: str
    rtt_ms: float | Decimal | None = None
    error: str | None = None
    origin: str = "polled"


def record(conn: Connection, checks: Iterable[CheckResult]) -> None:
    run(conn, "history/record_checks.sql", checks=as_json(checks))
