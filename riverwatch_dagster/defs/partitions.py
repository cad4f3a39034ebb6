"""The one partitions definition."""

import dagster as dg

from riverwatch_dagster.clock import FIRST_DAY

DAILY = dg.DailyPartitionsDefinition(start_date=FIRST_DAY.isoformat(), timezone="UTC", end_offset=1)
