"""A forecast's alarm can end with no message: it comes true, or grows old."""

import pytest
from apprise.plugins import pagerduty

from riverwatch_dagster.clock import HOUR
from riverwatch_dagster.demo.nws import Entry, Forecast
from tests.support.world import SITE, STAGES, at

PAGER = "pagerduty://intkey@apikey"


@pytest.fixture(autouse=True)
def pager_on_loopback(webhook, monkeypatch):
    for region in list(pagerduty.PAGERDUTY_API_LOOKUP):
        monkeypatch.setitem(pagerduty.PAGERDUTY_API_LOOKUP, region, webhook.origin + "/pager")


def forecast_a_flood(world, *urls, **more):
    world.configure({"site": SITE, "name": "Quill River"}, subscribers=[{"name": "duty", "notify": list(urls), **more}])
    world.service.steady(SITE, at("11:00"), at("12:00"), 8)
    world.service.nws.add(Entry("QUIL1", SITE, STAGES, forecast=Forecast(at("12:00"), [(at("12:00", 28), 11, 900)])))
    world.poll()
    world.refresh()
    world.deliver()


def let_it_come_true(world):
    world.service.feed(SITE, at("12:15"), [9, 10.5])
    world.poll_at("12:30")
    world.deliver()


def paged(webhook):
    return [(sent["event_action"], sent["dedup_key"]) for sent in webhook.received if sent["path"] == "/pager"]


def test_a_forecast_that_grows_old_resolves_its_incident_and_tells_no_other_address(world, webhook):
    forecast_a_flood(world, PAGER, webhook.address())
    world.service.steady(SITE, at("12:15"), at("12:00", 27), 8)
    world.poll_until(at("12:00", 27), every=6 * HOUR)
    world.deliver()
    incident = paged(webhook)[0][1]
    assert paged(webhook) == [("trigger", incident), ("resolve", incident)]
    assert [sent["path"] for sent in webhook.received].count("/hook") == 1


@pytest.mark.parametrize(("topics", "triggers"), [(["forecasts"], 1), (["forecasts", "floods"], 2)])
def test_a_forecast_that_comes_true_resolves_its_own_incident_and_not_the_floods(world, webhook, topics, triggers):
    forecast_a_flood(world, PAGER, topics=topics)
    let_it_come_true(world)
    actions = paged(webhook)
    assert [action for action, _ in actions] == ["trigger"] * triggers + ["resolve"]
    assert actions[-1][1] == actions[0][1]
