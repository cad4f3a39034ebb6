"""Riverwatch as a Dagster Component, for `dg` projects."""

from typing import Annotated

import dagster as dg
from pydantic import Field, SkipValidation

from riverwatch_dagster.defs.build import build_definitions
from riverwatch_dagster.defs.resources import Riverwatch


class RiverwatchComponent(dg.Component, dg.Model, dg.Resolvable):
    """Watches USGS river gauges, and sends alerts when one floods or goes silent.

    Adds Riverwatch's assets, checks, jobs, schedules and sensors.
    """

    config_file: str = Field(
        default="riverwatch.yaml", description="Riverwatch's configuration file, relative to the folder of defs.yaml."
    )
    # Validation would turn an EnvVar, which is a kind of str, into the variable's name.
    database_url: Annotated[str | None, SkipValidation] = Field(
        default=None, repr=False, description="A PostgreSQL URL, or an EnvVar. By default, RIVERWATCH_DATABASE_URL."
    )
    key_prefix: str | list[str] = Field(default=[], description="What goes before each asset's name, such as rivers.")

    def build_defs(self, context: dg.ComponentLoadContext) -> dg.Definitions:
        riverwatch = Riverwatch(
            config_file=str((context.path / self.config_file).resolve()),
            database_url=self.database_url,
            key_prefix=self.key_prefix.split("/") if isinstance(self.key_prefix, str) else self.key_prefix,
        )
        return build_definitions(riverwatch.config, riverwatch)
