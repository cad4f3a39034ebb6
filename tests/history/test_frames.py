"""`load_table`, as an analyst calls it."""

import subprocess
import sys
from datetime import date, datetime

import pandas as pd
import pytest

from riverwatch_dagster import load_table
from riverwatch_dagster.history import export, frames
from tests.support.world import OTHER, SITE, at, august

UTC = "datetime64[us, UTC]"


@pytest.fixture
def filled(world):
    """SITE reports around midnight, and is then silent."""
    world.configure(SITE, OTHER)
    world.service.feed(SITE, at("23:30", 24), [1.5, None, 3, 4])
    world.service.steady(OTHER, at("00:00", 24), at("12:00"))
    world.backfill(august(24), august(25))
    world.poll()
    return world


def test_every_table_has_the_exports_rows_and_the_same_types_with_or_without_any(filled, monkeypatch):
    monkeypatch.setattr(frames, "_ROWS_AT_ONCE", 100)
    for name in export.TABLES:
        columns, *rows = export.rows(filled.db, name)
        frame, empty = load_table(name), frames.read(filled.db, name, ["09999999"])
        assert (tuple(frame.columns), list(frame.index), len(empty)) == (columns, list(range(len(rows))), 0)
        assert frame.dtypes.equals(empty.dtypes)
        assert name == "gauges" or frame.dtypes[export.TABLES[name].time] == UTC
    readings = load_table("readings", SITE)
    assert readings.dtypes.astype(str).tolist() == [
        "string",
        "string",
        UTC,
        "float64",
        "object",
        "string",
        "string",
        "boolean",
    ]
    assert readings.iloc[0].tolist() == [SITE, "00065", at("23:30", 24), 1.5, [], "Provisional", "ft", False]
    assert readings.value.isna().tolist() == [False, True, False, False]
    outage = load_table("outages", SITE).iloc[-1]
    assert (outage.end_ts, outage.duration_seconds) == (pd.NaT, pd.NA)
    assert load_table("rollup_daily", SITE).bucket_date.tolist() == [at("00:00", 24), at("00:00")]


def test_both_ends_are_included_as_days_or_as_instants(filled):
    def count(start, end, name="readings"):
        return len(load_table(name, f"USGS-{SITE}", start, end))

    assert count("2024-08-24", "2024-08-24") == count(date(2024, 8, 25), None) == 2
    assert count("2024-08-24T23:45", "2024-08-24 19:00-05:00") == 2
    assert count(pd.Timestamp("2024-08-24 17:15", tz="US/Pacific"), "2024-08-25") == 1
    assert count(None, datetime.fromisoformat("2024-08-25")) == 3
    assert count(at("09:00"), at("10:00"), "outages") == count(at("09:00"), at("10:00"), "rollup_daily") == 1
    assert count(at("00:30"), at("01:00"), "outages") == 0
    assert set(load_table("readings", [SITE, OTHER]).site_code) == {SITE, OTHER}
    with pytest.warns(UserWarning, match="09999999 has never been"):
        assert load_table("readings", "09999999").empty


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["reading"], "did you mean readings"),
        (["x; DROP TABLE series"], "use readings, check_results"),
        (["readings", 5568500], 'write "05568500"'),
        (["readings", []], "empty list"),
        (["readings", None, "12/11/2025"], "start must be a day"),
        (["readings", None, "2025-12-12", "2025-12-11T23:00Z"], "is after end"),
    ],
)
def test_a_bad_argument_is_named(arguments, message):
    with pytest.raises(ValueError, match=message):
        load_table(*arguments)


def test_the_commands_start_without_pandas():
    check = "import sys, riverwatch_dagster.cli.main; sys.exit('pandas' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", check]).returncode == 0
