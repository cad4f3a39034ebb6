"""A scratch folder with a real PostgreSQL and a simulated USGS, and the installations that are compared in it."""

import compileall
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import ExitStack, chdir, contextmanager
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple, Self
from unittest.mock import patch
from uuid import uuid4

import yaml
from sqlalchemy import NullPool, create_engine, make_url, text

from benchmarks.service import Rehearsed
from riverwatch_dagster.db import embedded
from riverwatch_dagster.db.database import driver_url

HERE = Path(__file__).parent
DATA = HERE.parents[1] / "shared" / "data"
RIVERWATCH = Path(sys.executable).parent / "riverwatch"
RELEASED = "e4bbeab"


class Unavailable(Exception):
    """Why a benchmark is skipped."""


class Finished(NamedTuple):
    seconds: float
    peak_mb: float
    output: str


def recording(name: str) -> Path:
    if not (DATA / name).exists():
        raise Unavailable(f"{name} is not in ../shared/data")
    return DATA / name


def sql(url: str, statement: str) -> list[Any]:
    with create_engine(driver_url(url), isolation_level="AUTOCOMMIT", poolclass=NullPool).connect() as conn:
        result = conn.execute(text(statement))
        return list(result) if result.returns_rows else []


class Workshop:
    def __enter__(self) -> Self:
        with ExitStack() as stack:
            self.folder = Path(stack.enter_context(tempfile.TemporaryDirectory(prefix="riverwatch-bench-")))
            self.service = stack.enter_context(Rehearsed())
            self.stack = stack.pop_all()
        return self

    def __exit__(self, *_: object) -> None:
        self.stack.close()

    @cached_property
    def server(self) -> str:
        self.stack.callback(embedded.stop, self.folder)
        return embedded.url(self.folder)

    def ours(self) -> "Installation":
        return Installation(self, HERE.parent)

    def released(self) -> "Installation":
        """The released commit's code, from git's history, on this environment's packages."""
        archive = subprocess.run(["git", "-C", HERE.parent, "archive", RELEASED], capture_output=True)
        if archive.returncode:
            raise Unavailable(f"this checkout's history lacks the released commit, {RELEASED}")
        code = Path(tempfile.mkdtemp(dir=self.folder))
        subprocess.run(["tar", "-x", "-C", code], input=archive.stdout, check=True)
        return Installation(self, code)


class Installation:
    """Some code, with a folder and a home of its own. Until it is given a database, it uses an embedded one."""

    def __init__(self, workshop: Workshop, code: Path) -> None:
        compileall.compile_dir(code / "riverwatch_dagster", quiet=1)
        self._workshop = workshop
        self.folder = Path(tempfile.mkdtemp(dir=workshop.folder))
        self.home = self.folder / "home"
        self._environment = {"PYTHONPATH": str(code), "RIVERWATCH_HOME": str(self.home)}
        workshop.stack.callback(embedded.stop, self.home)

    @property
    def database(self) -> str:
        return self._environment.get("RIVERWATCH_DATABASE_URL") or embedded.url(self.home)

    def use_new_database(self, copy_of: "Installation | None" = None) -> None:
        name, server = f"bench_{uuid4().hex}", self._workshop.server
        template = make_url(copy_of.database).database if copy_of else "template0"
        sql(server, f"CREATE DATABASE {name} TEMPLATE {template} STRATEGY file_copy")
        self._environment["RIVERWATCH_DATABASE_URL"] = server.replace("@/postgres", f"@/{name}")

    def configure(self, gauges: list[Any], **more: Any) -> None:
        service = self._workshop.service
        usgs = {"url": service.usgs_url, **more.pop("usgs", {})}
        settings = {"gauges": gauges, "usgs": usgs, "nws": {"url": service.nws_url}, **more}
        (self.folder / "riverwatch.yaml").write_text(yaml.safe_dump(settings))

    @contextmanager
    def in_this_process(self) -> Iterator[None]:
        with patch.dict(os.environ, self._environment), chdir(self.folder):
            yield

    def time(self, *command: object) -> Finished:
        """A whole process. What earlier work left for the disk is written first."""
        sql(self.database, "CHECKPOINT")
        start = time.perf_counter()
        # Through a small go-between, because a child's peak memory starts from that of its parent.
        done = subprocess.run(
            [sys.executable, "-S", HERE / "peak.py", *map(str, command)], capture_output=True, **self._options
        )
        taken = time.perf_counter() - start
        if done.returncode:
            raise RuntimeError(f"{command} failed:\n{done.stderr}")
        return Finished(taken, float(done.stderr.split()[-1]), done.stdout)

    def start(self, *command: object, **pipes: Any) -> subprocess.Popen[str]:
        """A process that runs until it is stopped, at the latest with the workshop."""
        streams = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL, **pipes}
        process = subprocess.Popen(list(map(str, command)), **streams, **self._options)
        self._workshop.stack.callback(process.wait)
        self._workshop.stack.callback(process.terminate)
        return process

    @property
    def _options(self) -> dict[str, Any]:
        return {"cwd": self.folder, "env": os.environ | self._environment, "text": True}
