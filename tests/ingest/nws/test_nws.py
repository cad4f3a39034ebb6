import json
from dataclasses import replace
from datetime import UTC, datetime

import pytest

from riverwatch_dagster.demo.server import Response
from riverwatch_dagster.errors import SourceError
from riverwatch_dagster.ingest.nws import landmarks
from riverwatch_dagster.ingest.nws.client import NwsClient, NwsGauge
from riverwatch_dagster.ingest.nws.stage_checks import datum_offset, sensible
from tests.support.nws import refreshed

NAMES = ("action", "minor", "moderate", "major")


@pytest.fixture
def nws(service):
    with NwsClient(service.nws_url) as client:
        yield client


@pytest.fixture
def replying(service, shared_data):
    """Makes a recorded reply the answer to everything, and returns it to be altered."""

    def reply_with(name, status=200):
        reply = json.loads((shared_data / name).read_text())
        service.fault = lambda request: Response.json(reply, status)
        return reply

    return reply_with


def test_a_reply_to_a_site_number_counts_only_if_it_is_about_that_site(nws, replying):
    replying("nwps/gauge_BRKM2_01646500.json")
    stages, observed_at = dict(zip(NAMES, (5, 10, 12, 14), strict=True)), datetime(2026, 8, 19, 11, 45, tzinfo=UTC)
    gauge = replace(nws.gauge("01646500"), impacts=[], crests=[], old_datum_crests=[])
    assert gauge == NwsGauge("BRKM2", "stage", stages, {"action": 22000}, observed_at, 3.02, 2950)
    assert nws.gauge("01646502") == NwsGauge()
    assert nws.gauge("01646502", "BRKM2").stages == stages


def test_a_flow_in_the_stage_field_is_a_flow(nws, replying):
    reply = replying("services/nwps_gauge_ALFW1_flow_only_cut.json")
    flows = dict(zip(NAMES, (85000, 95000, 115000, 130000), strict=True))
    gauge = nws.gauge("12395500", "ALFW1")
    assert (gauge.measures, gauge.stages, gauge.flows, gauge.observed_stage) == ("flow", {}, flows, 2034.4)
    reply["flood"]["categories"]["action"]["flow"] = -9999
    reply["flood"]["categories"]["major"]["stage"] = 2050
    gauge = nws.gauge("12395500", "ALFW1")
    assert (gauge.stages, gauge.flows) == ({"major": 2050}, flows)


def test_a_404_is_no_gauge_and_no_forecast(nws, replying):
    replying("services/nwps_error_404.json", 404)
    assert (nws.gauge("01646500"), nws.forecast("ZZZZ9")) == (NwsGauge(), None)


def test_stages_in_another_unit_are_refused_by_name(nws, replying):
    replying("nwps/gauge_BRKM2_01646500.json")["flood"]["stageUnits"] = "m"
    with pytest.raises(SourceError, match="in 'm', not in feet"):
        nws.gauge("01646500")


def test_a_forecast_is_read_in_feet_and_cfs_whichever_comes_first(nws, replying):
    reply = replying("services/nwps_forecast_COHN6.json")
    forecast = nws.forecast("COHN6")
    assert forecast.issued_at == datetime(2026, 11, 7, 16, 45, tzinfo=UTC)
    assert [(point.stage, point.flow) for point in forecast.points[:2]] == [(8.6, 1590), (10.2, 4000)]
    reply |= {"primaryUnits": "kcfs", "secondaryUnits": "ft"}
    assert [(point.stage, point.flow) for point in nws.forecast("COHN6").points[:1]] == [(1.59, 8600)]


def test_missing_values_and_the_year_1_are_no_forecast(nws, replying):
    reply = replying("services/nwps_forecast_MAWN4.json")
    assert [(point.stage, point.flow) for point in nws.forecast("MAWN4").points[1:3]] == [(3.1, 6), (3, None)]
    reply["data"] = [point | {"primary": -9999, "secondary": -999} for point in reply["data"]]
    assert nws.forecast("MAWN4") is None
    replying("services/nwps_forecast_MAWN4.json")["issuedTime"] = "0001-01-01T00:00:00Z"
    assert nws.forecast("MAWN4") is None


@pytest.mark.parametrize(
    ("given", "measures", "kept"),
    [
        ((10, 12, 14, 160), "stage", (10, 12, 14, None)),
        ((128.0, 1289, 1295, 1321), "pool", (None, 1289, 1295, 1321)),
        ((10, 14, 12, 15), "stage", (10, None, 12, 15)),
        ((0, 0, 0, 0), "stage", (None,) * 4),
        ((-2, -1, 1, 3), "stage", (-2, -1, 1, 3)),
        ((None, 99999, None, None), "stage", (None,) * 4),
        ((None, 1300, 12, None), "stage", (None, None, 12, None)),
        ((9, 9000, 12000, 14000), "flow", (None, 9000, 12000, 14000)),
    ],
)
def test_the_stages_that_make_sense_are_kept(given, measures, kept):
    def named(values):
        return {name: value for name, value in zip(NAMES, values, strict=True) if value is not None}

    assert sensible(named(given), measures) == named(kept)


@pytest.mark.parametrize(
    ("observed", "ours", "offset"),
    [
        (6, {0: 5}, 1),
        (6.5, {-900: 4.8, 0: 5, 900: 5.2}, 1.5),
        (105, {-450: 4, 450: 6}, 100),
        (105, {-900: 5}, None),
        (5, {-900: 5, 0: 19, 900: 5.1}, None),
        (6, {-450: 3.15, 450: 12.37}, None),
    ],
)
def test_an_offset_needs_our_reading_of_that_time_and_is_not_a_spike_or_a_flash_flood(observed, ours, offset):
    assert datum_offset(observed, list(ours), list(ours.values())) == offset


@pytest.mark.parametrize(("parameter", "record"), [("00065", None), ("00060", 484_000)])
def test_the_potomacs_old_crests_deny_a_record_stage_and_give_the_record_flow(world, shared_data, parameter, record):
    reply = json.loads((shared_data / "nwps/gauge_BRKM2_01646500.json").read_text())
    world.service.fault = lambda request: Response.json(reply) if request.path.endswith("/01646500") else None
    world.configure({"site": "01646500", "parameters": [parameter]})
    refreshed(world)
    with world.db.transaction() as conn:
        [found] = landmarks.load(conn, [world.series_id("01646500", parameter)]).values()
    assert (found.record() and found.record().value) == record


def test_a_404_for_a_wrong_path_withdraws_no_forecast(nws, service):
    service.fault = lambda request: Response.json({"code": 5, "message": "Not Found", "details": []}, 404)
    with pytest.raises(SourceError, match="404"):
        nws.forecast("QUIL1")
