"""The evaluation of a sensor tick over 20,000 series, beside one over 200."""

import sys
from collections.abc import Callable, Iterator
from datetime import datetime
from functools import partial
from subprocess import PIPE

from benchmarks import seed
from benchmarks.figures import beside, beside_revision, medians
from benchmarks.national import GAUGES, configure_nation
from benchmarks.workshop import RIVERWATCH, SCRIPTS, Installation, Workshop, sql
from riverwatch_dagster.clock import BUCKET, HOUR, bucket_start, utcnow
from riverwatch_dagster.demo.series import Sample, TimeSeries
from riverwatch_dagster.parameters import DISCHARGE, STAGE

ROUNDS = 9


def measure(workshop: Workshop) -> Iterator[str]:
    samples = [Sample(bucket_start(utcnow()) - back * BUCKET, "10.25") for back in (1, 0)]
    for site in seed.sites(GAUGES):
        for parameter in (DISCHARGE, STAGE):
            workshop.service.add(TimeSeries(site, parameter, samples))
    sides = workshop.sides()
    names = [side.name for side in sides]
    sweeps = [_sweeper(side, GAUGES) for side in sides]
    small = _sweeper(workshop.ours(), GAUGES // 100)
    now = utcnow()
    *taken, taken_small = medians(ROUNDS, *(partial(sweep, now) for sweep in [*sweeps, small]))
    yield beside("a sweep of 20,000 series", taken[0], "of 200", taken_small, "under 1 s")
    if workshop.against:
        yield beside_revision("  the same", names, taken)
    yield beside_revision("one in which all go stale", names, [sweep(now + 3 * HOUR) for sweep in sweeps])


def _sweeper(side: Installation, gauges: int) -> Callable[[datetime], float]:
    side.use_new_database()
    configure_nation(side, gauges)
    side.time(RIVERWATCH, "poll")
    sql(side.database, "VACUUM ANALYZE")
    process = side.start(sys.executable, SCRIPTS / "sweeper.py", stdin=PIPE, stdout=PIPE, stderr=None)

    def sweep(now: datetime) -> float:
        assert process.stdin and process.stdout
        print(now.isoformat(), file=process.stdin, flush=True)
        return float(process.stdout.readline())

    sweep(utcnow())
    return sweep
