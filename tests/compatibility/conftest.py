import pytest
from sqlalchemy import NullPool, create_engine

from riverwatch_dagster.db import migrate
from riverwatch_dagster.db.database import connect, driver_url
from tests.compatibility import rivers
from tests.compatibility.release import RELEASE
from tests.support.world import World
from tests.web.conftest import site  # noqa: F401


@pytest.fixture(scope="session")
def released_database(new_database):
    """The name of a database that the release filled, and that today's code has not opened."""
    engine = create_engine(driver_url(new_database("released", "template0")), poolclass=NullPool)
    with engine.begin() as conn:
        conn.exec_driver_sql("SET search_path = riverwatch")
        migrate.upgrade(conn, "0003")
        with conn.connection.cursor() as cursor:
            cursor.execute((RELEASE / "database.sql").read_text())
    return "released"


@pytest.fixture
def world(released_database, new_database, service, webhook, no_waiting, monkeypatch):
    """The first start after an upgrade, at the instant when the release stopped."""
    monkeypatch.setenv("RIVERWATCH_DATABASE_URL", new_database(template=released_database))
    monkeypatch.setenv("DUTY_URL", webhook.address())
    upgraded = World(connect(), service)
    rivers.set_up(upgraded)
    yield upgraded
    upgraded.db.engine.dispose()
