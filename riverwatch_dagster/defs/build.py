"""Everything, put together."""

from typing import Any

import dagster as dg

from riverwatch_dagster.config.model import Config
from riverwatch_dagster.defs import asset_checks, assets, jobs, watch_sensors, work_sensors
from riverwatch_dagster.defs.resources import Reporter, Riverwatch
from riverwatch_dagster.defs.schedules import build_schedules


def build_definitions(config: Config) -> dg.Definitions:
    """The configuration decides the schedules. Runs and sensors read it afresh."""
    return dg.Definitions.merge(
        build_jobs([job.definition for job in jobs.DAYS_JOBS] + list(jobs.OP_JOBS)),
        dg.Definitions(
            schedules=build_schedules(config),
            sensors=[
                watch_sensors.staleness_sensor,
                watch_sensors.outage_sensor,
                watch_sensors.run_health_sensor,
                work_sensors.recompute_sensor,
                work_sensors.history_sensor,
                work_sensors.refresh_sensor,
                work_sensors.delivery_sensor,
                work_sensors.prune_retry_sensor,
            ],
        ),
    )


def build_jobs(wanted: list[Any], **resources: object) -> dg.Definitions:
    """The assets and some jobs, with any resources overridden."""
    return dg.Definitions(
        assets=[
            assets.gauges,
            assets.usgs_readings,
            assets.check_results,
            assets.rollup_15m,
            assets.rollup_daily,
            assets.outages,
        ],
        asset_checks=asset_checks.CHECKS,
        jobs=wanted,
        # Assets write their own tables, so there is no output to keep in a file.
        resources={"riverwatch": Riverwatch(), "reporter": Reporter(), "io_manager": dg.mem_io_manager, **resources},
        executor=dg.in_process_executor,
    )
