"""The code location: `dagster dev -m riverwatch_dagster.definitions`."""

from riverwatch_dagster.config.load import ConfigFile
from riverwatch_dagster.defs.build import build_definitions

defs = build_definitions(ConfigFile.find().parse())
