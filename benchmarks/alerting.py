"""From a flood reading being stored, or a deadline passing, to the message arriving, with the real daemon.

At rest, beside the released commit, and then during a long backfill. Each subscriber has an address that hangs too.
"""

import threading
from collections import defaultdict
from collections.abc import Iterator
from datetime import datetime, timedelta
from subprocess import Popen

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

    def delays(self, phones: Phones, sides: dict[str, Installation]) -> list[tuple[float, float]]:
        """For each side, the seconds from the reading, and the most from a deadline."""
        stored: dict[str, datetime] = {}
        reading = f"SELECT FROM riverwatch.usgs_readings WHERE observed_at = '{self.rises_at}' AND value = 28.5"

        def all_are_stored() -> bool:
            stored.update({n: utcnow() for n, side in sides.items() if n not in stored and sql(side.database, reading)})
            return len(stored) == len(sides)

        def delay(name: str, site: str, word: str, since: datetime) -> float:
            return (until(lambda: phones.heard(f"/{name}/{site}", word)) - since).total_seconds()

        sleep_until(self.rises_at)
        until(all_are_stored)
        return [
            (
                delay(name, self.rising, "flood", stored[name]),
                max(delay(name, site, "silent", deadline) for site, deadline in self.deadlines.items()),
            )
            for name in sides
        ]


def measure(workshop: Workshop) -> Iterator[str]:
    sides = {"ours": workshop.ours(), "released": workshop.released()}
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
    _, released_up = (_start(side, name, sites, phones) for name, side in sides.items())

    at_rest, released = resting.delays(phones, sides)
    released_up.terminate()
    backfill = sides["ours"].start(RIVERWATCH, "backfill", "--from", past.start.date(), "--to", (now - 2 * DAY).date())
    [during] = busy.delays(phones, {"ours": sides["ours"]})
    if backfill.poll() is not None:
        raise RuntimeError("the backfill ended before the last message")
    for n, what in enumerate(["a stored reading to its message", "a deadline to its message, slowest of three"]):
        yield beside(what, at_rest[n], "the released commit", released[n], "10 s")
        yield beside("  during a backfill", during[n], "at rest", at_rest[n], "10 s")


def _start(side: Installation, name: str, sites: list[str], phones: Phones) -> Popen[str]:
    address = f"{phones.origin.replace('http', 'json')}/{name}"
    flooded = [{"site": site, "stale_after": "1h", "flood_stages": {"minor": 28}} for site in sites]
    subscribers = [
        {"name": f"for {site}", "gauges": [site], "notify": [f"{address}/{site}/hangs", f"{address}/{site}"]}
        for site in sites
    ]
    side.use_new_database()
    side.configure([*flooded, *BUSY_SITES], subscribers=subscribers, usgs={"poll_every": "1m"})
    side.time(RIVERWATCH, "status")
    sql(side.database, "UPDATE riverwatch.series SET history_requested = true")
    return side.start(RIVERWATCH, "up", "--port", free_port(), "--status-port", free_port())
