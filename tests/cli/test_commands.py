import json
from pathlib import Path

import pytest

from riverwatch_dagster.clock import DAY, HOUR, bucket_start, iso, utcnow
from riverwatch_dagster.config.load import ConfigFile
from tests.support.shell import Shell
from tests.support.world import OTHER, SITE, at

RIVER = {"site": SITE, "name": "Quill River below the confluence with Bracken Creek", "flood_stages": {"minor": 4}}
DAYS = ("--from", "2024-08-24", "--to", "2024-08-25")


@pytest.fixture
def flooded(shell, webhook, no_waiting):
    """One gauge in flood and one silent, polled once."""
    now = bucket_start(utcnow())
    shell.service.steady(SITE, now - 2 * HOUR, now)
    shell.service.feed(OTHER, now - 5 * HOUR, [2])
    duty = {"name": "duty", "notify": [webhook.address()]}
    digests = [{"name": "morning", "cron": "0 7 * * *", "to": ["duty"]}]
    shell.configure(RIVER, OTHER, subscribers=[duty], digests=digests, heartbeat_url=f"{webhook.origin}/ping")
    assert "10 new readings" in shell.quick("poll")
    return shell


def test_poll_is_a_whole_cycle_and_exits_1_after_telling_of_a_failed_source(flooded, webhook):
    assert (len(webhook.titles), webhook.pings) == (1, 1)
    assert flooded.export("rollup_15m")
    flooded.service.go_down()
    for _ in range(2):
        assert "The poll failed: USGS answered 503" in flooded.quick("poll", expect=1)
    assert ([title.rpartition(":")[0] for title in webhook.titles[1:]], webhook.pings) == (
        ["URGENT: USGS source down"],
        1,
    )
    assert flooded.status()["source"]["status"] == "down"


def test_status_fits_80_columns_worst_first_and_its_json_has_the_public_names(flooded):
    lines = flooded.quick("status").splitlines()
    assert max(map(len, lines)) <= 80
    assert [(line[:8], line.split("  ")[-1]) for line in lines[-2:]] == [
        (SITE, "MINOR flood"),
        (OTHER, "STALE degraded"),
    ]
    assert flooded.status()["series"][0].keys() >= {
        *("site_code", "parameter_code", "site_name", "freshness", "status", "value", "observed_at"),
        *("age_minutes", "stale_since", "consecutive_failures", "flood_category"),
    }


def test_status_on_a_new_home_warns_first_and_loads_no_dagster(service, monkeypatch):
    shell = Shell(service)
    shell.configure(SITE)
    monkeypatch.setenv("PYTHONPROFILEIMPORTTIME", "1")
    done = shell.run("status")
    assert done.stdout.startswith("WARNING: Riverwatch is not watching the rivers. There has been no poll yet")
    assert "sqlalchemy" in done.stderr
    assert not [line for line in done.stderr.splitlines() if line.endswith(" dagster")]
    assert shell.quick("db", "url").startswith("postgresql://")
    assert [shell.quick("db", "stop") for _ in "12"] == ["Stopped the database.\n", "The database is not running.\n"]


def test_ack_silence_digest_and_refresh(flooded, webhook):
    assert flooded.quick("ack", SITE).startswith("Acknowledged 1: Minor flood")
    assert flooded.quick("silence", OTHER, "--for", "2h", "--reason", "survey") == f"Silenced {OTHER} for 2 h.\n"
    status = flooded.quick("status")
    assert "[acknowledged]" in status
    assert "(survey)" in status
    flooded.quick("silence", OTHER, "--lift")
    assert flooded.status()["silences"] == []

    assert "1 gauge in minor flood" in flooded.quick("digest", "morning", "--preview")
    assert len(webhook.titles) == 1
    flooded.quick("digest", "morning")
    assert webhook.titles[1].startswith("River digest (morning)")

    flooded.service.feed(OTHER, bucket_start(utcnow()), [3])
    assert "Refreshed readings for 1 gauge." in flooded.quick("refresh", OTHER)
    assert {series["freshness"] for series in flooded.status()["series"]} == {"fresh"}
    assert {"flood", "stale", "acknowledged", "silenced"} <= {event["kind"] for event in flooded.export("events")}


def test_backfill_correct_backtest_verify_and_prune(shell):
    shell.configure(RIVER)
    shell.service.steady(SITE, at("00:00", 24), at("06:00"))
    shell.service.steady(SITE, at("12:00"), at("23:45"))
    assert shell.quick("backfill", *DAYS) == "Backfilled 2 days: 169 new readings, 0 revised.\n"
    why = ("--reason", "field notes")
    shell.quick("correct", "outage", SITE, "stage", "--at", iso(at("10:00")), "--start", iso(at("06:10")), *why)
    shell.quick("correct", "check", SITE, "stage", "--at", iso(at("03:00", 24)), "--status", "down", *why)
    assert shell.quick("backfill", *DAYS, "--no-fetch") == "Recomputed 2 days.\n"
    assert [outage["start_ts"] for outage in shell.export("outages")] == [iso(at("06:10"))]
    assert shell.export("rollup_daily")[0]["up_pct"] == 98.96

    trial = shell.quick("backtest", *DAYS)
    assert "silent in flood: minor" in trial
    assert trial.rstrip().endswith("messages")
    assert json.loads(shell.quick("backtest", *DAYS, "--json"))[0]["kind"] == "flood"

    assert "192  check_results" in shell.quick("prune", "--dry-run")
    assert "192  check_results" in shell.quick("prune")
    assert shell.export("check_results") == []
    assert shell.quick("verify").count("all agree") == 2


def test_a_failed_backfill_says_why_and_how_to_carry_on(shell, no_waiting):
    shell.configure(SITE)
    shell.service.go_down()
    complaint = shell.quick("backfill", *DAYS, expect=1)
    assert "The backfill failed: USGS answered 503" in complaint
    assert "Run the same command again" in complaint


@pytest.mark.parametrize("sites", [(), ("USGS-01646500", "12200500")])
def test_init_writes_a_configuration_that_loads_and_overwrites_none(shell, sites):
    shell.quick("init", *sites)
    assert len(ConfigFile.find().parse().gauges) == (len(sites) or 8)
    assert "exists already" in shell.quick("init", expect=1)


@pytest.mark.parametrize(
    ("command", "complaint"),
    [
        ("backfill --from 2024-08-25 --to 2024-08-24", "is after --to"),
        ("backfill --from 2001-01-01 --to 2024-08-24", "is before 2007-10-01"),
        (f"backfill --from 2024-08-25 --to {(utcnow() + 2 * DAY).date()}", "in the future"),
        ("backfill --from 8/25/24 --to 2024-08-25", "is not a day such as"),
        ("export readings --site 1646500", 'write "01646500"'),
        (f"silence {SITE} --for 2h", "Give a --reason"),
    ],
)
def test_a_bad_argument_gets_a_sentence(shell, command, complaint):
    shell.configure(SITE)
    assert complaint in shell.quick(*command.split(), expect=2)


def test_a_mistake_gets_a_sentence_and_no_traceback(shell):
    shell.configure(SITE, subscribers=[{"name": "duty", "notify": ["${DUTY_URL}"]}])
    assert "the environment variable DUTY_URL is not set" in shell.run("poll", expect=1).stderr
    assert f"did you mean {SITE}?" in shell.quick("refresh", OTHER, expect=1)
    assert "RIVERWATCH_BROKER_URL" in shell.quick("worker", expect=1)


def test_a_first_start_refuses_a_bad_file(shell):
    Path("riverwatch.yaml").write_text("guages: []")
    assert (
        shell.run("up", expect=1, timeout=60).stderr == "riverwatch.yaml: unknown key 'guages'; did you mean gauges?\n"
    )
