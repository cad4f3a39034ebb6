"""A backtest of the 44 days of four recorded basins, with their flood stages and a subscriber for each."""

import csv
from collections.abc import Iterator
from functools import partial

from benchmarks.backfill import FIRST, LAST
from benchmarks.figures import beside, medians
from benchmarks.workshop import RIVERWATCH, Installation, Workshop, recording
from riverwatch_dagster.demo.series import recorded

DAYS = ("--from", FIRST, "--to", LAST)
ROUNDS = 5


def measure(workshop: Workshop) -> Iterator[str]:
    sides = workshop.sides()
    serve_basins(workshop)
    storing = [store_basins(side) for side in sides]
    taken = medians(ROUNDS, *(partial(_backtest, side) for side in sides))
    yield beside("44 gauges for 44 days", taken[0], "their backfill", storing[0])
    if workshop.against:
        yield beside("  the same", taken[0], sides[1].name, taken[1])


def serve_basins(workshop: Workshop) -> None:
    for series in recorded(recording("wa_basins_2025"))[0]:
        workshop.service.add(series)


def store_basins(side: Installation) -> float:
    side.use_new_database()
    configure_basins(side)
    return side.time(RIVERWATCH, "backfill", *DAYS).seconds


def configure_basins(side: Installation) -> None:
    with (recording("wa_basins_2025") / "sites.csv").open() as file:
        sites = list(csv.DictReader(file))
    gauges = []
    for site in sites:
        stages = {name: site[name] for name in ("action", "minor", "moderate", "major") if site[name]}
        gauge = {"site": site["site_code"], "name": site["site_name"], "parameters": ["stage"]}
        gauges.append(gauge | ({"flood_stages": stages} if stages else {}))
    subscribers = [
        {
            "name": basin,
            "notify": "json://127.0.0.1:9",
            "gauges": [site["site_code"] for site in sites if site["basin"] == basin],
        }
        for basin in sorted({site["basin"] for site in sites})
    ]
    side.configure(gauges, subscribers=subscribers)


def _backtest(side: Installation) -> float:
    finished = side.time(RIVERWATCH, "backtest", *DAYS)
    if "readings replayed" not in finished.output:
        raise RuntimeError(f"nothing was replayed: {finished.output}")
    return finished.seconds
