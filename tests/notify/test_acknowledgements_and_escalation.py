"""Who is called, and who is left in peace, as people answer or do not."""

from itertools import pairwise

from riverwatch_dagster.clock import DAY, HOUR, MINUTE
from riverwatch_dagster.notify import ack_links
from tests.support.service import SINK
from tests.support.timeline import NOON, ramp, read, said, watch
from tests.support.world import BACKUP, DUTY, ESCALATING, OTHER, RIVER, SITE

FARMER = {"name": "farmer", "notify": [SINK + "farmer"]}
NO_STAGES = RIVER | {"flood_stages": {}}


def test_rises_do_not_put_off_the_escalation_of_a_flood_nobody_has_answered(timeline):
    timeline.configure(RIVER, subscribers=[DUTY | {"escalate": {"after": "90m", "to": "backup"}}, BACKUP])
    timeline.service.feed(SITE, NOON, [10.5, *ramp(10.5, 21, 2), *[21] * 12])
    timeline.service.one(SITE).transmits_every = HOUR
    timeline.poll()
    first = next(m for m in watch(timeline, 4.5, every=15) if m.subscriber == "backup")
    assert first.created_at <= NOON + 90 * MINUTE


def test_a_backups_own_escalation_carries_on_to_the_chief(timeline):
    chief = BACKUP | {"name": "chief"}
    timeline.configure(
        RIVER, subscribers=[ESCALATING[0], BACKUP | {"escalate": {"after": "30m", "to": "chief"}}, chief]
    )
    timeline.service.steady(SITE, NOON, NOON + DAY, 21)
    timeline.poll()
    assert [m.subscriber for m in watch(timeline, 1, every=15)].count("chief") == 1


def test_a_second_rise_after_an_ack_escalates_again_as_unacknowledged(timeline):
    timeline.configure(RIVER, subscribers=ESCALATING)
    timeline.service.feed(SITE, NOON, [*[11] * 6, *ramp(11, 16, 1), *[16] * 12])
    timeline.poll()
    watch(timeline, 1, every=15)
    timeline.acknowledge()
    assert "Moderate" in said(watch(timeline, 3, every=15, to="backup"))


def test_chatter_from_another_gauge_does_not_starve_an_unanswered_major_floods_reminders(timeline):
    timeline.configure(RIVER, NO_STAGES | {"site": OTHER, "name": "Bracken"}, subscribers=[DUTY])
    timeline.service.feed(SITE, NOON, [21, *ramp(21, 27, 24)])
    for n in range(6):
        timeline.service.feed(OTHER, NOON + n * 4 * HOUR, [4, 4.01, 4, 4.01])
    timeline.poll()
    times = [m.created_at for m in watch(timeline, 23, every=15) if "Quill" in m.title + m.body] + [timeline.now]
    assert max(b - a for a, b in pairwise(times)) <= 12 * HOUR


def test_a_new_duty_phone_put_in_mid_flood_hears_of_the_flood(world, webhook):
    world.configure(RIVER, subscribers=[{"name": "duty", "notify": [webhook.address("day")]}])
    world.service.steady(SITE, NOON, NOON + DAY, 22)
    world.poll()
    world.deliver()
    world.acknowledge()
    world.configure(RIVER, subscribers=[{"name": "duty", "notify": [webhook.address("night")]}])
    watch(world, 12, every=60)
    world.deliver()
    assert "/night" in [m["path"] for m in webhook.received]


def test_a_gauge_added_to_a_subscriber_mid_flood_is_told(timeline):
    timeline.configure(RIVER, subscribers=[DUTY, BACKUP])
    timeline.service.steady(SITE, NOON, NOON + DAY, 22)
    timeline.poll()
    timeline.acknowledge()
    read(timeline)
    timeline.configure(RIVER, subscribers=[DUTY, BACKUP | {"gauges": [SITE]}])
    assert watch(timeline, 1, to="backup")


def test_an_ack_at_action_stage_does_not_message_every_other_subscriber(world):
    world.configure(
        RIVER | {"flood_stages": {"action": 8, "minor": 10}},
        subscribers=[DUTY, FARMER],
        public_url="https://r.example",
    )
    world.service.steady(SITE, NOON, NOON + DAY, 8.2)
    world.poll()
    read(world)
    assert ack_links.use(world.db, world.token(), world.now).covered == [1]
    assert watch(world, 0.5) == []


def test_a_residents_ack_does_not_cancel_the_sleeping_duty_officers_escalation(world):
    world.configure(RIVER, subscribers=[*ESCALATING, FARMER], public_url="https://r.example")
    world.service.steady(SITE, NOON, NOON + DAY, 22)
    world.poll()
    read(world)
    assert ack_links.use(world.db, world.token("farmer"), world.now).subscriber == "farmer"
    assert [(one.subscriber, one.title.split(":")[0]) for one in watch(world, 0.5)] == [("backup", "Unacknowledged")]


def test_a_gauge_removed_mid_flood_is_withdrawn_to_duty_and_backup(timeline):
    timeline.configure(RIVER, subscribers=ESCALATING)
    timeline.service.steady(SITE, NOON, NOON + DAY, 22)
    timeline.poll()
    watch(timeline, 0.5)
    timeline.configure(OTHER, subscribers=ESCALATING)
    assert {m.subscriber for m in watch(timeline, 0.5)} == {"duty", "backup"}


def test_a_silence_for_repairs_that_ends_in_an_unanswered_flood_escalates_from_then(timeline):
    timeline.configure(RIVER, subscribers=ESCALATING)
    timeline.service.feed(SITE, NOON, ramp(8, 22, 8))
    timeline.poll()
    timeline.silence(SITE, NOON + 4 * HOUR)
    assert [m.created_at for m in watch(timeline, 4.5)] == [NOON + 4 * HOUR, NOON + 4.5 * HOUR]
