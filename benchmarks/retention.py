"""Pruning a day and reading a gauge's week, with a year stored and with a month."""

from collections.abc import Callable, Iterator
from datetime import datetime
from itertools import count

from benchmarks import seed
from benchmarks.figures import beside, medians, seconds
from benchmarks.workshop import Workshop
from riverwatch_dagster.cli.opening import configured
from riverwatch_dagster.clock import DAY, Window, midnight, utcnow
from riverwatch_dagster.config.model import Retention
from riverwatch_dagster.db.database import Database
from riverwatch_dagster.history.retention import prune
from riverwatch_dagster.web import gauge

SITES = seed.sites(12)


def measure(workshop: Workshop) -> Iterator[str]:
    end = midnight(utcnow().date())
    stores = {days: _store(workshop, Window(end - days * DAY, end)) for days in (365, 30)}
    weeks = medians(len(SITES), *(_next_week(db, end) for db in stores.values()))
    prunes = medians(20, *(_next_prune(db, days, end) for days, db in stores.items()))
    for what, (year, month) in (("pruning a day", prunes), ("reading a gauge's week", weeks)):
        yield beside(f"{what}, a year stored", year, "a month stored", month, "1")


def _store(workshop: Workshop, window: Window) -> Database:
    side = workshop.ours()
    side.use_new_database()
    side.configure(SITES)
    with side.in_this_process():
        db, _ = configured()
    seed.polled(db, window)
    return db


def _next_week(db: Database, end: datetime) -> Callable[[], float]:
    sites = iter(SITES)
    return lambda: seconds(lambda: gauge.history(db, next(sites), 7 * DAY, end))


def _next_prune(db: Database, days: int, end: datetime) -> Callable[[], float]:
    keeps = (Retention(checks=(days - night) * DAY, rollup_15m=(days - night) * DAY) for night in count(1))
    return lambda: seconds(lambda: prune(db, next(keeps), end))
