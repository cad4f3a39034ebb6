"""docs/a-flood.md lists every message of its simulated flood, and quotes them as they are written."""

import re
from collections import defaultdict
from pathlib import Path

import pytest
import yaml

from riverwatch_dagster.clock import BUCKET, DAY, HOUR
from tests.support.memory import MemoryWorld
from tests.support.timeline import NOON, ramp, read
from tests.support.world import at

PAGE = (Path(__file__).parents[1] / "docs/a-flood.md").read_text()
SILENCE = [None] * 14
STAGES = [*ramp(9, 17, 10), *ramp(17, 17.6, 1.5), *SILENCE, *ramp(17.9, 18, 0.5), *ramp(18, 9, 20), *[9] * 24]
ACKNOWLEDGED_AT = (at("17:15"), at("23:00"), at("02:15", day=26))


@pytest.fixture(scope="module")
def messages():
    configuration = yaml.safe_load(re.search(r"```yaml\n(.+?)```", PAGE, re.DOTALL)[1])
    (gauge,) = configuration.pop("gauges")
    world = MemoryWorld()
    world.configure(gauge, **configuration)
    world.service.steady(gauge["site"], NOON - 7 * DAY, NOON, 9)
    world.service.feed(gauge["site"], NOON + BUCKET, STAGES)
    for instant in ACKNOWLEDGED_AT:
        world.poll_until(instant, BUCKET)
        world.acknowledge("duty")
        world.deliver()
    world.poll_until(NOON + 40 * HOUR, BUCKET)
    return read(world)


def test_the_tables_list_every_message_with_its_time_and_recipients(messages):
    recipients = defaultdict(list)
    for message in messages:
        recipients[f"{message.created_at:%a %H:%M}", message.title].append(message.subscriber)
    sent = [(time, ", ".join(names), title) for (time, title), names in recipients.items()]
    assert re.findall(r"^\| (\w{3} \d\d:\d\d) \| (.+?) \| (.+?) \|$", PAGE, re.MULTILINE) == sent


def test_each_quotation_is_the_beginning_of_a_message(messages):
    quotations = re.findall(r"```text\n(.+?)\n```", PAGE, re.DOTALL)
    texts = [f"{message.title}\n\n{message.body}" for message in messages]
    assert quotations
    assert [quotation for quotation in quotations if not any(text.startswith(quotation) for text in texts)] == []
