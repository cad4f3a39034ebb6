"""Incidents, batches, reminders, silences and links."""

import re

import pytest

from riverwatch_dagster.clock import DAY, HOUR
from riverwatch_dagster.notify import ack_links
from tests.support.service import SINK
from tests.support.world import DUTY, ESCALATING, OTHER, QUILL, RIVER, SITE, at

BRACKEN = RIVER | {"site": OTHER, "name": "Bracken"}
PAGE = "https://rivers.example.org/watch"


def times(world):
    return [(f"{message.created_at:%d %H:%M}", message.title.split(":")[0]) for message in world.messages()]


def test_a_gauge_is_one_block_and_one_acknowledgement(shell, world):
    rule = {"name": "levee", "site": SITE, "above": 10}
    world.configure(RIVER | {"parameters": ["stage", "discharge"]}, subscribers=[DUTY], alarms=[rule])
    world.service.feed(SITE, at("09:00"), [25])
    world.service.feed(SITE, at("09:00"), [900], "00060")
    world.poll_at("12:00", "12:05")
    (message,) = world.messages()
    assert message.body.count("Quill River") == 1
    assert "levee: above 10.00 ft" in message.body
    (incident,) = world.status().incidents
    assert len(incident.alarm_ids) == len(world.status().alarms) == 5
    shell.quick("ack", re.search(r"riverwatch ack (\d+)\n", message.body)[1])
    assert all(alarm.acknowledged for alarm in world.status().alarms)


def test_a_title_fits_a_lock_screen_and_keeps_the_name_before_the_number(timeline):
    name = "SF SNOQUALMIE RIVER AB ALICE CREEK NEAR GARCIA, WA"
    timeline.configure(RIVER | {"name": name}, subscribers=[DUTY])
    timeline.service.feed(SITE, at("12:00"), [25])
    timeline.poll_at("12:00", "14:30")
    flood, silent = timeline.messages()
    assert flood.title == "Major flood: SF Snoqualmie R above Alice Creek near Garcia at 25.00 ft"
    assert silent.title.startswith("URGENT: SF Snoqualmie R above Alice")
    assert silent.title.endswith("is silent in major flood")
    assert max(len(flood.title), len(silent.title)) <= 72
    assert f"SF Snoqualmie River above Alice Creek near Garcia, WA ({SITE})" in silent.body


def test_reminders_are_one_message_whose_wait_doubles_until_the_next_rise(timeline):
    timeline.configure(RIVER, BRACKEN, subscribers=[DUTY])
    timeline.service.feed(SITE, at("12:00"), [21] * 50, every=HOUR)
    timeline.service.feed(OTHER, at("12:00"), [14] * 40 + [15] * 10, every=HOUR)
    for hour in (0, 1, 2, 3, 6, 7, 14, 15, 26, 27, 38, 39, 40, 41, 42):
        timeline.poll(at("12:00") + hour * HOUR)
    assert times(timeline) == [
        ("25 12:00", "Major flood"),
        *((clock, "Still") for clock in ("25 13:00", "25 15:00", "25 19:00", "26 03:00", "26 15:00", "27 03:00")),
        ("27 04:00", "Moderate flood"),
        ("27 06:00", "Still"),
    ]


def test_action_neither_reminds_nor_escalates(timeline):
    timeline.configure(RIVER | {"flood_stages": {"action": 8}}, subscribers=ESCALATING)
    timeline.service.feed(SITE, at("12:00"), [9] * 30, every=HOUR)
    for hour in (0, 1, 13, 26):
        timeline.poll(at("12:00") + hour * HOUR)
    assert times(timeline) == [("25 12:00", "Action stage")]


@pytest.mark.parametrize(
    ("before", "value", "told"), [(16, 12, ("25 16:15", "Down to minor flood")), (12, 9, ("25 14:15", "Out of flood"))]
)
def test_a_fall_gathers_for_three_hours_and_an_end_for_one(timeline, before, value, told):
    timeline.configure(RIVER, BRACKEN, subscribers=[DUTY])
    timeline.service.feed(SITE, at("12:00"), [before, *[value] * 20])
    timeline.service.steady(OTHER, at("12:00"), at("17:00"), 11)
    timeline.poll()
    timeline.acknowledge()
    timeline.poll_at("13:15", "14:10", "14:15", "16:10", "16:15")
    assert times(timeline)[1:] == [told]


def test_a_fall_rides_with_whatever_goes_first(timeline):
    timeline.configure(RIVER, BRACKEN, subscribers=[DUTY])
    timeline.service.feed(SITE, at("12:00"), [16, *[12] * 20])
    timeline.service.feed(OTHER, at("12:00"), [9.9] * 6 + [10])
    timeline.poll_at("12:00", "13:15", "13:30")
    _, both = timeline.messages()
    assert both.title == f"Minor flood: Bracken ({OTHER}) at 10.00 ft (+1 more)"
    assert f"Down to minor flood: {QUILL} at 12.00 ft" in both.body


def test_the_end_of_a_flood_inside_a_silence_is_told_when_that_ends(timeline):
    timeline.configure(RIVER, BRACKEN, subscribers=[DUTY])
    timeline.service.feed(SITE, at("12:00"), [11] + [7] * 12)
    timeline.service.steady(OTHER, at("12:00"), at("15:00"), 11)
    timeline.poll()
    timeline.acknowledge()
    timeline.silence(SITE, at("14:00"))
    timeline.poll_at("13:45", "14:00")
    assert times(timeline)[1:] == [("25 14:00", "Out of flood")]


@pytest.mark.parametrize(("topic", "title"), [("floods", "URGENT: Quill River cannot be seen"), ("rules", "levee")])
def test_what_opened_in_a_silence_is_told_at_its_end_though_the_source_has_failed_since(timeline, topic, title):
    timeline.configure(
        RIVER, subscribers=[DUTY | {"topics": [topic]}], alarms=[{"name": "levee", "site": SITE, "above": 10}]
    )
    timeline.silence(SITE, at("17:00", 26))
    timeline.service.feed(SITE, at("12:00"), [25])
    timeline.poll()
    timeline.service.go_down()
    timeline.poll_at("12:30", "12:45")
    timeline.poll_at("17:00", day=26)
    (message,) = timeline.messages()
    assert message.title.startswith(title)


def test_a_silence_in_which_nothing_changed_ends_without_a_word(timeline):
    timeline.configure(RIVER, subscribers=[DUTY])
    timeline.service.steady(SITE, at("12:00"), at("15:00"), 11)
    timeline.poll()
    timeline.silence(SITE, at("13:00"))
    timeline.poll_at("12:30", "13:00", "13:30")
    assert len(timeline.messages()) == 1


def test_a_new_subscriber_hears_what_is_open(timeline):
    timeline.configure(RIVER, subscribers=[DUTY])
    timeline.service.feed(SITE, at("12:00"), [11])
    timeline.poll()
    timeline.acknowledge()
    timeline.configure(RIVER, subscribers=[DUTY | {"name": "on-call"}])
    timeline.poll_at("12:05")
    assert [message.subscriber for message in timeline.messages()] == ["duty", "on-call"]


@pytest.fixture
def linked(world):
    """A minor flood, told to a chain of two and to an outsider. Returns the token in the first one's message."""
    duty = DUTY | {"escalate": {"after": "2h", "to": "chief"}}
    others = [{"name": name, "notify": [SINK + name]} for name in ("chief", "owner")]
    world.configure(RIVER, subscribers=[duty, *others], public_url=PAGE)
    world.service.feed(SITE, at("12:00"), [14, 14, 15, 15])
    world.poll()
    assert f"{PAGE}/gauges/{SITE}" in world.messages()[0].body
    assert world.token("duty") != world.token("owner")
    return world.token("duty")


def test_a_link_acknowledges_in_its_subscribers_name_and_only_their_chain_is_told(world, linked):
    assert ack_links.look_up(world.db, linked, world.now).covered == [1]
    assert not world.status().incidents[0].acknowledged
    for clock in ("12:05", "12:15"):
        ack_links.use(world.db, linked, world.now)
        world.poll_at(clock)
    assert [(m.subscriber, m.title) for m in world.messages()] == [
        ("chief", f"duty has it: Minor flood: {QUILL} at 14.00 ft")
    ]
    assert [event["detail"]["by"] for event in world.events("acknowledged")] == ["duty"]
    assert linked not in f"{world.table('events', None)} {world.status().to_json()} {world.sql('TABLE ack_tokens')}"


def test_an_old_or_lapsed_link_acknowledges_nothing(world, linked):
    assert ack_links.use(world.db, linked, world.now + 7 * DAY) is None
    assert ack_links.use(world.db, linked[:-1], world.now) is None
    world.poll_at("12:30")
    assert ack_links.use(world.db, linked, world.now).worsened == [1]
    assert not world.status().incidents[0].acknowledged
