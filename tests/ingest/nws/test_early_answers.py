"""The first run: what `init` and `doctor` learn from the NWS is not lost when they spend its limit."""

from pathlib import Path

import pytest
import yaml

from riverwatch_dagster.clock import HOUR, bucket_start, utcnow
from riverwatch_dagster.demo.nws import Entry, RateLimit
from riverwatch_dagster.demo.server import Response
from tests.support.nws import STAGES, asked_again, refreshed, spots, thresholds
from tests.support.world import SITE

SITES = [f"0200000{number}" for number in range(8)]


@pytest.fixture
def rivers(service):
    for number, site in enumerate(SITES):
        service.steady(site, bucket_start(utcnow()) - HOUR, utcnow(), 11)
        service.nws.add(Entry(f"SIM{number}", site, STAGES))
    service.nws.limit = RateLimit()
    return service


def floods(shell):
    return sorted(alarm["site_code"] for alarm in shell.status()["alarms"] if alarm["kind"] == "flood")


def test_after_init_and_doctor_the_first_poll_finds_every_flood(rivers, shell):
    shell.quick("init", "simulated", "--usgs-url", rivers.usgs_url, "--nws-url", rivers.nws_url)
    assert len(yaml.safe_load(Path("riverwatch.yaml").read_text())["gauges"]) == len(SITES)
    shell.quick("doctor")
    rivers.nws.limit = RateLimit(requests=0)
    shell.quick("poll")
    assert floods(shell) == SITES


def test_doctor_says_that_it_met_the_limit_and_keeps_what_it_had(rivers, shell):
    rivers.nws.limit = RateLimit(requests=3)
    shell.configure(*SITES)
    output = " ".join(shell.quick("doctor").split())
    assert "429" in output
    assert "It had answered for 3 of 8 gauges, and those are kept." in output
    shell.quick("poll")
    assert floods(shell) == SITES[:3]


@pytest.mark.parametrize(
    ("path", "was", "becomes", "subject"),
    [("/forecast", b'"issuedTime"', b'"issued"', "nws"), ("combined-metadata", b'"parameter_code"', b'"p"', "source")],
)
def test_doctor_checks_the_shapes_of_forecasts_and_searches(rivers, shell, path, was, becomes, subject):
    def altered(request):
        if path in request.path:
            return Response(200, rivers.truth(request).body.replace(was, becomes))
        return None

    rivers.fault = altered
    shell.configure(SITES[0])
    failed = shell.quick("doctor", expect=1).split("FAIL")[1]
    assert failed.split()[0] == subject
    assert was.decode().strip('"') in failed


@pytest.mark.parametrize("body", [b"<html>Not Found</html>", b'{"code": 12, "message": "Not Found"}', b""])
def test_only_the_nwss_own_404_means_that_a_gauge_has_no_stages(world, body):
    world.configure(SITE)
    world.service.flood_stages[SITE] = STAGES
    world.service.steady(SITE, world.now - HOUR, world.now)
    world.poll()
    world.service.fault = lambda request: Response(404, body) if "/nwps/" in request.path else None
    refreshed(world)
    assert "no_flood_stages" not in spots(world)
    world.service.recover()
    refreshed(world, world.now + HOUR)
    assert thresholds(world) == STAGES

    world.service.fault = lambda request: Response(404, body)
    asked_again(world, world.now + HOUR)
    assert thresholds(world) == STAGES


@pytest.mark.parametrize("parameters", [["stage"], None])
@pytest.mark.parametrize(("code", "pedts"), [("00062", "HPIRG"), ("63160", "HGIRG")])
def test_a_level_under_another_code_is_judged_against_the_flood_stages(world, code, pedts, parameters):
    world.configure({"site": SITE, "parameters": parameters or [code]})
    world.service.steady(SITE, world.now - HOUR, world.now + HOUR, 2201, code)
    world.service.nws.add(Entry("SIM1", SITE, {"minor": 2198, "moderate": 2200, "major": 2205}, pedts=pedts))
    for _ in range(2):
        world.poll(world.now + HOUR / 12)
        world.refresh()
    (alarm,) = world.status().alarms
    assert alarm.headline.startswith("Moderate flood")
    assert alarm.headline.endswith("at 2,201.00 ft")
