"""From a flood reading being stored, or a deadline passing, to the message arriving, with the real daemon.

First at rest, and then during a long backfill. Each subscriber has an address that hangs too.
"""

import threading
from collections import defaultdict
from collections.abc import Iterator
from datetime import datetime, timedelta

from benchmarks import seed
from benchmarks.figures import beside
from benchmarks.waiting import free_port, sleep_until, until
from benchmarks.workshop import RIVERWATCH, Installation, Workshop, sql
from riverwatch_dagster.clock import BUCKET, DAY, HOUR, MINUTE, Window, bucket_start, utcnow
from riverwatch_dagster.demo.series import Sample, TimeSeries
from riverwatch_dagster.demo.server import Request, Response, Server
from riverwatch_dagster.parameters import STAGE

SECOND = timedelta(seconds=1)
BUSY_SITES = seed.sites(40)
BUSY_FOR = 1000 * DAY


class Phones(Server):
    def __init__(self) -> None:
        self.messages: dict[str, list[tuple[datetime, str]]] = defaultdict(list)
        self.released = threading.Event()

    def respond(self, request: Request) -> Response:
        if request.path.endswith("/hangs"):
            self.released.wait(60)
        else:
            self.messages[request.path].append((utcnow(), request.body.decode().lower()))
        return Response(200)

    def heard(self, path: str, word: str) -> datetime | None:
        return next((at for at, text in self.messages[path] if word in text), None)


class Round:
    """One gauge that floods just before a poll, and three in flood that go silent around it."""

    def __init__(self, workshop: Workshop, prefix: str, poll_at: datetime) -> None:
        self.rising, self.rises_at = f"{prefix}00000", poll_at - 5 * SECOND
        self.deadlines = {f"{prefix}0000{n}": poll_at + (11 * n - 25) * SECOND for n in (1, 2, 3)}
        rise = [Sample(self.rises_at - BUCKET, "27.5"), Sample(self.rises_at, "28.5")]
        workshop.service.add(TimeSeries(self.rising, STAGE, rise))
        for site, deadline in self.deadlines.items():
            workshop.service.add(TimeSeries(site, STAGE, [Sample(deadline - HOUR, "30")]))

    def delays(self, phones: Phones, side: Installation) -> tuple[float, float]:
        """The seconds from the stored reading to its message, and the most from a deadline to its message."""

        def delay(site: str, word: str, since: datetime) -> float:
            return (until(lambda: phones.heard(f"/{site}", word)) - since).total_seconds()

        sleep_until(self.rises_at)
        reading = f"SELECT FROM riverwatch.usgs_readings WHERE observed_at = '{self.rises_at}' AND value = 28.5"
        until(lambda: sql(side.database, reading), every_seconds=0.02)
        from_reading = delay(self.rising, "flood", utcnow())
        return from_reading, max(delay(site, "silent", deadline) for site, deadline in self.deadlines.items())


def measure(workshop: Workshop) -> Iterator[str]:
    side = workshop.ours()
    phones = workshop.stack.enter_context(Phones())
    workshop.stack.callback(phones.released.set)
    now = utcnow()
    past = Window(bucket_start(now) - BUSY_FOR, bucket_start(now) + HOUR)
    samples = [Sample(at, "5.25") for at, _ in past.split(BUCKET)]
    for site in BUSY_SITES:
        workshop.service.add(TimeSeries(site, STAGE, samples))
    first_poll = (now + 2 * MINUTE).replace(second=0, microsecond=0)
    resting, busy = Round(workshop, "910", first_poll), Round(workshop, "920", first_poll + MINUTE)
    sites = [site for one in (resting, busy) for site in (one.rising, *one.deadlines)]
    _start(side, sites, phones)

    at_rest = resting.delays(phones, side)
    backfill = side.start(RIVERWATCH, "backfill", "--from", past.start.date(), "--to", (now - 2 * DAY).date())
    during = busy.delays(phones, side)
    if backfill.poll() is not None:
        raise RuntimeError("the backfill ended before the last message")
    yield beside("a stored reading to its message, during a backfill", during[0], "at rest", at_rest[0], "5 s")
    yield beside("a deadline to its message, during a backfill", during[1], "at rest", at_rest[1], "40 s")


def _start(side: Installation, sites: list[str], phones: Phones) -> None:
    address = phones.origin.replace("http", "json")
    flooded = [{"site": site, "stale_after": "1h", "flood_stages": {"minor": 28}} for site in sites]
    subscribers = [
        {"name": f"for {site}", "gauges": [site], "notify": [f"{address}/{site}/hangs", f"{address}/{site}"]}
        for site in sites
    ]
    side.use_new_database()
    side.configure([*flooded, *BUSY_SITES], subscribers=subscribers, usgs={"poll_every": "1m"})
    side.apply_configuration()
    sql(side.database, "UPDATE riverwatch.series SET history_requested = true")
    side.start(RIVERWATCH, "up", "--port", free_port(), "--status-port", free_port())
