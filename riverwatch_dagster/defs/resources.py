"""The one resource that assets, ops, schedules and sensors use."""

import os
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Self

import dagster as dg
from pydantic import ConfigDict, Field

from riverwatch_dagster import paths
from riverwatch_dagster.clock import DAY
from riverwatch_dagster.config import last_good
from riverwatch_dagster.config.last_good import InForce
from riverwatch_dagster.config.load import ConfigFile
from riverwatch_dagster.config.model import Config
from riverwatch_dagster.db import bounded
from riverwatch_dagster.db.database import Database, connect, external_url
from riverwatch_dagster.defs.reporter import Reporter
from riverwatch_dagster.errors import RiverwatchError
from riverwatch_dagster.history import frames
from riverwatch_dagster.ingest import catalog
from riverwatch_dagster.instance import cron
from riverwatch_dagster.instance.ownership import Keys
from riverwatch_dagster.instance.runs import run_lock
from riverwatch_dagster.watch import run_limits

if TYPE_CHECKING:
    import pandas as pd


class Riverwatch(dg.ConfigurableIOManager, dg.ConfigurableResource):  # type: ignore[type-arg]
    """Riverwatch's database and configuration. It also loads Riverwatch's tables into other assets, as DataFrames."""

    # A mistyped `database_url` must not fall back to the real database.
    model_config = ConfigDict(extra="forbid")

    config_file: str | None = Field(
        default=None, description="The configuration file. By default, RIVERWATCH_CONFIG or ./riverwatch.yaml."
    )
    database_url: str | None = Field(
        default=None,
        repr=False,
        description="A PostgreSQL URL, or an EnvVar. By default, RIVERWATCH_DATABASE_URL or the embedded database.",
        json_schema_extra={"dagster__is_secret": True},
    )
    key_prefix: list[str] = Field(default=[], description="What goes before each asset's name. The Component sets it.")
    reporter: dg.ResourceDependency[Reporter] = Reporter()  # type: ignore[assignment]

    @property
    def db(self) -> Database:
        return connect(self._url)

    @property
    def config(self) -> Config:
        return self._in_force.config

    @property
    def asset_keys(self) -> Keys:
        return Keys(tuple(self.key_prefix))

    @property
    def _url(self) -> str | None:
        """Dagster resolves an EnvVar only for a run or a tick. If it is not set, no other database stands in."""
        if isinstance(self.database_url, dg.EnvVar):
            return self.database_url.get_value() or ""
        return self.database_url

    @property
    def _belongs_to_home(self) -> bool:
        """The home's last good configuration is that of the environment's database. Another must not touch it."""
        return self._url is None or self._url == external_url()

    @cached_property
    def _in_force(self) -> InForce:
        """The file is read once for each run or tick. If it is bad, the last good one is used."""
        path = Path(self.config_file) if self.config_file else None
        if self._belongs_to_home:
            return config_in_force(path)
        file = ConfigFile.find(path)
        cron.check(file.parse())
        return InForce(file)

    def apply_config(self) -> None:
        """Bring the database in step with the file. Runs and real ticks do this; previews must not."""
        catalog.follow(self.db, self._in_force.file, self._in_force.error, keep_copy=self._belongs_to_home)

    @contextmanager
    def yield_for_execution(self, context: dg.InitResourceContext) -> Iterator[Self]:
        with ExitStack() as stack:
            stack.callback(bounded.stop_monitor)
            if context.run:
                # The lock is shared because the multiprocess executor gives each step a process of its own.
                stack.enter_context(self.db.lock(run_lock(context.run.run_id), wait=False, shared=True))
                if _is_under_up() and (limit := context.run.tags.get(dg.MAX_RUNTIME_SECONDS_TAG)):
                    stack.enter_context(run_limits.limited_to(int(float(limit))))
                self.apply_config()
            yield self

    def load_input(self, context: dg.InputContext) -> "pd.DataFrame":
        """The rows of the partitions that an asset depends on, as `load_table` gives them."""
        table = context.asset_key.path[-1]
        if not context.has_asset_partitions:
            return frames.read(self.db, table)
        start, end = context.asset_partitions_time_window
        return frames.read(self.db, table, first=start.date(), last=(end - DAY).date())

    def handle_output(self, context: dg.OutputContext, obj: object) -> None:
        raise RiverwatchError("The I/O manager `riverwatch` only loads Riverwatch's tables. Give this asset another.")


def _is_under_up() -> bool:
    return paths.CONFIG_COPY in os.environ


def config_in_force(path: Path | None = None) -> InForce:
    """The user's file if Dagster can schedule it, and otherwise the last good one. Writes nothing."""
    return last_good.in_force(path, cron.check)


@contextmanager
def plain_failures() -> Iterator[None]:
    """Turn one of our own errors into a step failure that shows its message, without a chain of causes."""
    try:
        yield
    except RiverwatchError as error:
        raise dg.Failure(str(error)) from None
