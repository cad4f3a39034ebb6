"""`load_table`, as an analyst calls it."""

import subprocess
import sys
from datetime import date, datetime

import pandas as pd
import pytest

from riverwatch_dagster import load_snapshot, load_table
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
        (["readings", None, None, None, "wetness"], "wetness"),
        (["gauges", None, None, None, "stage"], "gauges has no parameters"),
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


def test_a_parameter_and_an_assets_name_select_rows(filled):
    assert len(load_table("usgs_readings", SITE, parameter="stage")) == 4
    assert load_table("readings", SITE, parameter="00060").empty
    assert load_table("daily_values", SITE, "2024-08-25", parameter="stage").mean_value.tolist() == [3.5]
    assert load_table("gauges").site_code.tolist() == [SITE, OTHER]


def test_each_columns_type_is_the_databases(filled):
    in_pandas = {"timestamp with time zone": UTC, "date": UTC, "text": "string", "boolean": "boolean"}
    in_pandas |= {"numeric": "float64", "double precision": "float64", "integer": "Int64", "bigint": "Int64"}
    for name, table in export.TABLES.items():
        filled.sql(f"CREATE VIEW of_{name} AS SELECT {', '.join(table.columns)} FROM {table.source}")
        types = filled.sql(
            "SELECT data_type FROM information_schema.columns WHERE table_name = :name ORDER BY ordinal_position",
            name=f"of_{name}",
        )
        assert load_table(name).dtypes.astype(str).tolist() == [in_pandas.get(kind, "object") for (kind,) in types]


def test_with_no_database_readers_warn_return_nothing_and_create_nothing(tmp_path):
    with pytest.warns(UserWarning, match=f"There is no Riverwatch database in {tmp_path / 'home'}") as warned:
        frame = load_table("daily_values")
        snapshot = load_snapshot()
    assert [warning.filename for warning in warned] == [__file__] * 2
    assert (len(frame), str(frame.local_date.dtype), len(snapshot)) == (0, UTC, 0)
    assert list(tmp_path.iterdir()) == []
