"""Dagster's own commands, in the checkout, with nothing set up but Riverwatch's variables."""

import os
import subprocess
from pathlib import Path

from tests.support.daemon import Daemon
from tests.support.shell import BIN, CHECKOUT
from tests.support.world import SITE, at

MATERIALIZE = ("dagster", "asset", "materialize", "-m", "riverwatch_dagster.definitions")
# Dagster's default is a process for each step, which is slow. One command with few steps is enough to try that.
IN_PROCESS = ("--config-json", '{"execution": {"config": {"in_process": {}}}}')


def in_checkout(program, *arguments):
    environment = os.environ | {"RIVERWATCH_CONFIG": str(Path("riverwatch.yaml").resolve())}
    environment |= {"PATH": f"{BIN}:{os.environ['PATH']}", "VIRTUAL_ENV": str(BIN.parent)}
    environment |= {"DAGSTER_DISABLE_TELEMETRY": "1", "DAGSTER_DG_UPDATE_CHECK_ENABLED": "false"}
    done = subprocess.run([BIN / program, *arguments], cwd=CHECKOUT, env=environment, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return done.stdout


def test_dagster_and_riverwatch_show_the_same_runs_and_partitions(shell):
    shell.configure(SITE)
    shell.service.steady(SITE, at("00:00", 20), at("23:45", 25))
    in_checkout(*MATERIALIZE, *IN_PROCESS, "--select", "usgs_readings*", "--partition-range", "2024-08-20...2024-08-22")
    in_checkout(*MATERIALIZE, "--select", "*usgs_readings", "--partition", "2024-08-23")
    shell.quick("backfill", "--from", "2024-08-25", "--to", "2024-08-25")
    daemon = Daemon()
    assert [day[-2:] for day in daemon.materialized("usgs_readings")] == ["20", "21", "22", "23", "25"]
    assert [run.job_name for run in daemon.instance.get_runs()] == ["recompute", "backfill", *["__ASSET_JOB"] * 2]
    assert [day["readings"] for day in shell.export("rollup_daily")] == [96] * 5


def test_dg_loads_the_project(shell):
    shell.configure(SITE)
    assert '"rollup_daily"' in in_checkout("dg", "list", "defs", "--json")
