"""The user's own rules on rivers that waver, crest and go silent."""

from riverwatch_dagster.clock import HOUR
from tests.support.timeline import NOON, ramp, read, titles, watch
from tests.support.world import DUTY, ESCALATING, RIVER, SITE

NO_STAGES = RIVER | {"flood_stages": {}}
LEVEE = {"name": "levee", "site": SITE, "above": 10}


def test_a_river_that_wavers_by_a_hundredth_at_a_rule_is_a_few_messages(timeline):
    timeline.configure(NO_STAGES, subscribers=[DUTY], alarms=[LEVEE])
    timeline.service.feed(SITE, NOON, [10.01, 10.01, 10.0, 10.01, 10.0, 10.0, 9.99, 10.01, 10.0] * 6)
    timeline.service.one(SITE).transmits_every = HOUR
    timeline.poll()
    assert titles(watch(timeline, 12, every=60)) == ["levee: Quill River (01000001) above 10.00 ft"]


def test_an_acknowledged_rule_that_wavers_does_not_wake_the_backup(timeline):
    timeline.configure(NO_STAGES, subscribers=ESCALATING, alarms=[LEVEE])
    timeline.service.feed(SITE, NOON, [10.02, 10.01, 10.0, 10.01, 10.01, *[10.02] * 8])
    timeline.service.one(SITE).transmits_every = HOUR
    timeline.poll()
    read(timeline)
    timeline.acknowledge()
    assert watch(timeline, 2, every=15) == []


def test_a_gauge_that_dies_five_feet_above_its_own_rule_is_urgent(timeline):
    timeline.configure(
        NO_STAGES, subscribers=[DUTY, DUTY | {"name": "farmer", "topics": ["rules", "floods"]}], alarms=[LEVEE]
    )
    timeline.service.feed(SITE, NOON, ramp(9, 15, 3))
    timeline.poll()
    watch(timeline, 3)
    messages = watch(timeline, 6)
    assert {m.subscriber for m in messages if m.alert["is_urgent"]} == {"duty", "farmer"}


def test_a_flash_rule_is_not_cleared_in_green_at_the_very_crest(timeline):
    timeline.configure(
        NO_STAGES, subscribers=[DUTY], alarms=[{"name": "flash", "site": SITE, "rising": {"by": 2, "within": "1h"}}]
    )
    timeline.service.feed(SITE, NOON, [3, 3, 3, 3, *ramp(3, 9, 2), *ramp(9, 13, 3)])
    timeline.poll()
    assert [(m.title, m.tone) for m in watch(timeline, 5.5)] == [
        ("Rising fast: Quill River (01000001) at 5.25 ft", "warning"),
        ("Rising fast, up 3.00 ft: Quill River (01000001) at 8.25 ft", "warning"),
        ("High water, up 2.42 ft: Quill River (01000001) at 10.67 ft", "warning"),
        ("Unusual rise: Quill River (01000001) at 11.33 ft", "failure"),
    ]


def test_a_water_quality_rule_names_what_it_measures(timeline):
    timeline.configure(
        NO_STAGES | {"parameters": ["stage", "00300"]},
        subscribers=[DUTY],
        alarms=[{"name": "fish", "site": SITE, "parameter": "00300", "below": 5}],
    )
    timeline.service.feed(SITE, NOON, [4] * 4)
    timeline.service.feed(SITE, NOON, [5.5, 4.2, 4.1], "00300")
    timeline.poll()
    assert titles(watch(timeline, 0.5)) == ["fish: Quill River (01000001) below 5 mg/L"]
