"""10,000 simulated gauges: a poll cycle early and late in the day, the staleness sweep, `status` and the overview."""

import sys
from collections.abc import Callable, Iterator
from datetime import datetime
from statistics import fmean

import httpx
from sqlalchemy import event

from benchmarks import seed
from benchmarks.figures import beside, seconds
from benchmarks.waiting import free_port, until
from benchmarks.workshop import HERE, RIVERWATCH, Workshop
from riverwatch_dagster.cli.opening import configured
from riverwatch_dagster.clock import BUCKET, DAY, HOUR, MINUTE, Window, midnight, utcnow
from riverwatch_dagster.config.model import Config
from riverwatch_dagster.db.database import Database
from riverwatch_dagster.db.statements import run
from riverwatch_dagster.demo.series import Sample, TimeSeries
from riverwatch_dagster.evaluation.evaluate import evaluate
from riverwatch_dagster.ingest.http import PATIENT
from riverwatch_dagster.ingest.usgs import UsgsClient
from riverwatch_dagster.phrases import DISCHARGE, STAGE
from riverwatch_dagster.watch import poll, refresh

GAUGES = 10_000
POLL_EVERY = 5 * MINUTE
_READ_THE_VIEW = """
import sys, sqlalchemy
with sqlalchemy.create_engine(sys.argv[1]).connect() as conn:
    print(*conn.exec_driver_sql("TABLE riverwatch.station_health"), sep="\\n")
"""


def measure(workshop: Workshop) -> Iterator[str]:
    day = midnight((utcnow() - 2 * DAY).date())
    samples = [Sample(at, f"{10 + n % 7}.25") for n, (at, _) in enumerate(Window(day, day + 26 * HOUR).split(BUCKET))]
    for n, site in enumerate(_sites(GAUGES)):
        for parameter in (DISCHARGE, STAGE):
            workshop.service.add(TimeSeries(site, parameter, samples, transmits_every=HOUR, delay=n % 12 * POLL_EVERY))

    small = _open(workshop, GAUGES // 100)
    seed.polled(small[0], Window(day - HOUR, day))
    few_queries = _queries(small[0], lambda: _sweep(*small, day))

    db, config = _open(workshop, GAUGES)
    # The early cycles come second, on the next day, so that the tables are of one size and only the hour differs.
    late = _cycles(workshop, db, config, Window(day, day + 22 * HOUR))
    early = _cycles(workshop, db, config, Window(day + DAY - BUCKET, day + DAY))
    yield beside("a poll cycle at 23:30, mean of three", fmean(late), "at 01:30", fmean(early), "1, and under 30 s")
    yield beside("the one that closes a quarter-hour", max(late), "at 01:30", max(early), "1, and under 30 s")
    yield f"requests an hour: {workshop.service.requests * (HOUR // POLL_EVERY)} (target: 1,000)"

    now = day + 25 * HOUR + 41 * MINUTE
    view = seconds(lambda: _read_view(db), 5)
    yield beside(
        "a staleness sweep", seconds(lambda: _sweep(db, config, now), 5), "reading the view", view, "under 1 s"
    )
    yield f"its queries: {_queries(db, lambda: _sweep(db, config, now))}; at 200 series: {few_queries}"
    yield beside("one in which all go stale", seconds(lambda: _sweep(db, config, now + DAY)), "the view", view, "1 s")

    url = db.url.render_as_string(hide_password=False)
    script = seconds(lambda: workshop.time(sys.executable, "-c", _READ_THE_VIEW, url), 3)
    status = sorted(workshop.time(RIVERWATCH, "status").seconds for _ in range(3))[1]
    yield beside("riverwatch status", status, "a script that prints the view", script, "under 2 s")
    workshop.start("page", "--port", port := free_port())
    page = until(lambda: httpx.get(f"http://127.0.0.1:{port}/").raise_for_status().url)
    overview = seconds(lambda: httpx.get(page).raise_for_status(), 5)
    yield beside("the overview page", overview, "reading the view", view, "under 2 s")


def _sites(count: int) -> list[str]:
    return [f"{90_000_000 + n}" for n in range(count)]


def _open(workshop: Workshop, gauges: int) -> tuple[Database, Config]:
    """Every gauge has flood stages, so the alarm rules see every stage reading. Names are fresh."""
    workshop.use_new_database()
    workshop.configure([{"site": site, "flood_stages": {"minor": 28}} for site in _sites(gauges)])
    db, config = configured()
    with db.transaction() as conn:
        fresh = "SELECT site_code, 'site_details', now() FROM gauges"
        run(conn, f"INSERT INTO refresh_state (site_code, kind, refreshed_at) {fresh}")
    return db, config


def _cycles(workshop: Workshop, db: Database, config: Config, past: Window) -> list[float]:
    """Whole `riverwatch poll` processes for one quarter-hour, once polls have had time to reach their steady state."""
    seed.polled(db, past)
    steady = past.end + HOUR + 2 * BUCKET
    for minutes in (45, 10, 5):
        _cycle(workshop, db, config, steady - minutes * MINUTE)
    seed.vacuum(db)
    taken = []
    for n in range(3):
        taken.append(_cycle(workshop, db, config, steady + n * POLL_EVERY))
        workshop.service.require_rehearsed()
    return taken


def _cycle(workshop: Workshop, db: Database, config: Config, now: datetime) -> float:
    workshop.service.clock, workshop.service.replies = lambda: now, {}
    with UsgsClient(config.usgs.url, PATIENT) as usgs:
        for request in poll.requests_for(poll.targets(db, now), now):
            usgs.readings(request.sites, request.parameters, request.since, request.until)
    workshop.service.start_counting()
    return workshop.time(sys.executable, HERE / "at_time.py", now.isoformat(), "poll").seconds


def _sweep(db: Database, config: Config, now: datetime) -> None:
    """The staleness sensor's work."""
    evaluate(db, config, now, with_checks=False)
    refresh.sweep(db, config, now)


def _read_view(db: Database) -> None:
    with db.transaction() as conn:
        run(conn, "TABLE station_health").all()


def _queries(db: Database, work: Callable[[], None]) -> int:
    sent = []

    def count(*statement: object) -> None:
        sent.append(statement)

    event.listen(db.engine, "before_cursor_execute", count)
    work()
    event.remove(db.engine, "before_cursor_execute", count)
    return len(sent)
