"""Recording the checks of polls and corrections. `sql/history/_derived_checks.sql` derives checks from readings."""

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
