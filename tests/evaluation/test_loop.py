import threading
from datetime import timedelta
from pathlib import Path

import pytest

from riverwatch_dagster.clock import HOUR, MINUTE, utcnow
from riverwatch_dagster.evaluation import loop
from riverwatch_dagster.evaluation.evaluate import evaluate
from riverwatch_dagster.watch.poll import poll
from tests.support.shell import eventually
from tests.support.world import OTHER, SITE


def threads():
    return [thread for thread in threading.enumerate() if thread.name in ("alert loop", "delivery")]


@pytest.fixture
def alert_loop(world, monkeypatch):
    monkeypatch.setattr(loop, "PAUSE_SECONDS", 0.1)
    running = loop.AlertLoop()
    yield running
    running.keep_running(timedelta())
    eventually(lambda: not threads())


def test_it_outlives_a_bad_round_and_tells_each_flood_while_addresses_hang(world, webhook, alert_loop, caplog):
    world.follow_the_real_clock()
    released, hanging = threading.Event(), [f"hangs/{number}" for number in range(10)]
    webhook.react = lambda message: (message["path"].startswith("/hangs") and released.wait(60), None)[1]

    def heard():
        return [message for message in webhook.received if message["path"] == "/answers"]

    world.configure(
        *({"site": site, "flood_stages": {"minor": 10}} for site in (SITE, OTHER)),
        subscribers=[{"name": "duty", "notify": [*map(webhook.address, hanging), webhook.address("answers")]}],
    )
    good = Path("riverwatch.yaml").read_text()
    Path("riverwatch.yaml").write_text("gauges: [")
    poll(world.db, world.config, utcnow())
    alert_loop.keep_running(HOUR)
    eventually(lambda: "riverwatch.yaml, line" in caplog.text)
    Path("riverwatch.yaml").write_text(good)
    try:
        for count, site in enumerate((SITE, OTHER), 1):
            world.service.feed(site, utcnow().replace(microsecond=0) - MINUTE, [12])
            poll(world.db, world.config, utcnow())
            eventually(lambda count=count: len(heard()) == count, 25)
    finally:
        released.set()


def test_it_evaluates_when_a_deadline_passes_and_not_while_there_is_no_news(world, alert_loop, monkeypatch):
    world.follow_the_real_clock()
    world.configure({"site": SITE, "stale_after": "1h"})
    world.service.feed(SITE, utcnow().replace(microsecond=0) - MINUTE, [5])
    world.poll()
    rounds, evaluations, ahead = [], [], [timedelta()]
    monkeypatch.setattr(loop, "utcnow", lambda: rounds.append(1) or utcnow() + ahead[0])
    monkeypatch.setattr(loop, "evaluate", lambda *a, **k: evaluations.append(evaluate(*a, **k)))
    alert_loop.keep_running(HOUR)
    eventually(lambda: len(rounds) > 3)
    assert not evaluations
    ahead[0] = HOUR
    eventually(lambda: evaluations, 25)
    assert [found.edges.went_stale for found in evaluations] == [1]
