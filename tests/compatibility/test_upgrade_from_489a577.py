"""A schema 0016 database opens whole, with alarms of every family, and its subscribers notice no upgrade."""

import json

import pytest

from riverwatch_dagster.clock import BUCKET, HOUR, MINUTE
from riverwatch_dagster.demo.server import Response
from tests.compatibility.release import THIRD
from tests.compatibility.release_489a577 import rivers
from tests.compatibility.upgrade import (
    assert_alarms_as_released,
    assert_exported_as_released,
    assert_opens_whole,
    reminded_sites,
    sent_to,
    watch_until,
)
from tests.support.world import at

# The tokens of two links that the release sent to `duty`. The used one covers LINKED, and the other REMINDED.
LINKS = json.loads((THIRD.folder / "links.json").read_text())
# The keys of the two incidents that the release opened on the pager, for STEPPED's flood and for its step.
PAGER_INCIDENTS = json.loads((THIRD.folder / "pager_incidents.json").read_text())
ALARM_IDS = {(alarm["site_code"], alarm["kind"]): alarm["alarm_id"] for alarm in THIRD.status["alarms"]}


@pytest.fixture
def release():
    return THIRD


def naming(webhook, subscriber, site):
    return [text for text in sent_to(webhook, subscriber) if rivers.NAMES[site] in text]


def since_upgrade(world, *kinds):
    return [event for event in world.events(*kinds) if event["occurred_at"] > at("12:00")]


def test_every_export_and_the_status_are_as_the_release_gave_them(world):
    assert_opens_whole(world, THIRD)
    assert [(address.subscriber, address.since) for address in world.status().failing_addresses] == [
        ("remote", at("11:00"))
    ]


def test_daily_values_are_computed_for_the_readings_that_the_release_stored(world):
    world.drain()
    usable = [value for value in world.column("readings", "value", site=None) if value is not None]
    assert sum(world.column("daily_values", "readings", site=None)) == len(usable) > 0


def test_no_old_news_goes_again_and_what_was_waiting_goes_once(world, webhook):
    webhook.react = lambda message: Response(503) if message["path"] == "/remote" else None
    watch_until(world, at("12:15"), every=BUCKET)
    assert {message["path"] for message in webhook.received} == {"/remote"}
    # The far rise now dates from when it was 4 ft up, and not 8.
    assert_alarms_as_released(world, THIRD, with_since=False)
    assert_exported_as_released(world, THIRD, "events")

    webhook.received.clear()
    webhook.react = lambda message: None
    watch_until(world, at("13:15"), every=30 * MINUTE)
    to_remote = sent_to(webhook, "remote")
    assert sum(text.startswith("River digest (morning)") for text in to_remote) == 1
    (alert,) = [text for text in to_remote if text.startswith("Minor flood: Risen River")]
    assert "10.50 ft" in alert
    assert world.status().failing_addresses == []

    (end,) = naming(webhook, "duty", rivers.EASED)
    assert "Out of flood: Eased River" in end
    assert naming(webhook, "duty", rivers.ENDED) == naming(webhook, "backup", rivers.ENDED) == []
    assert since_upgrade(world, "flood", "flood_ended", "crested") == []


def test_reminders_escalations_and_the_mute_carry_on_without_starting_over(world, webhook):
    watch_until(world, at("13:00"), every=HOUR)
    assert [event["site_code"] for event in since_upgrade(world, "escalated")] == [rivers.FAR], "it was told at 08:30"
    assert naming(webhook, "duty", rivers.MUTED) == []

    watch_until(world, at("17:00"), every=2 * HOUR)
    assert "Minor flood: Muted River" in naming(webhook, "duty", rivers.MUTED)[0]
    reminded = reminded_sites(world, "duty")
    assert {rivers.CRESTED, rivers.STEPPED, rivers.RISEN, rivers.LOST} <= reminded
    assert rivers.REMINDED not in reminded, "its second reminder was at 11:30, so the next is 12 hours later"
    for acknowledged in (rivers.LINKED, rivers.COMMANDED):
        assert naming(webhook, "duty", acknowledged) == naming(webhook, "backup", acknowledged) == []

    told = "\n".join(sent_to(webhook, "duty"))
    assert "flood crest: Crested River" not in told
    assert "up 2.50 ft" not in told, "that was STEPPED's step"

    watch_until(world, at("18:00"), every=HOUR)
    paged = {message["dedup_key"] for message in webhook.received if message["path"] == "/pager"}
    assert paged == {PAGER_INCIDENTS[-1]}, "a reminder goes to the incident that is open"


def test_a_link_that_the_release_sent_still_acknowledges(world, site, webhook):
    assert "Acknowledged by duty" in site.words(f"/ack/{LINKS['used']}")
    assert site.client.post(f"/ack/{LINKS['unused']}").status_code == 200

    watch_until(world, at("12:15"), every=BUCKET)
    acknowledged = {alarm.site_code for alarm in world.status().alarms if alarm.acknowledged and alarm.site_code}
    assert acknowledged == {rivers.REMINDED, rivers.LINKED, rivers.COMMANDED}
    (to_backup,) = naming(webhook, "backup", rivers.REMINDED)
    assert "duty has it" in to_backup


def test_what_the_release_raised_gets_worse(world, webhook):
    worse = {rivers.LINKED: 12.5, rivers.COMMANDED: 15.5, rivers.CRESTED: 20.5, rivers.FAR: 16.5}
    for site, value in worse.items():
        world.service.steady(site, at("12:15"), at("13:00"), value)
    watch_until(world, at("12:30"), every=30 * MINUTE)

    for site, value in worse.items():
        (news,) = naming(webhook, "duty", site)
        assert f"{value:.2f} ft" in news
    risen = {event["detail"]["alarm_id"]: event["detail"]["category"] for event in since_upgrade(world, "flood")}
    assert risen == {ALARM_IDS[rivers.COMMANDED, "flood"]: "moderate", ALARM_IDS[rivers.CRESTED, "flood"]: "major"}
    assert [alarm for alarm in world.status().alarms if alarm.acknowledged] == []


def test_what_the_release_raised_ends_and_its_pager_incidents_are_resolved(world, webhook):
    levels = {
        rivers.STEPPED: 9,
        rivers.FAST: 3,
        rivers.RULED: 5,
        rivers.OBSERVED: 15.5,
        rivers.LOST: 12,
        rivers.CLIMBING: 9,
        rivers.DEAD: 3,
        rivers.DROPPED: 12,
    }
    for site, value in levels.items():
        world.service.steady(site, at("12:15"), at("16:00"), value)
    watch_until(world, at("16:00"), every=80 * MINUTE)

    still_open = {(alarm.site_code, alarm.kind): alarm.alarm_id for alarm in world.status().alarms}
    floods = [(site, "flood") for site in (rivers.OBSERVED, rivers.LOST, rivers.DROPPED)]
    assert {key: one for key, one in still_open.items() if key[0] in levels} == {key: ALARM_IDS[key] for key in floods}
    (ended,) = since_upgrade(world, "flood_ended")
    assert ended["detail"]["alarm_id"] == ALARM_IDS[rivers.STEPPED, "flood"]
    assert "Out of flood: Stepped River" in naming(webhook, "duty", rivers.STEPPED)[-1]
    assert [site for site in levels if not naming(webhook, "duty", site)] == []

    resolved = [message["dedup_key"] for message in webhook.received if message.get("event_action") == "resolve"]
    assert sorted(resolved) == sorted(PAGER_INCIDENTS)
