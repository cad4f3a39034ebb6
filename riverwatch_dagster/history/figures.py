"""A few figures and a checksum for a table, or for each of its days, which Dagster shows with the asset."""

from datetime import date
from typing import NamedTuple

from riverwatch_dagster.clock import DAY, Window
from riverwatch_dagster.db.database import Database
from riverwatch_dagster.db.statements import run


class Figures(NamedTuple):
    rows: int
    # It changes when any of the rows does.
    checksum: str
    # Those that differ from table to table. One with no value is left out.
    others: dict[str, int | float]


def by_day(db: Database, table: str, window: Window) -> dict[date, Figures]:
    """Every day of the window, in order."""
    with db.transaction() as conn:
        found = {row.day: row._asdict() for row in run(conn, f"history/figures/{table}.sql", **window._asdict())}
    figures = {}
    for start, _ in window.split(DAY):
        row = {name: value for name, value in found.get(start.date(), {}).items() if value is not None}
        others = {name: value for name, value in row.items() if name not in ("day", "rows", "checksum")}
        figures[start.date()] = Figures(row.get("rows", 0), f"{row.get('checksum', 0) % 2**64:016x}", others)
    return figures


def of_table(db: Database, table: str) -> tuple[int, str]:
    """Return the number of rows in a table that has no partitions, and their checksum."""
    with db.transaction() as conn:
        rows, checksum = run(conn, f"history/figures/{table}.sql").one()
    return rows, checksum


def fetched_days(db: Database, window: Window) -> set[date]:
    with db.transaction() as conn:
        return set(run(conn, "history/fetched_days.sql", **window._asdict()).scalars())
