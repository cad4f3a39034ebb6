"""`find` and `init`, for someone who knows only the river's name. Neither needs a database."""

import json
from pathlib import Path

import pytest
import yaml

from riverwatch_dagster.cli import find, init
from riverwatch_dagster.clock import DAY, utcnow
from riverwatch_dagster.config.load import ConfigFile
from riverwatch_dagster.demo.metadata import Place
from riverwatch_dagster.demo.nws import RateLimit
from riverwatch_dagster.demo.server import Response
from riverwatch_dagster.ingest.search import regions
from riverwatch_dagster.parameters import DISCHARGE, STAGE
from tests.support.service import UNAVAILABLE
from tests.support.shell import Shell

CONCRETE, VERNON, SAUK, FORK, LAKE = "12194000", "12200500", "12189500", "12205000", "12175000"
DEAD, OBRIEN, SALT, COEUR = "12199000", "12353820", "09498500", "12413500"
BOTH = (DISCHARGE, STAGE)


def washington(latitude, longitude, basin):
    return Place(latitude, longitude, "Washington", basin, "PST")


GAUGES = {
    CONCRETE: ("SKAGIT RIVER NR CONCRETE, WA", washington(48.524, -121.771, "171100070104"), BOTH),
    VERNON: ("SKAGIT R NEAR MOUNT VERNON, WA", washington(48.445, -122.335, "171100070202"), BOTH),
    DEAD: ("SKAGIT RIVER NEAR SEDRO WOOLLEY, WA", washington(48.484, -122.243, "171100070107"), BOTH),
    "USACE-12200501": ("SKAGIT RIVER AT THE LEVEE", washington(48.43, -122.33, "171100070202"), BOTH),
    SAUK: ("SAUK RIVER NEAR SAUK, WA", washington(48.425, -121.568, "171100060405"), [STAGE]),
    FORK: ("NF NOOKSACK RIVER BL CASCADE CR", washington(48.906, -121.844, "171100040104"), [DISCHARGE]),
    LAKE: ("ROSS RESERVOIR\nNEAR NEWHALEM", washington(48.733, -121.069, "171100050609"), ["62614", "62615"]),
    OBRIEN: ("O'Brien Creek 100% Diversion", Place(46.85, -114.15, "Montana", "170102040104", "MST"), BOTH),
    COEUR: ("COEUR D ALENE RIVER NR CATALDO ID", Place(47.55, -116.32, "Idaho", "170103030201", "PST"), BOTH),
    SALT: ("SALT RIVER NEAR ROOSEVELT, AZ", Place(33.62, -110.92, "Arizona", "150601030810", "MST"), BOTH),
}


@pytest.fixture
def shell(service, no_waiting, tmp_path):
    for site, (name, place, parameters) in GAUGES.items():
        service.names[site], service.places[site] = name, place
        for parameter in parameters:
            service.feed(site, utcnow() - (900 if site == DEAD else 1) * DAY, [5], parameter)
    service.feed(SAUK, utcnow() - 900 * DAY, [5], DISCHARGE)
    service.flood_stages |= {VERNON: {"minor": 28}, CONCRETE: {"minor": 28}}
    Path("riverwatch.yaml").write_text(f"# Mine.\nusgs: {{url: {service.usgs_url}}}\nnws: {{url: {service.nws_url}}}\n")
    return Shell(service)


def test_find_needs_no_database(shell, tmp_path):
    assert found(shell, "skagit")
    assert not (tmp_path / "home" / "postgres").exists()


def found(shell, *arguments):
    return [gauge["site_code"] for gauge in json.loads(shell.quick("find", *arguments, "--json"))]


def written():
    return ConfigFile.find().parse()


SEARCHES = [
    (["skagit river near concrete"], [CONCRETE]),
    (["Skagit", "R", "nr", "Mt.", "Vernon"], [VERNON]),
    (["skagit"], [CONCRETE, VERNON]),
    (["coeur", "d'alene"], [COEUR]),
    (["Coeur d\N{RIGHT SINGLE QUOTATION MARK}Alene River"], [COEUR]),
    (["skagit at concrete"], [CONCRETE]),
    (["skag"], [CONCRETE, VERNON]),
    (["north fork nooksack below cascade creek"], [FORK]),
    (["o'brien"], [OBRIEN]),
    (["100%", "diversion"], [OBRIEN]),
    (["salt", "US-101"], []),
    (["%"], []),
    (["sk%t"], []),
    (["s_uk"], []),
    (["'"], []),
    (["skagit') OR ('a'='a"], []),
    ([f"USGS-{SAUK}"], [SAUK]),
    (["--state", "mt"], [OBRIEN]),
    (["river", "--state", "arizona"], [SALT]),
    (["--basin", "17110007"], [CONCRETE, VERNON]),
    (["--near", "48.5,-121.7"], [CONCRETE, SAUK]),
    (["nooksack", "--near", "48.42,-122.33"], [FORK]),
]


@pytest.mark.parametrize("service_does", ["all it is asked", "no filtering", "no CQL"])
def test_it_finds_live_usgs_gauges_by_words_state_basin_and_position(shell, service, service_does):
    def fault(request):
        if service_does == "no filtering":
            return service.truth(type(request)(f"{request.path}?limit=100", {}, b""))
        if service_does == "no CQL" and "filter" in request.query:
            return Response.json({"description": "Bad CQL text"}, 400)
        return None

    service.fault = fault
    assert [(arguments, found(shell, *arguments)) for arguments, _ in SEARCHES] == SEARCHES


def test_the_list_has_numbers_readable_names_live_parameters_and_distances(shell):
    assert shell.quick("find", "--near", "48.5,-121.7").splitlines() == [
        "SITE      NAME                            PARAMETERS        DISTANCE",
        "12194000  Skagit River near Concrete, WA  discharge, stage    3.6 mi",
        "12189500  Sauk River near Sauk, WA        stage               8.0 mi",
    ]


@pytest.mark.parametrize(
    ("arguments", "sentence"),
    [
        (["skajit"], "No live USGS gauge was found with 'skajit' in its name. Check the spelling"),
        (["sedro"], "1 gauge that matches has sent nothing for over 14 days"),
        (["levee"], "1 site that matches belongs to another agency"),
        (["--near", "48.42,122.33"], "Longitudes west of Greenwich are negative"),
    ],
)
def test_no_match_gets_a_sentence_with_the_likely_cause_and_init_writes_nothing(shell, arguments, sentence):
    before = Path("riverwatch.yaml").read_text()
    assert sentence in shell.quick("find", *arguments)
    assert sentence in shell.quick("init", *arguments, expect=1)
    assert Path("riverwatch.yaml").read_text() == before


def test_too_many_matches_get_a_sentence(shell, monkeypatch):
    monkeypatch.setattr(find, "MOST_LISTED", 2)
    monkeypatch.setattr(init, "MOST_WRITTEN", 2)
    assert shell.quick("find", "river").splitlines()[3].startswith("These are the first 2 of 6 gauges. Narrow")
    assert "6 gauges match" in shell.quick("init", "river", expect=1)


@pytest.mark.parametrize(
    ("arguments", "complaint"),
    [
        (["find"], "Give a river's name"),
        (["find", "--state", "Washinton"], "did you mean Washington?"),
        (["find", "--near", "-122.33,48.42"], "give the latitude first"),
        (["find", "--near", "nan,nan"], "not on Earth"),
        (["find", "--near", "48.42"], "not a latitude and longitude"),
        (["find", "--basin", "1711000"], "not a hydrologic unit code"),
        (["init", "1646500"], 'write "01646500"'),
        (["init", "USACE-07374000"], "a site of another agency (USACE)"),
        (["export", "readings", "--site", "MN040-05288500"], "a site of another agency (MN040)"),
    ],
)
def test_a_bad_argument_is_named_and_nothing_is_asked(shell, service, arguments, complaint):
    assert complaint in " ".join(shell.quick(*arguments, expect=2).split())
    assert service.requests == []


def test_a_search_that_fails_is_never_no_match(shell, service):
    service.go_down()
    assert "The search failed: USGS answered 503" in shell.quick("find", "skagit", expect=1)


def test_init_completes_a_file_with_no_gauges_and_says_which_have_no_flood_stages(shell, service):
    output = shell.quick("init", "--state", "WA")
    assert {gauge.site: gauge.parameter_codes for gauge in written().gauges} == {
        LAKE: ["62614"],
        SAUK: [STAGE],
        CONCRETE: [DISCHARGE, STAGE],
        VERNON: [DISCHARGE, STAGE],
        FORK: [DISCHARGE],
    }
    assert (written().timezone, written().usgs.url) == ("America/Los_Angeles", service.usgs_url)
    text, without = Path("riverwatch.yaml").read_text(), output.partition("no flood stages")[2]
    assert text.startswith("# Mine.\n")
    assert f'"{CONCRETE}"  # Skagit River near Concrete, WA\n' in text
    assert [site for site in GAUGES if site in without] == [SAUK, FORK, LAKE]
    assert "exists already" in shell.quick("init", "skagit", expect=1)


def test_init_near_a_point_takes_the_nearest_and_keeps_the_urls_it_was_given(shell, service, monkeypatch):
    Path("riverwatch.yaml").unlink()
    monkeypatch.setattr(init, "NEAREST", 1)
    monkeypatch.setenv("RIVERWATCH_NWS_URL", service.nws_url)
    [gauge] = json.loads(shell.quick("init", "--near", "48.5,-121.7", "--usgs-url", service.usgs_url, "--json"))
    assert (gauge["site_code"], gauge["has_flood_stages"], list(written().by_site)) == (CONCRETE, True, [CONCRETE])
    assert (written().usgs.url, written().nws.url) == (service.usgs_url, service.nws_url)


@pytest.mark.parametrize("write", [json.dumps, yaml.safe_dump])
def test_an_empty_list_of_gauges_is_filled_in_and_the_other_keys_stay(shell, service, write):
    Path("riverwatch.yaml").write_text(write(service.configuration([], timezone="UTC", remind_every="2d")))
    shell.quick("init", "salt", "01646500")
    assert (list(written().by_site), written().timezone, written().remind_every) == (["01646500", SALT], "UTC", 2 * DAY)


@pytest.mark.parametrize("trouble", ["limit", "down"])
def test_an_nws_that_does_not_answer_is_not_taken_for_no_stages(shell, service, trouble):
    service.nws.limit = RateLimit(requests=1)
    service.fault = lambda request: UNAVAILABLE if trouble == "down" and "nwps" in request.path else None
    output = shell.quick("init", "--state", "WA")
    assert f"The flood stages of {4 if trouble == 'limit' else 5} gauges are not known yet" in output
    assert Path("riverwatch.yaml").read_text().count("no flood stages") == (trouble == "limit")
    assert len(service.asked("gauges")) < 5


@pytest.mark.parametrize(
    ("site", "zone"),
    [
        (("Arizona", "MST", -111), "America/Phoenix"),
        (("Idaho", "MST", -116.2), "America/Denver"),
        ((None, None, -89.6), "America/Chicago"),
        ((None, None, None), None),
    ],
)
def test_the_time_zone_is_the_one_that_people_there_keep(site, zone):
    assert regions.timezone(*site) == zone
