from collections import Counter
from datetime import UTC, datetime
from pathlib import Path
from zoneinfo import ZoneInfo

import pytest
from dagster._utils.schedules import schedule_execution_time_iterator

from riverwatch_dagster.clock import BUCKET, DAY, HOUR, Window
from riverwatch_dagster.defs.schedules import build_schedules
from riverwatch_dagster.notify import digest, timetable
from riverwatch_dagster.notify.deliver import deliver
from tests.support.world import DUTY, OTHER, SITE, at

CHICAGO = ZoneInfo("America/Chicago")
TIMES = {"half-one": (1, 30), "half-two": (2, 30), "seven": (7, 0)}
CHANGES = {"spring": datetime(2026, 3, 7, tzinfo=CHICAGO), "autumn": datetime(2026, 10, 31, tzinfo=CHICAGO)}
MORNING = {"name": "morning", "rrule": "FREQ=DAILY;BYHOUR=7;BYMINUTE=0", "to": ["duty"]}


def three_days(change):
    return Window(CHANGES[change].astimezone(UTC), (CHANGES[change] + 3 * DAY).astimezone(UTC))


def configure_times(world, timetable_of):
    digests = [
        {"name": name, "timezone": "America/Chicago", "to": ["duty"], **timetable_of(*time)}
        for name, time in TIMES.items()
    ]
    world.configure(subscribers=[DUTY], digests=digests)


def assert_once_a_day(world, change):
    sent = [(m.title.split("(")[1].split(")")[0], m.created_at.astimezone(CHICAGO)) for m in world.messages()]
    assert Counter(Counter((name, when.date()) for name, when in sent).values()) == {1: 9}
    off_time = [(name, when.hour) for name, when in sent if (when.hour, when.minute) != TIMES[name]]
    assert off_time == ([("half-two", 3)] if change == "spring" else [])
    assert {event["origin"] for event in world.events("schedule_fired")} == {"scheduled"}


def preview(world, hours=1):
    return digest.compose(world.db, world.config, world.config.digests[0], world.now - hours * HOUR, world.now)


@pytest.mark.parametrize("change", CHANGES)
def test_rrule_digests_go_once_a_day_through_daylight_saving(world, change):
    configure_times(world, lambda hour, minute: {"rrule": f"FREQ=DAILY;BYHOUR={hour};BYMINUTE={minute}"})
    for now, _ in three_days(change).split(2 * BUCKET):
        timetable.fire_due(world.db, world.config, now)
    assert_once_a_day(world, change)


@pytest.mark.parametrize("change", CHANGES)
def test_cron_digests_go_once_a_day_through_daylight_saving_even_if_a_run_is_repeated(world, change):
    configure_times(world, lambda hour, minute: {"cron": f"{minute} {hour} * * *"})
    start, end = three_days(change)
    for schedule, configured in zip(build_schedules(world.config)[3:], world.config.digests, strict=True):
        for tick in schedule_execution_time_iterator(
            start.timestamp(), schedule.cron_schedule, schedule.execution_timezone
        ):
            if (due := tick.astimezone(UTC)) >= end:
                break
            assert [timetable.fire(world.db, world.config, configured, due, due) for _ in "12"] == [True, False]
    assert_once_a_day(world, change)


def test_after_downtime_there_is_one_late_digest_and_it_admits_the_gap(world):
    world.configure(subscribers=[DUTY], digests=[MORNING, {**MORNING, "name": "off", "enabled": False}])
    world.service.steady(SITE, at("11:00"), at("13:00", 29))
    for now in (at("12:00"), at("12:00", 29), at("12:05", 29)):
        world.poll(now)
        timetable.fire_due(world.db, world.config, now)
    (message,) = world.messages()
    assert message.title == "River digest (morning): NOT FULLY WATCHED"
    assert "Riverwatch was not running for 1 d" in message.body


def test_all_is_well_only_when_everything_was_watched_and_is_fresh(world):
    world.configure(subscribers=[DUTY], digests=[MORNING])
    assert "has not polled yet" in preview(world).body
    world.service.feed(SITE, at("08:00"), [4] * 12 + [5] * 9)
    world.poll_until(at("13:00"))
    world.drain()
    well = preview(world)
    assert well.title == "River digest (morning): all is well"
    assert "5.00 ft, up 1.00 ft. Up 100.00% of the 100% observed." in well.body
    world.now += HOUR
    assert "NOT FULLY WATCHED" in preview(world).title
    world.poll_until(at("15:20"))
    assert preview(world).title == "River digest (morning): 1 silent gauge"


def test_mail_gets_html_with_a_hydrograph_for_what_needs_attention_and_a_webhook_gets_text(world, mailbox, webhook):
    flooded = {"site": SITE, "name": "<script>Quill</script>", "flood_stages": {"minor": 10}}
    duty = {"name": "duty", "notify": [mailbox.address, webhook.address()], "gauges": []}
    world.configure(flooded, OTHER, subscribers=[duty], digests=[MORNING])
    world.service.feed(SITE, at("08:00"), range(17))
    world.service.steady(OTHER, at("08:00"), at("12:00"))
    world.poll()
    timetable.send_now(world.db, world.config, world.config.digests[0], world.now + HOUR / 60)
    deliver(world.db, world.config, world.now)
    html = mailbox.received[0].get_body(["html"]).get_content()
    assert html.count('aria-label="Hydrograph"') == 1
    assert "&lt;script&gt;Quill" in html
    assert "<script>" not in html
    text = webhook.received[0]["message"]
    assert "OPEN ALARMS\n- Minor flood: <script>Quill</script>" in text.replace("\r", "")
    assert "flood: minor" in text


def test_a_users_template_is_used_and_a_broken_one_falls_back(world):
    world.configure(subscribers=[DUTY], digests=[{**MORNING, "template": "ours.jinja"}])
    Path("ours.jinja").write_text("{{ name }}: {{ lines|length }} series")
    assert (preview(world).body, preview(world).html) == ("morning: 1 series", None)
    Path("ours.jinja").write_text("{{ nonsense }}")
    assert "This is the standard layout, because the digest template ours.jinja" in preview(world).body
