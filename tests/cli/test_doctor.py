import json
import re
from pathlib import Path

import pytest
from dagster import DagsterRun
from dagster._daemon.types import DaemonHeartbeat

from riverwatch_dagster.clock import DAY, HOUR, MINUTE, bucket_start, utcnow
from riverwatch_dagster.db.statements import run
from riverwatch_dagster.defs import jobs
from riverwatch_dagster.demo.nws import Entry, RateLimit
from riverwatch_dagster.demo.receiver import Receiver
from riverwatch_dagster.demo.series import Sample, TimeSeries
from riverwatch_dagster.demo.server import Response
from riverwatch_dagster.doctor import polling, shapes
from riverwatch_dagster.instance.home import open_instance
from tests.support.nws import BOTH, STAGES
from tests.support.service import UNAVAILABLE
from tests.support.shell import Shell, free_port
from tests.support.world import DUTY, OTHER, SITE

SECRET = "hunter2hunter2"
PARTS = ("SCHEDULER", "SENSOR", "QUEUED_RUN_COORDINATOR")


@pytest.fixture
def world(world):
    """On the real clock, as the command is."""
    world.follow_the_real_clock()
    world.service.steady(SITE, bucket_start(world.now) - HOUR, world.now)
    world.configure()
    return world


def doctor(shell, *arguments, expect):
    """Each subject's verdict and sentences."""
    output = shell.quick("doctor", *arguments, expect=expect)
    assert SECRET not in output
    lines = re.findall(r"^(\w+) +(\w+(?: spots)?) +(.*(?:\n .*)*)", output, re.MULTILINE)
    return {subject: f"{verdict} {' '.join(sentences.split())}" for verdict, subject, sentences in lines}


def beat(at, parts=PARTS):
    with open_instance() as instance:
        for part in parts:
            instance.add_daemon_heartbeat(DaemonHeartbeat(at.timestamp(), part, "test"))


def note_poll_run(**tags):
    with open_instance() as instance:
        instance.add_run(DagsterRun(job_name=jobs.POLL.name, tags={f"dagster/{k}": v for k, v in tags.items()}))


def test_a_new_home_is_well_and_is_told_what_to_do_next(service):
    service.steady(SITE, utcnow() - HOUR, utcnow())
    shell = Shell(service)
    shell.configure(SITE)
    service.flood_stages[SITE] = STAGES

    found = doctor(shell, expect=0)
    assert {subject: line.split()[0] for subject, line in found.items()} == {
        "configuration": "ok",
        "database": "ok",
        "source": "ok",
        "gauges": "ok",
        "nws": "ok",
        "blind spots": "ok",
        "addresses": "note",
        "polling": "note",
    }
    assert "riverwatch up" in found["polling"]


def test_it_names_each_gauge_that_usgs_cannot_serve_and_counts_its_requests(world, shell):
    world.service.steady("01000003", world.now - 90 * DAY, world.now - 89 * DAY)
    shell.configure(
        {"site": SITE, "parameters": ["discharge", {"parameter": "stage", "time_series_id": "mistyped"}]},
        OTHER,
        "01000003",
        {"site": "01000004", "source": "push"},
    )

    gauges = doctor(shell, expect=1)["gauges"]
    assert gauges.startswith(f"FAIL Site {SITE} has no discharge readings.")
    assert f"no stage sensor mistyped, only {world.service.one(SITE).sensor}" in gauges
    assert f"USGS has no site {OTHER}." in gauges
    assert "Site 01000003 has sent no stage since" in gauges
    assert "01000004" not in gauges
    assert world.sql("SELECT sum(requests) FROM quota_ledger WHERE purpose = 'other'") == [(4,)]
    assert sum("/ogcapi/" in request.path for request in world.service.requests) == 4


def test_a_bad_key_is_named_and_not_shown(world, shell, monkeypatch):
    monkeypatch.setenv("API_USGS_PAT", SECRET)
    world.service.fault = lambda _: Response.json({"error": {"message": f"{SECRET} is not a valid key"}}, 403)

    found = doctor(shell, expect=1)
    assert found["source"] == "FAIL USGS answered 403: [key] is not a valid key (check API_USGS_PAT)."
    assert found["gauges"].startswith("note Not checked")


def test_it_asks_nothing_when_the_quota_is_spent(world, shell):
    world.sql("INSERT INTO quota_ledger VALUES (now(), 'other', 1000)")

    assert "quota is spent" in doctor(shell, expect=0)["source"]
    assert [request.path for request in world.service.requests] == [f"/nwps/v1/gauges/{SITE}"]


def test_a_bad_configuration_and_a_database_out_of_reach_are_both_reported(shell, monkeypatch):
    shell.configure(SITE, timezon="UTC")
    monkeypatch.setenv("RIVERWATCH_DATABASE_URL", f"postgresql://me:{SECRET}@127.0.0.1:{free_port()}/rivers")

    found = doctor(shell, expect=1)
    assert re.match("FAIL riverwatch.yaml: .*timezon", found["configuration"])
    assert found["database"].startswith("FAIL Cannot reach the database")
    assert len(found) == 8


def test_a_test_message_goes_only_on_request_and_a_dead_address_stops_no_other(world, shell):
    titles = []
    with Receiver(lambda title, _: titles.append(title)) as receiver:
        dead = f"json://127.0.0.1:{free_port()}/{SECRET}"
        shell.configure(SITE, subscribers=[{"name": "duty", "notify": [dead, f"{receiver.address}/{SECRET}"]}])
        assert doctor(shell, expect=0)["addresses"].startswith("ok 2 addresses")
        assert titles == []
        addresses = doctor(shell, "--send-test", expect=1)["addresses"]

    assert addresses.startswith("FAIL 1 of 2 addresses took the test message. duty: address 1")
    assert titles == ["Riverwatch test: this is not an alarm"]


def test_an_address_whose_variable_is_not_set_is_wrong(world, shell):
    shell.configure(SITE, subscribers=[{"name": "duty", "notify": ["${NO_SUCH_URL}"]}])

    assert "NO_SUCH_URL is not set" in doctor(shell, expect=1)["addresses"]


def test_polls_from_cron_need_no_daemon_until_they_stop(world, shell):
    beat(world.now - DAY)
    world.poll()
    note_poll_run()
    assert doctor(shell, expect=0)["polling"].startswith("ok By `riverwatch poll`")

    world.sql("UPDATE monitoring_state SET last_poll_attempted = now() - interval '1 hour'")
    assert doctor(shell, expect=1)["polling"].startswith("FAIL The last poll was 1 h ago")


def test_a_stopped_daemon_is_caught_while_its_last_poll_is_still_recent(world, shell):
    world.poll()
    note_poll_run(schedule_name="poll_schedule")
    [(database_started,)] = world.sql("SELECT pg_postmaster_start_time()")
    beat(database_started - MINUTE / 60)
    assert doctor(shell, expect=1)["polling"].startswith("FAIL The daemon has stopped")

    beat(utcnow(), PARTS[:1])
    assert doctor(shell, expect=1)["polling"].startswith("FAIL The daemon runs, but not sensors or the run queue")

    beat(utcnow())
    assert doctor(shell, expect=0)["polling"].startswith("ok The daemon runs")

    world.sql("UPDATE monitoring_state SET last_poll_attempted = now() - interval '1 hour'")
    assert doctor(shell, expect=1)["polling"].startswith("FAIL The daemon runs, but polls do not")


def test_all_is_not_well_after_the_clock_was_put_back(world, shell):
    world.poll()
    beat(world.now + 3 * HOUR)
    world.sql("UPDATE monitoring_state SET last_poll_attempted = now() + interval '3 hours 30 seconds'")
    assert doctor(shell, expect=1)["polling"].startswith("FAIL The last poll is dated 3 h from now")


def test_a_home_that_has_never_polled_is_shown_its_blind_spots_and_is_left_as_it_was(db, service, shell):
    mismatched, disordered, sound = "01000003", "01000004", "01000005"
    for site in (SITE, mismatched, disordered, sound):
        service.steady(site, bucket_start(utcnow()) - HOUR, utcnow())
    service.nws.add(Entry("MISM1", mismatched, {"minor": 112}, datum=100))
    service.flood_stages = {disordered: STAGES | {"action": 18}, sound: STAGES}
    shell.configure(SITE, mismatched, disordered, sound)

    spots = doctor(shell, expect=0)["blind spots"]
    assert re.findall(r"at (\d+) \((\w+)\)", spots) == [
        (SITE, "no_flood_stages"),
        (mismatched, "datum_mismatch"),
        (disordered, "stages_rejected"),
    ]
    assert "`flood_stages: {minor: 12}`" in spots
    with db.transaction() as conn:
        assert run(conn, "SELECT (SELECT count(*) FROM gauges), count(*) FROM usgs_readings").one() == (0, 0)


def test_a_lake_is_no_fault_and_undecided_sensors_are_a_blind_spot_before_any_poll(db, service, shell):
    start = bucket_start(utcnow()) - HOUR
    service.steady(SITE, start, utcnow(), 2000, "62614")
    service.nws.add(Entry("LAKE1", SITE, {"action": 2012.3}, pedts="HPIRG"))
    for label in ("Headwater", "Tailwater"):
        service.add(TimeSeries(OTHER, "00065", [Sample(start, "5")], sensor=label.lower(), label=label))
    shell.configure(BOTH, {"site": OTHER, "flood_stages": {}})

    found = doctor(shell, expect=0)
    assert f"Site {SITE} has no stage, and is watched by its elevation." in found["gauges"]
    assert re.findall(r"at (\d+) \((\w+)\)", found["blind spots"]) == [(OTHER, "several_sensors")]


def test_an_nws_that_is_down_fails_and_one_that_is_busy_is_left_alone(world, shell):
    world.service.fault = lambda request: UNAVAILABLE if "/nwps/" in request.path else None
    found = doctor(shell, expect=1)
    assert found["nws"].startswith("FAIL The NWS answered 503")
    assert "stages_not_fetched" in found["blind spots"]

    world.service.recover()
    world.service.nws.limit = RateLimit(requests=0)
    assert doctor(shell, expect=0)["nws"].startswith("note The NWS answered 429")
    assert doctor(shell, expect=0)["nws"].startswith("note Not checked: the NWS has asked us to slow down")


@pytest.mark.parametrize(
    ("path", "was", "becomes", "subject", "said"),
    [
        ("/continuous/", '"value"', '"result"', "source", "`features[].properties` has no `value` (it has"),
        ("/continuous/", '"qualifier": null', '"qualifier": "ICE"', "source", "qualifier` is text, not a list"),
        (
            "/time-series-metadata/",
            '"features"',
            '"items"',
            "source",
            "the reply has no `features` (it has type, items",
        ),
        ("/nwps/", '"stage": 10', '"stage": {}', "nws", "`flood.categories.minor.stage` is an object, not a number"),
        ("/nwps/", '"flood"', '"flooding"', "nws", "the reply has no `flood`"),
    ],
)
def test_it_says_exactly_how_a_reply_differs(world, shell, path, was, becomes, subject, said):
    def altered(request):
        reply = json.dumps(json.loads(world.service.truth(request).body))
        return Response(200, reply.replace(was, becomes).encode()) if path in request.path else None

    world.service.flood_stages[SITE] = STAGES
    world.service.fault = altered
    finding = doctor(shell, expect=1)[subject]
    assert finding.startswith("FAIL")
    assert said in finding


def test_the_recorded_replies_are_in_the_shapes_expected(shared_data):
    recorded = {
        "services/v1_continuous_12396500_two_sensors_cut.json": shapes.USGS["continuous"],
        "ogc/v0_continuous_multisite.json": shapes.USGS["continuous"],
        "ogc/v0_time_series_metadata_01646500.json": shapes.USGS["time-series-metadata"],
        "ogc/v0_monitoring_locations_multi.json": shapes.USGS["monitoring-locations"],
        "nwps/gauge_BRKM2_01646500.json": shapes.NWS_GAUGE,
        "services/nwps_gauge_ALFW1_flow_only_cut.json": shapes.NWS_GAUGE,
    }
    for name, shape in recorded.items():
        assert shapes.differences(json.loads((shared_data / name).read_text()), shape) == [], name


def test_a_broken_digest_template_fails_the_doctor(world, shell):
    Path("broken.jinja").write_text("{% if %}")
    digest = {"name": "morning", "cron": "0 7 * * *", "to": ["duty"], "template": "broken.jinja"}
    shell.configure(SITE, subscribers=[DUTY], digests=[digest])

    assert re.match("FAIL .*broken.jinja", doctor(shell, expect=1)["configuration"])


def test_polls_alone_are_not_watching_while_a_message_waits_without_an_attempt(world, webhook):
    subscriber = DUTY | {"notify": [webhook.address()]}
    world.configure({"site": SITE, "flood_stages": {"minor": 4}}, subscribers=[subscriber])
    world.service.steady(SITE, world.now - HOUR, world.now + HOUR)
    world.poll_until(world.now + HOUR / 2)
    finding = polling.check(world.db, world.now)
    assert "FAIL" in str(finding) and "Deliveries have stopped" in str(finding)


def test_a_wrong_clock_fails_before_any_poll(world, shell):
    world.service.clock = lambda: utcnow() + 6 * HOUR
    assert doctor(shell, expect=1)["clock"].startswith("FAIL This machine's clock is 6 h slow")
