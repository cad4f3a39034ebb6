"""Kills, restarts and races, against the real commands."""

import socket
import threading
from pathlib import Path

import psutil
import pytest

from riverwatch_dagster import paths
from riverwatch_dagster.db import embedded
from riverwatch_dagster.db.database import connect
from riverwatch_dagster.db.statements import run
from tests.support.shell import eventually
from tests.support.world import SITE

PHASES = ["usgs_readings", "check_results", "rollup_15m", "rollup_daily", "outages"]


def is_waiting_for(basin, table):
    return basin.sql("SELECT 1 FROM pg_locks WHERE NOT granted AND relation = CAST(:table AS regclass)", table=table)


@pytest.mark.soak
def test_a_backfill_killed_in_each_phase_is_finished_by_a_plain_restart(basin, shell):
    for table in PHASES:
        with basin.db.transaction() as conn:
            run(conn, f"LOCK TABLE {table} IN SHARE MODE")  # Holds the run at its first write to that table.
            backfill = shell.start("backfill", *basin.days)
            eventually(lambda table=table: is_waiting_for(basin, table))
            backfill.kill()
    shell.quick("poll")
    assert basin.outdated_days() == []
    basin.assert_whole()


@pytest.mark.soak
def test_postgres_killed_in_mid_poll_is_started_again(basin, shell):
    shell.quick("backfill", *basin.days)
    postmaster = psutil.Process(int((paths.home() / "postgres" / "postmaster.pid").read_text().split()[0]))
    once = threading.Lock()

    def crash(request):
        if once.acquire(blocking=False):
            for process in [postmaster, *postmaster.children()]:
                process.kill()

    basin.service.fault = crash
    interrupted = shell.start("poll")
    interrupted.process.wait(120)
    assert once.locked()
    assert "Traceback" not in interrupted.output
    shell.quick("poll")
    basin.assert_whole()


@pytest.mark.soak
def test_two_first_starts_at_once(shell):
    shell.configure(SITE)
    both = [shell.start("poll") for _ in range(2)]
    assert [(one.process.wait(120), one.output[:14]) for one in both] == [(0, "Polled 1 gauge")] * 2
    assert len(shell.export("check_results")) == 2


def test_a_port_in_use_gets_a_clear_message(shell):
    shell.configure(SITE)
    with socket.create_server(("127.0.0.1", 0)) as taken:
        complaint = shell.quick("page", "--port", taken.getsockname()[1], expect=1)
    assert "address already in use. Try another --port." in complaint


def test_a_dump_restored_into_an_external_postgres_carries_on(basin, shell, new_database, monkeypatch, tmp_path):
    shell.quick("backfill", *basin.days)
    shell.quick("poll")
    before, runs = basin.computed(), basin.sql("SELECT run_id FROM public.runs ORDER BY id")
    shell.quick("db", "dump", "riverwatch.dump")
    embedded.stop(paths.home())

    monkeypatch.setenv("RIVERWATCH_DATABASE_URL", new_database(template="template0"))
    monkeypatch.setenv("RIVERWATCH_HOME", str(tmp_path / "elsewhere"))
    Path("cut.dump").write_bytes(Path("riverwatch.dump").read_bytes()[:-30_000])
    assert "pg_restore: error" in shell.quick("db", "restore", "cut.dump", expect=1)
    shell.quick("db", "restore", "riverwatch.dump")
    basin.db = connect()
    assert basin.computed() == before
    shell.quick("poll")
    assert basin.sql("SELECT run_id FROM public.runs ORDER BY id")[: len(runs)] == runs
    assert len(basin.webhook.titles) == 1, "what was told stays told"
    basin.assert_whole()
    assert "holds data already" in shell.quick("db", "restore", "riverwatch.dump", expect=1)
