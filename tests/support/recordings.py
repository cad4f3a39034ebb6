"""The recorded stages in ../shared/data, as the rules of `hydrology` take them."""

import csv
from datetime import datetime
from functools import cache

from riverwatch_dagster.hydrology.levels import Level


@cache
def stages(file):
    with file.open() as lines:
        rows = csv.DictReader(lines)
        time, stage = ("time_utc", "stage_ft") if "stage_ft" in rows.fieldnames else ("datetime", "gage_height_ft")
        return sorted(Level(datetime.fromisoformat(row[time]), float(row[stage])) for row in rows if row.get(stage))
