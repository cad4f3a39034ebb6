import logging
import re

from riverwatch_dagster.clock import BUCKET, DAY
from tests.support.world import DUTY, SITE, at

RIVER = {"site": SITE, "name": "QUILL R NR OSIER, IL", "flood_stages": {"minor": 8, "major": 12}}


def flood(world, public_url, stages=(9,) * 12):
    """Returns the link in the first message."""
    world.configure(RIVER, subscribers=[DUTY], public_url=public_url)
    world.service.feed(SITE, at("12:00"), stages)
    world.poll()
    return newest_link(world)


def newest_link(world):
    return f"{world.config.public_url}/ack/{world.token()}"


def acknowledgements(world):
    return [event["detail"]["by"] for event in world.events("acknowledged")]


def test_opening_a_link_changes_nothing_and_a_bare_post_acknowledges_once(world, site, caplog):
    caplog.set_level(logging.INFO, "uvicorn.access")
    link = flood(world, site.url)
    replies = [site.client.head(link), site.get(link)]
    assert "Minor flood: Quill River near Osier, IL" in site.words(link)
    assert acknowledgements(world) == []

    replies += [site.client.post(link), site.client.post(link)]
    assert acknowledgements(world) == ["duty"]
    assert [reply.status_code for reply in replies] == [200] * 4
    assert "Acknowledged by duty" in replies[-1].text
    assert "<button" not in replies[-1].text
    assert {(reply.headers["Cache-Control"], reply.headers["Referrer-Policy"]) for reply in replies} == {
        ("no-store", "no-referrer")
    }

    replies += [site.client.put(link), site.client.get(f"{link}/?x=1")]
    replies += [site.get(path) for path in ("/", "/alarms", f"/gauges/{SITE}", "/api/status", "/metrics")]
    token = link.rpartition("/")[2]
    assert [reply.url for reply in replies if token in reply.text + str(reply.headers)] == []
    assert "POST /ack/" in caplog.text
    assert token not in caplog.text


def test_a_browsers_form_is_redirected_without_naming_the_token(world, site):
    link = flood(world, site.url)
    reply = site.client.post(link, headers={"Accept": "text/html,*/*"})

    assert (reply.status_code, acknowledgements(world)) == (303, ["duty"])
    assert link.rpartition("/")[2] not in str(reply.headers)
    assert "<h1>Acknowledged</h1>" in site.client.send(reply.next_request).text


def test_visitors_see_that_an_alarm_is_acknowledged_and_not_who_was_told_or_answered(world, site, webhook):
    duty = {"name": "duty", "notify": [webhook.address()], "escalate": {"after": "30m", "to": "backup"}}
    unreachable = {"name": "backup", "notify": ["json://127.0.0.1:9/down"], "gauges": []}
    world.configure(RIVER, subscribers=[duty, unreachable], public_url=site.url)
    world.service.feed(SITE, at("12:00"), [9] * 12)
    for clock in ("12:00", "12:40", "13:20"):
        world.poll(at(clock))
        world.deliver()
    site.client.post(re.search(r"http\S+/ack/\w+", webhook.received[0]["message"])[0])

    for path in ("/", "/alarms", f"/gauges/{SITE}"):
        assert "Acknowledged" in site.words(path)
        assert not re.search("duty|backup", site.get(path).text)
    status = site.get("/api/status")
    assert "address_failing" in [alarm["kind"] for alarm in status.json()["alarms"]]
    assert not re.search("duty|backup", status.text)


def test_a_link_shows_its_subscribers_private_rule_and_no_other_page_shows_any(world, site, webhook):
    subscribers = [{"name": name, "notify": [webhook.address(name)]} for name in ("duty", "owner")]
    rules = [
        {"name": "pumphouse", "site": SITE, "above": 6, "to": ["duty"], "urgent": True},
        {"name": "driveway", "site": SITE, "above": 5, "to": ["owner"]},
    ]
    world.configure(RIVER, subscribers=subscribers, alarms=rules, public_url=site.url)
    world.service.steady(SITE, at("11:00"), at("12:00"), 7)
    world.poll()
    world.deliver()

    [message] = [one["message"] for one in webhook.received if one["path"] == "/duty"]
    words = site.words(re.search(r"http\S+/ack/\w+", message)[0])
    assert "pumphouse" in words
    assert "driveway" not in words
    assert "No open alarms" in site.words()
    for path in ("/", "/alarms", f"/gauges/{SITE}", "/api/status"):
        assert not re.search("pumphouse|driveway", site.get(path).text)


def test_a_wrong_altered_or_lapsed_link_changes_nothing(world, site):
    link = flood(world, site.url)
    wrong = [link[:-1], link + "x", link + "/", link.rpartition("/")[0] + "/", f"{site.url}/ack/%00%ff'é"]
    replies = [site.client.request(method, one) for one in wrong for method in ("GET", "POST")]
    world.now += 7 * DAY
    replies.append(site.client.post(link))

    assert {(reply.status_code, "This link does not work" in reply.text) for reply in replies} == {(404, True)}
    assert acknowledgements(world) == []


def test_an_old_link_says_that_things_are_worse_and_does_not_acknowledge_that(world, site):
    old = flood(world, site.url, [9, 13])
    world.poll(world.now + BUCKET)

    words = site.words(old)
    assert "Things have got worse" in words
    assert "Major flood" in words
    assert "<button" not in site.client.post(old).text
    assert acknowledgements(world) == []
    site.client.post(newest_link(world))
    assert acknowledgements(world) == ["duty"]
    assert "Nothing left to acknowledge" in site.words(old)


def test_the_outage_that_follows_an_urgent_silence_is_no_worse_news(world, site):
    flood(world, site.url, [9])
    world.poll(at("14:20"))
    link = newest_link(world)
    world.poll_until(at("14:30"))

    assert "outage" in [alarm.kind for alarm in world.status().alarms]
    assert "Acknowledge this alarm? URGENT" in site.words(link)


def test_without_a_database_the_page_says_that_nothing_was_acknowledged(world, site, caplog):
    link = flood(world, site.url)
    world.sql("ALTER TABLE ack_tokens RENAME TO elsewhere")

    reply = site.client.post(link)
    assert (reply.status_code, reply.headers["Cache-Control"]) == (503, "no-store")
    assert "nothing was acknowledged" in reply.text
    assert link.rpartition("/")[2] not in reply.text + caplog.text
