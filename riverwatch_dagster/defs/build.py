"""Everything, put together."""

from typing import Any

import dagster as dg

from riverwatch_dagster.config.model import Config
from riverwatch_dagster.defs import jobs
from riverwatch_dagster.defs.asset_checks import CHECKS
from riverwatch_dagster.defs.assets import build_assets
from riverwatch_dagster.defs.reporter import Reporter
from riverwatch_dagster.defs.resources import Riverwatch
from riverwatch_dagster.defs.schedules import build_schedules
from riverwatch_dagster.defs.staleness_sensor import staleness_sensor
from riverwatch_dagster.defs.work_sensor import work_sensor


def build_definitions(config: Config) -> dg.Definitions:
    """The configuration decides the schedules and partitions. Runs and sensors read it afresh."""
    return dg.Definitions.merge(
        build_jobs(config, [job.definition for job in jobs.DAYS_JOBS] + list(jobs.OP_JOBS)),
        dg.Definitions(schedules=build_schedules(config), sensors=[staleness_sensor, work_sensor]),
    )


def build_jobs(config: Config, wanted: list[Any], **resources: object) -> dg.Definitions:
    """The assets and some jobs, with any resources overridden."""
    return dg.Definitions(
        assets=build_assets(config),
        asset_checks=CHECKS,
        jobs=wanted,
        # Assets write their own tables, so there is no output to keep in a file.
        resources={"riverwatch": Riverwatch(), "reporter": Reporter(), "io_manager": dg.mem_io_manager, **resources},
        executor=dg.in_process_executor,
    )
