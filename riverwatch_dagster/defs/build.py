"""Putting the definitions together."""

from collections.abc import Iterable

import dagster as dg

from riverwatch_dagster.config.model import Config
from riverwatch_dagster.defs import alert_sensors, jobs, work_sensors
from riverwatch_dagster.defs.asset_checks import build_checks
from riverwatch_dagster.defs.assets import build_assets
from riverwatch_dagster.defs.resources import Riverwatch
from riverwatch_dagster.defs.schedules import build_schedules
from riverwatch_dagster.instance.ownership import RESOURCE


def build_definitions(config: Config, riverwatch: Riverwatch | None = None) -> dg.Definitions:
    """The configuration decides the schedules and partitions. Runs and sensors read it afresh.

    There is no global I/O manager or executor, so the result can be merged with a user's own definitions.
    """
    riverwatch = riverwatch or Riverwatch()
    all_jobs = jobs.build(riverwatch.asset_keys)
    sensors = [*alert_sensors.SENSORS, *work_sensors.build_sensors(all_jobs)]
    return dg.Definitions.merge(
        build_jobs(config, all_jobs.values(), riverwatch),
        dg.Definitions(schedules=build_schedules(config), sensors=sensors),
    )


def build_jobs(config: Config, wanted: Iterable[jobs.Job], riverwatch: Riverwatch) -> dg.Definitions:
    """The assets and some of the jobs. A command that runs one job starts sooner without the rest."""
    return dg.Definitions(
        assets=build_assets(config, riverwatch.asset_keys),
        asset_checks=build_checks(riverwatch.asset_keys),
        jobs=list(wanted),
        resources={RESOURCE: riverwatch},
    )
