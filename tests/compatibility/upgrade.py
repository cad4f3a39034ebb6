"""Steps that the tests of each release's database share."""

import csv
import io
import json

from riverwatch_dagster.clock import MINUTE
from riverwatch_dagster.history import export
from tests.support.world import at


def assert_exported_as_released(world, release, table):
    """New columns may follow the released ones."""
    released = list(csv.reader((release.folder / f"{table}.csv").read_text().splitlines()))
    written = io.StringIO()
    export.write_csv(export.rows(world.db, table), written)
    assert [row[: len(released[0])] for row in csv.reader(written.getvalue().splitlines())] == released


def assert_alarms_as_released(world, release, *, with_since=True):
    keys = ("alarm_id", "kind", "site_code", "parameter_code", "acknowledged", *["since"] * with_since)
    assert facts(json.loads(world.status().to_json())["alarms"], *keys) == facts(release.status["alarms"], *keys)


def assert_opens_whole(world, release):
    for exported in release.folder.glob("*.csv"):
        assert_exported_as_released(world, release, exported.stem)
    assert_alarms_as_released(world, release)
    status = json.loads(world.status().to_json())
    for part in ("series", "silences", "groups"):
        released = release.status[part]
        keys = released[0] if released else ()
        assert facts(with_keys_of(released, status[part]), *keys) == facts(released, *keys)
    assert status["source"].items() >= release.status["source"].items()


def facts(entries, *keys):
    return sorted([entry[key] for key in keys] for entry in entries)


def watch_until(world, end, every=5 * MINUTE):
    while world.now < end:
        world.poll(world.now + every)
        world.deliver()


def sent_to(webhook, subscriber):
    return [f"{one['title']}\n{one['message']}" for one in webhook.received if one["path"] == f"/{subscriber}"]


def reminded_sites(world, subscriber):
    """Those that have been reminded of since the upgrade."""
    since_upgrade = [event for event in world.events("reminder") if event["occurred_at"] > at("12:00")]
    return {event["site_code"] for event in since_upgrade if event["detail"]["to"] == subscriber}


def with_keys_of(released, entries):
    """An object within an entry, such as a forecast, may have gained keys too."""
    known = {key for entry in released for value in entry.values() if isinstance(value, dict) for key in value}

    def trimmed(value):
        return {key: value[key] for key in known & value.keys()} if isinstance(value, dict) else value

    return [{key: trimmed(value) for key, value in entry.items()} for entry in entries]
