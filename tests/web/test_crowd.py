"""The status page under a crowd, and with clients or a database that stop responding."""

import socket
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from datetime import timedelta

import pytest
from sqlalchemy import event, text

from riverwatch_dagster.clock import HOUR
from riverwatch_dagster.history import export
from riverwatch_dagster.web import server
from riverwatch_dagster.web.cache import MAX_AGE
from tests.support.shell import eventually
from tests.support.world import SITE, at
from tests.web.test_ack import flood

YEAR = f"/gauges/{SITE}.csv?span=year"


def send(site, data):
    connection = socket.create_connection((site.client.base_url.host, site.client.base_url.port), timeout=60)
    connection.sendall(data)
    return connection


def ask(site, path):
    return send(site, f"GET {path} HTTP/1.1\r\nHost: localhost\r\n\r\n".encode())


@pytest.fixture
def statements(world):
    executed = []
    event.listen(world.db.engine, "before_cursor_execute", lambda *details: executed.append(details[2]))
    return executed


def test_a_crowd_costs_the_database_little_more_than_one_visitor(world, site, statements):
    world.configure()
    paths = ["/", f"/gauges/{SITE}"]
    statements.clear()
    for path in paths:
        site.get(path)
    for_one_visitor = len(statements)

    world.now += MAX_AGE
    statements.clear()
    with ThreadPoolExecutor(20) as crowd:
        assert all(SITE in reply.text for reply in crowd.map(site.get, paths * 40))
    assert 0 < len(statements) <= 2 * for_one_visitor


def test_a_page_is_never_more_than_five_seconds_old(world, site):
    world.configure()
    world.service.feed(SITE, at("12:00"), [7.25])
    site.get("/alarms")
    world.poll()

    # The page is new, but is made from the report that the earlier request loaded.
    world.now += timedelta(seconds=4)
    assert "7.25 ft" not in site.words()
    world.now += timedelta(seconds=1)
    assert "7.25 ft" in site.words()


def test_a_page_does_not_outlast_a_clock_that_is_put_back(world, site):
    world.configure()
    assert "As of Sun 25 Aug 12:00" in site.words()
    world.now -= HOUR
    assert "As of Sun 25 Aug 11:00" in site.words()


def test_a_cached_page_is_the_same_compressed_or_not(world, site):
    world.configure()
    compressed = site.get("/")
    plain = site.client.get("/", headers={"Accept-Encoding": "identity"})
    assert compressed.headers["Content-Encoding"] == "gzip"
    assert "Content-Encoding" not in plain.headers
    assert compressed.text == plain.text
    assert compressed.headers["Content-Type"] == plain.headers["Content-Type"] == "text/html; charset=utf-8"


def test_a_visitor_sees_their_own_acknowledgement_at_once(world, site):
    link = flood(world, site.url)
    assert "Acknowledged" not in site.words()
    site.client.post(link)
    assert "Acknowledged" in site.words()


def test_abandoned_downloads_are_dropped_and_delay_no_acknowledgement(world, site, monkeypatch):
    link = flood(world, site.url)
    started, stopped, clients_have_left = [], threading.Event(), threading.Event()
    real_rows = export.rows

    def endless_the_first_time(*arguments):
        started.append(arguments)
        try:
            while len(started) == 1:
                clients_have_left.wait()
                yield ("row",)
            yield from real_rows(*arguments)
        finally:
            stopped.set()

    monkeypatch.setattr(export, "rows", endless_the_first_time)
    with ExitStack() as clients:
        clients.callback(clients_have_left.set)
        for number in range(200):
            clients.enter_context(ask(site, f"{YEAR}&visitor={number}"))
        eventually(lambda: started)

        assert "Acknowledged by duty" in site.client.post(link).text
        assert site.get("/healthz").text == "ok\n"
        assert SITE in site.words()

    assert stopped.wait(60), "the download under way ends when its client hangs up"
    assert SITE in site.get(f"{YEAR}&visitor=0").text, "its unfinished table was not kept"
    assert len(started) < 20, "those in the queue never start"


def test_healthz_answers_while_the_database_does_not(world, site):
    world.configure()
    world.poll()
    with world.db.transaction() as conn:
        conn.execute(text("LOCK TABLE settings"))
        assert "no answer from its database" in site.get("/healthz", 503).text
    assert site.get("/healthz").text == "ok\n"


@pytest.mark.parametrize("sent", [b"", b"GET / HTTP/1.1\r\nHost: lo"], ids=["nothing", "half a request"])
def test_an_idle_connection_is_closed(site, monkeypatch, sent):
    monkeypatch.setattr(server, "IDLE_SECONDS", 0.2)
    with send(site, sent) as connection:
        assert connection.recv(1) == b""


def test_a_connection_that_waits_for_its_answer_is_not_idle(world, site, monkeypatch):
    monkeypatch.setattr(server, "IDLE_SECONDS", 0.2)
    world.configure()
    with world.db.transaction() as conn:
        conn.execute(text("LOCK TABLE settings"))
        with ask(site, "/healthz") as connection:
            assert connection.recv(12) == b"HTTP/1.1 503"
