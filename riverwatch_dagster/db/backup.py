"""Dumping and restoring the whole database, Dagster's tables included, with the embedded server's programs."""

import os
import shutil
import subprocess
import tempfile
from contextlib import suppress
from pathlib import Path
from typing import IO, Any

from sqlalchemy import NullPool, create_engine, inspect
from sqlalchemy.exc import OperationalError

from riverwatch_dagster.db import embedded
from riverwatch_dagster.db.database import driver_url, unreachable
from riverwatch_dagster.errors import RiverwatchError


def dump(url: str, file: Path) -> None:
    """One consistent snapshot. An older dump at that path stays until the new one is whole."""
    if file.exists() and not file.is_file():
        raise RiverwatchError(f"{file} is not an ordinary file.")
    draft = file.with_name(f"{file.name}.new")
    draft.touch(mode=0o600)
    try:
        with tempfile.TemporaryFile() as errors:
            _finish(_start("pg_dump", ["--format=custom", f"--file={draft}"], errors, url), errors)
        draft.replace(file)
    finally:
        draft.unlink(missing_ok=True)


def restore(url: str, file: Path) -> None:
    """All or nothing, and only into a database that Riverwatch has never used."""
    try:
        if inspect(create_engine(driver_url(url), poolclass=NullPool)).has_schema("riverwatch"):
            raise RiverwatchError("This database holds data already. Restore into a new home, or an empty database.")
    except OperationalError as error:
        raise unreachable(error) from None
    with tempfile.TemporaryFile() as errors:
        options = ["--no-owner", "--no-privileges", "--file=-", str(file.resolve())]
        script = _start("pg_restore", options, errors, stdout=subprocess.PIPE)
        session = _start("psql", ["--no-psqlrc", "--set=ON_ERROR_STOP=1"], errors, url, stdin=subprocess.PIPE)
        assert script.stdout and session.stdin
        with suppress(BrokenPipeError), script.stdout, session.stdin:
            # Servers before 17 do not know this setting, which comes in the first lines.
            head = script.stdout.read(4096).replace(b"SET transaction_timeout = 0;", b"", 1)
            session.stdin.write(b"BEGIN;\n" + head)
            shutil.copyfileobj(script.stdout, session.stdin)
            if script.wait() == 0:
                session.stdin.write(b"ANALYZE; COMMIT;\n")
        _finish(session, errors)
        _finish(script, errors)


def _start(
    program: str, arguments: list[str], errors: IO[bytes], url: str | None = None, **pipes: Any
) -> subprocess.Popen[bytes]:
    environment = dict(os.environ)
    if url:
        parsed = driver_url(url)
        if parsed.password:
            environment["PGPASSWORD"] = parsed.password  # Where `ps` does not show it.
        target = parsed._replace(drivername="postgresql", password=None).render_as_string().replace("+", "%20")
        arguments = ["--no-password", f"--dbname={target}", *arguments]
    pipes = {"stdout": subprocess.DEVNULL, "stderr": errors, **pipes}
    return subprocess.Popen([embedded.program(program), *arguments], env=environment, **pipes)


def _finish(process: subprocess.Popen[bytes], errors: IO[bytes]) -> None:
    if process.wait():
        errors.seek(0)
        raise RiverwatchError(errors.readline().decode(errors="replace").strip())
