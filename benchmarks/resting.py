"""A resting `riverwatch up` with eight gauges: CPU, memory, and Dagster's disk."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from typing import NamedTuple

import psutil

from benchmarks import seed
from benchmarks.figures import beside_revision
from benchmarks.waiting import free_port, sleep_until, until
from benchmarks.workshop import RIVERWATCH, Installation, Workshop, sql
from riverwatch_dagster.clock import BUCKET, DAY, HOUR, MINUTE, Window, bucket_start, utcnow
from riverwatch_dagster.demo.series import Sample, TimeSeries
from riverwatch_dagster.parameters import DISCHARGE, STAGE

SITES = seed.sites(8)
POLL_EVERY = 5 * MINUTE
_RUN_TABLES = ("runs", "run_tags", "event_logs", "asset_check_executions")
# The first poll is over, and so is the recompute of what it brought.
_SETTLED = """SELECT FROM runs HAVING bool_and(status = 'SUCCESS') AND bool_or(pipeline_name = 'recompute')"""
# Pruning is by whole days, so just before it there is one day more than is kept. Idle ticks are kept for a day.
_DAYS_OF_RUNS = 8
_DAYS_OF_TICKS = 2
# The first poll runs every asset check, as those on the hour do.
_HAS_POLLED_USUALLY = "SELECT FROM runs WHERE pipeline_name = 'poll' AND status = 'SUCCESS' OFFSET 1"


class Used(NamedTuple):
    cpu_seconds: float
    last_tick: int


def measure(workshop: Workshop) -> Iterator[str]:
    now = bucket_start(utcnow())
    samples = [Sample(at, seed.level(at)) for at, _ in Window(now - DAY, now + HOUR).split(BUCKET)]
    for site in SITES:
        workshop.service.flood_stages[site] = {"minor": 28}
        for parameter in (DISCHARGE, STAGE):
            workshop.service.add(TimeSeries(site, parameter, samples))
    sides = workshop.sides()
    ups = [_start(side) for side in sides]
    for side in sides:
        until(lambda side=side: sql(side.database, _SETTLED))  # type: ignore[misc]
    start = utcnow() + MINUTE  # By then, the runs that follow a first poll are over.
    sleep_until(start)
    before = list(map(_used, sides, ups))
    sleep_until(start + POLL_EVERY)
    marks = list(zip(before, map(_used, sides, ups), strict=True))

    others = f"SELECT pipeline_name FROM runs WHERE pipeline_name <> 'poll' AND end_time > {start.timestamp()}"
    if disturbances := [name for side in sides for (name,) in sql(side.database, others)]:
        yield f"not at rest, so run this again: {', '.join(disturbances)} ran meanwhile"
    names = [side.name for side in sides]
    shares = [(last.cpu_seconds - first.cpu_seconds) / POLL_EVERY.total_seconds() for first, last in marks]
    yield beside_revision("CPU at rest", names, shares, "{:.1%} of a core".format)
    yield beside_revision("memory, with PostgreSQL's", names, list(map(_memory, sides, ups)), _megabytes)
    until(lambda: sql(sides[0].database, _HAS_POLLED_USUALLY))
    for up in ups:
        up.terminate()
    psutil.wait_procs(ups)
    runs, ticks = _dagsters_day(sides[0], marks[0])
    yield f"Dagster's tables, a day: runs {_megabytes(runs)}; ticks {_megabytes(ticks)}"
    largest = _DAYS_OF_RUNS * runs + _DAYS_OF_TICKS * ticks
    yield f"just before a nightly prune: {_megabytes(largest)} (target: 300 MB)"


def _start(side: Installation) -> psutil.Process:
    subscribers = [{"name": "duty", "notify": "json://127.0.0.1:9"}]
    side.configure(SITES, usgs={"poll_every": f"{POLL_EVERY // MINUTE}m"}, subscribers=subscribers)
    side.time(RIVERWATCH, "refresh", "--kind", "site_details", "--kind", "flood_stages")
    sql(side.database, "UPDATE riverwatch.series SET history_requested = true")
    return psutil.Process(side.start(RIVERWATCH, "up", "--port", free_port(), "--status-port", free_port()).pid)


def _postgres(side: Installation) -> psutil.Process:
    return psutil.Process(int((side.home / "postgres" / "postmaster.pid").read_text().split()[0]))


def _family(*parents: psutil.Process) -> list[psutil.Process]:
    return [one for parent in parents for one in [parent, *parent.children(recursive=True)]]


def _total(side: Installation, up: psutil.Process, figure: Callable[[psutil.Process], float]) -> float:
    total = 0.0
    for process in _family(up, _postgres(side)):
        with suppress(psutil.NoSuchProcess):
            total += figure(process)
    return total


def _used(side: Installation, up: psutil.Process) -> Used:
    """The time of a process that has ended is counted with its parent's."""
    [(last_tick,)] = sql(side.database, "SELECT max(id) FROM job_ticks")
    return Used(_total(side, up, lambda process: sum(process.cpu_times()[:4])), last_tick)


def _memory(side: Installation, up: psutil.Process) -> float:
    """Proportional set size, in which shared pages count once. Linux only."""
    return _total(side, up, lambda process: process.memory_full_info().pss)


def _dagsters_day(side: Installation, marks: tuple[Used, Used]) -> tuple[float, float]:
    """The bytes of runs and of ticks: rows that the daemon wrote, written again as often as a day would."""

    def grown_by(table: str, which: str, copies: int) -> int:
        size = f"SELECT pg_total_relation_size('{table}')"
        columns = f"SELECT attname FROM pg_attribute WHERE attrelid = '{table}'::regclass AND attnum > 1"
        names = [name for (name,) in sql(side.database, columns)]
        [(smaller,)] = sql(side.database, size)
        sql(
            side.database,
            f"""INSERT INTO {table} ({", ".join(names)}) SELECT {", ".join(map(_varied, names))}
                FROM generate_series(1, {copies}) AS copy, {table} WHERE {which} ORDER BY copy, id""",
        )
        return int(sql(side.database, size)[0][0] - smaller)

    polls, full_polls = DAY // POLL_EVERY, DAY // HOUR
    finished = "SELECT run_id FROM runs WHERE pipeline_name = 'poll' AND status = 'SUCCESS' ORDER BY id"
    (first,), *_, (last,) = sql(side.database, finished)
    runs = 0
    for run_id, copies in [(first, full_polls), (last, polls - full_polls)]:
        of_run = f"run_id = '{run_id}'"
        runs += grown_by("asset_event_tags", f"event_id IN (SELECT id FROM event_logs WHERE {of_run})", copies)
        runs += sum(grown_by(table, of_run, copies) for table in _RUN_TABLES)
    timed = f"id > {marks[0].last_tick} AND id <= {marks[-1].last_tick}"
    ticks = grown_by("job_ticks", f"{timed} AND type = 'SCHEDULE'", polls)
    return runs, ticks + grown_by("job_ticks", f"{timed} AND type = 'SENSOR'", DAY // POLL_EVERY)


def _varied(column: str) -> str:
    """So that the indexes grow as they would."""
    if column == "run_id":
        return "md5(run_id || copy)::uuid::text"
    return f"{column} + copy * interval '2 min'" if column.endswith("timestamp") else column


def _megabytes(size: float) -> str:
    return f"{size / 1e6:.1f} MB"
