"""A new home fetches names, flood stages and forecasts before its first message."""

from datetime import timedelta

from riverwatch_dagster.clock import HOUR, bucket_start, utcnow
from riverwatch_dagster.demo.nws import Entry, Forecast
from riverwatch_dagster.refresh import queue as refresh_queue
from tests.support.nws import STAGES, nws_paths
from tests.support.world import SITE


def test_the_first_poll_of_a_river_in_flood_sends_one_whole_message(service, shell, webhook):
    now = bucket_start(utcnow())
    service.names[SITE] = "QUILL RIVER AT FERRY LANE"
    service.feed(SITE, now - 2 * HOUR, [3, 4, 5, 6, 7, 8, 9, 10, 11])
    service.nws.add(Entry("QUIL1", SITE, STAGES, forecast=Forecast(now, [(now + 9 * HOUR, 14.5, None)])))
    shell.configure(SITE, subscribers=[{"name": "duty", "notify": [webhook.address()]}])
    shell.quick("poll")
    [title] = webhook.titles
    assert title.startswith("Minor flood: Quill River at Ferry Lane")


def test_what_does_not_fit_in_the_time_stays_queued_and_no_later_poll_waits(world):
    world.follow_the_real_clock()
    world.configure()
    refresh_queue.before_first_poll(world.db, world.config, budget=timedelta())
    assert refresh_queue.pending(world.db, world.config, world.now) == 2
    world.poll()
    refresh_queue.before_first_poll(world.db, world.config)
    assert nws_paths(world) == []
