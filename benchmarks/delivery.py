"""A flood to thousands of subscribers, under `riverwatch poll` and under `riverwatch up`."""

import signal
from collections.abc import Iterator
from itertools import pairwise

from benchmarks.county import County
from benchmarks.figures import beside, duration, seconds
from benchmarks.waiting import free_port, until
from benchmarks.workshop import RIVERWATCH, Workshop, sql

SUBSCRIBERS = 3000
HANGING = 50
_POLLS = "SELECT checked_at FROM riverwatch.check_results WHERE series_id = 0 AND origin = 'polled' ORDER BY 1"


def measure(workshop: Workshop) -> Iterator[str]:
    yield from under_poll(workshop)
    yield from interrupted_poll(workshop)
    yield from many_gauges(workshop)
    yield from under_up(workshop)


def under_poll(workshop: Workshop) -> Iterator[str]:
    few = County(workshop, SUBSCRIBERS // 10)
    few_at_rest = few.poll()
    _, few_in_flood = few.flood_and_poll()

    county = County(workshop, SUBSCRIBERS)
    at_rest = county.poll()
    told, in_flood = county.flood_and_poll()
    yield beside(f"`poll` tells {SUBSCRIBERS:,}", told.last, "bare Apprise", county.bare_apprise(), "3")
    yield beside("  its CPU", in_flood.cpu_seconds, "for a tenth of them", few_in_flood.cpu_seconds, "11")
    yield beside("  its CPU at rest", at_rest.cpu_seconds, "for a tenth of them", few_at_rest.cpu_seconds, "11")
    yield f"  its peak memory: {in_flood.peak_mb:.0f} MB (target: 1 GB)"

    held_up, _ = County(workshop, SUBSCRIBERS, hanging=HANGING).flood_and_poll()
    yield beside(f"  with {HANGING} more that hang", held_up.last, "without them", told.last, "30 s more")


def interrupted_poll(workshop: Workshop) -> Iterator[str]:
    county = County(workshop, SUBSCRIBERS // 10, hanging=HANGING)
    county.rise_to("minor")
    poll = county.side.start(RIVERWATCH, "poll")
    until(lambda: county.webhooks.arrivals, every_seconds=0.02)
    poll.send_signal(signal.SIGINT)
    yield f"SIGINT stops a `poll` while {HANGING} addresses hang in {duration(seconds(lambda: poll.wait(120)))}"
    told = len(county.webhooks.arrivals)
    county.poll()
    yield f"  told by then: {told}; after the next `poll`: {len(county.webhooks.arrivals)} of {county.subscribers}"


def many_gauges(workshop: Workshop) -> Iterator[str]:
    told, finished = County(workshop, 300, gauges=500).flood_and_poll()
    yield f"`poll` tells 300 of 500 floods: the first after {duration(told.first)} (target: 10 s)"
    yield f"  the last after {duration(told.last)} (target: 60 s)"
    yield f"  its CPU: {duration(finished.cpu_seconds)}; its peak memory: {finished.peak_mb:.0f} MB"


def under_up(workshop: Workshop) -> Iterator[str]:
    """The addresses that hang are there throughout."""
    county = County(workshop, SUBSCRIBERS, hanging=HANGING)
    side = county.side
    baseline = county.bare_apprise()
    county.rise_to("minor")
    up = side.start(RIVERWATCH, "up", "--port", free_port(), "--status-port", free_port())
    until(county.is_told)
    told = county.told()
    yield beside(f"`up` tells {SUBSCRIBERS:,}, while {HANGING} more hang", told.last, "bare Apprise", baseline, "3")
    repeats = sum(len(times) - 1 for times in county.webhooks.arrivals.values())
    yield f"  messages that came twice: {repeats}"

    county.rise_to("moderate")
    until(lambda: county.webhooks.arrivals)
    _, *polls = (at for (at,) in sql(side.database, _POLLS))
    longest = max((later - earlier).total_seconds() for earlier, later in pairwise(polls))
    yield f"  the longest time between polls, which are due every minute: {duration(longest)}"
    up.send_signal(signal.SIGINT)
    yield f"  SIGINT stops it during the next delivery in {duration(seconds(lambda: up.wait(120)))}"
