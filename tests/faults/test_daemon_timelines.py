"""The real daemon through a plain restart, a clock that is put back, and an instance shared with other code."""

import json
import os
import threading
import time
from pathlib import Path

import dagster as dg
import pytest

from riverwatch_dagster.clock import DAY, MINUTE, utcnow
from riverwatch_dagster.instance import pruning
from tests.support.shell import BIN, Running, eventually, free_port
from tests.support.world import SITE

pytestmark = pytest.mark.soak

# Both programs read the time through one function each, which this moves for as long as the file `fast` exists.
FAST_CLOCK = """
import datetime, os, time
import riverwatch_dagster.clock as ours
import dagster._time as theirs
theirs._mockable_get_current_timestamp = lambda: time.time() + 7200 * os.path.exists("fast")
ours.utcnow = lambda: datetime.datetime.fromtimestamp(theirs._mockable_get_current_timestamp(), datetime.UTC)
theirs._mockable_get_current_datetime = ours.utcnow
"""
THEIR_CODE = """
import time
import dagster as dg

@dg.asset(deps=["rollup_daily"])
def report(): pass

@dg.op
def wait(): time.sleep(100)

@dg.op
def crash(): raise ValueError

@dg.job(executor_def=dg.in_process_executor)
def poll(): wait()

@dg.job(executor_def=dg.in_process_executor)
def prune(): crash()

@dg.sensor(jobs=[poll, prune], minimum_interval_seconds=30, default_status=dg.DefaultSensorStatus.RUNNING)
def staleness_sensor(): return [dg.RunRequest(run_key=name, job_name=name) for name in ("poll", "prune")]

defs = dg.Definitions(assets=[report], jobs=[poll, prune], sensors=[staleness_sensor])
"""


def polls(world):
    return world.sql("SELECT count(*) FROM check_results WHERE series_id = 0")[0][0]


def test_a_plain_restart_in_the_middle_of_a_poll_pages_nobody(calm, shell, webhook):
    asked = threading.Event()
    calm.service.fault = lambda request: (asked.set(), time.sleep(10), None)[2]
    up = shell.up()
    assert asked.wait(120)
    assert up.stop() == 0
    calm.service.recover()
    restarted_at = utcnow()
    shell.up()
    ticks = "SELECT FROM public.job_ticks WHERE tick_body LIKE '%series are stale%' AND timestamp > :since OFFSET 2"
    eventually(lambda: polls(calm) and calm.sql(ticks, since=restarted_at), 200)
    assert calm.sql("SELECT FROM public.runs WHERE status IN ('CANCELED', 'FAILURE')")
    assert not calm.messages() and not webhook.titles


@pytest.mark.parametrize("with_a_restart", [False, True])
def test_polls_and_messages_go_on_after_the_clock_is_put_back(calm, shell, webhook, with_a_restart, monkeypatch):
    Path("clock").mkdir()
    Path("clock/sitecustomize.py").write_text(FAST_CLOCK)
    Path("fast").touch()
    monkeypatch.setenv("PYTHONPATH", str(Path("clock").resolve()))
    up = shell.up()
    eventually(lambda: polls(calm) >= 2, 240)
    if with_a_restart:
        up.stop()
    Path("fast").unlink()
    calm.service.feed(SITE, utcnow().replace(microsecond=0), [25])
    if with_a_restart:
        shell.up()
    eventually(lambda: any("flood" in title for title in webhook.titles), 200)
    recent = "SELECT DISTINCT type FROM public.job_ticks WHERE timestamp BETWEEN :now - interval '2 min' AND :now"
    eventually(lambda: len(calm.sql(recent, now=utcnow())) == 2)


def test_beside_another_code_location_on_stock_storage(calm, webhook, tmp_path):
    Path("theirs.py").write_text(THEIR_CODE)
    ours = {"python_module": {"module_name": "riverwatch_dagster.definitions", "location_name": "rivers"}}
    Path("workspace.yaml").write_text(json.dumps({"load_from": [ours, {"python_file": "theirs.py"}]}))
    (home := tmp_path / "their home").mkdir()
    (home / "dagster.yaml").write_text("telemetry: {enabled: false}\nnux: {enabled: false}")
    environment = os.environ | {"DAGSTER_HOME": str(home), "PATH": f"{BIN}:{os.environ['PATH']}"}
    command = [BIN / "dagster", "dev", "-w", "workspace.yaml", "--port", str(free_port())]
    instance = dg.DagsterInstance.from_config(str(home))

    def theirs():
        return {
            run.job_name: run.status.value
            for run in instance.get_runs(dg.RunsFilter(tags={"dagster/code_location": "theirs.py"}))
        }

    dev = Running(command, tmp_path / "dev.log", env=environment)
    try:
        eventually(lambda: polls(calm), 200)
        calm.service.feed(SITE, utcnow().replace(microsecond=0) - MINUTE / 60, [25])
        eventually(lambda: webhook.titles, 200)
        eventually(lambda: theirs() == {"poll": "SUCCESS", "prune": "FAILURE"}, 200)
        eventually(lambda: polls(calm) >= 4, 200)  # So that one run holds no last materialization.
    finally:
        dev.stop()
    assert ["flood" in title for title in webhook.titles] == [True]
    removed = pruning.prune(instance, calm.db, calm.config.retention, utcnow() + 9 * DAY)
    assert removed["dagster_runs"] and removed["dagster_ticks"]
    assert len(theirs()) == 2
    ticking = {
        state.origin.repository_origin.code_location_origin.location_name
        for state in instance.all_instigator_state()
        if instance.get_ticks(state.instigator_origin_id, state.selector_id)
    }
    assert ticking == {"theirs.py"}
