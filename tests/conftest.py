"""Each test gets a database of its own on a real PostgreSQL, and a simulated USGS on loopback."""

import os
import shutil
import tempfile
from pathlib import Path
from uuid import uuid4

import pytest
from sqlalchemy import create_engine, text

from riverwatch_dagster.db import embedded
from riverwatch_dagster.db.database import Database, connect, driver_url
from riverwatch_dagster.demo.series import recorded
from tests.support.memory import MemoryWorld
from tests.support.receivers import Mailbox, Webhook
from tests.support.service import Service
from tests.support.shell import Shell
from tests.support.world import World

RECORDINGS = Path(os.environ.get("RIVERWATCH_TEST_DATA") or Path(__file__).parents[2] / "shared" / "data").resolve()
# Hundreds of databases come and go faster here than on a disk.
MEMORY = Path("/dev/shm")


@pytest.fixture(autouse=True)
def isolated_environment(monkeypatch, tmp_path):
    for name in os.environ.copy():
        if name.startswith(("RIVERWATCH_", "DAGSTER_HOME", "API_USGS")):
            monkeypatch.delenv(name)
    # Should a test ever forget to point a URL at loopback, the request ends at this closed port.
    for name in ("https_proxy", "HTTPS_PROXY"):
        monkeypatch.setenv(name, "http://127.0.0.1:9")
    for name in ("no_proxy", "NO_PROXY"):
        monkeypatch.setenv(name, "127.0.0.1,localhost")
    monkeypatch.setenv("RIVERWATCH_HOME", str(tmp_path / "home"))
    monkeypatch.chdir(tmp_path)
    yield
    for home in (tmp_path / "home", tmp_path / "home" / "demo"):
        embedded.stop(home)


@pytest.fixture(scope="session")
def shared_data():
    if not RECORDINGS.exists():
        pytest.skip("the USGS and NWS recordings are not here; set RIVERWATCH_TEST_DATA to their folder")
    return RECORDINGS


@pytest.fixture(scope="session")
def flood_recording(shared_data):
    return recorded(shared_data / "wa_flood_2025")


@pytest.fixture(scope="session")
def new_database():
    """Makes a migrated database, and returns its URL."""
    has_room = MEMORY.is_dir() and shutil.disk_usage(MEMORY).free > 8 << 30
    home = Path(tempfile.mkdtemp(prefix="riverwatch-tests-", dir=MEMORY if has_room else None))
    server = embedded.url(home)
    admin = create_engine(driver_url(server), isolation_level="AUTOCOMMIT")

    def create(name=None, template="migrated"):
        name = name or f"test_{uuid4().hex}"
        with admin.connect() as conn:
            conn.execute(text(f"CREATE DATABASE {name} TEMPLATE {template}"))
        return server.replace("@/postgres", f"@/{name}")

    with admin.connect() as conn:
        conn.execute(text("ALTER SYSTEM SET fsync = off"))
        conn.execute(text("SELECT pg_reload_conf()"))
    Database(create("migrated", "template0")).engine.dispose()
    create.admin = admin
    yield create
    embedded.stop(home)
    shutil.rmtree(home)


@pytest.fixture
def db(new_database, monkeypatch):
    monkeypatch.setenv("RIVERWATCH_DATABASE_URL", new_database())
    database = connect()
    yield database
    database.engine.dispose()
    with new_database.admin.connect() as conn:
        conn.execute(text(f"DROP DATABASE {database.url.database} WITH (FORCE)"))


@pytest.fixture
def service():
    with Service() as simulated:
        yield simulated


@pytest.fixture
def no_waiting(monkeypatch):
    """Retries still happen, without the pauses between them. Returns the pauses that were asked for."""
    pauses = []
    monkeypatch.setattr("tenacity.nap.time", type("Time", (), {"sleep": staticmethod(pauses.append)}))
    return pauses


@pytest.fixture
def world(db, service, no_waiting):
    """Riverwatch on a clock that the test moves."""
    return World(db, service)


@pytest.fixture
def shell(db, service):
    """The real `riverwatch` command, in a folder of its own, on the real clock."""
    with Shell(service) as commands:
        yield commands


@pytest.fixture
def webhook():
    with Webhook() as receiver:
        yield receiver


@pytest.fixture
def mailbox():
    with Mailbox() as receiver:
        yield receiver


@pytest.fixture(params=["in memory", pytest.param("in the database", marks=pytest.mark.soak)])
def timeline(request):
    """Riverwatch for a timeline of alarms and messages. `make soak` also runs each one against the database."""
    return MemoryWorld() if request.param == "in memory" else request.getfixturevalue("world")


@pytest.fixture
def memory():
    """For a timeline that needs what only `MemoryWorld` offers, such as an address that refuses."""
    return MemoryWorld()
