import csv
import re
from datetime import UTC, datetime

import pytest
from sqlalchemy import event

from riverwatch_dagster.clock import BUCKET, DAY, HOUR, Window
from riverwatch_dagster.demo.nws import Entry, Forecast
from riverwatch_dagster.estimates import store as estimate_store
from riverwatch_dagster.ingest.nws import forecasts
from riverwatch_dagster.refresh import queue as refresh_queue
from riverwatch_dagster.web import charts, gauge, hydrograph
from riverwatch_dagster.web.cache import MAX_AGE
from tests.estimates.test_estimates import basin, report_until  # noqa: F401
from tests.support.world import DUTY, OTHER, SITE, at, august


def store_years(world, years, value="5 + sin(n / 50.0)"):
    world.sql(
        f"""INSERT INTO usgs_readings (observed_at, series_id, value)
            SELECT :now - n * interval '15 minutes', :series_id, {value} FROM generate_series(0, :count) n;
            ANALYZE usgs_readings""",
        now=world.now,
        series_id=world.series_id(),
        count=years * 365 * 96,
    )


def drawn(world, span, timezone="UTC"):
    history = gauge.history(world.db, SITE, gauge.SPANS[span], world.now)
    return hydrograph.draw(history.series[0], history.window, timezone)


def test_a_year_is_thinned_and_keeps_a_crest_and_a_trough_of_one_reading(world):
    world.configure()
    store_years(world, 1, "CASE n WHEN 12345 THEN 31.07 WHEN 23456 THEN -2.5 ELSE 5 + sin(n) END")

    chart = drawn(world, "year")
    assert chart.crest[:2] == (world.now - 12345 * BUCKET, 31.07)
    assert chart.lowest[:2] == (world.now - 23456 * BUCKET, -2.5)
    assert chart.curve.line.count(",") < 2000
    assert chart.curve.line.count("M") == 1


def test_a_week_reads_only_the_weeks_readings_however_many_are_stored(world):
    world.configure()
    store_years(world, 2)
    plans = []

    @event.listens_for(world.db.engine, "before_cursor_execute")
    def explain(conn, cursor, statement, parameters, *_):
        if "usgs_readings" in statement:
            cursor.execute(f"EXPLAIN ANALYZE {statement}", parameters)
            plans.extend(line for (line,) in cursor.fetchall())

    gauge.history(world.db, SITE, gauge.SPANS["week"], world.now)
    scans = [line for line in plans if " on usgs_readings" in line and "never executed" not in line]
    assert not [line for line in plans if "Seq Scan on usgs_readings" in line]
    assert max(int(re.search(r"actual .* rows=(\d+)", line)[1]) for line in scans) == 7 * 96 + 1


def test_the_line_breaks_at_silence_and_at_rows_without_a_value(world):
    world.configure()
    world.service.feed(SITE, at("00:00"), [5, 5, None, 5, 5])
    world.service.feed(SITE, at("05:00"), [7])
    world.service.feed(SITE, at("09:00"), [6, 6, 6, 6], every=HOUR)
    world.backfill(august(25))

    curve = drawn(world, "day").curve
    assert (curve.line.count("M"), curve.dots.count("M")) == (3, 1)


def test_the_page_shows_flood_stages_outages_and_events(world, site):
    world.configure({"site": SITE, "note": "Staff gauge on the pier", "flood_stages": {"minor": 8, "major": 40}})
    world.service.steady(SITE, at("00:00"), at("02:00"))
    world.service.steady(SITE, at("08:00"), at("12:00"), 9)
    world.backfill(august(25))
    world.poll()

    chart = drawn(world, "day")
    assert [band.name for band in chart.floods] == ["minor"]
    # From the first down check, 04:30, to the second up, 08:15, on a day that starts at noon.
    assert [band[:2] for band in chart.outages] == [pytest.approx((100 * 16.5 / 24, 100 * 3.75 / 24), abs=0.02)]
    words = site.words(f"/gauges/{SITE}?span=day")
    for expected in ("on the pier", "major 40.00 ft", "Sun 25 Aug 04:30 UTC 3 h 45 min", "Flood: minor", "provisional"):
        assert expected in words


@pytest.mark.parametrize("value", [0, -3.2, 0.0001, 2_300_000])
def test_a_flat_line_draws_at_any_size(world, site, value):
    world.configure({"site": SITE, "parameters": ["discharge"]})
    world.service.steady(SITE, at("10:00"), at("12:00"), value, "00060")
    world.backfill(august(25))

    labels = [tick.label for tick in drawn(world, "day").levels]
    assert len(set(labels)) == len(labels) >= 2
    assert 'class="line" d="M' in site.get(f"/gauges/{SITE}").text


def test_days_start_at_local_midnight_across_the_end_of_daylight_saving(world):
    world.configure()
    world.now = datetime(2024, 11, 6, 12, tzinfo=UTC)
    store_years(world, 0)

    ticks = {tick.label: tick.position for tick in drawn(world, "week", "America/Chicago").times}
    hours = [round((ticks[b] - ticks[a]) / 100 * 168) for a, b in (("Sat 2", "Sun 3"), ("Sun 3", "Mon 4"))]
    assert hours == [24, 25]


@pytest.mark.parametrize("hours", [24, 25, 30, 36, 48])
def test_a_phones_axis_names_a_day_whenever_the_chart_starts(hours):
    for start, _ in Window(at("00:20"), at("00:20", day=26)).split(HOUR):
        ticks = charts.time_ticks(charts.Frame(Window(start, start + hours * HOUR), 0, 1), "America/Chicago")
        labels = [tick.label for tick in ticks if not tick.is_minor]
        assert 2 <= len(labels) <= 5
        days = {tick.label for tick in ticks if ":" not in tick.label}
        assert days and days <= set(labels)


def test_the_page_draws_public_rules_says_that_alerts_are_silenced_and_links_to_the_agencies(world, site):
    rules = [
        {"name": "towpath", "site": SITE, "above": 7},
        {"name": "roof", "site": SITE, "above": 40, "for": "1h"},
        {"name": "surge", "site": SITE, "rising": {"by": 2, "within": "1h"}},
    ]
    world.service.nws.add(Entry("QUIL1", SITE, {"minor": 10}))
    world.configure(SITE, OTHER, alarms=rules)
    world.service.steady(SITE, at("11:00"), at("12:00"))
    world.poll()
    world.refresh()
    world.silence(SITE, at("15:00"))

    assert drawn(world, "day").rules == {"towpath": 7}
    words = site.words(f"/gauges/{SITE}")
    assert "towpath, above 7.00 ft; roof, above 40.00 ft for 1 h; surge, up 2.00 ft within 1 h." in words
    assert "Alerts about this gauge are silenced until Sun 25 Aug 15:00 UTC: repairs" in words
    assert "silenced" not in site.words(f"/gauges/{OTHER}")
    assert re.findall(r'href="(https://[^"]+)"', site.get(f"/gauges/{SITE}").text) == [
        f"https://waterdata.usgs.gov/monitoring-location/USGS-{SITE}/",
        "https://water.noaa.gov/gauges/QUIL1",
    ]


def test_a_removed_gauge_keeps_its_page_and_an_empty_span_says_so(world, site):
    world.configure()
    world.service.steady(SITE, at("10:00"), at("12:00"))
    world.backfill(august(25))
    world.configure(OTHER)
    world.now += 2 * DAY

    assert "Not watched" in site.words(f"/gauges/{SITE}")
    assert "Highest 5.00 ft" in site.words(f"/gauges/{SITE}?span=month")
    assert "No readings in the last day" in site.words(f"/gauges/{SITE}?span=day")
    assert world.sql("SELECT * FROM leases") == []


def test_the_csv_link_gives_that_gauges_readings_for_the_span(world, site):
    world.configure(SITE, OTHER)
    for code in (SITE, OTHER):
        world.service.feed(code, at("11:00", day=24), [2, 3, 1, -3.2], every=7 * HOUR)
    world.backfill(august(22), august(25))

    link = re.search(r'class="download" href="([^"]+)"', site.get(f"/gauges/{SITE}?span=day").text)[1]
    rows = csv.DictReader(site.get(f"/gauges/{link}").text.splitlines())
    assert [(row["site_code"], row["value"]) for row in rows] == [(SITE, "3"), (SITE, "1"), (SITE, "-3.2")]


def test_viewing_takes_one_lease_for_each_visitor_up_to_a_bound_and_asks_usgs_nothing(world, site, monkeypatch):
    monkeypatch.setattr(refresh_queue, "MOST_LEASES", 1)
    world.configure(SITE, OTHER)
    for path in ("/", f"/gauges/{SITE}", f"/gauges/{SITE}?span=year", f"/gauges/{OTHER}"):
        site.get(path)

    [lease] = world.sql("SELECT * FROM leases")
    assert (lease.site_code, lease.expires_at) == (SITE, world.now + refresh_queue.LEASE)
    assert "127.0.0.1" not in lease.viewer
    assert world.service.requests == []


def test_a_spike_is_marked_and_is_not_the_crest_of_stage_or_of_discharge(world, site):
    world.configure({"site": SITE, "parameters": ["stage", "discharge"]})
    stages = [5] * 16 + [5.1, 19, 5.1] + [5.2] * 11
    world.service.feed(SITE, at("04:45"), stages)
    world.service.feed(SITE, at("04:45"), [round(100 * stage) for stage in stages], parameter="00060")
    world.backfill(august(25))

    chart = drawn(world, "day")
    assert (chart.crest.value, chart.curve.line.count("M")) == (5.2, 1)
    assert chart.frame.high < 7
    words = site.words(f"/gauges/{SITE}")
    for expected in ("Spike, 19.00 ft", "Highest 5.20 ft", "Spike, 1,900 cfs", "Highest 520 cfs", "up 0.10 ft in 3 h"):
        assert expected in words
    rows = csv.DictReader(site.get(f"/gauges/{SITE}.csv").text.splitlines())
    assert [row["value"] for row in rows if row["is_suspect"] == "true"] == ["1900", "19"]


def test_a_stuck_sensor_is_advice_on_both_pages(world, site):
    world.configure()
    world.service.feed(SITE, at("00:00"), [round(5 + step / 10, 1) for step in range(32)] + [8.2] * 17)
    world.backfill(august(25))
    world.poll()

    assert re.search("may be stuck: it held one value for .* from Sun 25 Aug 08:00", site.words(f"/gauges/{SITE}"))
    assert "May be stuck" in site.words()


def test_a_flood_by_flow_draws_its_own_stages_and_leads_the_gauge(world, site):
    world.configure({"site": SITE, "parameters": ["stage", {"parameter": "discharge", "flood_stages": {"minor": 900}}]})
    world.service.steady(SITE, at("11:00"), at("12:00"))
    world.service.steady(SITE, at("11:00"), at("12:00"), 1000, "00060")
    world.poll()

    assert [band.name for band in drawn(world, "day").floods] == ["minor"]
    assert "Flood stages: minor 900 cfs" in site.words(f"/gauges/{SITE}")
    assert f"Minor flood 0 s ago {SITE} 1,000 cfs 5.00 ft" in site.words()


def fails(*_):
    raise ArithmeticError


def test_an_estimate_is_a_labelled_band_and_a_fault_in_it_costs_only_the_band(basin, site, monkeypatch):  # noqa: F811
    report_until(basin, at("18:00"))
    basin.evaluate(at("18:00"))
    estimate = basin.health().estimate
    said = f"{estimate.low:.1f} to {estimate.high:.1f} ft"

    chart, page = drawn(basin, "day"), site.get(f"/gauges/{SITE}").text
    assert chart.frame.high > estimate.high > chart.crest.value
    assert f'x="{chart.frame.x(at("12:00"))}%" width=' in page, "the silence is hatched from the last reading"
    assert f"Estimate {said}" in page
    assert 'aria-current="true">Day' in page
    assert f"Probably {said} now (estimate)" in site.words()
    monkeypatch.setattr(estimate_store, "band", fails)
    basin.now += MAX_AGE
    assert 'class="estimate"' not in site.get(f"/gauges/{SITE}").text


def test_a_forecast_is_credited_and_a_fault_in_it_costs_only_its_line(world, site, monkeypatch):
    points = [(at("06:00") + 6 * n * HOUR, feet, None) for n, feet in enumerate([5, 5, 7, 11, 9, 6])]
    world.service.nws.add(Entry("QUIL1", SITE, {"minor": 10}, forecast=Forecast(at("06:00"), points)))
    world.configure()
    world.service.steady(SITE, at("06:00"), at("12:00"))
    world.poll()
    for _ in ("stages", "forecast"):
        world.refresh()

    chart = drawn(world, "week")
    assert (chart.frame.window.end, chart.forecast_peak.value, chart.crest.value) == (points[-1][0], 11, 5)
    assert "NWS forecast: crest of 11.00 ft (minor), Mon 26 Aug 00:00 UTC" in site.words()
    assert "The National Weather Service issued the forecast" in site.words(f"/gauges/{SITE}")
    monkeypatch.setattr(forecasts, "line", fails)
    world.now += MAX_AGE
    assert 'class="forecast" d=' not in site.get(f"/gauges/{SITE}").text


def test_a_forecast_that_only_falls_has_no_crest(world, site):
    points = [(at("06:00") + 6 * n * HOUR, feet, None) for n, feet in enumerate([13, 12, 11, 9])]
    world.service.nws.add(Entry("QUIL1", SITE, {"minor": 10}, forecast=Forecast(at("06:00"), points)))
    world.configure()
    world.service.steady(SITE, at("06:00"), at("12:00"), 12)
    world.poll(at("12:05"))
    for _ in ("stages", "forecast"):
        world.refresh()

    assert "NWS forecast: no further rise, and 11.00 ft (minor) on Sun 25 Aug 18:00 UTC" in site.words()
    page = site.get(f"/gauges/{SITE}").text
    assert 'class="forecast" d=' in page
    assert "forecast-peak" not in page
    assert "crest of" not in page


def test_the_page_says_when_the_next_public_level_is_expected(world, site):
    rule = {"name": "driveway", "site": SITE, "above": 8.5, "to": ["duty"]}
    world.configure({"site": SITE, "flood_stages": {"minor": 10}}, subscribers=[DUTY], alarms=[rule])
    world.service.feed(SITE, at("10:00"), [6 + step / 4 for step in range(9)])
    world.backfill(august(25))
    world.poll()

    for path in ("/", f"/gauges/{SITE}"):
        assert "At this rate it reaches minor flood (10.00 ft) in about 2 hours." in site.words(path)
        assert "driveway" not in site.get(path).text
