"""Files as services write them and people save them."""

import gzip
import json

import pytest

from riverwatch_dagster.clock import iso
from riverwatch_dagster.errors import RiverwatchError
from riverwatch_dagster.ingest.files import unpack
from riverwatch_dagster.ingest.files.model import Findings
from riverwatch_dagster.ingest.files.zones import zone
from tests.support.files import readings, rows, zipped

SITE = "05568500"
CLEAN = "time,site,stage\n2025-01-13T15:00Z,05568500,12.5\n2025-01-13T15:15Z,05568500,-0.25\n"
EXPECTED = [(SITE, "00065", "2025-01-13T15:00:00Z", 12.5), (SITE, "00065", "2025-01-13T15:15:00Z", -0.25)]
CHICAGO, UTC = zone("America/Chicago"), zone("UTC")
RDB = """\
#    USGS 05568500 ILLINOIS RIVER AT KINGSTON MINES, IL
# A 5" quote in a comment
agency_cd\tsite_no\tdatetime\ttz_cd\t69928_00060\t69928_00060_cd
5s\t15s\t20d\t6s\t14n\t10s
USGS\t05568500\t2024-11-03 01:00\tCDT\t100\tA:e
USGS\t05568500\t2024-11-03 01:00\tCST\tIce\tP
USGS\t05568500\t2024-11-03 01:15\tCDT\t-999999\tP:Eqp
USGS\t05568500\t2024-11-03 01:15\tCST
#
agency_cd\tsite_no\tdatetime\ttz_cd
5s\t15s\t20d\t6s
agency_cd\tsite_no\tdatetime\ttz_cd\t07_00065\t07_00065_cd
5s\t15s\t20d\t6s\t14n\t10s
USGS\t01646500\t2024-11-03 01:00\tEST\t3.1\tP
"""


def times(*cells, **options):
    return [row[2] for row in readings("time;stage\n" + "".join(f"{cell};1\n" for cell in cells), site=SITE, **options)]


def values(*cells, **options):
    table = "time;stage\n" + "".join(f"2025-01-13T15:00Z;{cell}\n" for cell in cells)
    return [row[3] for row in readings(table, site=SITE, **options)]


def features(**dump):
    shared = {"monitoring_location_id": "USGS-05568500", "parameter_code": "00065", "qualifier": None}
    found = [{"properties": {**shared, "time": at, "value": str(value)}} for _, _, at, value in EXPECTED]
    return json.dumps({"type": "FeatureCollection", "features": found}, **dump)


SAVED = {
    **{name: CLEAN.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32")},
    "windows-1252": ("Río Peñuelas\n" + CLEAN).encode("cp1252"),
    "crlf and ctrl-z": CLEAN.replace("\n", "\r\n") + "\x1a",
    "cr": CLEAN.replace("\n", "\r"),
    "semicolons": "sep=;\n" + CLEAN.replace(",", ";").replace(".", ","),
    "tabs": CLEAN.replace(",", "\t"),
    "title, blanks and footer": "Stage, by time,\n,,\n" + CLEAN.replace("\n", "\n\n,,\n") + "Source: USGS,,\n",
    "totals": CLEAN + "Total,,12.25\n",
    "header case": CLEAN.replace("time,site,stage", " Date/Time , Site No.,GAGE HEIGHT (ft)"),
    "units row": CLEAN.replace("stage\n", "stage\nUTC,,ft\n"),
    "quoted": "".join('"' + line.replace(",", '","') + '"\n' for line in CLEAN.splitlines()),
    "lost zero": CLEAN.replace("05568500", "5568500"),
    "kept zero": CLEAN.replace("05568500", '="05568500"'),
    "typeset minus": CLEAN.replace("-0.25", "\N{MINUS SIGN}0.25"),
    "long": CLEAN.replace("stage", "parameter,value").replace("500,", "500,65,"),
    "date and time": CLEAN.replace("time", "Date,Time (UTC)").replace("3T", "3,").replace("Z", ""),
    "api csv": "x,y,id,monitoring_location_id,parameter_code,statistic_id,time,value,qualifier\n"
    + "".join(f"1,2,a,USGS-{SITE},00065,00011,{at.replace('T', ' ')},{value},\n" for _, _, at, value in EXPECTED),
    "api json": features(),
    "api json in utf-16": features(indent=2).encode("utf-16"),
    "gzip": gzip.compress(CLEAN.encode()),
    "zip": zipped({"README.txt": "Hello", "a/b.csv.gz": gzip.compress(CLEAN.encode()), "__MACOSX/._b.csv": b"\0\5"}),
}


@pytest.mark.parametrize("saved", SAVED)
def test_a_file_as_saved_reads_like_the_clean_one(saved):
    assert readings(SAVED[saved]) == EXPECTED


def test_rdb_has_a_zone_for_each_row_a_header_for_each_site_and_codes_for_values():
    findings = Findings()
    found = [
        (*r.channel[:3], iso(r.reading.observed_at)[11:16], r.reading.value, r.reading.qualifiers, r.reading.approval)
        for r in rows(RDB, findings)
    ]
    assert [row[:4] + row[5:] for row in found] == [
        (SITE, "00060", "69928", "06:00", ("ESTIMATED",), "Approved"),
        (SITE, "00060", "69928", "07:00", ("ICE",), "Provisional"),
        (SITE, "00060", "69928", "06:15", ("EQUIP",), "Provisional"),
        (SITE, "00060", "69928", "07:15", (), None),
        ("01646500", "00065", "07", "06:00", (), "Provisional"),
    ]
    assert [row[4] and float(row[4]) for row in found] == [100, None, None, None, 3.1]
    assert findings.site_names == {SITE: "ILLINOIS RIVER AT KINGSTON MINES, IL"}


@pytest.mark.parametrize(
    "cell",
    [
        "2025-01-13 15:15",
        "2025/1/13 15:15:00",
        "1/13/2025 3:15 PM",
        "1/13/25 15:15",
        "13.01.2025 15:15",
        "13-Jan-25 15:15",
        "January 13, 2025 3:15:00 p.m.",
        "Mon, 13 Jan 2025 21:15:00 GMT",
        "2025-01-13 13:15 PST",
        "2025-01-13 16:15:00 -0500",
        "202501131515",
        "45670.63542",
        "45670,6354166667",
        "1736802900",
        "1736802900000",
    ],
)
def test_a_time_may_be_written_in_many_ways(cell):
    assert times(cell, timezone=CHICAGO) == ["2025-01-13T21:15:00Z"]


def test_a_later_row_or_an_option_tells_whether_the_day_comes_first():
    assert times("01/02/2025 00:00", "13/02/2025 00:00", timezone=UTC)[0] == "2025-02-01T00:00:00Z"
    assert times("01/02/2025 00:00", "01/13/2025 00:00", timezone=UTC)[0] == "2025-01-02T00:00:00Z"
    assert times("01/02/2025 24:00", timezone=UTC, day_first=False) == ["2025-01-03T00:00:00Z"]


@pytest.mark.parametrize(
    ("local", "utc"),
    [
        ("00:30 01:00 01:30 01:00 01:30 02:00", "05:30 06:00 06:30 07:00 07:30 08:00"),
        ("02:00 01:30 01:00 01:30 01:00 00:30", "08:00 07:30 07:00 06:30 06:00 05:30"),
        ("01:00 01:00 01:30 01:30", "06:00 07:00 06:30 07:30"),
        ("01:15 01:00 01:30", "06:15 07:00 07:30"),
    ],
)
def test_the_order_of_rows_tells_the_two_autumn_hours_apart(local, utc):
    found = times(*(f"2024-11-03 {clock}" for clock in local.split()), timezone=CHICAGO)
    assert [instant[11:16] for instant in found] == utc.split()


def test_a_later_value_or_an_option_tells_the_decimal_mark():
    assert values("1.234", "12,5") == [1234, 12.5]
    assert values("1,234", "12.5", "1 234.5", "1E+3") == [1234, 12.5, 1234.5, 1000]
    assert values("1,234", decimal_mark=",") == [1.234]
    assert readings(CLEAN.replace("12.5", "1.234").replace("-0.25", "2"))[0][3] == 1.234


def test_marks_for_no_value_are_never_numbers():
    assert values("", "-999999", "-999999,00", "Ice", "***", "NA", "#N/A", "NaN") == [None] * 8


def test_a_long_site_number_gets_its_zero_back_only_if_that_gauge_is_known():
    table = CLEAN.replace("05568500", "208458892")
    assert readings(table)[0][0] == "208458892"
    assert readings(table, known_sites={"0208458892"})[0][0] == "0208458892"


def test_an_option_names_what_the_file_does_not_and_filters_what_it_does():
    assert readings("when_read,time\n7,2025-01-13T15:00Z\n", site=SITE, parameter="00010")[0][1::2] == ("00010", 7)
    assert {row[0] for row in readings(RDB, site="01646500")} == {"01646500"}


REFUSED = [
    (CLEAN.replace("Z", ""), "line 2: .*no time zone.*--timezone"),
    (CLEAN.replace("2025-01-13T", "01/02/2025 "), "line 2: .*--day-first or --month-first"),
    (CLEAN.replace("2025-01-13T15:15", "2025-02-30T15:15"), "line 3: .*not a real date"),
    ("time,zone,site,stage\n2025-03-09 02:30,America/Chicago,05568500,1\n", "line 2: .*does not exist"),
    (CLEAN.replace("2025-01-13T15:15Z", "########"), "line 3: .*widen"),
    (CLEAN.replace("12.5", '"1,234"').replace("-0.25", "7"), "line 2: .*--decimal"),
    (CLEAN.replace("-0.25", '"0,25"'), "line 3: .*decimal point"),
    (CLEAN.replace("-0.25", "high"), "line 3: 'high' is not a number"),
    (CLEAN.replace("-0.25", "1e99"), "line 3: .*not a plausible number"),
    (CLEAN.replace("12.5", "12,5"), "line 2: the row has 4 cells and the header 3"),
    (CLEAN.removesuffix(",-0.25\n"), "line 3: the row has 2 cells"),
    (CLEAN.replace("12.5", '"12.5'), "line 2: a quote is opened"),
    (CLEAN.replace("12.5\n", "12.5\noops\n"), "line 3: 'oops' is not a row"),
    (CLEAN.replace("05568500", "4.44306E+14"), "line 2: a spreadsheet has rounded"),
    ("time,stage\n2025-01-13T15:00Z,1\n", "line 2: .*--site"),
    (CLEAN.replace("stage", "value"), "line 2: .*--parameter"),
    (CLEAN.replace("stage", "Stage (m)"), "line 1: stage is kept in ft"),
    (CLEAN.replace("stage", "69928_00060_00003"), "line 1: these are daily statistics"),
    (CLEAN.replace("stage", "weather"), "no column of values"),
    (features(indent=1).replace('"-0.25"', '"low"'), "line 13: 'low' is not a number"),
    (features(indent=1)[:-40], r"line \d+: the JSON is damaged or cut short"),
    ('{"features": ' + "[" * 100_000, "nested more than 64 deep"),
    ('{"features": [{"a": "' + "x" * 2_000_000, "longer than 1,000,000 characters"),
    ("x" * 2_000_000, "line 1: the line is longer"),
    ("", "it is empty"),
    ("<!DOCTYPE html><html>", "web page"),
    (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "not text"),
    (gzip.compress(CLEAN.encode())[:-9], "damaged or cut short"),
    (zipped({"a.csv": CLEAN})[:-30], "damaged or cut short"),
    (zipped({"a.csv": CLEAN, "b.csv": CLEAN.replace("12.5", "?")}), "/b.csv, line 2"),
    (zipped({"xl/workbook.xml": ""}), "save the sheet as CSV"),
    (gzip.compress(gzip.compress(gzip.compress(gzip.compress(b"x")))), "nested more than 3 deep"),
]


@pytest.mark.parametrize(("content", "message"), REFUSED, ids=[message for _, message in REFUSED])
def test_a_bad_or_ambiguous_file_is_refused_with_its_line_and_the_mend(content, message):
    with pytest.raises(RiverwatchError, match=f"^file.*{message}"):
        rows(content)


@pytest.mark.parametrize("pack", [gzip.compress, lambda content: zipped({"a.csv": content})])
def test_an_archive_that_grows_past_all_reason_is_refused(pack):
    with pytest.raises(RiverwatchError, match="too large unpacked"):
        rows(pack(b"\n" * (unpack.ALWAYS_ALLOWED_BYTES + 1)))


@pytest.mark.parametrize(
    ("cell", "expected"),
    [
        ("4.10P", ("4.10", (), "Provisional")),
        ("4.10 A e", ("4.10", ("ESTIMATED",), "Approved")),
        ("4.10e", ("4.10", ("ESTIMATED",), None)),
        ("EqpP", ("None", ("EQUIP",), "Provisional")),
        ("NA", ("None", None, None)),
        ("4e1", ("4E+1", None, None)),
    ],
)
def test_codes_may_follow_a_value(cell, expected):
    [row] = rows(f"time,stage\n2025-01-01T06:15Z,{cell}\n", site="01000001")
    assert (str(row.reading.value), row.reading.qualifiers, row.reading.approval) == expected


@pytest.mark.parametrize(
    ("where", "skipped", "standard"),
    [
        ("America/Anchorage", "2025-03-09 02:00", "AKST"),
        ("America/Chicago", "2025-03-09 02:00", "CST"),
        ("America/Havana", "2025-03-09 00:30", "-05:00"),
    ],
)
def test_a_time_that_the_clocks_skipped_gets_a_hint_of_that_zones_standard_time(where, skipped, standard):
    with pytest.raises(RiverwatchError, match=f"give --timezone {standard}"):
        rows(f"time,stage\n{skipped},1.3\n", site="01000001", timezone=zone(where))
