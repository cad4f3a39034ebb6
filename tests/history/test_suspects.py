import csv
from datetime import UTC, datetime
from decimal import Decimal

from riverwatch_dagster.clock import BUCKET, DAY, Window, iso, midnight
from riverwatch_dagster.history import retention, suspects
from riverwatch_dagster.history.recompute import recompute
from riverwatch_dagster.ingest.store import Reading, store
from riverwatch_dagster.parameters import DISCHARGE, STAGE
from tests.support.recordings import stages, store_stages
from tests.support.world import SITE, at

RISE = [5 + step / 10 for step in range(24)]


def screened(world):
    recompute(world.db, "suspect_readings", Window.all_until(world.now), world.now)
    return [(row["start_ts"], row["end_ts"], row["kind"]) for row in world.table("suspect_readings")]


def put(world, first, values, parameter=STAGE):
    readings = [Reading(first + step * BUCKET, Decimal(str(value))) for step, value in enumerate(values)]
    with world.db.write() as conn:
        store(conn, {world.series_id(parameter=parameter): readings}, world.now)


def test_the_labelled_faults_are_found_and_no_flash_flood_or_dam_surge_is_a_spike(world, shared_data):
    world.now = datetime(2026, 1, 1, tzinfo=UTC)
    recorded = {file.name[:8]: stages(file) for file in (shared_data / "suspect").glob("*_data.csv")}
    floods = {file.stem[-8:]: stages(file) for file in (shared_data / "flash_floods").glob("*_0*.csv")}
    store_stages(world, recorded | floods)
    screened(world)
    rows = world.table("suspect_readings", site=None)
    found = {(row["site_code"], iso(row["start_ts"]), iso(row["end_ts"]), row["kind"]) for row in rows}
    with (shared_data / "suspect" / "labels.csv").open() as lines:
        faults = {
            (row["site_code"], row["start"], row["end"], row["kind"].replace("drop", "spike"))
            for row in csv.DictReader(lines)
            if row["model_label"] == "fault" and "0.5 ft" not in row["reason"]
        }
    assert faults <= found
    assert {kind for *_, kind in found - faults} <= {"stuck"}
    assert len(found - faults) <= 2


def test_a_spike_is_flagged_once_it_is_over_and_no_longer_once_it_is_revised(world):
    world.configure({"site": SITE, "parameters": ["stage", "discharge"]})
    put(world, at("09:00"), [500, 500, 900, 500], DISCHARGE)
    put(world, at("09:00"), [5, 5, 45, 44])
    assert screened(world) == []
    put(world, at("10:00"), [5])
    assert screened(world) == [(at("09:30"), at("09:45"), "spike")]
    put(world, at("09:30"), [5, 5])
    assert screened(world) == []


def test_a_stuck_sensor_is_followed_for_as_long_as_it_holds_its_value(world):
    world.configure()
    put(world, at("00:00", 1), RISE + [7.4] * 8)
    assert screened(world) == []
    put(world, at("08:00", 1), [7.4])
    assert screened(world) == [(at("06:00", 1), at("08:00", 1), "stuck")]
    put(world, at("08:15", 1), [7.4] * 96 * 20)
    assert screened(world) == [(at("06:00", 1), at("08:00", 21), "stuck")]
    put(world, at("00:00", 1), [4.9])
    assert screened(world) == [(at("06:00", 1), at("08:00", 21), "stuck")]
    with world.db.transaction() as conn:
        found = [
            suspects.within(conn, [world.series_id()], Window(day, day + DAY)) for day in (at("00:00", 9), world.now)
        ]
    assert [[suspect.kind for suspect in of_day] for of_day in found] == [["stuck"], []]


def test_a_calm_river_and_one_at_its_lowest_are_not_stuck(world):
    world.configure()
    put(world, at("00:00", 20), [4] + [5] * 200)
    put(world, at("00:00", 24), [stage - 4 for stage in RISE[::-1]] + [1] * 40)
    assert screened(world) == []


def test_they_are_pruned_with_their_readings(world):
    world.configure(retention={"readings": "90d"})
    for day in (20, 24):
        put(world, at("09:00", day), [5, 5, 45, 5])
    world.drain()
    retention.prune(world.db, world.config.retention, at("12:00", 22) + 90 * DAY)
    assert screened(world) == [(at("09:30", 24), at("09:30", 24), "spike")]


def test_a_fall_that_comes_every_day_stops_being_a_drop_in_whatever_order_the_days_arrive(world):
    first = world.now.date() - 90 * DAY
    world.service.feed(SITE, midnight(first), [step % 97 for step in range(89 * 96)])
    world.configure(SITE)
    for days in (60, 30, 0):
        world.backfill(first + days * DAY, first + (days + 29) * DAY)
    world.assert_consistent()
    assert all(start.date() < first + 9 * DAY for start in world.column("suspect_readings", "start_ts"))


def test_a_fall_of_twenty_feet_from_a_calm_river_is_a_drop(world):
    start = midnight(world.now.date())
    world.service.feed(SITE, start, [5, 5.03, 5.06, *[-888] * 8, 5.1, 5.13])
    world.configure(SITE)
    world.backfill(world.now.date())
    drops = [(row["start_ts"], row["end_ts"]) for row in world.table("suspect_readings") if row["kind"] == "drop"]
    assert drops == [(start + 3 * BUCKET, start + 10 * BUCKET)]
