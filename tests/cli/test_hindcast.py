import json
from datetime import UTC, datetime
from statistics import fmean

import pytest

from riverwatch_dagster.clock import DAY, HOUR, MINUTE, Window
from tests.support.recordings import stages, store_stages

CUT = datetime(2025, 12, 10, tzinfo=UTC)
FORKS = ("12144000", "12141300", "12142000", "12143400")


def load(world, levels_by_site):
    world.now = datetime(2026, 1, 1, tzinfo=UTC)
    store_stages(world, levels_by_site)
    world.materialize(Window.all_until(world.now), ["rollup_daily"])


def basins(shared_data, sites=None):
    files = sorted((shared_data / "wa_basins_2025").glob("*_data.csv"))
    return {file.name[:8]: stages(file) for file in files if not sites or file.name[:8] in sites}


def trials(shell, first, last, *more):
    return json.loads(shell.quick("hindcast", "--from", first, "--to", last, "--json", *more))


@pytest.mark.soak
def test_the_skill_in_the_recorded_flood_owes_nothing_to_later_readings(world, shell, shared_data):
    load(world, basins(shared_data))
    found = trials(shell, "2025-12-08", "2025-12-13")
    answered = [trial for trial in found if trial["stage"] is not None]
    error, holding = (fmean(abs(t[key] - t["actual"]) for t in answered) for key in ("stage", "last_stage"))
    assert len(found) > 1900
    assert len(answered) / len(found) >= 0.85
    assert 1 - error / holding >= 0.65
    assert fmean(trial["low"] <= trial["actual"] <= trial["high"] for trial in answered) >= 0.9
    assert fmean(trial["high"] - trial["low"] for trial in answered) <= 2

    def six_hours_on():
        of_day = trials(shell, CUT.date(), CUT.date(), "--site", FORKS[0])
        [trial] = [trial for trial in of_day if trial["at"] == "2025-12-10T06:00:00Z"]
        return trial.pop("actual"), trial

    def add(feet, which, **values):
        world.sql(f"UPDATE usgs_readings SET value = value + {feet} WHERE {which}", **values)

    # The last reading that can be seen of one donor jumps. Whether that proves a spike must not matter.
    donor, gauge = world.series_id(six_hours_on()[1]["donors"][0]), world.series_id(FORKS[0])
    add("9", "series_id = :donor AND observed_at = :seen", donor=donor, seen=CUT + 5 * HOUR)
    actual, before = six_hours_on()
    later = "observed_at > :seen OR (series_id = :gauge AND observed_at > :cut)"
    add("9 + series_id % 3", later, seen=CUT + 5 * HOUR, gauge=gauge, cut=CUT)
    world.materialize(Window(CUT, CUT + 2 * DAY), ["rollup_daily"])
    changed, after = six_hours_on()
    assert changed > actual + 8
    assert after == before
    assert after["stage"] is not None


def test_gauges_that_read_off_the_hour_or_are_not_watched_are_tried_too(world, shell, shared_data):
    late = {site: [(at + 7 * MINUTE, value) for at, value in rows] for site, rows in basins(shared_data, FORKS).items()}
    load(world, late)
    world.configure("01000001")
    first = trials(shell, CUT.date(), CUT.date(), "--site", FORKS[0])[0]
    assert (first["last_seen_at"], first["at"]) == ("2025-12-09T23:52:00Z", "2025-12-10T02:52:00Z")
    assert list(first) == ["site_code", "last_seen_at", "at", "last_stage", "actual", "stage", "low", "high", "donors"]
    assert set() < set(first["donors"]) <= set(FORKS[1:])

    table = shell.quick("hindcast", "--from", CUT.date(), "--to", CUT.date()).splitlines()
    assert [line.split()[0] for line in table[:6]] == ["Trials", "8", "8", "8", "8", "32"]
    assert table[4].endswith("Gauge 12144000")


def test_days_with_nothing_stored_are_no_trials_and_an_unknown_gauge_is_an_error(world, shell):
    world.configure()
    assert trials(shell, "2025-12-08", "2025-12-13") == []
    days = "--from", "2025-12-08", "--to", "2025-12-13"
    assert "never been configured" in shell.quick("hindcast", *days, "--site", "09999999", expect=1)
