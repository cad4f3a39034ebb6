import stat
from pathlib import Path
from urllib.parse import parse_qs, urlsplit

import pytest
from sqlalchemy import create_engine

from riverwatch_dagster import paths
from riverwatch_dagster.db import embedded, migrate
from riverwatch_dagster.db.database import Database, driver_url
from riverwatch_dagster.db.statements import run
from riverwatch_dagster.errors import RiverwatchError


@pytest.mark.parametrize("folder", ["with space & 100%", "l'" + "ong" * 40])
def test_the_embedded_server_keeps_its_data_and_its_socket_private_on_awkward_paths(tmp_path, folder):
    home = tmp_path / folder
    try:
        with Database(embedded.url(home)).write() as conn:
            run(conn, "UPDATE settings SET fingerprint = 'kept'")
        assert [embedded.stop(home), embedded.stop(home)] == [True, False]
        url = embedded.url(home)
        with Database(url).transaction() as conn:
            assert run(conn, "SELECT fingerprint FROM settings").scalar() == "kept"
        [sockets] = parse_qs(urlsplit(url).query)["host"]
        assert stat.S_IMODE(Path(sockets).stat().st_mode) == 0o700
    finally:
        embedded.stop(home)


def test_an_older_schema_is_migrated_with_its_data(new_database):
    url = new_database(template="template0")
    with create_engine(driver_url(url)).begin() as conn:
        run(conn, "CREATE SCHEMA riverwatch; SET search_path = riverwatch")
        migrate.upgrade(conn, "0001")
        run(conn, "INSERT INTO gauges (site_code) VALUES ('01000001')")
    with Database(url.replace("postgresql://", "postgres://")).transaction() as conn:
        assert migrate.is_current(conn)
        assert run(conn, "SELECT site_code FROM gauges").scalar() == "01000001"


def test_a_newer_schema_is_refused(db):
    with db.write() as conn:
        run(conn, "UPDATE schema_version SET version_num = '9999'")
    with pytest.raises(RiverwatchError, match="newer Riverwatch"):
        Database(db.url.render_as_string())


@pytest.mark.parametrize("url", ["mysql://me:hunter2@127.0.0.1/x", "hunter2", "postgresql://me:hunter2@127.0.0.1:9/x"])
def test_a_bad_url_gets_a_sentence_without_its_password(url):
    with pytest.raises(RiverwatchError, match=r"must look like|Cannot reach") as error:
        Database(url)
    assert "hunter2" not in str(error.value)


def test_a_lock_ends_with_its_holder(db):
    with db.lock("one"), db.lock("one", wait=False) as second:
        assert (second, db.is_locked("one"), db.is_locked("two")) == (False, True, False)
        with db.transaction() as conn:
            run(conn, "SELECT pg_terminate_backend(pid, 5000) FROM pg_locks WHERE locktype = 'advisory' AND granted")
        assert not db.is_locked("one")


def test_an_engine_for_another_server_never_starts_the_embedded_one(new_database):
    Database(new_database()).engine.dispose()
    assert not paths.home().exists()
