import threading
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import pytest

from riverwatch_dagster.clock import DAY, HOUR, MINUTE, Window
from riverwatch_dagster.config.gauges import DEFAULT_GAUGES
from riverwatch_dagster.demo.server import Response
from riverwatch_dagster.ingest.backfill import request_first_history
from riverwatch_dagster.refresh import queue as refresh_queue
from riverwatch_dagster.refresh.fetchers import KINDS
from riverwatch_dagster.refresh.worker import FIRST_DELAY, claim
from tests.support.world import DUTY, OTHER, SITE, at


def sweep(world, *kinds):
    return refresh_queue.sweep(world.db, world.config, world.now, *kinds)


def drain(world):
    return refresh_queue.drain(world.db, world.config, world.now)


def queued(world, kind="site_details"):
    return dict(world.sql("SELECT site_code, priority FROM refresh_jobs WHERE kind = :kind", kind=kind))


def test_names_and_flood_stages_are_fetched_once_and_again_after_their_time_to_live(world):
    world.configure(SITE, {"site": OTHER, "name": "Ours", "flood_stages": {"minor": 9}})
    world.service.names = {SITE: "Quill River", OTHER: "Theirs"}
    world.service.flood_stages = {SITE: {"minor": 12}, OTHER: {"minor": 99}}
    kinds = [KINDS["site_details"], KINDS["flood_stages"]]
    assert sweep(world, kinds) == 3
    assert sweep(world, kinds) == 0
    drain(world)
    gauges = world.sql("SELECT site_name, flood_stages FROM gauges ORDER BY site_code")
    assert gauges == [("Quill River", {"minor": 12}), ("Ours", {"minor": 9})]
    for later, jobs in ((HOUR, 0), (DAY, 2), (6 * DAY, 1)):
        world.now += later
        assert sweep(world, kinds) == jobs


def test_priority_is_subscribers_then_tier_then_a_persons_request(world):
    critical, asked_for = "01000003", "01000004"
    subscribers = [DUTY, {**DUTY, "name": "owner", "gauges": [OTHER]}]
    world.configure(SITE, OTHER, {"site": critical, "tier": "critical"}, asked_for, subscribers=subscribers)
    for viewer in ("a", "b", "b"):
        refresh_queue.take_lease(world.db, OTHER, viewer, world.now)
    sweep(world)
    refresh_queue.request(world.db, ["flood_stages"], [asked_for], world.now)
    assert queued(world, "flood_stages") == {SITE: 1, OTHER: 4, critical: 500, asked_for: 1000}
    drain(world)
    assert "/nwps/" in world.service.requests[0].path
    assert len(world.service.asked("monitoring-locations")) == 1, "many gauges to a request"


def test_an_on_demand_gauge_is_chased_only_while_someone_views_it(world):
    world.configure({"site": SITE, "refresh": "on_demand"})
    world.service.feed(SITE, at("08:00"), [5])
    world.poll()
    refresh_queue.take_lease(world.db, SITE, "viewer", world.now - refresh_queue.LEASE)
    sweep(world)
    assert not queued(world, "readings")
    refresh_queue.take_lease(world.db, SITE, "viewer", world.now)
    sweep(world)
    assert queued(world, "readings") == {SITE: 1}


def test_a_refresh_stores_readings_and_records_no_check(world):
    world.configure()
    world.service.feed(SITE, at("08:00"), [5])
    world.poll()
    world.service.feed(SITE, at("12:00"), [6])
    world.now += MINUTE
    sweep(world)
    drain(world)
    assert world.health().value == 6
    assert world.column("check_results", "checked_at") == [at("12:00")]


def test_two_sweeps_and_two_drainers_at_once_fetch_nothing_twice(world):
    sites = [f"{1000000 + n:08}" for n in range(60)]
    world.configure(*sites)
    together = threading.Barrier(2)

    def twice_at_once(work):
        with ThreadPoolExecutor(2) as pool:
            return list(pool.map(lambda _: (together.wait(), work(world))[1], range(2)))

    assert sum(twice_at_once(sweep)) == 120
    drained = twice_at_once(drain)
    assert sum((one.refreshed for one in drained), Counter()) == {"site_details": 60, "flood_stages": 60}
    assert sorted(request.path[-8:] for request in world.service.asked("gauges")) == sites
    assert len(world.service.asked("monitoring-locations")) == 1


def test_the_jobs_of_a_dead_worker_return_to_the_queue(world):
    world.configure({"site": SITE, "parameters": ["00010"]})
    sweep(world)
    with world.db.lock("worker"):
        claim(world.db, "worker", ["usgs"])
        assert not drain(world).refreshed
    assert drain(world).refreshed == {"site_details": 1}


def test_with_the_quota_spent_only_the_nws_is_asked_and_polls_still_run(world):
    world.configure(usgs={"requests_per_hour": 20})
    world.service.steady(SITE, at("11:00"), at("14:00"))
    world.sql("INSERT INTO quota_ledger VALUES (:now, 'other', 20)", now=world.now)
    assert sweep(world) == 1
    refresh_queue.request(world.db, ["site_details"], None, world.now)
    assert refresh_queue.pending(world.db, world.config, world.now) == 1
    assert drain(world).refreshed == {"flood_stages": 1}
    assert world.poll().stored.new == 5
    world.now += 61 * MINUTE
    assert drain(world).refreshed == {"site_details": 1}


def test_one_bad_gauge_stops_no_other_and_is_retried_later(world):
    world.configure(SITE, OTHER, "01000003")
    world.service.names = dict.fromkeys(world.config.by_site, "Named")
    world.service.fault = lambda r: Response(400, b"{}") if OTHER in r.target + r.body.decode() else None
    sweep(world)
    assert set(drain(world).failed) == {("site_details", OTHER), ("flood_stages", OTHER)}
    assert world.sql("SELECT site_name FROM gauges ORDER BY site_code") == [("Named",), (None,), ("Named",)]
    assert sweep(world) == 0
    world.now += FIRST_DELAY
    assert sweep(world) == 2


def test_one_bad_kind_is_logged_and_stops_no_other(world, caplog):
    world.configure()
    broken = replace(KINDS["readings"], wanted_by="SELECT 1 / 0")
    assert sweep(world, [broken, KINDS["site_details"]]) == 1
    assert "Could not queue readings" in caplog.text


def test_out_of_season_there_is_only_a_first_fetch(world):
    world.configure({"site": SITE, "season": "01-01 to 02-01"})
    world.service.feed(SITE, at("08:00", 10), [5])
    sweep(world)
    drain(world)
    assert world.health().value == 5
    world.now += 10 * DAY
    assert sweep(world) == 0


@pytest.mark.soak
def test_a_gauge_dead_for_a_week_costs_a_handful_of_requests_a_day(world):
    world.configure()
    world.service.feed(SITE, at("08:00"), [5])
    extra = Counter()
    for hour in [*range(24), *range(24, 7 * 24, 2)]:
        world.poll(at("12:00") + hour * HOUR)
        before = len(world.service.requests)
        sweep(world)
        drain(world)
        extra[hour // 24] += sum("/ogcapi/" in request.path for request in world.service.requests[before:])
    assert extra[0] <= 10
    assert [extra[day] <= 5 for day in range(1, 7)] == [True] * 6
    assert extra[6] >= 3, "it is still chased"


@pytest.mark.parametrize("dead", [0, 4])
def test_the_default_gauges_take_at_most_30_requests_in_their_first_and_busiest_hour(world, dead):
    world.configure(*({"site": g.site, "tier": g.tier, "parameters": ["stage", "discharge"]} for g in DEFAULT_GAUGES))
    for n, gauge in enumerate(DEFAULT_GAUGES):
        for parameter in gauge.parameter_codes:
            last = at("09:50") + n * 15 * MINUTE if n < dead else at("14:00")
            world.service.steady(gauge.site, at("00:00"), last, parameter=parameter)
    request_first_history(world.db, world.now)
    for minute in range(60):
        world.now = at("12:00") + minute * MINUTE
        if minute % 5 == 0:
            world.poll()
            world.fetcher().missing(Window.all_until(world.now))
        sweep(world)
        drain(world)
    assert 12 <= sum("/ogcapi/" in request.path for request in world.service.requests) <= 30
