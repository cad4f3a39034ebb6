"""A database that the release left opens whole, and watching carries on from it. Every migration must pass this."""

import csv
import io
import json

from riverwatch_dagster.clock import BUCKET, MINUTE, Window
from riverwatch_dagster.history import export
from riverwatch_dagster.notify.deliver import deliver
from tests.compatibility.release import RELEASE, STATUS
from tests.compatibility.rivers import ACKNOWLEDGED, DEAD, RULED, SILENCED
from tests.support.world import at, august

EXPORTS = ("readings", "check_results", "rollup_15m", "rollup_daily", "outages", "events")


def assert_exported_as_released(world, table):
    """New columns may follow the released ones."""
    released, written = list(csv.reader((RELEASE / f"{table}.csv").read_text().splitlines())), io.StringIO()
    export.write_csv(export.rows(world.db, table), written)
    assert [row[: len(released[0])] for row in csv.reader(written.getvalue().splitlines())] == released


def facts(entries, *keys):
    return sorted([entry[key] for key in keys] for entry in entries)


def assert_alarms_as_released(world):
    keys = ("alarm_id", "kind", "site_code", "parameter_code", "since", "acknowledged")
    assert facts(json.loads(world.status().to_json())["alarms"], *keys) == facts(STATUS["alarms"], *keys)


def watch_until(world, end):
    while world.now < end:
        world.poll(world.now + 5 * MINUTE)
        deliver(world.db, world.config, world.now)


def test_every_export_and_the_status_are_as_the_release_gave_them(world):
    for table in EXPORTS:
        assert_exported_as_released(world, table)
    assert_alarms_as_released(world)
    status = json.loads(world.status().to_json())
    for part in ("series", "silences", "groups"):
        assert facts(status[part], *STATUS[part][0]) == facts(STATUS[part], *STATUS[part][0])
    assert status["source"].items() >= STATUS["source"].items()
    assert facts(status["failing_addresses"], "subscriber", "waiting") == [["duty", 1]]
    assert world.sql("SELECT observed_at, value FROM reading_revisions") == [(at("11:15"), 7)]
    stages = dict(world.sql("SELECT site_code, flood_stages FROM gauges"))
    assert stages[ACKNOWLEDGED] == {"action": 8, "minor": 10, "moderate": 14}


def test_the_corrections_outlast_a_recompute(world):
    world.materialize(Window.of_days(august(25), august(25)))
    assert [check["checked_at"] for check in world.table("check_results", RULED) if check["status"] == "down"] == [
        at("11:30")
    ]
    assert world.column("outages", "start_ts", DEAD) == [at("09:15")]


def test_the_waiting_message_goes_once_and_no_old_news_goes_again(world, webhook):
    watch_until(world, at("12:45"))
    (message,) = webhook.received
    assert "Quill River" in message["title"]
    assert "10.50 ft" in message["title"] + message["message"]
    assert_alarms_as_released(world)
    assert_exported_as_released(world, "events")
    assert world.status().failing_addresses == []


def test_what_the_release_raised_ends_and_its_silence_holds(world, webhook):
    watch_until(world, at("12:05"))
    webhook.received.clear()
    for site, value in ((SILENCED, 11), (RULED, 5), (DEAD, 3)):
        world.service.steady(site, at("12:00") + BUCKET, at("14:00"), value)
    watch_until(world, at("12:25"))
    ended = world.events("rule_cleared", "outage_closed")
    assert [(event["kind"], event["detail"]["alarm_id"]) for event in ended] == [
        ("rule_cleared", 2),
        ("outage_closed", 3),
    ]
    said = "".join(message["title"] + message["message"] for message in webhook.received)
    assert "low-field" in said
    assert SILENCED not in said
