"""A resting `riverwatch up` with eight gauges, beside the released commit's: CPU, memory, and Dagster's disk."""

from collections.abc import Iterator
from contextlib import suppress
from datetime import datetime
from typing import NamedTuple

import psutil

from benchmarks import seed
from benchmarks.figures import beside
from benchmarks.waiting import free_port, sleep_until, until
from benchmarks.workshop import RIVERWATCH, Installation, Workshop, sql
from riverwatch_dagster.clock import BUCKET, DAY, HOUR, MINUTE, Window, bucket_start, utcnow
from riverwatch_dagster.demo.series import Sample, TimeSeries
from riverwatch_dagster.phrases import DISCHARGE, STAGE

SITES = seed.sites(8)
# They poll each minute to spare waiting, and what the polls cost is scaled to the default of one in five.
MINUTES, DEFAULT_POLL = 2, 5 * MINUTE
_RUN_TABLES = ("runs", "run_tags", "event_logs", "asset_event_tags", "asset_check_executions")
_TABLES = (*_RUN_TABLES, "job_ticks")


class Used(NamedTuple):
    # CPU seconds.
    by_servers: float
    by_runs: float
    last_ids: dict[str, int]


def measure(workshop: Workshop) -> Iterator[str]:
    now = bucket_start(utcnow())
    samples = [Sample(at, seed.level(at)) for at, _ in Window(now - DAY, now + HOUR).split(BUCKET)]
    for site in SITES:
        workshop.service.flood_stages[site] = {"minor": 28}
        for parameter in (DISCHARGE, STAGE):
            workshop.service.add(TimeSeries(site, parameter, samples))
    sides = [workshop.ours(), workshop.released()]
    ups = [_start(side) for side in sides]
    for side in sides:
        until(lambda side=side: sql(side.database, "SELECT FROM runs WHERE status = 'SUCCESS' OFFSET 2"))  # type: ignore[misc]
    start = _next_quiet_moment()
    sleep_until(start)
    before = [_used(side, up) for side, up in zip(sides, ups, strict=True)]
    sleep_until(start + MINUTES * MINUTE)
    after = [_used(side, up) for side, up in zip(sides, ups, strict=True)]

    ours, released = map(_share_of_a_core, before, after)
    yield beside("CPU at rest", ours, "the released commit", released, "0.5", "{:.1%} of a core".format)
    ours, released = (_memory(side, up) for side, up in zip(sides, ups, strict=True))
    yield beside("memory, PostgreSQL included", ours, "the released commit", released, "none", _megabytes)
    for up in ups:
        up.terminate()
    psutil.wait_procs(ups)
    (runs, ticks), theirs = map(_dagsters_day, sides, before, after)
    yield beside("Dagster's tables, a day", runs + ticks, "the released commit", sum(theirs), "25 MB", _megabytes)
    yield f"of which runs: {_megabytes(runs)}; ticks: {_megabytes(ticks)}"


def _start(side: Installation) -> psutil.Process:
    subscribers = [{"name": "duty", "notify": "json://127.0.0.1:9"}]
    side.configure(SITES, usgs={"poll_every": "1m"}, subscribers=subscribers)
    side.time(RIVERWATCH, "poll")
    sql(side.database, "UPDATE riverwatch.series SET history_requested = true")
    return psutil.Process(side.start(RIVERWATCH, "up", "--port", free_port(), "--status-port", free_port()).pid)


def _next_quiet_moment() -> datetime:
    """Late in a minute, when its poll is over."""
    soon = utcnow() + MINUTE / 6
    return soon.replace(second=45, microsecond=0) + (MINUTE if soon.second >= 45 else 0 * MINUTE)


def _postgres(side: Installation) -> psutil.Process:
    return psutil.Process(int((side.home / "postgres" / "postmaster.pid").read_text().split()[0]))


def _family(*parents: psutil.Process) -> list[psutil.Process]:
    return [one for parent in parents for one in [parent, *parent.children(recursive=True)]]


def _used(side: Installation, up: psutil.Process) -> Used:
    """A run is a child of the code server, and its time is counted there once it has ended."""
    by_servers = by_runs = 0.0
    for process in _family(up, _postgres(side)):
        with suppress(psutil.NoSuchProcess):
            times, command = process.cpu_times(), " ".join(process.cmdline())
            own, of_children = times.user + times.system, times.children_user + times.children_system
            if "spawn_main" in command or process.status() == psutil.STATUS_ZOMBIE:
                by_runs += own
            elif "grpc" in command:
                by_servers, by_runs = by_servers + own, by_runs + of_children
            else:
                by_servers += own + of_children
    last = "SELECT coalesce(max(id), 0) FROM {}".format
    return Used(by_servers, by_runs, {table: sql(side.database, last(table))[0][0] for table in _TABLES})


def _share_of_a_core(before: Used, after: Used) -> float:
    each_poll = (after.by_runs - before.by_runs) / MINUTES
    return (after.by_servers - before.by_servers) / (MINUTES * 60) + each_poll / DEFAULT_POLL.total_seconds()


def _memory(side: Installation, up: psutil.Process) -> float:
    """Proportional set size, in which shared pages count once. Linux only."""
    return float(sum(one.memory_full_info().pss for one in _family(up, _postgres(side))))


def _dagsters_day(side: Installation, before: Used, after: Used) -> tuple[float, float]:
    """The bytes of runs and of ticks: the rows of those minutes, written again as often as a day would."""

    def grown_by(table: str, copies: int, which: str = "true") -> int:
        size = f"SELECT pg_total_relation_size('{table}')"
        columns = f"SELECT attname FROM pg_attribute WHERE attrelid = '{table}'::regclass AND attnum > 1"
        names = [name for (name,) in sql(side.database, columns)]
        [(smaller,)] = sql(side.database, size)
        sql(
            side.database,
            f"""INSERT INTO {table} ({", ".join(names)}) SELECT {", ".join(map(_varied, names))}
                FROM generate_series(1, {copies}) AS copy, {table}
                WHERE id > {before.last_ids[table]} AND id <= {after.last_ids[table]} AND {which} ORDER BY copy, id""",
        )
        return int(sql(side.database, size)[0][0] - smaller)

    polls, sensors = DAY // (MINUTES * DEFAULT_POLL), DAY // (MINUTES * MINUTE)
    ticks = grown_by("job_ticks", polls, "type = 'SCHEDULE'") + grown_by("job_ticks", sensors, "type = 'SENSOR'")
    return sum(grown_by(table, polls) for table in _RUN_TABLES), ticks


def _varied(column: str) -> str:
    """So that the indexes grow as they would."""
    if column == "run_id":
        return "md5(run_id || copy)::uuid::text"
    return f"{column} + copy * interval '{MINUTES} min'" if column.endswith("timestamp") else column


def _megabytes(size: float) -> str:
    return f"{size / 1e6:.1f} MB"
