from pathlib import Path

import dagster as dg
import pytest

from riverwatch_dagster.clock import DAY, HOUR, Window, bucket_start, utcnow
from riverwatch_dagster.defs import jobs
from riverwatch_dagster.demo.server import Response
from riverwatch_dagster.history.outdated import COMPUTED
from riverwatch_dagster.ingest.backfill import request_again, request_first_history
from riverwatch_dagster.instance import pruning, runs
from riverwatch_dagster.instance.runs import days_of, tags_for
from riverwatch_dagster.watch import poll as polls
from tests.support.daemon import Daemon
from tests.support.world import DUTY, OTHER, SITE


@pytest.fixture
def live(world):
    """A healthy gauge and one that has been silent for five hours, on the real clock."""
    world.follow_the_real_clock()
    start = bucket_start(world.now)
    world.service.steady(SITE, start - 3 * DAY, start + HOUR)
    world.service.steady(OTHER, start - 3 * DAY, start - 5 * HOUR)
    world.configure(SITE, OTHER, subscribers=[DUTY])
    return world


def days_ago(days):
    return (utcnow() - days * DAY).date()


def poll(daemon):
    assert daemon.run(daemon.fire("poll_schedule"), "poll") == [True]


def test_polls_become_observations_alarms_messages_and_a_heartbeat(live, webhook):
    duty = {"name": "duty", "notify": [webhook.address()]}
    live.configure(SITE, OTHER, subscribers=[duty], heartbeat_url=f"{webhook.origin}/ping")
    daemon = Daemon()
    assert daemon.sense("refresh_sensor").skip_message.startswith("Waiting for the first poll")
    poll(daemon)
    poll(daemon)
    tick = daemon.sense("staleness_sensor")
    assert tick.skip_message.startswith("1 of 2 series are stale.")
    assert [event.description for event in tick.asset_events] == [f"Simulated gauge {OTHER} ({OTHER}) stage is stale."]
    assert not daemon.sense("staleness_sensor").asset_events
    assert (len(webhook.received), webhook.pings) == (1, 2)
    assert "silent" in webhook.titles[0].lower()
    [alarm] = daemon.observed("alarms")
    assert (alarm["site_code"], alarm["kind"], alarm["change"]) == (OTHER, "outage", "opened")
    [message] = daemon.observed("messages")
    assert (message["site_code"], message["headline"]) == (OTHER, webhook.titles[0])
    assert "127.0.0.1" not in str(message)
    assert daemon.work("refresh") == [True]
    assert live.health().site_name == f"Simulated gauge {SITE}"


def test_every_poll_materializes_every_table(live):
    daemon = Daemon()
    poll(daemon)
    poll(daemon)
    today = str(utcnow().date())
    for asset in ("usgs_readings", *COMPUTED):
        assert [day for day, _ in daemon.materializations(asset)].count(today) == 2
    assert len(live.table("outages", OTHER)) == 1
    _, figures = daemon.materializations("outages")[-1]
    assert figures["outages_open"] == 1


def test_each_partition_of_a_backfill_has_its_own_figures(live):
    daemon = Daemon()
    assert daemon.run(daemon.fire("reread_schedule"), "reread") == [True]
    stored = live.sql("SELECT CAST(CAST(observed_at AS date) AS text), count(*) FROM usgs_readings GROUP BY 1")
    shown = {day: figures["dagster/partition_row_count"] for day, figures in daemon.materializations("usgs_readings")}
    assert {day: rows for day, rows in shown.items() if rows} == dict(stored)


def test_the_outage_sensor_turns_checks_into_an_alarm_and_a_message(live, webhook):
    live.configure(SITE, OTHER, subscribers=[{"name": "duty", "notify": [webhook.address()]}])
    daemon = Daemon()
    poll(daemon)
    daemon.sense("outage_sensor")
    assert daemon.sense("outage_sensor").skip_message == "There are no new checks."
    poll(daemon)
    assert webhook.titles == []
    daemon.sense("outage_sensor")
    assert ["silent" in title for title in webhook.titles] == [True]
    assert [alarm["kind"] for alarm in daemon.observed("alarms")] == ["outage"]
    ((_, summary),) = daemon.materializations("alarms")
    assert [row.data["headline"] for row in summary["worst_open_alarms"].records] == webhook.titles


def test_with_every_sensor_off_a_poll_still_tells_of_a_flood(live, webhook):
    duty = {"name": "duty", "notify": [webhook.address()]}
    live.configure({"site": SITE, "flood_stages": {"major": 4}}, subscribers=[duty])
    poll(Daemon())
    assert [title.startswith("Major flood") for title in webhook.titles] == [True]


def test_a_preview_of_any_sensor_or_schedule_writes_nothing_and_sends_nothing(live, webhook):
    duty = {"name": "duty", "notify": [webhook.address()]}
    live.configure({"site": SITE, "flood_stages": {"major": 4}}, OTHER, subscribers=[duty])
    live.poll()
    live.service.feed(OTHER, bucket_start(live.now), [5])
    polls.poll(live.db, live.config, utcnow())
    daemon = Daemon()
    Path("riverwatch.yaml").write_text(Path("riverwatch.yaml").read_text().replace(OTHER, "01000003"))

    def contents():
        tables = live.sql("SELECT tablename FROM pg_tables WHERE schemaname = 'riverwatch'")
        return {name: sorted(live.sql(f"SELECT CAST(t AS text) FROM {name} t")) for (name,) in tables}

    before = contents()
    said = {sensor.name: daemon.sense(sensor.name, preview=True) for sensor in daemon.repository.sensor_defs}
    for schedule in daemon.repository.schedule_defs:
        daemon.fire(schedule.name)
    assert contents() == before
    assert webhook.received == []
    assert "would send 1 message. To duty: Major flood" in said["delivery_sensor"].skip_message


def test_a_cursor_that_was_edited_by_hand_stops_no_sensor(live):
    daemon = Daemon()
    daemon.cursors = {"staleness_sensor": "reset", "run_health_sensor": "7"}
    assert daemon.sense("staleness_sensor").skip_message.startswith("0 of 2 series are stale.")
    assert daemon.sense("run_health_sensor").skip_message.startswith("Found 0 dead runs.")


def test_the_checks_show_a_source_that_is_down_a_stale_gauge_and_a_failing_address(live):
    def verdicts():
        rows = live.sql("SELECT check_name, execution_status FROM public.asset_check_executions ORDER BY id")
        return [dict(rows)[name] for name in ("is_answering", "gauges_are_fresh", "are_delivered")]

    live.configure(SITE, OTHER, subscribers=[DUTY | {"notify": ["json://127.0.0.1:9/duty"]}])
    daemon = Daemon()
    poll(daemon)
    assert verdicts() == ["SUCCEEDED", "FAILED", "SUCCEEDED"]
    poll(daemon)
    live.service.go_down()
    poll(daemon)
    assert verdicts() == ["FAILED", "FAILED", "FAILED"]
    assert "run_failure" not in [alarm.kind for alarm in live.status().alarms]


def test_the_released_then_recompute_is_still_accepted(live):
    daemon = Daemon()
    request = jobs.POLL.request(days_ago(0), days_ago(0))
    request.run_config["ops"] = {"usgs_readings": {"config": {"then_recompute": True}}}
    assert daemon.run(dg.SensorResult(run_requests=[request]), "poll") == [True]


def test_a_failed_poll_is_recorded_against_the_source_and_earns_no_heartbeat(live, webhook):
    live.configure(SITE, heartbeat_url=f"{webhook.origin}/ping")
    live.service.go_down()
    daemon = Daemon()
    poll(daemon)
    daemon.sense("staleness_sensor")
    assert live.column("check_results", "status", site="") == ["down"]
    assert not webhook.pings


def test_a_first_start_polls_then_fills_history_then_rests(live):
    request_first_history(live.db, utcnow(), 3 * DAY)
    daemon = Daemon()
    assert daemon.work("poll") == [True]
    assert daemon.work("fill_history") == [True]
    assert daemon.work("refresh") == [True]
    assert daemon.sense("work_sensor").skip_message == "Nothing to start."
    assert len(daemon.materialized("rollup_daily")) == 4
    live.assert_consistent()


def test_a_long_queued_range_becomes_a_run_a_month_newest_first(live):
    live.poll()
    request_again(live.db, Window.of_days(days_ago(100), days_ago(31)))
    requests = [one for one in Daemon().sense("history_sensor").run_requests if one.job_name == "fill_history"]
    assert [days_of(request.tags) for request in requests] == [
        (days_ago(first), days_ago(last)) for first, last in [(38, 31), (69, 39), (100, 70)]
    ]


def test_the_nightly_reread_finds_a_revision_and_the_sensor_recomputes_what_others_change(live):
    daemon, instant = Daemon(), bucket_start(utcnow()) - 2 * DAY
    live.backfill(days_ago(3), days_ago(1))
    live.service.feed(SITE, instant, [40])
    assert daemon.run(daemon.fire("reread_schedule"), "reread") == [True]
    assert max(live.column("rollup_daily", "max_value")) == 40
    assert [event["origin"] for event in live.events("schedule_fired")] == ["scheduled"]

    live.service.feed(SITE, instant, [50])
    live.fetcher().window(Window.of_days(instant.date(), instant.date()))
    assert daemon.work("recompute") == [True]
    assert max(live.column("rollup_daily", "max_value")) == 50


def test_a_failed_fetch_fails_its_partitions_and_is_one_alarm(live):
    daemon = Daemon()
    live.service.fault = lambda request: Response(400, b"{}")
    for _ in range(2):
        assert daemon.run(daemon.fire("reread_schedule"), "reread") == [False]
        assert "Failing: reread" in daemon.sense("run_health_sensor").skip_message
    assert not any(daemon.materialized(asset) for asset in ("usgs_readings", *COMPUTED))
    days = daemon.repository.get_job("reread").partitions_def
    statuses = daemon.instance.get_status_by_partition(dg.AssetKey("usgs_readings"), [str(days_ago(3))], days)
    assert [status.name for status in statuses.values()] == ["FAILED"]
    assert ["reread" in message.body for message in live.messages()] == [True]


def test_a_backfill_from_the_ui_that_fails_is_called_a_manual_backfill(live):
    daemon = Daemon()
    daemon.record("__ASSET_JOB", status=dg.DagsterRunStatus.FAILURE, tags={"dagster/backfill": "abcd"})
    daemon.sense("run_health_sensor")
    (message,) = live.messages()
    assert "manual backfill" in message.title + message.body
    assert "__ASSET_JOB" not in message.title + message.body


def test_a_run_without_a_process_is_failed_and_frees_its_days(live):
    daemon = Daemon()
    orphan = daemon.record("recompute", dg.DagsterRunStatus.STARTED, tags=tags_for(days_ago(2), days_ago(1)))
    assert len(runs.days_under_way(daemon.instance)) == 2
    assert "0 dead runs" in daemon.sense("run_health_sensor").skip_message
    assert "1 dead run" in daemon.sense("run_health_sensor").skip_message
    assert daemon.instance.get_run_by_id(orphan.run_id).is_failure
    assert not runs.days_under_way(daemon.instance)


def test_a_failed_prune_is_tried_again_within_the_hour(live):
    daemon = Daemon()
    daemon.record("prune", dg.DagsterRunStatus.FAILURE)
    assert daemon.work("prune") == []
    live.sql("UPDATE public.runs SET update_timestamp = update_timestamp - interval '30 minutes'")
    assert daemon.work("prune") == [True]
    assert daemon.work("prune") == []


def test_pruning_dagsters_runs_keeps_each_partition_materialized(live):
    daemon = Daemon()
    assert daemon.run(daemon.fire("reread_schedule"), "reread") == [True]
    for _ in range(3):
        poll(daemon)
    shown = {asset: daemon.materialized(asset) for asset in COMPUTED}
    removed = pruning.prune(daemon.instance, live.db, live.config.retention, utcnow() + 9 * DAY)
    assert removed["dagster_runs"] == 1
    # An earlier poll stays, because it holds the last materialization of `alarms`.
    assert [run.job_name for run in daemon.instance.get_runs()] == ["poll", "poll", "reread"]
    assert {asset: daemon.materialized(asset) for asset in COMPUTED} == shown
    checked_by = {run_id for (run_id,) in live.sql("SELECT run_id FROM public.asset_check_executions")}
    assert checked_by == set(daemon.instance.get_run_ids())


def test_the_asset_checks_find_a_damaged_rollup(live):
    daemon = Daemon()
    live.backfill(days_ago(3), days_ago(1))
    live.sql("UPDATE rollup_daily SET up_pct = 50 WHERE bucket_date = :day", day=days_ago(2))
    daemon.run(daemon.fire("reread_schedule"), "reread")
    verdicts = live.sql("SELECT check_name, execution_status FROM public.asset_check_executions")
    assert dict(verdicts) == {"agrees_with_raw_checks": "SUCCEEDED", "agrees_with_15m_rows": "FAILED"}
