"""Our parsers on what the real services sent."""

import json
from datetime import datetime
from decimal import Decimal

import pytest

from riverwatch_dagster.demo.server import Response
from riverwatch_dagster.ingest.http import PATIENT
from riverwatch_dagster.ingest.usgs import ogc, sensor_choice
from riverwatch_dagster.ingest.usgs.client import UsgsClient


def test_every_recorded_reply_is_read_whole_or_refused(shared_data):
    files = sorted((shared_data / "ogc").glob("*.json"))
    assert len(files) > 20
    for file in files:
        rows = json.loads(file.read_text()).get("features")
        parse = (
            ogc.parse_sensors
            if "metadata" in file.name
            else ogc.parse_locations
            if "location" in file.name
            else ogc.parse_observations
        )
        if rows is None:  # The errors, and the schema.
            with pytest.raises(ValueError, match="missing required field `features`"):
                parse(file.read_bytes())
            continue
        page = parse(file.read_bytes())
        assert (len(page.features), page.malformed) == (len(rows), 0), file.name
        for feature, row in zip(page.features, (row["properties"] for row in rows), strict=True):
            ours = feature.properties
            if parse is ogc.parse_observations:
                assert ours.observed_at == datetime.fromisoformat(row["time"])
                assert ours.value == (row["value"] and Decimal(row["value"]))
                assert (list(ours.qualifiers or ()), ours.approval) == (row["qualifier"] or [], row["approval_status"])
            elif parse is ogc.parse_sensors:
                assert (ours.id, ours.primary) == (row["id"], row["primary"])
            else:
                assert ours.monitoring_location_name == row["monitoring_location_name"]


def test_of_five_primary_thermometers_the_live_one_is_chosen(service, shared_data):
    service.fault = lambda request: Response(
        200, (shared_data / "ogc/v0_time_series_metadata_01646500.json").read_bytes()
    )
    with UsgsClient(service.usgs_url, PATIENT) as usgs:
        described = usgs.sensors(["01646500"])
    key = "01646500", "00010"
    best = sensor_choice.Candidates(described, key, {}).best()
    assert [sensor.primary for sensor in described[key]] == ["Primary"] * 5
    assert [sensor.end.year for sensor in described[key] if sensor.id == best] == [2026]
