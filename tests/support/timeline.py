"""Steps that the timelines of alarms share. Run pytest with -s to read the messages."""

import io

from riverwatch_dagster.clock import HOUR, MINUTE
from riverwatch_dagster.digests import write
from riverwatch_dagster.ingest.files import importer
from riverwatch_dagster.ingest.files.model import Options
from tests.support.world import SITE, at

NOON = at("12:00")


def ramp(start, end, hours):
    """Quarter-hourly values in a straight line, from just after `start` to `end`."""
    steps = int(hours * 4)
    return [round(start + (end - start) * (step + 1) / steps, 2) for step in range(steps)]


def read(world, to=None):
    """The messages since the last look."""
    messages = [message for message in world.messages() if to in (None, message.subscriber)]
    for message in messages:
        print(f"\n{message.created_at:%d %H:%M} to {message.subscriber}: {message.title}\n{message.body}")
    return messages


def watch(world, hours, every=30, to=None):
    """Poll for some hours, `every` so many minutes, and return the messages."""
    world.poll_until(world.now + hours * HOUR, every=every * MINUTE)
    return read(world, to)


def said(messages):
    return "\n".join(f"{message.title}\n{message.body}" for message in messages)


def push(world, instant, stage):
    """Import one reading, as the owner of a staff gauge does."""
    world.now = instant
    table = f"site,time,stage\n{SITE},{instant:%Y-%m-%dT%H:%M}Z,{stage}\n"
    importer.import_file(world.db, "file", io.BytesIO(table.encode()), Options(), lambda: world.now)
    world.poll()


def digest(world):
    return write.compose(world.db, world.config, world.config.digests[0], world.now - 2 * HOUR, world.now)


def titles(messages):
    return [message.title for message in messages]
