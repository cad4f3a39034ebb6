from riverwatch_dagster.clock import BUCKET, MINUTE
from riverwatch_dagster.db.database import Database, database_url
from riverwatch_dagster.watch.poll import poll
from tests.support.world import DUTY, SITE, at, august


def edges(world):
    return [(event["kind"], event["occurred_at"]) for event in world.events("outage_opened", "outage_closed")]


def test_the_alarm_and_the_table_agree_and_a_restart_in_mid_streak_changes_nothing(world):
    world.configure({"site": SITE, "stale_after": "20m", "name": "Quill River"}, subscribers=[DUTY])
    world.service.feed(SITE, at("12:00"), [5])
    world.service.feed(SITE, at("13:00"), [6])
    while world.now < at("13:10"):
        world.db.engine.dispose()
        world.db = Database(database_url())
        world.poll(world.now + 5 * MINUTE)
    world.drain()
    assert edges(world) == [("outage_opened", at("12:30")), ("outage_closed", at("13:05"))]
    assert [(o["start_ts"], o["end_ts"]) for o in world.table("outages")] == [(at("12:25"), at("13:05"))]
    silent, back = world.messages()
    assert silent.title == f"Gauge silent: Quill River ({SITE})"
    assert "Last stage 5.00 ft at Sun 25 Aug 12:00 UTC, 30 min ago." in silent.body
    assert back.title == f"Gauge reporting again: Quill River ({SITE})"
    assert "The outage lasted 40 min" in back.body
    world.db.engine.dispose()


def test_checks_that_wait_for_the_sensor_are_judged_in_order(world):
    world.configure({"site": SITE, "stale_after": "20m"})
    world.service.feed(SITE, at("12:00"), [5, None, None, None, 6])
    for n in range(15):
        world.now = at("12:00") + n * 5 * MINUTE
        poll(world.db, world.config, world.now)
    world.evaluate()
    assert edges(world) == [("outage_opened", at("12:30")), ("outage_closed", at("13:05"))]


def test_a_recompute_that_splits_the_outage_is_no_recovery_and_no_new_outage(world):
    world.configure({"site": SITE, "stale_after": "1h"}, subscribers=[DUTY])
    world.service.feed(SITE, at("01:00"), [5])
    world.poll_until(at("12:30"), every=BUCKET)
    world.drain()
    assert len(world.messages()) == len(world.table("outages")) == 1
    world.service.steady(SITE, at("05:00"), at("06:00"))
    world.backfill(august(25))
    world.poll_until(at("13:00"), every=BUCKET)
    world.drain()
    assert len(world.table("outages")) == 2
    assert world.messages() == []
    assert len(edges(world)) == 1
