"""`is_preview` rests on something that Dagster does not document, so this asks Dagster's own daemon, UI and CLI."""

import os
import subprocess
from pathlib import Path

import httpx
import pytest

from tests.support.shell import BIN, Running, eventually, free_port

SENSOR = """
import dagster as dg
from riverwatch_dagster.instance.previews import is_preview

@dg.sensor(minimum_interval_seconds=1, default_status=dg.DefaultSensorStatus.RUNNING)
def probe(context):
    with open({log!r}, "a") as log:
        log.write(f"{{'preview' if is_preview(context) else 'tick'}}:{{context.cursor}} ")

defs = dg.Definitions(sensors=[probe])
"""
PROBE = '{sensorName: "probe", repositoryName: "__repository__", repositoryLocationName: "probe.py"}'
DRY_RUN = """mutation {sensorDryRun(cursor: "ui", selectorData: PROBE) {
    __typename ... on Error {message} ... on DryRunInstigationTick {evaluationResult {skipReason}}
}}""".replace("PROBE", PROBE)
EDIT_CURSOR = 'mutation {setSensorCursor(cursor: "edited", sensorSelector: PROBE) {__typename}}'.replace("PROBE", PROBE)


@pytest.mark.soak
def test_only_the_daemons_ticks_are_not_previews_even_after_an_edit_of_the_cursor(tmp_path):
    log = tmp_path / "seen"
    Path("probe.py").write_text(SENSOR.format(log=str(log)))
    Path("workspace.yaml").write_text("load_from: [python_file: {relative_path: probe.py, location_name: probe.py}]")
    Path("dagster.yaml").write_text("telemetry: {enabled: false}")
    environment = os.environ | {"DAGSTER_HOME": str(tmp_path), "PATH": f"{BIN}:{os.environ['PATH']}"}
    port = free_port()
    dev = Running(
        [BIN / "dagster", "dev", "-w", "workspace.yaml", "-p", str(port)], tmp_path / "dev.log", env=environment
    )
    try:
        dev.wait_for("Serving")
        eventually(log.exists)
        reply = httpx.post(f"http://127.0.0.1:{port}/graphql", json={"query": DRY_RUN}, timeout=60)
        assert "DryRunInstigationTick" in reply.text

        def ticks_with_the_edited_cursor():
            """A tick that is under way may overwrite the edit, so it is repeated."""
            httpx.post(f"http://127.0.0.1:{port}/graphql", json={"query": EDIT_CURSOR}, timeout=60)
            return ":edited" in log.read_text()

        eventually(ticks_with_the_edited_cursor)
        preview = [BIN / "dagster", "sensor", "preview", "probe", "-f", "probe.py", "--since", "1", "--cursor", "cli"]
        subprocess.run(preview, env=environment, check=True, capture_output=True)
    finally:
        dev.stop()
    assert set(log.read_text().split()) == {"tick:None", "tick:edited", "preview:ui", "preview:cli"}
