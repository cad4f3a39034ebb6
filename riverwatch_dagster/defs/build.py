"""Putting the definitions together."""

from collections.abc import Sequence
from typing import Any

import dagster as dg

from riverwatch_dagster.config.model import Config
from riverwatch_dagster.defs import alert_sensors, jobs, work_sensors
from riverwatch_dagster.defs.asset_checks import ROLLUP_CHECKS, health_checks
from riverwatch_dagster.defs.assets import build_assets
from riverwatch_dagster.defs.resources import Riverwatch
from riverwatch_dagster.defs.schedules import build_schedules, digest_schedule
from riverwatch_dagster.errors import ConfigError
from riverwatch_dagster.instance import cron


def build_definitions(config: Config, riverwatch: Riverwatch | None = None) -> dg.Definitions:
    """The configuration decides the schedules and partitions. Runs and sensors read it afresh.

    There is no global I/O manager or executor, so the result can be merged with a user's own definitions.
    """
    return dg.Definitions.merge(
        build_jobs(config, jobs.ALL, riverwatch or Riverwatch()),
        dg.Definitions(schedules=build_schedules(config), sensors=[*alert_sensors.SENSORS, *work_sensors.SENSORS]),
    )


def build_jobs(config: Config, wanted: Sequence[Any], riverwatch: Riverwatch) -> dg.Definitions:
    """The assets and some of the jobs. A command that runs one job starts sooner without the rest."""
    return dg.Definitions(
        assets=build_assets(config),
        asset_checks=[health_checks, *ROLLUP_CHECKS],
        jobs=wanted,
        resources={"riverwatch": riverwatch},
    )


def check(config: Config) -> None:
    """Raise ConfigError unless Dagster can load and schedule the definitions that this configuration gives."""
    for number, digest in enumerate(config.digests):
        if not digest.cron:
            continue
        try:
            cron.next_tick(digest_schedule(digest, config))
        except Exception:
            raise ConfigError(
                f"digests[{number}].cron: Dagster cannot schedule {digest.cron!r}. Give a minute, an hour, a day of "
                'the month, a month and a day of the week that can occur together, such as "0 7 * * mon".'
            ) from None
    try:
        dg.Definitions.validate_loadable(build_definitions(config))
    except Exception as error:
        cause = str(error).strip().partition("\n")[0]
        raise ConfigError(f"Dagster cannot load the definitions for this configuration: {cause}") from None
