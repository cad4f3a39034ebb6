import subprocess
import sys
from contextlib import suppress

import httpx
from prometheus_client.parser import text_string_to_metric_families
from sqlalchemy import NullPool, create_engine, text

from riverwatch_dagster.clock import MINUTE
from riverwatch_dagster.watch.poll import poll
from riverwatch_dagster.web.cache import MAX_AGE
from tests.support.shell import eventually, free_port
from tests.support.world import OTHER, SITE, at


def test_api_status_is_the_report(world, site):
    world.configure()
    world.service.steady(SITE, at("11:00"), at("12:00"))
    world.poll()

    reply = site.get("/api/status")
    assert (reply.content, reply.headers["Content-Type"]) == (world.status().to_json(), "application/json")


def test_healthz_fails_when_polling_stops_but_not_when_usgs_does(world, site):
    world.configure()
    assert "no poll yet" in site.get("/healthz", 503).text
    world.service.go_down()
    world.poll()
    assert site.get("/healthz").text == "ok\n"
    world.now += 13 * MINUTE
    assert "Polls have stopped: the last one was 13 min ago" in site.get("/healthz", 503).text


def test_polls_that_nothing_evaluates_are_not_watching_anywhere(world, site):
    world.configure()
    world.poll()
    world.now += 13 * MINUTE
    poll(world.db, world.config, world.now)

    assert "Evaluations have stopped" in site.get("/healthz", 503).text
    assert "Evaluations have stopped" in site.words()
    assert site.get("/api/status").json()["stopped"] == ["evaluations"]
    metrics = site.get("/metrics").text
    assert "riverwatch_watching 0.0" in metrics
    assert 'riverwatch_duty_stopped{duty="evaluations"} 1.0' in metrics
    assert 'riverwatch_duty_stopped{duty="polls"} 0.0' in metrics


def test_metrics_parse_and_a_gauge_never_seen_has_no_value(world, site):
    world.configure({"site": SITE, "flood_stages": {"minor": 4}}, OTHER)
    world.service.steady(SITE, at("11:00"), at("12:00"))
    world.poll()

    families = text_string_to_metric_families(site.get("/metrics").text)
    samples = {(s.name.removeprefix("riverwatch_"), *s.labels.values()): s.value for f in families for s in f.samples}
    assert {key[0]: value for key, value in samples.items() if SITE in key} == {
        "series_value": 5,
        "series_reading_timestamp_seconds": at("12:00").timestamp(),
        "series_stale": 0,
        "series_flood_category": 2,
    }
    assert not [key for key in samples if OTHER in key]
    ones = [
        ("watching",),
        ("polling",),
        ("source_up",),
        ("open_alarms", "flood"),
        ("series", "active"),
        ("series", "unknown"),
    ]
    assert [samples[key] for key in ones] == [1] * 6


def test_a_mistaken_address_gets_a_sentence(world, site):
    world.configure()
    assert "does not watch gauge 01000002" in site.words(f"/gauges/{OTHER}", 404)
    assert 'write "01000001"' in site.words("/gauges/1000001.csv", 404)
    assert "is not a USGS site number" in site.words("/gauges/%00", 404)
    assert "no such page" in site.words("/no/such/page", 404)
    assert "day, week, month, year" in site.words(f"/gauges/{SITE}?span=decade", 400)
    assert "must be a number" in site.words("/?page=two", 400)
    assert site.client.post("/").status_code == 405


def test_a_database_that_goes_away_gives_503_until_it_is_back(world, site):
    world.configure()
    site.get("/")
    world.now += MAX_AGE
    world.db.engine.dispose()
    name = world.db.url.database
    with create_engine(world.db.url.set(database="postgres"), poolclass=NullPool).connect() as admin:
        admin.execute(text(f"ALTER DATABASE {name} ALLOW_CONNECTIONS false"))
        admin.commit()
        for path in ("/", f"/gauges/{SITE}", f"/gauges/{SITE}.csv", "/api/status", "/metrics", "/healthz"):
            reply = site.get(path, 503)
            assert "This is not an all-clear" in reply.text
            assert name not in reply.text
            assert "default-src 'none'" in reply.headers["Content-Security-Policy"]
        admin.execute(text(f"ALTER DATABASE {name} ALLOW_CONNECTIONS true"))
        admin.commit()
    assert SITE in site.words()


def test_the_command_serves_a_new_home_and_refuses_a_port_in_use(shell):
    shell.configure(SITE)
    port = free_port()
    shell.start("page", "--port", port).wait_for("Ctrl-C")

    def page():
        with suppress(httpx.ConnectError):
            return httpx.get(f"http://127.0.0.1:{port}/", timeout=60)

    assert "no poll yet" in eventually(page).text
    assert "Try another --port" in shell.quick("page", "--port", port, expect=1)


def test_the_page_loads_no_dagster():
    script = "import sys, riverwatch_dagster.web.app; print('dagster' in sys.modules)"
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "False\n"
