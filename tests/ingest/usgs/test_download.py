"""Queries that USGS cancels, or never answers."""

import threading

import pytest

from riverwatch_dagster.clock import DAY, HOUR, MINUTE, Window
from riverwatch_dagster.demo.server import Response
from riverwatch_dagster.errors import SourceError
from riverwatch_dagster.ingest.http import HURRIED, RetryPolicy
from riverwatch_dagster.ingest.usgs import client as usgs
from riverwatch_dagster.parameters import DISCHARGE, STAGE
from riverwatch_dagster.watch import poll
from tests.support.service import CANCELLED
from tests.support.world import OTHER, SITE, at, august

SITES = [f"{1000001 + n:08}" for n in range(12)]


@pytest.fixture
def rivers(world):
    world.configure(*SITES)
    for site in SITES:
        world.service.feed(site, at("11:45"), [5, 5])
    return world


@pytest.fixture
def hang(monkeypatch):
    """Call it in a fault, to answer nothing while the test lasts. A request is given up after 1.5 s."""
    monkeypatch.setattr(poll, "HURRIED", RetryPolicy(3, 1.5, in_all=True))
    monkeypatch.setattr(usgs, "_CANCELS_WITHIN_SECONDS", 1.5)
    finished = threading.Event()
    yield lambda: finished.wait() and None
    finished.set()


def sites_in(request):
    return request.query.get("monitoring_location_id", "").count("USGS-")


def ask(world, later=5 * MINUTE):
    """A poll, and the number of sites in each of its requests for readings."""
    world.service.requests.clear()
    world.now += later
    result = poll.poll(world.db, world.config, world.now)
    return result, sorted(map(sites_in, world.service.asked("continuous")), reverse=True)


def test_a_cancelled_poll_is_split_and_the_size_is_remembered_and_grows_back(rivers):
    rivers.service.steady(SITES[0], at("12:00") + 5 * HOUR, at("12:00") + 13 * HOUR)  # No later reply is empty.
    rivers.service.most_sites = 4
    result, _ = ask(rivers)
    assert (result.failed_requests, result.stored.new) == (0, 24)
    assert ask(rivers)[1] == [3, 3, 3, 3]
    rivers.service.most_sites = None
    assert ask(rivers, 6 * HOUR)[1] == [6, 6]
    assert ask(rivers, 6 * HOUR)[1] == [12]


def test_when_small_requests_spend_the_quota_the_rest_are_not_sent_and_large_ones_are_tried_again(rivers):
    rivers.service.most_sites = 1
    ask(rivers)
    rivers.service.fault = lambda request: Response(429, headers={"Retry-After": "600"})
    result, sizes = ask(rivers)
    assert (result.source_failed, sizes) == (True, [1, 1, 1])
    rivers.service.most_sites = None
    rivers.service.recover()
    assert ask(rivers)[1] == [12]


def test_a_poll_that_times_out_is_split(rivers, hang):
    rivers.service.fault = lambda request: hang() if sites_in(request) > 6 else None
    assert ask(rivers)[0].stored.new == 24
    assert ask(rivers)[1] == [6, 6]


@pytest.mark.parametrize("how", ["hangs", "cancels"])
def test_a_source_that_answers_nothing_is_down_after_three_requests_and_teaches_no_size(rivers, hang, how):
    rivers.service.fault = lambda request: hang() if how == "hangs" else CANCELLED
    result, sizes = ask(rivers)
    assert (result.source_failed, sizes) == (True, [12, 1, 1])
    rivers.service.recover()
    assert ask(rivers)[1] == [12]


@pytest.mark.parametrize("bad", [SITES[:1], SITES[-1:], SITES[:2]])
def test_sites_that_are_always_cancelled_cost_no_other_its_readings_and_teach_no_size(rivers, bad):
    rivers.service.fault = lambda request: CANCELLED if any(site in request.target for site in bad) else None
    result, _ = ask(rivers)
    assert (result.failed_requests, result.stored.new) == (len(bad), 2 * (12 - len(bad)))
    with pytest.raises(SourceError, match=f"for gauge {bad[-1]}, .* cancelled"):
        rivers.backfill(august(25))
    rivers.service.recover()
    assert ask(rivers)[1] == [12 - len(bad), *[1] * len(bad)]
    assert ask(rivers)[1] == [12]


def test_a_site_that_is_always_cancelled_delays_the_others_in_one_poll_only(rivers):
    rivers.service.fault = lambda request: CANCELLED if SITES[3] in request.target else None
    ask(rivers)
    result, sizes = ask(rivers)
    assert (result.requests, result.failed_requests) == (2, 1)
    assert [size for size in sizes if size > 1] == [11]


def test_where_one_site_is_too_much_its_time_is_split_and_polls_stay_whole(world):
    world.configure(SITE, OTHER)
    for site in (SITE, OTHER):
        world.service.feed(site, at("00:00", 1), range(25 * 4), every=6 * HOUR)
    world.service.longest_span = 7 * DAY
    window = Window.of_days(august(1), august(24))
    progress = world.fetcher().window(window)
    assert (progress.stored.new, progress.done, progress.requests) == (2 * 24 * 4, 1, 1)
    world.service.requests.clear()
    assert world.fetcher().window(window).stored.unchanged == 2 * 24 * 4
    assert len(world.service.requests) == 2 * 4
    assert ask(world)[1] == [2]


def test_a_large_request_is_not_given_up_before_usgs_would_cancel_it(service):
    with usgs.UsgsClient(service.usgs_url, HURRIED) as client:
        assert client.seconds_for(1) < 30 < 60 < min(client.seconds_for(8), client.seconds_for(1, is_slow=True))


def test_the_deeper_look_asks_only_for_the_series_that_were_silent(world):
    world.configure(*({"site": site, "parameters": ["discharge", "stage"]} for site in SITES[:3]))
    for site, parameter in zip(SITES, [STAGE, DISCHARGE, STAGE], strict=False):
        world.service.feed(site, at("11:45"), [5], parameter)
    ask(world)
    deeper = [request.query for request in world.service.asked("continuous")[1:]]
    assert sorted((query["parameter_code"], query["monitoring_location_id"]) for query in deeper) == [
        (DISCHARGE, f"USGS-{SITES[0]},USGS-{SITES[2]}"),
        (STAGE, f"USGS-{SITES[1]}"),
    ]
