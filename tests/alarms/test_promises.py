"""Properties of seeded random histories. A failure prints its history."""

import random

import pytest

from riverwatch_dagster.clock import BUCKET
from riverwatch_dagster.parameters import DISCHARGE
from tests.support.memory import MemoryWorld
from tests.support.promises import History
from tests.support.timeline import NOON
from tests.support.world import DUTY, RIVER, SITE

SEEDS_AT_ONCE = 25
QUICK, SOAK = 8, 120
RULES = [
    {"name": "levee", "site": SITE, "above": 12, "urgent": True},
    {"name": "slow", "site": SITE, "above": 9, "for": "45m"},
    {"name": "flash", "site": SITE, "rising": {"by": 1.5, "within": "1h"}},
]


@pytest.mark.parametrize(
    "batch", [*range(QUICK), *(pytest.param(n, marks=pytest.mark.soak) for n in range(QUICK, SOAK))]
)
def test_the_promises_hold_after_each_step(batch):
    for seed in range(batch * SEEDS_AT_ONCE, (batch + 1) * SEEDS_AT_ONCE):
        print(f"seed {seed}")
        History(seed).run()


def random_river(draw, count):
    values = [draw.choice([5, 9, 12])]
    slope = 0
    for _ in range(count - 1):
        slope = draw.choice([-0.7, -0.3, 0, 0.3, 0.7]) if draw.random() < 0.25 else slope
        values.append(round(max(values[-1] + slope, 2), 2))
    return values


def open_conditions(world):
    conditions = (alarm.condition for alarm in world.ledger if alarm.is_open)
    return {(one.key, one.since, one.rank, one.peak, one.episode) for one in conditions if one.episode}


def test_the_same_readings_in_any_order_give_the_same_state():
    states = []
    for seed in range(24):
        draw = random.Random(seed)
        readings = list(enumerate(random_river(draw, 40)))
        gauge = RIVER if seed % 2 else RIVER | {"flood_stages": {}}
        shuffled = [readings[0], *draw.sample(readings[1:], len(readings) - 1)]
        found = []
        for order, at_once in ((readings, 40), (readings, 1), (shuffled, 5)):
            world = MemoryWorld()
            world.configure(gauge, alarms=RULES, subscribers=[DUTY])
            for first in range(0, len(order), at_once):
                for step, value in order[first : first + at_once]:
                    world.service.feed(SITE, NOON + step * BUCKET, [value])
                    world.now = max(world.now, NOON + step * BUCKET)
                world.poll()
            found.append(open_conditions(world))
        assert found[0] == found[1] == found[2], f"seed {seed}"
        states += found[0]
    assert {key[0] for key, *_ in states} == {"flood", "unusual_rise", "rule"}


def test_adding_a_series_never_removes_news_about_another():
    others = [
        {"parameter": "discharge", "flood_stages": {"minor": 9000, "major": 14000}},
        {"parameter": "discharge"},
        {"parameter": "00010"},
    ]
    for seed in range(24):
        draw = random.Random(seed)
        stage, other = (
            [None if step // 12 == gap else value for step, value in enumerate(random_river(draw, 60))]
            for gap in (draw.randrange(1, 8), draw.randrange(1, 8))
        )
        added = others[seed % 3]
        gauge = RIVER if seed % 2 else RIVER | {"flood_stages": {}}
        heard = []
        for parameters in (["stage"], ["stage", added]):
            world = MemoryWorld()
            world.configure(gauge | {"parameters": parameters}, alarms=RULES, subscribers=[DUTY])
            world.service.feed(SITE, NOON, stage)
            code = DISCHARGE if added["parameter"] == "discharge" else added["parameter"]
            world.service.feed(SITE, NOON, [value and value * 1000 for value in other], code)
            world.poll_until(NOON + 60 * BUCKET, every=2 * BUCKET)
            first_heard = {}
            for message in world.messages():
                for alarm in message.alarms:
                    if alarm["parameter_code"] == "00065" and alarm["is_open"]:
                        first_heard.setdefault(alarm["kind"], message.created_at)
            heard.append(first_heard)
        alone, together = heard
        late = {kind for kind, at in alone.items() if kind not in together or together[kind] > at}
        assert not late - {"outage"} and alone.keys() <= together.keys(), f"seed {seed}: {late}"
