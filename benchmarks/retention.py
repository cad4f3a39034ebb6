"""Pruning a day and reading a gauge's week, with a year stored and with a month."""

from collections.abc import Iterator
from itertools import cycle
from statistics import median

from benchmarks import seed
from benchmarks.figures import beside, seconds
from benchmarks.workshop import Workshop
from riverwatch_dagster.cli.opening import configured
from riverwatch_dagster.clock import DAY, Window, midnight, utcnow
from riverwatch_dagster.config.model import Retention
from riverwatch_dagster.history.retention import prune
from riverwatch_dagster.web import gauge

SITES = [f"{90_000_000 + n}" for n in range(24)]


def measure(workshop: Workshop) -> Iterator[str]:
    end = midnight(utcnow().date())
    stores = {}
    for days in (365, 30):
        workshop.use_new_database()
        workshop.configure(SITES)
        stores[days], _ = configured()
        seed.polled(stores[days], Window(end - days * DAY, end))

    # In turns, each going first as often as the other, so that both meet the same moods of the machine.
    turns = cycle([list(stores.items()), list(reversed(stores.items()))])
    weeks: dict[int, list[float]] = {days: [] for days in stores}
    prunes: dict[int, list[float]] = {days: [] for days in stores}
    for site in SITES:
        for days, db in next(turns):
            weeks[days].append(seconds(lambda db=db, site=site: gauge.history(db, site, 7 * DAY, end), 3))  # type: ignore[misc]
    for night in range(1, 21):
        for days, db in next(turns):
            keep = Retention(checks=(days - night) * DAY, rollup_15m=(days - night) * DAY)
            prunes[days].append(seconds(lambda db=db, keep=keep: prune(db, keep, end)))  # type: ignore[misc]
    for what, taken in (("pruning a day", prunes), ("reading a gauge's week", weeks)):
        yield beside(f"{what}, a year stored", median(taken[365]), "a month stored", median(taken[30]), "1")
