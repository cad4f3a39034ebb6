"""Washington's flood of December 2025, as recorded, through the real command."""

import csv
import json
from pathlib import Path

import pytest
import yaml

from riverwatch_dagster.db.database import connect
from riverwatch_dagster.db.statements import run
from tests.support.world import DUTY

DAYS = ("--from", "2025-11-01", "--to", "2025-12-14")


def count(table, where="true"):
    with connect().transaction() as conn:
        return run(conn, f"SELECT count(*) FROM {table} WHERE {where}").scalar()


@pytest.fixture
def backfilled(shell, flood_recording):
    series, names = flood_recording
    shell.service.names = dict(names)
    for one in series:
        shell.service.add(one)
    gauges = {site: {"site": site, "parameters": ["discharge", "stage"], "stale_after": "2h"} for site in names}
    gauges["12200500"]["flood_stages"] = {"minor": 28, "major": 32}
    shell.configure(*gauges.values(), subscribers=[DUTY])
    assert "297,000 new readings" in shell.run("backfill", *DAYS).stdout
    return shell


@pytest.mark.soak
def test_the_backfill_and_then_the_backtest_give_the_known_figures(backfilled, shared_data):
    shell = backfilled
    assert count("usgs_readings") == 297_000
    assert count("usgs_readings", "value IS NOT NULL") == 289_904
    assert count("check_results") == count("check_results", "origin = 'derived'") == 264_577
    with (shared_data / "wa_flood_2025" / "expected_outages.csv").open() as file:
        expected = list(csv.DictReader(file))
    found = csv.DictReader(shell.quick("export", "outages").splitlines())
    assert [{name: row[name] for name in expected[0]} for row in found] == expected
    crest = shell.export("rollup_daily", "--site", "12200500", "--from", "2025-12-12", "--to", "2025-12-12")
    assert [day["max_value"] for day in crest if day["parameter_code"] == "00065"] == [37.73]
    assert shell.quick("verify").count("all agree") == 2
    assert len(shell.service.asked("continuous")) <= 8  # The rows fill 6 pages.

    shell.quick("poll")
    assert count("outbox") == 0, "a backfill of a past flood tells nobody"

    stored = [count(table) for table in ("events", "alarms", "outbox", "outdated", "alarm_memory")]
    trial = yaml.safe_load(Path("riverwatch.yaml").read_text())
    trial["gauges"][0]["stale_after"] = "3h"
    Path("riverwatch.yaml").write_text(yaml.safe_dump(trial))
    events = json.loads(shell.quick("backtest", *DAYS, "--json"))
    assert [count(table) for table in ("events", "alarms", "outbox", "outdated", "alarm_memory")] == stored

    def story(site, *kinds):
        return [e for e in events if (e["site_code"], e["parameter_code"]) == (site, "00065") and e["kind"] in kinds]

    flood = [(e["occurred_at"], e["detail"]["category"]) for e in story("12200500", "flood", "flood_ended")]
    assert flood[:2] == [("2025-12-11T01:15:00Z", "minor"), ("2025-12-11T16:30:00Z", "major")]
    assert [category for _, category in flood[2:]] == ["minor"], "it falls once, and is still in minor flood at the end"
    edges = story("12143600", "outage_opened", "outage_closed")
    assert [(e["kind"], e["occurred_at"][5:10]) for e in edges] == [
        ("outage_opened", "12-11"),
        ("outage_closed", "12-12"),
    ]
    # The first is a short gap plus the wait for the next hourly batch.
    assert [(e["kind"], e["occurred_at"][5:10]) for e in story("12116400", "outage_opened", "outage_closed")] == [
        ("outage_opened", "12-04"),
        ("outage_closed", "12-04"),
        ("outage_opened", "12-10"),
    ]
