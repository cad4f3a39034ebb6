"""A schema 0008 database opens whole: its alarms, reminders, acknowledgement links and waiting messages carry over."""

import json
import re

import pytest

from riverwatch_dagster.clock import BUCKET, MINUTE
from tests.compatibility.release import SECOND
from tests.compatibility.release_2e326cf.rivers import ACKNOWLEDGED, CRESTED, DEAD, LOST, REMINDED, RULED
from tests.compatibility.upgrade import (
    assert_alarms_as_released,
    assert_opens_whole,
    reminded_sites,
    sent_to,
    watch_until,
)
from tests.support.world import at

# The tokens of two links that the release sent to `duty`. One was used before the upgrade.
LINKS = json.loads((SECOND.folder / "links.json").read_text())


@pytest.fixture
def release():
    return SECOND


def test_every_export_and_the_status_are_as_the_release_gave_them(world):
    assert_opens_whole(world, SECOND)
    waiting = {address.subscriber: address.waiting for address in world.status().failing_addresses}
    assert waiting == {"duty": 1, "backup": 1}


def test_the_waiting_messages_go_once_and_no_old_news_goes_again(world, webhook):
    watch_until(world, at("12:25"))

    (to_duty,) = sent_to(webhook, "duty")
    assert "Risen River" in to_duty
    assert "10.50 ft" in to_duty
    (to_backup,) = sent_to(webhook, "backup")
    assert "Lost River" in to_backup
    assert_alarms_as_released(world, SECOND)
    assert world.status().failing_addresses == []


def test_no_token_stays_in_a_delivered_message(world):
    watch_until(world, at("12:05"))
    stored = "".join(row for (row,) in world.sql("SELECT outbox::text FROM outbox"))
    assert "Risen River" in stored
    assert re.findall(r"/ack/[\w-]{20,}", stored) == []


def test_reminders_and_escalations_carry_on_without_starting_over(world):
    watch_until(world, at("13:00"), every=20 * MINUTE)
    assert reminded_sites(world, "duty") == set(), "the last reminder was at 11:30"
    escalated = [event for event in world.events("escalated") if event["occurred_at"] > at("12:00")]
    assert [event["site_code"] for event in escalated] == [SECOND.rivers.RISEN]

    watch_until(world, at("17:00"), every=60 * MINUTE)
    assert {REMINDED, CRESTED, LOST} <= reminded_sites(world, "duty")
    assert ACKNOWLEDGED not in reminded_sites(world, "duty")


def test_a_link_that_the_release_sent_still_acknowledges(world, site):
    assert "Acknowledged by duty" in site.words(f"/ack/{LINKS['used']}")
    assert site.client.post(f"/ack/{LINKS['unused']}").status_code == 200

    watch_until(world, at("17:00"), every=60 * MINUTE)
    assert reminded_sites(world, "duty").isdisjoint({REMINDED, CRESTED, LOST})


def test_what_the_release_raised_gets_worse_or_ends(world, webhook):
    watch_until(world, at("12:05"))
    webhook.received.clear()
    for site, value in ((ACKNOWLEDGED, 12.5), (LOST, 12), (RULED, 5), (DEAD, 3)):
        world.service.steady(site, at("12:00") + BUCKET, at("20:00"), value)
    watch_until(world, at("13:45"), every=20 * MINUTE)

    ended = {event["site_code"] for event in world.events("rule_cleared", "outage_closed", "reporting_again")}
    assert ended == {LOST, RULED, DEAD}
    step = [text for text in sent_to(webhook, "duty") if "Acknowledged River" in text and "12.50 ft" in text]
    assert step, "a rise of more than 2 ft is told, although the flood was acknowledged"
