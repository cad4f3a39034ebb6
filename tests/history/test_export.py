import csv
import io
import json

from riverwatch_dagster.demo.series import Sample
from riverwatch_dagster.history import export
from tests.support.world import OTHER, RIVER, SITE, STAGES, at, august

AWKWARD = ("=1+1", 'a"b\\c,{d}', "x'); DROP TABLE series; --")


def written(write, *arguments):
    out = io.StringIO()
    write(export.rows(*arguments), out)
    return out.getvalue()


def test_text_stays_text_and_negative_numbers_stay_numbers(world):
    world.configure()
    world.service.one(SITE).put([Sample(at("10:00"), "-3.20", AWKWARD)])
    world.backfill(august(25))
    [row] = csv.DictReader(io.StringIO(written(export.write_csv, world.db, "readings")))
    assert (row["observed_at"], row["value"], row["qualifiers"]) == (
        "2024-08-25T10:00:00Z",
        "-3.20",
        "'" + ",".join(AWKWARD),
    )
    [row] = json.loads(written(export.write_json, world.db, "readings"))
    assert (row["observed_at"], row["value"], row["qualifiers"]) == ("2024-08-25T10:00:00Z", -3.2, list(AWKWARD))


def test_days_include_both_ends_and_an_outage_counts_on_any_day_it_touches(world):
    world.configure(SITE, OTHER)
    for site in (SITE, OTHER):
        world.service.steady(site, at("00:00", 20), at("00:00", 23))
    world.backfill(august(20), august(24))
    _, *readings = export.rows(world.db, "readings", [OTHER], august(21), august(22))
    assert (len(readings), {row[0] for row in readings}) == (192, {OTHER})
    assert len(list(export.rows(world.db, "outages", None, august(24), august(24)))) == 1 + 2


def test_an_empty_table_is_a_header_or_an_empty_array(db):
    assert written(export.write_csv, db, "events") == "site_code,parameter_code,occurred_at,kind,origin,detail\n"
    assert json.loads(written(export.write_json, db, "events")) == []


def test_gauges_and_alarms_are_exported_and_an_alarm_counts_on_any_day_it_was_open(world):
    world.configure(RIVER, OTHER)
    world.service.steady(SITE, at("10:00"), at("12:00"), 16)
    world.poll()
    [gauge] = json.loads(written(export.write_json, world.db, "gauges", [SITE]))
    assert (gauge["site_code"], gauge["site_name"], gauge["flood_stages"]) == (SITE, "Quill River", STAGES)
    [alarm] = json.loads(written(export.write_json, world.db, "alarms", [SITE], august(27), august(28)))
    assert (alarm["parameter_code"], alarm["kind"], alarm["rank"], alarm["closed_at"]) == ("00065", "flood", 3, None)
    assert json.loads(written(export.write_json, world.db, "alarms", [SITE], None, august(24))) == []


def test_messages_are_exported_once_sent_with_their_sites_and_without_address_or_token(world, webhook):
    duty = {"name": "duty", "notify": [webhook.address("secret-path")]}
    unreachable = {"name": "away", "notify": ["json://127.0.0.1:9/away"]}
    world.configure(RIVER, OTHER, subscribers=[duty, unreachable], public_url="https://rivers.example")
    world.service.steady(SITE, at("10:00"), at("12:00"), 16)
    world.poll()
    world.deliver()
    exported = written(export.write_json, world.db, "messages", [SITE])
    [message] = json.loads(exported)
    assert list(message) == ["sent_at", "subscriber", "channel", "title", "sites"]
    assert (message["subscriber"], message["sites"], [message["title"]]) == ("duty", [SITE], webhook.titles)
    assert message["channel"].lower() == "json"
    assert [word for word in ("secret-path", "127.0.0.1", "/ack/") if word in exported] == []
    assert json.loads(written(export.write_json, world.db, "messages", [OTHER])) == []
