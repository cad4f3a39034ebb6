"""A digest counts as well only what could be judged, and gives the value that broke a rule."""

from riverwatch_dagster.clock import HOUR, MINUTE
from riverwatch_dagster.demo.nws import Entry
from riverwatch_dagster.digests import write
from riverwatch_dagster.parameters import DISCHARGE
from tests.support.world import DUTY, RIVER, SITE, at

MORNING = {"name": "morning", "cron": "0 7 * * *", "to": ["duty"]}


def digest_of(world, gauge, *rules):
    world.configure(gauge, subscribers=[DUTY], digests=[MORNING], alarms=[{"site": SITE, **rule} for rule in rules])
    world.poll()
    world.refresh()
    return write.compose(world.db, world.config, world.config.digests[0], world.now - MINUTE, world.now)


def summary(*arguments):
    return digest_of(*arguments).title.removeprefix("River digest (morning): ")


def test_a_flow_that_nothing_can_find_too_high_is_not_well(world):
    world.service.feed(SITE, at("09:00"), [20, 900, 9000, 42000], DISCHARGE, every=HOUR)
    creek = {"site": SITE, "parameters": ["discharge"]}
    rule = {"name": "limit", "parameter": "discharge"}
    assert summary(world, creek) == "1 gauge whose height cannot be judged"
    assert summary(world, creek | {"flood_stages": {}}) == "1 gauge whose height cannot be judged"
    assert summary(world, creek, rule | {"below": 5}) == "1 gauge whose height cannot be judged"
    assert summary(world, creek, rule | {"above": 50000}) == "all is well"


def test_a_level_without_stages_is_well_unless_its_stages_were_rejected_or_its_rule_is_out_of_range(world):
    world.service.feed(SITE, world.now, [5])
    world.service.feed(SITE, world.now, [300], DISCHARGE)
    both = {"site": SITE, "parameters": ["discharge", "stage"]}
    assert summary(world, both) == "all is well"
    assert summary(world, both, {"name": "runnable", "above": 900}) == "1 gauge with a rule out of range"
    world.service.nws.add(Entry("QUIL1", SITE, {"minor": 380}, observed=(world.now, None, None)))
    world.now += 10 * MINUTE
    assert summary(world, both | {"nws_id": "QUIL1"}) == "1 gauge with unusable flood stages"


def test_the_value_of_the_series_whose_rule_is_broken_is_given(world):
    world.service.feed(SITE, at("09:00"), [2, 2.01, 2.02, 2.03], every=HOUR)
    world.service.feed(SITE, at("09:00"), [18, 19, 21, 23.4], "00010", every=HOUR)
    rule = {"name": "too-warm", "parameter": "00010", "above": 20}
    body = digest_of(world, RIVER | {"parameters": ["stage", "00010"]}, rule).body
    assert "Stage: now 2.03 ft, steady. Water temperature: " in body
    assert "23.4 °C" in body
    assert "increased by 5.4 °C" in body


def test_water_that_rises_in_a_well_is_not_said_to_go_down(world):
    world.service.feed(SITE, at("09:00"), [8, 6, 4, 2.5], "72019", every=HOUR)
    assert "2.5 ft, decreased by 5.5 ft" in digest_of(world, {"site": SITE, "parameters": ["72019"]}).body


def test_readings_on_an_old_datum_are_no_crest(world):
    world.service.feed(SITE, at("07:00"), [16, 16.03, 16, 6, 6.03, 6], every=HOUR)
    world.configure(RIVER, subscribers=[DUTY], digests=[MORNING])
    world.poll()
    world.sql("UPDATE series SET datum_since = :first WHERE watched", first=at("10:00"))
    assert "crested" not in write.compose(world.db, world.config, world.config.digests[0], at("06:00"), world.now).body
