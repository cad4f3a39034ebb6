"""Bringing the schema up to date, through Alembic, from the files in `sql/migrations`."""

from sqlalchemy import Connection

from riverwatch_dagster.db.statements import run
from riverwatch_dagster.errors import RiverwatchError
from riverwatch_dagster.parameters import PARAMETER_NAMES, UNITS
from riverwatch_dagster.paths import packaged

OLDEST_POSTGRES = 14
# The rows of the table `parameters`, which gives SQL the names and units that the code knows.
_PARAMETERS = {(code, name, UNITS[code] or None) for code, name in PARAMETER_NAMES.items()}


def is_current(conn: Connection) -> bool:
    """Answers without importing Alembic, which would slow every command."""
    if run(conn, "SELECT to_regclass('riverwatch.schema_version')").scalar() is None:
        return False
    applied = run(conn, "SELECT version_num FROM schema_version").scalar_one()
    newest = max(file.name[:4] for file in packaged("sql").glob("migrations/versions/*.sql"))
    if applied > newest:
        raise RiverwatchError(f"This database was written by a newer Riverwatch (schema {applied}); upgrade to use it.")
    return applied == newest and set(run(conn, "TABLE parameters").tuples()) == _PARAMETERS


def upgrade(conn: Connection, revision: str = "head") -> None:
    """Apply what is missing, in the caller's transaction."""
    from alembic import command
    from alembic.config import Config

    if int(run(conn, "SHOW server_version_num").scalar_one()) // 10000 < OLDEST_POSTGRES:
        raise RiverwatchError(f"Riverwatch needs PostgreSQL {OLDEST_POSTGRES} or later.")
    run(conn, "CREATE SCHEMA IF NOT EXISTS riverwatch")
    alembic = Config(attributes={"connection": conn})
    alembic.set_main_option("script_location", str(packaged("sql") / "migrations").replace("%", "%%"))
    command.upgrade(alembic, revision)
    if revision == "head":
        run(conn, "DELETE FROM parameters")
        for code, name, unit in _PARAMETERS:
            run(conn, "INSERT INTO parameters VALUES (:code, :name, :unit)", code=code, name=name, unit=unit)


def apply_file(conn: Connection, name: str) -> None:
    """What each revision does: run its SQL file as written."""
    with conn.connection.cursor() as cursor:  # type: ignore[attr-defined]
        cursor.execute((packaged("sql") / "migrations" / "versions" / name).read_text())
