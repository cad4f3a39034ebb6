"""USGS withdraws a provisional row by no longer sending it."""

import json
from decimal import Decimal

import pytest

from riverwatch_dagster.clock import BUCKET, DAY, HOUR
from riverwatch_dagster.demo.server import Response
from riverwatch_dagster.ingest.store import Reading, store
from riverwatch_dagster.refresh import queue as refresh_queue
from riverwatch_dagster.watch import poll
from tests.support.service import UNAVAILABLE
from tests.support.world import OTHER, SITE, at, august

SPIKE = at("11:30")


@pytest.fixture
def spiked(world):
    """A spike that is stored, and that USGS has since withdrawn."""
    world.configure()
    world.service.feed(SITE, at("11:00"), [5, 5, 45, 6, 6])
    ask(world)
    world.service.one(SITE).withdraw(SPIKE)
    return world


def ask(world, times=1):
    return [poll.poll(world.db, world.config, world.now).stored.withdrawn for _ in range(times)]


def test_a_reading_that_two_replies_in_a_row_leave_out_moves_to_the_revisions(spiked):
    spiked.drain()
    spiked.sql("DELETE FROM unjudged_readings")
    assert ask(spiked, 3) == [0, 1, 0]
    assert spiked.column("readings", "value") == [5, 5, 6, 6]
    assert spiked.sql("SELECT observed_at, value FROM reading_revisions") == [(SPIKE, 45)]
    assert spiked.sql("SELECT since FROM unjudged_readings") == [(SPIKE,)]
    spiked.assert_consistent()
    assert spiked.column("rollup_daily", "max_value") == [6]


def test_a_reading_that_comes_back_in_between_starts_the_count_again(spiked):
    ask(spiked)
    spiked.service.feed(SITE, SPIKE, [45])
    ask(spiked)
    spiked.service.one(SITE).withdraw(SPIKE)
    assert ask(spiked, 2) == [0, 1]


@pytest.mark.parametrize("reply", ["empty", "failed", "malformed", "second page fails", "nothing later"])
def test_no_reply_but_a_complete_one_with_later_rows_counts(spiked, reply):
    def fault(request):
        page = json.loads(spiked.service.truth(request).body)
        match reply:
            case "empty":
                page["features"] = []
            case "malformed":
                page["features"][0]["properties"]["value"] = "high"
            case "second page fails" if "cursor" not in request.query:
                page["links"] = [{"rel": "next", "href": f"{request.target}&cursor=MA=="}]
            case "nothing later":
                del page["features"][2:]
            case _:
                return UNAVAILABLE
        return Response.json(page)

    spiked.service.fault = fault
    assert ask(spiked, 2) == [0, 0]
    spiked.service.recover()
    assert ask(spiked, 2) == [0, 1]


def test_an_imported_reading_is_never_withdrawn_though_usgs_gave_it_too(spiked):
    imported = [Reading(at("11:10"), Decimal(7)), Reading(SPIKE, Decimal(45), approval="Provisional")]
    with spiked.db.write() as conn:
        assert store(conn, {spiked.series_id(): imported}, spiked.now).unchanged == 1
    spiked.service.feed(SITE, at("11:10"), [7])
    ask(spiked)
    spiked.service.one(SITE).withdraw(at("11:10"))
    assert ask(spiked, 2) == [0, 0]
    assert spiked.column("readings", "value") == [5, 7, 5, 45, 6, 6]


def test_a_large_poll_looks_back_for_the_newest_reading_and_the_one_before_takes_its_place(world, monkeypatch):
    monkeypatch.setattr(poll, "_FEW_SERIES", 0)
    world.configure()
    world.service.feed(SITE, at("11:30"), [5, 5, 45])
    ask(world)
    world.service.one(SITE).withdraw(at("12:00"))
    world.service.feed(SITE, at("12:15"), [None])
    world.now = at("12:15")
    assert ask(world, 2) == [0, 1]
    assert (world.health().value, world.health().observed_at) == (5, at("11:45"))
    world.assert_consistent()


def test_the_nightly_reread_notices_and_the_next_poll_confirms_but_only_for_seven_days(world):
    world.configure(SITE, OTHER)
    for site in (SITE, OTHER):
        world.service.steady(site, at("00:00", 17), world.now)
    world.backfill(august(17), august(25))
    ask(world)
    old, gap = world.now - 7 * DAY - BUCKET, [at("00:00", 21) + n * BUCKET for n in range(5 * HOUR // BUCKET)]
    world.service.one(SITE).withdraw(old, *gap)
    assert world.backfill(august(17), august(25)).stored.withdrawn == 0
    assert ask(world) == [len(gap)]
    assert old in world.column("readings", "observed_at")
    world.assert_consistent()
    assert [outage["site_code"] for outage in world.table("outages", site=None)] == [SITE]


def test_a_refresh_counts_as_a_reply(spiked):
    spiked.sql("UPDATE monitoring_state SET gap_from = :since", since=at("11:00"))
    ask(spiked)
    refresh_queue.request(spiked.db, ["readings"], None, spiked.now)
    refresh_queue.drain(spiked.db, spiked.config, spiked.now)
    assert 45 not in spiked.column("readings", "value")
