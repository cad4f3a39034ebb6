"""Dumping and restoring the whole database, Dagster's tables included, with the embedded server's programs."""

import os
import shutil
import subprocess
import tempfile
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO, Any

from sqlalchemy import inspect
from sqlalchemy.exc import OperationalError

from riverwatch_dagster.db import embedded, probe
from riverwatch_dagster.db.database import driver_url, libpq_url, new_engine, unreachable
from riverwatch_dagster.errors import DatabaseUnavailable, RiverwatchError

_CHECK_SECONDS = 5
_SILENT_CHECKS = 6


def dump(url: str, file: Path) -> None:
    """Write one consistent snapshot. An older dump at that path stays until the new one is complete."""
    if file.exists() and not file.is_file():
        raise RiverwatchError(f"{file} is not an ordinary file.")
    draft = file.with_name(f"{file.name}.new")
    draft.touch(mode=0o600)
    try:
        with tempfile.TemporaryFile() as errors:
            options = ["--format=custom", "--lock-wait-timeout=60s", f"--file={draft}"]
            process = _start("pg_dump", options, errors, url)
            with _killed_if_unanswered(process, url):
                _finish(process, errors)
        draft.replace(file)
    finally:
        draft.unlink(missing_ok=True)


def restore(url: str, file: Path) -> None:
    """Restore in one transaction, and only into a database that Riverwatch has never used."""
    engine = new_engine(driver_url(url))
    try:
        if inspect(engine).has_schema("riverwatch"):
            raise RiverwatchError("This database holds data already. Restore into a new home, or an empty database.")
    except OperationalError as error:
        raise unreachable(error) from None
    finally:
        engine.dispose()
    with tempfile.TemporaryFile() as errors:
        options = ["--no-owner", "--no-privileges", "--file=-", str(file.resolve())]
        script = _start("pg_restore", options, errors, stdout=subprocess.PIPE)
        session = _start("psql", ["--no-psqlrc", "--set=ON_ERROR_STOP=1"], errors, url, stdin=subprocess.PIPE)
        assert script.stdout and session.stdin
        with _killed_if_unanswered(session, url):
            with suppress(BrokenPipeError), script.stdout, session.stdin:
                # Servers before 17 do not know this setting, which comes in the first lines.
                head = script.stdout.read(4096).replace(b"SET transaction_timeout = 0;", b"", 1)
                session.stdin.write(b"BEGIN;\n" + head)
                shutil.copyfileobj(script.stdout, session.stdin)
                if script.wait() == 0:
                    session.stdin.write(b"ANALYZE; COMMIT;\n")
            _finish(session, errors)
        _finish(script, errors)


@contextmanager
def _killed_if_unanswered(process: subprocess.Popen[bytes], url: str) -> Iterator[None]:
    """A dump or a restore may take any time, but only for as long as the server is answering."""
    finished = threading.Event()
    gave_up = threading.Event()

    def watch() -> None:
        silent_checks = 0
        while not finished.wait(_CHECK_SECONDS):
            silent_checks = silent_checks + 1 if probe.is_silent(libpq_url(driver_url(url))) else 0
            if silent_checks >= _SILENT_CHECKS:
                gave_up.set()
                process.kill()
                return

    threading.Thread(target=watch, daemon=True).start()
    try:
        yield
    except RiverwatchError:
        if gave_up.is_set():
            raise DatabaseUnavailable("The database stopped answering.") from None
        raise
    finally:
        finished.set()


def _start(
    program: str, arguments: list[str], errors: IO[bytes], url: str | None = None, **pipes: Any
) -> subprocess.Popen[bytes]:
    environment = {"PGCONNECT_TIMEOUT": "10", **os.environ}
    if url:
        parsed = driver_url(url)
        if parsed.password:
            environment["PGPASSWORD"] = parsed.password  # On the command line, `ps` would show it.
        target = libpq_url(parsed._replace(password=None))
        arguments = ["--no-password", f"--dbname={target}", *arguments]
    pipes = {"stdout": subprocess.DEVNULL, "stderr": errors, **pipes}
    return subprocess.Popen([embedded.program(program), *arguments], env=environment, **pipes)


def _finish(process: subprocess.Popen[bytes], errors: IO[bytes]) -> None:
    if process.wait():
        errors.seek(0)
        raise RiverwatchError(errors.readline().decode(errors="replace").strip())
