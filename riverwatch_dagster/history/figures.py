"""A few figures for each day of a table, which Dagster shows with that day's partition."""

from datetime import date

from riverwatch_dagster.clock import Window
from riverwatch_dagster.db.database import Database
from riverwatch_dagster.db.statements import run

Figures = dict[str, int | float]


def by_day(db: Database, table: str, window: Window) -> dict[date, Figures]:
    """Every table has the figure `rows`. Days with no rows are left out, and so are figures with no value."""
    with db.transaction() as conn:
        rows = run(conn, f"history/figures/{table}.sql", **window._asdict()).mappings().all()
    return {
        row["day"]: {name: value for name, value in row.items() if name != "day" and value is not None} for row in rows
    }


def of_gauges(db: Database) -> tuple[int, str]:
    """Return the number of rows in `gauges`, and a checksum that changes when any of them does."""
    with db.transaction() as conn:
        rows, checksum = run(conn, "history/figures/gauges.sql").one()
    return rows, checksum
