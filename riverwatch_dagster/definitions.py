"""The code location: `dagster dev -m riverwatch_dagster.definitions`."""

from riverwatch_dagster.defs import partitions
from riverwatch_dagster.defs.build import build_definitions
from riverwatch_dagster.defs.resources import Riverwatch, config_in_force

__all__ = ["Riverwatch", "daily_partitions", "defs"]

_config = config_in_force().config

daily_partitions = partitions.daily(_config.history_from)
defs = build_definitions(_config)
