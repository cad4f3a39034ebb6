from tests.compatibility.rivers import ACKNOWLEDGED
from tests.support.nws import nws_paths, refreshed, spots, thresholds


def test_stages_that_the_release_fetched_count_as_answered_and_are_asked_about_again(world):
    stages = {"action": 8, "minor": 10, "moderate": 14}
    assert (thresholds(world, ACKNOWLEDGED), spots(world, ACKNOWLEDGED)) == (stages, {})
    world.service.flood_stages[ACKNOWLEDGED] = stages | {"major": 20}
    refreshed(world)
    assert nws_paths(world)[0] == ACKNOWLEDGED, "it is in flood"
    assert thresholds(world, ACKNOWLEDGED) == stages | {"major": 20}
