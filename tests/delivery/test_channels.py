"""What goes over the wire. Every plugin is patched to a loopback sink, in this process only."""

import json
import re
import string
from urllib.parse import parse_qs

import pytest
from apprise.plugins import discord, opsgenie, pagerduty, pushover, slack, telegram, twilio

from riverwatch_dagster.clock import BUCKET, HOUR
from riverwatch_dagster.demo.server import Response, Server
from riverwatch_dagster.digests import timetable
from riverwatch_dagster.notify import ack_links
from tests.support.timeline import NOON, ramp
from tests.support.world import OTHER, RIVER, SITE, STAGES, at

PAGE = "https://rivers.county.example.org"
SKAGIT = RIVER | {"name": "SKAGIT RIVER NEAR MOUNT VERNON, WA"}
SAUK = RIVER | {"name": "SAUK RIVER AB WHITE CHUCK RIVER NR  DARRINGTON, WA"}
URLS = {
    "slack": "slack://T1JJ3T3L2/A1BRTD4JD/TIiajkdnlazkcOXrIdevi7FQ",
    "discord": f"discord://{'1' * 18}/{'t' * 68}",
    "telegram": "tgram://123456789:abcdefg_hijklmnop/100200300",
    "twilio": f"twilio://AC{'a' * 32}:{'b' * 32}@15555550100/15555550101",
    "pushover": f"pover://{'u' * 30}@{'t' * 30}",
    "pagerduty": "pagerduty://intkey@apikey",
}
GSM = set(string.ascii_letters + string.digits + " \r\n!\"#$%&'()*+,-./:;<=>?@_")


class Sink(Server):
    def __init__(self):
        self.requests = []

    def respond(self, request):
        self.requests.append(request)
        return (
            Response(200, b"ok")
            if request.path.startswith("/slack")
            else Response.json({"ok": True, "status": 1, "result": {}})
        )

    @property
    def texts(self):
        return [parse_qs(one.body.decode())["Body"][0] for one in self.requests]

    @property
    def bodies(self):
        return [json.loads(one.body) for one in self.requests]


@pytest.fixture
def sink(monkeypatch):
    with Sink() as server:
        monkeypatch.setattr(slack.NotifySlack, "webhook_url", server.origin + "/slack")
        monkeypatch.setattr(slack.NotifySlack, "api_url", server.origin + "/slack/{}")
        monkeypatch.setattr(discord.NotifyDiscord, "notify_url", server.origin + "/discord")
        monkeypatch.setattr(telegram.NotifyTelegram, "notify_url", server.origin + "/telegram/")
        monkeypatch.setattr(twilio.NotifyTwilio, "notify_sms_url", server.origin + "/twilio/{sid}")
        monkeypatch.setattr(twilio.NotifyTwilio, "notify_call_url", server.origin + "/call/{sid}")
        monkeypatch.setattr(pushover.NotifyPushover, "notify_url", server.origin + "/pushover")
        for lookup in (opsgenie.OPSGENIE_API_LOOKUP, pagerduty.PAGERDUTY_API_LOOKUP):
            for region in list(lookup):
                monkeypatch.setitem(lookup, region, server.origin + "/pager")
        yield server


def ntfy(sink):
    return sink.origin.replace("http", "ntfy") + "/rivers?mode=private"


def start(world, *urls, gauges=(SKAGIT,), values=(20.5, 21, 21.5, 22), **more):
    world.configure(*gauges, subscribers=[{"name": "duty", "notify": list(urls)}], **{"public_url": PAGE} | more)
    for gauge in gauges:
        world.service.feed(gauge["site"], NOON - (len(values) - 1) * BUCKET, values)
    step(world, 0)


def step(world, *hours):
    for one in hours:
        world.poll(NOON + one * HOUR)
        assert world.deliver().errors == []


def test_markup_in_a_name_is_delivered_to_every_service(world, sink, webhook, mailbox):
    odd = RIVER | {"name": "Mill <b>&amp; Fox_s *Weir* @everyone <!channel> `x`", "note": "Close Hwy 20\nat 21 ft"}
    start(world, *URLS.values(), ntfy(sink), webhook.address(), mailbox.address, gauges=[odd])
    (mail,) = mailbox.received
    assert "<b>&amp;" in mail.get_body(["plain"]).get_content()
    assert len(sink.requests) == 7


def test_discord_is_told_to_ping_nobody_and_markup_stays_text(world, sink):
    start(world, URLS["discord"], gauges=[RIVER | {"name": "*Weir* @everyone"}])
    assert sink.bodies[0].get("allowed_mentions") == {"parse": []} or "@everyone" not in sink.bodies[0]["content"]


def test_a_gauges_note_is_in_its_message(world, webhook):
    start(world, webhook.address(), gauges=[RIVER | {"note": "Close Highway 20 at 21 ft"}])
    assert "Highway 20" in webhook.received[0]["message"]


@pytest.mark.parametrize("page", [PAGE, "https://r.example"])
def test_an_sms_keeps_its_ack_link(world, sink, page):
    start(world, URLS["twilio"], public_url=page)
    assert "/ack/" in sink.texts[0]


def test_an_sms_of_a_lost_gauge_keeps_its_level_and_is_gsm_7(world, sink):
    start(world, URLS["twilio"], gauges=[SAUK])
    step(world, 3, 5)
    assert all("22.00" in text and set(text) <= GSM for text in sink.texts), sink.texts


def test_an_sms_names_both_of_two_gauges_in_major_flood(world, sink):
    start(world, URLS["twilio"], gauges=[SKAGIT, SKAGIT | {"site": OTHER, "name": "SKYKOMISH RIVER NEAR GOLD BAR, WA"}])
    assert "Skagit" in "".join(sink.texts) and "Skykomish" in "".join(sink.texts)


def test_an_sms_with_overflow_split_keeps_the_ack_link_whole(world, sink):
    start(world, URLS["twilio"] + "?overflow=split")
    (token,) = re.findall(r"/ack/(\w+)", "\n".join(sink.texts))
    assert ack_links.look_up(world.db, token, world.now).covered == [1]


def test_a_phone_call_does_not_read_out_urls_and_hashes(world, sink):
    start(world, URLS["twilio"] + "?method=call")
    assert "https" not in parse_qs(sink.requests[0].body.decode())["Twiml"][0]


def test_a_webhook_gets_the_site_category_and_value_as_fields(world, webhook):
    start(world, webhook.address())
    [message] = webhook.received
    assert message["ack_url"].startswith(f"{PAGE}/ack/")
    assert message["alarms"] == [
        {
            "site_code": SITE,
            "site_name": SKAGIT["name"],
            "parameter_code": "00065",
            "kind": "flood",
            "category": "major",
            "value": 22,
            "observed_at": "2024-08-25T12:00:00Z",
            "is_open": True,
            "is_urgent": True,
        }
    ]


def test_an_urgent_rule_gets_ntfys_high_priority(world, sink):
    flash = {"name": "flash", "site": SITE, "rising": {"by": 2, "within": "1h"}, "urgent": True}
    start(world, ntfy(sink), gauges=[RIVER | {"flood_stages": {}}], values=[3, 4, 5.5, 7], alarms=[flash])
    assert sink.requests[0].headers.get("x-priority") == "high"


def test_action_stage_is_not_critical_on_pagerduty(world, sink):
    start(world, URLS["pagerduty"], gauges=[RIVER | {"flood_stages": {"action": 8, "minor": 10}}], values=[8.1])
    assert sink.bodies[0]["payload"]["severity"] != "critical"


def test_a_calm_digest_opens_no_pagerduty_incident_that_nothing_resolves(world, sink):
    start(world, URLS["pagerduty"], values=[4], digests=[{"name": "morning", "cron": "0 7 * * *", "to": "duty"}])
    timetable.send_now(world.db, world.config, world.config.digests[0], world.now)
    world.deliver()
    assert [body["event_action"] for body in sink.bodies] != ["trigger"]


def test_a_pager_is_called_again_when_the_river_returns_to_major(world, sink):
    start(world, URLS["pagerduty"], values=[20.5])
    world.service.feed(SITE, NOON + BUCKET, [*[19.9] * 6, 20.5, 21])
    step(world, 1, 1.5, 2)
    assert len({body["dedup_key"] for body in sink.bodies}) == 2


def test_the_end_of_an_outage_resolves_its_pager_incident(world, sink):
    start(world, URLS["pagerduty"], values=[4])
    step(world, 3, 3.25)
    world.service.steady(SITE, at("15:30"), at("17:00"), 4)
    step(world, 3.5, 3.75, 4)
    assert [body["event_action"] for body in sink.bodies] == ["trigger", "resolve"]


def test_the_eleventh_gauge_on_a_pager_says_when_its_reading_was(world, sink):
    start(world, URLS["pagerduty"], gauges=[RIVER | {"site": f"0100{n:04}"} for n in range(1, 13)])
    assert all("Last stage" in body["payload"]["summary"] for body in sink.bodies)


def test_an_sms_says_major_flood_when_another_gauge_is_lost_at_action_stage_in_the_same_poll(world, sink):
    stages = {"flood_stages": STAGES | {"action": 8}}
    start(
        world,
        URLS["twilio"],
        gauges=[SKAGIT | stages, RIVER | stages | {"site": OTHER, "name": "Bracken Creek"}],
        values=[8.1],
    )
    world.service.feed(SITE, NOON + BUCKET, ramp(8.1, 21, 2.5))
    step(world, 2.5)
    assert "Major" in "".join(sink.texts)


def test_an_ack_link_covers_only_the_gauges_that_the_message_had_room_to_name(world, sink):
    start(world, URLS["pushover"], gauges=[SKAGIT | {"site": f"0100{n:04}"} for n in range(1, 21)])
    text = parse_qs(sink.requests[0].body.decode())["message"][0]
    link = ack_links.look_up(world.db, text.split("/ack/")[1].split()[0], world.now)
    assert len(link.covered) == text.count("Major flood")
