"""The recorded flood, and ten times its length."""

import sys
from collections.abc import Iterator
from datetime import date

from benchmarks.figures import beside, medians
from benchmarks.workshop import HERE, RIVERWATCH, Finished, Installation, Workshop, recording
from riverwatch_dagster.clock import DAY, Window
from riverwatch_dagster.demo.series import recorded

FIRST, LAST, ROWS = date(2025, 11, 1), date(2025, 12, 14), 297_000
LENGTH = LAST + DAY - FIRST
ROUNDS = 3


def measure(workshop: Workshop) -> Iterator[str]:
    ours, released = workshop.ours(), workshop.released()
    sites = _serve(workshop, [ours, released], times=1)
    _backfill(ours), _backfill(released), _download(workshop, ours, sites)
    workshop.service.start_counting()
    now, before = medians(ROUNDS, lambda: _backfill(ours).seconds, lambda: _backfill(released).seconds)
    plain = _download(workshop, ours, sites).seconds
    workshop.service.require_rehearsed()
    yield beside(f"{ROWS:,} readings", now, "the released commit", before, "0.8")
    yield beside(f"{ROWS:,} readings", now, "dataretrieval and to_sql", plain, "0.7")


def measure_tenfold(workshop: Workshop) -> Iterator[str]:
    ours = workshop.ours()
    _serve(workshop, [ours], times=10)
    _backfill(ours), _backfill(ours, 10)
    workshop.service.start_counting()
    once, tenfold = _backfill(ours), _backfill(ours, 10)
    workshop.service.require_rehearsed()
    yield beside("ten times the rows", tenfold.seconds, "once", once.seconds, "11")
    yield f"peak memory at ten times: {tenfold.peak_mb:.0f} MB; once: {once.peak_mb:.0f} MB (target: 1 GB)"


def _serve(workshop: Workshop, sides: list[Installation], times: int) -> list[str]:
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
    days = "--from", FIRST - (times - 1) * LENGTH, "--to", LAST
    return _stored(side.time(RIVERWATCH, "backfill", *days), times * ROWS)


def _download(workshop: Workshop, side: Installation, sites: list[str]) -> Finished:
    side.use_new_database()
    arguments = workshop.service.origin, side.database, f"{FIRST}T00:00:00Z/{LAST}T23:59:59Z", *sites
    return _stored(side.time(sys.executable, HERE / "plain_download.py", *arguments), ROWS)


def _stored(finished: Finished, rows: int) -> Finished:
    if f"{rows:,} new readings" not in finished.output:
        raise RuntimeError(f"expected {rows:,} readings: {finished.output}")
    return finished
