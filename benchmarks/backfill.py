"""The recorded flood, and ten times its length."""

import sys
from collections.abc import Iterator
from datetime import date
from statistics import median

from benchmarks.figures import beside
from benchmarks.workshop import HERE, RIVERWATCH, Finished, Workshop
from riverwatch_dagster.clock import DAY, Window
from riverwatch_dagster.demo.series import recorded

RECORDING = HERE.parents[1] / "shared" / "data" / "wa_flood_2025"
FIRST, LAST, ROWS = date(2025, 11, 1), date(2025, 12, 14), 297_000
LENGTH = LAST + DAY - FIRST
ROUNDS = 3


def measure(workshop: Workshop) -> Iterator[str]:
    if not RECORDING.exists():
        yield "skipped: the recorded flood is not in ../shared/data"
        return
    series, names = recorded(RECORDING)
    start, end = Window.of_days(FIRST, LAST)
    for one in series:
        flood = [sample for sample in one.samples if start <= sample.at < end]
        one.samples = [sample._replace(at=sample.at - back * LENGTH) for back in range(9, -1, -1) for sample in flood]
        workshop.service.add(one)
    workshop.configure([{"site": site, "stale_after": "2h"} for site in names])

    def ours(times: int = 1) -> Finished:
        workshop.use_new_database()
        days = "--from", FIRST - (times - 1) * LENGTH, "--to", LAST
        return _stored(workshop.time(RIVERWATCH, "backfill", *days), times * ROWS)

    def baseline() -> Finished:
        arguments = workshop.service.origin, workshop.use_new_database(), f"{FIRST}T00:00:00Z/{LAST}T23:59:59Z", *names
        return _stored(workshop.time(sys.executable, HERE / "plain_download.py", *arguments), ROWS)

    ours(), baseline()
    workshop.service.start_counting()
    rounds = [(ours(), baseline()) for _ in range(ROUNDS)]
    workshop.service.require_rehearsed()
    once, theirs = (median(finished.seconds for finished in side) for side in zip(*rounds, strict=True))
    yield beside(f"{ROWS:,} readings", once, "dataretrieval and to_sql", theirs, "0.7")

    ours(10)
    workshop.service.start_counting()
    tenfold = ours(10)
    workshop.service.require_rehearsed()
    yield beside("ten times the rows", tenfold.seconds, "once", once, "11")
    yield f"peak memory at ten times: {tenfold.peak_mb:.0f} MB; once: {rounds[0][0].peak_mb:.0f} MB (target: 1 GB)"


def _stored(finished: Finished, rows: int) -> Finished:
    if f"{rows:,} new readings" not in finished.output:
        raise RuntimeError(f"expected {rows:,} readings: {finished.output}")
    return finished
