"""`daily_values`: the local day, the time-weighted mean, and what happens as readings change."""

import csv
import gzip
from datetime import date, datetime
from decimal import Decimal

import pytest

from riverwatch_dagster.clock import HOUR, Window
from riverwatch_dagster.demo.metadata import Place
from riverwatch_dagster.history import retention
from riverwatch_dagster.history.outdated import DAILY_VALUES
from riverwatch_dagster.history.recompute import recompute
from riverwatch_dagster.ingest.store import Reading, store
from tests.support.world import OTHER, SITE, at, august


def put(world, *readings):
    """Store readings of the first gauge, each (instant, value)."""
    rows = [Reading(instant, None if value is None else Decimal(value)) for instant, value in readings]
    series_id = world.series_id()
    with world.db.write() as conn:
        store(conn, {series_id: rows}, world.now)


def days(world, site=SITE):
    """By day of the month: readings, coverage, lowest, mean and highest."""
    recompute(world.db, DAILY_VALUES, Window.all_until(world.now), world.now)
    return {row["local_date"].day: tuple(map(float, list(row.values())[3:])) for row in world.table(DAILY_VALUES, site)}


def test_the_mean_weighs_time_cuts_lines_at_midnight_and_bridges_no_long_gap(world):
    world.configure({"site": SITE, "stale_after": "2h"})
    put(world, (at("23:00", 20), 0), (at("01:00", 21), 4), (at("01:30", 21), None), (at("02:00", 21), 10))
    put(world, (at("04:01", 21), 100), (at("12:00", 22), 3), (at("18:00", 22), 5))
    assert days(world) == {
        20: (1, 4.17, 0, 1, 0),
        # One hour from 2 to 4, and one from 4 to 10. The 100 is over two hours from any other reading.
        21: (3, 8.33, 4, 5, 100),
        22: (2, 0, 3, 4, 5),
    }


def test_a_late_revised_or_emptied_reading_changes_its_day_and_the_one_before(world):
    world.configure({"site": SITE, "stale_after": "2h"})
    put(world, (at("22:00", 20), 2), (at("23:00", 20), 2))
    assert days(world) == {20: (2, 4.17, 2, 2, 2)}
    put(world, (at("00:00", 21), 6))
    assert days(world) == {20: (2, 8.33, 2, 3, 2), 21: (1, 0, 6, 6, 6)}
    put(world, (at("00:00", 21), 10))
    assert days(world)[20] == (2, 8.33, 2, 4, 2)
    put(world, (at("00:00", 21), None))
    assert days(world) == {20: (2, 4.17, 2, 2, 2)}


def test_the_day_is_usgs_standard_time_or_else_the_configured_zones_and_follows_a_change(world):
    world.service.places[SITE] = Place(time_zone="PST")
    world.configure(SITE, OTHER, timezone="America/New_York")
    for site in (SITE, OTHER):
        world.service.steady(site, at("04:30", 20), at("08:30", 20))
    world.backfill(august(20))

    def counts(site):
        return {day: figures[0] for day, figures in days(world, site).items()}

    # Midnight is at 08:00 and 05:00 UTC, although both places are on summer time in August.
    assert counts(SITE) == {19: 14, 20: 3}
    assert counts(OTHER) == {19: 2, 20: 15}
    world.service.places[SITE] = Place(time_zone="CST")
    world.configure(SITE, OTHER, timezone="Australia/Sydney")
    world.refresh()
    assert counts(SITE) == {19: 6, 20: 11}
    assert counts(OTHER) == {20: 17}


def test_a_change_of_stale_after_changes_what_is_bridged(world):
    world.configure({"site": SITE, "stale_after": "2h"})
    world.service.feed(SITE, at("00:00", 20), [1, 3], every=6 * HOUR)
    world.backfill(august(20))
    assert days(world)[20][1] == 0
    world.configure({"site": SITE, "stale_after": "6h"})
    assert days(world)[20][1] == 25


def test_days_outlive_their_readings_even_through_a_rebuild(world):
    world.configure(SITE, timezone="America/Los_Angeles", retention={"readings": "3d"})
    world.service.feed(SITE, at("00:00", 19), list(range(6 * 96)))
    world.backfill(august(19), august(24))
    world.drain()
    before = days(world)
    assert retention.prune(world.db, world.config.retention, world.now)["usgs_readings"] == 3 * 96
    world.materialize(Window.all_until(world.now), [DAILY_VALUES])
    assert days(world) == before

    world.service.feed(SITE, at("12:00", 20), [1000])
    world.backfill(august(19), august(22))
    assert days(world) == before | {20: (96, 100, 128, 184.916667, 1000)}


def test_the_means_are_within_one_percent_of_those_that_usgs_published(world, shared_data):
    folder = shared_data / "daily_values"
    world.configure(SITE, timezone="America/New_York")
    with gzip.open(folder / "015765185_readings.csv.gz", "rt") as file:
        rows = csv.DictReader(file)
        put(world, *((datetime.fromisoformat(row["datetime"]), row["discharge_cfs"] or None) for row in rows))
    recompute(world.db, DAILY_VALUES, Window.all_until(world.now), world.now)
    ours = {row["local_date"]: row for row in world.table(DAILY_VALUES) if row["coverage_pct"] == 100}
    published = csv.DictReader((folder / "015765185_usgs_daily.csv").read_text().splitlines())
    means = {date.fromisoformat(row["date"]): float(row["mean_cfs"]) for row in published}
    compared = {day: mean for day, mean in means.items() if day in ours and mean >= 1}
    assert len(compared) > 130
    assert {day: float(ours[day]["mean_value"]) for day in compared} == pytest.approx(compared, rel=0.01)
