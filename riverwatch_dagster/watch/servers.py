"""Which of the servers of `up` are down, as when a port is taken. `up` records it, so that an alarm can be raised."""

from collections.abc import Mapping

from sqlalchemy import Connection

from riverwatch_dagster.clock import HOUR
from riverwatch_dagster.db.statements import run

# An `up` that was killed could not clear its problems, so they lapse unless they are recorded again.
_LAPSES_AFTER = HOUR


def record(conn: Connection, found: Mapping[str, str]) -> None:
    """Replace the stored problems."""
    run(conn, "DELETE FROM server_problems")
    for server, problem in found.items():
        run(conn, "INSERT INTO server_problems VALUES (:server, :problem, now())", server=server, problem=problem)


def problems(conn: Connection) -> dict[str, str]:
    """A sentence for each server that is down, by the server's name."""
    statement = "SELECT server, problem FROM server_problems WHERE recorded_at > now() - :lapse ORDER BY server"
    return {row.server: row.problem for row in run(conn, statement, lapse=_LAPSES_AFTER)}
