"""What a file's numbers are: their unit, whether they are readings at all, and whose."""

import json

import pytest

from riverwatch_dagster.errors import RiverwatchError
from riverwatch_dagster.ingest.files.model import Findings
from riverwatch_dagster.ingest.files.zones import zone
from tests.support.files import readings, rows, zipped

SITE, STAGE, FLOW = "05568500", "00065", "00060"
AT, UTC = "2025-01-13T15:00:00Z", zone("UTC")


def table(names, cells="1.5", above="", under=""):
    return f"{above}time,{names}\n{under}{AT},{cells}\n"


def taken(content, **options):
    """Each parameter's value."""
    return {row[1]: row[3] for row in readings(content, **{"site": SITE, **options})}


def refusal(content, **options):
    with pytest.raises(RiverwatchError) as refused:
        rows(content, **{"site": SITE, **options})
    return str(refused.value)


def remarks(content, **options):
    rows(content, findings := Findings(), **{"site": SITE, **options})
    return " ".join(findings.remarks)


def everywhere(unit, parameter):
    """One table for each place where a unit may be written."""
    name = {STAGE: "Stage", FLOW: "Flow"}[parameter]
    return [
        *(table(f'"{header}"') for header in (f"{name} ({unit})", f"{name}, {unit}", f"{name}_{unit}_Avg")),
        *(table(f"{header} [{unit}]") for header in ("Value", "Sensor A", parameter)),
        *(table(header, under=f"UTC,{unit}\n") for header in (name, "value", "Sensor A")),
        *(table(f"{name},{header}", f"1.5,{unit}") for header in ("Units", f"{name}_unit", "measurement_unit")),
        table("parameter,value", f'"{name}, {unit}",1.5'),
        *(
            table(name, above=above)
            for above in (f"# Value units: {unit}\n", f"Quill Creek {name} in {unit}\n", f"{name}\nUNIT: {unit}\n")
        ),
        json.dumps([{"time": AT, "value": 1.5, "unit_of_measure": unit}]),
    ]


@pytest.mark.parametrize(
    ("parameter", "units"),
    [
        (STAGE, "m|metres|meters|cm|mm|inches|psi|kPa|mbar|mH2O|mV|cfs"),
        (FLOW, "cms|m3/s|m³/s|m^3/s|cumecs|L/s|lps|kcfs|MGD|gpm|ac-ft/day|ft3/d|cubic meters per second|ft"),
    ],
)
def test_another_unit_is_refused_wherever_it_is_written(parameter, units):
    for unit in units.split("|"):
        for content in everywhere(unit, parameter):
            assert "is kept in" in refusal(content, parameter=parameter), content


@pytest.mark.parametrize(
    ("parameter", "units"), [(STAGE, "ft|feet|Feet"), (FLOW, "cfs|ft3/s|ft^3/s|ft³/s|cubic feet per second")]
)
def test_our_unit_is_read_wherever_it_is_written(parameter, units):
    for unit in units.split("|"):
        for content in everywhere(unit, parameter):
            assert taken(content, parameter=parameter) == {parameter: 1.5}, content


@pytest.mark.parametrize(
    ("content", "options", "cause"),
    [
        (table("Stage (in)"), {}, "is inches"),
        (table('"Abs Pres, psi",Temp', "1,2"), {"parameter": STAGE}, "is a pressure"),
        (table("Qcms"), {"parameter": FLOW}, "is cubic metres"),
        (table("depth,depth_unit", "1,m"), {"parameter": STAGE}, "is metres"),
        (table("level_in"), {}, "is inches"),
        (table("waterLevelM"), {}, "is metres"),
        (table("stage", under=",in\n"), {}, "is inches"),
        (table("stage,unit", "1,furlongs"), {}, "not 'furlongs'"),
        (table("stage,unit,flow,unit", "1,ft,2,cms"), {}, "discharge is kept in cfs"),
        (table("stage,flow,units", "1,2,metric"), {}, "is metres"),
        (table("stage_ft,flow_cms", "1,2"), {}, "take only the rest with --parameter stage"),
        (table("Pool (m)"), {"parameter": "62614"}, "is metres"),
        (table("Water Temp (°F)"), {"parameter": "00010"}, "is Fahrenheit"),
        (table("a,b", "1,2", under=",ft,psi\n"), {"parameter": STAGE, "column": "b"}, "is a pressure"),
    ],
)
def test_other_ways_to_give_a_wrong_unit_are_refused(content, options, cause):
    assert cause in refusal(content, **options)


@pytest.mark.parametrize(
    ("content", "options"),
    [
        (table("stage_m,stage_ft", "0.46,1.5"), {}),
        (table("level,stage", "0.65,1.5", under=",psi,ft\n"), {}),
        (table("stage_ft,flow_cms", "1.5,2"), {"parameter": STAGE}),
        (table("stage_ft", above="# Units: m\n"), {}),
        (table("stage", above="Stage, 200 m below the dam\nElevation (m): 80\nAltitude units: m\n"), {}),
        (table("LEVEL,PRESSURE", "1.5,9", above="PRESSURE\nUNIT: kPa\nLEVEL\nUNIT: ft\n"), {}),
        (table("stage,median_flow_cms,Value (m)", "1.5,2,3"), {}),
        (table("stage,rain,rain_unit", "1.5,2,mm"), {}),
        (table("00065_at 1 m from bank"), {}),
        (table("parameter,value,unit", f"flow,2,cms\n{AT},stage,1.5,ft"), {"parameter": STAGE}),
    ],
)
def test_a_unit_of_something_else_refuses_nothing(content, options):
    assert taken(content, **options) == {STAGE: 1.5}


def by_day(name, *times):
    return f"datetime,{name}\n" + "".join(f"{time},5\n" for time in times)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        *(
            (table(name), "daily statistics")
            for name in ("00060_Maximum", "00060_2_Mean", "X_00060_00003", f"USGS:{SITE}:00060:00003")
        ),
        (table("flow,statistic", "5,Mean"), "daily statistics"),
        *((by_day("flow", day), "bare date") for day in ("2025-01-13", "1/13/2025", "13-Jan-25", "20250113", "45670")),
        (by_day("Flow_Max", "2025-01-13 08:00Z", "2025-01-14 08:00Z"), "one mean or extreme for each day"),
        (by_day("daily_mean_discharge", "2025-01-13 00:00Z", "2025-01-14 00:00Z"), "one mean or extreme"),
        (by_day("flow", *(f"2025-01-{day} 00:00:00+00:00" for day in (13, 14, 15))), "every time is midnight"),
        (json.dumps({"features": [{"properties": {"time": "2025-01-13", "flow": "5"}}]}), "bare date"),
        ("agency_cd\tsite_no\tmeasurement_nu\tmeasurement_dt\tdischarge_va\n", "field visits"),
        ("agency_cd\tsite_no\tpeak_dt\tpeak_va\n", "annual peaks"),
        (json.dumps({"features": [{"properties": {"time": AT, "flow": "5", "field_visit_id": "v"}}]}), "field visits"),
        (
            json.dumps(
                {
                    "features": [{"properties": {"time": AT, "flow": "5"}}],
                    "links": [{"rel": "self", "href": "/collections/field-measurements/items?f=json"}],
                }
            ),
            "field visits",
        ),
    ],
)
def test_what_is_no_reading_is_refused_alone_and_passed_over_in_an_archive(content, cause):
    assert cause in refusal(content)
    assert cause in refusal(zipped({"README": "Hello", "z": content}))
    archive = zipped({"a": content, "b": table("stage")})
    assert taken(archive) == {STAGE: 1.5}
    assert cause in remarks(archive)


def test_statistics_among_readings_make_the_file_bad_even_in_an_archive():
    mixed = table("flow,statistic_id", f"5,00011\n{AT},6,00003")
    assert "a, line 3: these are daily" in refusal(zipped({"a": mixed, "b": table("stage")}))


@pytest.mark.parametrize(
    "content",
    [
        by_day("flow", "2025-01-13", "2025-01-13 00:15"),
        by_day("flow", "2025-01-13 00:00", "2025-01-14 00:00"),
        by_day("flow", "2025-01-13 07:00", "2025-01-14 07:00", "2025-01-15 07:00"),
        by_day("Flow_Avg", "2025-01-13 00:00", "2025-01-13 00:15"),
    ],
)
def test_readings_that_fall_on_midnight_or_come_once_a_day_are_still_readings(content):
    assert len(readings(content, site=SITE, timezone=UTC)) == content.count("\n") - 1


def values(name, *cells):
    content = f"time,{name}\n" + "".join(f"{AT},{cell}\n" for cell in cells)
    return [row[3] for row in readings(content, site=SITE)], remarks(content)


@pytest.mark.parametrize("name", ["stage", "flow"])
def test_a_number_that_stands_for_no_value_is_not_stored_and_is_named(name):
    for cell in (-9999, "-9999.00", -9999.9, -99999, -999, -999.99, -99.9, -7999, -6999, -888.88, -32768, 999999):
        assert values(name, 4, cell) == ([4, None], f"{cell} was taken to mean no value.")
    assert values(name, "-123456E20", "9.96921e36", "-3.4028235e38", "-INF", "NAN")[0] == [None] * 5


def test_such_a_number_is_believed_where_the_river_comes_near_it():
    assert values("flow", -999, 1200, -40, -9999)[0] == [-999, 1200, -40, None]
    assert values("flow", 20, 999) == ([20, 999], "")
    assert values("flow", 9999, 9800) == ([9999, 9800], "")
    assert values("stage", 999.9, 1000.1) == ([999.9, 1000.1], "")
    assert values("stage", 999.9, 9999, -0.2, -99, 4)[0] == [None, None, -0.2, None, 4]
    found, said = values("flow", 20, 9999)
    assert (found, "9999 was stored as discharge" in said) == ([20, 9999], True)


def test_nan_is_no_value_wherever_a_long_line_is_cut():
    for padding in range(16_310, 16_340):
        assert taken(f'[{{"time": "{AT}", "id": "{" " * padding}", "stage": -Infinity}}]') == {STAGE: None}


def test_an_overruled_timezone_is_reported_only_if_it_would_have_differed():
    local = "time,tz_cd,stage\n2025-01-13 09:00,CST,1\n"
    assert readings(local, site=SITE, timezone=UTC)[0][2] == AT
    for content in (local, table("stage"), "Time (CST),stage\n2025-01-13 09:00,1\n"):
        assert "--timezone was overruled" in remarks(content, timezone=zone("EST"))
    assert remarks(local, timezone=zone("America/Chicago")) == ""


@pytest.mark.parametrize(
    "content",
    [
        '#,Date,"Time, GMT-06:00","Water Level, ft (LGR S/N: 20363442, LBL: m)",Stopped\n1,01/13/25,09:00:00 AM,1.5\n',
        '"#"\t"Date Time, GMT-06:00"\t"Sensor Depth, feet"\t"Temp, °F"\n1\t01/13/25 09:00:00 AM\t1.5\t40\n',
        "#,Date-Time (CST/CDT),Water Level (ft),Temperature (°C)\n1,01/13/2025 09:00:00,1.5,4\n",
        "Date Time - GMT -06:00,Level (S/N 20363442)\n2025-01-13 09:00,1.5\n",
        "Time (America/Chicago),WaterLevelFt\n2025-01-13 09:00,1.5\n",
        '"TOA5","a"\n"TIMESTAMP","Lvl_Max","Lvl_Avg"\n"TS","ft","ft"\n"","Max","Avg"\n"2025-01-13 15:00Z",9,1.5\n' * 2,
        f"ISO 8601 UTC,Timestamp (UTC-06:00),Value,Approval Level,Grade\n{AT},2025-01-13 09:00:00,1.5,Working,50\n",
        f"value_date,variable_name,usgs_site_code,value\n{AT},gage height,{SITE},1.5\n",
        f"date,time,stage\n2025-01-13,{AT},1.5\n",
        table(f"USGS:{SITE}:00065-1234:00000,USGS:01646500:00065:00000,USCE:{SITE}:00065:00000", "1.5,8,9"),
        table(f"stage_01646500,stage_{SITE}", "9,1.5"),
        table(f"01646500_00065,{SITE}_00065", "9,1.5"),
        table("site,stage", f"USACE-{SITE},9\n{AT},USGS-{SITE},1.5"),
    ],
)
def test_loggers_and_other_clients_give_the_right_column(content):
    assert set(readings(content, site=SITE, parameter=STAGE)) == {(SITE, STAGE, AT, 1.5)}


def test_adaps_names_its_site_and_parameter_in_comments_and_has_its_own_columns_of_codes():
    content = (
        f'# //STATION AGENCY="USGS " NUMBER="{SITE}   "\n# //PARAMETER CODE="00065"\n'
        "DATE\tTIME\tTZCD\tVALUE\tPRECISION\tREMARK\tFLAGS\tQA\n20250113\t090000\tCST\t1.5\t3\te\t\tR\n"
    )
    (row,) = rows(content)
    assert (*row.channel[:2], row.reading.qualifiers, row.reading.approval) == (
        *(SITE, STAGE),
        *(("ESTIMATED",), "Provisional"),
    )
    assert f"there is {SITE} stage" in remarks(content, site="01646500")


def test_the_old_code_r_is_revised():
    (row,) = rows(table("7_00065,7_00065_cd", "1,A:R"), site=SITE)
    assert (row.reading.qualifiers, row.reading.approval) == (("REVISED",), "Approved")


def test_a_file_of_another_agency_alone_is_refused():
    source = {"siteCode": [{"value": SITE, "agencyCode": "USCE"}]}
    blocks = [{"value": [{"value": "1", "dateTime": AT}]}]
    for content in (
        table("agency_cd,stage", "USCE,1"),
        table("monitoring_location_id,stage", "USCE-LD22,1"),
        json.dumps({"value": {"timeSeries": [{"sourceInfo": source, "values": blocks}]}}),
    ):
        assert "another agency than USGS (USCE-" in refusal(content, parameter=STAGE)


def test_a_column_is_picked_by_its_name_or_its_first_words():
    content = table('stage,"Pier, feet (LGR S/N: 7)",Bank A,Bank B,flow', "1,2,3,4,5")
    for name, value in (("Pier", 2), ("pier feet", 2), ("Bank B", 4), ("STAGE", 1)):
        assert taken(content, parameter=STAGE, column=name) == {STAGE: value}
    assert taken(content, column="flow") == {FLOW: 5}
    assert taken(content, column="stage", parameter="62614") == {"62614": 1}
    assert "fits several: 'Bank A, Bank B'" in refusal(content, parameter=STAGE, column="bank")
    assert "no column 'Weir' among 'time, stage, Pier" in refusal(content, parameter=STAGE, column="Weir")
    assert "holds discharge, not stage" in refusal(content, parameter=STAGE, column="flow")
    assert "give --parameter" in refusal(content, column="Pier")


@pytest.mark.parametrize("names", ["a,b", "flow,b", "temperature,id", "Battery,RECORD"])
def test_a_column_is_never_guessed(names):
    assert "no column of stage" in refusal(table(names, "1,2"), parameter=STAGE)


@pytest.mark.parametrize(
    ("content", "quoted"),
    [
        ('{"error": {"code": "API_KEY_INVALID", "message": "Bad: /items?api_key=abc"}}', "Bad: /items?api_key=..."),
        ('{"code": 5, "message": "could not find gauge ID", "details": []}', "could not find gauge ID"),
        ("<html><head><title>502 Bad Gateway</title></head></html>", "502 Bad Gateway"),
        ("<html><h1>HTTP Status 400</h1><p><b>message</b> <u>A &quot;sites&quot; filter</u>", 'A "sites" filter'),
        ("<Report><ows:ExceptionText>Too long</ows:ExceptionText></Report>", "Too long"),
        ("#  No sites found matching all criteria\n", "No sites found matching all criteria"),
        ("No sites/data found using the selection criteria \x1b\n", "No sites/data found using the selection criteria"),
    ],
)
def test_a_saved_error_is_quoted(content, quoted):
    assert f"'{quoted}'" in refusal(content)
