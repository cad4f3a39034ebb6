"""One trouble at a gauge, or one fault in an evaluation, never hides or ends another."""

from riverwatch_dagster.alarms import engine
from riverwatch_dagster.clock import BUCKET, DAY, HOUR
from riverwatch_dagster.ingest.nws import forecasts
from riverwatch_dagster.parameters import DISCHARGE
from tests.support.timeline import NOON, ramp, read, said, titles, watch
from tests.support.world import DUTY, OTHER, RIVER, SITE, STAGES

FLOW_STAGES = {"parameter": "discharge", "flood_stages": {"minor": 9000, "moderate": 12000, "major": 14000}}
WITH_ACTION = RIVER | {"flood_stages": STAGES | {"action": 8}}
PAGER = {"name": "duty", "notify": ["pagerduty://key@api"]}
TEMPERATURE = "00010"


def test_a_flow_that_rises_to_major_is_told_while_the_stage_is_silent_and_the_nws_shows_action_stage(memory):
    memory.configure(WITH_ACTION | {"parameters": ["stage", FLOW_STAGES]}, subscribers=[DUTY])
    memory.service.feed(SITE, NOON, [7])
    memory.service.feed(SITE, NOON, [*[5000] * 16, *ramp(5000, 15000, 4)], DISCHARGE)
    watch(memory, 3.5)
    memory.observe(8.5)
    assert titles(watch(memory, 0.5)) == ["Action stage (NWS): Quill River (01000001) at 8.50 ft"]
    assert titles(watch(memory, 4)) == [
        "Minor flood: Quill River (01000001) at 9,375 cfs",
        "Minor flood, up 2,500 cfs: Quill River (01000001) at 11,875 cfs",
        "Moderate flood: Quill River (01000001) at 13,125 cfs",
        "Major flood: Quill River (01000001) at 14,375 cfs",
    ]


def test_a_stage_that_dies_is_told_while_a_temperature_probe_is_unreliable(memory):
    memory.configure(RIVER | {"parameters": ["stage", TEMPERATURE]}, subscribers=[DUTY])
    memory.service.steady(SITE, NOON, NOON + 20 * HOUR, 4)
    for burst in range(8):
        memory.service.feed(SITE, NOON + burst * 4 * HOUR, [12, 12.1, 12, 12.1], TEMPERATURE)
    assert "unreliable" in titles(watch(memory, 20, every=15))[-1]
    assert titles(watch(memory, 4, every=15)) == ["Stage silent: Quill River (01000001)"]


def test_a_breach_that_arrives_behind_a_newer_reading_is_told(timeline):
    timeline.configure(RIVER, subscribers=[DUTY], alarms=[{"name": "ford", "site": SITE, "above": 7, "urgent": True}])
    timeline.service.feed(SITE, NOON, [5])
    timeline.service.feed(SITE, NOON + 8 * BUCKET, [5])
    assert watch(timeline, 2, every=120) == []
    timeline.service.feed(SITE, NOON + BUCKET, [7.5, 8, 6, 5, 5, 5, 5])
    (message,) = watch(timeline, 0.25, every=15)
    assert message.title == "ford, now over: Quill River (01000001) was above 7.00 ft"
    assert "It reached 8.00 ft" in message.body


def test_a_flood_that_arrives_behind_a_newer_reading_is_told_with_its_true_crest(timeline):
    timeline.configure(RIVER, subscribers=[DUTY])
    timeline.service.feed(SITE, NOON, [9])
    timeline.service.feed(SITE, NOON + 8 * BUCKET, [9])
    assert watch(timeline, 2, every=120) == []
    timeline.service.feed(SITE, NOON + BUCKET, [10.1, 12.5, 14.7, 13, 11, 9.5, 9.2])
    assert titles(watch(timeline, 0.25, every=15)) == [
        "Minor flood crest: Quill River (01000001) 14.70 ft, now 9.00 ft"
    ]


def test_a_flood_heads_its_message_whatever_rules_are_breached_with_it(timeline):
    rules = [{"name": name, "site": SITE, "above": level, "urgent": True} for name, level in (("ford", 7), ("barn", 9))]
    timeline.configure(RIVER, subscribers=[DUTY], alarms=rules)
    timeline.service.feed(SITE, NOON, [19, *ramp(19, 22, 3), *ramp(22, 20.5, 3)])
    timeline.poll()
    assert titles(watch(timeline, 6)) == [
        "Moderate flood: Quill River (01000001) at 19.00 ft",
        "Major flood: Quill River (01000001) at 20.00 ft",
        "Higher: Major flood: Quill River (01000001) at 21.00 ft",
        "Major flood crest: Quill River (01000001) 22.00 ft, now 21.50 ft",
    ]


def test_status_lists_a_moderate_flood_before_a_minor_one_with_an_urgent_rule(timeline):
    rule = {"name": "ford", "site": SITE, "above": 7, "urgent": True}
    timeline.configure(RIVER, RIVER | {"site": OTHER, "name": "Bracken"}, subscribers=[DUTY], alarms=[rule])
    timeline.service.feed(SITE, NOON, [11])
    timeline.service.feed(OTHER, NOON, [16])
    timeline.poll()
    assert [incident.site_code for incident in timeline.status().incidents] == [OTHER, SITE]


def test_a_pager_is_told_no_less_of_a_gauge_lost_in_flood_than_of_one_lost_at_action_stage(memory):
    memory.configure(WITH_ACTION, WITH_ACTION | {"site": OTHER, "name": "Bracken"}, subscribers=[PAGER])
    memory.service.feed(SITE, NOON, [8.5])
    memory.service.feed(OTHER, NOON, [11])
    lost = [(one.title, one.severity) for one in watch(memory, 3) if one.title.startswith("URGENT")]
    assert lost == [
        ("URGENT: Bracken (01000002) is silent in minor flood, last at 11.00 ft", "warning"),
        ("URGENT: Quill River (01000001) is silent in action stage, last at 8.50 ft", "warning"),
    ]


def test_an_outage_that_became_a_silence_in_high_water_has_its_pager_incident_resolved(memory):
    memory.configure(RIVER, subscribers=[PAGER])
    memory.service.feed(SITE, NOON, [9])
    watch(memory, 4)
    memory.configure(WITH_ACTION, subscribers=[PAGER])
    watch(memory, 1)
    pager = memory.inboxes["duty", 1]
    assert titles(pager.opened_by.values()) == [
        "Gauge silent: Quill River (01000001)",
        "URGENT: Quill River (01000001) is silent in action stage, last at 9.00 ft",
    ]
    memory.service.feed(SITE, memory.now, [7.5, *ramp(7.5, 6, 4)])
    watch(memory, 4)
    assert pager.incidents == {}


def test_a_rule_on_temperature_gives_the_temperature_and_nothing_of_flood_stages(timeline):
    rule = {"name": "trout", "site": SITE, "parameter": TEMPERATURE, "above": 20}
    timeline.configure(WITH_ACTION | {"parameters": ["stage", TEMPERATURE]}, subscribers=[DUTY], alarms=[rule])
    timeline.service.feed(SITE, NOON, [4])
    timeline.service.feed(SITE, NOON, [21.5], TEMPERATURE)
    timeline.poll()
    text = said(read(timeline))
    assert "21.5" in text and "Next" not in text


def test_a_fault_in_a_condition_about_the_source_is_an_alarm_and_hides_no_flood(timeline, monkeypatch):
    def broken(case):
        raise ZeroDivisionError

    monkeypatch.setattr(engine, "OF_THE_SOURCE", [engine.Finder(("source",), broken)])
    timeline.configure(RIVER, subscribers=[DUTY])
    timeline.service.feed(SITE, NOON, [16])
    timeline.poll()
    (message,) = read(timeline)
    assert message.title == "Moderate flood: Quill River (01000001) at 16.00 ft (+1 more)"
    assert "ZeroDivisionError" in message.body


def test_forecasts_that_cannot_be_loaded_are_not_said_to_be_withdrawn(world, monkeypatch):
    def broken(*_, **__):
        raise RuntimeError

    world.configure({"site": SITE, "name": "Quill River"}, subscribers=[DUTY])
    world.service.steady(SITE, NOON - HOUR, NOON + DAY, 8)
    world.forecast([(40, 24)])
    assert titles(read(world)) == ["Forecast of major flood: Quill River (01000001), 24.00 ft"]
    monkeypatch.setattr(forecasts, "current", broken)
    monkeypatch.setattr(forecasts, "flooding", broken)
    assert titles(watch(world, 2, every=60)) == ["Not fully watched: the sources and Riverwatch itself"]
    assert {alarm.kind for alarm in world.status().alarms} == {"forecast", "not_judged"}


def test_nothing_says_that_no_gauge_can_be_seen_once_the_source_answers_again(timeline):
    timeline.configure(RIVER, subscribers=[DUTY])
    timeline.service.feed(SITE, NOON, [*[14] * 4, *[16] * 8])
    timeline.poll()
    timeline.service.go_down()
    watch(timeline, 1, every=15)
    timeline.service.recover()
    text = said(watch(timeline, 0.25, every=15)) + str(timeline.status().incidents)
    assert "Moderate flood" in text and "no gauge can be seen" not in text
