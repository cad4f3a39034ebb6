"""`riverwatch poll`: people are told first, whatever else is slow or broken."""

from pathlib import Path

import pytest
import yaml

from riverwatch_dagster.clock import DAY, HOUR, bucket_start, utcnow
from riverwatch_dagster.digests import timetable
from riverwatch_dagster.errors import RiverwatchError
from riverwatch_dagster.ingest.backfill import request_first_history
from riverwatch_dagster.launch.launcher import Launcher
from riverwatch_dagster.refresh import queue as refresh_queue
from tests.support.daemon import Daemon
from tests.support.world import SITE


@pytest.fixture
def flooding(world, webhook):
    world.follow_the_real_clock()
    world.service.steady(SITE, bucket_start(world.now) - 2 * HOUR, world.now, 25)
    duty = {"name": "duty", "notify": [webhook.address()]}
    world.configure(
        {"site": SITE, "flood_stages": {"major": 20}}, subscribers=[duty], heartbeat_url=f"{webhook.origin}/ping"
    )
    return world


def broken(*_, **__):
    raise TypeError("no good: json://user:hunter2@host")


def test_the_flood_is_told_after_names_and_stages_are_asked_for_and_before_history(flooding, shell, webhook):
    request_first_history(flooding.db, utcnow(), 2 * DAY)
    asked = []
    flooding.service.fault = lambda request: asked.append((request.path, len(webhook.received)))
    shell.quick("poll")
    for detail in ("/monitoring-locations/", "/nwps/"):
        assert {told for path, told in asked if detail in path} == {0}
    assert [told for path, told in asked if "/continuous/" in path][-1] == 1, "the fill"
    assert webhook.pings == 1


def test_parts_that_fail_stop_no_other_and_earn_no_heartbeat(flooding, shell, webhook, monkeypatch):
    for owner, name in [(timetable, "fire_due"), (refresh_queue, "sweep"), (Launcher, "catch_up")]:
        monkeypatch.setattr(owner, name, broken)
    complaint = shell.quick("poll", expect=1)
    assert "The digest timer failed: TypeError: no good: (a URL)" in complaint
    assert "The refresh from nws failed" in complaint and "The recompute failed" in complaint
    assert ["major flood" in title.lower() for title in webhook.titles] == [True]
    assert webhook.pings == 0


def test_in_the_sensor_they_stop_no_other_either_and_become_an_alarm(flooding, webhook, monkeypatch):
    monkeypatch.setattr(timetable, "fire_due", broken)
    flooding.poll()
    daemon = Daemon()
    for _ in range(3):
        with pytest.raises(RiverwatchError, match="The digest timer failed"):
            daemon.sense("staleness_sensor")
    assert len(flooding.messages()) == 1
    daemon.sense("run_health_sensor")
    assert ["digest timer" in message.body for message in flooding.messages()] == [True]

    monkeypatch.setattr(refresh_queue, "pending", broken)
    request_first_history(flooding.db, utcnow(), 2 * DAY)
    assert "fill_history" in [request.job_name for request in daemon.sense("history_sensor").run_requests]


def test_one_subscribers_unusable_address_costs_no_other_their_alert(flooding, shell, webhook):
    settings = yaml.safe_load(Path("riverwatch.yaml").read_text())
    settings["subscribers"].insert(0, {"name": "newcomer", "notify": "${NEWCOMER_URL}"})
    Path("riverwatch.yaml").write_text(yaml.safe_dump(settings))
    assert "the environment variable NEWCOMER_URL is not set" in shell.quick("poll", expect=1)
    assert ["major flood" in title.lower() for title in webhook.titles] == [True]
    assert webhook.pings == 0
