"""Steps that the tests of flood stages, blind spots and forecasts share."""

from riverwatch_dagster.parameters import STAGE
from riverwatch_dagster.refresh import queue as refresh_queue
from riverwatch_dagster.watch import blind_spots
from tests.support.world import SITE

STAGES = {"action": 8, "minor": 10, "moderate": 12, "major": 14}
BOTH = {"site": SITE, "parameters": ["discharge", "stage"]}


def refreshed(world, now=None):
    """What the sensors do about the NWS in one tick."""
    world.now = now or world.now
    refresh_queue.sweep(world.db, world.config, world.now)
    return refresh_queue.drain(world.db, world.config, world.now, services=["nws"])


def asked_again(world, now=None):
    refresh_queue.request(world.db, ["flood_stages"], None, world.now)
    return refreshed(world, now)


def thresholds(world, site=SITE, parameter=STAGE):
    statement = "SELECT thresholds FROM series WHERE (site_code, parameter_code) = (:site, :parameter)"
    return world.sql(statement, site=site, parameter=parameter)[0][0]


def spots(world, site=SITE):
    with world.db.transaction() as conn:
        return {spot.kind: spot.detail for spot in blind_spots.find(conn, world.now) if spot.site_code == site}


def nws_paths(world):
    return [request.path.removeprefix("/nwps/v1/gauges/") for request in world.service.asked("gauges")]
