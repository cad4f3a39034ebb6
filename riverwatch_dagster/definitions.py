"""The code location: `dagster dev -m riverwatch_dagster.definitions`."""

from riverwatch_dagster.defs.build import build_definitions
from riverwatch_dagster.defs.resources import config_in_force

defs = build_definitions(config_in_force().config)
