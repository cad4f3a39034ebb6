import pytest

from riverwatch_dagster.clock import DAY, Window
from riverwatch_dagster.history import outdated, recompute
from tests.support.world import OTHER, SITE, at, august

SITES = (SITE, OTHER, "01000003")


@pytest.fixture
def fetched(world, monkeypatch):
    """Three gauges with an outage each, and chunks so small that each has its own."""
    world.configure(*SITES)
    for site in SITES:
        world.service.steady(site, at("00:00", 20), at("06:00", 20))
        world.service.steady(site, at("12:00", 21), at("23:45", 21))
    world.fetcher().window(Window.of_days(august(20), august(21)))
    monkeypatch.setattr(recompute, "CHUNK_EXTENT", DAY)
    return world


def test_chunks_computed_side_by_side_equal_one_chunk(fetched, monkeypatch):
    fetched.drain()
    assert len(fetched.table("outages", site=None)) == 3
    monkeypatch.setattr(recompute, "CHUNK_EXTENT", 1000 * DAY)
    fetched.assert_consistent()


@pytest.mark.parametrize("failing", [SITE, OTHER])
def test_if_either_chunk_fails_both_are_still_to_do(fetched, monkeypatch, failing):
    clear, series_id = outdated.clear, fetched.series_id(failing)

    def fail(conn, chunk):
        clear(conn, chunk)
        if series_id in chunk.series_ids:
            raise OSError("the disk is full")

    monkeypatch.setattr(outdated, "clear", fail)
    with pytest.raises(OSError, match="disk"):
        fetched.drain()
    assert fetched.table("check_results", site=None) == []
    monkeypatch.setattr(outdated, "clear", clear)
    fetched.drain()
    monkeypatch.setattr(recompute, "CHUNK_EXTENT", 1000 * DAY)
    fetched.assert_consistent()
