"""End to end, with the real daemon."""

import socket
from pathlib import Path

import httpx
import psutil

from riverwatch_dagster import paths
from riverwatch_dagster.clock import HOUR, MINUTE, utcnow
from riverwatch_dagster.db.database import connect
from riverwatch_dagster.supervise.child import Listener
from riverwatch_dagster.watch import servers
from riverwatch_dagster.watch.poll import poll
from tests.support.shell import Shell, eventually, free_port
from tests.support.world import OTHER, SITE, World


def test_the_daemon_waits_for_usgs_then_tells_of_a_flood_and_of_its_gauge_going_silent(service, webhook):
    world = World(connect(), service)
    world.follow_the_real_clock()
    duty = {"name": "duty", "notify": [webhook.address()]}
    quill = {"site": SITE, "name": "Quill", "stale_after": "1h", "flood_stages": {"minor": 10}}
    Path("broken.jinja").write_text("{% if %}")
    digest = {"name": "yearly", "rrule": "FREQ=YEARLY", "to": ["duty"], "template": "broken.jinja"}
    world.configure(quill, OTHER, usgs={"poll_every": "12h"}, subscribers=[duty], digests=[digest])
    service.go_down()

    def server_problems():
        with world.db.transaction() as conn:
            return servers.problems(conn)

    ui_port, page_port = free_port(), free_port()
    with Shell(service) as shell:
        with socket.create_server(("127.0.0.1", page_port)):
            up = shell.up(ports=(ui_port, page_port))
            problem = f"The status page cannot listen on 127.0.0.1 port {page_port}: address already in use."
            assert eventually(server_problems) == {"The status page": f"{problem} Try another --status-port."}
            assert up.output.count(problem) == 1
        eventually(lambda: not server_problems())
        assert "the digest template broken.jinja cannot be used" in up.output
        assert httpx.get(f"http://127.0.0.1:{shell.ports[0]}/server_info").is_success
        assert "Riverwatch is already running" in shell.quick("up", expect=1)
        up.wait_for("USGS cannot be reached")
        assert up.output.count("make demo") == 1

        service.recover()
        # Its last reading, whose deadline is about to pass. The poll is ours to spare waiting; only the daemon judges.
        service.feed(SITE, utcnow().replace(microsecond=0) - HOUR + MINUTE / 10, [12])
        service.feed(OTHER, utcnow().replace(microsecond=0), [5])
        poll(world.db, world.config, utcnow())
        eventually(lambda: any("silent" in title for title in webhook.titles))
        assert all("minor flood" in title.lower() for title in webhook.titles if "Quill" in title)
        assert {"stale", "silent_in_flood"} <= {event["kind"] for event in world.table("events")}
        up.wait_for("USGS answers again")
        eventually(lambda: world.sql("SELECT 1 FROM public.runs WHERE pipeline_name = 'poll' AND status = 'SUCCESS'"))
        eventually(lambda: Listener("The status page", "--status-port", "127.0.0.1", page_port).answers("/healthz", 5))
        assert httpx.get(f"http://127.0.0.1:{shell.ports[1]}/healthz").is_success

        Path("riverwatch.yaml").write_text("gauges: [")
        up.wait_for("Carrying on with the last good configuration")
        children = psutil.Process(up.process.pid).children(recursive=True)
        assert up.stop() == 0
        assert not [child for child in children if child.is_running() and child.status() != psutil.STATUS_ZOMBIE]
        assert not (paths.home() / "postgres" / "postmaster.pid").exists()
