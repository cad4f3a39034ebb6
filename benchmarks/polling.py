"""A whole `riverwatch poll` of 10,000 simulated gauges, beside one of 100."""

import sys
from collections.abc import Callable, Iterator
from itertools import count

from benchmarks import seed
from benchmarks.figures import beside, medians
from benchmarks.national import GAUGES, POLL_EVERY, configure_nation
from benchmarks.workshop import SCRIPTS, Installation, Workshop, sql
from riverwatch_dagster.clock import BUCKET, HOUR, Window, midnight, utcnow
from riverwatch_dagster.demo.series import Sample, TimeSeries
from riverwatch_dagster.parameters import DISCHARGE, STAGE

ROUNDS = 6


def measure(workshop: Workshop) -> Iterator[str]:
    start = midnight(utcnow().date()) - 12 * HOUR
    samples = [Sample(at, seed.level(at)) for at, _ in Window(start - 2 * HOUR, start + HOUR).split(BUCKET)]
    for number, site in enumerate(seed.sites(GAUGES)):
        for parameter in (DISCHARGE, STAGE):
            delay = number % 12 * POLL_EVERY
            workshop.service.add(TimeSeries(site, parameter, samples, transmits_every=HOUR, delay=delay))

    def poller(side: Installation, gauges: int) -> Callable[[], float]:
        side.use_new_database()
        configure_nation(side, gauges)
        instants = (start + number * POLL_EVERY for number in count())

        def next_poll() -> float:
            """Count the CPU of Riverwatch and PostgreSQL, which leaves out the simulator's time."""
            now = next(instants)
            workshop.service.clock, workshop.service.replies = lambda: now, {}
            sql(side.database, f"UPDATE riverwatch.refresh_state SET refreshed_at = '{now}'")
            return side.time(sys.executable, SCRIPTS / "at_time.py", now.isoformat(), "poll").cpu_seconds

        next_poll()
        sql(side.database, "VACUUM ANALYZE")
        return next_poll

    sides = workshop.sides()
    *taken, small = medians(ROUNDS, *(poller(side, GAUGES) for side in sides), poller(workshop.ours(), GAUGES // 100))
    yield beside("CPU of a poll of 10,000 gauges", taken[0], "of 100", small)
    if workshop.against:
        yield beside("  the same", taken[0], sides[1].name, taken[1])
