"""What a message is named for when it holds both news and reminders."""

from riverwatch_dagster.clock import HOUR
from tests.support.timeline import NOON, ramp, read, watch
from tests.support.world import DUTY, OTHER, QUILL, RIVER, SITE

BRACKEN = RIVER | {"site": OTHER, "name": "Bracken"}


def headlines(message):
    return [paragraph.splitlines()[0] for paragraph in message.body.split("\n\n")[:2]]


def test_a_new_flood_is_the_title_although_a_reminder_of_a_worse_one_comes_first(timeline):
    timeline.configure(RIVER, BRACKEN, subscribers=[DUTY])
    timeline.service.feed(SITE, NOON, [21] * 4)
    timeline.service.feed(OTHER, NOON, [9.6, 9.7, 9.9, 10.1])
    timeline.poll()
    read(timeline)
    (message,) = watch(timeline, 0.75, every=45)
    assert message.title == f"Minor flood: Bracken ({OTHER}) at 10.10 ft (+1 more)"
    assert headlines(message)[0] == f"Major flood: {QUILL} at 21.00 ft"


def test_a_silence_at_low_water_does_not_take_the_title_from_a_reminder_of_a_flood(timeline):
    timeline.configure(RIVER, BRACKEN, subscribers=[DUTY])
    timeline.service.steady(SITE, NOON, NOON + 4 * HOUR, 21)
    timeline.service.feed(OTHER, NOON, [4])
    timeline.poll()
    (message,) = [message for message in watch(timeline, 3) if "Bracken" in message.body]
    assert message.title.startswith("Still: Major flood")


def test_a_rule_that_is_broken_in_a_flood_is_the_title_and_the_flood_heads_the_block(timeline):
    timeline.configure(RIVER, subscribers=[DUTY], alarms=[{"name": "levee", "site": SITE, "above": 21}])
    timeline.service.feed(SITE, NOON, [20.8, 20.9, 21, 21.1])
    timeline.poll()
    read(timeline)
    (message,) = watch(timeline, 0.75, every=45)
    assert message.title == f"levee: {QUILL} above 21.00 ft"
    assert message.body.startswith(f"Major flood: {QUILL} at 21.10 ft")


def test_polls_that_stop_are_the_title_and_not_a_floods_reminder(world):
    world.configure(RIVER, subscribers=[DUTY])
    world.service.feed(SITE, NOON, [21])
    world.poll()
    read(world)
    for minutes in range(1, 61):
        world.sense_staleness(NOON + minutes * HOUR / 60)
    assert read(world)[0].title.startswith("URGENT: Riverwatch is not watching your rivers")


def test_a_crest_comes_before_the_reminder_of_a_lower_flood(timeline):
    timeline.configure(RIVER, BRACKEN, subscribers=[DUTY])
    timeline.service.feed(SITE, NOON, [23, *ramp(23, 21, 4)])
    timeline.service.steady(OTHER, NOON, NOON + 4 * HOUR, 11)
    timeline.poll()
    read(timeline)
    (message,) = watch(timeline, 1.5, every=90)
    assert message.title.startswith("Major flood crest: Quill River")
    assert headlines(message)[1].startswith("Minor flood: Bracken")


def test_a_river_that_has_just_left_a_category_is_lower_and_comes_after_one_still_in_it(timeline):
    timeline.configure(RIVER, BRACKEN, subscribers=[DUTY])
    timeline.service.feed(SITE, NOON, [20.05, 20.02, 20, 19.98, 19.95])
    timeline.service.steady(OTHER, NOON, NOON + HOUR, 21)
    timeline.poll()
    read(timeline)
    (message,) = watch(timeline, 1, every=60)
    assert [headline.split(":")[0] for headline in headlines(message)] == ["Major flood", "Moderate flood"]


def test_the_forecast_comes_after_the_next_category_when_it_has_an_alarm_of_its_own(timeline):
    timeline.configure({"site": SITE, "name": "Quill River"}, subscribers=[DUTY])
    timeline.service.feed(SITE, NOON, [9.5, *ramp(9.5, 10.5, 1)])
    timeline.forecast([(40, 24)])
    read(timeline)
    body = watch(timeline, 1, every=60)[0].body
    assert body.index("to reach moderate flood (15.00 ft) about") < body.index("The NWS forecasts a crest")
    assert body.count("The NWS forecasts a crest") == 1


def test_when_the_news_is_left_for_a_second_message_each_title_is_of_its_own_message(world, webhook, monkeypatch):
    monkeypatch.setattr("apprise.plugins.custom_json.NotifyJSON.body_maxlen", 400)
    flooded = [RIVER | {"site": f"0100010{number}"} for number in range(8)]
    world.configure(*flooded, BRACKEN, subscribers=[{"name": "duty", "notify": [webhook.address()]}])
    for gauge in flooded:
        world.service.feed(gauge["site"], NOON, [21] * 4)
    world.service.feed(OTHER, NOON, [9.6, 9.7, 9.9, 10.1])
    world.poll()
    world.deliver()
    webhook.received.clear()
    world.poll(NOON + HOUR)
    world.deliver()
    assert len(webhook.received) > 1
    for message in webhook.received:
        names_bracken = any(alarm["site_code"] == OTHER for alarm in message["alarms"])
        assert ("Bracken" in message["title"]) == names_bracken
    assert "Bracken" in webhook.titles[0], "worse news goes first"
