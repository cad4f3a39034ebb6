"""What a file says about its own site, parameter and unit is believed, and options cover what it does not say."""

import re
from pathlib import Path

import pytest

from riverwatch_dagster.cli import importing

SITE = "99200001"
AS_STAGE = f"--site {SITE} --parameter stage --timezone UTC"
ROWS = "2024-01-15 05:00,4.25\n2024-01-15 05:15,4.31\n"
TABLE = f"time,value\n{ROWS}"
MANY_NAMES = ",".join(f"probe_{letter}{other}" for letter in "abcdef" for other in "abcdef")

ACCEPTED = [
    (f"# Time-series identifier: Gage height.ft@{SITE}\n# Value parameter: Gage height\n{TABLE}", "--timezone UTC", ""),
    (f"Station number: {SITE}\nParameter: Creek stage\nUnits: feet\n{TABLE}", "--timezone UTC", ""),
    (f"Units: English\n{TABLE}", AS_STAGE, ""),
    ("station,time,value\nWR-1,2024-01-15 05:00,4.25\nWR-1,2024-01-15 05:15,4.31\n", AS_STAGE, "'WR-1' was taken"),
    (f"Date/Time (interval end),Weir stage (ft)\n{ROWS}", AS_STAGE, ""),
    (f"Zeitpunkt,stage\n{ROWS}", f"{AS_STAGE} --time-column Zeitpunkt", ""),
    (
        "time,logged,stage\n2024-02-01 00:00,2024-01-15 05:00,4.25\n2024-02-01 00:00,2024-01-15 05:15,4.31\n",
        f"{AS_STAGE} --time-column logged",
        "",
    ),
    (ROWS.replace(",", "\t"), f"{AS_STAGE} --header time,stage", ""),
    (f"time,stage,{MANY_NAMES}\n" + ROWS.replace("\n", ",1" * 36 + "\n"), AS_STAGE, "and 6 more"),
]
REFUSED = [
    (f"# Value parameter: Turbidity, FNU\n{TABLE}", AS_STAGE, "(?i)turbidity"),
    (f"# Parameter: Wind speed\n{TABLE}", AS_STAGE, "Wind speed"),
    (f"# Value units: _FNU\n{TABLE}", AS_STAGE, "FNU"),
    ("station,time,value\nA,2024-01-15 05:00,4\nB,2024-01-15 05:15,5\n", AS_STAGE, "both 'A' and 'B'"),
    ("time,value\n2024-03-09T06:00Z,4\n2024-03-10T06:00Z,5\n2024-03-11T05:00Z,6\n", AS_STAGE, "local midnight"),
    (ROWS, AS_STAGE, "--time-column.*--header"),
    (ROWS, f"{AS_STAGE} --header time,stage,flow", "names 3 columns"),
    (TABLE, f"{AS_STAGE} --time-column when", "no column 'when'"),
    ('<?xml version="1.0"?><Body_xle><Data/></Body_xle>', AS_STAGE, "this is XML.*CSV"),
    ("PAR1\x15\x04\x00\x00PAR1", AS_STAGE, "Parquet"),
    ('{"observed": {"pedts": "HGIRG", "data": []}}', AS_STAGE, "from the NWS"),
]


@pytest.fixture
def run(shell, monkeypatch):
    monkeypatch.setattr(importing, "_recompute", lambda db: None)

    def run(content, options, expect=0):
        Path("file.csv").write_text(content)
        return shell.quick("import", "file.csv", *options.split(), expect=expect)

    return run


def test_each_accepted_file_gives_the_same_two_readings(run, shell):
    for content, options, said in ACCEPTED:
        report = run(content, options)
        assert said in report
        assert re.search("2 new readings|2 unchanged", report), content
        readings = [(row["site_code"], row["parameter_code"], row["value"]) for row in shell.export("readings")]
        assert readings == [(SITE, "00065", 4.25), (SITE, "00065", 4.31)], content


def test_each_refusal_names_its_cause_and_stores_nothing(run, shell):
    for content, options, cause in REFUSED:
        assert re.search(cause, run(content, options, expect=1)), content
    assert shell.export("readings") == []


@pytest.mark.parametrize("line", ["# Time-series identifier: Gage height.ft@99200002", "Site: USGS 99200002"])
def test_the_file_of_another_site_is_not_stored_under_ours(run, shell, line):
    assert "there is 99200002 stage" in run(f"{line}\n{TABLE}", AS_STAGE)
    assert shell.export("readings") == []


def test_dashes_are_a_missing_value(run, shell):
    run("time,value\n2024-01-15 05:00,---\n", AS_STAGE)
    assert [row["value"] for row in shell.export("readings")] == [None]


def test_a_daily_reading_at_a_local_hour_is_not_taken_for_a_daily_mean(run):
    days = "".join(f"2024-01-1{day} 07:00,4.{day}\n" for day in range(5))
    assert "5 new readings" in run(f"time,stage\n{days}", f"--site {SITE} --timezone America/Chicago")


def test_a_look_ahead_does_not_disturb_the_line_numbers(run):
    values = [5, 9999, 6, 6000, 7, "oops", 8]
    rows = "".join(f"2024-01-15 0{hour}:15,{value}\n" for hour, value in enumerate(values))
    assert "line 7: 'oops'" in run(f"time,flow\n{rows}", f"--site {SITE} --timezone UTC", expect=1)
