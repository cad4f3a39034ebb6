"""A source that is down, stalled or flapping is one alarm, and each flood that it hides is urgent."""

from riverwatch_dagster.clock import HOUR, MINUTE
from riverwatch_dagster.ingest.usgs import plan
from riverwatch_dagster.ingest.usgs.client import url_cost
from tests.support.service import UNAVAILABLE
from tests.support.world import DUTY, OTHER, QUILL, RIVER, SITE, STAGES, at

SITES = [f"0100{n:04}" for n in range(1, 7)]


def test_a_floods_subscriber_hears_which_of_their_gauges_cannot_be_seen(timeline):
    owner = DUTY | {"topics": ["floods"], "gauges": [SITE]}
    timeline.configure(RIVER, RIVER | {"site": OTHER, "name": "Bracken"}, subscribers=[owner])
    for site in (SITE, OTHER):
        timeline.service.steady(site, at("11:00"), at("13:00"), 11)
    timeline.poll()
    timeline.acknowledge()
    timeline.service.go_down()
    timeline.poll_at("12:05", "12:10")
    timeline.service.recover()
    timeline.poll_at("12:15", "12:20")
    _, unseen, seen = timeline.messages()
    assert unseen.title == "URGENT: Quill River cannot be seen, last in minor flood at 11.00 ft"
    assert "Bracken" not in unseen.body
    assert seen.title == "Quill River can be seen again, last in minor flood at 11.00 ft"


def test_a_second_flooding_gauge_out_of_sight_undoes_the_acknowledgement(world, monkeypatch):
    monkeypatch.setattr(plan, "SITE_LIST_BYTES", url_cost(SITE))
    world.configure(RIVER, RIVER | {"site": OTHER, "name": "Bracken"}, SITES[2], subscribers=[DUTY])
    for site, value in zip(SITES, (11, 25, 5), strict=False):
        world.service.steady(site, at("11:00"), at("13:00"), value)
    world.poll()
    world.service.fault = lambda request: UNAVAILABLE if SITE in request.target else None
    world.poll_at("12:05", "12:10")
    world.acknowledge()
    world.messages()
    world.service.fault = lambda request: UNAVAILABLE if SITES[2] not in request.target else None
    world.poll_at("12:15", "12:20")
    assert world.titles() == ["URGENT: USGS source failing: Bracken in flood cannot be seen"]


def test_a_blip_delays_an_urgent_message_by_no_more_than_the_blip(timeline):
    timeline.configure(RIVER, subscribers=[DUTY | {"topics": ["outages"]}])
    timeline.service.steady(SITE, at("11:00"), at("12:00"), 25)
    timeline.poll_at("12:00", "14:05")
    timeline.service.go_down()
    timeline.poll_at("14:10", "14:15")
    timeline.service.recover()
    timeline.poll_at("14:20")
    assert timeline.titles() == ["URGENT: Quill River is silent in major flood, last at 25.00 ft"]


def stall(world, flooding):
    """Six gauges whose last readings are ten minutes apart, up to noon."""
    world.configure(*({"site": site, "flood_stages": STAGES} for site in SITES), subscribers=[DUTY])
    for n, site in enumerate(SITES):
        world.service.feed(site, at("11:10") + n * 10 * MINUTE, [11 if n < flooding else 5])
    world.poll()
    world.acknowledge()
    world.messages()
    world.poll_at("13:20", "13:30", "13:40", "14:20", "14:30")


def test_a_source_that_answers_with_nothing_new_is_one_alarm(world):
    stall(world, flooding=0)
    assert world.titles() == ["The USGS source has stalled: 6 of 6 gauges are late"]
    assert [alarm.kind for alarm in world.status().alarms] == ["source_stalled"]
    assert any("has had nothing new" in warning for warning in world.status().warnings)
    for site in SITES[1:]:
        world.service.feed(site, at("14:30"), [5])
    world.poll_at("14:35", "14:40")
    assert world.titles() == ["The USGS source has new readings again", f"Gauge silent: Gauge {SITE}"]


def test_the_floods_that_a_stall_hides_are_one_urgent_message(timeline):
    stall(timeline, flooding=2)
    (message,) = timeline.messages()
    assert message.title == "URGENT: USGS source stalled: 2 gauges in flood cannot be seen"
    assert message.alert["is_urgent"]


def test_gauges_that_died_one_by_one_are_no_stall(timeline):
    timeline.configure(*SITES, subscribers=[DUTY])
    for n, site in enumerate(SITES):
        timeline.service.feed(site, at("12:00"), [5] * (1 + 3 * n), every=HOUR)
    for n in range(6):
        timeline.poll(at("14:20") + 3 * n * HOUR)
        timeline.poll(timeline.now + 5 * MINUTE)
    assert {alarm.kind for alarm in timeline.status().alarms} == {"outage"}
    assert timeline.events("source_stalled") == []


def test_a_flapping_source_stays_one_alarm_until_it_has_been_well_for_an_hour(timeline):
    timeline.configure(RIVER, subscribers=[DUTY])
    timeline.service.steady(SITE, at("11:00"), at("20:00"), 11)
    timeline.poll()
    timeline.acknowledge()
    for n in range(24):
        timeline.service.go_down() if n % 4 < 2 else timeline.service.recover()
        timeline.poll(timeline.now + 5 * MINUTE)
    timeline.poll_at("14:50")
    assert timeline.titles() == [
        f"Minor flood: {QUILL} at 11.00 ft",
        "URGENT: USGS source down: Quill River in flood cannot be seen",
        "The USGS source is back: gauges are watched again",
        "The USGS source keeps failing: gauges come and go",
    ]
    timeline.poll_at("14:55")
    assert timeline.titles() == ["The USGS source is back: gauges are watched again"]


def test_a_message_with_a_new_reading_does_not_say_that_the_gauge_cannot_be_seen(timeline):
    """The source's alarm, and the gauge's with it, ends only at the second poll that is answered."""
    timeline.configure(RIVER, subscribers=[DUTY])
    timeline.service.steady(SITE, at("11:00"), at("12:00"), 14)
    timeline.poll()
    timeline.service.go_down()
    timeline.poll_at("12:05", "12:10")
    timeline.messages()
    timeline.service.feed(SITE, at("12:15"), [15.1])
    timeline.service.recover()
    timeline.poll_at("12:15")

    (message,) = timeline.messages()
    assert message.title.startswith("Moderate flood")
    assert "It can be seen again." in message.body
    assert "unknown" not in message.body
