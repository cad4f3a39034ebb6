"""Made-up files, modelled on what people have, through `riverwatch import` to the stored readings."""

import re
from pathlib import Path

import pytest

from riverwatch_dagster.cli import importing

SAMPLES = Path(__file__).parent / "samples"
# Each command's readings, as site, parameter, time on 15 January 2024 in UTC and value, and what its report says.
STORED = {
    "daily_python_before.csv": ("99100048 00060 00:00 120, 99100048 00060 00:15 121", ""),
    "stage_minus_9999.csv": (
        "99100003 00065 05:00 4.1, 99100003 00065 05:15 None, 99100003 00065 05:30 None, 99100003 00065 05:45 4.2",
        "-99999 was taken to mean no value",
    ),
    "r_2015_utc_with_local_tz_cd.csv --timezone UTC": ("99100041 00065 05:00 1.25", "tz_cd was not read"),
    "hydrofunctions_two_sites.csv --site 99100046": (
        "99100046 00060 05:00 900, 99100046 00060 05:15 910",
        "Skipped 2 of another site",
    ),
    "spillway_beside_river.csv": ("99100033 00060 06:00 5200, 99100033 00060 06:15 5300", "left total_spillway"),
    "other_agency.rdb": ("99100039 00065 05:00 2", "Skipped 2 of another agency than USGS (XX001-99100039)"),
    "cfs_beside_stage.csv": ("99100056 00060 05:00 449, 99100056 00065 05:00 4.5", ""),
    "r_wtemp.csv --parameter 00010": ("99100060 00010 05:00 6.5", ""),
    "waterdata_download.zip": (
        "99100058 00065 05:00 2.34, 99100058 00065 05:15 2.35",
        "field-measurements.csv, line 1: these are measurements from field visits",
    ),
    "hydrofunctions.csv": (
        "99100044 00060 05:00 41, 99100044 00060 05:15 42, 99100044 00065 05:00 2.31, 99100044 00065 05:15 2.33",
        "",
    ),
    "hydrotools.csv --timezone UTC": ("99100047 00060 05:00 None, 99100047 00060 05:15 7.25", ""),
    "hobo.csv --site 99100055 --parameter stage": ("99100055 00065 05:00 1.42, 99100055 00065 05:15 1.44", "Abs Pres"),
    "toa5.dat --site 99100051 --parameter stage --timezone EST": (
        "99100051 00065 05:00 1.42, 99100051 00065 05:15 None",
        "BattV",
    ),
    "toa5.dat --site 99100052 --parameter 70969 --column battv --timezone EST": (
        "99100052 70969 05:00 12.6, 99100052 70969 05:15 12.6",
        "",
    ),
    "adaps.rdb --site 99100040 --parameter stage": (
        "99100040 00065 06:00 3.11, 99100040 00065 06:15 3.12, 99100040 00065 16:15 3.13",
        "",
    ),
    "usgs_web_table.csv --site 99100070": (
        "99100070 00060 06:00 1310, 99100070 00060 06:15 None, 99100070 00065 06:00 4.1, 99100070 00065 06:15 4.25",
        "",
    ),
    "winsitu_notes.csv --site 99100071 --timezone CST --parameter stage": (
        "99100071 00065 15:00 2.51, 99100071 00065 15:15 2.77",
        "Pressure",
    ),
    "zone_ZP11.rdb": ("99100018 00065 2024-01-10T01:00 3.5", ""),
    "ogc_nan.json": ("99100066 00065 05:00 2.5, 99100066 00065 05:15 None", ""),
    "daily_r_renamed.csv --timezone UTC --instants": (
        "99100049 00060 00:00 310, 99100049 00060 2024-01-16T00:00 295, 99100049 00060 2024-01-17T00:00 280",
        "",
    ),
}
REFUSED = {
    "daily_python.csv": "daily statistics",
    "daily_r_renamed.csv": "every time is a bare date",
    "daily_r_renamed.csv --timezone America/Chicago": "every time is a bare date.*--instants",
    "field_measurements.csv": "field visits",
    "lone_metric_column.csv --parameter stage": "'depth_m' is metres",
    "flow_cms_lone.csv --parameter discharge": "'cms' is cubic metres",
    "toa5_level_psi.dat --site 99100053 --timezone EST": "line 3: stage is kept in ft, and 'psi' is a pressure",
    "saved_error.json": "At least one requested property was not found",
    "no_sites.rdb": "No sites found matching all criteria",
    "waterml.xml": "this is XML",
}


@pytest.fixture
def run(shell, monkeypatch):
    """The recompute that follows takes seconds, and has tests of its own."""
    monkeypatch.setattr(importing, "_recompute", lambda db: None)

    def run(command, expect=0):
        name, *options = command.split()
        return shell.quick("import", SAMPLES / name, *options, expect=expect)

    return run


def stored(shell, site):
    return ", ".join(
        f"{site} {row['parameter_code']} {row['observed_at'][:16].removeprefix('2024-01-15T')} "
        + ("None" if row["value"] is None else f"{row['value']:g}")
        for row in shell.export("readings", "--site", site)
    )


def test_each_sample_stores_its_readings_and_no_others(run, shell):
    for command, (readings, said) in STORED.items():
        assert said in run(command)
        assert stored(shell, readings[:8]) == readings, command
    assert len(shell.export("readings")) == sum(readings.count(",") + 1 for readings, _ in STORED.values())


def test_each_refusal_names_its_cause_and_changes_nothing(run, shell):
    run("daily_python_before.csv")
    before = shell.export("readings")
    for command, cause in REFUSED.items():
        assert re.search(f"{cause}.*Nothing from it was stored", run(command, expect=1)), command
    assert shell.export("readings") == before


def test_a_push_gauge_may_report_by_the_day_and_under_any_agency(run, shell):
    shell.configure({"site": "99100049", "source": "push", "parameters": ["discharge"]})
    Path("ours.csv").write_text((SAMPLES / "daily_r_renamed.csv").read_text().replace("USGS", "County"))
    assert "3 new readings" in shell.quick("import", "ours.csv", "--timezone", "UTC")
