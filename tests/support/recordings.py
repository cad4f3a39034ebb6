"""The recorded stages in ../shared/data, as the rules of `hydrology` take them."""

import csv
import gzip
from datetime import datetime
from decimal import Decimal
from functools import cache

from riverwatch_dagster.hydrology.levels import Level
from riverwatch_dagster.ingest.store import Reading, store


@cache
def stages(file):
    with gzip.open(file, "rt") if file.suffix == ".gz" else file.open() as lines:
        rows = csv.DictReader(lines)
        time, stage = ("time_utc", "stage_ft") if "stage_ft" in rows.fieldnames else ("datetime", "gage_height_ft")
        return sorted(Level(datetime.fromisoformat(row[time]), float(row[stage])) for row in rows if row.get(stage))


def store_stages(world, levels_by_site):
    """Watch these gauges, and store their readings."""
    world.configure(*levels_by_site)
    readings = {
        world.series_id(site): [Reading(at, Decimal(str(value))) for at, value in levels]
        for site, levels in levels_by_site.items()
    }
    with world.db.write() as conn:
        store(conn, readings, world.now)
