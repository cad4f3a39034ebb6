"""From a flooded gauge's deadline to its message, with the real daemon: at rest, and during a long backfill."""

from collections.abc import Iterator
from datetime import datetime, timedelta

from benchmarks.figures import beside
from benchmarks.waiting import free_port, until
from benchmarks.workshop import Workshop
from riverwatch_dagster.clock import BUCKET, DAY, FIRST_DAY, HOUR, Window, midnight, utcnow
from riverwatch_dagster.demo.receiver import Receiver
from riverwatch_dagster.demo.series import Sample, TimeSeries
from riverwatch_dagster.phrases import STAGE

# Seconds from the start. They are spaced so as to meet the sensors at different points of their round.
AT_REST, DURING_BACKFILL = (70, 94, 118), (160, 184, 208)
BUSY_SITES = [f"{91_000_000 + n}" for n in range(40)]


def measure(workshop: Workshop) -> Iterator[str]:
    start = utcnow().replace(microsecond=0)
    deadlines = {f"{90_000_000 + n}": start + timedelta(seconds=n) for n in AT_REST + DURING_BACKFILL}
    for site, deadline in deadlines.items():
        workshop.service.add(TimeSeries(site, STAGE, [Sample(deadline - HOUR, "30")]))
    past = Window(midnight(FIRST_DAY), midnight((start - 60 * DAY).date()))
    samples = [Sample(at, "5.25") for at, _ in past.split(BUCKET)]
    for site in BUSY_SITES:
        workshop.service.add(TimeSeries(site, STAGE, samples))
    arrived: dict[str, datetime] = {}

    def note(title: str, body: str) -> None:
        for line in f"{title}\n{body}".splitlines():
            arrived.update({s: utcnow() for s in deadlines if "URGENT" in line and s in line and s not in arrived})

    receiver = workshop.stack.enter_context(Receiver(note))
    flooded = [{"site": site, "stale_after": "1h", "flood_stages": {"minor": 28}} for site in deadlines]
    workshop.use_new_database()
    workshop.configure([*flooded, *BUSY_SITES], subscribers=[{"name": "duty", "notify": [receiver.address]}])
    workshop.start("up", "--port", free_port(), "--status-port", free_port())

    until(lambda: len(arrived) >= len(AT_REST))
    backfill = workshop.start("backfill", "--from", FIRST_DAY, "--to", past.end.date())
    until(lambda: len(arrived) == len(deadlines))
    if backfill.poll() is not None:
        raise RuntimeError("the backfill ended before the last message")
    delays = [(arrived[site] - deadline).total_seconds() for site, deadline in deadlines.items()]
    at_rest, busy = max(delays[: len(AT_REST)]), max(delays[len(AT_REST) :])
    yield beside("deadline to message during a backfill, slowest of three", busy, "at rest", at_rest, "under 90 s")
