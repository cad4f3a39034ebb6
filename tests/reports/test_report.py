"""Reports from stored readings: the command, its formats, the timeline and the digest that sends one."""

import csv
import json
import re
from datetime import UTC, datetime
from decimal import Decimal

import pytest
from click.testing import CliRunner

from riverwatch_dagster.cli import report as command
from riverwatch_dagster.clock import BUCKET, DAY, HOUR
from riverwatch_dagster.demo.nws import Entry, Forecast
from riverwatch_dagster.digests import timetable
from riverwatch_dagster.errors import RiverwatchError
from riverwatch_dagster.ingest import catalog
from riverwatch_dagster.ingest.store import Reading, store
from riverwatch_dagster.notify import ack_links
from riverwatch_dagster.parameters import DISCHARGE, STAGE
from tests.support.recordings import stages
from tests.support.world import OTHER, QUILL, RIVER, SITE, STAGES, at

THIRD = "01000003"


@pytest.fixture
def report(world, monkeypatch):
    """Runs the command on the world's clock, by default for 25 August."""
    monkeypatch.setattr(command, "utcnow", lambda: world.now)

    def run(*options, first="2024-08-25", last=None, expect=0):
        arguments = ["--from", first, "--to", last or first, *options]
        result = CliRunner().invoke(command.report, arguments, catch_exceptions=False)
        assert result.exit_code == expect, result.output
        return json.loads(result.stdout) if "json" in options else result.output

    return run


def put(world, site, start, values, every=HOUR, parameter=STAGE):
    """Store readings as an import does, with no poll and no alarm."""
    readings = [Reading(start + n * every, Decimal(str(value))) for n, value in enumerate(values)]
    with world.db.write() as conn:
        [series_id] = catalog.series_ids(conn, [(site, parameter)]).values()
        store(conn, {series_id: readings}, world.now)


def test_tables_follow_the_groups_and_days_are_local(world, report):
    groups = [{"name": "<b>Quill</b>", "gauges": [OTHER, SITE]}, {"name": "Bare"}]
    world.configure(RIVER, OTHER, groups=groups, timezone="America/Chicago")
    world.now = at("12:00", day=28)
    # The local day runs from 05:00 to 05:00 UTC, and the river is higher just outside it on both sides.
    put(world, SITE, at("04:00"), [17, 16] + [15] * 3 + [13.5, 12, 10.5] + [9] * 14 + [10.5, 12, 13.5, 15, 16.5])
    put(world, THIRD, at("04:00"), [3] * 27)

    found = report("--format", "json")["gauges"]
    assert [(one["group"], one["site_code"]) for one in found] == [
        ("<b>Quill</b>", OTHER),
        ("<b>Quill</b>", SITE),
        (None, THIRD),
    ]
    expected = {
        "site_name": "Quill River",
        "crest": 16,
        "crest_at": "2024-08-25T05:00:00Z",
        "category": "moderate",
        "began_at": "2024-08-25T04:00:00Z",
        "ended_at": "2024-08-25T12:00:00Z",
        "hours_at_or_above": {"minor": 10, "moderate": 4, "major": 0},
        "hours_silent": 0,
        "level": None,
    }
    assert {key: found[1][key] for key in expected} == expected
    assert (found[0]["crest"], found[0]["hours_silent"]) == (None, 24)

    text = " ".join(report("--group", "<b>Quill</b>").split())
    assert "Moderate flood at 1 gauge; 1 gauge silent." in text
    assert f"{QUILL}, flood stage 10.00 ft 16.00 ft 25 Aug 00:00 moderate 24 Aug 23:00 25 Aug 07:00 10.0 4.0" in text
    assert "Also up to minor flood from 25 Aug 21:00 onward." in text
    assert f"Gauges that could not be seen - Gauge {OTHER}: the whole period." in text
    assert THIRD not in text
    assert "&lt;b&gt;Quill&lt;/b&gt;</h2>" in report("--format", "html")


def test_a_spike_is_no_crest_and_a_failed_sensor_does_not_end_a_flood(world, report):
    world.configure(RIVER, RIVER | {"site": OTHER})
    world.now = at("12:00", day=28)
    put(world, SITE, at("00:00"), [5] * 40 + [25] + [5] * 56, every=BUCKET)
    put(world, OTHER, at("00:00") - 20 * DAY, [8] * 480 + [9.5, 11, 12] + [1] * 6 + [12, 10.5] + [9] * 14)

    spiked, failed = report("--format", "json")["gauges"]
    assert (spiked["crest"], spiked["category"]) == (5, None)
    assert (failed["began_at"][11:16], failed["ended_at"][11:16], failed["hours_silent"]) == ("01:00", "11:00", 7)


def test_a_flood_of_weeks_keeps_its_beginning_and_a_flood_by_flow_is_found(world, report):
    by_flow = {"site": OTHER, "parameters": ["stage", {"parameter": "discharge", "flood_stages": {"major": 900}}]}
    world.configure(RIVER, by_flow | {"flood_stages": STAGES})
    world.now = at("12:00", day=28)
    put(world, SITE, at("00:00", day=4), [9.5] * 24 + [10.5] * 23 * 24)
    put(world, OTHER, at("00:00"), [5] * 25)
    put(world, OTHER, at("00:00"), [1000] * 25, parameter=DISCHARGE)

    slow, flow = report("--format", "json")["gauges"]
    assert (slow["began_at"], slow["ended_at"]) == ("2024-08-05T00:00:00Z", None)
    assert (flow["crest"], flow["unit"], flow["category"]) == (1000, "cfs", "major")


def test_a_large_rise_at_a_gauge_without_stages_is_in_the_summary(world, report):
    world.configure(RIVER, OTHER)
    world.now = at("12:00", day=28)
    put(world, SITE, at("00:00"), [5] * 25)
    put(world, OTHER, at("00:00"), [2 + hour / 2 for hour in range(25)])

    assert report().splitlines()[2:5] == [
        "No flood stage was reached.",
        "There are no flood stages for 1 gauge, so a flood there is not counted.",
        f"The largest rise at such a gauge was 11.50 ft, at Gauge {OTHER}.",
    ]


def test_a_digest_sends_its_periods_report_with_the_present_and_names_nobody(world, mailbox, webhook):
    points = [(at("12:00"), 11, None), (at("23:00"), 16, None)]
    world.service.nws.add(Entry("QUIL1", SITE, STAGES, forecast=Forecast(at("11:00"), points)))
    state = {"name": "state", "notify": [mailbox.address, webhook.address()], "gauges": []}
    resident = {"name": "mrs-quill", "notify": ["json://127.0.0.1:9/"], "role": "public"}
    world.configure(
        RIVER,
        OTHER,
        subscribers=[state, resident],
        alarms=[{"name": "driveway", "site": SITE, "above": 9, "to": ["mrs-quill"]}],
        digests=[{"name": "sitrep", "cron": "0 */6 * * *", "to": ["state"], "style": "report"}],
    )
    world.service.feed(SITE, at("11:00", day=24), [9] * 22 + [9.5, 10, 10.5, 11], every=HOUR)
    world.service.feed(OTHER, at("11:00", day=24), [3] * 22, every=HOUR)
    world.backfill(at("00:00", day=24).date(), world.now.date())
    world.poll()
    for _ in ("stages", "forecast"):
        world.refresh()
    timetable.send_now(world.db, world.config, world.config.digests[0], world.now)
    world.deliver()

    [sent] = [one for one in webhook.received if one["title"].startswith("River report")]
    assert sent["title"] == "River report (sitrep): minor flood at 1 gauge; 1 gauge silent"
    text = " ".join(sent["message"].split())
    assert "The NWS forecasts moderate flood at 1 gauge." in text
    assert "Now 11.00 ft (minor), up 2.00 ft. Crest 11.00 ft (minor), 25 Aug 12:00. Began 25 Aug 10:00, not" in text
    assert "NWS forecast: crest of 16.00 ft (moderate), Sun 25 Aug 23:00 UTC." in text
    assert f"({OTHER}), no flood stages. Now silent." in text
    [mail] = [one for one in mailbox.received if one["Subject"].startswith("River report")]
    html = mail.get_body(["html"]).get_content()
    assert "Hours at or above</th>" in html
    assert not re.search("mrs-quill|driveway|flood_stages|lind spot|`", text + html)


def test_the_timeline_says_who_was_told_what_and_when_and_leaves_out_private_rules(world, report, webhook):
    subscribers = [{"name": name, "notify": [webhook.address(name)]} for name in ("duty", "owner")]
    rule = {"name": "driveway", "site": OTHER, "above": 4, "to": ["owner"]}
    world.configure(
        RIVER,
        OTHER,
        subscribers=subscribers,
        alarms=[rule],
        timezone="America/Chicago",
        public_url="http://127.0.0.1:9",
    )
    world.service.feed(SITE, at("05:00"), [9.5] * 28 + [10.5] * 4)
    world.service.feed(OTHER, at("05:00"), [3.5] * 29 + [4.5] * 3)
    world.backfill(world.now.date())
    for clock in ("12:05", "12:20"):
        world.poll(at(clock))
        world.deliver()
    [link] = [one["message"] for one in webhook.received if one["path"] == "/duty"]
    ack_links.use(world.db, re.search(r"/ack/(\w+)", link)[1], world.now)

    text = report("--timeline")
    lines = [" ".join(line.split()) for line in text.partition("Timeline\n")[2].splitlines()]
    expected = [
        f"25 Aug 07:00 River {QUILL} reached minor flood, 10.00 ft",
        f"Alarm {QUILL}: flood: minor, at 10.50 ft",
        "25 Aug 07:05 Message To duty, owner: Minor flood: Quill River",
        f"25 Aug 07:20 Acknowledgement {QUILL}: acknowledged by duty",
    ]
    places = [next(n for n, line in enumerate(lines) if words in line) for words in expected]
    assert places == sorted(places)
    assert "owner: A message about a private rule" in text
    assert not [line for line in lines if "driveway" in line or OTHER in line]
    assert "To duty, owner" in report("--timeline", "--format", "html")
    assert not re.search("duty|owner", report() + report("--format", "html") + str(report("--format", "json")))


def test_mistaken_arguments_get_a_sentence_and_an_empty_period_is_no_all_clear(world, report):
    world.configure(RIVER, groups=[{"name": "Quill", "gauges": [SITE]}])
    assert "is in the future; today is 2024-08-25" in report(first="2024-08-26", expect=2)
    assert "is after --to" in report(last="2024-08-24", expect=2)
    with pytest.raises(RiverwatchError, match=r"no group named Quil\b.*Quill"):
        report("--group", "Quil")
    assert "\nNo readings.\n" in report(last="2030-01-01")


def test_the_recorded_flood_agrees_with_its_readings(world, report, shared_data):
    folder = shared_data / "wa_basins_2025"
    with (folder / "sites.csv").open() as file:
        sites = {row["site_code"]: row for row in csv.DictReader(file) if row["basin"] == "Skagit" and row["major"]}
    thresholds = {code: {name: float(row[name]) for name in ("action", *STAGES)} for code, row in sites.items()}
    world.configure(*({"site": code, "flood_stages": given} for code, given in thresholds.items()))
    world.now = datetime(2026, 1, 1, tzinfo=UTC)
    recorded = {code: stages(folder / f"{code}_data.csv") for code in sites}
    readings = {world.series_id(code): [Reading(t, Decimal(str(v))) for t, v in recorded[code]] for code in sites}
    with world.db.write() as conn:
        store(conn, readings, world.now)

    found = report("--format", "json", first="2025-12-08", last="2025-12-14")["gauges"]
    assert [(one["site_code"], one["crest"]) for one in found] == [("12194000", 41.13), ("12200500", 37.73)]
    for gauge in found:
        major = [t for t, value in recorded[gauge["site_code"]] if value >= gauge["flood_stages"]["major"]]
        assert gauge["hours_at_or_above"]["major"] == pytest.approx((major[-1] - major[0]) / HOUR, abs=0.3)
