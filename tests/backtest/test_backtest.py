"""The live rules on real floods and real faults, as recorded."""

import csv
import json
from collections import defaultdict
from datetime import UTC, date, timedelta
from itertools import pairwise
from statistics import median

import pytest

from riverwatch_dagster.backtest.replay import replay
from riverwatch_dagster.clock import BUCKET, DAY, HOUR, Window
from riverwatch_dagster.history.outdated import Span
from riverwatch_dagster.ingest.files.importer import import_file
from riverwatch_dagster.ingest.files.model import Options
from riverwatch_dagster.ingest.store import note_fetched
from riverwatch_dagster.parameters import STAGE
from riverwatch_dagster.phrases import FLOOD_CATEGORIES
from tests.support.recordings import stages, store_stages
from tests.support.world import DUTY, ESCALATING, OTHER, RIVER, SITE, at, august

RISES = ("Rising fast", "High water", "Unusual rise")


def sites_of(folder):
    with (folder / "sites.csv").open() as lines:
        return {row["site_code"]: row for row in csv.DictReader(lines)}


def gauge(row, **more):
    flood_stages = {name: row[name] for name in FLOOD_CATEGORIES if row.get(name)}
    return {"site": row["site_code"], "name": row["site_name"], "flood_stages": flood_stages, **more}


def store(world, levels_by_site, fetched):
    world.now = fetched.end
    store_stages(world, levels_by_site)
    with world.db.write() as conn:
        note_fetched(conn, (Span(world.series_id(site), *fetched) for site in levels_by_site))


def backtest(world, window, sites=None):
    return replay(world.db, world.config, window, sites, lambda done, days: None)


def test_the_flood_week_takes_at_most_195_messages_and_each_rise_goes_at_once(world, shared_data):
    folder = shared_data / "wa_basins_2025"
    sites, week = sites_of(folder), Window.of_days(date(2025, 12, 8), date(2025, 12, 14))
    store(world, {site: stages(folder / f"{site}_data.csv") for site in sites}, Window(week.start - 37 * DAY, week.end))
    basins = defaultdict(list)
    for site, row in sites.items():
        basins[row["basin"]].append(site)
    subscribers = [DUTY | {"name": basin, "gauges": members} for basin, members in basins.items()]
    world.configure(*map(gauge, sites.values()), subscribers=subscribers)
    result = backtest(world, week)
    assert len(result.messages) <= 195
    assert max(len(sent.message.title) for sent in result.messages) <= 72

    def rank(category):
        return (None, *FLOOD_CATEGORIES).index(category)

    floods = (event for event in result.events if event.kind == "flood")
    rises = [event for event in floods if rank(event.detail["category"]) > rank(event.detail["previous"])]
    assert len(rises) > 50
    for rise in rises:
        site = result.series[rise.series_id].site_code
        batch = (sent for sent in result.messages if timedelta() <= sent.sent_at - rise.occurred_at <= HOUR)
        # If a title has no room for the gauge's number, the body begins with it.
        lines = (line for sent in batch for line in f"{sent.message.title} {sent.message.body}".splitlines())
        states = tuple(category.capitalize() for category in FLOOD_CATEGORIES[rank(rise.detail["category"]) - 1 :])
        assert any(line.startswith(states) and site in line for line in lines), (site, rise)


def test_the_gauges_that_died_in_the_flood_are_urgent_with_no_stages_and_those_at_low_water_are_not(world, shared_data):
    files = (shared_data / "wa_flood_2025").glob("*_data.csv")
    levels = {file.name[:8]: found for file in files if (found := stages(file))}
    window = Window.of_days(date(2025, 11, 1), date(2025, 12, 14))
    store(world, levels, window)
    world.configure(*levels, subscribers=[DUTY])
    result = backtest(world, window)
    urgent = [event for event in result.events if event.kind == "silent_in_high_water"]
    assert {"12113150", "12116400", "12143600"} <= {result.series[event.series_id].site_code for event in urgent}
    assert all(event.occurred_at >= Window.of_days(date(2025, 12, 8), date(2025, 12, 8)).start for event in urgent)
    assert sum(event.kind == "outage_opened" for event in result.events) > 3 * len(urgent)


@pytest.mark.parametrize("reports_every", ["5m", "1h"])
def test_each_flash_flood_alerts_at_its_first_reading_over_a_stage_and_is_never_taken_back(
    world, shared_data, reports_every
):
    folder = shared_data / "flash_floods"
    for site, row in sites_of(folder).items():
        levels = stages(next(folder.glob(f"*_{site}.csv")))
        window = Window.of_days(levels[0].at.date(), levels[-1].at.date())
        store(world, {site: levels}, window)
        world.configure(gauge(row, reports_every=reports_every), subscribers=[DUTY])
        result = backtest(world, window)
        first = next(level for level in levels if level.value >= float(row["action"]))
        assert next(event for event in result.events if event.kind == "flood").occurred_at == first.at
        sent = next(sent for sent in result.messages if sent.message.tone == "failure" and sent.sent_at >= first.at)
        assert sent.sent_at - first.at <= world.config.gauges[0].reports_every
        assert "flood_retracted" not in {event.kind for event in result.events}


def whole_record(world, site, file, flood_stages):
    """Import a record of stage, discharge or both, and backtest all of it. Returns its days and the result."""
    world.now = at("12:00").replace(year=2026)
    import_file(world.db, file.name, file, Options(site=site, timezone=UTC), lambda: world.now)
    extents = world.sql(
        """SELECT parameter_code, min(observed_at) AS first, max(observed_at) AS last
           FROM usgs_readings JOIN series USING (series_id) WHERE site_code = :site AND value IS NOT NULL GROUP BY 1""",
        site=site,
    )
    window = Window.of_days(min(row.first for row in extents).date(), max(row.last for row in extents).date())
    parameters = [row.parameter_code for row in extents]
    stages_of_gauge = {"flood_stages": flood_stages} if STAGE in parameters else {}
    world.configure({"site": site, "parameters": parameters, **stages_of_gauge}, subscribers=[DUTY])
    return window, backtest(world, window)


def test_each_great_rise_without_stages_is_told_before_its_crest_and_none_while_falling(world, shared_data):
    files = [*shared_data.glob("long_records/tx_*"), *shared_data.glob("flash_floods/*_*.csv")]
    great_rises = 0
    for number, file in enumerate(sorted(files)):
        site, levels = f"0200{number:04}", stages(file)
        window = Window.of_days(levels[0].at.date(), levels[-1].at.date())
        store(world, {site: levels}, window)
        world.configure(site, subscribers=[DUTY])
        result = backtest(world, window)
        values = dict(levels)
        for rise in (event for event in result.events if event.kind == "unusual_rise"):
            last_hour = [value for at, value in levels if timedelta() <= rise.occurred_at - at <= HOUR]
            assert values[rise.occurred_at] >= last_hour[0], (file.name, rise)
        crest = max(levels, key=lambda level: level.value)
        if crest.value - median(values.values()) >= 10:
            great_rises += 1
            told_at = [sent.sent_at for sent in result.messages if sent.message.title.startswith(RISES)]
            assert any(crest.at - 7 * DAY < at <= crest.at for at in told_at), file.name
    assert great_rises > 15


@pytest.mark.soak
def test_years_of_ice_tides_and_dead_gauges_take_few_messages(world, shared_data):
    folder = shared_data / "long_records"
    with (folder / "sites.csv").open() as lines:
        rows = {row["site_no"]: row for row in csv.DictReader(lines)}
    messages = rises = years = 0
    for file in sorted(set(folder.glob("*.gz")) - set(folder.glob("tx_*"))):
        site = file.name.removesuffix(".csv.gz")[-8:]
        flood_stages = {name: rows[site][name] for name in FLOOD_CATEGORIES if rows[site][name]}
        window, result = whole_record(world, site, file, flood_stages)
        messages += len(result.messages)
        rises += sum(event.kind == "unusual_rise" for event in result.events)
        years += (window.end - window.start) / (365 * DAY)
        if file.name.startswith("tidal"):
            on_the_tide = {event.detail["alarm_id"] for event in result.events if event.kind == "unusual_rise"}
            assert len(on_the_tide) <= (window.end - window.start) / (365 * DAY), file.name
        if site == "11455140":
            dead = max(pairwise(level.at for level in stages(file)), key=lambda gap: gap[1] - gap[0])
            assert sum(dead[0] <= sent.sent_at < dead[1] for sent in result.messages) <= 20
            after_drop = [sent for sent in result.messages if 0 <= (sent.sent_at.date() - date(2016, 3, 16)).days <= 1]
            assert "success" not in {sent.message.tone for sent in after_drop}
    assert messages <= 535
    assert rises / years < 2


def test_real_spikes_leave_no_flood_standing(world, shared_data):
    levels = stages(shared_data / "suspect" / "14330000_data.csv")
    window = Window.of_days(date(2025, 11, 1), date(2025, 11, 30))
    store(world, {SITE: levels}, window)
    world.configure({"site": SITE, "flood_stages": {"minor": 3.5}, "reports_every": "15m"}, subscribers=[DUTY])
    kinds = [event.kind for event in backtest(world, window).events if event.kind.startswith("flood")]
    assert kinds == ["flood", "flood_retracted"] * 3


def test_a_backtest_sends_what_live_watching_does(shell, world):
    gauges = [gauge | {"reports_every": "15m"} for gauge in (RIVER, RIVER | {"site": OTHER, "name": "Bracken"})]
    rule = {"name": "levee", "site": OTHER, "above": 9.5, "for": "30m"}
    world.configure(*gauges, subscribers=ESCALATING, alarms=[rule], usgs={"poll_every": "15m"})
    world.service.feed(SITE, at("00:00"), [9, 9.5, 10, 12, 14, 15.5, 16, *[None] * 8, 14, 12, 9, 8, 7, 6, 5, 5, 5])
    world.service.feed(OTHER, at("00:00"), [8] * 4 + [30] + [8] * 4 + [9, 9.6, 9.7, 9.8, 9.9] + [9] * 10)
    world.now = at("00:00") - BUCKET
    world.poll_until(at("05:45"), BUCKET)
    live = [(message.subscriber, f"{message.created_at:%H:%M}", message.title) for message in world.messages()]
    world.now = at("05:50")
    world.backfill(august(25))
    sent = json.loads(shell.quick("backtest", "--from", "2024-08-25", "--to", "2024-08-25", "--messages", "--json"))
    assert [(one["subscriber"], one["sent_at"][11:16], one["title"]) for one in sent][: len(live)] == live
    assert len(live) > 12
    assert sent[0]["body"] in shell.quick(
        "backtest", "--from", "2024-08-25", "--to", "2024-08-25", "--messages"
    ).replace("\n    ", "\n")
