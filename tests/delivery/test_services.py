"""Each service's own limits and habits, against stand-ins for them on loopback."""

import json
import time
from pathlib import Path
from urllib.parse import parse_qs

import pytest
from apprise.plugins import discord, opsgenie, pagerduty, pushover

from riverwatch_dagster.clock import BUCKET, MINUTE
from riverwatch_dagster.delivery import heartbeat
from riverwatch_dagster.delivery.deliver import deliver, due_messages
from riverwatch_dagster.demo.server import Response, Server
from riverwatch_dagster.digests import timetable
from riverwatch_dagster.notify.channel import Channel, size
from riverwatch_dagster.notify.layout import text_body
from tests.support.receivers import Mailbox
from tests.support.world import OTHER, QUILL, RIVER, SITE, STAGES, at


class Sink(Server):
    def __init__(self):
        self.requests = []

    def respond(self, request):
        self.requests.append(request)
        return Response.json({"requestId": "r1", "status": 1})

    @property
    def bodies(self):
        return [json.loads(request.body) for request in self.requests]


@pytest.fixture
def sink():
    with Sink() as server:
        yield server


def to(*urls, **more):
    return {"name": "duty", "notify": list(urls), **more}


def step(world, *clocks, day=25):
    for clock in clocks:
        world.poll_at(clock, day=day)
        world.deliver()


@pytest.mark.parametrize(("name", "limit"), [("discord", 2000), ("pushover", 1024)])
def test_a_long_message_is_fitted_worst_first_and_the_rest_follows(world, sink, monkeypatch, name, limit):
    monkeypatch.setattr(discord.NotifyDiscord, "notify_url", sink.origin)
    monkeypatch.setattr(pushover.NotifyPushover, "notify_url", sink.origin)
    url = {"discord": f"discord://{'1' * 18}/{'t' * 68}", "pushover": f"pover://{'u' * 30}@{'t' * 30}"}[name]
    sites = [f"0100{n:04}" for n in range(1, 31)]
    gauges = ({"site": site, "name": "SKAGIT RIVER NEAR MOUNT VERNON, WA", "flood_stages": STAGES} for site in sites)
    world.configure(*gauges, subscribers=[to(url)])
    for site in sites:
        world.service.feed(site, at("12:00"), [25 if site == sites[-1] else 11])
    step(world, "12:00")
    if name == "discord":
        texts = [body["content"] for body in sink.bodies]
    else:
        texts = [parse_qs(request.body.decode())["message"][0] for request in sink.requests]
    assert max(map(len, texts)) <= limit
    first = texts[0]
    assert first.index(sites[-1]) < first.index(sites[0])
    assert first.endswith(f"{30 - sum(site in first for site in sites)} more gauges to follow.")
    assert all(site in "".join(texts) for site in sites)


@pytest.mark.parametrize("room", [1, 30, 60, 200, 5000])
def test_plain_text_is_cut_by_lines(room):
    text = "\n".join(f"Río {n} is calm" for n in range(100))
    fitted = text_body(text, room, Channel(room))
    assert size(fitted) <= room
    assert fitted == text if room == 5000 else room < 30 or fitted.endswith("more lines left out.")


class Strict(Mailbox):
    async def handle_RCPT(self, server, session, envelope, address, options):
        if address.startswith("gone"):
            return "550 5.1.1 No such user"
        envelope.rcpt_tos.append(address)
        return "250 OK"


def test_a_dead_recipient_neither_starves_nor_floods_the_other_and_urgent_mail_is_marked(world):
    with Strict() as mailbox:
        world.configure(RIVER, subscribers=[to(mailbox.address + ",gone@example.org")])
        world.service.feed(SITE, at("12:00"), [14, 14, 15])
        step(world, "12:00", "12:05", "12:30")
    assert [mail["Subject"] for mail in mailbox.received] == [
        f"Minor flood: {QUILL} at 14.00 ft",
        f"Moderate flood: {QUILL} at 15.00 ft (+1 more)",
    ]
    assert {mail["X-Priority"] for mail in mailbox.received} == {"1"}
    assert "recipient 2" in world.status().failing_addresses[0].error


def test_a_slow_webhook_gets_thirty_seconds_unless_its_url_says_otherwise(world, webhook):
    world.configure(
        RIVER, subscribers=[to(webhook.address("slow"), webhook.address("hasty") + "?rto=0.2", webhook.address())]
    )
    world.service.feed(SITE, at("12:00"), [11])
    done = []
    webhook.react = lambda message: (message["path"] != "/hook" and time.sleep(1), done.append(message["path"]))[1]
    step(world, "12:00")
    assert done[0] == "/hook", "a slow address holds up no other"
    assert ["address 2" in address.error for address in world.status().failing_addresses] == [True]


def test_an_address_that_comes_back_gets_how_things_stand(world, webhook):
    world.configure(RIVER, subscribers=[to(webhook.address())])
    world.service.steady(SITE, at("12:00"), at("20:00"), 25)
    world.service.feed(SITE, at("19:45"), [24, 23])
    webhook.react = lambda message: Response(503)
    step(world, "12:00", "13:00", "15:00", "19:00")
    webhook.react, webhook.received = lambda message: None, []
    step(world, "20:00", "20:05")
    assert webhook.titles == [f"Major flood: {QUILL} at 23.00 ft"]


def test_a_waiting_message_does_not_end_an_alarm_that_began_again_under_a_silence(world, webhook):
    levee = {"name": "levee", "site": SITE, "above": 10}
    world.configure(RIVER | {"flood_stages": {}}, subscribers=[to(webhook.address())], alarms=[levee])
    world.service.feed(SITE, at("12:00"), [11, *[9.5] * 6, 11, 11, 11, 11])
    step(world, "12:00")
    webhook.react = lambda message: Response(503)
    step(world, "13:30")
    world.silence(SITE, at("18:00"))
    step(world, "14:00")
    webhook.react, webhook.received = lambda message: None, []
    step(world, "14:30")
    step(world, "18:00")
    assert webhook.titles[0] == "Riverwatch can reach you again"
    assert "levee: above 10.00 ft since Sun 25 Aug 13:45" in webhook.received[1]["message"]
    assert "cleared" not in str(webhook.received)


def test_a_new_message_is_tried_at_once_whatever_is_backing_off_or_refused(world, webhook):
    world.configure(RIVER, RIVER | {"site": OTHER, "name": "Bracken"}, subscribers=[to(webhook.address())])
    world.service.feed(SITE, at("12:00"), [11])
    world.service.feed(OTHER, at("12:22"), [25])
    taken = []
    webhook.react = lambda m: Response(400) if "Quill" in m["title"] + m["message"] else taken.append(m["title"])
    step(world, "12:00", "12:01", "12:05", "12:10", "12:20")
    assert not due_messages(world.db, world.config, at("12:22"))
    step(world, "12:22")
    assert taken == [f"Major flood: Bracken ({OTHER}) at 25.00 ft"]


def test_an_address_that_fails_for_half_an_hour_is_an_alarm_for_the_others_and_stops_the_heartbeat(world, webhook):
    chief = {"name": "chief", "notify": [webhook.address("chief")], "gauges": []}
    world.configure(RIVER, subscribers=[to(webhook.address()), chief], heartbeat_url=f"{webhook.origin}/ping")
    world.service.steady(SITE, at("12:00"), at("14:00"), 11)
    webhook.react = lambda message: Response(503) if message["path"] == "/hook" else None
    step(world, "12:00", "12:25", "12:30")
    assert "cannot reach duty" in heartbeat.ping(world.db, world.config, world.now)
    webhook.react = lambda message: None
    step(world, "12:45", "12:50")
    assert (heartbeat.ping(world.db, world.config, world.now), webhook.pings) == (None, 1)
    assert [message["title"] for message in webhook.received if message["path"] == "/chief"] == [
        "Messages to duty are not getting through",
        "Messages to duty no longer fail",
    ]


def test_a_renamed_subscriber_hears_of_the_flood_that_never_reached_them(world, webhook):
    world.configure(RIVER, subscribers=[to("json://127.0.0.1:9/dead")])
    world.service.feed(SITE, at("12:00"), [21, 17, 13, *[9] * 6])
    step(world, "12:00", "13:45")
    world.configure(RIVER, subscribers=[to(webhook.address()) | {"name": "on-call"}])
    step(world, "14:00", "14:15")
    assert webhook.titles == [f"Major flood crest: {QUILL} 21.00 ft, now 9.00 ft"]
    assert world.status().failing_addresses == []


def test_a_process_with_an_older_configuration_deletes_nothing(world, webhook):
    world.configure(RIVER, subscribers=[to(webhook.address())])
    older = world.config
    subscribers = [to(webhook.address()), {"name": "new", "notify": [webhook.address("new")]}]
    world.configure(RIVER, subscribers=subscribers, alarms=[{"name": "levee", "site": SITE, "above": 10}])
    newer = world.config
    world.service.feed(SITE, at("12:00"), [21, 17, 13, *[9] * 6])
    world.poll()
    world.config = older
    step(world, "12:05", "13:45")
    assert world.events("alarm_withdrawn") == []
    world.config = newer
    step(world, "13:50")
    assert [m["title"] for m in webhook.received if m["path"] == "/new"] == [
        f"Major flood crest: {QUILL} 21.00 ft, now 9.00 ft"
    ]


@pytest.mark.parametrize("url", ["opsgenie://abcd1234", "pagerduty://intkey@apikey"])
def test_on_a_pager_each_rise_calls_and_the_end_resolves_only_that_gauges_incidents(world, sink, monkeypatch, url):
    for lookup in (opsgenie.OPSGENIE_API_LOOKUP, pagerduty.PAGERDUTY_API_LOOKUP):
        for region in list(lookup):
            monkeypatch.setitem(lookup, region, sink.origin + "/alerts")
    world.configure(RIVER, RIVER | {"site": OTHER, "name": "Bracken"}, subscribers=[to(url)])
    world.service.feed(SITE, at("12:00"), [14, 15, 11, *[7] * 10])
    world.service.steady(OTHER, at("12:00"), at("15:00"), 11)
    step(world, "12:00", "12:15")
    world.acknowledge()
    step(world, "13:45", "14:45")
    opened, resolved = {}, []
    for request, body in zip(sink.requests, sink.bodies, strict=True):
        if body.get("event_action") == "resolve" or request.path.endswith("/close"):
            resolved.append(body.get("dedup_key") or request.path.split("/")[2])
        else:
            opened[body.get("dedup_key") or body["alias"]] = "Quill" in json.dumps(body)
    assert sorted(opened.values()) == [False, True, True]
    assert sorted(resolved) == sorted(key for key, is_quill in opened.items() if is_quill)


def test_of_the_digests_that_waited_only_the_newest_goes_and_no_template_stops_it(world, webhook):
    Path("ours.jinja").write_text("{{ say.local(none, timezone) }}")
    digest = {"name": "hourly", "rrule": "FREQ=HOURLY", "to": "duty", "template": "ours.jinja"}
    world.configure(RIVER, subscribers=[to(webhook.address())], digests=[digest])
    fired = [timetable.fire_due(world.db, world.config, at("12:00") + n * 4 * BUCKET + MINUTE) for n in range(4)]
    assert fired == [[], ["hourly"], ["hourly"], ["hourly"]]
    assert deliver(world.db, world.config, at("15:05")).sent == 1
    assert "15:01" in webhook.received[0]["message"]
