"""10,000 simulated gauges: a poll cycle early and late in the day, the disk they need, `status` and the overview."""

import sys
from collections.abc import Callable, Iterator
from datetime import datetime
from itertools import count
from statistics import fmean

import httpx

from benchmarks import seed
from benchmarks.figures import beside, in_turns, medians, seconds
from benchmarks.waiting import free_port, until
from benchmarks.workshop import RIVERWATCH, SCRIPTS, Installation, Workshop, sql
from riverwatch_dagster.cli.opening import configured
from riverwatch_dagster.clock import BUCKET, DAY, HOUR, MINUTE, Window, midnight, utcnow
from riverwatch_dagster.config.model import Retention
from riverwatch_dagster.db.database import driver_url
from riverwatch_dagster.demo.series import Sample, TimeSeries
from riverwatch_dagster.ingest.http import PATIENT
from riverwatch_dagster.ingest.usgs.client import UsgsClient
from riverwatch_dagster.parameters import DISCHARGE, STAGE
from riverwatch_dagster.watch import poll

GAUGES = 10_000
POLL_EVERY = 5 * MINUTE
SEEDED = 22 * HOUR
_READ_THE_VIEW = """
import sys, sqlalchemy
with sqlalchemy.create_engine(sys.argv[1]).connect() as conn:
    print(*conn.exec_driver_sql("TABLE riverwatch.station_health"), sep="\\n")
"""


def measure(workshop: Workshop) -> Iterator[str]:
    day = midnight((utcnow() - 2 * DAY).date())
    samples = [Sample(at, seed.level(at)) for at, _ in Window(day + 20 * HOUR, day + 26 * HOUR).split(BUCKET)]
    for n, site in enumerate(seed.sites(GAUGES)):
        for parameter in (DISCHARGE, STAGE):
            workshop.service.add(TimeSeries(site, parameter, samples, transmits_every=HOUR, delay=n % 12 * POLL_EVERY))

    # The early side is a copy that has run on past midnight, so the tables are of one size and only the hour differs.
    late, early = workshop.ours(), workshop.ours()
    late.use_new_database()
    configure_nation(late, GAUGES)
    _seed(late, Window(day, day + SEEDED))
    yield from _disk(late)
    early.use_new_database(copy_of=late)
    configure_nation(early, GAUGES)
    _seed(early, Window(day + SEEDED, day + SEEDED + 2 * HOUR))
    sides = _cycles(workshop, late, day + SEEDED), _cycles(workshop, early, day + SEEDED + 2 * HOUR)
    lates, earlies = in_turns(3, *sides)
    yield beside("a poll cycle at 23:30, mean of three", fmean(lates), "at 01:30", fmean(earlies), "1.05, and 30 s")
    yield beside("the one that closes a quarter-hour", max(lates), "at 01:30", max(earlies), "1.05, and 30 s")
    yield f"requests an hour: {workshop.service.requests * (HOUR // POLL_EVERY)} (target: 1,000)"

    url = driver_url(late.database).render_as_string(hide_password=False)
    status, script = medians(
        3,
        lambda: late.time(RIVERWATCH, "status").seconds,
        lambda: late.time(sys.executable, "-c", _READ_THE_VIEW, url).seconds,
    )
    yield beside("riverwatch status", status, "a script that prints the view", script, "under 2 s")
    late.start(RIVERWATCH, "page", "--port", port := free_port())
    page = until(lambda: httpx.get(f"http://127.0.0.1:{port}/", timeout=60).raise_for_status().url)
    overview, view = medians(
        5,
        lambda: seconds(lambda: httpx.get(page, timeout=60).raise_for_status()),
        lambda: seconds(lambda: sql(late.database, "TABLE riverwatch.station_health")),
    )
    yield beside("the overview page", overview, "reading the view", view, "under 2 s")


def configure_nation(side: Installation, gauges: int, **more: object) -> None:
    """Every gauge has flood stages, so the alarm rules see every stage reading. Nothing is due for a refresh."""
    side.configure([{"site": site, "flood_stages": {"minor": 28}} for site in seed.sites(gauges)], **more)
    side.apply_configuration()
    side.skip_refreshes()


def _seed(side: Installation, window: Window) -> None:
    with side.in_this_process():
        db, _ = configured()
        seed.polled(db, window)
        db.engine.dispose()


def _disk(side: Installation) -> Iterator[str]:
    keep = Retention()
    kept = {"usgs_readings": keep.readings, "check_results": keep.checks, "rollup_15m": keep.rollup_15m}
    kept["rollup_daily"] = keep.rollup_daily
    sizes = {name: sql(side.database, f"SELECT pg_total_relation_size('riverwatch.{name}')")[0][0] for name in kept}
    daily = {name: size * (1 if name == "rollup_daily" else DAY / SEEDED) for name, size in sizes.items()}
    yearly = {name: size * min((kept[name] or 365 * DAY).days, 365) for name, size in daily.items()}
    for what, by_table in (("disk a day", daily), ("disk after a year, with the default retention", yearly)):
        tables = ", ".join(f"{name} {size / 1e9:.3f}" for name, size in by_table.items())
        yield f"{what}: {sum(by_table.values()) / 1e9:.2f} GB ({tables})"


def _cycles(workshop: Workshop, side: Installation, seeded_to: datetime) -> Callable[[], float]:
    """Times the next `riverwatch poll` from 90 minutes on, once one has brought polls to their steady state."""
    first = seeded_to + HOUR + 2 * BUCKET
    _cycle(workshop, side, first - POLL_EVERY)
    sql(side.database, "VACUUM ANALYZE")
    instants = (first + n * POLL_EVERY for n in count())

    def next_cycle() -> float:
        taken = _cycle(workshop, side, next(instants))
        workshop.service.require_rehearsed()
        return taken

    return next_cycle


def _cycle(workshop: Workshop, side: Installation, now: datetime) -> float:
    workshop.service.clock, workshop.service.replies = lambda: now, {}
    sql(side.database, f"UPDATE riverwatch.refresh_state SET refreshed_at = '{now}'")
    with side.in_this_process():
        db, config = configured()
        with UsgsClient(config.usgs.url, PATIENT) as usgs:
            for request in poll.requests_for(poll.targets(db, now), now):
                usgs.readings(request.sites, request.parameters, request.since, request.until)
    workshop.service.start_counting()
    return side.time(sys.executable, SCRIPTS / "at_time.py", now.isoformat(), "poll").seconds
