import re
from collections import Counter
from datetime import UTC, datetime
from pathlib import Path
from zoneinfo import ZoneInfo

import pytest
from dagster._utils.schedules import schedule_execution_time_iterator

from riverwatch_dagster.clock import BUCKET, DAY, HOUR, Window
from riverwatch_dagster.defs.schedules import build_schedules
from riverwatch_dagster.delivery.deliver import deliver
from riverwatch_dagster.demo.nws import Entry, Forecast
from riverwatch_dagster.digests import timetable, write
from tests.support.world import DUTY, OTHER, SITE, at

CHICAGO = ZoneInfo("America/Chicago")
TIMES = {"half-one": (1, 30), "half-two": (2, 30), "seven": (7, 0)}
CHANGES = {"spring": datetime(2026, 3, 7, tzinfo=CHICAGO), "autumn": datetime(2026, 10, 31, tzinfo=CHICAGO)}
STAGES = {"minor": 8, "major": 12}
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
    return write.compose(world.db, world.config, world.config.digests[0], world.now - hours * HOUR, world.now)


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


@pytest.mark.parametrize("days_ahead", [[400], [-2, 400]], ids=["from the start", "later"])
def test_an_rrule_digest_does_not_wait_for_the_time_of_a_clock_that_was_far_ahead(world, days_ahead):
    world.configure(subscribers=[DUTY], digests=[MORNING])
    for days in days_ahead:
        timetable.fire_due(world.db, world.config, at("12:00") + days * DAY)
    hours = (hour.start for hour in Window(at("13:00"), at("13:00", 27)).split(HOUR))
    assert [now for now in hours if timetable.fire_due(world.db, world.config, now)] == [
        at("07:00", 26),
        at("07:00", 27),
    ]


def test_a_small_step_back_repeats_no_rrule_digest(world):
    world.configure(subscribers=[DUTY], digests=[MORNING])
    fired = [timetable.fire_due(world.db, world.config, at(clock)) for clock in ("06:00", "07:00", "06:50", "07:00")]
    assert fired == [[], ["morning"], [], []]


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
    assert "no poll yet" in preview(world).body
    world.service.feed(SITE, at("08:00"), [4] * 12 + [5] * 9)
    world.poll_until(at("13:00"))
    assert "The flood stages of 1 gauge are not known" in preview(world).body
    assert "all is well" not in preview(world).title
    world.refresh()
    well = preview(world)
    assert well.title == "River digest (morning): all is well"
    assert well.body.startswith("All is well at 1 gauge, but 1 has a blind spot.\n")
    assert "5.00 ft, up 1.00 ft. Blind spot: no flood stages [1]." in well.body
    assert "[1] The NWS has no flood stages for it" in well.body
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
    assert "\n- Minor flood: <script>Quill</script>" in text.replace("\r", "")
    assert "high water at 1 gauge" in text


def test_a_users_template_is_used_and_a_broken_one_falls_back(world):
    world.configure(subscribers=[DUTY], digests=[{**MORNING, "template": "ours.jinja"}])
    Path("ours.jinja").write_text("{{ name }}: {{ lines|length }} series")
    assert (preview(world).body, preview(world).html) == ("morning: 1 series", None)
    for slip in ("{{ nonsense }}", "{{ 1 // unlisted }}", "{{ say.duration(name) }}", "{% if %}"):
        Path("ours.jinja").write_text(slip)
        assert "This is the standard layout, because the digest template ours.jinja" in preview(world).body


def test_the_verdict_comes_first_and_then_each_gauge_once_and_worst_first(world):
    calm, silent, forecast, falling, lost = sites = [f"0200000{n}" for n in range(5)]
    points = [(at("12:00"), 5, None), (at("23:00"), 13, None)]
    world.service.nws.add(Entry("QUIL1", forecast, STAGES, forecast=Forecast(at("11:00"), points)))
    gauges = [{"site": site, "flood_stages": STAGES, "parameters": ["stage", "discharge"]} for site in sites]
    rule = {"name": "low-field", "site": falling, "above": 6}
    world.configure(*gauges, subscribers=[DUTY], digests=[MORNING], alarms=[rule])
    for site in (calm, forecast):
        world.service.steady(site, at("08:00"), at("12:00"))
    world.service.steady(silent, at("08:00"), at("09:00"))
    world.service.steady(lost, at("08:00"), at("09:00"), 9)
    world.service.feed(falling, at("08:00"), [12.5] * 16 + [11])
    world.refresh()
    world.poll_until(at("12:10"))
    world.refresh()

    lines = write.compose(world.db, world.config, world.config.digests[0], at("12:00"), world.now).body.splitlines()
    assert lines[0] == "1 gauge lost in high water, 1 in minor flood, 1 forecast to flood, 1 silent gauge."
    entries = [line for line in lines if line.startswith("- ")]
    assert [[site for site in sites if site in line] for line in entries] == [[site] for site in reversed(sites)]
    assert "major" not in entries[1].lower(), "its alarm is still at major, and its reading is not"
    assert entries[1].endswith("11.00 ft. Down 1.50 ft. Also low-field: above 6.00 ft.")
    assert "Now 5.00 ft, steady. NWS forecast: crest of 13.00 ft (major), Sun 25 Aug 23:00 UTC." in entries[2]
    assert "The NWS forecasts it to reach minor flood (8.00 ft) about Sun 25 Aug 16:07 UTC." in entries[2]
    assert entries[4].endswith(f"({calm}): 5.00 ft, steady.")
    assert len(lines) <= 12
    assert "It crested at 12.50 ft (major)." in preview(world, hours=4).body


def test_all_is_not_well_with_a_failing_address_or_a_gauge_without_data(world):
    river = {"site": SITE, "flood_stages": {}}
    world.configure(river, subscribers=[DUTY], digests=[MORNING])
    world.service.steady(SITE, at("11:00"), at("12:00"))
    world.poll()
    assert preview(world, hours=0).body.startswith("All is well at 1 gauge.")

    unreachable = DUTY | {"notify": ["json://127.0.0.1:9/duty"]}
    world.configure(river, river | {"site": OTHER}, subscribers=[unreachable], digests=[MORNING])
    assert preview(world, hours=0).title.endswith(": 1 gauge with no data")
    timetable.send_now(world.db, world.config, world.config.digests[0], world.now)
    world.deliver()
    assert "WARNING: Messages to duty are not getting through." in preview(world, hours=0).body


def test_a_stalled_source_is_one_warning(world):
    sites = [f"0200000{n}" for n in range(5)]
    world.configure(*({"site": site, "flood_stages": {}} for site in sites), subscribers=[DUTY], digests=[MORNING])
    for site in sites:
        world.service.steady(site, at("08:00"), at("09:00"))
    world.poll()

    verdict, warning, blank, *_ = preview(world, hours=0).body.splitlines()
    assert (verdict, blank) == ("NOT FULLY WATCHED, 5 silent gauges.", "")
    assert "has had nothing new" in warning


def test_a_flood_heads_the_title_and_a_blind_spot_of_many_gauges_is_said_once(world):
    blind = [f"0200000{n}" for n in range(4)]
    world.configure({"site": SITE, "flood_stages": STAGES}, *blind, subscribers=[DUTY], digests=[MORNING])
    for site in (SITE, *blind):
        world.service.steady(site, at("11:00"), at("12:00"), 9)
    world.poll()
    world.refresh()

    digest = preview(world)
    assert digest.title == "River digest (morning): 1 gauge in minor flood, NOT FULLY WATCHED"
    assert [line for line in digest.body.splitlines() if "lind spot" in line] == [
        "Blind spot at 4 gauges: no flood stages. `riverwatch doctor` lists them."
    ]
    assert "flood_stages" not in digest.body


def test_each_reader_gets_only_their_own_private_rules_and_the_public_no_advice_or_names(world, webhook):
    subscribers = [
        {"name": "duty", "notify": [webhook.address("duty")], "gauges": []},
        {"name": "valley", "notify": [webhook.address("valley")], "gauges": [], "role": "public"},
        {"name": "mrs-quill", "notify": ["json://127.0.0.1:9/down"], "role": "public"},
    ]
    rule = {"name": "driveway", "site": SITE, "above": 4, "to": ["valley"]}
    world.configure(
        SITE, OTHER, subscribers=subscribers, alarms=[rule], digests=[MORNING | {"to": ["duty", "valley", "mrs-quill"]}]
    )
    for site in (SITE, OTHER):
        world.service.steady(site, at("11:00"), at("12:00"))
    world.poll()
    world.refresh()
    # The second digest knows that the first did not reach everyone.
    for clock in ("12:00", "12:01"):
        world.now = at(clock)
        timetable.send_now(world.db, world.config, world.config.digests[0], world.now)
        world.deliver()

    digests = {one["path"]: one["title"] + one["message"] for one in webhook.received if "digest" in one["title"]}
    assert "driveway" in digests["/valley"]
    assert not re.search("mrs-quill|Messages to|flood_stages|`", digests["/valley"])
    assert "Messages to 1 public subscriber are not getting through." in digests["/duty"]
    assert "`flood_stages`" in digests["/duty"]
    assert not re.search("mrs-quill|driveway|rule broken|breaking a rule", digests["/duty"])
