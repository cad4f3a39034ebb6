"""Only a series' own readings say that its alarm is over. Any other end says what it is."""

import pytest

from riverwatch_dagster.clock import HOUR
from riverwatch_dagster.parameters import DISCHARGE
from tests.support.service import UNAVAILABLE
from tests.support.world import DUTY, OTHER, QUILL, RIVER, SITE, STAGES, at


def test_a_category_taken_out_of_the_stages_is_no_fall_of_the_river(timeline):
    timeline.configure(RIVER, subscribers=[DUTY])
    timeline.service.steady(SITE, at("11:00"), at("14:00"), 17)
    timeline.poll()
    for stages in ({"minor": 10, "major": 20}, {"major": 20}):
        timeline.configure(RIVER | {"flood_stages": stages}, subscribers=[DUTY])
        timeline.poll(timeline.now)
    _, lowered, withdrawn = timeline.messages()
    assert lowered.title == f"Corrected to minor flood: {QUILL} at 17.00 ft"
    assert withdrawn.title == f"Flood alarm withdrawn: {QUILL}"
    assert all("Its flood stages were changed" in message.body for message in (lowered, withdrawn))
    assert timeline.events("flood_ended", "flood_retracted") == []


def test_an_edited_rule_is_judged_and_worded_by_its_new_threshold(timeline):
    def rule(above):
        timeline.configure(
            RIVER | {"flood_stages": {}}, subscribers=[DUTY], alarms=[{"name": "levee", "site": SITE, "above": above}]
        )
        timeline.evaluate()

    rule(10)
    timeline.service.feed(SITE, at("12:00"), [14, 15.5])
    timeline.poll()
    timeline.acknowledge()
    rule(15)
    timeline.poll_at("12:15")
    rule(12)
    assert timeline.titles() == [
        f"levee: {QUILL} above 10.00 ft",
        f"levee withdrawn: {QUILL}",
        f"levee: {QUILL} above 15.00 ft",
        f"levee: {QUILL} above 12.00 ft",
    ]


def test_discharge_returning_is_not_the_gauge_returning(timeline):
    timeline.configure(RIVER | {"parameters": ["stage", "discharge"]}, subscribers=[DUTY])
    timeline.service.steady(SITE, at("11:00"), at("12:00"), 9)
    timeline.service.steady(SITE, at("11:00"), at("12:00"), 900, DISCHARGE)
    timeline.service.steady(SITE, at("16:00"), at("20:00"), 900, DISCHARGE)
    timeline.poll_at("12:00", "14:20", "14:25", "16:00", "16:05", "17:05")
    assert timeline.titles() == [f"Gauge silent: {QUILL}", f"Stage still silent, discharge back: {QUILL}"]


def test_a_silent_discharge_is_not_a_silent_gauge(timeline):
    timeline.configure(RIVER | {"parameters": ["stage", "discharge"], "on_stale": "alarm"}, subscribers=[DUTY])
    timeline.service.steady(SITE, at("11:00"), at("12:15"), 9)
    timeline.service.feed(SITE, at("09:00"), [900], DISCHARGE)
    timeline.poll_at("12:00", "12:05")
    assert timeline.titles() == [f"Discharge silent: {QUILL}"]


def test_a_changed_tier_does_not_swallow_the_recovery(timeline):
    timeline.configure(RIVER, subscribers=[DUTY])
    timeline.service.steady(SITE, at("11:00"), at("12:00"), 11)
    timeline.service.steady(SITE, at("16:00"), at("20:00"), 11)
    timeline.poll_at("12:00", "14:20", "14:25")
    timeline.configure(RIVER | {"tier": "critical"}, subscribers=[DUTY])
    timeline.messages()
    timeline.poll_at("16:00", "16:05", "17:10")
    assert timeline.titles() == ["Quill River is reporting again, in minor flood at 11.00 ft"]


def test_a_recovery_that_a_silence_held_is_not_told_of_a_gauge_that_is_late_again(timeline):
    timeline.configure(RIVER, subscribers=[DUTY])
    timeline.service.feed(SITE, at("09:00"), [5, 5], every=4 * HOUR)
    timeline.poll_at("12:00", "12:05")
    timeline.silence(SITE, at("15:20"))
    timeline.poll_at("13:00", "13:05", "15:20", "15:25")
    assert timeline.titles() == [f"Gauge silent: {QUILL}"]


def test_a_longer_stale_after_is_no_recovery(timeline):
    timeline.configure(RIVER, subscribers=[DUTY])
    timeline.service.feed(SITE, at("09:00"), [5])
    timeline.poll_at("12:00", "12:05")
    timeline.configure(RIVER | {"stale_after": "12h"}, subscribers=[DUTY])
    timeline.poll_at("12:10", "12:15")
    _, withdrawn = timeline.messages()
    assert "The gauge has not recovered." in withdrawn.body


def test_a_flood_that_ends_and_starts_again_in_one_batch_is_no_all_clear(timeline):
    timeline.configure(RIVER, subscribers=[DUTY])
    timeline.service.feed(SITE, at("12:00"), [11, 9, 9, 9, 9, 9, 12, 16])
    timeline.poll_at("12:00", "13:45")
    _, again = timeline.messages()
    assert again.title == f"Moderate flood: {QUILL} at 16.00 ft"
    assert "Out of" not in again.body


def test_a_jump_alerts_at_once_and_is_taken_back_if_it_proves_a_spike(timeline):
    timeline.configure(RIVER, subscribers=[DUTY], alarms=[{"name": "levee", "site": SITE, "above": 8}])
    timeline.service.feed(SITE, at("11:00"), [5, 5, 5, 5, 45, 5, 5])
    timeline.poll_at("12:00", "12:15", "12:30")
    jump, taken_back = timeline.messages()
    assert jump.title == f"Major flood (unconfirmed): {QUILL} at 45.00 ft"
    assert taken_back.title == f"False alarm, taken back: {QUILL}"
    assert "The reading of 45.00 ft was a spike" in taken_back.body
    assert len(timeline.events("flood_retracted")) == 1
    assert timeline.status().alarms == []


def test_a_spike_on_top_of_a_flood_is_taken_back_to_that_flood(timeline):
    timeline.configure(RIVER, subscribers=[DUTY])
    timeline.service.feed(SITE, at("11:00"), [11, 11, 11, 11, 11, 45, 11.1])
    timeline.poll_at("12:00", "12:15", "12:30")
    *_, corrected = timeline.messages()
    assert corrected.title == f"Corrected to minor flood: {QUILL} at 11.10 ft"
    assert "45.00" not in timeline.status().alarms[0].headline
    assert "Highest" not in corrected.body


def test_a_reading_that_usgs_withdraws_is_taken_back(timeline):
    timeline.configure(RIVER, subscribers=[DUTY])
    timeline.service.feed(SITE, at("11:00"), [5, 5, 5, 5, 45])
    timeline.poll()
    timeline.service.feed(SITE, at("12:00"), [None] * 20)
    timeline.poll_at("12:15", "14:15", "14:20")
    assert timeline.titles()[1:] == [f"False alarm, taken back: {QUILL}", f"Gauge silent: {QUILL}"]


def test_a_spike_that_is_over_when_it_arrives_raises_nothing_and_a_drop_ends_nothing(timeline):
    timeline.configure(RIVER, subscribers=[DUTY], alarms=[{"name": "wet", "site": SITE, "above": 4}])
    timeline.service.feed(SITE, at("10:00"), [5, 5, 5, 5, 5, 5, 45, 5, 5, *[5] * 12, 0.1, 5, 5])
    timeline.poll_at("11:00", "12:00", "15:45")
    assert timeline.titles() == [f"wet: {QUILL} above 4.00 ft"]
    assert timeline.events("flood", "rule_cleared") == []


def test_with_the_nws_unreachable_source_subscribers_learn_that_floods_are_not_watched(world):
    world.service.flood_stages[SITE] = STAGES
    world.configure(SITE, subscribers=[DUTY, DUTY | {"name": "owner", "topics": ["floods"]}])
    world.service.steady(SITE, at("09:00"), at("14:00"), 5)
    world.service.fault = lambda request: UNAVAILABLE if "/nwps/" in request.path else None
    for clock in ("12:00", "12:45", "13:05"):
        world.poll_at(clock)
        world.refresh()
    (message,) = world.messages()
    assert (message.subscriber, message.created_at) == ("duty", at("13:05"))
    assert message.title.startswith("Floods are not watched at 1 gauge")
    world.service.recover()
    world.poll_at("13:30")
    world.refresh()
    assert world.titles() == ["No gauge is waiting for its flood stages any more"]


def test_a_withdrawn_urgent_alarm_says_still_silent_and_then_the_end_of_the_silence(timeline):
    timeline.configure(RIVER, subscribers=[DUTY])
    timeline.service.steady(SITE, at("11:00"), at("12:00"), 12)
    timeline.poll_at("12:00", "14:20", "14:25")
    timeline.configure(RIVER | {"flood_stages": {"major": 20}}, subscribers=[DUTY])
    timeline.poll_at("14:30")
    assert "Its stage is silent." in timeline.messages()[-1].body
    timeline.service.steady(SITE, at("15:00"), at("17:00"), 12)
    timeline.poll_at("15:00", "15:05", "16:05")
    assert "reporting again" in timeline.titles()[-1]


def test_a_gauge_is_not_called_silent_when_no_alarm_would_say_that_it_is_back(timeline):
    timeline.configure(RIVER, subscribers=[DUTY])
    timeline.service.steady(SITE, at("11:00"), at("12:00"), 12)
    timeline.poll_at("12:00")
    timeline.service.go_down()
    timeline.poll_at("12:05", "12:10", "16:00")
    timeline.service.steady(SITE, at("12:15"), at("13:45"), 8)
    timeline.service.recover()
    timeline.poll_at("16:05")
    last = timeline.messages()[-1]
    assert last.title == f"{QUILL} can be seen again, last at 8.00 ft"
    assert "silent" not in last.body


def _withdraw_an_urgent_alarm_during_a_silence(world):
    world.configure(RIVER, subscribers=[DUTY])
    world.service.steady(SITE, at("11:00"), at("12:00"), 12)
    world.poll_at("12:00", "14:20", "14:25")
    assert "is silent in minor flood" in world.titles()[-1]
    world.silence(SITE, at("15:00"))
    world.configure(RIVER | {"flood_stages": {"major": 20}}, subscribers=[DUTY])
    world.poll_at("14:30")
    assert world.messages() == []


@pytest.mark.parametrize("polls", [["15:00"], ["14:50", "14:55", "15:00"]], ids=["just back", "outage over"])
def test_a_withdrawal_that_was_held_until_the_gauge_is_back_says_that_it_is_back(timeline, polls):
    _withdraw_an_urgent_alarm_during_a_silence(timeline)
    timeline.service.steady(SITE, at("14:45"), at("15:00"), 12)
    timeline.poll_at(*polls)
    (message,) = timeline.messages()
    assert "is reporting again." in message.body
    assert "silent" not in message.body


def test_a_gauge_that_came_back_and_was_then_removed_is_said_to_be_unwatched(timeline):
    timeline.configure(RIVER, OTHER, subscribers=[DUTY])
    timeline.service.steady(OTHER, at("11:00"), at("16:00"), 3)
    timeline.service.steady(SITE, at("11:00"), at("12:00"), 3)
    timeline.poll_at("12:00", "14:20", "14:25")
    assert timeline.titles() == [f"Gauge silent: {QUILL}"]
    timeline.service.steady(SITE, at("14:30"), at("14:30"), 3)
    timeline.poll_at("14:30")
    timeline.configure(OTHER, subscribers=[DUTY])
    timeline.poll_at("14:35")
    (message,) = timeline.messages()
    assert "no longer watched" in message.body


def _crest_and_then_raise_the_stages(world, stages, *, silenced):
    river = RIVER | {"unusual_rise": False}
    world.configure(river, subscribers=[DUTY])
    world.service.steady(SITE, at("11:00"), at("12:00"), 8)
    world.poll_at("12:00")
    if silenced:
        world.silence(SITE, at("14:30"))
    world.service.feed(SITE, at("12:15"), [9.5, 11, 12.5, 14, 12.5, 11, 11, 11, 11])
    world.poll_at("13:00", "14:15")
    world.messages()
    world.configure(river | {"flood_stages": stages}, subscribers=[DUTY])
    world.poll_at("14:20", "14:30")
    return world.messages()


def test_a_crest_that_was_held_back_is_told_if_it_is_a_flood_by_the_new_stages_too(timeline):
    (message,) = _crest_and_then_raise_the_stages(timeline, {"minor": 13}, silenced=True)
    assert message.title == f"Minor flood crest: {QUILL} 14.00 ft, now 11.00 ft"
    assert message.tone == "failure"
    assert "Its flood stages were changed." in message.body
    assert "It crested at 14.00 ft (minor)" in message.body


def test_a_crest_that_was_held_back_is_not_told_if_it_is_no_flood_by_the_new_stages(timeline):
    assert _crest_and_then_raise_the_stages(timeline, {"minor": 15}, silenced=True) == []


def test_a_crest_that_was_told_is_not_told_again_when_the_stages_are_raised(timeline):
    (message,) = _crest_and_then_raise_the_stages(timeline, {"minor": 13}, silenced=False)
    assert message.title == f"Flood alarm withdrawn: {QUILL}"
    assert "crested" not in message.body
