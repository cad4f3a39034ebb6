"""The CPU of an evaluation of 10,000 gauges: all calm, and with 500 in the fourth week of a flood."""

import json
import sys
from collections.abc import Iterator
from datetime import datetime
from functools import partial
from subprocess import PIPE

from benchmarks.figures import beside_revision, medians
from benchmarks.national import GAUGES, configure_nation
from benchmarks.workshop import SCRIPTS, Installation, Workshop, sql
from riverwatch_dagster.clock import BUCKET, DAY, HOUR, bucket_start, utcnow

FLOODING = 500
ROUNDS = 5
_FLOOD_LASTS = 23 * DAY
# As far back as an evaluation looks at a calm river.
_LEAD_IN = 6 * HOUR // BUCKET


class Nation:
    def __init__(self, side: Installation, now: datetime) -> None:
        self._side = side
        self._now = now
        self._flooding = 0
        self.open_alarms = 0
        side.use_new_database()
        configure_nation(side, GAUGES, subscribers=[{"name": "duty", "notify": "json://127.0.0.1:9"}])
        self._process = side.start(sys.executable, SCRIPTS / "evaluator.py", stdin=PIPE, stdout=PIPE, stderr=None)
        self._evaluate(0, 0, _LEAD_IN)
        sql(side.database, "VACUUM ANALYZE")

    def flood_for_weeks(self) -> None:
        self._flooding = FLOODING
        # They rise over several hours of which nothing is stored, so that the first high reading is no spike.
        self._now += 6 * HOUR
        self._evaluate(FLOODING, 4, 4)
        self._now += _FLOOD_LASTS
        self._evaluate(FLOODING, _FLOOD_LASTS // BUCKET, _LEAD_IN)
        if self.open_alarms < FLOODING:
            raise RuntimeError(f"{self._side.name} has only {self.open_alarms} open alarms")
        sql(self._side.database, "VACUUM ANALYZE")

    def after_a_poll(self) -> float:
        self._now += BUCKET
        return self._evaluate(self._flooding, 1, 1)

    def with_nothing_new(self) -> float:
        return self._evaluate(0, 0, 0)

    def _evaluate(self, *sizes: int) -> float:
        assert self._process.stdin and self._process.stdout
        print(json.dumps([self._now.isoformat(), *sizes]), file=self._process.stdin, flush=True)
        cpu_seconds, self.open_alarms = json.loads(self._process.stdout.readline())
        return float(cpu_seconds)


def measure(workshop: Workshop) -> Iterator[str]:
    sides = workshop.sides()
    names = [side.name for side in sides]
    nations = [Nation(side, bucket_start(utcnow()) - _FLOOD_LASTS - DAY) for side in sides]

    def figures(state: str) -> Iterator[str]:
        trials = {"a new reading in every series": Nation.after_a_poll, "nothing new": Nation.with_nothing_new}
        for news, trial in trials.items():
            taken = medians(ROUNDS, *(partial(trial, nation) for nation in nations))
            yield beside_revision(f"{state}, with {news}", names, taken)

    yield from figures("calm")
    for nation in nations:
        nation.flood_for_weeks()
    yield from figures(f"{FLOODING} in flood for {_FLOOD_LASTS.days} days")
    yield beside_revision("  open alarms", names, [nation.open_alarms for nation in nations], "{:,.0f}".format)
