from functools import cache

import pytest
from apprise.plugins.pagerduty import PAGERDUTY_API_LOOKUP
from sqlalchemy import NullPool, create_engine

from riverwatch_dagster.db import migrate
from riverwatch_dagster.db.database import connect, driver_url
from tests.compatibility.release import FIRST
from tests.support.world import World
from tests.web.conftest import site  # noqa: F401


@pytest.fixture
def release():
    """The release to upgrade from. A module overrides this to choose another."""
    return FIRST


@pytest.fixture(scope="session")
def released_database(new_database):
    """Returns the name of a database that a release filled, and that today's code has not opened."""

    @cache
    def restore(release):
        name = f"released_{release.commit}"
        engine = create_engine(driver_url(new_database(name, "template0")), poolclass=NullPool)
        with engine.begin() as conn:
            conn.exec_driver_sql("SET search_path = riverwatch")
            migrate.upgrade(conn, release.schema)
            with conn.connection.cursor() as cursor:
                cursor.execute((release.folder / "database.sql").read_text())
        return name

    return restore


@pytest.fixture
def world(release, released_database, new_database, service, webhook, no_waiting, monkeypatch):
    """The first start after an upgrade, at the instant when the release stopped."""
    monkeypatch.setenv("RIVERWATCH_DATABASE_URL", new_database(template=released_database(release)))
    for subscriber in ("duty", "backup", "remote"):
        monkeypatch.setenv(f"{subscriber.upper()}_URL", webhook.address(subscriber))
    monkeypatch.setenv("PAGER_URL", "pagerduty://intkey@apikey")
    for region in list(PAGERDUTY_API_LOOKUP):
        monkeypatch.setitem(PAGERDUTY_API_LOOKUP, region, f"{webhook.origin}/pager")
    upgraded = World(connect(), service)
    release.rivers.set_up(upgraded)
    yield upgraded
    upgraded.db.engine.dispose()
