"""The staleness sweep of 20,000 series, beside the released commit's."""

import sys
from collections.abc import Callable, Iterator
from datetime import datetime
from subprocess import PIPE

from benchmarks import seed
from benchmarks.figures import beside, medians
from benchmarks.national import GAUGES, configure_nation
from benchmarks.workshop import RIVERWATCH, SCRIPTS, Installation, Workshop, sql
from riverwatch_dagster.clock import BUCKET, HOUR, bucket_start, utcnow
from riverwatch_dagster.demo.series import Sample, TimeSeries
from riverwatch_dagster.parameters import DISCHARGE, STAGE

ROUNDS = 9


def measure(workshop: Workshop) -> Iterator[str]:
    ours, released, small = workshop.ours(), workshop.released(), workshop.ours()
    now = utcnow()
    samples = [Sample(bucket_start(now) - back * BUCKET, "10.25") for back in (1, 0)]
    for site in seed.sites(GAUGES):
        for parameter in (DISCHARGE, STAGE):
            workshop.service.add(TimeSeries(site, parameter, samples))
    sweep_ours, sweep_released, sweep_small = (
        _sweeper(side, gauges) for side, gauges in [(ours, GAUGES), (released, GAUGES), (small, GAUGES // 100)]
    )
    now = utcnow()
    taken = medians(ROUNDS, lambda: sweep_ours(now)[0], lambda: sweep_released(now)[0])
    yield beside("a sweep of 20,000 series", taken[0], "the released commit", taken[1], "1, and under 1 s")
    yield f"its queries: {sweep_ours(now)[1]:.0f}; at 200 series: {sweep_small(now)[1]:.0f}"
    all_stale = sweep_ours(now + 3 * HOUR)[0], sweep_released(now + 3 * HOUR)[0]
    yield beside("one in which all go stale", all_stale[0], "the released commit", all_stale[1], "1 s")


def _sweeper(side: Installation, gauges: int) -> Callable[[datetime], list[float]]:
    side.use_new_database()
    configure_nation(side, gauges)
    side.time(RIVERWATCH, "poll")
    sql(side.database, "VACUUM ANALYZE")
    process = side.start(sys.executable, SCRIPTS / "sweeper.py", stdin=PIPE, stdout=PIPE, stderr=None)

    def sweep(now: datetime) -> list[float]:
        assert process.stdin and process.stdout
        print(now.isoformat(), file=process.stdin, flush=True)
        return [float(figure) for figure in process.stdout.readline().split()]

    sweep(utcnow())
    return sweep
