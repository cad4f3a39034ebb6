"""What residents hear, and who hears of a private rule."""

from riverwatch_dagster.clock import HOUR
from tests.support.timeline import NOON, ramp, read, said, titles, watch
from tests.support.world import DUTY, ESCALATING, RIVER, SINK, SITE

RESIDENT = {"name": "resident", "notify": [SINK + "resident"], "role": "public"}
BARN = {"name": "barn", "site": SITE, "above": 8, "urgent": True, "warn_ahead": False}


def test_a_resident_hears_each_change_of_a_flood_with_no_reminder_rule_or_link_to_acknowledge(timeline):
    timeline.configure(RIVER, subscribers=[DUTY, RESIDENT], alarms=[BARN], public_url="https://river.example")
    timeline.service.feed(SITE, NOON, [14, *ramp(14, 15.5, 3), *ramp(15.5, 15.2, 12), *ramp(15.2, 7, 9), *[7] * 20])
    timeline.poll()
    messages = watch(timeline, 28, to="resident")
    assert titles(messages) == [
        "Minor flood: Quill River (01000001) at 14.00 ft",
        "Moderate flood: Quill River (01000001) at 15.00 ft",
        "Moderate flood crest: Quill River 15.50 ft, now 13.83 ft",
        "Out of flood: Quill River (01000001) at 8.82 ft",
    ]
    assert "barn" not in said(messages) and "/ack/" not in said(messages)


def test_a_resident_hears_of_a_gauge_that_is_silent_in_flood_but_not_at_low_water(timeline):
    timeline.configure(RIVER, subscribers=[RESIDENT])
    timeline.service.feed(SITE, NOON, [8])
    timeline.service.feed(SITE, NOON + 5 * HOUR, [11])
    assert titles(watch(timeline, 9)) == [
        "Minor flood: Quill River (01000001) at 11.00 ft",
        "URGENT: Quill River is silent in minor flood, last at 11.00 ft",
    ]


def test_a_resident_never_learns_who_acknowledged(memory):
    memory.configure(RIVER, subscribers=[DUTY, RESIDENT])
    memory.service.feed(SITE, NOON, [11, *ramp(11, 11.5, 3)])
    memory.poll()
    read(memory)
    memory.acknowledge(by="duty")
    assert watch(memory, 3, to="resident") == []


def test_a_river_that_is_back_in_a_lesser_flood_is_not_out_of_flood_for_a_reader_of_worse_ones(memory):
    memory.configure(RIVER, subscribers=[RESIDENT | {"min_category": "moderate"}])
    memory.service.feed(SITE, NOON, [15.5, *ramp(15.5, 9, 3), *[9] * 6, *ramp(9, 11, 2)])
    memory.poll()
    read(memory)
    memory.inboxes["resident", 1].is_refusing = True
    watch(memory, 6)
    memory.inboxes["resident", 1].is_refusing = False
    assert titles(watch(memory, 0.5)) == ["Down to minor flood: Quill River (01000001) at 11.00 ft"]


def test_a_private_rule_reaches_only_those_that_it_names_and_is_not_escalated_beyond_them(timeline):
    timeline.configure(RIVER, subscribers=[*ESCALATING, RESIDENT], alarms=[BARN | {"to": ["resident"]}])
    timeline.service.feed(SITE, NOON, [8.5, *ramp(8.5, 8.6, 3)])
    timeline.poll()
    heard = [(message.subscriber, message.title) for message in watch(timeline, 3)]
    assert heard == [("resident", "barn: Quill River (01000001) above 8.00 ft")]


def test_the_owner_of_a_private_rule_hears_that_its_gauge_is_silent_in_flood_although_they_follow_no_gauge(timeline):
    timeline.configure(RIVER, subscribers=[DUTY, RESIDENT | {"gauges": []}], alarms=[BARN | {"to": ["resident"]}])
    timeline.service.feed(SITE, NOON, [11])
    timeline.poll()
    assert titles(watch(timeline, 3, to="resident")) == [
        "barn: Quill River (01000001) above 8.00 ft",
        "URGENT: Quill River is silent in minor flood, last at 11.00 ft",
    ]
