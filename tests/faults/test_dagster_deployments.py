"""The real daemon: Reload and automation under `up`, and separate services on stock PostgreSQL storage."""

import json
import os
from contextlib import ExitStack
from pathlib import Path

import dagster as dg
import httpx
import pytest

from riverwatch_dagster.clock import MINUTE, utcnow
from tests.support.shell import BIN, Running, eventually, free_port
from tests.support.world import SITE

pytestmark = pytest.mark.soak

MERGED = """
import dagster as dg
from riverwatch_dagster.definitions import defs as riverwatch

@dg.asset(deps=["alarms"], automation_condition=dg.AutomationCondition.any_deps_updated())
def report() -> int:
    return 1

automation = dg.AutomationConditionSensorDefinition(
    "automation", target=[report], default_status=dg.DefaultSensorStatus.RUNNING
)
theirs = dg.Definitions(assets=[report], sensors=[automation], resources={"io_manager": dg.FilesystemIOManager()})
defs = dg.Definitions.merge(riverwatch, theirs)
del riverwatch, theirs
"""


def test_reload_in_the_ui_starts_a_new_process_and_the_daemon_evaluates_automation(calm, shell):
    up = shell.up()

    def ask(query):
        return httpx.post(f"http://127.0.0.1:{shell.ports[0]}/graphql", json={"query": query}, timeout=90).json()[
            "data"
        ]

    before = {process.pid for process in up.member("code-server").children()}
    reply = ask('mutation {reloadRepositoryLocation(repositoryLocationName: "riverwatch") {__typename}}')
    assert reply["reloadRepositoryLocation"]["__typename"] == "WorkspaceLocationEntry"
    assert {process.pid for process in up.member("code-server").children()} - before

    def healthy_daemons():
        health = ask("{instance {daemonHealth {allDaemonStatuses {daemonType healthy}}}}")["instance"]["daemonHealth"]
        return {status["daemonType"] for status in health["allDaemonStatuses"] if status["healthy"]}

    eventually(lambda: {"ASSET", "SENSOR", "SCHEDULER"} <= healthy_daemons())


def test_separate_services_on_stock_postgres_tell_of_a_flood_and_update_a_users_asset(
    calm, webhook, new_database, tmp_path
):
    (home := tmp_path / "dagster home").mkdir()
    storage = {"postgres": {"postgres_url": new_database(template="template0")}}
    (home / "dagster.yaml").write_text(json.dumps({"storage": storage, "telemetry": {"enabled": False}}))
    instance = dg.DagsterInstance.from_config(str(home))
    Path("merged.py").write_text(MERGED)
    code_port, ui_port = free_port(), free_port()
    location = {"host": "127.0.0.1", "port": code_port, "location_name": "rivers"}
    Path("workspace.yaml").write_text(json.dumps({"load_from": [{"grpc_server": location}]}))
    environment = os.environ | {"DAGSTER_HOME": str(home)}

    with ExitStack() as services:

        def start(program, *arguments):
            running = Running([BIN / program, *map(str, arguments)], tmp_path / f"{program}.log", env=environment)
            services.callback(running.stop)
            return running

        start("dagster", "api", "grpc", "-h", "127.0.0.1", "-p", code_port, "-f", "merged.py").wait_for("Started")
        start("dagster-daemon", "run")
        start("dagster-webserver", "--port", ui_port).wait_for("Serving")
        eventually(lambda: instance.get_latest_materialization_event(dg.AssetKey("rollup_daily")), 200)
        calm.service.feed(SITE, utcnow().replace(microsecond=0) - MINUTE / 60, [25])
        eventually(lambda: webhook.titles, 200)
        eventually(lambda: instance.get_latest_materialization_event(dg.AssetKey("report")), 200)
    assert ["flood" in title for title in webhook.titles] == [True]
