"""A schema 0003 database opens whole, and watching carries on from it. Every migration must pass this."""

from riverwatch_dagster.clock import BUCKET, Window
from tests.compatibility.release import FIRST
from tests.compatibility.release_e4bbeab.rivers import ACKNOWLEDGED, DEAD, RULED, SILENCED
from tests.compatibility.upgrade import (
    assert_alarms_as_released,
    assert_exported_as_released,
    assert_opens_whole,
    watch_until,
)
from tests.support.nws import nws_paths, refreshed, spots, thresholds
from tests.support.world import at, august


def test_every_export_and_the_status_are_as_the_release_gave_them(world):
    assert_opens_whole(world, FIRST)
    assert [(address.subscriber, address.waiting) for address in world.status().failing_addresses] == [("duty", 1)]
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
    assert_alarms_as_released(world, FIRST)
    assert_exported_as_released(world, FIRST, "events")
    assert world.status().failing_addresses == []


def test_what_the_release_raised_ends_and_its_silence_holds(world, webhook):
    watch_until(world, at("12:05"))
    webhook.received.clear()
    for site, value in ((SILENCED, 11), (RULED, 5), (DEAD, 3)):
        world.service.steady(site, at("12:00") + BUCKET, at("14:00"), value)
    watch_until(world, at("13:25"))
    ended = world.events("rule_cleared", "outage_closed")
    assert [(event["kind"], event["detail"]["alarm_id"]) for event in ended] == [
        ("outage_closed", 3),
        ("rule_cleared", 2),
    ]
    said = "".join(message["title"] + message["message"] for message in webhook.received)
    assert "low-field" in said
    assert SILENCED not in said


def test_stages_that_the_release_fetched_count_as_answered_and_are_asked_about_again(world):
    stages = {"action": 8, "minor": 10, "moderate": 14}
    assert (thresholds(world, ACKNOWLEDGED), spots(world, ACKNOWLEDGED)) == (stages, {})
    world.service.flood_stages[ACKNOWLEDGED] = stages | {"major": 20}
    refreshed(world)
    assert nws_paths(world)[0] == ACKNOWLEDGED, "it is in flood"
    assert thresholds(world, ACKNOWLEDGED) == stages | {"major": 20}
