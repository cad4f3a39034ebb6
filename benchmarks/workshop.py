"""A scratch folder with a real PostgreSQL and a simulated USGS, and the installations that are compared in it."""

import compileall
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import ExitStack, chdir, contextmanager, suppress
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple, Self, TypeVar
from unittest.mock import patch
from uuid import uuid4

import psutil
import yaml
from sqlalchemy import NullPool, create_engine, make_url, text

from benchmarks.service import Rehearsed
from riverwatch_dagster.db import embedded
from riverwatch_dagster.db.database import driver_url

HERE = Path(__file__).parent
SCRIPTS = HERE / "scripts"
DATA = Path(os.environ.get("RIVERWATCH_TEST_DATA") or HERE.parents[1] / "shared" / "data")
RIVERWATCH = Path(sys.executable).parent / "riverwatch"

T = TypeVar("T")


class Unavailable(Exception):
    """Why a benchmark is skipped."""


class Finished(NamedTuple):
    """What one process cost, and what it printed."""

    seconds: float
    peak_mb: float
    output: str
    own_cpu_seconds: float
    postgres_cpu_seconds: float

    @property
    def cpu_seconds(self) -> float:
        return self.own_cpu_seconds + self.postgres_cpu_seconds


def is_revision(name: str) -> bool:
    return _git("rev-parse", "--verify", "--end-of-options", f"{name}^{{commit}}").returncode == 0


def _git(*arguments: str) -> subprocess.CompletedProcess[bytes]:
    return subprocess.run(["git", "-C", HERE.parent, *arguments], capture_output=True)


def recording(name: str) -> Path:
    if not (DATA / name).exists():
        raise Unavailable(f"{name} is not among the recordings, whose folder RIVERWATCH_TEST_DATA names")
    return DATA / name


def sql(url: str, statement: str) -> list[Any]:
    with create_engine(driver_url(url), isolation_level="AUTOCOMMIT", poolclass=NullPool).connect() as conn:
        result = conn.execute(text(statement))
        return list(result) if result.returns_rows else []


class Workshop:
    """The surroundings of one benchmark. Whatever is put on `stack` is cleaned up when the benchmark ends."""

    def __init__(self, *, full: bool = False, against: str | None = None) -> None:
        self.full = full
        self.against = against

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
        """The URL of a PostgreSQL server that the installations share."""
        self.stack.callback(embedded.stop, self.folder)
        return embedded.url(self.folder)

    def size(self, quick: T, full: T) -> T:
        """Choose a size or a number of rounds, according to `--full`."""
        return full if self.full else quick

    def ours(self) -> "Installation":
        """A new installation of the code in this checkout."""
        return Installation(self, HERE.parent, "this checkout")

    def revision(self) -> "Installation | None":
        """A new installation of the revision given with `--against`, or None if there is none."""
        return self._checked_out(self.against) if self.against else None

    def sides(self) -> list["Installation"]:
        """This checkout, followed by the revision given with `--against` if there is one."""
        other = self.revision()
        return [self.ours(), other] if other else [self.ours()]

    def _checked_out(self, revision: str) -> "Installation":
        """The revision's code runs on the packages of this environment."""
        archive = _git("archive", revision)
        archive.check_returncode()
        code = Path(tempfile.mkdtemp(dir=self.folder))
        subprocess.run(["tar", "-x", "-C", code], input=archive.stdout, check=True)
        return Installation(self, code, f"revision {revision}")


class Installation:
    """Some code, with a folder and a home of its own. Until it is given a database, it uses an embedded one."""

    def __init__(self, workshop: Workshop, code: Path, name: str) -> None:
        compileall.compile_dir(code / "riverwatch_dagster", quiet=1)
        self.name = name
        self._workshop = workshop
        self.folder = Path(tempfile.mkdtemp(dir=workshop.folder))
        self.home = self.folder / "home"
        self._environment = {"PYTHONPATH": str(code), "RIVERWATCH_HOME": str(self.home)}
        workshop.stack.callback(embedded.stop, self.home)

    @property
    def database(self) -> str:
        return self._environment.get("RIVERWATCH_DATABASE_URL") or embedded.url(self.home)

    def use_new_database(self, copy_of: "Installation | None" = None) -> None:
        name = f"bench_{uuid4().hex}"
        server = self._workshop.server
        template = make_url(copy_of.database).database if copy_of else "template0"
        sql(server, f"CREATE DATABASE {name} TEMPLATE {template} STRATEGY file_copy")
        self._environment["RIVERWATCH_DATABASE_URL"] = server.replace("@/postgres", f"@/{name}")

    def configure(self, gauges: list[Any], **more: Any) -> None:
        service = self._workshop.service
        usgs = {"url": service.usgs_url, **more.pop("usgs", {})}
        settings = {"gauges": gauges, "usgs": usgs, "nws": {"url": service.nws_url}, **more}
        (self.folder / "riverwatch.yaml").write_text(yaml.safe_dump(settings))

    def apply_configuration(self) -> None:
        self.time(sys.executable, "-c", "from riverwatch_dagster.cli.opening import configured; configured()")

    def skip_refreshes(self) -> None:
        """Record every gauge's details, flood stages and forecasts as just fetched."""
        sql(
            self.database,
            """INSERT INTO riverwatch.refresh_state (site_code, kind, refreshed_at)
               SELECT site_code, unnest(ARRAY['site_details', 'flood_stages', 'forecasts']), now()
               FROM riverwatch.gauges ON CONFLICT DO NOTHING""",
        )

    @contextmanager
    def in_this_process(self) -> Iterator[None]:
        with patch.dict(os.environ, self._environment), chdir(self.folder):
            yield

    def time(self, *command: object) -> Finished:
        """Run a command to its end, and measure the whole process."""
        sql(self.database, "CHECKPOINT")  # So that this run does not pay for the writes of an earlier one.
        postgres_before = self._postgres_cpu_seconds()
        start = time.monotonic()
        # A child's peak memory starts from that of its parent, so a very small parent starts the command.
        done = subprocess.run(
            [sys.executable, "-S", SCRIPTS / "usage.py", *map(str, command)], capture_output=True, **self._options
        )
        taken = time.monotonic() - start
        if done.returncode:
            raise RuntimeError(f"{command} failed:\n{done.stderr}")
        peak_mb, own_cpu = map(float, done.stderr.split()[-2:])
        postgres_cpu = self._postgres_cpu_seconds() - postgres_before
        return Finished(taken, peak_mb, done.stdout, own_cpu, postgres_cpu)

    def _postgres_cpu_seconds(self) -> float:
        """The CPU time that the server has used so far. That of a process which has ended counts as its parent's."""
        [(folder,)] = sql(self.database, "SHOW data_directory")
        server = psutil.Process(int(Path(folder, "postmaster.pid").read_text().split()[0]))
        time.sleep(0.1)  # Let the processes of closed connections end.
        total = 0.0
        for process in [server, *server.children()]:
            with suppress(psutil.NoSuchProcess):
                total += sum(process.cpu_times()[:4])
        return total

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
