"""Which of a site's sensors a series follows, and what the metadata says of it."""

from datetime import UTC, datetime
from decimal import Decimal

import pytest

from riverwatch_dagster.clock import DAY
from riverwatch_dagster.demo.metadata import Place
from riverwatch_dagster.demo.series import Sample, TimeSeries
from riverwatch_dagster.demo.server import Response
from riverwatch_dagster.ingest.http import PATIENT
from riverwatch_dagster.ingest.usgs.client import UsgsClient
from riverwatch_dagster.ingest.usgs.sensor_choice import Candidates
from riverwatch_dagster.parameters import DISCHARGE, STAGE
from riverwatch_dagster.refresh import queue as refresh_queue
from tests.support.service import UNAVAILABLE
from tests.support.world import OTHER, SITE, at, august


def add(world, name, label=None, parameter=STAGE, site=SITE, ago=0 * DAY, **options):
    samples = [Sample(at("11:45") - ago, "5")]
    return world.service.add(TimeSeries(site, parameter, samples, name, label=label, **options))


def followed(world):
    """The sensor of the stage, and the labels of the others."""
    [(sensor, others)] = world.sql(
        "SELECT time_series_id, other_sensors FROM series WHERE parameter_code = :stage", stage=STAGE
    )
    return sensor, [other["label"] for other in others]


def daily_refresh(world):
    refresh_queue.request(world.db, ["site_details"], None, world.now)
    assert refresh_queue.drain(world.db, world.config, world.now).failed == {}


def recorded_candidates(service, file, site):
    service.fault = lambda request: Response(200, file.read_bytes())
    with UsgsClient(service.usgs_url, PATIENT) as usgs:
        return Candidates(usgs.sensors([site]), (site, STAGE), {})


def test_the_pend_oreilles_own_sensor_is_followed_and_not_its_auxiliary_gage(world, shared_data):
    def recorded(request):
        name = "metadata_12396500_cut" if "metadata" in request.path else "continuous_12396500_two_sensors_cut"
        return Response(200, (shared_data / "services" / f"v1_{name}.json").read_bytes())

    world.configure("12396500")
    world.service.fault = recorded
    world.poll(datetime(2026, 11, 11, 2, 5, tzinfo=UTC))
    assert followed(world) == ("dea67e89fcc54472ae9db8e097a637fb", [])
    world.sql("UPDATE series SET time_series_id = '1c9d1f64a6cd4093913ab88ec7c41991' WHERE watched")
    world.service.fault = lambda request: recorded(request) if "metadata" in request.path else None
    daily_refresh(world)
    assert followed(world) == ("1c9d1f64a6cd4093913ab88ec7c41991", [None])


def test_at_a_recorded_lock_nothing_tells_headwater_from_tailwater_and_the_dead_sensor_is_left_out(
    service, shared_data
):
    file = shared_data / "services/v1_combined_02431011_headwater_tailwater_cut.json"
    candidates = recorded_candidates(service, file, "02431011")
    others = candidates.following(1, candidates.best(), at("12:00")).other_sensors
    assert others == [{"id": "4f9b1ca5a5114945bc603ca8faad102c", "label": "Tailwater"}]


def test_the_recorded_limit_of_publishing_is_the_high_one_while_it_is_in_force(service, shared_data):
    candidates = recorded_candidates(service, shared_data / "ogc/v0_time_series_metadata_01646500.json", "01646500")
    instants = at("12:00"), at("12:00").replace(year=2016)
    assert [candidates.following(1, candidates.best(), now).suppressed_above for now in instants] == [30, None]


@pytest.mark.parametrize(
    ("labels", "parent", "expected"),
    [
        (["Canal", None], "a", ("b", [])),
        (["Headwater", "Tailwater"], "b", ("b", [])),
        ([None, None], "b", ("b", [])),
        (["Headwater", "Tailwater"], None, ("a", ["Tailwater"])),
    ],
)
def test_the_unlabelled_sensor_is_the_rivers_and_then_the_one_that_gives_discharge(world, labels, parent, expected):
    world.configure()
    for name, label in zip("ab", labels, strict=True):
        add(world, name, label)
    add(world, "dead", ago=20 * DAY)
    add(world, "flow", parameter=DISCHARGE, parent=parent)
    world.poll()
    assert followed(world) == expected


def test_a_series_keeps_its_sensor_when_the_rule_disagrees_and_lists_the_others_until_it_is_pinned(world):
    world.configure()
    canal = add(world, "canal", "Canal", suppressed_above=12.5)
    world.poll()
    assert world.sql("SELECT max(suppressed_above) FROM series") == [(Decimal("12.5"),)]
    add(world, "river")
    canal.suppressed_above = 14
    daily_refresh(world)
    assert followed(world) == ("canal", [None])
    assert world.sql("SELECT max(suppressed_above) FROM series") == [(14,)]
    world.configure({"site": SITE, "parameters": [{"parameter": "stage", "time_series_id": "canal"}]})
    daily_refresh(world)
    assert followed(world) == ("canal", [])


def test_a_sensor_elsewhere_at_the_site_does_not_succeed_the_rivers_own(world):
    world.configure()
    add(world, "river", ago=5 * DAY)
    world.poll()
    add(world, "auxiliary", "AUXILIARY GAGE")
    daily_refresh(world)
    assert followed(world) == ("river", ["AUXILIARY GAGE"])


def test_a_lake_is_watched_by_its_elevation_and_a_river_that_has_one_too_by_its_stage(world):
    world.configure(*({"site": site, "parameters": ["discharge", "stage"]} for site in (SITE, OTHER)))
    add(world, "old stage", ago=900 * DAY)
    add(world, "lake", parameter="62615")
    add(world, "river", site=OTHER)
    add(world, "its elevation", parameter="62614", site=OTHER)
    daily_refresh(world)
    world.poll()
    fresh = [(one.site_code, one.parameter_code) for one in world.status().series if one.freshness == "fresh"]
    assert sorted(fresh) == [(SITE, "62615"), (OTHER, STAGE)]


def test_a_backfill_on_a_new_home_stores_names_positions_limits_and_a_lakes_readings(world):
    world.configure({"site": SITE, "parameters": [{"parameter": "stage", "time_series_id": "pinned"}]}, OTHER)
    world.service.places[SITE] = Place(48.5, -121.8)
    add(world, "pinned", suppressed_above=30)
    add(world, "lake", parameter="62614", site=OTHER)
    assert world.backfill(august(25)).stored.new == 2
    assert world.sql(
        """SELECT usgs_name, latitude, longitude, suppressed_above FROM gauges JOIN series USING (site_code)
           WHERE site_code = :site""",
        site=SITE,
    ) == [(f"Simulated gauge {SITE}", 48.5, -121.8, 30)]


def test_a_backfill_needs_no_metadata_where_there_is_no_choice_to_make(world):
    world.configure()
    add(world, "only")
    world.service.fault = lambda request: None if "/continuous/" in request.path else UNAVAILABLE
    assert world.backfill(august(25)).stored.new == 1
