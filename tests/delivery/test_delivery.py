import logging
import subprocess
import sys

import pytest

from riverwatch_dagster.clock import BUCKET, HOUR, MINUTE, iso
from riverwatch_dagster.delivery.deliver import deliver
from riverwatch_dagster.demo.server import Response
from tests.support.shell import eventually, free_port
from tests.support.world import SITE, at

RIVER = {"site": SITE, "name": "Quill River", "flood_stages": {"minor": 10}}
RAISED, OVER = f"Minor flood: Quill River ({SITE}) at 11.00 ft", f"Out of flood: Quill River ({SITE}) at 7.00 ft"
TABLES = "SELECT tablename FROM pg_tables WHERE schemaname = 'riverwatch'"

# Evaluates, says so, and delivers once told to go on.
PROCESS = """
import sys
from datetime import datetime
from riverwatch_dagster.cli.opening import configured
from riverwatch_dagster.delivery.deliver import deliver
from riverwatch_dagster.evaluation.evaluate import evaluate
db, config, now = *configured(), datetime.fromisoformat(sys.argv[1])
print(len(evaluate(db, config, now).changes), flush=True)
sys.stdin.readline()
deliver(db, config, now)
"""


def watch(world, *addresses, gauge=RIVER):
    """A flood at noon that is over at 13:15."""
    world.configure(gauge, subscribers=[{"name": "duty", "notify": list(addresses)}])
    world.service.feed(SITE, at("12:00"), [11, 7, 7, 7, 7, 7])


def send(world):
    return deliver(world.db, world.config, world.now)


def test_a_webhook_and_a_mail_server_each_get_the_alarm_and_its_end_once(world, webhook, mailbox):
    watch(world, webhook.address(), mailbox.address)
    for now in (at("12:00"), at("13:15")):
        world.poll(now)
        assert (send(world).sent, send(world).sent) == (2, 0)
    assert webhook.titles == [mail["Subject"] for mail in mailbox.received] == [RAISED, OVER]
    assert [message["type"] for message in webhook.received] == ["failure", "success"]
    reference = world.messages()[0].message_id
    assert reference in webhook.received[0]["message"]
    assert reference in mailbox.received[0].get_body(["plain"]).get_content()


def test_a_name_stays_text_in_mail(world, mailbox):
    watch(world, mailbox.address, gauge=RIVER | {"name": "<script>x</script>\nBcc: eve@example.org"})
    world.poll()
    send(world)
    (mail,) = mailbox.received
    assert "<script>x</script> Bcc: eve@example.org" in mail["Subject"]
    assert mail["Bcc"] is None
    assert not any("<script>" in part.get_content() for part in mail.walk() if part.get_content_type() == "text/html")


def test_a_dead_address_is_retried_with_growing_delays_and_duplicates_nothing_at_a_live_one(world, webhook):
    watch(world, webhook.address("dead"), webhook.address("live"))
    webhook.react = lambda message: Response(500) if message["path"] == "/dead" else None
    world.poll()
    for minute in range(60):
        world.now = at("12:00") + minute * MINUTE
        send(world)
    world.poll(at("13:15"))
    send(world)
    tries = [message["title"] for message in webhook.received if message["path"] == "/dead"]
    assert set(tries[:-1]) == {RAISED}
    assert 5 <= len(tries) <= 10
    (failing,) = world.status().failing_addresses
    assert (failing.subscriber, failing.waiting, failing.since) == ("duty", 1, at("12:00"))
    _, both = (message for message in webhook.received if message["path"] == "/live")
    assert both["title"] == "Messages to duty are not getting through (+1 more)"
    assert OVER in both["message"]

    webhook.react, webhook.received = lambda message: None, []
    world.now += BUCKET
    send(world)
    crest = f"Minor flood crest: Quill River ({SITE}) 11.00 ft, now 7.00 ft"
    assert [(message["path"], message["title"]) for message in webhook.received] == [("/dead", crest)]
    assert world.status().failing_addresses == []


def test_mending_a_mistyped_address_loses_nothing(world, webhook):
    watch(world, f"json://127.0.0.1:{free_port()}/typo")
    world.poll()
    assert send(world).errors
    watch(world, webhook.address())
    send(world)
    assert webhook.titles == [RAISED]


def test_an_address_reaches_no_log_and_no_table(world, monkeypatch, caplog, capfd):
    monkeypatch.setenv("DUTY_URL", f"json://user:hunter2@127.0.0.1:{free_port()}/hunter2")
    watch(world, "${DUTY_URL}", f"json://127.0.0.1:{free_port()}/hunter2")
    world.poll()
    with caplog.at_level(logging.DEBUG):
        errors = send(world).errors
    assert len(errors) == 2
    everything = [world.sql(f"TABLE {name}") for (name,) in world.sql(TABLES)]
    assert "hunter2" not in f"{errors} {caplog.text} {capfd.readouterr()} {everything} {world.status().to_json()}"


@pytest.mark.parametrize("news", [RAISED, OVER])
@pytest.mark.parametrize(("killed", "copies"), [("before the send", 1), ("before the record", 2)])
def test_a_kill_between_phases_loses_nothing(world, webhook, killed, copies, news):
    watch(world, webhook.address())
    if news == OVER:
        world.poll()
        send(world)
        world.now += HOUR + BUCKET
    world.now += MINUTE
    world.backfill(world.now.date())
    webhook.received.clear()

    command = [sys.executable, "-c", PROCESS, iso(world.now)]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as process:
        assert process.stdout.readline() == "1\n"
        if killed == "before the record":
            webhook.react = lambda message: (process.kill(), process.wait(), None)[2]
            print(file=process.stdin, flush=True)
            process.wait()
        process.kill()
    webhook.react = lambda message: None
    world.evaluate()
    eventually(lambda: send(world).sent)
    assert webhook.titles == [news] * copies
    assert len({message["message"] for message in webhook.received}) == 1, "a repeat has the same id"


def test_what_there_was_no_time_to_try_is_a_backlog_that_the_next_delivery_sends(world, webhook):
    watch(world, webhook.address())
    world.poll(at("12:00"))
    cut_short = deliver(world.db, world.config, world.now, seconds=0)
    assert cut_short.backlog_sentence.startswith("There was no time to try 1 due message.")
    assert (world.status().backlog, webhook.titles) == (1, [])
    send(world)
    assert (world.status().backlog, webhook.titles) == (0, [RAISED])
