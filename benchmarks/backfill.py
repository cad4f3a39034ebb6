"""A backfill of the recorded flood, beside `dataretrieval` with `to_sql`, and beside bare parsing with COPY.

With `--full`, also a backfill of ten times its length.
"""

import sys
from collections.abc import Iterator
from datetime import date
from functools import partial

from benchmarks.figures import beside
from benchmarks.loading import Load, compared, require_stored, typical
from benchmarks.workshop import RIVERWATCH, SCRIPTS, Finished, Installation, Workshop, recording
from riverwatch_dagster.clock import DAY, Window
from riverwatch_dagster.demo.series import recorded

FIRST = date(2025, 11, 1)
LAST = date(2025, 12, 14)
LENGTH = LAST + DAY - FIRST
ROWS = 297_000


def measure(workshop: Workshop) -> Iterator[str]:
    sides = workshop.sides()
    ours = sides[0]
    sites = _serve(workshop, sides, times=workshop.size(1, 10))
    loads: dict[str, Load] = {side.name: partial(_backfill, side) for side in sides}
    loads["bare parsing and COPY"] = partial(_script, "bare_backfill.py", workshop, ours, sites)
    peer = partial(_script, "plain_download.py", workshop, ours, sites)

    for rehearsal in [*loads.values(), peer]:
        rehearsal()
    workshop.service.start_counting()
    results = typical(workshop.size(3, 5), loads)
    results["dataretrieval and to_sql"] = peer()  # Only once, because it is by far the slowest.
    workshop.service.require_rehearsed()
    once = results.pop(ours.name)
    yield from compared(f"{ROWS:,} readings, with their checks, rollups and outages", once, results)
    if workshop.full:
        yield from _tenfold(workshop, ours, once)


def _tenfold(workshop: Workshop, side: Installation, once: Finished) -> Iterator[str]:
    _backfill(side, times=10)
    workshop.service.start_counting()
    tenfold = _backfill(side, times=10)
    workshop.service.require_rehearsed()
    yield beside("ten times the rows", tenfold.seconds, "once", once.seconds, "11")
    yield f"peak memory at ten times: {tenfold.peak_mb:.0f} MB; once: {once.peak_mb:.0f} MB (target: 1 GB)"


def _serve(workshop: Workshop, sides: list[Installation], times: int) -> list[str]:
    """Give the simulator the flood, repeated `times` times into the past, and return its sites."""
    series, names = recorded(recording("wa_flood_2025"))
    start, end = Window.of_days(FIRST, LAST)
    for one in series:
        flood = [sample for sample in one.samples if start <= sample.at < end]
        one.samples = [
            sample._replace(at=sample.at - back * LENGTH) for back in reversed(range(times)) for sample in flood
        ]
        workshop.service.add(one)
    for side in sides:
        side.configure([{"site": site, "stale_after": "2h"} for site in names])
    return list(names)


def _backfill(side: Installation, times: int = 1) -> Finished:
    side.use_new_database()
    first = FIRST - (times - 1) * LENGTH
    return require_stored(side.time(RIVERWATCH, "backfill", "--from", first, "--to", LAST), times * ROWS)


def _script(name: str, workshop: Workshop, side: Installation, sites: list[str]) -> Finished:
    side.use_new_database()
    span = f"{FIRST}T00:00:00Z/{LAST}T23:59:59Z"
    finished = side.time(sys.executable, SCRIPTS / name, workshop.service.origin, side.database, span, *sites)
    return require_stored(finished, ROWS)
