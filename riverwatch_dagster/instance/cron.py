"""Asking Dagster's own cron parser whether a configuration's schedules can fire."""

import dagster as dg

from riverwatch_dagster.clock import utcnow
from riverwatch_dagster.config.model import Config
from riverwatch_dagster.errors import ConfigError


def check(config: Config) -> None:
    """Raise ConfigError unless Dagster can find a time for each digest that has a cron line."""
    for number, digest in enumerate(config.digests):
        if digest.cron and not _fires(digest.cron, digest.timezone or config.timezone):
            raise ConfigError(
                f"digests[{number}].cron: Dagster cannot schedule {digest.cron!r}. Give a minute, an hour, a day of "
                'the month, a month and a day of the week that can occur together, such as "0 7 * * mon".'
            )


def _fires(line: str, timezone: str) -> bool:
    """A schedule checks only the syntax of its line. Partitions are cut by the same parser, which must find a time."""
    now = utcnow()
    try:
        periods = dg.TimeWindowPartitionsDefinition(
            start=now, fmt="%Y-%m-%d %H:%M", cron_schedule=line, timezone=timezone, end_offset=2
        )
        return bool(periods.get_partition_keys(current_time=now))
    except Exception:  # Dagster lets the errors of its private copy of croniter through.
        return False
