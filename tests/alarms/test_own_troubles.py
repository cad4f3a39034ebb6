"""Riverwatch says when it cannot watch, and a bad or a trial configuration never takes the place of a good one."""

from pathlib import Path

import pytest
import yaml

from riverwatch_dagster.clock import HOUR, MINUTE, bucket_start
from riverwatch_dagster.launch import self_check
from riverwatch_dagster.watch import disk, servers
from tests.support.shell import free_port
from tests.support.world import DUTY, OTHER, RIVER, SITE


@pytest.fixture
def flooded(world, webhook):
    world.follow_the_real_clock()
    world.configure(RIVER, subscribers=[{"name": "duty", "notify": [webhook.address()]}])
    world.service.steady(SITE, bucket_start(world.now) - HOUR, world.now, 12)
    return world


def test_polls_that_stop_are_an_urgent_alarm_that_names_the_gauges_in_flood(world):
    world.configure(RIVER, subscribers=[DUTY])
    world.service.steady(SITE, world.now - HOUR, world.now + HOUR, 12)
    world.poll()
    world.messages()
    for _ in range(20):
        world.sense_staleness(world.now + MINUTE)
    (message,) = world.messages()
    assert message.title == "URGENT: Riverwatch is not watching your rivers"
    assert "Quill River" in message.body
    world.poll()
    assert world.titles() == ["Riverwatch is watching your rivers again"]


def test_a_disk_with_little_room_is_an_alarm(world, monkeypatch):
    world.configure(SITE, subscribers=[DUTY])
    world.service.steady(SITE, world.now - HOUR, world.now)
    monkeypatch.setattr(disk, "LEAST_FREE_BYTES", 2 * disk.free_bytes())
    world.poll()
    assert ["disk" in title.lower() for title in world.titles()] == [True]


def test_a_server_that_cannot_run_is_an_alarm_until_it_does(world):
    world.configure(SITE, subscribers=[DUTY])
    world.service.steady(SITE, world.now - HOUR, world.now)
    for problems in ({"the status page": "Port 3001 is in use."}, {}):
        with world.db.transaction() as conn:
            servers.record(conn, problems)
        world.poll(world.now + MINUTE)
    down, back = world.messages()
    assert down.title == "Riverwatch cannot serve the status page"
    assert "Port 3001 is in use." in down.body
    assert back.title == "Riverwatch serves the status page again"


def test_a_poll_with_a_bad_file_uses_the_last_good_one_and_quotes_the_error(flooded, shell, webhook):
    Path("riverwatch.yaml").write_text("guages: []")
    shell.run("poll", expect=1)
    told = " ".join(message["title"] + message["message"] for message in webhook.received)
    assert "Minor flood" in told and "unknown key 'guages'" in told


def test_an_unset_variable_stops_no_other_subscriber(flooded, shell, webhook):
    subscribers = [{"name": "other", "notify": ["${UNSET_URL}"]}, {"name": "duty", "notify": [webhook.address()]}]
    shell.configure(RIVER, subscribers=subscribers)
    shell.run("poll", expect=1)
    assert any("Minor flood" in title for title in webhook.titles)


def test_a_poll_that_cannot_reach_the_database_says_so_once(flooded, shell, webhook, monkeypatch):
    monkeypatch.setattr(self_check, "_SECOND_LOOK_SECONDS", 0)
    with monkeypatch.context() as away:
        away.setenv("RIVERWATCH_DATABASE_URL", f"postgresql://nobody@127.0.0.1:{free_port()}/none")
        for _ in range(2):
            shell.quick("poll", expect=1)
    assert webhook.titles == ["Riverwatch is not watching your rivers"]
    shell.quick("poll")
    assert "Riverwatch is watching your rivers again" in webhook.titles


@pytest.mark.parametrize("has_a_file", [True, False])
def test_commands_that_only_look_apply_no_configuration(world, shell, has_a_file):
    digests = [{"name": "daily", "cron": "0 7 * * *", "to": ["duty"]}]
    world.configure(RIVER, subscribers=[DUTY], digests=digests)
    world.service.steady(SITE, world.now - HOUR, world.now)
    world.poll()
    before = world.sql("SELECT * FROM series ORDER BY series_id")
    file = Path("riverwatch.yaml")
    trial = [{"site": SITE, "flood_stages": {"major": 1}}, OTHER]
    file.write_text(yaml.safe_dump(yaml.safe_load(file.read_text()) | {"gauges": trial}))
    if not has_a_file:
        file.unlink()
    days = "--from 2024-08-25 --to 2024-08-25"
    for command in (
        "status",
        "export readings",
        "verify",
        f"backtest {days}",
        "digest daily --preview",
        "prune --dry-run",
    ):
        shell.quick(*command.split())
        assert world.sql("SELECT * FROM series ORDER BY series_id") == before, command
    assert world.messages() == []
