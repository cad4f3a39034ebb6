"""An import and a backfill of one simulated gauge's whole history, beside a tenth of it.

Partitions begin in October 2007, so the whole history is a little under 20 years. With `--against`, the other revision
does only the tenth.
"""

import math
from collections.abc import Callable, Iterator
from functools import partial

from benchmarks.figures import beside
from benchmarks.importing import SITE, write_rdb
from benchmarks.loading import require_stored
from benchmarks.workshop import RIVERWATCH, Finished, Installation, Workshop
from riverwatch_dagster.clock import BUCKET, DAY, FIRST_DAY, Window, midnight, utcnow
from riverwatch_dagster.demo.series import Sample, TimeSeries
from riverwatch_dagster.parameters import DISCHARGE, STAGE

# Given an installation and a window, loads that window's readings.
Load = Callable[[Installation, Window], Finished]


def measure(workshop: Workshop) -> Iterator[str]:
    end = midnight(utcnow().date())
    tenth = Window(end - (end.date() - FIRST_DAY).days // 10 * DAY, end)
    whole = Window(end - 10 * (end - tenth.start), end)
    ours, *others = workshop.sides()
    _serve(workshop, whole)
    for what, load in {"import": partial(_import, workshop), "backfill": _backfill}.items():
        short = load(ours, tenth)
        long = load(ours, whole)
        yield beside(f"CPU to {what} {_years(whole)}", long.cpu_seconds, _years(tenth), short.cpu_seconds, "11")
        yield f"  peak memory: {long.peak_mb:.0f} MB; for the tenth: {short.peak_mb:.0f} MB (target: 500 MB)"
        for other in others:
            yield beside("  the tenth", short.cpu_seconds, other.name, load(other, tenth).cpu_seconds)


def _years(window: Window) -> str:
    return f"{(window.end - window.start).days / 365.25:.1f} years"


def _serve(workshop: Workshop, window: Window) -> None:
    stages = {at: 10 + 5 * math.sin(number / 900) for number, (at, _) in enumerate(window.split(BUCKET))}
    workshop.service.add(TimeSeries(SITE, STAGE, [Sample(at, f"{stage:.2f}") for at, stage in stages.items()]))
    workshop.service.add(
        TimeSeries(SITE, DISCHARGE, [Sample(at, f"{40 * stage**2:.0f}") for at, stage in stages.items()])
    )


def _prepare(side: Installation) -> None:
    side.use_new_database()
    side.configure([SITE])
    side.apply_configuration()


def _import(workshop: Workshop, side: Installation, window: Window) -> Finished:
    file = workshop.folder / "simulated.rdb"
    rows = write_rdb(file, window)
    _prepare(side)
    return require_stored(side.time(RIVERWATCH, "import", file), rows)


def _backfill(side: Installation, window: Window) -> Finished:
    """The CPU time is that of Riverwatch and PostgreSQL, which leaves out the simulator's."""
    _prepare(side)
    finished = side.time(RIVERWATCH, "backfill", "--from", window.start.date(), "--to", (window.end - DAY).date())
    return require_stored(finished, 2 * ((window.end - window.start) // BUCKET))
