"""Riverwatch as a Dagster Component, for `dg` projects."""

import dagster as dg
from pydantic import Field

from riverwatch_dagster.defs.build import build_definitions
from riverwatch_dagster.defs.resources import Riverwatch, config_in_force


class RiverwatchComponent(dg.Component, dg.Model, dg.Resolvable):
    """Watches USGS river gauges, and sends alerts when one floods or goes silent.

    Adds Riverwatch's assets, checks, jobs, schedules and sensors. RIVERWATCH_DATABASE_URL names its database.
    """

    config_file: str = Field(
        default="riverwatch.yaml", description="Riverwatch's configuration file, relative to the folder of defs.yaml."
    )

    def build_defs(self, context: dg.ComponentLoadContext) -> dg.Definitions:
        path = (context.path / self.config_file).resolve()
        return build_definitions(config_in_force(path).config, Riverwatch(config_file=str(path)))
