"""The simulator, as USGS's own client finds it."""

import dataretrieval
import httpx
import pytest
from dataretrieval import waterdata

from riverwatch_dagster.parameters import STAGE
from tests.support.world import OTHER, SITE, at

BOTH = [f"USGS-{SITE}", f"USGS-{OTHER}"]


@pytest.fixture
def usgs_client(service):
    service.feed(SITE, at("00:00"), [1.5, None, -2, 4, 5])
    service.feed(OTHER, at("00:00"), [7, 8])
    with dataretrieval.configure(waterdata.WaterdataConfiguration(base_url=service.origin)):
        yield waterdata


def test_readings_come_in_pages_with_both_ends_included(usgs_client, service):
    span = "2024-08-25T00:00:00Z/2024-08-25T00:30:00Z"
    frame, _ = usgs_client.get_continuous(monitoring_location_id=BOTH, parameter_code=STAGE, time=span, limit=2)
    assert frame.sort_values(["monitoring_location_id", "time"])["value"].fillna(0).tolist() == [1.5, 0, -2, 7, 8]
    assert len(service.requests) == 3


def test_latest_readings_sensors_and_names(usgs_client):
    latest, _ = usgs_client.get_latest_continuous(monitoring_location_id=BOTH)
    sensors, _ = usgs_client.get_time_series_metadata(monitoring_location_id=BOTH)
    places, _ = usgs_client.get_monitoring_locations(monitoring_location_id=BOTH)
    assert sorted(latest["value"]) == [5, 8]
    assert sorted(sensors["time_series_id"]) == sorted(latest["time_series_id"])
    assert sorted(places["monitoring_location_name"]) == [f"Simulated gauge {SITE}", f"Simulated gauge {OTHER}"]


def test_it_has_the_real_services_limits(service):
    def get(**query):
        return httpx.get(
            f"{service.usgs_url}/collections/continuous/items", params={"time": "2024-08-25/2024-08-26"} | query
        )

    service.feed(SITE, at("00:00"), range(20))
    first = get().json()
    assert len(first["features"]) == 10
    assert "offset=10" in httpx.get(first["links"][0]["href"]).json()["links"][0]["href"]
    refused = [get(limit=50_001), get(properties="colour"), get(time="2020-01-01/2024-01-01"), get(pad="x" * 9000)]
    assert [reply.status_code for reply in refused] == [400, 400, 400, 414]
