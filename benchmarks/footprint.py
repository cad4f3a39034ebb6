"""Disk growth for eight gauges over a simulated day of polls through Dagster, and the memory of a resting `up`."""

import time
from collections import Counter
from collections.abc import Iterator

import psutil

from benchmarks import seed
from benchmarks.at_time import starting_at
from benchmarks.waiting import free_port
from benchmarks.workshop import Workshop
from riverwatch_dagster.cli.opening import configured
from riverwatch_dagster.clock import BUCKET, DAY, HOUR, MINUTE, Window, midnight, utcnow
from riverwatch_dagster.db.database import Database
from riverwatch_dagster.db.statements import run
from riverwatch_dagster.defs import jobs
from riverwatch_dagster.defs.resources import Reporter
from riverwatch_dagster.demo.series import Sample, TimeSeries
from riverwatch_dagster.launch.launcher import Launcher
from riverwatch_dagster.phrases import DISCHARGE, STAGE

SITES = [f"{90_000_000 + n}" for n in range(8)]
_TABLES = ("usgs_readings", "check_results", "rollup_15m", "rollup_daily", "job_ticks")
_SETTLE_SECONDS, _REST_SECONDS = 60, 120


def measure(workshop: Workshop) -> Iterator[str]:
    day = midnight((utcnow() - DAY).date())
    samples = [
        Sample(at, f"{10 + n % 7}.25") for n, (at, _) in enumerate(Window(day - DAY, day + 3 * DAY).split(BUCKET))
    ]
    for site in SITES:
        for parameter in (DISCHARGE, STAGE):
            workshop.service.add(TimeSeries(site, parameter, samples, transmits_every=HOUR))
    workshop.use_new_database()
    workshop.configure(SITES)
    db, _ = configured()
    launcher = Launcher(Reporter())
    for polls in (Window(day - HOUR, day), Window(day, day + DAY)):
        before = _sizes(db)
        for now, _ in polls.split(5 * MINUTE):
            workshop.service.clock, workshop.service.replies = lambda now=now: now, {}  # type: ignore[misc]
            with starting_at(now):
                launcher.days(jobs.POLL, now.date(), now.date())
            if now.minute == 0:
                seed.vacuum(db)
    grown = _sizes(db) - before
    yield "growth a day: " + ", ".join(f"{name} {size / 1e6:.2f} MB" for name, size in sorted(grown.items()))

    workshop.service.clock, workshop.service.replies = utcnow, {}
    up = psutil.Process(workshop.start("up", "--port", free_port(), "--status-port", free_port()).pid)
    postgres = psutil.Process(int((workshop.home / "postgres" / "postmaster.pid").read_text().split()[0]))
    time.sleep(_SETTLE_SECONDS)
    before = _sizes(db)
    time.sleep(_REST_SECONDS)
    ticks = (_sizes(db) - before)["job_ticks"] * DAY.total_seconds() / _REST_SECONDS
    yield f"sensor ticks, scaled to a day: {ticks / 1e6:.0f} MB"
    yield f"memory at rest: Riverwatch and Dagster {_memory(up):.0f} MB, PostgreSQL {_memory(postgres):.0f} MB"


def _sizes(db: Database) -> Counter[str]:
    sizes: Counter[str] = Counter()
    with db.transaction() as conn:
        for schema, table, size in run(
            conn, "SELECT schemaname, relname, pg_total_relation_size(relid) FROM pg_stat_user_tables"
        ):
            sizes[table if table in _TABLES else "Dagster's runs" if schema == "public" else "other"] += size
    return sizes


def _memory(process: psutil.Process) -> float:
    """Proportional set size, in which shared pages count once. Linux only."""
    return float(sum(one.memory_full_info().pss for one in [process, *process.children(recursive=True)]) / 1e6)
