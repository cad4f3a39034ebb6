"""A real `riverwatch up` with parts that hang. Each ends with a flood that is told, without anyone's help."""

import os
import subprocess
import threading
import time
from contextlib import suppress
from pathlib import Path

import httpx
import psutil
import pytest
import yaml
from sqlalchemy import text
from sqlalchemy.exc import DBAPIError

from riverwatch_dagster import paths
from riverwatch_dagster.clock import MINUTE, utcnow
from tests.support.relay import Relay
from tests.support.shell import eventually
from tests.support.world import SITE

pytestmark = pytest.mark.soak

NOT_WATCHING = "Riverwatch is not watching your rivers"


def hears(webhook, words, seconds=300):
    eventually(lambda: any(words in title for title in webhook.titles), seconds)


def flood_is_told(service, webhook, seconds=300):
    service.feed(SITE, utcnow().replace(microsecond=0) - MINUTE / 60, [12])
    hears(webhook, "Minor flood", seconds)


def health(shell):
    return httpx.get(f"http://127.0.0.1:{shell.ports[1]}/healthz", timeout=5)


def started(shell):
    up = shell.up()
    eventually(lambda: health(shell).is_success)
    return up


@pytest.fixture
def embedded(service, webhook, shell):
    """A calm river, watched with the embedded database."""
    service.steady(SITE, utcnow().replace(microsecond=0) - 180 * MINUTE, utcnow())
    gauge = {"site": SITE, "flood_stages": {"minor": 10}}
    duty = {"name": "duty", "notify": [webhook.address()]}
    shell.configure(gauge, subscribers=[duty], usgs={"poll_every": "1m"}, history_from=utcnow().date())


@pytest.mark.parametrize("word", ["code-server", "dagster-daemon"])
def test_a_frozen_process_is_restarted(calm, shell, webhook, word):
    up = started(shell)
    up.member(word).suspend()
    up.wait_for("has hung")
    flood_is_told(calm.service, webhook)
    assert up.stop() == 0


def test_a_frozen_database_is_restarted_and_healthz_answers_meanwhile(embedded, service, shell, webhook):
    up = started(shell)
    server = psutil.Process(int((paths.home() / "postgres" / "postmaster.pid").read_text().split()[0]))
    for process in (server, *server.children()):
        with suppress(psutil.NoSuchProcess):
            process.suspend()
    eventually(lambda: health(shell).status_code == 503, 30)
    up.wait_for("The database has hung")
    flood_is_told(service, webhook)
    assert up.stop() == 0


def test_a_poll_that_freezes_while_holding_its_lock_is_killed(calm, shell, webhook):
    up = started(shell)
    asked, released = threading.Event(), threading.Event()
    calm.service.fault = lambda request: (
        (asked.set(), released.wait(20), None)[2] if "/continuous/" in request.path else None
    )
    assert asked.wait(120)
    for process in up.runs():
        process.suspend()
    released.set()
    up.wait_for("A run has hung")
    flood_is_told(calm.service, webhook)


def test_a_relay_that_swallows_traffic_delays_a_flood_and_does_not_hold_up_a_stop(calm, shell, webhook, monkeypatch):
    with Relay(os.environ["RIVERWATCH_DATABASE_URL"]) as relay:
        monkeypatch.setenv("RIVERWATCH_DATABASE_URL", relay.url)
        up = started(shell)
        relay.is_swallowing = True
        time.sleep(35)
        relay.is_swallowing = False
        flood_is_told(calm.service, webhook, 400)
        relay.is_swallowing = True
        assert up.stop() == 0


def test_a_database_that_stays_away_is_told_directly_and_so_is_its_return(calm, shell, webhook, monkeypatch):
    with Relay(os.environ["RIVERWATCH_DATABASE_URL"]) as relay:
        monkeypatch.setenv("RIVERWATCH_DATABASE_URL", relay.url)
        up = started(shell)
        relay.is_swallowing = True
        hears(webhook, NOT_WATCHING, 420)
        relay.is_swallowing = False
        hears(webhook, "your rivers again", 480)
        flood_is_told(calm.service, webhook)
        up.stop()
    assert sum(NOT_WATCHING in title for title in webhook.titles) == 1


def test_a_transaction_left_open_is_named_to_subscribers(calm, shell, webhook):
    started(shell)
    with calm.db.engine.connect() as psql:
        psql.execute(text("SET idle_in_transaction_session_timeout = 0"))
        pid = psql.execute(text("SELECT pg_backend_pid()")).scalar()
        psql.execute(text("UPDATE monitoring_state SET series_id = series_id"))
        eventually(lambda: any(str(pid) in message["message"] for message in webhook.received), 600)
        shell.run("doctor", expect=1, timeout=120)
        with suppress(DBAPIError):
            psql.rollback()
    flood_is_told(calm.service, webhook)


def test_polls_that_stop_while_the_sensors_run_are_an_alarm(calm, shell, webhook):
    started(shell)
    selector = '{scheduleName: "poll_schedule", repositoryName: "__repository__", repositoryLocationName: "riverwatch"}'

    def ask(query):
        return httpx.post(f"http://127.0.0.1:{shell.ports[0]}/graphql", json={"query": query}).json()["data"]

    state = ask(f"{{scheduleOrError(scheduleSelector: {selector}) {{... on Schedule {{scheduleState {{id}}}}}}}}")
    ask(f'mutation {{stopRunningSchedule(id: "{state["scheduleOrError"]["scheduleState"]["id"]}") {{__typename}}}}')
    hears(webhook, NOT_WATCHING, 420)
    assert "Polls have stopped" in health(shell).text
    ask(f"mutation {{startSchedule(scheduleSelector: {selector}) {{__typename}}}}")
    flood_is_told(calm.service, webhook)


@pytest.fixture
def small_disk(tmp_path):
    home = tmp_path / "home"
    home.mkdir()
    if subprocess.run(["mount", "-t", "tmpfs", "-o", "size=400m", "tmpfs", home], capture_output=True).returncode:
        pytest.skip("this user cannot mount a small file system")
    yield home
    subprocess.run(["umount", "--lazy", home], check=True)


def test_a_disk_that_fills_is_told_before_and_after(small_disk, embedded, service, shell, webhook):
    up = started(shell)
    eventually(lambda: any("disk" in title.lower() for title in webhook.titles))
    filler = small_disk / "filler"
    with suppress(OSError), filler.open("wb", buffering=0) as file:
        while True:
            file.write(bytes(1 << 16))
    service.feed(SITE, utcnow().replace(microsecond=0), [12])
    eventually(lambda: any(NOT_WATCHING in title or "Minor flood" in title for title in webhook.titles), 600)
    filler.unlink()
    hears(webhook, "Minor flood", 400)
    assert up.stop() == 0
    assert "Traceback" not in up.output


def test_a_bad_cron_line_and_then_a_reboot_with_it_leave_the_rivers_watched(calm, shell, webhook):
    up = started(shell)
    file = Path("riverwatch.yaml")
    digest = {"name": "daily", "cron": "0 7 * mon *", "to": ["duty"]}
    file.write_text(yaml.safe_dump(yaml.safe_load(file.read_text()) | {"digests": [digest]}))
    eventually(lambda: any("0 7 * mon *" in message["message"] for message in webhook.received))
    shell.run("doctor", expect=1)
    assert up.stop() == 0
    shell.up(ports=shell.ports)
    flood_is_told(calm.service, webhook)
    assert len(webhook.titles) == 2
