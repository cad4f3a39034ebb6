"""Who hears what, and how often."""

import threading
from concurrent.futures import ThreadPoolExecutor

from riverwatch_dagster import phrases
from riverwatch_dagster.clock import BUCKET, DAY, HOUR, MINUTE
from riverwatch_dagster.db.database import Database, database_url
from riverwatch_dagster.evaluation.evaluate import evaluate
from riverwatch_dagster.notify import actions
from tests.support.world import DUTY, OTHER, SITE, at

RIVER = {"site": SITE, "flood_stages": {"action": 8, "minor": 10, "moderate": 12, "major": 14}}
BACKUP = {**DUTY, "name": "backup", "gauges": []}
CHIEF = {**DUTY, "name": "chief", "gauges": []}


def heard(world):
    return [(f"{m.created_at:%H:%M}", m.subscriber, m.title.split(":")[0]) for m in world.messages()]


def flood(world, value=10, **duty):
    world.configure(RIVER, subscribers=[DUTY | duty, BACKUP, CHIEF])
    world.service.steady(SITE, at("12:00"), at("12:00") + DAY, value)
    world.poll()


def acknowledge(world):
    actions.acknowledge(world.db, [alarm.alarm_id for alarm in world.status().alarms], world.now)


def many(count):
    return [f"{2000000 + n:08}" for n in range(count)]


def test_500_gauges_and_the_source_goes_down_is_one_message_and_one_on_recovery(world):
    world.configure(*many(500), subscribers=[DUTY])
    for site in many(500):
        world.service.feed(site, at("12:00"), [5] * 6, every=HOUR)
    world.poll()
    world.service.go_down()
    world.poll_until(at("16:00"), every=30 * MINUTE)
    assert len(world.events("stale")) == 500
    world.service.recover()
    world.poll_until(at("16:15"))
    assert [title for _, _, title in heard(world)] == ["The USGS source is down", "The USGS source is back"]


def test_200_gauges_that_fall_silent_within_an_hour_make_at_most_four_readable_messages(timeline):
    timeline.configure(*({"site": s, "parameters": ["stage", "discharge"]} for s in many(260)), subscribers=[DUTY])
    for site in many(260)[200:]:
        timeline.service.feed(site, at("12:00"), [5] * 3, every=HOUR)
    for n, site in enumerate(many(200)):
        for parameter in ("00060", "00065"):
            timeline.service.feed(site, at("09:50") + n * HOUR / 200, [5], parameter)
    timeline.poll()
    timeline.poll_until(at("14:00"), every=10 * MINUTE)
    messages = timeline.messages()
    assert 2 <= len(messages) <= 4
    assert sum(int(message.title.split()[0]) for message in messages) == 200
    assert max(len(message.body) for message in messages) < 4000


def test_urgent_news_does_not_wait_for_a_batch(timeline):
    timeline.configure(RIVER, OTHER, subscribers=[DUTY])
    timeline.service.feed(OTHER, at("08:00"), [5])
    timeline.service.feed(SITE, at("12:00"), [7, 8])
    timeline.poll_until(at("12:20"))
    assert heard(timeline) == [("12:10", "duty", "Gauge silent"), ("12:15", "duty", "Action stage")]


def test_subscribers_hear_of_their_own_gauges_and_topics(timeline):
    subscribers = [
        {**DUTY, "name": "owner", "gauges": ["upper"]},
        {**DUTY, "name": "floods", "topics": ["floods"]},
        {**DUTY, "name": "edges", "topics": ["freshness"]},
    ]
    timeline.configure(RIVER, OTHER, groups=[{"name": "upper", "gauges": [OTHER]}], subscribers=subscribers)
    timeline.service.steady(SITE, at("12:00"), at("13:00"), 10)
    timeline.service.feed(OTHER, at("09:52"), [5])
    timeline.poll_until(at("12:20"))
    assert heard(timeline) == [
        ("12:05", "floods", "Minor flood"),
        ("12:10", "edges", "Gauge stale"),
        ("12:15", "owner", "Gauge silent"),
    ]


def test_with_no_subscribers_alarms_still_reach_the_log_and_status(timeline):
    timeline.configure(RIVER)
    timeline.service.feed(SITE, at("12:00"), [10])
    timeline.poll()
    assert len(timeline.events("flood")) == len(timeline.status().alarms) == 1


def test_a_flood_reminds_by_its_category_until_acknowledged_and_a_higher_one_undoes_that(world):
    flood(world)
    world.poll_until(at("21:00"), every=HOUR)
    assert heard(world) == [("12:00", "duty", "Minor flood"), ("15:00", "duty", "Still"), ("21:00", "duty", "Still")]
    acknowledge(world)
    world.service.steady(SITE, at("23:00"), at("03:00", 26), 14)
    world.poll_until(at("00:00", 26), every=HOUR)
    assert heard(world) == [("23:00", "duty", "Major flood (unconfirmed)"), ("00:00", "duty", "Still")]


def test_other_alarms_remind_once_a_day(timeline):
    timeline.configure(subscribers=[DUTY])
    timeline.service.feed(SITE, at("08:00"), [5])
    timeline.poll()
    timeline.poll(at("13:00"))
    timeline.poll_until(at("14:00", 27), every=6 * HOUR)
    assert [title for _, _, title in heard(timeline)] == ["Gauge silent", "Still", "Still"]


def test_each_step_of_an_escalation_fires_once_across_restarts_and_with_two_daemons(timeline):
    flood(timeline, escalate=[{"after": "30m", "to": "backup"}, {"after": "1h", "to": "chief"}])
    daemons, together = [Database(database_url()) for _ in range(2)], threading.Barrier(2)
    for clock in ("12:29", "12:30", "12:31", "13:05", "13:06"):
        with ThreadPoolExecutor(2) as pool:
            list(pool.map(lambda db, now=clock: (together.wait(), evaluate(db, timeline.config, at(now))), daemons))
        timeline.poll(at(clock))
        for db in daemons:
            db.engine.dispose()
    assert heard(timeline)[1:] == [("12:30", "backup", "Unacknowledged"), ("13:05", "chief", "Unacknowledged")]
    logged = [phrases.event(event["kind"], event["detail"]) for event in timeline.events("escalated")]
    assert logged == ["escalated to backup", "escalated to chief"]


def test_an_acknowledged_alarm_does_not_escalate_and_its_end_is_still_told(world):
    flood(world, escalate={"after": "30m", "to": "backup"})
    acknowledge(world)
    world.service.steady(SITE, at("13:00"), at("15:00"), 7)
    world.poll_until(at("14:00"), every=BUCKET)
    assert heard(world) == [("12:00", "duty", "Minor flood"), ("14:00", "duty", "Out of flood")]


def test_a_silence_mutes_messages_not_the_record_and_the_difference_is_sent_at_its_end(timeline):
    timeline.configure(RIVER, {**RIVER, "site": OTHER}, subscribers=[DUTY])
    timeline.silence(None, at("14:00"))
    timeline.service.steady(SITE, at("12:00"), at("15:00"), 10)
    timeline.service.feed(OTHER, at("12:00"), [10, 10, *[7] * 10])
    timeline.poll_until(at("13:45"), every=BUCKET)
    assert timeline.messages() == []
    assert len(timeline.events("flood", "flood_ended")) == 3
    timeline.poll_until(at("14:30"), every=BUCKET)
    (message,) = timeline.messages()
    assert message.title == f"Minor flood: Gauge {SITE} at 10.00 ft (+1 more)"
    assert f"Minor flood crest: Gauge {OTHER} 10.00 ft, now 7.00 ft" in message.body


def test_a_silence_of_one_gauge_leaves_the_others_heard(timeline):
    timeline.configure(RIVER, {**RIVER, "site": OTHER}, subscribers=[DUTY])
    timeline.silence(SITE, at("14:00"))
    for site in (SITE, OTHER):
        timeline.service.feed(site, at("12:00"), [10])
    timeline.poll()
    assert timeline.titles() == [f"Minor flood: Gauge {OTHER} at 10.00 ft"]


def test_failing_runs_are_one_alarm_however_many(timeline):
    timeline.configure(subscribers=[DUTY])
    for jobs in (["poll"], ["poll"], ["poll", "prune"], []):
        timeline.evaluate(timeline.now + MINUTE, failing_jobs=jobs)
    assert timeline.titles() == ["Riverwatch's runs are failing", "Riverwatch's runs work again"]


def test_times_are_local(timeline):
    timeline.configure(RIVER, timezone="America/Los_Angeles", subscribers=[DUTY])
    timeline.service.feed(SITE, at("11:30"), [10])
    timeline.poll()
    assert "Last stage reading: Sun 25 Aug 04:30 PDT, 30 min ago." in timeline.messages()[0].body
