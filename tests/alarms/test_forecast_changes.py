"""Forecasts that rise, fall, waver and overlap a flood."""

from riverwatch_dagster.clock import DAY, HOUR
from tests.support.timeline import NOON, ramp, read, said, titles, watch
from tests.support.world import DUTY, ESCALATING, SITE

NWS = {"site": SITE, "name": "Quill River"}


def test_out_of_flood_says_that_a_second_flood_is_forecast(timeline):
    timeline.configure(NWS, subscribers=[DUTY])
    timeline.service.feed(SITE, NOON - HOUR, [*[8] * 5, *ramp(8, 21, 4), *ramp(21, 8, 6), *[8] * 60])
    timeline.forecast([(4, 21), (10, 8), (40, 18)])
    watch(timeline, 8)
    timeline.forecast([(10, 8), (40, 18)])
    messages = watch(timeline, 6)
    timeline.forecast([(16, 8), (40, 19.5)])
    messages += watch(timeline, 2)
    assert "forecast" in said(messages[-1:])


def test_a_major_forecast_that_drops_to_minor_is_corrected(timeline):
    timeline.configure(NWS, subscribers=[DUTY])
    timeline.service.steady(SITE, NOON - HOUR, NOON + DAY, 8)
    timeline.forecast([(40, 24)])
    watch(timeline, 6)
    timeline.forecast([(40, 10.5)])
    assert titles(watch(timeline, 8)) == ["Forecast lowered to minor flood: Quill River, 10.50 ft"]


def test_a_major_forecast_raised_by_nine_feet_is_told(timeline):
    timeline.configure(NWS, subscribers=[DUTY])
    timeline.service.steady(SITE, NOON - HOUR, NOON + DAY, 8)
    timeline.forecast([(40, 20.2)])
    watch(timeline, 6)
    timeline.forecast([(40, 29)])
    assert titles(watch(timeline, 4)) == ["Forecast of major flood: Quill River (01000001), 29.00 ft"]


def test_a_falling_forecast_is_not_called_a_crest_to_come(timeline):
    timeline.configure(NWS, subscribers=[DUTY])
    timeline.service.feed(SITE, NOON - HOUR, ramp(23, 18, 8))
    timeline.forecast([(6, 18), (12, 15), (18, 12)])
    assert "The NWS forecasts 18.00 ft (moderate) at Sun 25 Aug 18:00 UTC, and a fall after that." in said(
        read(timeline)
    )


def test_a_forecast_held_by_a_silence_is_told_at_its_end(timeline):
    timeline.configure(NWS, subscribers=ESCALATING)
    timeline.service.steady(SITE, NOON - HOUR, NOON + DAY, 8)
    timeline.poll()
    timeline.silence(SITE, NOON + 2 * HOUR)
    timeline.forecast([(40, 24)])
    assert [m.created_at for m in watch(timeline, 4)] == [NOON + 2 * HOUR]


def test_an_acknowledged_forecast_does_not_cover_the_flood(timeline):
    timeline.configure(NWS, subscribers=ESCALATING)
    timeline.service.feed(SITE, NOON - HOUR, [*[8] * 5, *ramp(8, 12, 4)])
    timeline.forecast([(40, 24)])
    timeline.acknowledge()
    assert (
        titles(watch(timeline, 4, to="backup"))[0] == "Unacknowledged: Minor flood: Quill River (01000001) at 10.50 ft"
    )


def test_a_forecast_that_wobbles_about_minor_is_not_on_off_on(timeline):
    timeline.configure({"site": SITE, "name": "Quill River"}, subscribers=[DUTY])
    timeline.service.steady(SITE, NOON - HOUR, NOON + 2 * DAY, 8)
    messages = []
    for crest in (10.1, 9.9, 10.1, 9.9, 10.1):
        timeline.forecast([(60, crest)])
        messages += watch(timeline, 6, every=90)
    assert titles(messages) == ["Forecast of minor flood: Quill River (01000001), 10.10 ft"]


def test_a_flood_that_falls_while_the_forecast_lapses_is_told_a_new_forecast(timeline):
    timeline.configure({"site": SITE, "name": "Quill River"}, subscribers=[DUTY])
    timeline.service.feed(SITE, NOON - HOUR, [*[21] * 5, *ramp(21, 8, 4), *[8] * 100])
    timeline.forecast([(1, 18), (3, 11), (6, 8), (40, 8)])
    watch(timeline, 8)
    timeline.forecast([(12, 8), (60, 17)])
    assert "Forecast of moderate" in said(watch(timeline, 1))


def test_a_second_storm_forecast_during_the_first_floods_fall_is_told(timeline):
    timeline.configure({"site": SITE, "name": "Quill River"}, subscribers=[DUTY])
    timeline.service.feed(SITE, NOON - HOUR, [*[21] * 5, *ramp(21, 8, 20), *[8] * 100])
    timeline.forecast([(6, 17), (12, 13), (18, 9), (40, 8)])
    timeline.acknowledge()
    watch(timeline, 6, every=60)
    timeline.forecast([(12, 13), (18, 9), (40, 8)])
    watch(timeline, 5, every=60)
    timeline.forecast([(12, 13), (18, 9), (70, 27)])
    messages = watch(timeline, 24, every=60)
    assert titles(messages)[0] == "Forecast of major flood: Quill River (01000001), 27.00 ft"
