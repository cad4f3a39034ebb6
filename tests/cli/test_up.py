"""End to end, with the real daemon."""

from pathlib import Path

import httpx
import psutil

from riverwatch_dagster import paths
from riverwatch_dagster.clock import HOUR, MINUTE, utcnow
from riverwatch_dagster.db.database import connect
from riverwatch_dagster.watch.poll import poll
from tests.support.shell import Shell, eventually
from tests.support.world import SITE, World


def test_the_sensors_record_a_gauge_that_stops_and_returns(service, webhook):
    world = World(connect(), service)
    world.follow_the_real_clock()
    duty = {"name": "duty", "notify": [webhook.address()]}
    world.configure({"site": SITE, "name": "Quill", "stale_after": "1h"}, usgs={"poll_every": "1m"}, subscribers=[duty])
    # The gauge's last reading, whose deadline passes half a minute from now.
    service.feed(SITE, utcnow().replace(microsecond=0) - HOUR + MINUTE / 2, [5])
    poll(world.db, world.config, utcnow())

    def poll_twice():
        """Beside the schedule's own polls, to spare minutes of waiting. Only the daemon judges and delivers."""
        for _ in range(2):
            poll(world.db, world.config, utcnow())

    with Shell(service) as shell:
        up = shell.up()
        assert httpx.get(f"http://127.0.0.1:{shell.ports[0]}/server_info").is_success
        assert "Riverwatch is already running" in shell.run("up", expect=1).stderr
        eventually(lambda: world.events("stale"))
        poll_twice()
        eventually(lambda: webhook.titles)
        service.feed(SITE, utcnow().replace(microsecond=0), [6])
        poll_twice()
        eventually(lambda: len(webhook.titles) == 2)
        eventually(lambda: world.sql("SELECT 1 FROM public.runs WHERE pipeline_name = 'poll' AND status = 'SUCCESS'"))
        assert webhook.titles == [f"Gauge silent: Quill ({SITE})", f"Gauge reporting again: Quill ({SITE})"]
        kinds = [event["kind"] for event in world.table("events")]
        assert kinds == ["stale", "outage_opened", "fresh", "outage_closed"]
        assert [outage["end_ts"] is not None for outage in world.table("outages")] == [True]
        assert httpx.get(f"http://127.0.0.1:{shell.ports[1]}/healthz").is_success

        Path("riverwatch.yaml").write_text("gauges: [")
        up.wait_for("Carrying on with the last good configuration")
        children = psutil.Process(up.process.pid).children(recursive=True)
        assert up.stop() == 0
        assert not [child for child in children if child.is_running() and child.status() != psutil.STATUS_ZOMBIE]
        assert not (paths.home() / "postgres" / "postmaster.pid").exists()


def test_when_usgs_cannot_be_reached_up_stays_up_and_points_to_the_demo(service):
    with Shell(service) as shell:
        shell.configure(SITE)
        service.go_down()
        up = shell.up()
        up.wait_for("USGS cannot be reached")
        assert up.output.count("make demo") == 1
        assert up.process.poll() is None
