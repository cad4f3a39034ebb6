"""`history_from` sets the first partition, and drops nothing."""

import pytest

from riverwatch_dagster.clock import DAY, Window, bucket_start, utcnow
from riverwatch_dagster.errors import ConfigError
from riverwatch_dagster.history.outdated import READINGS
from riverwatch_dagster.ingest.backfill import request_again
from riverwatch_dagster.instance.runs import days_of
from tests.support.daemon import Daemon
from tests.support.world import SITE, at, august


def test_earlier_days_are_kept_current_and_are_not_fetched(world, shell):
    world.follow_the_real_clock()
    yesterday, today = (world.now - DAY).date(), world.now.date()
    world.service.steady(SITE, at("00:00"), at("23:45"))
    world.service.steady(SITE, bucket_start(world.now) - DAY, world.now)
    world.configure(SITE)
    world.backfill(august(25))
    world.poll()
    world.drain()

    world.configure(SITE, history_from=str(yesterday))
    world.service.feed(SITE, at("12:00"), [40])
    world.fetcher().window(Window.of_days(august(25), august(25)))
    request_again(world.db, Window.of_days(august(1), august(2)))
    daemon = Daemon()
    assert daemon.repository.get_job("poll").partitions_def.get_partition_keys() == [str(yesterday), str(today)]
    tick = daemon.sense("recompute_sensor")
    assert [days_of(request.tags) for request in tick.run_requests] == [(yesterday, yesterday)]
    assert daemon.run(tick, "recompute") == [True]
    assert world.column("rollup_daily", "max_value")[0] == 40
    assert not daemon.sense("recompute_sensor").run_requests
    assert not daemon.sense("history_sensor").run_requests
    assert world.outdated_days([READINGS]) == [(august(1), august(2))]

    assert days_of(daemon.fire("reread_schedule").run_requests[0].tags) == (yesterday, today)
    assert "`history_from`" in shell.quick("backfill", "--from", august(25), "--to", today, expect=2)


@pytest.mark.parametrize("day", ["2007-09-30", str((utcnow() + 2 * DAY).date())])
def test_a_day_that_cannot_be_a_partition_is_refused(world, day):
    with pytest.raises(ConfigError, match="history_from: must be from 2007-10-01 to today"):
        world.configure(SITE, history_from=day)
