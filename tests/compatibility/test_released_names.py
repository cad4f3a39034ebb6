"""Whatever a release let a user type, configure, request or read is still there. More may be added."""

import csv
import json
from importlib import import_module
from pathlib import Path

import pytest
from dagster._core.storage.base_storage import DagsterStorage

import riverwatch_dagster
from riverwatch_dagster.alarms.kinds import ALARM_EVENTS, KINDS
from riverwatch_dagster.clock import MINUTE
from riverwatch_dagster.digests import timetable
from riverwatch_dagster.history import corrections
from tests.compatibility import names
from tests.compatibility.release import FIRST, RELEASES, released_names
from tests.compatibility.release_e4bbeab.rivers import DEAD, RISEN, RULED
from tests.support.world import DUTY, at

SERIES = tuple(FIRST.status["series"][0])
# A template that uses an unknown name is replaced by the standard one, so this one's last line would be missing.
EVERY_TEMPLATE_NAME = """
{{ name }} {{ reference }} {{ timezone }} {{ since }} {{ now }} {{ all_is_well }} {{ summary }} {{ warnings }}
{% set a, line, graph, e = alarms[0], lines[0], hydrographs[0], events[0] %}
{{ a.headline }} {{ a.particulars }} {{ a.kind }} {{ a.site_code }} {{ a.since }} {{ a.acknowledged }}
{{ line.change }} {{ line.up_pct }} {{ line.coverage_pct }} {{ unlisted }} {{ graph.low }} {{ graph.high }}
{{ e.occurred_at }} {{ e.kind }} {{ e.detail }} {{ e.site_code }} {{ e.parameter_code }} {{ e.site_name }}
{% for one in (silent[0], line.series, graph.series) %}{% for key in SERIES %}{{ one[key] }}{% endfor %}{% endfor %}
{{ say.local(now, timezone) }} {{ say.duration(now - since) }} {{ say.gauge(e.site_name, e.site_code) }}
{{ say.trend(line.change, "00065") }} {{ say.event(e.kind, e.detail) }}
{{ silent[0].site_code }} {{ say.parameter("00065") }} {{ say.quantity(3, "00065") }}, {{ graph.bars|length }} bars
""".replace("SERIES", repr(SERIES))


def test_commands_and_flags():
    assert released_names("commands") - names.commands() == set()


def test_configuration_keys():
    assert released_names("configuration") - names.configuration_keys() == set()


def test_jobs_schedules_sensors_assets_and_asset_checks(world):
    assert released_names("dagster") - names.dagster_names(world.config) == set()


def test_run_config(world):
    assert released_names("run_config") - names.run_config_keys(world.config) == set()


def test_routes(site):
    for route in ("/?q=quill&group=upper&show=high&page=1", "/alarms?page=1", f"/gauges/{RISEN}.csv?span=day"):
        site.get(route)
    for span in ("day", "week", "month", "year"):
        assert "Quill River" in site.words(f"/gauges/{RISEN}?span={span}")
    assert site.get("/healthz").text == "ok\n"


@pytest.mark.parametrize("release", RELEASES, ids=lambda release: release.commit)
def test_json_keys_and_metrics(site, release):
    assert names.json_keys(release.status) - names.json_keys(site.get("/api/status").json()) == set()
    assert release.names("metrics") - names.metrics(site.get("/metrics").text) == set()


def test_the_kinds_of_alarm_and_of_their_events():
    assert released_names("alarm_kinds") - set(KINDS) == set()
    assert released_names("alarm_events") - set(ALARM_EVENTS) == set()
    assert set(ALARM_EVENTS) >= {
        *("flood", "flood_ended", "silent_in_flood", "reporting_again", "rule_raised", "rule_cleared"),
        *("outage_opened", "outage_closed", "source_down", "source_up", "gauges_unseen", "gauges_seen"),
        *("runs_failing", "runs_recovered"),
    }


def test_new_events_have_the_released_kinds_and_keys_of_detail(world):
    released = list(csv.DictReader((FIRST.folder / "events.csv").read_text().splitlines()))
    world.sql("DELETE FROM events")
    duty = {**DUTY, "remind_every": "10m", "escalate": {"after": "5m", "to": "backup"}}
    world.configure(
        {"site": RULED, "flood_stages": {"minor": 6}},
        DEAD,
        alarms=[{"name": "high-field", "site": RULED, "above": 6}],
        subscribers=[duty, {**DUTY, "name": "backup", "gauges": []}],
        digests=[{"name": "morning", "cron": "0 7 * * *", "to": ["duty"]}],
    )
    world.service.feed(DEAD, at("12:00"), [3])
    world.poll_until(at("14:40"), every=20 * MINUTE)
    corrections.correct_check(world.db, world.series_id(RULED), at("11:30"), "up", "a mistake", world.now)
    corrections.correct_outage(world.db, world.series_id(DEAD), at("11:40"), at("09:30"), None, "a mistake", world.now)
    world.acknowledge()
    world.silence(DEAD, at("18:00"))
    timetable.fire(world.db, world.config, world.config.digests[0], world.now, world.now)

    logged = {f"{event['kind']} {key}" for event in world.table("events", None) for key in ["", *event["detail"]]}
    expected = {f"{kind} " for kind in ("fresh", "alarm_withdrawn", "reminder", "escalated", "schedule_fired")}
    expected |= {f"{event['kind']} {key}" for event in released for key in json.loads(event["detail"])}
    assert expected - logged == set()


def test_the_names_that_a_digest_template_is_given(world, webhook):
    Path("ours.jinja").write_text(EVERY_TEMPLATE_NAME)
    ours = world.config.digests[0].model_copy(update={"template": Path("ours.jinja")})
    timetable.send_now(world.db, world.config, ours, world.now)
    world.deliver()
    assert any(f"{DEAD} stage 3.00 ft, 48 bars" in message["message"] for message in webhook.received)


def test_the_python_api(world):
    snapshot = riverwatch_dagster.load_snapshot()
    assert isinstance(snapshot, riverwatch_dagster.Snapshot)
    assert snapshot.is_stale(DEAD, "stage")
    series = snapshot.unhealthy()[0]
    assert isinstance(series, riverwatch_dagster.SeriesHealth)
    assert [key for key in SERIES if not hasattr(series, key)] == []


@pytest.mark.usefixtures("world")
def test_the_modules_that_dagster_yaml_and_workspace_yaml_name():
    assert issubclass(import_module("riverwatch_dagster.defs.storage").RiverwatchStorage, DagsterStorage)
    assert import_module("riverwatch_dagster.definitions").defs.get_repository_def().has_job("poll")
