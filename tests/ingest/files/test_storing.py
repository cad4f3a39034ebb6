"""What an import does to what is stored already."""

import io
from decimal import Decimal

import pytest

from riverwatch_dagster.clock import DAY, HOUR
from riverwatch_dagster.errors import RiverwatchError
from riverwatch_dagster.history import export
from riverwatch_dagster.ingest.files import importer, staging
from riverwatch_dagster.ingest.files.model import Options
from riverwatch_dagster.ingest.store import Stored
from tests.support.world import SITE, at, august

OLD, NEW = "a" * 32, "b" * 32


def load(world, text, **options):
    return importer.import_file(world.db, "file", io.BytesIO(text.encode()), Options(**options), lambda: world.now)


def table(*rows, columns="stage"):
    """Each row is a time of day and its cells."""
    return f"site,time,{columns}\n" + "".join(f"{SITE},2024-08-25T{row[:5]}Z,{row[6:]}\n" for row in rows)


def usable(world):
    return [value for value in world.column("readings", "value") if value is not None]


def followed(world):
    return world.sql("SELECT time_series_id FROM series WHERE site_code = :site", site=SITE)[0][0]


def checks(world):
    world.drain()
    return "".join(status[0] for status in world.column("check_results", "status"))


def test_new_revised_unchanged_and_repeated_rows_are_counted_across_transactions(world, monkeypatch):
    monkeypatch.setattr(importer, "ROWS_PER_WRITE", 2)
    load(world, table("01:00 1", "01:15 2"))
    imported = load(world, table("01:00 1.0", "01:15 5", "01:30 3", "01:30 3"))
    assert imported.stored == Stored(new=1, revised=1, unchanged=1)
    assert +imported.findings.skipped == {"repeated in the file": 1}
    assert usable(world) == [1, 5, 3]
    assert world.sql("SELECT value FROM reading_revisions") == [(2,)]
    world.assert_consistent()


@pytest.mark.parametrize(
    ("last", "message"), [("01:30 high", "line 4"), ("01:00 9", "line 4: .*9 differs from 1 on line 2")]
)
def test_a_bad_last_line_stores_nothing(world, monkeypatch, last, message):
    monkeypatch.setattr(staging, "_ROWS_PER_COPY", 1)
    with pytest.raises(RiverwatchError, match=message):
        load(world, table("01:00 1", "01:15 2", last))
    assert world.sql("SELECT (SELECT count(*) FROM usgs_readings), count(*) FROM gauges") == [(0, 0)]


def test_an_import_and_a_fetch_of_the_same_rows_agree(world):
    world.service.feed(SITE, at("01:00"), [1, 2])
    world.configure()
    world.backfill(august(25))
    assert load(world, table("01:00 1,P", "01:15 2,P", columns="7_00065,7_00065_cd")).stored == Stored(unchanged=2)
    assert followed(world) == world.service.one(SITE).sensor


def test_a_file_with_no_labels_keeps_those_of_the_same_value(world):
    load(world, table("01:00 1,A:e", "01:15 2,A:e", "01:30 3,A:e", columns="stage,qualifier"))
    imported = load(world, table("01:00 1", "01:15 9", "01:30 "))
    assert (imported.stored, imported.findings.skipped.total()) == (Stored(revised=1, unchanged=1), 1)
    assert [tuple(row.values())[3:6] for row in world.table("readings")] == [
        (1, ["ESTIMATED"], "Approved"),
        (9, [], None),
        (3, ["ESTIMATED"], "Approved"),
    ]


def test_an_old_provisional_file_does_not_undo_approved_readings(world):
    provisional = table("01:00 1,P", columns="stage,qualifier")
    load(world, provisional)
    assert load(world, table("01:00 2,A", columns="stage,qualifier")).stored == Stored(revised=1)
    assert load(world, provisional).stored == Stored()
    assert usable(world) == [2]


@pytest.mark.parametrize("write", [export.write_csv, export.write_json])
def test_our_export_comes_back_as_it_was(world, write):
    load(
        world,
        table(
            '01:00 -3.20,"=1+1,ICE",Approved', "01:15 ,back\\slash,", "01:30 0,,", columns="stage,qualifiers,approval"
        ),
    )
    before, out = world.table("readings"), io.StringIO()
    assert (before[0]["value"], before[0]["qualifiers"]) == (Decimal("-3.20"), ["=1+1", "ICE"])
    write(export.rows(world.db, "readings"), out)
    world.sql("TRUNCATE usgs_readings")
    load(world, out.getvalue())
    assert world.table("readings") == before


def test_a_name_from_a_file_fills_only_a_gap(world):
    for name in ("First Creek", "Second Creek"):
        load(world, table(f"01:00 1,{name}", columns="stage,site_name"))
    assert world.sql("SELECT site_name FROM gauges") == [("First Creek",)]


@pytest.mark.parametrize(("column", "one", "other"), [("sensor", "7", "8"), ("time_series_id", OLD, NEW)])
def test_choosing_the_other_sensor_leaves_nothing_of_the_first(world, column, one, other):
    both = table(
        f"01:00 1,{one}",
        f"01:15 2,{one}",
        f"01:30 3,{one}",
        f"01:15 20,{other}",
        f"01:20 30,{other}",
        columns=f"stage,{column}",
    )
    (remark,) = load(world, both).findings.remarks
    assert f"took sensor {one}" in remark and f"--sensor {other}" in remark
    assert usable(world) == [1, 2, 3]
    assert "withdrawn" in list(load(world, both, sensors=(other,)).findings.remarks)[-1]
    assert usable(world) == [20, 30]
    assert followed(world) == (NEW if column == "time_series_id" else None)
    assert load(world, both).stored == Stored(unchanged=2), "the choice holds"
    with pytest.raises(RiverwatchError, match=f"no sensor 9; it has {one}, {other}"):
        load(world, both, sensors=("9",))
    world.assert_consistent()


def test_a_series_keeps_to_the_sensor_that_it_follows(world):
    columns = "stage,time_series_id"
    load(world, table(f"01:00 1,{OLD}", columns=columns))
    load(world, table(f"01:15 2,{OLD}", f"01:15 20,{NEW}", f"01:30 30,{NEW}", columns=columns))
    stranger = table(f"01:45 40,{NEW}", columns=columns)
    assert load(world, stranger).findings.skipped["from another sensor"] == 1
    with pytest.raises(RiverwatchError, match="time_series_id in the configuration"):
        load(world, stranger, sensors=(NEW,))
    assert (usable(world), followed(world)) == ([1, 2], OLD)


@pytest.mark.parametrize("order", [1, -1])
def test_neighbouring_files_leave_no_hole_and_distant_ones_no_outage(world, order):
    for rows in [("01:00 1", "02:00 1"), ("03:00 1",), ("09:00 1",)][::order]:
        load(world, table(*rows))
    assert checks(world) == "u" * 10


def test_the_time_between_two_pushes_is_silence(world):
    world.configure({"site": SITE, "source": "push", "heartbeat": "30m"})
    load(world, table("01:00 1"))
    load(world, table("02:30 1"))
    assert checks(world) == "uuudddu"


def test_a_push_gauge_with_no_heartbeat_has_levels_and_no_outages(world):
    world.configure({"site": SITE, "source": "push"})
    load(world, table("01:00 1", "09:00 4"))
    world.now += DAY
    assert checks(world) == ""
    assert world.column("rollup_daily", "max_value") == [4]


def test_a_row_from_the_future_does_not_make_the_future_observed(world):
    load(world, table("11:00 1", "20:00 1"))
    world.now += 10 * HOUR
    assert checks(world) == "uuuu"


def test_of_several_sensors_the_one_with_no_label_is_the_rivers(world):
    comments = f"# Data provided for site {SITE}\n# 7 00065 Gage height, feet, [Canal]\n# 8 00065 Gage height, feet\n"
    load(world, comments + table("01:00 9,1", "01:15 9,", columns="7_00065,8_00065"))
    assert usable(world) == [1]
    (remark,) = load(world, comments + table("02:00 9", columns="7_00065")).findings.remarks
    assert "the only sensor, which is labelled '[Canal]'" in remark
