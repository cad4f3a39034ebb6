import pytest

from riverwatch_dagster.errors import RiverwatchError
from riverwatch_dagster.history.corrections import correct_check, correct_outage
from tests.support.world import SITE, at, august


@pytest.fixture(autouse=True)
def outage_from_1115_to_1515(world):
    world.configure({"site": SITE, "stale_after": "1h"})
    world.service.steady(SITE, at("00:00"), at("10:00"))
    world.service.steady(SITE, at("15:00"), at("23:45"))
    world.now = at("12:00", 27)
    world.backfill(august(25))


def spans(world):
    world.drain()
    return [(outage["start_ts"], outage["end_ts"]) for outage in world.table("outages")]


def test_a_corrected_outage_survives_a_recompute_that_splits_it(world):
    correct_outage(world.db, world.series_id(), at("12:00"), at("10:05"), at("14:55"), "field log", world.now)
    world.backfill(august(25))
    assert spans(world) == [(at("10:05"), at("14:55"))]
    assert world.column("outages", "duration_seconds") == [290 * 60]
    world.service.feed(SITE, at("12:00"), [5])
    world.backfill(august(25))
    assert spans(world) == [(at("10:05"), at("12:15")), (at("13:15"), at("14:55"))]
    assert [event["detail"]["reason"] for event in world.events("corrected")] == ["field log"]


def test_a_corrected_check_moves_uptime_and_outages_and_survives_recomputes(world):
    [before] = world.column("rollup_daily", "up_pct")
    correct_check(world.db, world.series_id(), at("11:15"), "up", "seen by eye", world.now)
    assert spans(world) == [(at("11:30"), at("15:15"))]
    world.backfill(august(25))
    assert spans(world) == [(at("11:30"), at("15:15"))]
    assert world.column("rollup_daily", "up_pct")[0] > before
    world.assert_consistent()


def test_a_correction_of_nothing_is_refused(world):
    with pytest.raises(RiverwatchError, match="the nearest is at 2024-08-25T11:15:00Z"):
        correct_check(world.db, world.series_id(), at("11:17"), "up", "typo", world.now)
    with pytest.raises(RiverwatchError, match="no outage at"):
        correct_outage(world.db, world.series_id(), at("09:00"), at("08:00"), None, "typo", world.now)
    with pytest.raises(RiverwatchError, match="no later than it starts"):
        correct_outage(world.db, world.series_id(), at("12:00"), at("16:00"), None, "typo", world.now)
