"""An export does only the work that its reader asks for, and a command that looks applies no configuration."""

from itertools import islice

from riverwatch_dagster import load_snapshot, load_table
from riverwatch_dagster.history import export
from tests.support.world import OTHER, SITE

_READ_SO_FAR = "SELECT pg_stat_get_xact_tuples_returned(oid) FROM pg_class WHERE relname LIKE 'usgs_readings%'"


def test_a_reader_who_goes_away_leaves_most_of_the_table_unread_and_no_query_open(world, monkeypatch):
    monkeypatch.setattr(export, "_ROWS_PER_FETCH", 100)
    world.configure(*(f"0100{n:04}" for n in range(100)))
    world.sql(
        """INSERT INTO usgs_readings (series_id, observed_at, value)
           SELECT series_id, timestamptz '2024-01-01Z' + n * interval '15 minutes', 1
           FROM series, generate_series(1, 200) AS n WHERE watched; ANALYZE usgs_readings"""
    )
    world.db.engine.dispose()  # A new connection counts its reads from zero.
    rows = export.rows(world.db, "readings")
    assert len(list(islice(rows, 50))) == 50
    conn = rows.gi_frame.f_locals["conn"]
    assert 0 < sum(conn.exec_driver_sql(_READ_SO_FAR.replace("%", "%%")).scalars()) <= 1000

    rows.close()
    busy = """SELECT query FROM pg_stat_activity WHERE datname = current_database() AND pid <> pg_backend_pid()
              AND backend_type = 'client backend' AND state <> 'idle'"""
    assert (conn.closed, world.sql(busy)) == (True, [])


def test_looking_never_applies_the_configuration(world, shell):
    world.configure(SITE)
    shell.configure(OTHER)
    shell.quick("export", "readings")
    shell.quick("verify")
    load_table("readings")
    assert [series.site_code for series in load_snapshot()] == [SITE]
    assert world.sql("SELECT site_code FROM gauges") == [(SITE,)]
