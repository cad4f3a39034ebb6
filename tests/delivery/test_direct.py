"""Messages that bypass the outbox: "not watching", and the test of `doctor`."""

import json
import threading
import time
from datetime import UTC, datetime

import pytest
from apprise.plugins import N_MGR
from pydantic import ValidationError

from riverwatch_dagster import paths
from riverwatch_dagster.clock import HOUR
from riverwatch_dagster.config.model import Config
from riverwatch_dagster.delivery import direct
from riverwatch_dagster.delivery.direct import DirectNotices, GaugeAtRisk
from riverwatch_dagster.delivery.services import PAGER_CAUTIONS
from riverwatch_dagster.demo.server import Response
from riverwatch_dagster.doctor import addresses
from riverwatch_dagster.notify.message import message_id
from tests.support.world import OTHER, SITE

NOON = datetime(2024, 8, 25, 12, tzinfo=UTC)
WHY = "Run `riverwatch doctor`, and see /var/lib/riverwatch."


def config(*subscribers):
    return Config.model_validate({"gauges": [SITE, OTHER], "subscribers": subscribers})


def to(name, url, **more):
    return {"name": name, "notify": [url], **more}


def test_the_public_hears_of_their_own_gauges_and_not_of_the_cause(webhook):
    people = config(
        to("duty", webhook.address("duty")),
        to("valley", webhook.address("valley"), role="public", gauges=[SITE]),
        to("hill", webhook.address("hill"), role="public", gauges=[OTHER]),
        to("warden", webhook.address("hill")),
    )
    notices = DirectNotices()
    notices.remember(NOON, [GaugeAtRisk(SITE, "Quill", 2)])
    assert notices.tell_stopped(people, WHY, NOON + HOUR) == []
    told = sorted(
        (one["path"], one["title"].startswith("URGENT"), "Quill" in one["message"], WHY in one["message"])
        for one in webhook.received
    )
    assert told == [("/duty", True, True, True), ("/hill", False, False, False), ("/valley", True, True, False)]


def test_only_an_address_that_failed_is_tried_again(webhook):
    people = config(to("duty", webhook.address("duty")), to("chief", webhook.address("chief")))
    webhook.react = lambda message: Response(503) if message["path"] == "/chief" else None
    errors = DirectNotices().tell_stopped(people, WHY, NOON)
    assert errors == ["chief: address 1 (JSON) answered 503 Service Unavailable"]
    webhook.react, webhook.received = lambda message: None, []
    for _ in range(2):
        assert DirectNotices().tell_stopped(people, WHY, NOON) == []
    assert [message["path"] for message in webhook.received] == ["/chief"]


def test_a_home_that_cannot_be_written_is_still_told_of_once(webhook):
    (paths.home() / "watchdog.json").mkdir(parents=True)
    people = config(to("duty", webhook.address()))
    for _ in range(2):
        DirectNotices().tell_stopped(people, WHY, NOON)
    (paths.home() / "watchdog.json").rmdir()
    for _ in range(2):
        DirectNotices().tell_resumed(people, NOON + HOUR)
    direct.forget()
    assert webhook.titles == ["Riverwatch is not watching your rivers", "Riverwatch is watching your rivers again"]


def test_each_team_on_a_pager_gets_its_own_incident_which_is_then_resolved(sink):
    teams = config(to("roads", "opsgenie://key/%23roads"), to("fire", "opsgenie://key/%23fire jira://key"))
    DirectNotices().tell_stopped(teams, WHY, NOON)
    aliases = {body["alias"] for body in sink.bodies}
    sink.requests.clear()
    DirectNotices().tell_resumed(teams, NOON + HOUR)
    assert len(aliases) == 3
    assert {request.path for request in sink.requests} == {f"/us/{alias}/close" for alias in aliases}


def test_an_incident_that_the_last_release_opened_is_resolved(sink):
    team = config(to("roads", "pagerduty://routing@key"))
    paths.home().mkdir()
    record = {"stopped_at": "2024-08-25T12:00:00Z", "told": [team.addresses[0].key]}
    (paths.home() / "watchdog.json").write_text(json.dumps(record).ljust(32 << 10))
    DirectNotices().tell_resumed(team, NOON + HOUR)
    assert [body["dedup_key"] for body in sink.bodies] == [message_id("watchdog", NOON)]


def test_pushover_gets_two_connections_at_most(sink):
    open_now, counts = set(), []

    def answer(request):
        open_now.add(threading.get_ident())
        time.sleep(0.1)
        counts.append(len(open_now))
        open_now.remove(threading.get_ident())
        return Response.json({"status": 1})

    sink.answer = answer
    people = config(*(to(f"p{n}", f"pover://{'u' * 29}{n}@{'t' * 30}") for n in range(6)))
    assert DirectNotices().tell_stopped(people, WHY, NOON) == []
    assert len(counts) == 6
    assert max(counts) <= 2


def test_doctor_tests_one_subscriber_and_gives_the_public_no_command(webhook):
    people = config(to("duty", "${UNSET_URL}"), to("valley", webhook.address(), role="public"))
    assert addresses.check(None, people, True, NOON, ("valley",)).sentence == "Sent a test message to 1 address."
    misspelt = addresses.check(None, people, True, NOON, ("vally",))
    assert (misspelt.verdict, "valley" in misspelt.sentence) == ("FAIL", True)
    (message,) = webhook.received
    assert message["message"].startswith("Sent as a test at")


def test_doctor_warns_of_pagers_whose_incidents_will_not_follow_the_alarms():
    urls = ["pagerduty://routing@key", "jira://key", "opsgenie://key", "victorops://routing@key", "signl4://abcd1234"]
    cautions = addresses.pager_cautions(config({"name": "duty", "notify": urls}))
    assert [caution.split(" (")[0] for caution in cautions] == [f"duty: address {n}" for n in (3, 4, 5)]
    assert cautions[2].endswith(
        "opens incidents that Riverwatch cannot resolve, and pages for the end of an alarm too."
    )


def test_each_caution_is_for_a_plugin_that_exists():

    assert set(PAGER_CAUTIONS) <= {plugin.__name__.removeprefix("Notify") for plugin in N_MGR.plugins()}


def test_more_than_10000_addresses_are_refused():
    most = {"name": "town", "notify": ["${TOWN_URL}"] * 10_000}
    assert len(config(most).addresses) == 10_000
    with pytest.raises(ValidationError, match="10,001 addresses are over the limit of 10,000"):
        config(most, to("duty", "${DUTY_URL}"))
