import csv
import json
import re

import pytest
import yaml

from riverwatch_dagster.clock import BUCKET, DAY, HOUR, MINUTE, Window
from riverwatch_dagster.demo.nws import Entry
from riverwatch_dagster.demo.series import Sample, TimeSeries
from riverwatch_dagster.demo.server import Response
from riverwatch_dagster.ingest import catalog
from riverwatch_dagster.parameters import DISCHARGE, STAGE
from riverwatch_dagster.watch import blind_spots, rule_ranges
from tests.support.nws import BOTH, STAGES, asked_again, nws_paths, refreshed, spots, thresholds
from tests.support.service import UNAVAILABLE
from tests.support.world import DUTY, OTHER, SITE, at

FLOWS = {"action": 8000, "minor": 9000, "major": 14000}
LAKE = "62614"


def flood_alarms(world):
    return world.sql("SELECT closed_at FROM alarms WHERE kind = 'flood'")


def long_unfetched(world):
    with world.db.transaction() as conn:
        return blind_spots.long_unfetched(conn, world.now)


def test_every_row_of_the_nws_report_has_a_sensible_outcome(world, shared_data):
    """The report has no flows or observations: flow gauges get FLOWS, and USGS reads from the gauge's datum."""
    columns = dict(
        zip(STAGES, ("action stage", "flood stage", "moderate flood stage", "major flood stage"), strict=True)
    )
    with (shared_data / "services/nwps_all_gauges_report_cut.csv").open() as file:
        rows = list(csv.DictReader(file))
    datums = {"ABEM6": 150, "HRAG1": 130, "VDSG1": 120, "QUTG1": 85}
    gauges, given = [], {}
    for number, row in enumerate(rows):
        name, pedts, site = row["nws shef id"], row["pedts"], f"{9000000 + number:08}"
        stages = {category: float(row[column]) for category, column in columns.items() if row[column] != "-9999"}
        parameter = {"HP": LAKE, "QR": DISCHARGE}.get(pedts[:2], STAGE)
        flows, datum = FLOWS if parameter == DISCHARGE else {}, datums.get(name, 0)
        world.service.nws.add(Entry(name, row["usgs id"], stages, flows, pedts, observed=(world.now, 5 + datum, None)))
        if parameter == LAKE:
            world.service.nws.entries[-1].observed = (world.now, stages["action"] - 5, None)
        world.service.feed(site, world.now, [stages["action"] - 5 if parameter == LAKE else 5], parameter)
        gauges.append({"site": site, "nws_id": name, "parameters": list({parameter, DISCHARGE})})
        given[name] = (site, parameter, stages)
    world.configure(*gauges)
    world.poll()
    refreshed(world)

    expected = {name: (stages, []) for name, (_, _, stages) in given.items()}
    expected |= {name: ({}, ["no_flood_stages"]) for name in ("AVNN6", "AVVN6", "GNVI2", "KNGI2")}
    expected |= {name: ({}, ["datum_mismatch"]) for name in datums}
    expected |= {name: (FLOWS, []) for name in ("AUBW1", "SQUW1", "TOLW1")}
    expected["CNGK1"] = ({"action": 1280, "minor": 1289, "major": 1321}, ["stages_rejected"])
    expected["PTZM7"] = ({"minor": 10, "moderate": 12, "major": 15}, ["stages_rejected"])
    found = {name: (thresholds(world, site, code), list(spots(world, site))) for name, (site, code, _) in given.items()}
    assert found == expected
    assert len(found) == 25
    assert found["ABUT2"][0] == {"action": 5, "minor": 5, "moderate": 5, "major": 9}
    assert "not used: moderate 12,950.00 ft" in spots(world, given["CNGK1"][0])["stages_rejected"]


def test_nws_id_picks_among_several_entries_and_a_change_of_it_is_asked_at_once(world):
    world.service.nws.entries += [Entry("AVNN6", SITE), Entry("AVON6", SITE, STAGES), Entry("AVVN6", SITE)]
    world.configure()
    refreshed(world)
    assert "set `nws_id`" in spots(world)["no_flood_stages"]
    for nws_id, stages in (("avon6", STAGES), ("AVVN6", {}), ("WRONG", {})):
        world.configure({"site": SITE, "nws_id": nws_id})
        assert list(spots(world)) == ["stages_not_fetched"]
        refreshed(world)
        assert thresholds(world) == stages
    assert "The NWS has no gauge WRONG" in spots(world)["no_flood_stages"]


@pytest.mark.parametrize(
    ("gauge", "alarms", "kinds"),
    [
        ({}, [], ["no_flood_stages"]),
        ({"source": "push"}, [], ["no_flood_stages"]),
        ({"season": "01-01 to 02-01"}, [], ["no_flood_stages"]),
        ({"flood_stages": {}}, [], []),
        ({"parameters": [{"parameter": "discharge", "flood_stages": {"minor": 900}}, "stage"]}, [], []),
        ({"parameters": ["00010"]}, [], []),
        ({}, [{"name": "field", "site": SITE, "above": 9}], []),
    ],
)
def test_a_gauge_with_no_stages_is_blind_unless_the_configuration_covers_it(world, gauge, alarms, kinds):
    world.configure({"site": SITE, **gauge}, alarms=alarms)
    refreshed(world)
    assert list(spots(world)) == kinds
    world.configure(OTHER)
    assert spots(world) == {}


def test_where_the_nws_floods_by_flow_discharge_is_judged_or_the_mend_is_to_add_it(world):
    world.service.nws.add(Entry("QUIL1", SITE, flows=FLOWS, pedts="QRIRZ"))
    world.configure()
    refreshed(world)
    assert "add discharge to its `parameters`" in spots(world)["no_flood_stages"]
    world.configure(BOTH)
    assert (thresholds(world, parameter=DISCHARGE), thresholds(world), spots(world)) == (FLOWS, {}, {})
    assert world.sql("SELECT flood_stages FROM gauges") == [({},)], "that column is in feet"
    world.service.feed(SITE, world.now, [9500], DISCHARGE)
    world.poll()
    assert flood_alarms(world) == [(None,)]
    world.configure(BOTH | {"flood_stages": {"minor": 9}})
    assert (thresholds(world, parameter=DISCHARGE), thresholds(world)) == ({}, {"minor": 9})


def test_one_flow_noted_at_a_stage_gauge_does_not_pass_for_its_stages(world):
    world.service.nws.add(Entry("QUIL1", SITE, STAGES, {"action": 22000}))
    world.configure({"site": SITE, "parameters": ["discharge"]})
    refreshed(world)
    assert "add stage to its `parameters`" in spots(world)["no_flood_stages"]


def test_a_lake_is_watched_by_its_elevation_and_stays_so(world):
    def watched():
        return world.sql("SELECT parameter_code, thresholds, rules <> '[]' FROM series WHERE watched")

    world.service.nws.add(Entry("LAKE1", SITE, {"action": 2012.3}, pedts="HPIRG"))
    rules = [{"name": "spill", "site": SITE, "above": 2013}]
    world.configure(BOTH, alarms=rules)
    refreshed(world)
    for _ in range(2):
        with world.db.write() as conn:
            catalog.watch_elevation(conn, SITE, LAKE)
    assert watched() == [(LAKE, {"action": 2012.3}, True)]
    world.configure(BOTH | {"flood_stages": {"minor": 2014}}, alarms=rules)
    assert watched() == [(LAKE, {"minor": 2014}, True)]


def test_stages_on_another_datum_are_not_used_and_come_shifted_to_paste_in(world):
    world.service.nws.add(Entry("QUIL1", SITE, {"minor": 160.5, "major": 164}, datum=150.25))
    world.service.steady(SITE, at("11:00"), at("12:00"))
    world.configure()
    world.poll()
    refreshed(world)
    assert (thresholds(world), world.sql("SELECT flood_stages FROM gauges")) == ({}, [({},)])
    pasted = yaml.safe_load(re.search(r"`(flood_stages: .*)`", spots(world)["datum_mismatch"])[1])
    world.configure({"site": SITE, **pasted})
    assert (thresholds(world), spots(world)) == ({"minor": 10.25, "major": 13.75}, {})


@pytest.mark.parametrize(("ours", "observed_at"), [(25, "12:00"), (505, "12:45")])
def test_a_mismatch_raises_no_flood_when_our_reading_comes_after_the_answer(world, ours, observed_at):
    world.service.nws.add(Entry("QUIL1", SITE, STAGES, observed=(at(observed_at), 5, None)))
    world.configure()
    refreshed(world)
    assert thresholds(world) == STAGES
    world.service.steady(SITE, at("11:00"), at("12:00"), ours)
    world.poll()
    assert (thresholds(world), list(spots(world)), flood_alarms(world)) == ({}, ["datum_mismatch"], [])


@pytest.fixture
def flooding(world):
    entry = world.service.nws.add(Entry("QUIL1", SITE, STAGES))
    world.service.steady(SITE, at("11:00"), at("15:00"), 13)
    world.configure()
    world.poll()
    refreshed(world)
    world.evaluate()
    return entry


def test_a_gauge_in_flood_keeps_its_stages_through_hiccups_and_spikes(world, flooding):
    for hiccup in ({"stages": {}}, {"site": OTHER}, {"datum": 40}, {"datum": -9}, {"stages": {"minor": 0}}):
        world.service.nws.entries = [Entry(**vars(flooding) | hiccup)]
        world.poll(world.now + BUCKET)
        asked_again(world)
        assert thresholds(world) == STAGES, hiccup
    world.service.feed(SITE, world.now + BUCKET, [3])
    world.service.nws.entries = [Entry("QUIL1", SITE, STAGES, observed=(world.now + BUCKET, 13, None))]
    world.now += BUCKET
    asked_again(world)
    world.poll()
    assert (thresholds(world), spots(world)) == (STAGES, {})


def test_in_flood_it_takes_two_observations_to_show_a_new_datum(world, flooding):
    flooding.datum, flooding.stages = 500, {name: stage + 500 for name, stage in STAGES.items()}
    for _ in range(2):
        asked_again(world)
        assert thresholds(world) == STAGES
    world.poll(world.now + BUCKET)
    refreshed(world)
    assert (thresholds(world), list(spots(world))) == ({}, ["datum_mismatch"])


def test_a_mismatch_seen_once_is_soon_looked_at_again(world):
    entry = world.service.nws.add(Entry("QUIL1", SITE, STAGES, datum=7))
    world.service.steady(SITE, at("11:00"), at("13:00"))
    world.configure()
    world.poll()
    refreshed(world)
    assert list(spots(world)) == ["datum_mismatch"]
    entry.datum = 0.9
    world.poll(world.now + BUCKET)
    refreshed(world)
    assert (thresholds(world), spots(world)) == (STAGES, {})


def test_pinning_another_sensor_has_the_datum_compared_again(world):
    world.service.nws.add(Entry("QUIL1", SITE, STAGES, observed=(at("12:00"), 5, None), pedts="HTIRG"))
    for sensor, value in (("headwater", "30"), ("tailwater", "5")):
        world.service.add(TimeSeries(SITE, STAGE, [Sample(at("12:00"), value)], sensor=sensor))
    for sensor, stages in (("headwater", {}), ("tailwater", STAGES)):
        world.configure({"site": SITE, "parameters": [{"parameter": "stage", "time_series_id": sensor}]})
        world.poll()
        world.fetcher().missing(Window.all_until(world.now))
        refreshed(world)
        assert thresholds(world) == stages
        world.now += 10 * MINUTE


def test_unfetched_stages_are_tried_every_quarter_hour_and_told_after_an_hour(world):
    world.service.flood_stages[SITE] = STAGES
    world.configure(SITE, {"site": OTHER, "flood_stages": {"minor": 9}})
    assert (list(spots(world)), spots(world, OTHER)) == (["stages_not_fetched"], {})
    world.service.fault = lambda request: UNAVAILABLE
    for quarter in range(12):
        world.service.requests.clear()
        refreshed(world, at("12:00") + quarter * BUCKET)
        assert SITE in nws_paths(world)
        assert long_unfetched(world) == ([SITE] if quarter >= 4 else [])
    assert "the NWS answered 503" in spots(world)["stages_not_fetched"]
    world.service.recover()
    refreshed(world, world.now - DAY + 10 * MINUTE)
    assert (spots(world), long_unfetched(world)) == ({}, []), "even if the clock was put back meanwhile"


def test_up_is_not_told_of_gauges_that_only_await_their_first_turn(world):
    def said():
        with world.db.transaction() as conn:
            return blind_spots.lines(blind_spots.settled(conn, world.now))

    world.configure(SITE, OTHER)
    assert said() == []
    refreshed(world, world.now + HOUR)
    [line] = said()
    assert line.startswith(f"Blind spot at {SITE}, {OTHER} (no_flood_stages): The NWS has no flood stages")


def test_undecided_sensors_are_listed_by_their_labels(world):
    world.configure({"site": SITE, "flood_stages": {}})
    others = json.dumps([{"id": "abc", "label": "Tailwater"}])
    world.sql("UPDATE series SET time_series_id = 'def', other_sensors = :others WHERE watched", others=others)
    assert "It follows def, and not Tailwater (abc)" in spots(world)["several_sensors"]


def unobserved(world, stages):
    return world.service.nws.add(Entry("QUIL1", SITE, stages, observed=(world.now, None, None)))


@pytest.mark.parametrize("answer_comes_first", [False, True])
def test_unchecked_stages_far_above_the_river_are_rejected_and_leave_the_rise_alarm_on(world, answer_comes_first):
    unobserved(world, {"action": 378, "minor": 380, "major": 400})
    world.service.feed(SITE, world.now - 12 * HOUR, [6, 6.03] * 6 + list(range(6, 26)), every=HOUR)
    world.configure()
    if answer_comes_first:
        refreshed(world)
    world.poll()
    refreshed(world)
    assert thresholds(world) == {}
    assert "far above the river" in spots(world)["stages_rejected"]
    world.poll(world.now + 18 * HOUR)
    assert [alarm.kind for alarm in world.status().alarms] == ["unusual_rise"]


def test_stages_far_above_a_drawn_down_pool_are_kept_if_the_nws_observes_it(world):
    world.service.nws.add(Entry("LAKE1", SITE, {"action": 900}, pedts="HPIRG"))
    world.service.feed(SITE, world.now, [780], LAKE)
    world.configure({"site": SITE, "parameters": [LAKE]})
    world.poll()
    refreshed(world)
    assert (thresholds(world, parameter=LAKE), spots(world)) == ({"action": 900}, {})


def test_a_river_above_unchecked_major_for_30_days_has_a_blind_spot_and_keeps_its_alarm(world):
    entry = unobserved(world, {"minor": 2, "major": 4})
    world.service.feed(SITE, world.now - 30 * DAY, [12, 12.1] * 15 + [12], every=DAY)
    world.configure()
    world.poll()
    refreshed(world)
    assert spots(world) == {}, "one day of readings does not show it"
    world.fetcher().window(Window(world.now - 30 * DAY, world.now))
    world.evaluate()
    assert (list(spots(world)), flood_alarms(world)) == (["always_in_flood"], [(None,)])
    entry.observed = None
    asked_again(world)
    assert spots(world) == {}, "the NWS observes the same height, so the flood is real"


def test_a_flow_rule_without_its_parameter_is_pointed_out_and_a_private_one_is_not_named(world):
    world.service.feed(SITE, world.now - BUCKET, [2, 2.5])
    world.service.feed(SITE, world.now - BUCKET, [300, 310], DISCHARGE)
    rule = {"name": "runnable", "site": SITE, "above": 900}
    world.configure(BOTH | {"flood_stages": STAGES}, alarms=[rule])
    world.poll()
    assert spots(world) == {
        "rule_out_of_range": "The rule runnable is set at 900.00 ft: the gauge's stage has lately been from 2.00 ft to "
        "2.50 ft, and its discharge has lately been from 300 cfs to 310 cfs. If the rule is meant for discharge, give "
        "it `parameter: discharge`."
    }
    world.configure(BOTH | {"flood_stages": STAGES}, alarms=[rule | {"to": ["duty"]}], subscribers=[DUTY])
    assert not re.search("runnable|900", spots(world)["rule_out_of_range"])
    world.configure(BOTH | {"flood_stages": STAGES}, alarms=[rule | {"parameter": "discharge"}])
    assert spots(world) == {}


@pytest.mark.parametrize(
    ("threshold", "code", "ranges", "likelier"),
    [
        (900, STAGE, {STAGE: (2, 4), DISCHARGE: (30, 60)}, DISCHARGE),
        (31, DISCHARGE, {STAGE: (12, 20), DISCHARGE: (9000, 30000)}, STAGE),
        (12, LAKE, {LAKE: (780, 790), STAGE: (3, 13), DISCHARGE: (100, 200)}, STAGE),
        (40, STAGE, {STAGE: (2, 4), DISCHARGE: (30, 60)}, None),
        (900, STAGE, {STAGE: (2, 4)}, None),
        (900, LAKE, {LAKE: (780, 790), DISCHARGE: (500, 1500)}, None),
        (20, DISCHARGE, {STAGE: (2, 4), DISCHARGE: (0, 0)}, None),
        (3, "00010", {STAGE: (2, 4), "00010": (18, 24)}, None),
    ],
)
def test_a_threshold_is_doubted_only_if_it_is_out_of_reach_and_suits_another_series(threshold, code, ranges, likelier):
    ranges = {parameter: rule_ranges.Range(*seen) for parameter, seen in ranges.items()}
    assert rule_ranges.likelier_parameter(threshold, code, ranges) == likelier


@pytest.mark.parametrize("code", ["72279", "62619"])
def test_a_tide_gauge_is_watched_by_its_level(world, code):
    world.configure({"site": SITE, "flood_stages": STAGES})
    world.service.steady(SITE, at("11:00"), at("12:15"), 15, code)
    world.refresh()
    world.poll()
    assert [(alarm.parameter_code, alarm.category) for alarm in world.status().alarms] == [(code, "major")]


def test_a_404_for_a_wrong_path_is_not_an_unknown_gauge(world):
    world.service.nws.add(Entry("QUIL1", SITE, STAGES))
    world.service.fault = lambda request: Response.json({"code": 5, "message": "Not Found", "details": []}, 404)
    world.configure()
    refreshed(world)
    assert "the NWS answered 404" in spots(world)["stages_not_fetched"]
    world.service.recover()
    refreshed(world, world.now + BUCKET)
    assert thresholds(world) == STAGES
