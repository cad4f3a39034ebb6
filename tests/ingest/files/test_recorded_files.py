"""Every recorded file, against a reading of it that shares no code with the importer."""

import csv
import json
from datetime import UTC, datetime, timedelta
from decimal import Decimal

import pytest

from riverwatch_dagster.clock import utcnow
from riverwatch_dagster.errors import RiverwatchError
from riverwatch_dagster.ingest.files.importer import import_file
from riverwatch_dagster.ingest.files.model import Options
from riverwatch_dagster.ingest.store import Stored


def number(text):
    return None if text in (None, "", "-999999") else Decimal(text)


def rdb(path):
    lines = [line for line in path.read_text().splitlines() if not line.startswith("#")]
    for row in list(csv.DictReader(lines, delimiter="\t"))[1:]:
        at = datetime.fromisoformat(row["datetime"] + "Z") + timedelta(hours={"EST": 5, "EDT": 4}[row["tz_cd"]])
        for name in row:
            if name[0].isdigit() and not name.endswith("_cd"):
                yield row["site_no"], name[-5:], at, number(row[name])


def waterservices(path):
    for series in json.loads(path.read_text())["value"]["timeSeries"]:
        _, site, parameter, _ = series["name"].split(":")
        for row in max((block["value"] for block in series["values"]), key=len):
            yield site, parameter, datetime.fromisoformat(row["dateTime"]), number(row["value"])


def ogc(path):
    for row in (feature["properties"] for feature in json.loads(path.read_text())["features"]):
        site = row.get("monitoring_location_id", "USGS-01646500")[5:]
        yield site, row.get("parameter_code", "00060"), datetime.fromisoformat(row["time"]), number(row["value"])


def wide(path):
    for row in csv.DictReader(path.read_text().splitlines()):
        for parameter, name in (("00060", "discharge_cfs"), ("00065", "gage_height_ft")):
            if name in row:
                yield row["site_no"], parameter, datetime.fromisoformat(row["datetime"]), number(row[name])


def stored(world):
    columns = "site_code, parameter_code, observed_at, value"
    return {tuple(row) for row in world.sql(f"SELECT {columns} FROM usgs_readings JOIN series USING (series_id)")}


def load(world, path, **options):
    return import_file(world.db, path.name, path, Options(**options), utcnow)


@pytest.mark.parametrize(
    ("pattern", "reader", "options"),
    [
        ("iv_rdb/*", rdb, {}),
        ("iv_json/*", waterservices, {}),
        ("ogc/dataretrieval_*continuous.json", ogc, {}),
        ("ogc/v0_continuous_[1em]*", ogc, {}),
        ("ogc/v0_latest_continuous_07374000.json", ogc, {}),
        ("ogc/v1_continuous_chain_*", ogc, {"site": "01646500", "parameter": "00060"}),
    ],
)
def test_the_right_instants_and_values_are_stored(world, shared_data, pattern, reader, options):
    expected = set()
    for path in sorted(shared_data.glob(pattern)):
        load(world, path, **options)
        expected |= set(reader(path))
    assert expected
    assert stored(world) == expected


def test_of_the_newest_rows_of_several_sensors_a_live_one_is_taken(world, shared_data):
    path = shared_data / "ogc" / "v0_latest_continuous_01646500.json"
    load(world, path)
    rows, taken = set(ogc(path)), stored(world)
    assert taken < rows
    assert sorted(row[1] for row in taken) == sorted({row[1] for row in rows})
    for _, parameter, at, _ in taken:
        assert max(row[2] for row in rows if row[1] == parameter) - at < timedelta(days=3)


def test_ice_is_no_number_and_a_second_import_changes_nothing(world, shared_data):
    path = shared_data / "iv_json" / "hf_mult_flags.json"
    assert load(world, path).stored == Stored(new=438)
    assert load(world, path).stored == Stored(unchanged=438)
    assert world.sql(
        "SELECT qualifiers, approval, count(*), count(value) FROM usgs_readings GROUP BY 1, 2 ORDER BY 1"
    ) == [
        (["ESTIMATED"], "Provisional", 7, 7),
        (["ICE"], "Provisional", 39, 0),
        (None, "Provisional", 392, 392),
    ]


def test_the_other_recordings_are_refused_as_holding_no_readings(world, shared_data):
    paths = [path for kind in ("metadata", "location", "error", "schema") for path in shared_data.glob(f"ogc/*{kind}*")]
    assert paths
    for path in paths:
        with pytest.raises(RiverwatchError, match=f"^{path.name}: .*no "):
            load(world, path)


def test_the_flood_gives_the_outages_of_a_backfill_as_far_as_each_file_reaches(world, shared_data):
    folder = shared_data / "wa_flood_2025"
    # Flapping, a day's silence, empty values to the end, stage alone, and a file that stops when its gauge does.
    sites = ["12113390", "12143600", "12116400", "12150400", "12097850"]
    world.now = datetime(2025, 12, 15, tzinfo=UTC)
    world.configure(*({"site": site, "parameters": ["discharge", "stage"], "stale_after": "2h"} for site in sites))
    for site in sites:
        load(world, folder / f"{site}_data.csv")
    assert stored(world) == {row for site in sites for row in wide(folder / f"{site}_data.csv")}

    world.drain()
    expected = [
        (site, parameter, datetime.fromisoformat(start), datetime.fromisoformat(end) if end else None)
        for site, parameter, start, end in csv.reader((folder / "expected_outages.csv").read_text().splitlines())
        if site in sites and (site, end) != ("12097850", "")
    ]
    assert [tuple(row.values())[:4] for row in world.table("outages", None)] == expected
