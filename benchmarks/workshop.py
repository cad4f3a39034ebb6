"""A scratch folder with a real PostgreSQL and a simulated USGS, and processes timed from outside."""

import os
import subprocess
import sys
import tempfile
import time
from contextlib import ExitStack, chdir
from pathlib import Path
from typing import Any, NamedTuple, Self
from uuid import uuid4

import yaml
from sqlalchemy import NullPool, create_engine, text

from benchmarks.service import Rehearsed
from riverwatch_dagster.db import embedded
from riverwatch_dagster.db.database import driver_url

HERE = Path(__file__).parent
RIVERWATCH = Path(sys.executable).parent / "riverwatch"


class Finished(NamedTuple):
    seconds: float
    peak_mb: float
    output: str


class Workshop:
    def __enter__(self) -> Self:
        with ExitStack() as stack:
            folder = Path(stack.enter_context(tempfile.TemporaryDirectory(prefix="riverwatch-bench-")))
            stack.enter_context(chdir(folder))
            self.home = folder / "home"
            os.environ["RIVERWATCH_HOME"] = str(self.home)
            self._server = embedded.url(self.home)
            stack.callback(embedded.stop, self.home)
            self.service = stack.enter_context(Rehearsed())
            self.stack = stack.pop_all()
        return self

    def __exit__(self, *_: object) -> None:
        self.stack.close()

    def use_new_database(self) -> str:
        """An empty one, which the environment names from now on."""
        name = f"bench_{uuid4().hex}"
        self._administer(f"CREATE DATABASE {name}")
        os.environ["RIVERWATCH_DATABASE_URL"] = url = self._server.replace("@/postgres", f"@/{name}")
        return url

    def configure(self, gauges: list[Any], **more: Any) -> None:
        usgs = {"url": self.service.usgs_url, **more.pop("usgs", {})}
        settings = {"gauges": gauges, "usgs": usgs, "nws": {"url": self.service.nws_url}, **more}
        Path("riverwatch.yaml").write_text(yaml.safe_dump(settings))

    def time(self, *command: object) -> Finished:
        """A whole process. What earlier work left for the disk is written first."""
        self._administer("CHECKPOINT")
        start = time.perf_counter()
        # Through a small go-between, because a child's peak memory starts from that of its parent.
        done = subprocess.run(
            [sys.executable, "-S", HERE / "peak.py", *map(str, command)], capture_output=True, text=True
        )
        taken = time.perf_counter() - start
        if done.returncode:
            raise RuntimeError(f"{command} failed:\n{done.stderr}")
        return Finished(taken, float(done.stderr.split()[-1]), done.stdout)

    def start(self, *arguments: object) -> subprocess.Popen[bytes]:
        """A `riverwatch` command that runs until it is stopped, at the latest with the workshop."""
        process = subprocess.Popen(
            [RIVERWATCH, *map(str, arguments)], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL
        )
        self.stack.callback(process.wait)
        self.stack.callback(process.terminate)
        return process

    def _administer(self, statement: str) -> None:
        with create_engine(
            driver_url(self._server), isolation_level="AUTOCOMMIT", poolclass=NullPool
        ).connect() as conn:
            conn.execute(text(statement))
