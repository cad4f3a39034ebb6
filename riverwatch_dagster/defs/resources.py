"""The one resource that assets, ops, schedules and sensors use."""

import os
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from functools import cached_property
from pathlib import Path
from typing import Self

import dagster as dg
from pydantic import Field

from riverwatch_dagster import paths
from riverwatch_dagster.config import last_good
from riverwatch_dagster.config.last_good import InForce
from riverwatch_dagster.config.model import Config
from riverwatch_dagster.db import bounded
from riverwatch_dagster.db.database import Database, connect
from riverwatch_dagster.defs.reporter import Reporter
from riverwatch_dagster.errors import RiverwatchError
from riverwatch_dagster.ingest import catalog
from riverwatch_dagster.instance.runs import run_lock
from riverwatch_dagster.watch import run_limits


class Riverwatch(dg.ConfigurableResource):  # type: ignore[type-arg]
    """Riverwatch's database and configuration. The database is named by the environment, so the UI shows no secret."""

    config_file: str | None = Field(
        default=None, description="The configuration file. By default, RIVERWATCH_CONFIG or ./riverwatch.yaml."
    )
    reporter: dg.ResourceDependency[Reporter] = Reporter()  # type: ignore[assignment]

    @property
    def db(self) -> Database:
        return connect()

    @property
    def config(self) -> Config:
        return self._in_force.config

    @cached_property
    def _in_force(self) -> InForce:
        """The file is read once for each run or tick. If it is bad, the last good one is used."""
        return config_in_force(Path(self.config_file) if self.config_file else None)

    def apply_config(self) -> None:
        """Bring the database in step with the file. Runs and real ticks do this; previews must not."""
        catalog.follow(self.db, self._in_force.file, self._in_force.error)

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


def _is_under_up() -> bool:
    return paths.CONFIG_COPY in os.environ


def config_in_force(path: Path | None = None) -> InForce:
    """The user's file if the definitions can be built from it, and otherwise the last good one. Writes nothing."""
    from riverwatch_dagster.defs.build import check  # The definitions in turn import this module.

    return last_good.in_force(path, check)


@contextmanager
def plain_failures() -> Iterator[None]:
    """Turn one of our own errors into a step failure that shows its message, without a chain of causes."""
    try:
        yield
    except RiverwatchError as error:
        raise dg.Failure(str(error)) from None
